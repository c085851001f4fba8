//! Tables and word lists inside rules.

use fastrand::Rng;

use crate::support::{apply, compile, find_keys, random_text, rules, scanners, table_bytes};

const LETTERS: [&str; 9] = ["a", "b", "c", "d", "k", "s", "é", "ж", "-"];

/// Distinct keys of at least `shortest` letters.
fn keys(random: &mut Rng, count: usize, shortest: usize) -> Vec<String> {
    let mut keys = Vec::new();
    while keys.len() < count {
        let key = random_text(random, &LETTERS, shortest + 4);
        if key.chars().count() >= shortest && !keys.contains(&key) {
            keys.push(key);
        }
    }
    keys
}

fn rows(keys: &[String]) -> String {
    (0..)
        .zip(keys)
        .map(|(n, key)| format!("{key}\t<{n}>\n"))
        .collect()
}

#[test]
fn a_table_is_replaced_as_a_plain_search_would() {
    for seed in 0..32 {
        let mut random = Rng::with_seed(seed);
        let (ignore_case, whole_words) = (seed & 1 == 1, seed & 2 == 2);
        let count = [3, 300][random.usize(..2)];
        let keys = keys(&mut random, count, 1 + seed as usize / 4);
        let body = if ignore_case {
            r#"ignore_case(table("t.tsv"))"#
        } else {
            r#"table("t.tsv")"#
        };
        let contexts = if whole_words {
            "after !word before !word"
        } else {
            ""
        };
        let planned = rules(
            &format!("{body} {contexts}"),
            "scanner",
            &[("t.tsv", &rows(&keys))],
        )
        .unwrap();
        let capitals = Vec::from_iter(keys.iter().map(|key| key.to_uppercase()));
        let others = [" ", " ", "\u{212A}", "ſ", "€", "a", "é", "                "];
        let mut pieces = Vec::from_iter(keys.iter().chain(&capitals).map(String::as_str));
        pieces.extend(others.iter().cycle().take(4 * count));
        for _ in 0..10 {
            let text = random_text(&mut random, &pieces, 80);
            let mut expected = text.clone();
            for (start, end, n) in find_keys(&keys, &text, ignore_case, whole_words)
                .into_iter()
                .rev()
            {
                expected.replace_range(start..end, &format!("<{n}>"));
            }
            assert_eq!(apply(&planned, &text), expected, "seed {seed}, on {text:?}");
        }
    }
}

#[test]
fn tables_take_turns_with_other_rules() {
    let list = String::from_iter((0..200).map(|n| format!("w{n}\n")));
    let long = format!("l\t{}\n", "x".repeat(300));
    let files = [
        ("a.tsv", "ab\t1\nabc\t2\n"),
        ("b.tsv", "ab\t3\nb\t4\n"),
        ("long.tsv", &long),
        ("list.txt", &list),
    ];
    let cases = [
        (r#"table("a.tsv"), table("b.tsv")"#, "ab abc b", "1 2 4"),
        (r#"table("b.tsv") || table("a.tsv")"#, "ab abc b", "3 2 4"),
        (
            r#""ab" => "x", table("a.tsv"), "abc" "d"? => "y""#,
            "ab abc abcd",
            "x 2 y",
        ),
        (
            r#"table("a.tsv") before " ", table("b.tsv") after "-""#,
            "ab -ab- ab",
            "1 -3- ab",
        ),
        (r#"insert("[") table("a.tsv") insert("]")"#, "abc", "[2]"),
        (r#"invert(table("a.tsv"))"#, "1 2", "ab abc"),
        (r#"table("a.tsv") "!"+"#, "ab! ab", "1! ab"),
        (
            r#"words("list.txt") => "w" before !word"#,
            "w19 w199 w1999",
            "w w w1999",
        ),
        (
            r#"insert("*") (words("list.txt") | "é")"#,
            "w19 é",
            "*w19 *é",
        ),
        (r#"delete(inputs(table("a.tsv")))"#, "ab-abc", "-"),
        (r#"table("a.tsv") after []"#, "ab", "ab"),
        (r#"table("long.tsv")"#, "l", &long[2..302]),
    ];
    for (written, input, output) in cases {
        for passes in ["scanner", "fewest"] {
            assert_eq!(
                apply(&rules(written, passes, &files).unwrap(), input),
                output,
                "{written}"
            );
        }
    }
}

#[test]
fn a_table_costs_about_what_its_map_does() {
    let key = |n: u64| format!("{:x}", n.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32);
    let rows = rows(&Vec::from_iter((1..=10_000).map(key)));
    let files = [("t.tsv", rows.as_str())];
    let as_rule = rules(
        r#"ignore_case(table("t.tsv")) after !word before !word"#,
        "fewest",
        &files,
    )
    .unwrap();
    let as_map = compile(r#"static M: Map = table("t.tsv");"#, &files).unwrap();
    assert_eq!(scanners(&as_rule), 1);
    assert_eq!(apply(&as_rule, &key(7).to_uppercase()), "<6>");
    let map_bytes: usize = as_map
        .rust(Some("tables".into()))
        .1
        .iter()
        .map(|file| file.1.len())
        .sum();
    assert!(
        table_bytes(&as_rule) < map_bytes,
        "{} and {map_bytes}",
        table_bytes(&as_rule)
    );
}
