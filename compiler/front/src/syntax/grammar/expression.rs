//! The parser of expressions.

use std::rc::Rc;

use fst_base::diagnostic::{Diagnostic, Span};
use proc_macro2::{Delimiter, TokenTree};
use syn::Lit;

use super::scope::{Meaning, Scope, node};
use super::tokens::Tokens;
use super::tree::{Expr, Form};
use crate::syntax::rust::Rust;

type Parsed = Result<Rc<Expr>, Diagnostic>;

/// The operators that take any number of operands, loosest first.
const CHAINS: [(&str, Form); 3] = [
    (">>", Form::Compose),
    ("||", Form::Otherwise),
    ("|", Form::Union),
];

/// Later mistakes get no suggestion, because each takes a search through every name.
const MAX_SUGGESTIONS: usize = 100;

pub struct Parser<'a> {
    scope: &'a mut Scope,
    parameters: &'a [String],
    /// Directly inside `replace`, where `after` and `before` are keywords.
    in_rule: bool,
}

impl<'a> Parser<'a> {
    pub fn new(scope: &'a mut Scope, parameters: &'a [String]) -> Self {
        Self {
            scope,
            parameters,
            in_rule: false,
        }
    }

    /// An expression that takes up all of `tokens`.
    pub fn whole(&mut self, tokens: &mut Tokens, what_else: &str) -> Parsed {
        let expr = self.expression(tokens, false)?;
        tokens.expect_end(what_else)?;
        Ok(expr)
    }

    fn expression(&mut self, tokens: &mut Tokens, in_rule: bool) -> Parsed {
        self.scope.enter(&tokens.here())?;
        let outer = std::mem::replace(&mut self.in_rule, in_rule);
        let expr = self.chain(tokens, 0);
        self.in_rule = outer;
        self.scope.leave();
        expr
    }

    fn chain(&mut self, tokens: &mut Tokens, level: usize) -> Parsed {
        let Some((operator, form)) = CHAINS.get(level).cloned() else {
            return self.cross(tokens);
        };
        let start = tokens.here();
        let mut operands = vec![self.chain(tokens, level + 1)?];
        while !(operator == "|" && tokens.at("||")) && tokens.eat(operator) {
            operands.push(self.chain(tokens, level + 1)?);
        }
        several(form, operands, tokens.since(&start))
    }

    fn cross(&mut self, tokens: &mut Tokens) -> Parsed {
        let start = tokens.here();
        let input = self.intersection(tokens)?;
        if !tokens.eat("=>") {
            return Ok(input);
        }
        let output = self.intersection(tokens)?;
        if tokens.at("=>") {
            let error = Diagnostic::new("`=>` cannot be chained").at(&tokens.here());
            return Err(error.help(
                "put `|` or `,` between two rules, or parentheses around each to join them",
            ));
        }
        node(Form::Cross, vec![input, output], tokens.since(&start))
    }

    fn intersection(&mut self, tokens: &mut Tokens) -> Parsed {
        let start = tokens.here();
        let mut expr = self.concatenation(tokens)?;
        loop {
            if tokens.at("->") {
                return Err(Diagnostic::new("unknown operator `->`")
                    .at(&tokens.here())
                    .help("write `x => y`"));
            }
            let form = if tokens.eat("&") {
                Form::Intersect
            } else if tokens.eat("-") {
                Form::Subtract
            } else {
                return Ok(expr);
            };
            let right = self.concatenation(tokens)?;
            expr = node(form, vec![expr, right], tokens.since(&start))?;
        }
    }

    fn concatenation(&mut self, tokens: &mut Tokens) -> Parsed {
        let start = tokens.here();
        let mut operands = vec![self.repetition(tokens)?];
        while self.at_operand(tokens) {
            operands.push(self.repetition(tokens)?);
        }
        several(Form::Concat, operands, tokens.since(&start))
    }

    fn at_operand(&self, tokens: &Tokens) -> bool {
        match tokens.peek() {
            Some(TokenTree::Ident(word)) => {
                !(self.in_rule && (word == "after" || word == "before"))
            }
            Some(TokenTree::Punct(mark)) => mark.as_char() == '@',
            Some(TokenTree::Group(group)) => group.delimiter() != Delimiter::Brace,
            Some(TokenTree::Literal(_)) => true,
            None => false,
        }
    }

    fn repetition(&mut self, tokens: &mut Tokens) -> Parsed {
        let start = tokens.here();
        let mut expr = self.primary(tokens)?;
        loop {
            let (min, max) = if tokens.eat("*") {
                (0, None)
            } else if tokens.eat("+") {
                (1, None)
            } else if tokens.eat("?") {
                (0, Some(1))
            } else if let Some(mut counts) = tokens.group(Delimiter::Brace) {
                bounds(&mut counts)?
            } else {
                return Ok(expr);
            };
            expr = node(Form::Repeat { min, max }, vec![expr], tokens.since(&start))?;
        }
    }

    fn primary(&mut self, tokens: &mut Tokens) -> Parsed {
        tokens.expand_text_macro()?;
        let start = tokens.here();
        if tokens.at("!") {
            let error = Diagnostic::new("`!` can only stand in front of a context").at(&start);
            return Err(error.help("write `after !x` or `before !x`; for other text, `any - x`"));
        }
        if !self.at_operand(tokens) {
            return Err(tokens.expected("an expression"));
        }
        if let Some(literal) = tokens.literal() {
            let form = literal_or_range(&literal, tokens, &start)?;
            return Ok(Expr::leaf(form, tokens.since(&start)));
        }
        if let Some(mut inside) = tokens
            .group(Delimiter::Parenthesis)
            .or_else(|| tokens.group(Delimiter::None))
        {
            return self.whole(&mut inside, "an operator or `)`").map(bracketed);
        }
        if let Some(mut inside) = tokens.group(Delimiter::Bracket) {
            let alternatives = inside.list(|item| self.expression(item, false).map(bracketed))?;
            return node(Form::Union, alternatives, start);
        }
        if tokens.eat("@") {
            let inside = tokens.group(Delimiter::Parenthesis);
            let inside = inside.ok_or_else(|| tokens.expected("an action in parentheses"))?;
            let action = inside.rust(Rust::Expression)?;
            return Ok(Expr::leaf(Form::Action(action), tokens.since(&start)));
        }
        self.named(tokens)
    }

    /// Parentheses after a name are its arguments only if it takes some; otherwise they are the
    /// next operand of a concatenation.
    fn named(&mut self, tokens: &mut Tokens) -> Parsed {
        let start = tokens.here();
        let name = tokens.name()?.to_string();
        if let Some(position) = self.parameters.iter().position(|known| *known == name) {
            return Ok(Expr::leaf(Form::Parameter(position), start));
        }
        let Some((meaning, arity)) = self.scope.look_up(&name) else {
            return Ok(self.unknown(&name, tokens, &start));
        };
        let arguments = match meaning {
            Meaning::BuiltIn(Form::Replace) => {
                let rules = tokens.group(Delimiter::Brace);
                rules
                    .ok_or_else(|| tokens.expected("rules in braces"))?
                    .list(|rule| self.rule(rule))?
            }
            _ if arity == 0 => Vec::new(),
            _ => self.arguments(tokens, &name, arity, &start)?,
        };
        match meaning {
            Meaning::BuiltIn(form) => node(form, arguments, tokens.since(&start)),
            Meaning::Defined(id) => self.scope.call(id, &arguments, tokens.since(&start)),
        }
    }

    fn unknown(&mut self, name: &str, tokens: &mut Tokens, span: &Span) -> Rc<Expr> {
        let keywords = if self.in_rule {
            &["after", "before"][..]
        } else {
            &[]
        };
        let parameters = self.parameters.iter().map(String::as_str);
        let known = self
            .scope
            .names()
            .chain(parameters)
            .chain(keywords.iter().copied());
        let is_early = self.scope.errors.len() < MAX_SUGGESTIONS;
        let error = Diagnostic::new(format!("unknown name `{name}`"))
            .at(span)
            .suggest(name, known.take_while(|_| is_early));
        // What follows may be arguments or rules, which would be misread as something else.
        tokens
            .group(Delimiter::Parenthesis)
            .or_else(|| tokens.group(Delimiter::Brace));
        self.scope.invalid(error, span)
    }

    fn arguments(
        &mut self,
        tokens: &mut Tokens,
        name: &str,
        arity: usize,
        start: &Span,
    ) -> Result<Vec<Rc<Expr>>, Diagnostic> {
        let arguments = match tokens.group(Delimiter::Parenthesis) {
            Some(mut inside) => inside.list(|argument| self.expression(argument, false))?,
            None => Vec::new(),
        };
        if arguments.len() == arity {
            return Ok(arguments);
        }
        let plural = if arity == 1 { "" } else { "s" };
        let message = format!(
            "`{name}` takes {arity} argument{plural}, not {}",
            arguments.len()
        );
        Err(Diagnostic::new(message).at(&tokens.since(start)))
    }

    fn rule(&mut self, tokens: &mut Tokens) -> Parsed {
        let start = tokens.here();
        let (body, mut contexts) = (self.rule_part(tokens)?, Contexts::default());
        self.contexts(tokens, &mut contexts)?;
        contexts.around(body, tokens.since(&start))
    }

    /// An expression that ends at `after` or `before`.
    pub fn rule_part(&mut self, tokens: &mut Tokens) -> Parsed {
        self.expression(tokens, true)
    }

    /// Takes the contexts that come next, of those that are still missing.
    pub fn contexts(&mut self, tokens: &mut Tokens, all: &mut Contexts) -> Result<(), Diagnostic> {
        loop {
            let context = if all.after.is_none() && tokens.eat_word("after") {
                &mut all.after
            } else if all.before.is_none() && tokens.eat_word("before") {
                &mut all.before
            } else {
                return Ok(());
            };
            let start = tokens.here();
            *context = Some(match tokens.eat("!") {
                true => self.negation(tokens, &start)?,
                false => self.rule_part(tokens)?,
            });
        }
    }

    /// In `!a | b` one reader takes `!` to cover all and another only `a`, so it needs parentheses.
    fn negation(&mut self, tokens: &mut Tokens, start: &Span) -> Parsed {
        let outer = std::mem::replace(&mut self.in_rule, true);
        let operand = self.concatenation(tokens);
        self.in_rule = outer;
        if operand.is_ok() && ["|", "&", "-", ">>"].iter().any(|mark| tokens.at(mark)) {
            let error = Diagnostic::new("`!` applies to the whole context").at(&tokens.here());
            return Err(
                error.help("put the context in parentheses, as in `before !(\"a\" | \"b\")`")
            );
        }
        node(Form::Not, vec![operand?], tokens.since(start))
    }
}

#[derive(Default)]
pub struct Contexts {
    after: Option<Rc<Expr>>,
    before: Option<Rc<Expr>>,
}

impl Contexts {
    /// The rule with these contexts.
    pub fn around(self, body: Rc<Expr>, span: Span) -> Parsed {
        let form = Form::Rule {
            after: self.after.is_some(),
            before: self.before.is_some(),
        };
        let operands = [Some(body), self.after, self.before].into_iter().flatten();
        node(form, operands.collect(), span)
    }
}

fn bracketed(expr: Rc<Expr>) -> Rc<Expr> {
    expr.is_bracketed.set(true);
    expr
}

fn several(form: Form, mut operands: Vec<Rc<Expr>>, span: Span) -> Parsed {
    if operands.len() == 1 {
        Ok(operands.remove(0))
    } else {
        node(form, operands, span)
    }
}

/// The inside of `{3}`, `{2,5}` or `{2,}`.
fn bounds(tokens: &mut Tokens) -> Result<(u32, Option<u32>), Diagnostic> {
    let start = tokens.here();
    let min = count(tokens)?;
    let max = match tokens.eat(",") {
        false => Some(min),
        true if tokens.is_empty() => None,
        true => Some(count(tokens)?),
    };
    tokens.expect_end("`,` or `}`")?;
    if max.is_some_and(|max| max < min) {
        return Err(
            Diagnostic::new("the least count is above the greatest").at(&tokens.since(&start))
        );
    }
    Ok((min, max))
}

fn count(tokens: &mut Tokens) -> Result<u32, Diagnostic> {
    let not_a_count = tokens.expected("a count");
    let Some(Lit::Int(number)) = tokens.literal() else {
        return Err(not_a_count);
    };
    number.base10_parse().map_err(|_| {
        Diagnostic::new(format!("a count is from 0 to the limit of {}", u32::MAX))
            .at(&tokens.previous())
    })
}

fn literal_or_range(first: &Lit, tokens: &mut Tokens, start: &Span) -> Result<Form, Diagnostic> {
    if !tokens.at("..") {
        return match first {
            _ if !first.suffix().is_empty() => Err(Diagnostic::new(format!(
                "expected a space before `{}`",
                first.suffix()
            ))
            .at(start)),
            Lit::Str(text) => Ok(Form::Text(text.value())),
            Lit::Char(character) => Ok(Form::Text(character.value().into())),
            Lit::ByteStr(bytes) => Ok(Form::Bytes(bytes.value())),
            Lit::Byte(byte) => Ok(Form::Bytes(vec![byte.value()])),
            _ => Err(Diagnostic::new("expected a string, a character or a byte")
                .at(start)
                .help("put text in quotes")),
        };
    }
    if !tokens.eat("..=") {
        return Err(Diagnostic::new("a range includes its end")
            .at(&tokens.here())
            .help("write `'a'..='z'`"));
    }
    let problem = match (first, &tokens.literal()) {
        (_, Some(last)) if !last.suffix().is_empty() => "expected a space after the range",
        (Lit::Char(first), Some(Lit::Char(last))) if first.value() <= last.value() => {
            return Ok(Form::CharRange(first.value(), last.value()));
        }
        (Lit::Byte(first), Some(Lit::Byte(last))) if first.value() <= last.value() => {
            return Ok(Form::ByteRange(first.value(), last.value()));
        }
        (Lit::Char(_), Some(Lit::Char(_))) | (Lit::Byte(_), Some(Lit::Byte(_))) => {
            "this range runs backwards"
        }
        _ => "a range joins two characters, as in `'a'..='z'`, or two bytes",
    };
    Err(Diagnostic::new(problem).at(&tokens.since(start)))
}
