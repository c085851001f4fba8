use fst_base::options::Limits;

use super::*;
use crate::testing::{explain, file_name, outputs};

fn compile_with(source: &[u8], options: &Options) -> Result<Nft, String> {
    let files: [(&str, &[u8]); 3] = [
        ("rules/main.inr", source),
        (
            "rules/words",
            b"\xEF\xBB\xBFone\r\n\r\nice\\_cream\r\nhot dog",
        ),
        ("1.txt", b"root\n"),
    ];
    let budget = Budget::new(options.limits);
    let result = read(&file_name("rules/main.inr"), options, &files, &budget);
    result.map(|(nft, _)| nft).map_err(|error| explain(&error))
}

fn compile(source: &str) -> Nft {
    compile_with(source.as_bytes(), &Options::default()).unwrap()
}

/// Each case is an input, and its outputs with `|` between them or `-` for none.
#[track_caller]
fn check(source: &str, cases: &[(&str, &str)]) {
    let nft = compile(source);
    for (input, expected) in cases {
        assert_eq!(outputs(&nft, input), *expected, "for {input:?}");
    }
}

#[track_caller]
fn refused(source: &str, parts: &[&str]) {
    let limits = Limits {
        max_states: Some(20_000),
        max_work: Some(3_000_000),
    };
    let options = Options {
        limits,
        ..Options::default()
    };
    let error = compile_with(source.as_bytes(), &options)
        .map(drop)
        .unwrap_err();
    assert!(parts.iter().all(|part| error.contains(part)), "{error}");
}

#[test]
fn files_load_however_they_were_saved() {
    let source = "# note\nMain = ('é\n', x) | 1.\n;\n# no line end";
    let windows = format!("\u{FEFF}{}", source.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [source.as_bytes(), windows.as_bytes(), &utf16] {
        let nft = compile_with(bytes, &Options::default()).unwrap();
        assert_eq!([outputs(&nft, "é\n"), outputs(&nft, "")], ["x", "\n"]);
    }
    let latin1 = compile_with(b"Main = ('\xE9', e);", &Options::default()).unwrap();
    assert_eq!(outputs(&latin1, b"\xE9"), "e");
}

#[test]
fn printing_and_saving_do_nothing() {
    let source = ":report; :help colon; Aa = a :pr out :save `x y` :enum 5 :card :stems 0; ;
        :save Aa; :pr; :list; :alph; Aa :; Main = Aa _Last_ :prsseq :length :time; b; :quit; '<";
    check(source, &[("aa", "aa"), ("b", "-")]);
    check(
        "Main = {'ab', c} :spit_octets out;",
        &[("c", "c"), ("ab", "-")],
    );
}

#[test]
fn the_user_may_name_the_variable() {
    let mut options = Options::default();
    options.inr.variable = Some("First".into());
    let nft = compile_with(b"First = a; First = First b; Second = c;", &options).unwrap();
    assert_eq!(outputs(&nft, "ab"), "ab");
    let error = compile_with(b"Firsts = a;", &options)
        .map(drop)
        .unwrap_err();
    assert!(error.contains("did you mean `Firsts`"), "{error}");
    refused("a b;", &["assigns no variable"]);
}

#[test]
fn names_are_variables_or_tokens() {
    check("x = 'pq'; Main = x `x` 0.x 'x';", &[("pqxxx", "pqxxx")]);
    check("`a b` = c; Main = `a b` `^^`;", &[("c", "c")]);
    check("Main = (:get Unknown) | a;", &[("a", "a"), ("", "-")]);
    check("Main = (a, b) | | (a, c) ! ! [d];", &[("a", "bd|db")]);
}

#[test]
fn any_number_of_tapes_may_lie_between() {
    check(
        "Main = ((a,b) @@ (b,c) @@ (c,d)) $ (3, 0 2);",
        &[("d", "ac")],
    );
    check("Main = (a 12.b @ (b, c)) $ (0, 9 8 0);", &[("a", "a")]);
    check(
        "Main = (a,x)(b,y) $ 0 1;",
        &[("axby", "axby"), ("abxy", "-")],
    );
    check("Main = 'ab' $ 1;", &[("", ""), ("ab", "-")]);
    check("Main = ('ab', 'xy') :pref;", &[("a", ""), ("ab", "|x|xy")]);
    refused("Main = (a, b, c);", &["1:1", "3 tapes"]);
}

#[test]
fn word_lists_lie_beside_the_file_or_at_the_root() {
    let found = ["one", "ice cream", "hot dog"].map(|word| (word, word));
    check("Main = :readwords words;", &found);
    check(
        "Main = (:readwords 1.txt) s;",
        &[("roots", "roots"), ("s", "-")],
    );
    refused("Main = :readwords none;", &["1:8", "rules/none"]);
}

#[test]
fn declared_tokens_are_actions_in_their_place() {
    let mut options = Options::default();
    options.inr.actions = vec!["OPEN".into(), "CLOSE".into()];
    let run = |source: &str| {
        let nft = compile_with(source.as_bytes(), &options)?;
        Ok::<_, String>(outputs(&nft, "ab"))
    };
    assert_eq!(run("Main = OPEN a CLOSE b;").unwrap(), "{0}a{1}b");
    assert_eq!(
        run("Main = (a, x OPEN) (b, CLOSE y) :sseq;").unwrap(),
        "x{0}{1}y"
    );
    assert!(
        run("Main = (OPEN, a);")
            .unwrap_err()
            .contains("on the input tape")
    );
    assert!(
        run("Main = (a, OPNE);")
            .unwrap_err()
            .contains("did you mean `OPEN`")
    );
}

#[test]
fn misspelt_names_are_reported() {
    refused(
        "Digit = {0,1};\nMain = Digt+;",
        &["2:8", "misspelling", "did you mean `Digit`"],
    );
    refused("Main = (a, hello);", &["1:12", "'hello'", "`actions`"]);
    refused("Main = a Main | b;", &["1:10", "recursive"]);
    refused(
        "Keys = a; Main = {a,b} - Kyes;",
        &["1:26", "did you mean `Keys`"],
    );
    refused(
        "Keys = a; Main = :get Kyes;",
        &["1:18", "did you mean `Keys`"],
    );
    check("Mark = MARK; Main = (a, Mark) @ (Mark, b);", &[("a", "b")]);
}

#[test]
fn unsupported_operators_are_refused_with_a_reason() {
    for operator in ["LMsseq", "surgery 2", "deecho"] {
        refused(
            &format!("Main = (a,b) :{operator};"),
            &["1:14", "not supported", "note"],
        );
    }
    for operator in ["load f", "load", "read f", "slurp_octets f", "slurp_utf8 f"] {
        refused(
            &format!("Main = :{operator};"),
            &["1:8", "not supported", "note"],
        );
    }
    for operator in ["&", "-", "!", "/", "\\"] {
        refused(
            &format!("Main = (a,b) {operator} a;"),
            &["1:14", "on transducers", "note"],
        );
    }
    refused("Main = a @ a;", &["1:10", "two acceptors"]);
    refused("Main = a `-|`;", &["1:10", "end marker"]);
    refused("Main = a :comp;", &["1:10", "_Sigma_"]);
    refused("Main = a :sseq;", &["1:10", "two tapes"]);
}

#[test]
fn syntax_errors_have_line_and_column() {
    refused("Main = a\n", &["1:9", "expected `;`"]);
    refused("Aa = a\nMain = b;", &["2:6", "may lack its `;`"]);
    refused("Main = (a,\n b;", &["2:3", "expected `)`", "1:8"]);
    refused("Main = {a,};", &["1:11", "expected an expression"]);
    refused("Main = [a,b];", &["1:10", "expected `]`"]);
    refused("Main = 'ab;", &["1:8", "never closed"]);
    refused("Main = '\\x4';", &["1:9", "hexadecimal"]);
    refused("Main = \"a\";", &["1:8", "single quotes"]);
    refused("Main = a :2 | b;", &["1:13", "brackets"]);
    refused("Main = a :revs;", &["1:10", "did you mean `rev`"]);
    refused("Main = a $ (0,0)*;", &["1:10", "one word of digits"]);
}

#[test]
fn a_file_cut_inside_a_statement_is_refused() {
    let source = "Main = { ('a\\x41', `b`), 1.c [d] }* :(2) @ (:get Zz);";
    for length in 0..source.len() {
        refused(&source[..length], &["1:"]);
    }
}

#[test]
fn sseq_is_a_check_with_a_witness() {
    refused(
        "Main = {(a,x), (a,LONG)} :sseq;",
        &["1:26", "not a function", "\"a\"", "⟨LONG⟩"],
    );
    refused("Main = (a,x*) :sseq;", &["not a function"]);
    refused(
        "Main = (a,x)* b | (a,^)* c :sseq;",
        &["1:28", "not subsequential", "\"a\""],
    );
    check("Main = a @ (((a,x) :sseq) @ ((x,y) :sseq));", &[("y", "y")]);
    check("Main = {} :sseq :GMsseq :clsseq;", &[("", "-")]);
}

#[test]
fn gmsseq_keeps_the_shortest_output_and_then_the_first() {
    check(
        "Main = {(a,x),('ab',y),(b,z)}* :GMsseq;",
        &[("aab", "xy"), ("ba", "zx")],
    );
    check(
        "Main = ((a, {ZZ, AA}) :GMsseq) @ {(AA, 1), (ZZ, 2)};",
        &[("a", "2")],
    );
    refused(
        "Main = {(a,x),('aa',y)}* :GMsseq;",
        &["1:26", "not subsequential", "each further \"aa\""],
    );
}

#[test]
fn clsseq_gives_the_true_fixed_point_or_none() {
    check(
        "Main = ('aa',a)* (a,a)? :clsseq;",
        &[("aaaa", "a"), ("aaaaaaaaa", "a"), ("", "")],
    );
    check("Main = {(a,b),(b,c)}* :clsseq;", &[("a", "-"), ("", "")]);
    check(
        "Main = {(a,b),(b,b)} :clsseq;",
        &[("a", "b"), ("b", "b"), ("", "-")],
    );
    refused(
        "Main = {(a,b),(b,a)}* :clsseq;",
        &["1:23", "settle", "\"a\""],
    );
    refused("Main = (a,'aa')* :clsseq;", &["1:18", "settle"]);
}

#[test]
fn what_is_too_large_is_refused_in_its_place() {
    refused(
        &format!("Main = {}a;", "(".repeat(100_000)),
        &["1:108", "nest"],
    );
    refused("Main = a :99999999;", &["1:10", "max_"]);
    refused("Main = a :99999999999;", &["1:11", "too large"]);
    refused("Main = (a,'aa')* :(99999999);", &["1:18", "max_"]);
    refused("Main = 99999999999.a;", &["1:8", "tapes"]);
    refused("Main = {a,b}* a ({a,b} :40);", &["1:1", "max_"]);
    refused(&format!("Ww = a; {}", "Ww = Ww Ww;".repeat(60)), &["max_"]);
    check("Main = {(a,b),(b,a)}* :(99999999);", &[("ab", "ba")]);
}

#[test]
fn long_chains_and_the_deepest_brackets_fit_a_small_stack() {
    let depth = parser::MAX_NESTING;
    let nested = format!("Main = {}a{};", "(a|a&".repeat(depth), ")".repeat(depth));
    let chain = format!("Main = b{}{};", " | a".repeat(20_000), " :rev".repeat(2));
    let thread = std::thread::Builder::new().stack_size(1 << 20);
    let run = move || [nested, chain].map(|source| outputs(&compile(&source), "a"));
    assert_eq!(thread.spawn(run).unwrap().join().unwrap(), ["a", "a"]);
}
