use fst_base::options::{AttOptions, Dialect, Labels};

use super::*;
use crate::testing::{explain, file_name, outputs};

/// Lines are separated by `;` and columns by a space. `␣` is a space within a column.
fn file(lines: &str) -> String {
    lines
        .split(';')
        .map(|line| line.trim().replace(' ', "\t").replace('␣', " ") + "\n")
        .collect()
}

fn compile(text: &str, att: AttOptions) -> Result<Nft, String> {
    let files: [(&str, &[u8]); 4] = [
        ("m.att", text.as_bytes()),
        ("in.syms", b"nil 0\r\ncat\t1\r\n<space> 2\r\n"),
        ("digits.syms", b"<eps> 0\n2 1\n1 2\n"),
        ("bad.syms", b"a 1\nb 1\n"),
    ];
    let options = Options {
        att,
        ..Options::default()
    };
    let result = read(
        &file_name("m.att"),
        &options,
        &files,
        &Budget::new(options.limits),
    );
    result.map(|(nft, _)| nft).map_err(|error| explain(&error))
}

#[track_caller]
fn check(lines: &str, options: AttOptions, cases: &[(&str, &str)]) {
    let nft = compile(&file(lines), options).unwrap();
    for (input, expected) in cases {
        assert_eq!(outputs(&nft, input), *expected, "for {input:?}");
    }
}

#[track_caller]
fn refused(lines: &str, options: AttOptions, parts: &[&str]) {
    let error = compile(&file(lines), options).map(drop).unwrap_err();
    assert!(parts.iter().all(|part| error.contains(part)), "{error}");
}

fn auto() -> AttOptions {
    AttOptions::default()
}

fn from(dialect: Dialect) -> AttOptions {
    AttOptions {
        dialect: Some(dialect),
        ..auto()
    }
}

fn with(labels: Labels) -> AttOptions {
    AttOptions {
        labels: Some(labels),
        ..auto()
    }
}

fn table(name: &str) -> AttOptions {
    let [input_symbols, output_symbols] = [(); 2].map(|()| Some(file_name(name)));
    AttOptions {
        input_symbols,
        output_symbols,
        ..auto()
    }
}

#[test]
fn each_dialect_is_known_by_its_marks() {
    let cases = [("a b", "0"), ("ab", "-")];
    check("1 2 ␣ @0@; 0 1 a 0; 2 3 b @0@; 3", auto(), &cases);
    check("0 1 a 0 0.0; 1 2 @_SPACE_@b @0@ 0.0; 2 0.0", auto(), &cases);
    check(
        "7 0 a 0; 0 2 <space> <eps>; 2 3 b <eps> 1.5; 3",
        auto(),
        &cases,
    );
    check("7 0 97 48; 0 2 32 0 0.5; 2 3 98 0; 3", auto(), &cases);
    let lttoolbox = "5\t1\ta b\t0\t0.000000\t\n1\t2\tε\tε\t0.000000\t\n2\t0.000000\n--\n0\t1\tc\t<n>\t0.000000\t\n1\t0.000000\n";
    let nft = compile(lttoolbox, auto()).unwrap();
    assert_eq!([outputs(&nft, "a b"), outputs(&nft, "c")], ["0", "<n>"]);
}

#[test]
fn where_the_dialects_agree_nothing_is_asked() {
    check("0 1 a b; 1", auto(), &[("a", "b")]);
    check("0 1 a b 0.5; 1 0.5", auto(), &[("a", "b")]);
    assert!(compile("", auto()).unwrap().is_empty());
    check("0", auto(), &[("", ""), ("a", "-")]);
}

#[test]
fn where_they_differ_the_option_is_asked_for() {
    let digits = "0 1 49 0; 1";
    refused(
        digits,
        auto(),
        &["1:1", "`dialect`", "\"foma\"", "\"openfst\""],
    );
    check(digits, from(Dialect::Foma), &[("49", "0")]);
    check(digits, from(Dialect::OpenFst), &[("1", "")]);

    let epsilon = "0 1 a b 0.0; 1 2 ε c 0.0; 2 0.0";
    refused(epsilon, auto(), &["2:1", "`dialect`", "the empty string"]);
    check(epsilon, from(Dialect::Hfst), &[("aε", "bc")]);
    check(epsilon, from(Dialect::Lttoolbox), &[("a", "bc")]);

    refused("1 0 a b; 0", auto(), &["`dialect`", "the start state is 1"]);
    refused(
        "0 1 a b 0.0; 1 0.0; --; 0 0.0",
        auto(),
        &["4:1", "`dialect`"],
    );
    refused(
        "0 1 a ab; 1 2 b c; 2",
        auto(),
        &["`dialect`", "one symbol in the input"],
    );
}

#[test]
fn four_columns_may_be_an_acceptor() {
    let lines = "0 1 97 98; 1";
    refused(lines, from(Dialect::OpenFst), &["`acceptor`", "a weight"]);
    for (acceptor, output) in [(true, "a"), (false, "b")] {
        check(
            lines,
            AttOptions {
                acceptor: Some(acceptor),
                ..from(Dialect::OpenFst)
            },
            &[("a", output)],
        );
    }
    check(
        "0 1 a; 1 2 b 0.5; 1 3 c; 2; 3 Infinity",
        auto(),
        &[("ab", "ab"), ("ac", "-")],
    );
}

#[test]
fn numbers_are_characters_bytes_or_entries_of_a_table() {
    let accented = "0 1 195 0; 1 2 169 101; 2";
    refused(accented, from(Dialect::OpenFst), &["`labels`", "\"bytes\""]);
    check(accented, with(Labels::Bytes), &[("é", "e")]);
    check(accented, with(Labels::Numbers), &[("Ã©", "e")]);
    check("0 1 1078 0; 1", from(Dialect::OpenFst), &[("ж", "")]);
    refused(
        "0 1 55296 0; 1",
        from(Dialect::OpenFst),
        &["not a character"],
    );

    let numbered = "0 1 1 0; 1 2 2 1; 2";
    refused(numbered, from(Dialect::OpenFst), &["`symbols`"]);
    check(numbered, table("in.syms"), &[("cat ", "cat")]);
    check("0 1 cat nil; 1", table("in.syms"), &[("cat", "")]);
    refused(
        "0 1 cat dog; 1",
        table("in.syms"),
        &["1:1", "\"dog\" is not in `in.syms`"],
    );
    refused("0 1 1 2 0.5; 1", table("digits.syms"), &["`labels`"]);
    refused(numbered, table("bad.syms"), &["2:1", "earlier line"]);
}

#[test]
fn files_load_however_they_were_saved() {
    let plain = "0\t1\t\t\t\n\n1\t2\t\n\té\n2\t3\t@0@\t \n3\n";
    let windows = format!("\u{FEFF}{}", plain.replace('\n', "\r\n"));
    for text in [plain, &windows, plain.trim_end()] {
        assert_eq!(outputs(&compile(text, auto()).unwrap(), "\t\n"), "\né ");
    }
    let spaced = compile("0 1  a <eps>\n\n1 0.5\n", auto()).unwrap();
    assert_eq!(outputs(&spaced, "a"), "");
    for padded in ["0 1 a b␣ 0.5␣; 1 0.5␣␣", "0 1 a b␣ 0.5 ␣; 1 ␣"] {
        check(padded, auto(), &[("a", "b ")]);
    }
    let returns = compile("0\t1\ta\tb\r1\t2\tc\td\r2\r", auto());
    assert!(returns.map(drop).unwrap_err().contains("LF or CRLF"));
}

#[test]
fn malformed_and_truncated_files_are_reported_with_their_line() {
    refused("0 1 a b; x 2 a b; 1", auto(), &["2:1", "state's number"]);
    refused("0 1 a b 1 2; 1", auto(), &["1:1", "6 columns"]);
    refused("0 1 a b; 1 heavy", auto(), &["2:1", "expected a weight"]);
    refused("0 1 a b NaN; 1", auto(), &["1:1", "expected a weight"]);
    refused("0 1 a b; 1 0 c; 1", auto(), &["2:1", "lacks its output"]);
    refused(
        "0 1 a b; 0 2 c d; 1",
        auto(),
        &["2:1", "state 2", "cut short"],
    );
    refused("1 2 a @0@; 2", auto(), &["1:1", "start state"]);
    refused(
        "0 1 a b 0; 1 0; --; 0 0",
        from(Dialect::Hfst),
        &["4:1", "second machine"],
    );
    refused(
        "0 1 a @0@; 1 1 a a; 1; 0 1 b b; 1",
        auto(),
        &["4:1", "second machine"],
    );
}

#[test]
fn a_file_cut_within_a_line_is_refused() {
    for lines in [
        "0 1 a @0@; 1 12 +Noun é; 12 0 c @0@; 12 12 d +Noun; 12",
        "0 1 a @0@ 0.000000; 0 0.000000; 1 1 +Noun é 0.500000; 1 0 b b 0.000000",
    ] {
        let whole = file(lines);
        assert!(compile(whole.trim_end(), auto()).is_ok());
        for length in 2..whole.len() - 1 {
            // A cut behind a line, or behind its first state, can leave a valid file.
            let is_whole_line = whole.as_bytes()[length - 1..=length].contains(&b'\n');
            let is_open = |cut: &&str| !is_whole_line && cut.lines().last().unwrap().contains('\t');
            if let Some(cut) = whole.get(..length).filter(is_open) {
                assert!(compile(cut, auto()).is_err(), "{cut:?}");
            }
        }
    }
    let error = compile("0\t1\ta\tb\n1\t12\ta\tb\n12\t0\ta\tb\n1", auto()).unwrap_err();
    assert!(
        error.contains("4:1") && error.contains("cut short"),
        "{error}"
    );
}

const ANY: &str = "@_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@";

#[test]
fn wildcards_read_every_character_outside_the_alphabet() {
    let lines = format!("0 0 {ANY}; 0 0 a é; 0");
    check(&lines, auto(), &[("a\0ж語𝄞\n", "é\0ж語𝄞\n"), ("é", "-")]);
    assert_eq!(
        outputs(&compile(&file(&lines), auto()).unwrap(), b"\xFF"),
        "-"
    );
    check(
        &lines,
        AttOptions {
            alphabet: vec!["b".into(), "cd".into()],
            ..auto()
        },
        &[("b", "-"), ("dc", "dc"), ("cd", "-")],
    );
    check(
        "0 0 @_UNKNOWN_SYMBOL_@ xy; 0 0 a @0@; 0",
        auto(),
        &[("語ax", "xyxy"), ("xy", "-")],
    );
    refused(
        "0 1 a @_UNKNOWN_SYMBOL_@; 1",
        auto(),
        &["1:1", "no particular text"],
    );
    refused(
        "0 1 a @_IDENTITY_SYMBOL_@; 1",
        auto(),
        &["1:1", "both sides"],
    );
}

#[test]
fn input_is_cut_by_longest_match() {
    let symbols = ["a", "b", "ab", "abab", "bba", "+Né"];
    let arcs = symbols
        .iter()
        .enumerate()
        .map(|(number, symbol)| format!("0 0 {symbol} {number};"));
    let nft = compile(
        &file(&format!("{} 0 0 {ANY}; 0", String::from_iter(arcs))),
        auto(),
    )
    .unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let pieces = (0..random.usize(..9))
            .map(|_| ["a", "b", "ab", "+N", "é", "+", "z"][random.usize(..7)]);
        let input = String::from_iter(pieces);
        let (mut rest, mut expected) = (&input[..], String::new());
        while let Some(first) = rest.chars().next() {
            let matches = (0..symbols.len()).filter(|&number| rest.starts_with(symbols[number]));
            let longest = matches.max_by_key(|&number| symbols[number].len());
            expected += &longest.map_or(first.to_string(), |number| number.to_string());
            rest = &rest[longest.map_or(first.len_utf8(), |number| symbols[number].len())..];
        }
        assert_eq!(outputs(&nft, &input), expected, "for {input:?}");
    }
}

#[test]
fn flags_bar_paths() {
    let allows = |flags: &str, dialect| {
        let arcs = flags
            .split(' ')
            .enumerate()
            .map(|(at, flag)| format!("{at} {} @{flag}@ @{flag}@;", at + 1));
        let lines = format!("{} {}", String::from_iter(arcs), flags.split(' ').count());
        outputs(&compile(&file(&lines), from(dialect)).unwrap(), "") != "-"
    };
    for flags in [
        "U.f.a U.f.a R.f.a",
        "P.f.a P.f.b R.f.b",
        "N.f.a U.f.b R.f.b",
        "P.f.a C.f D.f",
        "P.g.a D.f D.g.b",
        "N.f.a R.f D.f.a",
    ] {
        assert!(allows(flags, Dialect::Foma), "{flags}");
    }
    for flags in [
        "U.f.a U.f.b",
        "R.f",
        "P.f.a R.f.b",
        "N.f.a U.f.a",
        "N.f.a R.f.b",
        "P.f.a D.f",
        "P.f.a P.g.b D.f.a",
    ] {
        assert!(!allows(flags, Dialect::Foma), "{flags}");
    }
    assert!(allows("N.f.a D.f.b", Dialect::Hfst) && !allows("N.f.a D.f.b", Dialect::Foma));
    for flags in [
        "P.f.a P.g.a E.f.g",
        "E.f.g",
        "N.f.a N.g.a E.g.f",
        "P.g.a C.g E.f.g",
    ] {
        assert!(allows(flags, Dialect::Foma), "{flags}");
    }
    for flags in ["P.f.a P.g.b E.f.g", "P.g.a E.f.g", "N.f.a P.g.a E.f.g"] {
        assert!(!allows(flags, Dialect::Foma), "{flags}");
    }
    assert!(allows("P.f.a C.f.b D.f", Dialect::Hfst));
    refused(
        "0 1 @E.f.g@ a; 1",
        from(Dialect::Hfst),
        &["1:1", "not supported"],
    );
    refused(
        "0 1 @C.f.a@ a; 1",
        from(Dialect::Foma),
        &["1:1", "not supported"],
    );
    refused("0 1 @P.f@ a; 1", auto(), &["1:1", "not supported"]);
}

#[test]
fn features_that_are_not_tested_again_do_not_multiply_states() {
    let step = |n: usize| format!("{n} {0} @P.f{n}.a@ a; {n} {0} @P.f{n}.b@ a;", n + 1);
    let lines = String::from_iter((0..40).map(step)) + "40 41 @R.f0.a@ @0@; 41";
    assert!(compile(&file(&lines), auto()).unwrap().state_count() < 100);
}

#[test]
fn the_cheapest_path_decides() {
    let lines = "0 1 a x 1; 0 2 a y 2; 1 3 b @0@ 5; 2 3 b @0@ 1; 1 0.5; 2 0; 3 0";
    check(lines, auto(), &[("a", "x"), ("ab", "y")]);
    check(
        "0 0 a x 1; 0 0 a y 2; 0 0 @0@ z 0.5; 0 0",
        auto(),
        &[("aaa", "xxx")],
    );
    let falls_behind = "0 1 a x 1; 1 1 a x 1; 0 2 a y 0; 2 2 a y 2; 1 0; 2 0";
    check(
        falls_behind,
        from(Dialect::Hfst),
        &[
            ("a", "y"),
            ("aa", "xx|yy"),
            ("aaaaaaaaaaaaaaa", "xxxxxxxxxxxxxxx"),
        ],
    );
    let unambiguous = "0 1 a x 1; 1 1 a x 1; 0 2 a y 2; 2 2 a y 2; 1 3 b b 0; 2 3 c c 0; 3 0";
    check(
        unambiguous,
        from(Dialect::Hfst),
        &[("aab", "xxb"), ("aac", "yyc")],
    );
}

#[test]
fn ties_survive_the_way_that_weights_are_printed() {
    let lines = "0 1 a x 0.100000001; 1 2 b <eps> 0.200000003; 0 3 a y 0.300000012; 3 2 b <eps>; 2";
    check(lines, auto(), &[("ab", "x|y")]);
    check(
        "0 1 a x 100.099998; 0 2 a y 100; 1 0; 2 0.100000",
        auto(),
        &[("a", "x|y")],
    );
}

#[test]
fn weights_that_decide_nothing_finite_are_refused_with_a_witness() {
    let counts =
        "0 1 @0@ x 0; 0 2 @0@ y 0; 1 1 a @0@ 1; 1 1 b @0@ 0; 2 2 a @0@ 0; 2 2 b @0@ 1; 1 0; 2 0.5";
    refused(counts, auto(), &["cheapest path", "\"aaaa"]);
    refused(
        "0 1 a b 0; 1 2 @0@ c 1; 2 1 @0@ c -2; 1 0",
        auto(),
        &["negative", "\"a\""],
    );
}

#[test]
fn random_weighted_machines_agree_with_a_search_of_all_paths() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut compiled = 0;
    for round in 0..400 {
        // Arcs that read nothing lead forwards, and in every other machine all arcs do.
        let mut arc = || {
            let (source, input) = (random.usize(..4), ["a", "b", ""][random.usize(..3)]);
            let lowest = if input.is_empty() || round % 2 == 0 {
                source + 1
            } else {
                0
            };
            (
                source,
                random.usize(lowest..5),
                input,
                random.char('x'..='z'),
                random.i32(-2..5),
            )
        };
        let arcs: Vec<_> = (0..9).map(|_| arc()).collect();
        let ends: Vec<_> = (0..5).map(|_| random.i32(0..3)).collect();
        let arc_lines = arcs.iter().map(|(from, to, input, output, weight)| {
            format!(
                "{from} {to} {} {output} {weight};",
                if input.is_empty() { "@0@" } else { input }
            )
        });
        let end_lines = (0..5).map(|state| format!("{state} {};", ends[state]));
        let Ok(nft) = compile(
            &file(&String::from_iter(arc_lines.chain(end_lines))),
            from(Dialect::Hfst),
        ) else {
            assert!(round % 2 == 1, "an acyclic machine always compiles");
            continue;
        };
        compiled += 1;
        for input in ["", "a", "b", "ab", "ba", "aab", "bbab", "abaab"] {
            let (mut pending, mut paths) = (vec![(0, input, String::new(), 0)], Vec::new());
            while let Some((state, rest, written, weight)) = pending.pop() {
                for arc in arcs
                    .iter()
                    .filter(|arc| arc.0 == state && rest.starts_with(arc.2))
                {
                    pending.push((
                        arc.1,
                        &rest[arc.2.len()..],
                        format!("{written}{}", arc.3),
                        weight + arc.4,
                    ));
                }
                if rest.is_empty() {
                    paths.push((weight + ends[state], written.len(), written));
                }
            }
            fst_base::sort::Arrange::arrange(&mut paths[..]);
            paths.dedup();
            let best: Vec<_> = paths
                .iter()
                .filter(|path| path.0 == paths[0].0)
                .map(|path| &path.2[..])
                .collect();
            let expected = if best.is_empty() {
                "-".into()
            } else {
                best.join("|")
            };
            assert_eq!(outputs(&nft, input), expected, "for {input:?} in {arcs:?}");
        }
    }
    assert!(compiled > 350, "{compiled}");
}
