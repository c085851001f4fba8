//! Long rule sets, the allocator, and what a stream holds back.

use crate::support::{apply, compile, transducer};

/// So many distinct strings of letters.
pub fn words(count: usize) -> Vec<String> {
    let random = &mut fastrand::Rng::with_seed(1);
    let word = |number: usize| {
        let start = String::from_iter((0..random.usize(2..6)).map(|_| random.lowercase()));
        start
            + &String::from_iter(
                number
                    .to_string()
                    .bytes()
                    .map(|digit| char::from(digit + 49)),
            )
    };
    (0..count).map(word).collect()
}

#[test]
fn many_phrases_with_loops_are_no_limit() {
    let words = words(600);
    let rule = |pair: &[String]| {
        format!(
            "regex(r\"\\b{}\\s+{}\\b\") => \"{}\",",
            pair[0], pair[1], pair[1]
        )
    };
    let rules = String::from_iter(words.chunks(2).map(rule));
    let planned = compile(&format!("static T: Transducer = replace {{ {rules} }};")).unwrap();
    let [a, b, .., y, z] = &words[..] else {
        unreachable!()
    };
    let (text, expected) = (
        format!("{a} \u{a0}{b}, é{y} {z}, {y}\n{z}"),
        format!("{b}, é{y} {z}, {z}"),
    );
    assert_eq!(apply(&planned, &text), Some(expected));
}

#[test]
fn many_contexts_add_up() {
    // A rule for each place in each word, as hyphenation patterns have.
    let words = words(200);
    let rule = |word: &String| {
        format!(
            "insert(\"-\") {:?} after {:?} before {:?},",
            &word[1..2],
            &word[..1],
            &word[2..]
        )
    };
    let last = |word: &String| format!("insert(\"+\") \"!\" after {word:?},");
    let rules = String::from_iter(words.iter().map(rule).chain(words.iter().map(last)));
    let planned = compile(&format!("static T: Transducer = replace {{ {rules} }};")).unwrap();
    let word = &words[150];
    assert_eq!(
        apply(&planned, &format!("{word}!")),
        Some(format!("{}-{}+!", &word[..1], &word[1..]))
    );
}

#[test]
fn no_alloc_gives_the_reason_or_finds_a_form_without() {
    let mails = r#"replace { regex(r"\w+@\w+") => "<m>" }"#;
    let refused = compile(&format!(
        "#[fst(no_alloc)] static T: Transducer = {mails} >> {mails} >> replace {{ regex(r\"\\d+x\") => \"n\" }};"
    ));
    let error = refused.err().unwrap();
    assert!(
        error.contains("needs the allocator") && error.contains("a pipeline keeps the text"),
        "{error}"
    );
    for grammar in [
        format!("\"id=\" {mails}"),
        format!("\"news\" || {mails}"),
        format!("replace {{ \"<\" (regex(\"[^>]*\") >> {mails}) \">\" }}"),
    ] {
        let planned = compile(&format!(
            "#[fst(no_alloc)] static T: Transducer = {grammar};"
        ))
        .unwrap();
        assert_eq!(
            apply(&planned, "id=<a@b>").as_deref(),
            Some("id=<<m>>"),
            "{grammar}"
        );
    }
}

fst_macros::transducer! {
    let mails = replace { regex(r"\w+@\w+") => "<m>" };
    #[fst(no_alloc)]
    static NESTED: Transducer = "news" || "id=" replace { "<" (regex("[^>]*") >> mails) ">" };
}

#[test]
fn a_tree_under_no_alloc_allocates_nothing() {
    let (text, mut output) = (format!("id={}", "<é@b> c@d ".repeat(500)), vec![0; 10_000]);
    let allocations = allocation_counter::measure(|| {
        assert_eq!(NESTED.apply_to_slice(&text, &mut output), Ok(3 + 500 * 10));
        assert!(!NESTED.accepts("id"));
    });
    assert_eq!(allocations.count_total, 0);
    assert!(output.starts_with(b"id=<<m>> c@d <<m>>"));
}

#[test]
fn a_stream_writes_each_line_as_soon_as_it_is_settled() {
    let rules = r#"replace { "a" => "b" before (regex(r"\w*") "!") }"#;
    for grammar in [
        rules.into(),
        format!("{rules} >> replace {{ regex(r\"\\w+@\") => \"@\" }}"),
        format!("\"x\" || any* >> {rules}"),
    ] {
        let planned = compile(&format!(
            "#[fst(__passes = \"scanner\")] static T: Transducer = {grammar};"
        ))
        .unwrap();
        let (transducer, mut output) = (transducer(&planned), Vec::new());
        let mut stream = transducer.stream();
        let long = "a".repeat(3_000) + "\n";
        for (line, settled) in [(&*long, &*long), ("aa!\n", "bb!\n"), ("a\n", "a\n")] {
            output.clear();
            line.as_bytes()
                .chunks(100)
                .for_each(|chunk| stream.feed(chunk, &mut output).unwrap());
            assert!(output == settled.as_bytes(), "{grammar}: {:?}", line.len());
        }
    }
}

/// Reading what is held back again for each chunk would take 10¹⁰ steps, and never end in a test.
#[test]
fn a_tree_is_linear_in_small_chunks() {
    let mails = r#"replace { regex(r"\w+@") => "@" }"#;
    let text = "é".repeat(100_000);
    for grammar in [
        format!("{mails} >> {mails}"),
        format!("(word* \"!\" >> {mails}) || {mails}"),
        format!("(word+ >> {mails}) (\" \" {mails})?"),
        format!("reverse({mails})"),
    ] {
        let planned = compile(&format!("static T: Transducer = {grammar};")).unwrap();
        assert!(apply(&planned, &text).as_ref() == Some(&text), "{grammar}");
    }
}
