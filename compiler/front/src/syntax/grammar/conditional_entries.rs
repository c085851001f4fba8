//! `#[cfg]` on the entries of a set or a map.
//!
//! The layout depends on which keys there are, and only rustc knows whether a condition holds. So a
//! static is compiled once for each way that its conditions can fall, and each copy gets a `#[cfg]`
//! of its own. Where those would be too many, the macro has rustc settle conditions one by one.

use fst_base::diagnostic::Diagnostic;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use super::tokens::Tokens;

/// Each condition doubles the copies, and 64 of a short list take a fraction of a second.
const MOST_CONDITIONS: usize = 6;

/// The entries between a static's brackets or braces.
struct Body {
    group: Group,
    trees: Vec<TokenTree>,
    /// The distinct conditions that are still open.
    conditions: Vec<TokenStream>,
    /// The same as text, which tells equal ones.
    names: Vec<String>,
}

/// The trees of `stream`, without the invisible groups that `macro_rules!` puts around fragments.
fn flattened(stream: TokenStream) -> Vec<TokenTree> {
    let mut trees = Vec::new();
    for tree in stream {
        match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                trees.append(&mut flattened(group.stream()));
            }
            _ => trees.push(tree),
        }
    }
    trees
}

fn is_mark(trees: &[TokenTree], at: usize, mark: char) -> bool {
    matches!(trees.get(at), Some(TokenTree::Punct(punct)) if punct.as_char() == mark)
}

/// The condition of the attribute at `at`, if that is a `#[cfg]`. A doc comment always holds.
fn condition(trees: &[TokenTree], at: usize) -> Option<TokenStream> {
    let (true, Some(TokenTree::Group(attribute))) = (is_mark(trees, at, '#'), trees.get(at + 1))
    else {
        return None;
    };
    match flattened(attribute.stream()).as_slice() {
        [TokenTree::Ident(name), TokenTree::Group(inside)] if name == "cfg" => {
            let mut trees = flattened(inside.stream());
            if !trees.is_empty() && is_mark(&trees, trees.len() - 1, ',') {
                trees.pop();
            }
            Some(TokenStream::from_iter(trees))
        }
        [TokenTree::Ident(name), ..] if name == "doc" => Some(constant(true)),
        _ => None,
    }
}

/// The conditions that always and never hold.
fn constant(holds: bool) -> TokenStream {
    if holds { quote!(all()) } else { quote!(any()) }
}

/// rustc prints `all()` with or without a space, depending on where it came from.
fn name_of(condition: &TokenStream) -> String {
    condition.to_string().replace(" (", "(")
}

impl Body {
    /// `None` unless `tree` is a list in which some entry has a condition.
    fn of(tree: &TokenTree) -> Option<Self> {
        let TokenTree::Group(group) = tree else {
            return None;
        };
        let trees = Vec::from_iter(group.stream());
        let (mut conditions, mut names, mut has_any) = (Vec::new(), Vec::new(), false);
        let constants = [name_of(&constant(true)), name_of(&constant(false))];
        for at in 0..trees.len() {
            if let Some(condition) = condition(&trees, at) {
                let name = name_of(&condition);
                has_any = true;
                if !names.contains(&name) && !constants.contains(&name) {
                    names.push(name);
                    conditions.push(condition);
                }
            }
        }
        has_any.then(|| Self {
            group: group.clone(),
            trees,
            conditions,
            names,
        })
    }

    fn regroup(&self, trees: TokenStream) -> TokenTree {
        let mut group = Group::new(self.group.delimiter(), trees);
        group.set_span(self.group.span());
        group.into()
    }

    /// Where the entry after the one at `start` begins. A map's value may hold commas, but the last
    /// one before the next `=>` ends it.
    fn end_of_entry(&self, start: usize) -> usize {
        let (trees, mut arrows, mut end) = (&self.trees, 0, self.trees.len());
        for at in start..trees.len() {
            if is_mark(trees, at, ',') {
                end = at + 1;
                if self.group.delimiter() != Delimiter::Brace {
                    return end;
                }
            }
            arrows += (is_mark(trees, at, '=') && is_mark(trees, at + 1, '>')) as usize;
            if arrows == 2 {
                return end;
            }
        }
        trees.len()
    }

    /// The entries that remain if those conditions hold whose bits are set in `holding`.
    fn select(&self, holding: usize) -> TokenTree {
        let (mut kept, mut at) = (Vec::new(), 0);
        while at < self.trees.len() {
            let Some(condition) = condition(&self.trees, at) else {
                kept.push(self.trees[at].clone());
                at += 1;
                continue;
            };
            let name = name_of(&condition);
            let holds = match self.names.iter().position(|known| *known == name) {
                Some(bit) => holding >> bit & 1 == 1,
                None => name == name_of(&constant(true)),
            };
            at = if holds { at + 2 } else { self.end_of_entry(at) };
        }
        self.regroup(TokenStream::from_iter(kept))
    }

    /// The same entries, with the condition of this name replaced by a constant.
    fn settle(&self, name: &str, holds: bool) -> TokenTree {
        let (mut trees, settled) = (self.trees.clone(), constant(holds));
        for at in 0..trees.len() {
            if condition(&trees, at).is_some_and(|condition| name_of(&condition) == name) {
                trees[at + 1] = Group::new(Delimiter::Bracket, quote!(cfg(#settled))).into();
            }
        }
        self.regroup(TokenStream::from_iter(trees))
    }
}

/// The copies of a static, each with the attribute that selects it. `item` is `NAME: Type = body`.
pub fn copies(item: Tokens) -> Result<Vec<(TokenStream, Tokens)>, Diagnostic> {
    let mut trees = Vec::from_iter(item.rest());
    let last = trees.pop();
    let is_whole_body = !trees.is_empty() && is_mark(&trees, trees.len() - 1, '=');
    let Some(body) = last.as_ref().filter(|_| is_whole_body).and_then(Body::of) else {
        return Ok(vec![(TokenStream::new(), item)]);
    };
    let count = body.conditions.len();
    if count > MOST_CONDITIONS {
        return Err(Diagnostic::past_limit(format!(
            "the entries have {count} different conditions, and in a file the limit is {MOST_CONDITIONS}"
        ))
        .at(&item.here())
        .help("move the static into `transducer!`, or choose the entries in a build script"));
    }
    let mut copies = Vec::new();
    for holding in 0..1 << count {
        let mut attributes = TokenStream::new();
        for (bit, condition) in body.conditions.iter().enumerate() {
            attributes.extend(match holding >> bit & 1 {
                1 => quote!(#[cfg(#condition)]),
                _ => quote!(#[cfg(not(#condition))]),
            });
        }
        let entries = body.select(holding);
        copies.push((attributes, item.with_stream(quote!(#(#trees)* #entries))));
    }
    Ok(copies)
}

/// If some static of the macro's `input` has too many conditions: two calls of the macro with one
/// fewer, of which rustc keeps one. So the work grows with the conditions, and does not double.
pub fn settle_one_condition(input: &TokenStream) -> Option<TokenStream> {
    let trees = Vec::from_iter(input.clone());
    for at in 1..trees.len() {
        if is_mark(&trees, at - 1, '=')
            && let Some(body) = Body::of(&trees[at])
            && body.conditions.len() > MOST_CONDITIONS
        {
            let (before, after, condition) = (&trees[..at], &trees[at + 1..], &body.conditions[0]);
            let [holds, fails] = [true, false].map(|holds| body.settle(&body.names[0], holds));
            return Some(quote! {
                #[cfg(#condition)]
                ::fst_macros::transducer! { #(#before)* #holds #(#after)* }
                #[cfg(not(#condition))]
                ::fst_macros::transducer! { #(#before)* #fails #(#after)* }
            });
        }
    }
    None
}
