//! However large the input, rustc gets little code: the rest is in a few byte strings.

use proc_macro2::{TokenStream, TokenTree};

use crate::folder::Folder;

const MOST_TOKENS: usize = 2_000;

fn count(tokens: TokenStream) -> usize {
    let weight = |token| match token {
        TokenTree::Group(group) => 1 + count(group.stream()),
        _ => 1,
    };
    tokens.into_iter().map(weight).sum()
}

fn tokens_for(file: &str, contents: &str) -> usize {
    let rust = Folder::with(&[(file, contents)])
        .fstc(&format!("compile {file}"))
        .ok();
    count(rust.parse().unwrap())
}

fn keys(count: u64) -> impl Iterator<Item = String> {
    (0..count).map(|number| format!("{:x}", number * 7_919))
}

#[test]
fn the_tokens_do_not_grow_with_a_word_list() {
    for count in [1_000, 250_000] {
        let list: String = keys(count).map(|key| key + "\n").collect();
        let tokens = tokens_for("words.txt", &list);
        assert!(tokens < MOST_TOKENS, "{count} keys: {tokens} tokens");
    }
}

#[test]
fn the_tokens_do_not_grow_with_a_map() {
    let rows = keys(400_000).map(|key| format!("{key}\t{}\n", &key[key.len() / 2..]));
    let tokens = tokens_for("lemmas.tsv", &rows.collect::<String>());
    assert!(tokens < MOST_TOKENS, "{tokens} tokens");
}

#[test]
fn unicode_classes_stay_within_the_code_budget() {
    for pattern in [r"\p{XID_Start}\p{XID_Continue}*", r"\p{L}{1,10}"] {
        let grammar = format!("static T: Transducer = regex(r\"{pattern}\");");
        let tokens = tokens_for("g.fst", &grammar);
        assert!(tokens < MOST_TOKENS, "{pattern}: {tokens} tokens");
    }
}
