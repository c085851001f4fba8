//! Tokens that reach the caller as actions.

use std::ops::ControlFlow;

use fst_runtime::transducer::Offsets;
use harness::{Race, Suite, Table, Unit, data};
use logos::Logos;

use crate::OURS;

const LOGOS: &str = "`logos`";

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum Token {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\]|\\.)*""#)]
    Text,
}

fst_macros::transducer! {
    let space = delete(one_of(" \t\r\n"));
    let mark = @(Token::OpenBrace) delete("{") | @(Token::CloseBrace) delete("}")
        | @(Token::OpenBracket) delete("[") | @(Token::CloseBracket) delete("]")
        | @(Token::Colon) delete(":") | @(Token::Comma) delete(",");
    let word = @(Token::True) delete("true") | @(Token::False) delete("false")
        | @(Token::Null) delete("null");
    let number = @(Token::Number) delete(regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?"));
    let text = @(Token::Text) delete(regex(r#""([^"\\]|\\.)*""#));

    static RULES: Transducer<Token> = replace { space+, mark, word, number, text };
    static SEQUENCE: Transducer<Token> = (number? (space | mark | word | text))* number?;
}

/// A checksum of each token's kind and start.
fn mix(sum: usize, token: Token, start: usize) -> usize {
    sum.rotate_left(5) ^ (16 * start + token as usize)
}

/// The checksum of a static's actions. Each static has a type of its own.
macro_rules! checksum {
    ($tokens:ident, $text:ident) => {{
        let mut sum = 0;
        let run = $tokens.apply_with($text, &mut Vec::new(), |&token, at: Offsets| {
            sum = mix(sum, token, at.input);
            ControlFlow::<()>::Continue(())
        });
        assert!(run.is_ok());
        sum
    }};
}

fn race(table: &mut Table, text: &str) {
    const ONE_PASS: &str = "ours, a repetition of tokens";
    Race::new(Unit::MegabytesPerSecond(text.len()))
        .counter(LOGOS, || {
            let tokens = Token::lexer(text).spanned();
            tokens.fold(0, |sum, (token, span)| mix(sum, token.unwrap(), span.start))
        })
        .counter(OURS, || checksum!(RULES, text))
        .counter(ONE_PASS, || checksum!(SEQUENCE, text))
        .run(table);
    table.note("The kind and the start of each token, through `apply_with`. The first of ours is a `replace`.");
    table.target_speedup(OURS, LOGOS, 0.6);
    table.target_speedup(ONE_PASS, LOGOS, 0.6);
}

pub fn tables(suite: &mut Suite) {
    suite.table(
        "tokens-strings",
        "JSON tokens: the regions of `iso-codes`",
        |table| {
            race(
                table,
                &data::read("/usr/share/iso-codes/json/iso_3166-2.json"),
            );
        },
    );
    suite.table(
        "tokens-mixed",
        "JSON tokens: words, numbers and truth values",
        |table| {
            let (prose, mut text) = (data::english().measuring, String::new());
            for (index, word) in data::tokens(&prose).into_iter().take(20_000).enumerate() {
                let (share, is_short) = (word.len() as f64 / 8.0, word.len() < 5);
                text +=
                    &format!(r#"{{"word":"{word}","at":[{index},{share}],"short":{is_short}}},"#);
            }
            race(table, &text);
        },
    );
}
