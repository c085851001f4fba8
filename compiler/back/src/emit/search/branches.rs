//! `if` and `match` around any code, in the forms that pedantic clippy accepts.

use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::conditions::Condition;
/// What stands between the braces of a block.
#[derive(Clone, Copy, PartialEq)]
enum Contents {
    Nothing,
    Truth(bool),
    Expression,
    If,
    Statements,
}

/// The contents of a block.
#[derive(Clone)]
pub struct Code {
    tokens: TokenStream,
    contents: Contents,
    /// Ends in `return`, `break` or `continue` on every path.
    leaves: bool,
    pub(super) is_short: bool,
    /// Which outcome of a search this is, unless it has a test of that search.
    outcome: Option<u32>,
    /// What [`Code::branch`] made this from.
    parts: Option<Rc<(Condition, Code, Code)>>,
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

impl Code {
    fn new(tokens: TokenStream, contents: Contents, leaves: bool) -> Self {
        Self {
            tokens,
            contents,
            leaves,
            is_short: false,
            outcome: None,
            parts: None,
        }
    }

    pub fn nothing() -> Self {
        Self::new(quote!(), Contents::Nothing, false)
    }

    pub fn value(expression: TokenStream) -> Self {
        Self::new(expression, Contents::Expression, false)
    }

    pub fn truth(value: bool) -> Self {
        Self::new(quote!(#value), Contents::Truth(value), false)
    }

    /// Makes `value` that of the function. In a loop, coming to the end means going round again.
    pub fn result(value: TokenStream, in_loop: bool) -> Self {
        match in_loop {
            true => Self::new(quote!(return #value;), Contents::Statements, true),
            false => Self::value(value),
        }
    }

    /// Says whether this is easier to read repeated than shared, and inlines nothing large.
    pub fn short(self, is_short: bool) -> Self {
        Self { is_short, ..self }
    }

    pub(super) fn of_outcome(self, outcome: u32) -> Self {
        Self {
            outcome: Some(outcome),
            parts: None,
            ..self
        }
    }

    fn is_same(&self, other: &Self) -> bool {
        self.outcome.is_some() && self.outcome == other.outcome
    }

    /// Puts statements in front.
    pub fn after(self, statements: &TokenStream) -> Self {
        match statements.is_empty() {
            true => self,
            false => Self::new(quote!(#statements #self), Contents::Statements, self.leaves),
        }
    }

    /// The same, unless there is no choice left for them to serve.
    pub(super) fn prepared_by(self, statements: &TokenStream) -> Self {
        match self.outcome {
            Some(_) => self,
            None => self.after(statements),
        }
    }

    pub fn into_expression(self) -> TokenStream {
        let tokens = self.tokens;
        match self.contents {
            Contents::Nothing | Contents::Statements => quote!({ #tokens }),
            _ => tokens,
        }
    }

    pub fn branch(condition: Condition, yes: Self, no: Self) -> Self {
        if yes.is_same(&no) {
            return yes;
        }
        if yes.contents == Contents::Nothing {
            return Self::branch(condition.negated(), no, yes);
        }
        if let Some((next, then, otherwise)) = no.parts.as_deref()
            && then.is_same(&yes)
        {
            return Self::branch(condition.or(next.clone()), yes, otherwise.clone());
        }
        if let Some((inner, then, otherwise)) = yes.parts.as_deref()
            && otherwise.is_same(&no)
        {
            return Self::branch(condition.and(inner.clone()), then.clone(), no);
        }
        let (test, then, otherwise) = (&condition, &yes.tokens, &no.tokens);
        let (tokens, contents) = match (yes.contents, no.contents) {
            (Contents::Truth(true), Contents::Truth(false)) => {
                (quote!(#test), Contents::Expression)
            }
            (Contents::Truth(false), Contents::Truth(true)) => (
                test.clone().negated().into_token_stream(),
                Contents::Expression,
            ),
            (_, Contents::Nothing) => (quote!(if #test { #then }), Contents::If),
            _ if yes.leaves => (quote!(if #test { #then } #otherwise), Contents::Statements),
            (_, Contents::If) => (quote!(if #test { #then } else #otherwise), Contents::If),
            _ => (quote!(if #test { #then } else { #otherwise }), Contents::If),
        };
        let code = Self::new(tokens, contents, yes.leaves && no.leaves);
        Self {
            parts: Some(Rc::new((condition, yes, no))),
            ..code
        }
    }

    /// A `match` on `subject` whose last arm is the wildcard. Arms with one outcome are merged, and
    /// if only two remain it is an `if`.
    pub fn select<Key>(
        subject: &TokenStream,
        arms: impl Iterator<Item = (Key, Self)>,
        pattern: impl Fn(&[Key]) -> TokenStream,
        condition: impl Fn(&[Key]) -> Condition,
    ) -> Self {
        let mut merged: Vec<(Vec<Key>, Self)> = Vec::new();
        let mut last = 0;
        for (key, code) in arms {
            let known = merged.iter().position(|(_, other)| other.is_same(&code));
            last = known.unwrap_or(merged.len());
            if known.is_none() {
                merged.push((Vec::new(), code));
            }
            merged[last].0.push(key);
        }
        let (_, default) = merged.remove(last);
        match merged.as_slice() {
            [] => return default,
            [(keys, code)] => return Self::branch(condition(keys), code.clone(), default),
            _ => {}
        }
        let leaves = default.leaves && merged.iter().all(|(_, code)| code.leaves);
        let arms = merged.into_iter().map(|(keys, code)| {
            let (pattern, body) = (pattern(&keys), code.into_expression());
            quote!(#pattern => #body,)
        });
        let default = default.into_expression();
        let tokens = quote!(match #subject { #(#arms)* _ => #default, });
        Self::new(tokens, Contents::Expression, leaves)
    }
}
