//! The parser of `let` and `static` items. It goes on after a mistake, to find the others.

use std::rc::Rc;

use fst_base::diagnostic::{Diagnostic, Span};
use fst_base::head::Head;
use fst_base::options::Options;
use proc_macro2::{Delimiter, Ident, TokenStream};

use super::expression::Parser;
use super::scope::{Definition, DefinitionId, Meaning, Progress, Scope};
use super::tokens::Tokens;
use super::tree::{Expr, Form};
use super::{attributes, conditional_entries, map_body, scalar_keys};
use crate::syntax::head;
use crate::syntax::rust::Rust;

pub struct Static {
    pub head: Head,
    pub options: Options,
    pub kind: Kind,
    pub body: Body,
}

/// The type of a static, with its argument.
#[derive(Clone)]
pub enum Kind {
    Set,
    Relation,
    Map { value: Option<TokenStream> },
    Transducer { action: Option<TokenStream> },
    Lexer { value: Option<TokenStream> },
}

pub enum Body {
    Expr(Rc<Expr>),
    Entries(Vec<map_body::Entry>),
}

impl Static {
    /// An empty static of the same type. It takes the place of one with a mistake, so that the
    /// code that uses it reports nothing more.
    pub fn stand_in(&self) -> Self {
        let mut options = Options {
            runtime_path: self.options.runtime_path.clone(),
            key_type: self
                .options
                .key_type
                .filter(|_| matches!(self.kind, Kind::Map { .. })),
            ..Options::default()
        };
        options.inr.actions.clone_from(&self.options.inr.actions);
        let body = match self.kind {
            Kind::Map { .. } | Kind::Lexer { .. } => Body::Entries(Vec::new()),
            _ => Body::Expr(Expr::leaf(Form::Union, self.head.span.clone())),
        };
        Self {
            head: self.head.clone(),
            options,
            kind: self.kind.clone(),
            body,
        }
    }
}

impl Kind {
    pub fn value_type(&self) -> Option<&TokenStream> {
        match self {
            Self::Map { value } => value.as_ref(),
            _ => None,
        }
    }
}

/// A static whose body waits until every name is known.
struct Declared {
    head: Head,
    options: Options,
    kind: Kind,
    definition: DefinitionId,
    body: Tokens,
}

#[derive(Default)]
struct Items {
    scope: Scope,
    lets: Vec<(DefinitionId, Span)>,
    statics: Vec<Declared>,
}

/// Returns the mistakes too. A static that has one is kept, with the mistake in its body.
pub fn parse(tokens: Tokens) -> (Vec<Static>, Vec<Diagnostic>) {
    parse_with_let(tokens, None)
}

/// As [`parse`], and if `wanted` names a `let`, that is a transducer too.
pub fn parse_with_let(mut tokens: Tokens, wanted: Option<&str>) -> (Vec<Static>, Vec<Diagnostic>) {
    let mut items = Items::default();
    while !tokens.is_empty() {
        let outcome = items.item(&mut tokens);
        items.scope.errors.extend(outcome.err());
    }
    let Items {
        mut scope,
        lets,
        statics,
    } = items;
    for (id, span) in &lets {
        scope.body(*id, span);
    }
    let with_body = |declared: Declared| declared.with_body(&mut scope);
    let mut statics = Vec::from_iter(statics.into_iter().map(with_body));
    if let Some(name) = wanted.filter(|name| statics.iter().all(|it| it.head.name != name)) {
        match let_as_static(name, &mut scope, &statics) {
            Ok(item) => statics.extend(item),
            Err(error) => scope.errors.push(error),
        }
    }
    (statics, scope.errors)
}

fn let_as_static(
    name: &str,
    scope: &mut Scope,
    statics: &[Static],
) -> Result<Option<Static>, Diagnostic> {
    let (Some((Meaning::Defined(id), arity)), Some(span)) =
        (scope.look_up(name), scope.place_of(name).cloned())
    else {
        return Ok(None);
    };
    if arity > 0 {
        let error = Diagnostic::new(format!(
            "`{name}` has parameters, so it cannot run by itself"
        ));
        return Err(error.at(&span).help("name a `let` that calls it"));
    }
    let body = scope.body(id, &span);
    // A `let` does not say what type its actions have, but a static that uses it does.
    let action = statics.iter().find_map(|item| match &item.kind {
        Kind::Transducer { action } => action.clone().filter(|_| body.action.is_some()),
        _ => None,
    });
    let head = Head {
        span,
        ..head::public(name)?
    };
    Ok(Some(Static {
        body: Body::Expr(Expr::named(&head, body)),
        head,
        options: Options::default(),
        kind: Kind::Transducer { action },
    }))
}

/// An expression by itself, which may follow `let` items.
pub fn parse_expression(mut tokens: Tokens) -> Result<Rc<Expr>, Vec<Diagnostic>> {
    let mut items = Items::default();
    while tokens.at_word("let") {
        let outcome = items.item(&mut tokens);
        items.scope.errors.extend(outcome.err());
    }
    for (id, span) in &items.lets {
        items.scope.body(*id, span);
    }
    match Parser::new(&mut items.scope, &[]).whole(&mut tokens, "an operator") {
        Ok(expr) if items.scope.errors.is_empty() => Ok(expr),
        outcome => Err(items
            .scope
            .errors
            .into_iter()
            .chain(outcome.err())
            .collect()),
    }
}

impl Items {
    fn item(&mut self, tokens: &mut Tokens) -> Result<(), Diagnostic> {
        tokens.open_fragment();
        let attributes = attributes::parse(tokens, &mut self.scope.errors);
        if tokens.is_empty() && attributes.span.is_none() {
            return Ok(());
        }
        let visibility = visibility(tokens);
        let keyword = tokens.here();
        let not_an_item = tokens.expected("`let` or `static`");
        let (is_let, is_static) = (tokens.at_word("let"), tokens.at_word("static"));
        let is_const = tokens.at_word("const");
        if !tokens.at(";") {
            tokens.skip();
        }
        let mut rest = tokens.until(|next| next.at(";") || at_item(next));
        let last = tokens.previous();
        let terminated = tokens.eat(";");
        if !(is_let || is_static) {
            // A `const` is still declared, so that its uses add no errors.
            if is_const {
                self.declare_static(&mut rest, attributes, visibility).ok();
            }
            return Err(not_an_item);
        }
        if !terminated {
            self.scope
                .errors
                .push(Diagnostic::new("expected `;` after this").at(&last));
        }
        if is_static {
            for (conditions, mut copy) in conditional_entries::copies(rest)? {
                let mut attributes = attributes.clone();
                attributes.passed_on.conditions.extend(conditions);
                self.declare_static(&mut copy, attributes, visibility.clone())?;
            }
            return Ok(());
        }
        self.declare_let(&mut rest)?;
        match (attributes.span, visibility.is_empty()) {
            (Some(span), _) => Err(Diagnostic::new("a `let` cannot have attributes").at(&span)),
            (None, false) => Err(Diagnostic::new("a `let` cannot be `pub`")
                .at(&keyword)
                .help("only a `static` is visible to Rust")),
            (None, true) => Ok(()),
        }
    }

    fn declare_let(&mut self, tokens: &mut Tokens) -> Result<(), Diagnostic> {
        let span = tokens.here();
        let name = tokens.name()?.to_string();
        self.refuse_second(&name, &span);
        let (parameters, body) = match parameters(tokens) {
            Ok(parameters) => {
                let body = self.after_equals(tokens, &span);
                (parameters, body)
            }
            Err(error) => (
                Vec::new(),
                Progress::Parsed(self.scope.invalid(error, &span)),
            ),
        };
        let id = self.scope.define(Definition {
            name: name.into(),
            span: span.clone(),
            parameters,
            body,
        });
        self.lets.push((id, span));
        Ok(())
    }

    fn declare_static(
        &mut self,
        tokens: &mut Tokens,
        mut attributes: attributes::Parsed,
        visibility: TokenStream,
    ) -> Result<(), Diagnostic> {
        let span = tokens.here();
        let name = tokens.name()?;
        head::identifier(&name.to_string()).map_err(|error| error.at(&span))?;
        let head = Head {
            name: name.clone(),
            span: span.clone(),
            visibility,
            attributes: attributes.passed_on,
        };
        if head.attributes.conditions.is_empty() {
            self.refuse_second(&name.to_string(), &span);
        }
        let mut annotation = tokens.until(|next| next.at("="));
        let key_type = scalar_keys::take_key_type(&mut annotation, &mut attributes.options);
        self.scope.errors.extend(key_type.err());
        let kind = kind(&mut annotation, &name).unwrap_or_else(|mistake| {
            let (error, guess) = *mistake;
            self.scope.errors.push(error);
            guess
        });
        let body = self.after_equals(tokens, &span);
        let definition = Definition {
            name: name.to_string().into(),
            span,
            parameters: Vec::new(),
            body,
        };
        let is_plain = matches!(kind, Kind::Set | Kind::Transducer { .. } | Kind::Relation)
            && head.attributes.conditions.is_empty()
            && !attributes.options.changes_meaning();
        if !is_plain {
            // Defined first, this is what the name means to other expressions.
            let reason =
                "it is a `Map` or a `Lexer`, or has a `#[cfg]` or options that change its meaning";
            let (name, span) = (Rc::clone(&definition.name), definition.span.clone());
            self.scope.define(Definition {
                name,
                span,
                parameters: Vec::new(),
                body: Progress::Unusable(reason),
            });
        }
        let definition = self.scope.define(definition);
        self.statics.push(Declared {
            head,
            options: attributes.options,
            kind,
            definition,
            body: tokens.clone(),
        });
        Ok(())
    }

    fn after_equals(&mut self, tokens: &mut Tokens, name: &Span) -> Progress {
        match tokens.expect("=") {
            Ok(()) => Progress::Unparsed(tokens.clone()),
            Err(error) => Progress::Parsed(self.scope.invalid(error, name)),
        }
    }

    fn refuse_second(&mut self, name: &str, span: &Span) {
        if let Some(first) = self.scope.place_of(name) {
            let error = Diagnostic::new(format!("`{name}` is defined twice")).at(span);
            self.scope
                .errors
                .push(error.label(first, "first defined here"));
        }
    }
}

impl Declared {
    fn with_body(mut self, scope: &mut Scope) -> Static {
        let span = &self.head.span;
        let is_map = matches!(self.kind, Kind::Map { .. } | Kind::Lexer { .. });
        let parse = match self.kind {
            Kind::Lexer { .. } => {
                |tokens: &mut _, scope: &mut _, _| super::lexer_body::parse(tokens, scope)
            }
            _ => map_body::parse,
        };
        let body = match self.body.group(Delimiter::Brace).filter(|_| is_map) {
            Some(mut entries) => parse(&mut entries, scope, self.options.key_type)
                .and_then(|entries| self.body.expect_end("`;`").map(|()| Body::Entries(entries)))
                .unwrap_or_else(|error| Body::Expr(scope.invalid(error, span))),
            None => Body::Expr(Expr::named(&self.head, scope.body(self.definition, span))),
        };
        Static {
            head: self.head,
            options: self.options,
            kind: self.kind,
            body,
        }
    }
}

/// Whether a new item starts here, so that a missing `;` costs one error.
fn at_item(tokens: &Tokens) -> bool {
    tokens.at_word("let")
        || tokens.at_word("pub")
        || tokens.at("#")
        || (tokens.at_word("static") && !tokens.follows_lifetime_mark())
}

/// rustc checks what stands in the parentheses.
fn visibility(tokens: &mut Tokens) -> TokenStream {
    let mut wanted = 0;
    let written = tokens.until(|next| {
        wanted += 1;
        !matches!(
            (
                wanted,
                next.at_word("pub"),
                next.at_group(Delimiter::Parenthesis)
            ),
            (1, true, _) | (2, _, true)
        )
    });
    written.rest()
}

fn parameters(tokens: &mut Tokens) -> Result<Vec<String>, Diagnostic> {
    let Some(mut inside) = tokens.group(Delimiter::Parenthesis) else {
        return Ok(Vec::new());
    };
    if inside.is_empty() {
        return Err(inside
            .expected("a parameter")
            .help("leave out the parentheses"));
    }
    let mut names = Vec::new();
    inside.list(|parameter| {
        let name = parameter.name()?.to_string();
        if names.contains(&name) {
            return Err(
                Diagnostic::new(format!("two parameters are named `{name}`"))
                    .at(&parameter.previous()),
            );
        }
        names.push(name);
        Ok(())
    })?;
    Ok(names)
}

/// Parses `: Type`. A mistake comes with the likeliest kind, for the static's stand-in.
fn kind(tokens: &mut Tokens, name: &Ident) -> Result<Kind, Box<(Diagnostic, Kind)>> {
    const TYPES: &str = "`Set`, `Map`, `Transducer`, `Lexer` or `Relation`";
    let guess = |error: Diagnostic| Box::new((error, Kind::Transducer { action: None }));
    if !tokens.eat(":") {
        return Err(guess(
            tokens.expected(&format!("`:` and the type of `{name}`: {TYPES}")),
        ));
    }
    let tokens = &mut tokens
        .group(Delimiter::None)
        .unwrap_or_else(|| tokens.clone());
    let unexpected = tokens.expected(TYPES);
    let written = tokens
        .name()
        .map_err(|_| guess(unexpected.clone()))?
        .to_string();
    let nearest =
        fst_base::diagnostic::nearest(&written, ["Set", "Map", "Transducer", "Lexer", "Relation"]);
    let with = |argument| match nearest {
        Some("Set") => Kind::Set,
        Some("Relation") => Kind::Relation,
        Some("Map") => Kind::Map { value: argument },
        Some("Lexer") => Kind::Lexer { value: argument },
        _ => Kind::Transducer { action: argument },
    };
    let argument =
        if !matches!(nearest, Some("Set" | "Relation")) && tokens.at("<") && tokens.eat_last('>') {
            tokens.skip();
            Some(
                tokens
                    .rust(Rust::Type)
                    .map_err(|error| (error, with(None)))?,
            )
        } else {
            tokens
                .expect_end("`=`")
                .map_err(|error| (error, with(None)))?;
            None
        };
    if nearest == Some(&written) {
        Ok(with(argument))
    } else {
        Err(Box::new((
            unexpected.suggest(&written, nearest),
            with(argument),
        )))
    }
}
