//! Machines and inputs that a plain search would never finish.

use crate::loading::{Folder, assert_refused, relation, shown};

fst_macros::transducer! {
    static ENDLESS: Relation = "a" insert("x")*;
    static CHOICES: Relation = ("a" => ("x" | "y"))*;
    // Each output has a number of paths that is exponential in its length.
    static ONE_OUTPUT: Relation = (("a" => "x") | (delete("a") insert("x")) | ("aa" => "xx"))*;
    static LETTERS: Relation = ('a'..='z')+;
}

#[test]
fn a_loop_that_writes_ends_at_the_limit() {
    let mut outputs = ENDLESS.outputs("a");
    let texts = Vec::from_iter(outputs.by_ref().map(String::from));
    assert!(texts.len() > 1000);
    assert!(
        texts
            .iter()
            .enumerate()
            .all(|(count, text)| *text == format!("a{}", "x".repeat(count)))
    );
    assert!(
        outputs
            .cut_short()
            .unwrap()
            .to_string()
            .contains("1001000 steps")
    );
    assert_eq!(outputs.next(), None);
    assert!(ENDLESS.for_each_output("a", |_| {}).is_err());
    outputs.restart("b");
    assert_eq!((outputs.next(), outputs.cut_short()), (None, None));
}

#[test]
fn the_first_outputs_cost_only_what_they_need() {
    let mut outputs = CHOICES.outputs("a".repeat(200)).max_steps(5000);
    let ends = Vec::from_iter(
        outputs
            .by_ref()
            .take(4)
            .map(|output| output.text()[197..].to_string()),
    );
    assert_eq!(ends, ["xxx", "xxy", "xyx", "xyy"]);
    assert_eq!(outputs.cut_short(), None);
}

#[test]
fn many_paths_for_one_output_give_it_once() {
    let mut outputs = ONE_OUTPUT.outputs("a".repeat(500));
    assert_eq!(
        Vec::from_iter(outputs.by_ref().map(String::from)),
        ["x".repeat(500)]
    );
    assert_eq!(outputs.cut_short(), None);
}

#[test]
fn a_long_input_fits_a_small_stack() {
    let search = || {
        let input = "a".repeat(100_000);
        assert_eq!(LETTERS.best(&input).unwrap().text(), input);
        assert_eq!(CHOICES.best(&input).unwrap().text(), "x".repeat(100_000));
        assert_eq!(
            LETTERS.longest_prefix(&(input + "!")).unwrap().0.len(),
            100_000
        );
    };
    let thread = std::thread::Builder::new().stack_size(64 << 10);
    thread.spawn(search).unwrap().join().unwrap();
}

#[test]
fn cutting_a_text_reads_it_once() {
    let text = "some words ".repeat(10_000);
    let (mut rest, mut words) = (text.as_str(), 0);
    while let Some((word, _)) = LETTERS.longest_word(rest) {
        (rest, words) = (&rest[word.len() + 1..], words + 1);
    }
    assert_eq!(words, 20_000);
}

#[test]
fn a_negative_cycle_is_refused_unless_a_flag_may_bar_it() {
    let folder = Folder::new();
    let cycle = |input| {
        folder.att(
            "m.att",
            &format!("0 1 a b 0; 1 2 {input} c 1; 2 1 @0@ c -2; 1 0"),
        )
    };
    assert_refused(
        cycle("@0@"),
        &[("__all", "true")],
        &["m.att", "negative weight"],
    );
    assert_eq!(shown(relation(cycle("@R.f@"), &[]), "a"), "b");
    let mut outputs = relation(cycle("@D.f@"), &[]).outputs("a").max_steps(10_000);
    assert_eq!(outputs.next(), None);
    assert!(outputs.cut_short().is_some());
}

#[test]
fn flags_that_would_multiply_the_states_cost_nothing() {
    let set = (0..40).map(|n| {
        format!(
            "{n} {0} a @0@; {n} {1} b @0@; {1} {0} @P.f{n}.b@ @0@;",
            n + 1,
            n + 100
        )
    });
    let test =
        (0..40).map(|n| format!("{0} {1} @R.f{n}.b@ y; {0} {1} @D.f{n}@ x;", n + 40, n + 41));
    let folder = Folder::new();
    let path = folder.att("m.att", &(String::from_iter(set.chain(test)) + "80"));
    assert_refused(
        &path,
        &[("max_states", "10000")],
        &["max_states", "`Relation`"],
    );
    assert_eq!(
        shown(relation(&path, &[]), &"abba".repeat(10)),
        "xyyx".repeat(10)
    );
}

#[test]
fn wide_states_long_symbols_and_extreme_weights_fit_the_tables() {
    let character = |number: u32| char::from_u32(0x2_0000 + number).unwrap();
    let reading = (0..70_000).map(|number| format!("0 1 {} {number}x;", character(number)));
    let empty = (0..300).map(|number| format!("2 3 @0@ {number:03};"));
    let long = "z".repeat(1000);
    let rest = format!("1 2 a @0@; 1 3 {long} {long} 1e15; 1 3 b c -1e15; 1; 3");
    let folder = Folder::new();
    let machine = relation(
        folder.att("m.att", &(String::from_iter(reading.chain(empty)) + &rest)),
        &[],
    );
    for number in [0, 223, 255, 256, 65_535, 69_999] {
        assert_eq!(
            shown(machine, &character(number).to_string()),
            format!("{number}x")
        );
    }
    let after_first = |rest: &str| format!("{}{rest}", character(0));
    assert_eq!(machine.outputs(after_first("a")).count(), 300);
    assert_eq!(
        shown(machine, &after_first(&long)),
        format!("0x{long}/1000000000000000")
    );
    assert_eq!(shown(machine, &after_first("b")), "0xc/-1000000000000000");
}
