//! `concat!`, `stringify!` and `env!`, where a grammar takes a string.
//!
//! rustc expands the macros in our input only after we have run, so we work these three out
//! ourselves. No other can be known.

use std::cell::RefCell;

use fst_base::diagnostic::Diagnostic;
use proc_macro2::{Group, TokenStream, TokenTree};
use syn::Lit;

use crate::syntax::rust::{is_mark, trees_of, without_fragments};

thread_local! {
    /// The environment is the process's own, and so is the record of what was read from it.
    static VARIABLES_READ: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// The variables that `env!` has read since the last call. A change to one has to rebuild.
pub fn take_variables_read() -> Vec<String> {
    VARIABLES_READ.take()
}

/// A call of any macro.
pub struct Call {
    name: String,
    pub arguments: Group,
    /// In tokens, with its path.
    pub length: usize,
}

impl Call {
    pub fn starting(trees: &[TokenTree]) -> Option<Self> {
        let mut at = 0;
        loop {
            match &trees[at..] {
                // In a rule, `after !(x)` is a context.
                [TokenTree::Ident(name), ..] if name == "after" || name == "before" => return None,
                [
                    TokenTree::Ident(name),
                    bang,
                    TokenTree::Group(arguments),
                    ..,
                ] if is_mark(bang, "!") => {
                    return Some(Self {
                        name: name.to_string(),
                        arguments: arguments.clone(),
                        length: at + 3,
                    });
                }
                [TokenTree::Ident(_), colon, ..] | [colon, ..] if is_mark(colon, ":") => at += 1,
                _ => return None,
            }
        }
    }

    pub fn text(&self) -> Result<String, Diagnostic> {
        let trees = without_fragments(&trees_of(self.arguments.stream()));
        let mut arguments = trees.split(|tree| is_mark(tree, ","));
        match self.name.as_str() {
            "stringify" => Ok(self.arguments.stream().to_string()),
            "concat" => arguments.map(text_of).collect(),
            "env" => {
                let name = text_of(arguments.next().unwrap_or_default())?;
VARIABLES_READ.with_borrow_mut(|names| names.push(name.clone()));
std::env::var(&name).map_err(|_| Diagnostic::new(format!("the environment variable `{name}` is not set")))
            }
            name => Err(Diagnostic::new(format!("`{name}!` cannot be expanded inside a grammar"))
                .help("only `concat!`, `stringify!` and `env!` can; a file is read by `words` or `table`")),
        }
    }
}

/// One argument of `concat!`.
fn text_of(trees: &[TokenTree]) -> Result<String, Diagnostic> {
    let text = match trees {
        [] => Some(String::new()),
        [TokenTree::Ident(word)] if word == "true" || word == "false" => Some(word.to_string()),
        [minus, rest @ ..] if is_mark(minus, "-") => Some(format!("-{}", text_of(rest)?)),
        [TokenTree::Literal(literal)] => match Lit::new(literal.clone()) {
            Lit::Str(text) => Some(text.value()),
            Lit::Char(character) => Some(character.value().into()),
            Lit::Int(number) => Some(number.base10_digits().into()),
            Lit::Float(number) => Some(number.base10_digits().into()),
            _ => None,
        },
        _ => match Call::starting(trees) {
            Some(call) if call.length == trees.len() => Some(call.text()?),
            _ => None,
        },
    };
    text.ok_or_else(|| {
        Diagnostic::new("expected a string, a character or a number as this macro's argument")
    })
}

/// The text of a map's value: a string literal, or one of these macros.
pub fn string(value: &TokenStream) -> Result<String, Diagnostic> {
    let trees = without_fragments(&trees_of(value.clone()));
    match (&trees[..], Call::starting(&trees)) {
        (_, Some(call)) if call.length == trees.len() => return call.text(),
        ([TokenTree::Literal(literal)], _) => {
            if let Lit::Str(text) = Lit::new(literal.clone()) {
                return Ok(text.value());
            }
        }
        _ => {}
    }
    Err(Diagnostic::new("expected a string literal")
        .help("name the type of other values, as in `Map<u32>`"))
}
