//! A cursor over Rust tokens, from a macro call or from a file.

use std::{cell::RefCell, rc::Rc};

use fst_base::diagnostic::{Diagnostic, Source, Span};
use proc_macro2::{Delimiter, Ident, Literal, Spacing, TokenStream, TokenTree};

use super::text_macros;
use crate::syntax::rust::{Rust, is_mark};

/// How deep brackets may nest, and how many punctuation marks may stand in a row. Both bound the
/// recursion of this parser and of syn's.
const MAX_NESTING: usize = 64;
/// How many tokens of Rust may stand in a row without a `,` or `;`, over all the brackets around a
/// place. A chain of operators is as deep in syn's tree as it is long.
const MAX_RUST_CHAIN: usize = 400;

#[derive(Clone)]
pub struct Tokens {
    trees: Vec<TokenTree>,
    next: usize,
    /// The file that the tokens were read from, unless rustc supplied them.
    source: Option<Rc<Source>>,
    /// What follows the last token.
    end: Span,
    /// The index and the place of the latest token of each parity that was asked about. Each level of
    /// the parser asks for the same two, and finding a place in a file takes a search.
    located: RefCell<[Option<(usize, Span)>; 2]>,
}

impl Tokens {
    pub fn from_macro(stream: TokenStream) -> Result<Self, Diagnostic> {
        Self::checked(stream, None, Span::call_site())
    }

    /// `source` is UTF-8.
    pub fn from_source(source: &Source) -> Result<Self, Diagnostic> {
        // As in rustc, a literal that spans lines means the same with either line end.
        let text = String::from_utf8_lossy(&source.bytes).replace("\r\n", "\n");
        let source = Source::new(&source.name, text.as_bytes());
        let stream = text.parse().map_err(|error: proc_macro2::LexError| {
            let at = error.span().byte_range().start;
            let problem = match text.as_bytes().get(at) {
                Some(b'(' | b'[' | b'{') => "this bracket is never closed",
                Some(b')' | b']' | b'}') => "this bracket closes nothing that is open",
                Some(b'"' | b'\'') => "this literal is unterminated, too long or has a bad escape",
                _ => "this is not a Rust token",
            };
            Diagnostic::new(problem).at(&source.span(at..at + 1))
        })?;
        let end = text.trim_end().len();
        Self::checked(stream, Some(Rc::clone(&source)), source.span(end..end))
    }

    fn checked(
        stream: TokenStream,
        source: Option<Rc<Source>>,
        end: Span,
    ) -> Result<Self, Diagnostic> {
        let tokens = Self {
            trees: unwrap_fragments(stream.clone()),
            next: 0,
            source,
            end,
            located: RefCell::default(),
        };
        let mut open = vec![stream.into_iter()];
        let mut marks = 0;
        while let Some(level) = open.last_mut() {
            let Some(tree) = level.next() else {
                open.pop();
                continue;
            };
            marks = if matches!(tree, TokenTree::Punct(_)) {
                marks + 1
            } else {
                0
            };
            if let TokenTree::Group(group) = &tree {
                open.push(group.stream().into_iter());
            }
            if open.len() > MAX_NESTING || marks > MAX_NESTING {
                let message =
                    format!("brackets or operators nest deeper than the limit of {MAX_NESTING}");
                return Err(Diagnostic::new(message).at(&tokens.locate(tree.span())));
            }
        }
        Ok(tokens)
    }

    fn part(&self, trees: Vec<TokenTree>, end: Span) -> Self {
        Self {
            trees,
            next: 0,
            source: self.source.clone(),
            end,
            located: RefCell::default(),
        }
    }

    /// Other tokens from the same source.
    pub fn with_stream(&self, stream: TokenStream) -> Self {
        self.part(unwrap_fragments(stream), self.end.clone())
    }

    pub fn locate(&self, span: proc_macro2::Span) -> Span {
        match &self.source {
            Some(source) => source.span(span.byte_range()),
            None => Span::Tokens {
                first: span,
                last: span,
            },
        }
    }

    fn place_of(&self, index: usize) -> Span {
        match (
            &mut self.located.borrow_mut()[index % 2],
            self.trees.get(index),
        ) {
            (_, None) => self.end.clone(),
            (Some((known, place)), _) if *known == index => place.clone(),
            (slot, Some(tree)) => slot.insert((index, self.locate(tree.span()))).1.clone(),
        }
    }

    /// The place of the next token.
    pub fn here(&self) -> Span {
        self.place_of(self.next)
    }

    /// The place of the token taken last.
    pub fn previous(&self) -> Span {
        self.place_of(self.next.saturating_sub(1))
    }

    /// From `start` through the token taken last.
    pub fn since(&self, start: &Span) -> Span {
        start.to(&self.previous())
    }

    pub fn is_empty(&self) -> bool {
        self.next == self.trees.len()
    }

    pub fn peek(&self) -> Option<&TokenTree> {
        self.trees.get(self.next)
    }

    pub fn skip(&mut self) {
        self.next = (self.next + 1).min(self.trees.len());
    }

    /// Whether the next marks are those of `operator`, with no space between them.
    pub fn at(&self, operator: &str) -> bool {
        let mut trees = self.trees[self.next..].iter();
        operator.char_indices().all(|(index, mark)| {
            matches!(trees.next(), Some(TokenTree::Punct(punct)) if punct.as_char() == mark
                && (index + 1 == operator.len() || punct.spacing() == Spacing::Joint))
        })
    }

    pub fn eat(&mut self, operator: &str) -> bool {
        let found = self.at(operator);
        if found {
            self.next += operator.len();
        }
        found
    }

    pub fn expect(&mut self, operator: &str) -> Result<(), Diagnostic> {
        if self.eat(operator) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{operator}`")))
        }
    }

    pub fn at_word(&self, word: &str) -> bool {
        matches!(self.peek(), Some(TokenTree::Ident(name)) if name == word)
    }

    pub fn at_group(&self, delimiter: Delimiter) -> bool {
        matches!(self.peek(), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    /// Whether the next word is the name of a lifetime.
    pub fn follows_lifetime_mark(&self) -> bool {
        matches!(self.trees[..self.next].last(), Some(TokenTree::Punct(mark)) if mark.as_char() == '\'')
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.at_word(word);
        self.next += usize::from(found);
        found
    }

    pub fn name(&mut self) -> Result<Ident, Diagnostic> {
        let Some(TokenTree::Ident(name)) = self.peek().cloned() else {
            return Err(self.expected("a name"));
        };
        self.skip();
        Ok(name)
    }

    /// If `concat!`, `stringify!` or `env!` is next, puts its text there as a literal.
    pub fn expand_text_macro(&mut self) -> Result<(), Diagnostic> {
        let Some(call) = text_macros::Call::starting(&self.trees[self.next..]) else {
            return Ok(());
        };
        let (first, last) = (self.trees[self.next].span(), call.arguments.span());
        let text = call
            .text()
            .map_err(|error| error.at(&self.locate(first).to(&self.locate(last))))?;
        let mut literal = Literal::string(&text);
        literal.set_span(first);
        // Stepping over the call, where removing it would move every token behind it.
        self.next += call.length - 1;
        self.trees[self.next] = literal.into();
        self.located.take();
        Ok(())
    }

    /// If a fragment of `macro_rules!` is next, puts its tokens in its place.
    pub fn open_fragment(&mut self) {
        if let Some(TokenTree::Group(group)) = self.peek()
            && group.delimiter() == Delimiter::None
        {
            let inside = unwrap_fragments(group.stream());
            let behind = self.trees.split_off(self.next + 1);
            self.trees.pop();
            self.trees.extend(inside);
            self.trees.extend(behind);
            self.located.take();
        }
    }

    /// Takes a Rust expression in a list of `keys => value`. A comma does not end it in `|a, b| a`
    /// or in `Pair::<A, B>::NEW`, so behind those marks the last comma before the next `=>` does.
    pub fn value(&mut self) -> Result<TokenStream, Diagnostic> {
        let (first, mut end, mut may_have_comma) = (self.next, None, false);
        while !self.is_empty() && !self.at("=>") && (end.is_none() || may_have_comma) {
            may_have_comma |= is_mark(&self.trees[self.next], "<|");
            if self.at(",") {
                end = Some(self.next);
            }
            self.skip();
        }
        let runs_to_the_end = self.is_empty() && may_have_comma && end != Some(self.next - 1);
        let end = end.filter(|_| !runs_to_the_end).unwrap_or(self.next);
        self.next = first;
        self.until(|next| next.next == end).rust(Rust::Expression)
    }

    pub fn literal(&mut self) -> Option<syn::Lit> {
        let TokenTree::Literal(literal) = self.peek()?.clone() else {
            return None;
        };
        self.skip();
        Some(syn::Lit::new(literal))
    }

    /// Takes a bracketed group and returns what is inside.
    pub fn group(&mut self, delimiter: Delimiter) -> Option<Self> {
        let TokenTree::Group(group) = self.peek()? else {
            return None;
        };
        if group.delimiter() != delimiter {
            return None;
        }
        let inside = self.part(
            unwrap_fragments(group.stream()),
            self.locate(group.span_close()),
        );
        self.skip();
        Some(inside)
    }

    /// Takes tokens until `stop` holds or none is left.
    pub fn until(&mut self, mut stop: impl FnMut(&Self) -> bool) -> Self {
        let first = self.next;
        while !self.is_empty() && !stop(self) {
            self.skip();
        }
        self.part(self.trees[first..self.next].to_vec(), self.here())
    }

    pub fn append(&mut self, following: Self) {
        self.trees.extend(following.trees);
        self.end = following.end;
    }

    /// Takes the last token if it is `mark`.
    pub fn eat_last(&mut self, mark: char) -> bool {
        let found = matches!(self.trees[self.next..].last(), Some(TokenTree::Punct(last)) if last.as_char() == mark);
        self.trees.truncate(self.trees.len() - usize::from(found));
        found
    }

    pub fn rest(&self) -> TokenStream {
        self.trees[self.next..].iter().cloned().collect()
    }

    /// Checks that the remaining tokens are this kind of Rust, and returns them.
    pub fn rust(&self, kind: Rust) -> Result<TokenStream, Diagnostic> {
        let what = kind.name();
        let (Some(first), Some(last)) = (self.peek(), self.trees.last()) else {
            return Err(self.expected(what));
        };
        let span = self.locate(first.span()).to(&self.locate(last.span()));
        if longest_chain(self.rest()) > MAX_RUST_CHAIN {
            let message =
                format!("this is longer than the limit of {MAX_RUST_CHAIN} tokens without a comma");
            return Err(Diagnostic::new(message)
                .at(&span)
                .help("give it a name in Rust"));
        }
        kind.accept(&self.trees[self.next..]).map_err(|problem| {
            Diagnostic::new(format!("expected {what}"))
                .at(&span)
                .note(problem)
        })
    }

    /// Parses items separated by commas, up to the end.
    pub fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        let mut items = Vec::new();
        while !self.is_empty() {
            if self.at("#") {
                let start = self.here();
                self.skip();
                self.group(Delimiter::Bracket);
                let error =
                    Diagnostic::new("this attribute cannot stand here").at(&self.since(&start));
                return Err(error.help(
                    "an entry may have `#[cfg]`, if its list is the whole body of a static",
                ));
            }
            items.push(item(self)?);
            if !self.is_empty() {
                self.expect(",")?;
            }
        }
        Ok(items)
    }

    pub fn expect_end(&self, what_else: &str) -> Result<(), Diagnostic> {
        if self.is_empty() {
            Ok(())
        } else {
            Err(self.expected(what_else))
        }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.peek() {
            None => String::new(),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Bracket => ", found `[`".into(),
                Delimiter::Brace => ", found `{`".into(),
                _ => ", found `(`".into(),
            },
            Some(tree) => format!(", found `{tree}`"),
        };
        Diagnostic::new(format!("expected {what}{found}")).at(&self.here())
    }
}

fn longest_chain(stream: TokenStream) -> usize {
    let (mut longest, mut length, mut inside) = (0, 0, 0);
    for tree in stream {
        length += 1;
        match tree {
            TokenTree::Punct(mark) if matches!(mark.as_char(), ',' | ';') => {
                (length, inside) = (0, 0)
            }
            TokenTree::Group(group) => inside = inside.max(longest_chain(group.stream())),
            _ => {}
        }
        longest = longest.max(length + inside);
    }
    longest
}

/// `macro_rules!` wraps each fragment in an invisible group. Only one that may be an expression of
/// several tokens keeps it, where it acts as parentheses.
fn unwrap_fragments(stream: TokenStream) -> Vec<TokenTree> {
    let mut trees = Vec::new();
    for tree in stream {
        match &tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                let inside = unwrap_fragments(group.stream());
                let is_visibility =
                    matches!(inside.first(), Some(TokenTree::Ident(word)) if word == "pub");
                if inside.len() <= 1 || is_visibility {
                    trees.extend(inside);
                } else {
                    trees.push(tree);
                }
            }
            _ => trees.push(tree),
        }
    }
    trees
}
