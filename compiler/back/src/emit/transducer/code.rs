//! The functions for the states that are code.

use fst_automata::StateId;
use fst_automata::machine::Piece;
use fst_base::collections::Interner;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::emit::Target;
use crate::emit::literals::number;
use crate::emit::search::{self, Code, Condition};
use crate::plan::transducer::code::{Branch, Chain, Node, Then};
use crate::plan::transducer::{Effect, PassPlan, Run, take_text};

/// Cold states share a function in groups of this many, so that no function grows with the machine.
const GROUP: usize = 64;
/// A longer text is written by a call, from a constant.
const LONGEST_STORE: usize = 32;
/// A function with more branches may be more than clippy's hundred lines long.
const SHORT_FUNCTION: usize = 8;

/// The method `code` of a pass, and the module that has its functions.
pub fn generate(
    pass: &PassPlan,
    module: &Ident,
    target: &mut Target,
) -> (TokenStream, TokenStream) {
    if pass.code.functions().next().is_none() {
        return Default::default();
    }
    let method = quote! {
        #[inline]
        fn code<S: rt::Sink>(&self, state: u32, cursor: &mut rt::Cursor<'_, S>) -> rt::Next {
            #module::run(state, cursor)
        }
    };
    let items = Writer::new(pass).items(target);
    (method, quote!(mod #module { use super::rt; #items }))
}

pub struct Writer<'a> {
    pass: &'a PassPlan,
    long_texts: Interner<u8>,
}

impl<'a> Writer<'a> {
    pub fn new(pass: &'a PassPlan) -> Self {
        Self {
            pass,
            long_texts: Interner::default(),
        }
    }

    fn items(mut self, target: &mut Target) -> TokenStream {
        let code = &self.pass.code;
        let mut main_arms = self.arms(&code.hot);
        let mut items = TokenStream::new();
        for group in code.cold.chunks(GROUP) {
            let (first, last) = (
                self.number(group[0].state),
                self.number(group[group.len() - 1].state),
            );
            let name = format_ident!("states_from_{}", self.pass.numbering.of(group[0].state));
            let pattern = if group.len() == 1 {
                quote!(#first)
            } else {
                quote!(#first..=#last)
            };
            main_arms.push(quote!(#pattern => cursor.detached(|cursor| #name(state, cursor))));
            items.extend(dispatcher(
                &quote!(#[inline(never)] fn #name),
                &self.arms(group),
            ));
        }
        items.extend(code.functions().map(|node| self.function(node)));
        for (index, text) in self.long_texts.into_sequences().iter().enumerate() {
            // The table is in the module around this one. Its name follows a `&`.
            let table = target.table("LONG_TEXT", text).into_iter().last();
            let name = text_name(index);
            items.extend(quote!(static #name: &[u8] = &super::#table;));
        }
        let main = dispatcher(&quote!(#[inline] pub(super) fn run), &main_arms);
        quote!(#main #items)
    }

    fn arms(&self, nodes: &[Node]) -> Vec<TokenStream> {
        let arm = |node: &Node| {
            let (number, name) = (self.number(node.state), self.name(node.state));
            quote!(#number => #name(cursor))
        };
        nodes.iter().map(arm).collect()
    }

    fn number(&self, state: StateId) -> Literal {
        number(self.pass.numbering.of(state))
    }

    fn name(&self, state: StateId) -> Ident {
        format_ident!("state_{}", self.pass.numbering.of(state))
    }

    pub fn function(&mut self, node: &Node) -> TokenStream {
        let nodes = node.with_nested();
        let branches = || nodes.iter().flat_map(|node| node.branches());
        let loops = branches().any(|branch| matches!(branch.then, Then::Again));
        let size: usize = branches().map(|branch| 1 + branch.output.len() / 4).sum();
        let lints = long_function(size > SHORT_FUNCTION);
        let exits = node.run.as_ref().map(exits);
        let (name, body) = (self.name(node.state), self.node(node, loops));
        let body = if loops {
            quote!(loop { #body })
        } else {
            quote!(#body)
        };
        quote! {
            #[inline]
            #lints
            fn #name<S: rt::Sink>(cursor: &mut rt::Cursor<'_, S>) -> rt::Next {
                #exits
                #body
            }
        }
    }

    /// In a loop, coming to the end of the code means going round again. Elsewhere it has a value.
    pub fn node(&mut self, node: &Node, in_loop: bool) -> Code {
        let state = self.number(node.state);
        let rest = match &node.search {
            None => Code::result(quote!(rt::Next::Go(#state)), in_loop),
            Some((tree, branches)) => {
                let branch = |outcome| self.branch(&branches[outcome as usize], in_loop);
                let pause = quote!(return rt::Next::Pause(#state););
                search::tree(tree, &quote!(byte), branch).after(&match branches.len() {
                    1 => quote!(if cursor.peek().is_none() { #pause }),
                    _ => quote!(let Some(byte) = cursor.peek() else { #pause };),
                })
            }
        };
        let run = node.run.as_ref().map(|run| match run.effect {
            Effect::Copy => quote!(cursor.copy_until(&EXITS);),
            Effect::Drop => quote!(cursor.skip_until(&EXITS);),
            Effect::Fill(byte) => {
                let byte = Literal::byte_character(byte);
                quote!(cursor.fill_until(&EXITS, #byte);)
            }
        });
        let Some(Chain { bytes, branch, .. }) = &node.chain else {
            return rest.after(&quote!(#run));
        };
        let (bytes, found) = (Literal::byte_string(bytes), self.branch(branch, in_loop));
        let eats = Condition::call(&quote!(cursor.eat(#bytes)));
        match in_loop && node.search.is_none() {
            true => Code::branch(eats.negated(), rest, found),
            false => Code::branch(eats, found, rest),
        }
    }

    fn branch(&mut self, branch: &Branch, in_loop: bool) -> Code {
        let advance = branch.advances.then(|| quote!(cursor.advance();));
        let output = self.output(&branch.output);
        let then = match &branch.then {
            Then::Reject => Code::result(quote!(rt::Next::Halt), in_loop),
            Then::Again => Code::nothing(),
            Then::Go(target) => {
                let target = self.number(*target);
                Code::result(quote!(rt::Next::Go(#target)), in_loop)
            }
            Then::Inline(node) => self.node(node, in_loop),
        };
        let is_short = match (&branch.then, &branch.output[..]) {
            (Then::Again, [] | [Piece::Copy]) => true,
            (Then::Reject | Then::Go(_), []) => !branch.advances,
            _ => false,
        };
        then.after(&quote!(#advance #output)).short(is_short)
    }

    fn output(&mut self, mut pieces: &[Piece]) -> TokenStream {
        let mut statements = TokenStream::new();
        while let [piece, rest @ ..] = pieces {
            match *piece {
                Piece::Byte(_) => {
                    statements.extend(self.text(&take_text(&mut pieces)));
                    continue;
                }
                Piece::Copy => statements.extend(quote!(cursor.copy();)),
                Piece::Action { id, delay } => {
                    let (id, delay) = (number(id.0), number(delay));
                    statements
                        .extend(quote!(if cursor.stops_at(#id, #delay) { return rt::Next::Halt; }));
                }
            }
            pieces = rest;
        }
        statements
    }

    fn text(&mut self, text: &[u8]) -> TokenStream {
        if text.len() <= LONGEST_STORE {
            let text = Literal::byte_string(text);
            return quote!(cursor.write(#text););
        }
        let name = text_name(self.long_texts.intern(text) as usize);
        quote!(cursor.write_long(#name);)
    }
}

/// A function that runs states until it comes to one that `arms` do not cover.
fn dispatcher(head: &TokenStream, arms: &[TokenStream]) -> TokenStream {
    let lints = long_function(arms.len() > GROUP);
    quote! {
        #lints
        #head<S: rt::Sink>(mut state: u32, cursor: &mut rt::Cursor<'_, S>) -> rt::Next {
            loop {
                let next = match state {
                    #(#arms,)*
                    _ => return rt::Next::Go(state),
                };
                let rt::Next::Go(target) = next else { return next };
                state = target;
            }
        }
    }
}

fn exits(run: &Run) -> TokenStream {
    let exits = super::description::byte_ranges(&run.exits);
    quote!(const EXITS: rt::ByteSet = #exits;)
}

fn long_function(is_long: bool) -> Option<TokenStream> {
    is_long.then(|| quote!(#[allow(clippy::too_many_lines)]))
}

fn text_name(index: usize) -> Ident {
    format_ident!("TEXT_{index}")
}
