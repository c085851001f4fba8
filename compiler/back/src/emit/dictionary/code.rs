//! States as functions.

use fst_automata::StateId;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::emit::literals::number;
use crate::emit::search::{self, Code as Block};
use crate::plan::dictionary::Plan;
use crate::plan::dictionary::code::{Code, Function, Link, MISS, Test};

/// Up to this many functions may be inlined into another crate.
const FEW_FUNCTIONS: usize = 16;

/// What the functions take and return, beside the rest of the key.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Signature {
    /// They return `bool`.
    Plain,
    /// They take the rank so far, and return `Option<u32>`.
    Ranked,
    /// As `Ranked`, and they take a place for a call to make later.
    Deferring,
}

pub struct Functions<'a> {
    plan: &'a Plan,
    code: &'a Code,
    signature: Signature,
}

fn name(state: StateId) -> Ident {
    format_ident!("state_{}", state.0)
}

impl<'a> Functions<'a> {
    pub fn new(plan: &'a Plan, code: &'a Code) -> Self {
        let mut functions = Self {
            plan,
            code,
            signature: Signature::Plain,
        };
        if code
            .functions
            .iter()
            .any(|function| function.defers && functions.calls_another(function))
        {
            functions.signature = Signature::Deferring;
        } else if plan.values.is_some() {
            functions.signature = Signature::Ranked;
        }
        functions
    }

    /// An expression that looks `key` up: its rank in a map, and whether it is there in a set.
    pub fn entry(&self) -> TokenStream {
        let start = name(StateId::START);
        match self.signature {
            Signature::Plain => quote!(#start(key)),
            Signature::Ranked => quote!(#start(key, 0)),
            Signature::Deferring if self.plan.values.is_some() => quote!(rt::resume(#start, key)),
            Signature::Deferring => quote!(rt::resume(#start, key).is_some()),
        }
    }

    pub fn all(&self) -> TokenStream {
        let (mut all, mut leaves_code) = (TokenStream::new(), false);
        for &state in &self.code.order {
            all.extend(self.function(state));
        }
        for function in &self.code.functions {
            for link in &function.links {
                leaves_code |=
                    !self.is_leaf(link.target) && self.code.function(link.target).is_none();
            }
        }
        if leaves_code {
            all.extend(self.table());
        }
        all
    }

    /// The function of `state`, if it has one.
    pub fn function(&self, state: StateId) -> Option<TokenStream> {
        let function = self.code.function(state)?;
        if self.is_leaf(state) && state != StateId::START {
            return None;
        }
        let (name, body) = (name(state), self.body(function));
        let inline = (self.code.functions.len() <= FEW_FUNCTIONS).then(|| quote!(#[inline]));
        let (key, rank) = match function.test {
            Test::Nothing if !function.accepts => (quote!(_), quote!(_)),
            _ => (quote!(key), quote!(rank)),
        };
        let head = match self.signature {
            Signature::Plain => quote!((#key: &[u8]) -> bool),
            Signature::Ranked => quote!((#key: &[u8], #rank: u32) -> Option<u32>),
            Signature::Deferring => {
                let later = if self.calls_another(function) {
                    quote!(later)
                } else {
                    quote!(_)
                };
                quote!(<'k>(key: &'k [u8], rank: u32, #later: &mut rt::Later<'k>) -> Option<u32>)
            }
        };
        Some(quote!(#inline fn #name #head { #body }))
    }

    /// A state without arcs is tested where it is reached.
    fn is_leaf(&self, state: StateId) -> bool {
        self.plan.bytes.automaton.arcs(state).is_empty()
    }

    fn calls_another(&self, function: &Function) -> bool {
        let is_function = |state| !self.is_leaf(state) && self.code.function(state).is_some();
        function.links.iter().any(|link| is_function(link.target))
    }

    fn miss(&self) -> TokenStream {
        if self.signature == Signature::Plain {
            quote!(false)
        } else {
            quote!(None)
        }
    }

    /// The answer of a state that accepts and has no arc for `text`.
    fn ends(&self, text: &TokenStream, rank: &TokenStream) -> TokenStream {
        match self.signature {
            Signature::Plain => quote!(#text.is_empty()),
            _ => quote!(#text.is_empty().then_some(#rank)),
        }
    }

    fn body(&self, function: &Function) -> TokenStream {
        let stop = if function.accepts {
            self.ends(&quote!(key), &quote!(rank))
        } else {
            self.miss()
        };
        // `?` where it will do, as Clippy asks.
        let bind = |pattern: TokenStream, option: TokenStream, otherwise: &TokenStream| {
            if function.accepts || self.signature == Signature::Plain {
                quote!(let Some(#pattern) = #option else { return #otherwise; };)
            } else {
                quote!(let #pattern = #option?;)
            }
        };
        match &function.test {
            Test::Nothing => stop,
            Test::Chain(text) => {
                let text = Literal::byte_string(text);
                let strip = if self.plan.folds_ascii() {
                    quote!(rt::strip_folded(key, #text))
                } else {
                    quote!(key.strip_prefix(#text))
                };
                let (rest, next) = (
                    bind(quote!(rest), strip, &stop),
                    self.follow(function, function.links[0]),
                );
                quote!(#rest #next)
            }
            Test::Search(tree) => {
                let at_end = match (function.accepts, self.signature) {
                    (false, _) => self.miss(),
                    (true, Signature::Plain) => quote!(true),
                    (true, _) => quote!(Some(rank)),
                };
                let split = bind(quote!((&byte, rest)), quote!(key.split_first()), &at_end);
                let fold = self
                    .plan
                    .folds_ascii()
                    .then(|| quote!(let byte = byte.to_ascii_lowercase();));
                let search = search::tree(tree, &quote!(byte), |outcome| match outcome {
                    MISS if self.signature == Signature::Plain => Block::truth(false).short(true),
                    MISS => Block::value(self.miss()).short(true),
                    // rustc does not inline such a call by force.
                    link => Block::value(self.follow(function, function.links[link as usize]))
                        .short(true),
                });
                quote!(#split #fold #search)
            }
        }
    }

    fn follow(&self, function: &Function, link: Link) -> TokenStream {
        let added = (link.rank > 0 && self.plan.values.is_some()).then(|| number(link.rank));
        let rank = added.map_or_else(|| quote!(rank), |added| quote!(rank + #added));
        if self.is_leaf(link.target) {
            return self.ends(&quote!(rest), &rank);
        }
        if self.code.function(link.target).is_none() {
            let state = number(self.plan.table.cursor(link.target));
            return match self.signature {
                Signature::Plain => quote!(table(#state, rest)),
                _ => quote!(table(#state, rest, #rank)),
            };
        }
        let next = name(link.target);
        match self.signature {
            Signature::Plain => quote!(#next(rest)),
            Signature::Ranked => quote!(#next(rest, #rank)),
            Signature::Deferring if function.defers => quote!(later.call(#next, rest, #rank)),
            Signature::Deferring => quote!(#next(rest, #rank, later)),
        }
    }

    /// The function that goes on in the table.
    fn table(&self) -> TokenStream {
        let walker = match self.plan.values {
            Some(_) => quote!(<Machine as rt::MapMachine>::RANKED_WALKER),
            None => quote!(<Machine as rt::SetMachine>::WALKER),
        };
        match self.signature {
            Signature::Plain => quote! {
                fn table(state: u64, rest: &[u8]) -> bool {
                    rt::Walker::finish(&#walker, rt::Cursor { state, rank: 0 }, rest).is_some()
                }
            },
            _ => quote! {
                fn table(state: u64, rest: &[u8], rank: u32) -> Option<u32> {
                    rt::Walker::finish(&#walker, rt::Cursor { state, rank }, rest)
                }
            },
        }
    }
}
