//! `if` and `match` around any code, in the forms that pedantic clippy accepts.

use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Block, Expr, Stmt, parse::Parser};

use super::conditions::Condition;

/// The contents of a block.
#[derive(Clone)]
pub struct Code {
    tokens: TokenStream,
    /// Tells equal code apart from different code.
    text: String,
    form: Form,
    /// Ends in `return`, `break` or `continue` on every path.
    leaves: bool,
    /// Holds a test of the search, and not just an outcome.
    chooses: bool,
    /// What [`Code::branch`] made this from.
    parts: Option<Rc<(Condition, Code, Code)>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    If,
    Expression,
    Statements,
}

impl Code {
    pub fn new(tokens: TokenStream) -> Self {
        let statements = Block::parse_within.parse2(tokens.clone());
        let statements = statements.expect("an outcome is the contents of a block");
        let form = match statements.as_slice() {
            [Stmt::Expr(Expr::If(_), None)] => Form::If,
            [Stmt::Expr(_, None)] => Form::Expression,
            _ => Form::Statements,
        };
        Self {
            chooses: false,
            ..Self::choice(tokens, form, block_leaves(&statements))
        }
    }

    fn choice(tokens: TokenStream, form: Form, leaves: bool) -> Self {
        Self {
            text: tokens.to_string(),
            tokens,
            form,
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
        match self.form {
            Form::Statements => quote!({ #tokens }),
            Form::If | Form::Expression => tokens,
        }
    }

    /// Puts a statement in front, unless there is no choice left for it to serve.
    pub fn after(self, statement: &TokenStream) -> Self {
        if !self.chooses {
            return self;
        }
        let tokens = &self.tokens;
        Self::choice(quote!(#statement #tokens), Form::Statements, self.leaves)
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
        let (tokens, form) = match (yes.text.as_str(), no.text.as_str()) {
            ("true", "false") => (quote!(#test), Form::Expression),
            ("false", "true") => (test.clone().negated().into_token_stream(), Form::Expression),
            _ if yes.leaves => {
                let end = (yes.form == Form::Expression).then(|| quote!(;));
                (quote!(if #test { #then #end } #otherwise), Form::Statements)
            }
            (_, "") => (quote!(if #test { #then }), Form::If),
            _ if no.form == Form::If => (quote!(if #test { #then } else #otherwise), Form::If),
            _ => (quote!(if #test { #then } else { #otherwise }), Form::If),
        };
        let code = Self::choice(tokens, form, yes.leaves && no.leaves);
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
        Self::choice(tokens, Form::Expression, leaves)
    }
}

fn block_leaves(statements: &[Stmt]) -> bool {
    matches!(statements.last(), Some(Stmt::Expr(last, _)) if leaves(last))
}

fn leaves(expression: &Expr) -> bool {
    match expression {
        Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => true,
        Expr::Block(block) => block.label.is_none() && block_leaves(&block.block.stmts),
        Expr::If(choice) => {
            let otherwise = choice.else_branch.as_ref();
            block_leaves(&choice.then_branch.stmts) && otherwise.is_some_and(|(_, e)| leaves(e))
        }
        Expr::Match(choice) => choice.arms.iter().all(|arm| leaves(&arm.body)),
        _ => false,
    }
}
