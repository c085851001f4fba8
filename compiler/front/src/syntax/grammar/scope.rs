//! What names mean: the user's definitions, in any order, and then the built-in ones.

use std::rc::Rc;

use fst_base::collections::OrderedMap;
use fst_base::diagnostic::{Diagnostic, Span};

use super::expression::Parser;
use super::tokens::Tokens;
use super::tree::{Anchor, Expr, Form, Function, Import};

/// How deep operators and definitions may nest, which bounds every recursion over a tree.
const MAX_DEPTH: usize = 256;
/// How many nodes the calls of definitions with parameters may expand to.
const MAX_EXPANSION: usize = 500_000;

/// Each built-in name, with its form and its number of arguments.
const BUILT_IN: &[(&str, Form, usize)] = &[
    ("any", Form::CharRange('\0', char::MAX), 0),
    ("byte", Form::ByteRange(0, u8::MAX), 0),
    ("word", Form::Word, 0),
    ("lowercase", Form::ChangeCase { to_upper: false }, 0),
    ("uppercase", Form::ChangeCase { to_upper: true }, 0),
    ("start", Form::Anchor(Anchor::Start), 0),
    ("end", Form::Anchor(Anchor::End), 0),
    ("replace", Form::Replace, 0),
    ("words", Form::Import(Import::Words), 1),
    ("table", Form::Import(Import::Table), 1),
    ("inr", Form::Import(Import::Inr), 1),
    ("att", Form::Import(Import::Att), 1),
    ("one_of", Form::Call(Function::OneOf), 1),
    ("regex", Form::Call(Function::Regex), 1),
    ("insert", Form::Call(Function::Insert), 1),
    ("delete", Form::Call(Function::Delete), 1),
    ("translate", Form::Call(Function::Translate), 2),
    ("invert", Form::Call(Function::Invert), 1),
    ("reverse", Form::Call(Function::Reverse), 1),
    ("inputs", Form::Call(Function::Inputs), 1),
    ("outputs", Form::Call(Function::Outputs), 1),
    ("ignore_case", Form::Call(Function::IgnoreCase), 1),
    ("shortest", Form::Call(Function::Shortest), 1),
];

pub struct Definition {
    pub name: Rc<str>,
    pub span: Span,
    pub parameters: Vec<String>,
    pub body: Progress,
}

pub enum Progress {
    Unparsed(Tokens),
    Parsing,
    Parsed(Rc<Expr>),
    /// A static that no expression may name, and why.
    Unusable(&'static str),
}

#[derive(Clone, Copy)]
pub struct DefinitionId(usize);

pub enum Meaning {
    Defined(DefinitionId),
    BuiltIn(Form),
}

#[derive(Default)]
pub struct Scope {
    definitions: Vec<Definition>,
    by_name: OrderedMap<Rc<str>, DefinitionId>,
    /// How many brackets and definitions the parser is inside.
    open: usize,
    expanded: usize,
    pub errors: Vec<Diagnostic>,
}

impl Scope {
    pub fn define(&mut self, definition: Definition) -> DefinitionId {
        let id = DefinitionId(self.definitions.len());
        self.by_name.get_or_insert(Rc::clone(&definition.name), id);
        self.definitions.push(definition);
        id
    }

    /// Where `name` is first defined.
    pub fn place_of(&self, name: &str) -> Option<&Span> {
        self.by_name
            .get(name)
            .map(|id| &self.definitions[id.0].span)
    }

    /// What `name` means, and how many arguments it takes.
    pub fn look_up(&self, name: &str) -> Option<(Meaning, usize)> {
        if let Some(&id) = self.by_name.get(name) {
            return Some((
                Meaning::Defined(id),
                self.definitions[id.0].parameters.len(),
            ));
        }
        let (_, form, arity) = BUILT_IN.iter().find(|(known, ..)| *known == name)?;
        Some((Meaning::BuiltIn(form.clone()), *arity))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name
            .keys()
            .map(|name| &**name)
            .chain(BUILT_IN.iter().map(|(name, ..)| *name))
    }

    /// Records a mistake and returns a stand-in for the expression.
    pub fn invalid(&mut self, error: Diagnostic, span: &Span) -> Rc<Expr> {
        self.errors.push(error.clone());
        Expr::leaf(Form::Invalid(error), span.clone())
    }

    /// The tree of a definition, parsed on first use. `used_at` is the use.
    pub fn body(&mut self, id: DefinitionId, used_at: &Span) -> Rc<Expr> {
        let definition = &mut self.definitions[id.0];
        let name = Rc::clone(&definition.name);
        let problem = match &mut definition.body {
            Progress::Parsed(body) => return Rc::clone(body),
            Progress::Parsing => Diagnostic::new(format!("`{name}` is defined in terms of itself"))
                .help("a definition cannot be recursive; use `*` or `+` to repeat"),
            Progress::Unusable(reason) => {
                Diagnostic::new(format!("`{name}` cannot be used here: {reason}"))
            }
            Progress::Unparsed(tokens) => {
                let mut tokens = tokens.clone();
                let (parameters, span) = (definition.parameters.clone(), definition.span.clone());
                definition.body = Progress::Parsing;
                let parsed =
                    Parser::new(self, &parameters).whole(&mut tokens, "an operator or `;`");
                let body = parsed.unwrap_or_else(|error| self.invalid(error, &span));
                self.definitions[id.0].body = Progress::Parsed(Rc::clone(&body));
                return body;
            }
        };
        self.invalid(problem.at(used_at), used_at)
    }

    /// The definition's body with `arguments` in place of its parameters.
    pub fn call(
        &mut self,
        id: DefinitionId,
        arguments: &[Rc<Expr>],
        span: Span,
    ) -> Result<Rc<Expr>, Diagnostic> {
        let body = self.body(id, &span);
        let body = self
            .substitute(&body, arguments)
            .map_err(|error| error.or_at(&span))?;
        node(
            Form::Named(Rc::clone(&self.definitions[id.0].name)),
            vec![body],
            span,
        )
    }

    fn substitute(
        &mut self,
        expr: &Rc<Expr>,
        arguments: &[Rc<Expr>],
    ) -> Result<Rc<Expr>, Diagnostic> {
        if !expr.has_parameters {
            return Ok(Rc::clone(expr));
        }
        if let Form::Parameter(position) = expr.form {
            return Ok(Rc::clone(&arguments[position]));
        }
        self.expanded += expr.operands.len();
        if self.expanded > MAX_EXPANSION {
            let message = format!(
                "definitions with parameters expand past the limit of {MAX_EXPANSION} operators"
            );
            return Err(Diagnostic::new(message));
        }
        let operands = expr
            .operands
            .iter()
            .map(|operand| self.substitute(operand, arguments));
        let copy = node(
            expr.form.clone(),
            operands.collect::<Result<_, _>>()?,
            expr.span.clone(),
        )?;
        copy.is_bracketed.set(expr.is_bracketed.get());
        Ok(copy)
    }

    pub fn enter(&mut self, span: &Span) -> Result<(), Diagnostic> {
        if self.open >= MAX_DEPTH / 2 {
            return Err(too_deep(span));
        }
        self.open += 1;
        Ok(())
    }

    pub fn leave(&mut self) {
        self.open -= 1;
    }
}

/// An expression with operands, unless it is too deep.
pub fn node(form: Form, operands: Vec<Rc<Expr>>, span: Span) -> Result<Rc<Expr>, Diagnostic> {
    let expr = Expr::new(form, operands, span);
    if expr.depth > MAX_DEPTH {
        Err(too_deep(&expr.span))
    } else {
        Ok(expr)
    }
}

fn too_deep(span: &Span) -> Diagnostic {
    let limit = MAX_DEPTH / 2;
    Diagnostic::new(format!(
        "definitions and their operators nest deeper than the limit of {limit}"
    ))
    .at(span)
}
