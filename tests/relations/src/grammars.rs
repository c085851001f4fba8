//! Relations from expressions, `match_capitals`, and prefixes.

use crate::loading::{Folder, apply, assert_refused, relation, shown};

#[test]
fn weights_pass_through_the_operators() {
    let folder = Folder::new();
    folder.att("a.att", "0 1 a x 1; 0 1 a y 2; 1 0.5");
    folder.att("b.att", "0 1 x p 10; 0 1 y p 1; 0 1 y q 3; 1 0");
    for (expression, input, expected) in [
        (r#"att("a.att") | ("a" => "z")"#, "a", "z|x/1.5|y/2.5"),
        (r#"att("a.att")+"#, "aa", "xx/3|xy/4|yx/4|yy/5"),
        (r#"att("a.att") >> att("b.att")"#, "a", "p/3.5|q/5.5"),
        (r#"invert(att("a.att") >> att("b.att"))"#, "q", "a/5.5"),
        (r#"att("a.att") || any"#, "a", "x/1.5|y/2.5"),
        (
            r#"att("a.att") >> replace { "x" => "k" }"#,
            "a",
            "k/1.5|y/2.5",
        ),
        (r#"ignore_case(att("a.att"))"#, "A", "x/1.5|y/2.5"),
        (r#"shortest(att("a.att"))"#, "a", "x"),
    ] {
        assert_eq!(
            shown(relation(folder.grammar(expression), &[]), input),
            expected,
            "{expression}"
        );
    }
    let nested = folder.grammar(r#"invert(att("a.att")+ "!")"#);
    assert_eq!(apply(nested, &[], "xy!"), "aa!");
}

#[test]
fn tables_and_inr_grammars_are_relations_too() {
    let folder = Folder::new();
    let table = folder.write("t.tsv", "saw\tsee\nsaw\tsaw\nseen\tsee\n");
    assert_eq!(shown(relation(&table, &[]), "saw"), "saw|see");
    assert_eq!(
        shown(relation(&table, &[("invert", "true")]), "see"),
        "saw|seen"
    );
    let inr = folder.write("g.inr", "T = {(a, x), (a, y)}*;\n");
    assert_eq!(shown(relation(inr, &[]), "aa"), "xx|xy|yx|yy");
}

#[test]
fn what_a_relation_cannot_have_is_refused() {
    let folder = Folder::new();
    let actions = folder.write("a.fst", r#"static R: Relation = "a" @(1);"#);
    assert_refused(
        actions,
        &[],
        &["an action cannot stand inside a `Relation`"],
    );
    let capitals = folder.grammar(r#""a""#);
    assert_refused(
        capitals,
        &[("match_capitals", "true")],
        &["only for a `Relation`"],
    );
    let words = folder.write("w.txt", "a\n");
    assert_refused(words, &[("invert", "true")], &["`invert` is only for"]);
}

#[test]
fn not_a_function_shows_one_pair_and_points_to_relations() {
    let folder = Folder::new();
    let file = folder.att(
        "m.att",
        "0 1 a zz; 0 1 a y; 0 2 a x; 2 1 @0@ xx; 0 1 a w; 1",
    );
    let both = [
        r#"gives both "w" and "y""#,
        r#"into both "w" and "y""#,
        "`Relation`",
        "--all",
    ];
    assert_refused(file, &[], &both);
    let union = folder.grammar(r#"("a" => "zz") | ("a" => "y") | ("a" => "xxx") | ("a" => "w")"#);
    assert_refused(union, &[], &[both[0], r#"into "w""#, r#"into "y""#]);
    folder.write("t.tsv", "a\tzz\na\ty\na\tw\n");
    let table = folder.grammar(r#"table("t.tsv")"#);
    assert_refused(table, &[], &[both[0], r#"writes "w""#, r#"writes "y""#]);
}

/// The answers are those of `lt-proc`.
#[test]
fn capitals_come_back_and_tags_keep_their_case() {
    let folder = Folder::new();
    let lines = "0 1 é ß; 1 2 l a; 2 3 l <n>; 3 4 @0@ é; 0 5 a b; 5 4 @0@ c; 0 4 I i; 0 6 i x; 6 4 @0@ +pl; 6 4 i +pl; 4";
    let imported = folder.att("m.att", lines);
    let written = folder.grammar(
        r#"("éll" => "ßa<n>é") | ("a" => "bc") | ("I" => "i") | (("i" | "ii") => "x+Pl")"#,
    );
    // The loop sends every input to the lattice.
    let looping = folder.att("loop.att", &format!("0 0 @C.f@ @0@; {lines}"));
    for (path, tag) in [(imported, "+pl"), (written, "+Pl"), (looping, "+pl")] {
        let machine = relation(&path, &[("match_capitals", "true")]);
        for (input, expected) in [
            ("éll", "ßa<n>é"),
            ("Éll", "ßa<n>é"),
            ("ÉlL", "ßA<n>É"),
            ("éLL", "ßa<n>é"),
            ("A", "Bc"),
            ("I", &format!("i|X{tag}")),
            ("II", &format!("X{tag}")),
            ("i", &format!("x{tag}")),
            ("B", ""),
        ] {
            assert_eq!(shown(machine, input), expected, "{path:?}");
        }
        assert_eq!(machine.longest_word("ÉLL.").unwrap().0, "ÉLL");
        assert_eq!(shown(relation(&path, &[]), "A"), "");
    }
}

#[test]
fn a_capital_of_another_length_matches_and_repeats_no_output() {
    let folder = Folder::new();
    let grammar = folder.grammar(r#"("рⱥ" | "Рⱥ") insert("<np>")"#);
    let machine = relation(grammar, &[("match_capitals", "true")]);
    assert_eq!(shown(machine, "Рⱥ"), "Рⱥ<np>");
    assert_eq!(shown(machine, "РȺ"), "РȺ<np>");
    // Its bytes are the first of `Р` and the second of `р`.
    assert_eq!(shown(machine, "Ѐⱥ"), "");
}

#[test]
fn the_longest_prefix_is_the_longest_that_has_outputs() {
    let folder = Folder::new();
    let long = "abcdefghij".repeat(12);
    let grammar = folder.grammar(&format!(
        r#"("" | "ab" | "{long}" | "é"+ | b"\xC3") insert("1" | "2")"#
    ));
    let machine = relation(grammar, &[]);
    for text in [
        &long,
        &format!("{long}ab"),
        &long[..119],
        "a",
        &"é".repeat(40),
        "ü",
    ] {
        let ends = (0..=text.len())
            .rev()
            .filter(|&end| text.is_char_boundary(end));
        let expected = ends
            .map(|end| &text[..end])
            .find(|prefix| machine.best(prefix).is_some());
        let (prefix, outputs) = machine.longest_prefix(text).unwrap();
        assert_eq!(Some(prefix), expected);
        assert!(outputs.eq(machine.outputs(prefix)));
    }
    assert_eq!(machine.longest_prefix("ü".as_bytes()).unwrap().0, b"\xC3");
    assert_eq!(machine.longest_word("ab-c").unwrap().0, "ab");
    assert!(machine.longest_word("abc").is_none() && machine.longest_word("-").is_none());
}
