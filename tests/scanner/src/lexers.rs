//! Lexers under every strategy, against one that tries each rule at each length.

use fastrand::Rng;
use fst_runtime::lexer::{Lexer, LexerMachine};
use regex::Regex;

use crate::support::{random_text, touches_word};

/// The rules of the lexers below, with their numbers. Those with 0 are skipped.
const RULES: [(&str, u8); 14] = [
    ("if", 1),
    ("in|int", 2),
    ("else", 3),
    ("für", 4),
    ("a_name_of_sixteen", 5),
    (r"\p{XID_Start}\p{XID_Continue}*", 6),
    ("[0-9]+", 7),
    (r"[0-9]+\.[0-9]+(e-?[0-9]+)?", 8),
    (r#""([^"\\\n]|\\.)*""#, 9),
    (r"/\*([^*]|\*+[^*/])*\*+/", 0),
    ("//[^\n]*", 10),
    (r"[/*.]", 11),
    (r"\.\.\.", 12),
    ("[ \n]+", 0),
];

macro_rules! lexers {
    ($($name:ident: $($option:ident = $value:literal),*;)*) => {
        fst_macros::transducer! {$(
            #[fst($($option = $value),*)]
            static $name: Lexer<u8> = {
                "if" => 1,
                "in" | "int" => 2,
                "else" => 3,
                "für" => 4,
                "a_name_of_sixteen" => 5,
                regex(r"\p{XID_Start}\p{XID_Continue}*") => 6,
                '0'..='9'+ => 7,
                regex(r"[0-9]+\.[0-9]+(e-?[0-9]+)?") => 8,
                regex(r#""([^"\\\n]|\\.)*""#) => 9,
                regex(r"(?s)/\*.*?\*/") => _,
                "//" (any - "\n")* => 10,
                one_of("/*.") => 11,
                "..." => 12,
                one_of(" \n")+ => _,
            };
        )*}
    };
}
lexers! {
    AUTO: strategy = "auto";
    CODE: strategy = "code", optimize = "size";
    TABLE: strategy = "table";
    SMALL: optimize = "size";
    PROFILED: profile = "src/lexers.rs", optimize = "speed";
}

/// The value, or `None` for an error, and the range.
type Token = (Option<u8>, usize, usize);

fn plain_tokens(rules: &[(Regex, u8)], text: &str, whole_words: bool) -> Vec<Token> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let ends = (start + 1..=text.len())
            .rev()
            .filter(|&end| text.is_char_boundary(end));
        let mut ends = ends.filter(|&end| !(whole_words && touches_word(text, start, end)));
        let found = ends.find_map(|end| {
            let rule = rules
                .iter()
                .find(|rule| rule.0.is_match(&text[start..end]))?;
            Some((Some(rule.1), start, end))
        });
        let token = found.unwrap_or((None, start, start + first.len_utf8()));
        tokens.extend((token.0 != Some(0)).then_some(token));
        start = token.2;
    }
    tokens
}

fn agrees(
    lexer: &Lexer<impl LexerMachine<Value = &'static u8>>,
    text: &str,
    expected: &[Token],
    whole: &[Token],
) {
    macro_rules! flat {
        ($tokens:expr) => {
            Vec::from_iter($tokens.map(|token| match token {
                Ok(found) => (Some(*found.value()), found.start(), found.end()),
                Err(error) => (None, error.start(), error.end()),
            }))
        };
    }
    assert_eq!(flat!(lexer.tokens(text)), expected, "{text:?}");
    assert_eq!(flat!(lexer.tokens(text.as_bytes())), expected, "{text:?}");
    let found =
        |tokens: &[Token]| Vec::from_iter(tokens.iter().copied().filter(|it| it.0.is_some()));
    let ok = Ok::<_, fst_runtime::Unmatched>;
    assert_eq!(
        flat!(lexer.find_iter(text).map(ok)),
        found(expected),
        "{text:?}"
    );
    assert_eq!(
        flat!(lexer.whole_words().find_iter(text).map(ok)),
        found(whole),
        "{text:?}"
    );
}

#[test]
fn every_strategy_gives_the_longest_match_and_then_the_earliest_rule() {
    let rules =
        RULES.map(|(pattern, value)| (Regex::new(&format!("^(?:{pattern})$")).unwrap(), value));
    let pieces = [
        "if",
        "in",
        "t",
        "else",
        "für",
        "a_name_of_sixteen",
        "é",
        "中",
        "€",
        "1",
        "23",
        ".",
        "..",
        "e",
        "-",
        "\"",
        "\"",
        "\\",
        "/",
        "*",
        "/*",
        "*/",
        " ",
        " ",
        "\n",
        "\0",
    ];
    let mut random = Rng::with_seed(2);
    for _ in 0..120 {
        let text = random_text(&mut random, &pieces, 14);
        let (expected, whole) = (
            plain_tokens(&rules, &text, false),
            plain_tokens(&rules, &text, true),
        );
        agrees(&AUTO, &text, &expected, &whole);
        agrees(&CODE, &text, &expected, &whole);
        agrees(&TABLE, &text, &expected, &whole);
        agrees(&SMALL, &text, &expected, &whole);
        agrees(&PROFILED, &text, &expected, &whole);
        assert!(AUTO.as_dyn().tokens(&text).eq(AUTO.tokens(&text)));
    }
}

#[test]
fn long_tokens_and_long_failures_agree_with_the_tables() {
    let long = [
        "n".repeat(70),
        "é".repeat(40),
        " ".repeat(33),
        "7".repeat(17),
    ];
    let mut pieces = vec!["\"", "/*", "*/", "//", "\n", "if", "\\"];
    pieces.extend(long.iter().map(String::as_str));
    let mut random = Rng::with_seed(3);
    for _ in 0..200 {
        let text = random_text(&mut random, &pieces, 20);
        assert!(AUTO.tokens(&text).eq(TABLE.tokens(&text)), "{text:?}");
        assert!(
            CODE.tokens(text.as_bytes())
                .eq(TABLE.tokens(text.as_bytes())),
            "{text:?}"
        );
    }
}

#[test]
fn invalid_utf8_is_an_error_with_its_range() {
    let text = b"a\xE2\x82 \"\xFF\" \xED\xA0\x80\xC0\xAFb\xF4\x90";
    let errors = AUTO
        .tokens(text)
        .filter_map(|token| Some(token.err()?.range()));
    assert!(errors.eq([
        1..3,
        4..5,
        5..6,
        6..7,
        8..9,
        9..10,
        10..11,
        11..12,
        12..13,
        14..15,
        15..16
    ]));
}

#[test]
fn rules_have_contexts_lists_and_bytes() {
    fst_macros::transducer! {
        #[fst(ignore_case)]
        static WORDS: Lexer = {
            word+ before (" "* "(") => "call",
            "#" word+ => "directive" after (start | "\n"),
            words("src/words.txt") => "known" before !word,
            word+ => "name",
            one_of(" \n#(") => _,
        };
        static HALVES: Lexer<fn(u8, u8) -> u8> = { b"\xC3" => |a, b| a + b, "a" b"\xC3"? => |a, _| a };
    }
    let values = WORDS
        .tokens("#if Cat  (CAT #catt")
        .map(|token| token.unwrap().value());
    assert!(values.eq(["directive", "call", "known", "name"]));
    assert!(
        HALVES
            .tokens("aé")
            .map(|it| it.map(|it| it.text()).map_err(|it| it.range()))
            .eq([Ok("a"), Err(1..3)])
    );
    assert_eq!(
        HALVES.tokens(b"\xC3").next().unwrap().unwrap().value()(2, 3),
        5
    );
}
