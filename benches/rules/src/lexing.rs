//! Lexers against logos.

use std::ops::Range;

use fst_runtime::lexer::{Lexer, LexerMachine};
use harness::{Race, Table, Unit};
use logos::Logos;

/// A checksum of every token's kind and range. Errors count for nothing, since logos gives one the
/// range of all that it has tried.
fn add(sum: usize, kind: usize, range: Range<usize>) -> usize {
    sum.rotate_left(5) ^ (kind + (range.start << 8) + (range.end << 32))
}

fn ours<K: Copy + 'static>(
    lexer: &Lexer<impl LexerMachine<Value = &'static K>>,
    text: &str,
    number: impl Fn(K) -> usize,
) -> usize {
    let tokens = lexer.tokens(text).flatten();
    tokens.fold(0, |sum, token| {
        add(sum, number(*token.value()), token.range())
    })
}

pub fn race<'t, K: Logos<'t, Source = str, Extras = ()> + Copy + 'static>(
    table: &mut Table,
    text: &'t str,
    plain: &Lexer<impl LexerMachine<Value = &'static K>>,
    profiled: &Lexer<impl LexerMachine<Value = &'static K>>,
    number: impl Fn(K) -> usize + Copy,
) {
    Race::new(Unit::MegabytesPerSecond(text.len()))
        .counter("ours, with a profile", || ours(profiled, text, number))
        .counter("ours", || ours(plain, text, number))
        .counter("`logos`", || {
            let tokens = K::lexer(text).spanned();
            tokens.fold(0, |sum, (kind, range)| {
                kind.map_or(sum, |kind| add(sum, number(kind), range))
            })
        })
        .run(table);
    table.target_speedup("ours, with a profile", "`logos`", 1.2);
    table.target_speedup("ours", "`logos`", 1.0);
}
