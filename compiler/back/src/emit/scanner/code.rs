//! The functions for the states of a scanner that are code.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::tables::byte_set;
use crate::emit::literals::number;
use crate::emit::search::{self, Code};
use crate::plan::scanner::Plan;
use crate::plan::scanner::code::{Branch, Node};

/// Cold states share a function in groups of this many, so that no function grows with the machine.
const GROUP: usize = 64;
/// A function with more branches may be more than clippy's hundred lines long.
const SHORT_FUNCTION: usize = 8;

pub struct Writer<'a> {
    pub plan: &'a Plan,
    /// The constant that holds the scanner's tables.
    pub tables: &'a Ident,
}

impl Writer<'_> {
    /// The items of a module whose function `run` is the scanner's method `code`.
    pub fn items(&self) -> TokenStream {
        let (hot, cold) = self.plan.code.nodes.split_at(self.plan.code.hot);
        let (mut arms, mut items) = (self.arms(hot), TokenStream::new());
        for (index, group) in cold.chunks(GROUP).enumerate() {
            let (name, own) = (format_ident!("group_{index}"), self.arms(group));
            let states = group.iter().map(|node| self.number(node.thread));
            arms.push(quote!(#(#states)|* => run.detached(|run| #name(state, run))));
            items.extend(quote! {
                #[inline(never)]
                fn #name(state: u32, run: &mut rt::scanner::Run<'_>) -> u32 {
                    match state { #(#own,)* _ => 0 }
                }
            });
        }
        items.extend(self.plan.code.nodes.iter().map(|node| self.function(node)));
        // Where there is one first state, each run starts in line and need not enter the loop.
        let first = self.plan.scanner.matchers.thread_at(0);
        let is_known = self.plan.tables().left.is_none() && hot.iter().any(|it| it.thread == first);
        let (parameter, start) = match is_known {
            true => {
                let name = self.name(first);
                (quote!(_), quote!(let mut state = #name(run);))
            }
            false => (quote!(mut state), quote!()),
        };
        if is_known && !self.plan.scanner.matchers.threads.leads_to(first) {
            let at = hot
                .iter()
                .filter(|it| it.is_entry)
                .position(|it| it.thread == first);
            at.map(|at| arms.remove(at));
        }
        // With the test outside the loop, rustc takes a run that ends in line straight to its caller.
        let seldom = is_known.then(|| quote!(rt::cold_path();));
        let body = match &arms[..] {
            [] => {
                let name = self.name(first);
                quote!(#name(run))
            }
            _ => quote! {
                #start
                if state == 0 { return 0; }
                #seldom
                loop {
                    state = match state { #(#arms,)* _ => return state };
                }
            },
        };
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[allow(clippy::too_many_lines, clippy::inline_always)]
            pub(super) fn run(#parameter: u32, run: &mut rt::scanner::Run<'_>) -> u32 {
                #body
            }
            #items
        }
    }

    fn arms(&self, nodes: &[Node]) -> Vec<TokenStream> {
        let mut arms = Vec::new();
        for node in nodes.iter().filter(|node| node.is_entry) {
            let (number, name) = (self.number(node.thread), self.name(node.thread));
            arms.push(quote!(#number => #name(run)));
        }
        arms
    }

    fn number(&self, thread: u32) -> Literal {
        number(self.plan.automata.of_thread(thread))
    }

    fn name(&self, thread: u32) -> Ident {
        format_ident!("state_{}", self.plan.automata.of_thread(thread))
    }

    pub fn function(&self, node: &Node) -> TokenStream {
        let (tables, threads) = (self.tables, &self.plan.scanner.matchers.threads);
        let loops_on_character = node.branches.contains(&Branch::Character)
            && (threads.row(node.thread).iter())
                .any(|it| it.target == node.thread && it.last > 255);
        let loops = loops_on_character || node.branches.contains(&Branch::Again);
        let (leave, advance) = (|next| Code::result(next, loops), &quote!(run.advance();));
        let own = self.number(node.thread);
        let is_sure = self
            .plan
            .scanner
            .matchers
            .sure_winner(node.thread)
            .is_some();
        let dead = if is_sure {
            quote!(0)
        } else {
            quote!(run.fail())
        };
        let branch = |outcome: u32| match node.branches[outcome as usize] {
            Branch::Dead => leave(dead.clone()).short(true),
            Branch::Again => Code::nothing().after(advance).short(true),
            Branch::Call(target) => {
                let name = self.name(target);
                leave(quote!(#name(run))).after(advance)
            }
            Branch::Return(target) => {
                let number = self.number(target);
                leave(quote!(#number)).after(advance).short(true)
            }
            Branch::Character if loops_on_character => Code::nothing().after(&quote! {
                let next = run.step(&super::#tables.automata, #own);
                if next != #own { return next; }
            }),
            Branch::Character => leave(quote!(run.step(&super::#tables.automata, #own))),
        };
        let rest = match node.branches[..] {
            [Branch::Dead] => dead.clone(),
            [_] => {
                let only = branch(0);
                quote!(if run.peek().is_none() { return #dead; } #only)
            }
            _ => {
                let tree = search::tree(&node.search, &quote!(byte), branch);
                quote!(let Some(byte) = run.peek() else { return #dead }; #tree)
            }
        };
        let (sets, skip) = match &node.skip {
            None => Default::default(),
            Some(skip) => {
                let (bytes, in_str) = (byte_set(&skip.bytes), skip.in_str.as_ref().map(byte_set));
                let sets = quote!(const LOOP: rt::ByteSet = #bytes;);
                match in_str {
                    None => (sets, quote!(run.skip(&LOOP);)),
                    Some(in_str) => (
                        quote!(#sets const LOOP_IN_STR: rt::ByteSet = #in_str;),
                        quote!(run.skip(if run.is_str() { &LOOP_IN_STR } else { &LOOP });),
                    ),
                }
            }
        };
        let (name, outcome) = (self.name(node.thread), self.outcome(node));
        let body = quote!(#skip #outcome #rest);
        let body = if loops { quote!(loop { #body }) } else { body };
        let long = (node.branches.len() > SHORT_FUNCTION).then(|| quote!(, clippy::too_many_lines));
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[allow(clippy::inline_always #long)]
            fn #name(run: &mut rt::scanner::Run<'_>) -> u32 {
                #sets
                #body
            }
        }
    }

    /// Notes the match that ends in this state, if one does.
    fn outcome(&self, node: &Node) -> TokenStream {
        let (outcome, tables) = (
            self.plan.automata.outcomes[node.thread as usize],
            self.tables,
        );
        let literal = number(outcome);
        match outcome {
            0 => quote!(),
            _ if outcome % 2 == 0 => quote!(run.accept(#literal);),
            _ => quote!(run.choose(&super::#tables.automata, #literal);),
        }
    }
}
