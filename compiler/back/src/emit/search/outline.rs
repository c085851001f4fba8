//! What a search needs to know of the code at its leaves, to put `if` and `match` around it.
//!
//! That code is our own, so reading its outermost tokens is enough.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// What stands between the braces of a block.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Contents {
    If,
    Expression,
    Statements,
}

#[derive(Debug, PartialEq)]
pub struct Outline {
    pub contents: Contents,
    /// Ends in `return`, `break` or `continue` on every path.
    pub leaves: bool,
}

impl Outline {
    pub fn of(block: &TokenStream) -> Self {
        let trees = Vec::from_iter(block.clone());
        let mut last = &trees[..];
        while statement_length(last) < last.len() {
            last = &last[statement_length(last)..];
        }
        let contents = match trees.last() {
            Some(end) if last.len() == trees.len() && text(end) != ";" => {
                if text(&trees[0]) == "if" {
                    Contents::If
                } else {
                    Contents::Expression
                }
            }
            _ => Contents::Statements,
        };
        Self {
            contents,
            leaves: leaves(last),
        }
    }
}

/// A word or a mark, `{` for a block, and nothing for any other token.
fn text(tree: &TokenTree) -> String {
    match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => "{".into(),
        TokenTree::Group(_) | TokenTree::Literal(_) => String::new(),
        _ => tree.to_string(),
    }
}

/// How many tokens the first statement has.
fn statement_length(trees: &[TokenTree]) -> usize {
    let text_at = |at: usize| trees.get(at).map(text).unwrap_or_default();
    let ends_with_block = ["if", "match", "loop", "while", "for", "'", "{"].contains(&&*text_at(0));
    for at in 0..trees.len() {
        let is_last_block = ends_with_block
            && text_at(at) == "{"
            && !["else", "=", ";", "."].contains(&&*text_at(at + 1));
        if is_last_block || text_at(at) == ";" {
            return at + 1;
        }
    }
    trees.len()
}

fn leaves(statement: &[TokenTree]) -> bool {
    let mut blocks = statement.iter().filter_map(|tree| match tree {
        TokenTree::Group(block) if text(tree) == "{" => Some(block.stream()),
        _ => None,
    });
    match &*statement.first().map(text).unwrap_or_default() {
        "return" | "break" | "continue" => true,
        "{" => blocks.all(|block| Outline::of(&block).leaves),
        "if" => {
            let count = |word| statement.iter().filter(|tree| text(tree) == word).count();
            count("if") == count("else") && blocks.all(|block| Outline::of(&block).leaves)
        }
        "match" => blocks.next_back().is_some_and(|arms| {
            let arms = Vec::from_iter(arms);
            let is_body = |&at: &usize| text(&arms[at - 2]) == "=" && text(&arms[at - 1]) == ">";
            (2..arms.len()).filter(is_body).all(|at| {
                let length = arms[at..].iter().position(|tree| text(tree) == ",");
                leaves(&arms[at..length.map_or(arms.len(), |length| at + length)])
            })
        }),
        _ => false,
    }
}

#[test]
fn outlines_follow_the_last_statement() {
    use Contents::{Expression, If, Statements};
    for (code, contents, leaves) in [
        ("", Statements, false),
        ("f(x)", Expression, false),
        ("return 1", Expression, true),
        ("f(); continue;", Statements, true),
        ("if a { return 1; }", If, false),
        (
            "if a { return 1; } else if b { break } else { f(); continue }",
            If,
            true,
        ),
        ("if a { return 1; } 2", Statements, false),
        ("let Some(a) = b else { return 1 }; a", Statements, false),
        (
            "match a { 0 => return 1, _ => { break; } }",
            Expression,
            true,
        ),
        ("match a { 0 => return 1, _ => 2, }", Expression, false),
    ] {
        assert_eq!(
            Outline::of(&code.parse().unwrap()),
            Outline { contents, leaves },
            "{code}"
        );
    }
}
