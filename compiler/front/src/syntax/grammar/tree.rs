//! Expressions with their names resolved. A definition's tree is shared among its uses.

use std::{cell::Cell, rc::Rc};

use fst_base::diagnostic::{Diagnostic, Span};
use fst_base::files::FileName;
use fst_base::head::Head;
use proc_macro2::TokenStream;

#[derive(Debug)]
pub struct Expr {
    pub form: Form,
    pub operands: Vec<Rc<Expr>>,
    pub span: Span,
    /// The length of the longest path to a leaf.
    pub depth: usize,
    pub has_parameters: bool,
    pub imports_att: bool,
    /// Whether there is a `regex` inside.
    pub has_patterns: bool,
    /// Whether a file is read inside.
    pub has_imports: bool,
    /// Whether a `replace` or a `>>` has a say in what it writes or accepts. Those can stay nodes of their own.
    pub has_stages: bool,
    /// Whether it only keeps or drops each character, and writes constants between them.
    pub is_plain: bool,
    /// Whether brackets of its own stand around it.
    pub is_bracketed: Cell<bool>,
    /// The first action inside.
    pub action: Option<Span>,
    /// The first `start` or `end` that is not inside a rule's context.
    pub anchor: Option<Span>,
}

#[derive(Clone, Debug)]
pub enum Form {
    /// A string or a character.
    Text(String),
    Bytes(Vec<u8>),
    CharRange(char, char),
    ByteRange(u8, u8),
    /// One character of `\w`.
    Word,
    /// `uppercase` or `lowercase`.
    ChangeCase {
        to_upper: bool,
    },
    Anchor(Anchor),
    Action(TokenStream),
    /// A parameter of the enclosing `let`, by position.
    Parameter(usize),
    /// A use of the definition with this name; the operand is its body.
    Named(Rc<str>),
    /// The operands are the paths to read.
    Import(Import),
    Call(Function),
    /// The operands are rules.
    Replace,
    /// The operands are the body and then the contexts that the rule has.
    Rule {
        after: bool,
        before: bool,
    },
    /// A context that holds where its operand does not.
    Not,
    Repeat {
        min: u32,
        max: Option<u32>,
    },
    Concat,
    Intersect,
    Subtract,
    Cross,
    Union,
    Otherwise,
    Compose,
    /// Stands for a mistake, so that parsing can go on and uses of it report nothing new.
    Invalid(Diagnostic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Import {
    Words,
    Table,
    Inr,
    Att,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    OneOf,
    Regex,
    Insert,
    Delete,
    Translate,
    Invert,
    Reverse,
    Inputs,
    Outputs,
    IgnoreCase,
    Shortest,
}

impl Expr {
    pub fn new(form: Form, operands: Vec<Rc<Self>>, span: Span) -> Rc<Self> {
        let anchorable = match form {
            Form::Rule { .. } => &operands[..1],
            _ => &operands[..],
        };
        let anchor = match form {
            Form::Anchor(_) => Some(span.clone()),
            _ => anchorable.iter().find_map(|operand| operand.anchor.clone()),
        };
        let action = match form {
            Form::Action(_) => Some(span.clone()),
            _ => operands.iter().find_map(|operand| operand.action.clone()),
        };
        let (has_stages, is_plain) = match form {
            Form::Replace | Form::Compose => (true, false),
            Form::Call(Function::Inputs) if operands[0].has_stages => (true, false),
            // Their operands are acceptors, or are taken as such.
            Form::Intersect | Form::Subtract | Form::Cross | Form::Not => (false, true),
            Form::Call(
                Function::Inputs | Function::Outputs | Function::Insert | Function::Delete,
            ) => (false, true),
            Form::ChangeCase { .. } | Form::Import(Import::Inr | Import::Att) => (false, false),
            Form::Call(Function::Invert | Function::Reverse | Function::Shortest) => {
                (operands[0].has_stages, false)
            }
            _ => (
                operands.iter().any(|operand| operand.has_stages),
                operands.iter().all(|operand| operand.is_plain),
            ),
        };
        Rc::new(Self {
            has_stages,
            is_plain,
            depth: operands
                .iter()
                .map(|operand| operand.depth + 1)
                .max()
                .unwrap_or(0),
            has_parameters: matches!(form, Form::Parameter(_))
                || operands.iter().any(|operand| operand.has_parameters),
            imports_att: matches!(form, Form::Import(Import::Att))
                || operands.iter().any(|operand| operand.imports_att),
            has_imports: matches!(form, Form::Import(_))
                || operands.iter().any(|operand| operand.has_imports),
            is_bracketed: Cell::new(false),
            has_patterns: matches!(form, Form::Call(Function::Regex))
                || operands.iter().any(|operand| operand.has_patterns),
            action,
            anchor,
            form,
            operands,
            span,
        })
    }

    pub fn leaf(form: Form, span: Span) -> Rc<Self> {
        Self::new(form, Vec::new(), span)
    }

    /// The body of a static, under its name.
    pub fn named(head: &Head, body: Rc<Self>) -> Rc<Self> {
        Self::new(
            Form::Named(head.name.to_string().into()),
            vec![body],
            head.span.clone(),
        )
    }

    pub fn import(import: Import, file: &FileName) -> Result<Rc<Self>, Diagnostic> {
        let path = file
            .path
            .to_str()
            .ok_or_else(|| Diagnostic::new("the path is not UTF-8").at(&file.span))?;
        let path = Self::leaf(Form::Text(path.into()), file.span.clone());
        Ok(Self::new(
            Form::Import(import),
            vec![path],
            file.span.clone(),
        ))
    }

    /// The expression behind any names.
    pub fn definition(self: &Rc<Self>) -> &Rc<Self> {
        let mut expr = self;
        while let Form::Named(_) = expr.form {
            expr = &expr.operands[0];
        }
        expr
    }

    /// The text of an operand that has to be a literal.
    pub fn text<'a>(self: &'a Rc<Self>, what: &str) -> Result<&'a str, Diagnostic> {
        match &self.definition().form {
            Form::Text(text) => Ok(text),
            Form::Invalid(error) => Err(error.clone()),
            _ => {
                Err(Diagnostic::new(format!("expected {what} as a string literal")).at(&self.span))
            }
        }
    }
}
