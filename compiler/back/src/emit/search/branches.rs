//! `if` and `match` around any code, in the forms that pedantic clippy accepts.

use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::conditions::Condition;
use super::outline::{Contents, Outline};

/// The contents of a block.
#[derive(Clone)]
pub struct Code {
    tokens: TokenStream,
    /// Tells equal code apart from different code.
    text: String,
    contents: Contents,
    /// Ends in `return`, `break` or `continue` on every path.
    leaves: bool,
    /// Holds a test of the search, and not just an outcome.
    chooses: bool,
    /// What [`Code::branch`] made this from.
    parts: Option<Rc<(Condition, Code, Code)>>,
}

impl Code {
    pub fn new(tokens: TokenStream) -> Self {
        let Outline { contents, leaves } = Outline::of(&tokens);
        Self {
            chooses: false,
            ..Self::choice(tokens, contents, leaves)
        }
    }

    fn choice(tokens: TokenStream, contents: Contents, leaves: bool) -> Self {
        Self {
            text: tokens.to_string(),
            tokens,
            contents,
            leaves,
            chooses: true,
            parts: None,
        }
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn into_tokens(self) -> TokenStream {
        self.tokens
    }

    pub fn into_expression(self) -> TokenStream {
        let tokens = self.tokens;
        match self.contents {
            Contents::Statements => quote!({ #tokens }),
            Contents::If | Contents::Expression => tokens,
        }
    }

    /// Puts a statement in front, unless there is no choice left for it to serve.
    pub fn after(self, statement: &TokenStream) -> Self {
        if !self.chooses {
            return self;
        }
        let tokens = &self.tokens;
        Self::choice(
            quote!(#statement #tokens),
            Contents::Statements,
            self.leaves,
        )
    }

    pub fn branch(condition: Condition, yes: Self, no: Self) -> Self {
        if yes.text == no.text {
            return yes;
        }
        if yes.text.is_empty() {
            return Self::branch(condition.negated(), no, yes);
        }
        if let Some((next, then, otherwise)) = no.parts.as_deref()
            && then.text == yes.text
        {
            return Self::branch(condition.or(next.clone()), yes, otherwise.clone());
        }
        if let Some((inner, then, otherwise)) = yes.parts.as_deref()
            && otherwise.text == no.text
        {
            return Self::branch(condition.and(inner.clone()), then.clone(), no);
        }
        let (test, then, otherwise) = (&condition, &yes.tokens, &no.tokens);
        let (tokens, contents) = match (yes.text.as_str(), no.text.as_str()) {
            ("true", "false") => (quote!(#test), Contents::Expression),
            ("false", "true") => (
                test.clone().negated().into_token_stream(),
                Contents::Expression,
            ),
            _ if yes.leaves => {
                let end = (yes.contents == Contents::Expression).then(|| quote!(;));
                (
                    quote!(if #test { #then #end } #otherwise),
                    Contents::Statements,
                )
            }
            (_, "") => (quote!(if #test { #then }), Contents::If),
            _ if no.contents == Contents::If => {
                (quote!(if #test { #then } else #otherwise), Contents::If)
            }
            _ => (quote!(if #test { #then } else { #otherwise }), Contents::If),
        };
        let code = Self::choice(tokens, contents, yes.leaves && no.leaves);
        Self {
            parts: Some(Rc::new((condition, yes, no))),
            ..code
        }
    }

    /// A `match` on `subject` whose last arm is the wildcard. Arms with equal code are merged, and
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
            let known = merged.iter().position(|(_, other)| other.text == code.text);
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
        Self::choice(tokens, Contents::Expression, leaves)
    }
}
