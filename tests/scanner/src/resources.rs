//! Time stays linear, and memory stays what one pass needed.

use std::thread;

use crate::support::{rules, scanners, transducer};

/// Reading the rest again at each byte would take 2 × 10¹⁰ steps, and never end in a test.
const LONG: usize = 200_000;

fst_macros::transducer! {
    static FAILING: Lexer<u8> = { "a"+ "b" => 1, ("a"{7})+ "c" => 2, "a" before ("a"* "!") => 3, "a" => 4 };
    static WORDS: Set = ["aab", "one"];
    static NUMBERS: Transducer = replace { "one" => "1" after !word before !word };
}

#[test]
fn a_lexer_is_linear_allocates_nothing_and_fits_a_small_stack() {
    let count = || {
        let (plain, marked) = ("a".repeat(LONG), "a".repeat(LONG) + "!");
        let allocations = allocation_counter::measure(|| {
            assert_eq!(
                FAILING
                    .tokens(&plain)
                    .flatten()
                    .filter(|it| *it.value() == 4)
                    .count(),
                LONG
            );
            assert_eq!(
                FAILING
                    .as_dyn()
                    .find_iter(&marked)
                    .filter(|it| *it.value() == 3)
                    .count(),
                LONG
            );
            assert_eq!(WORDS.find_iter(&plain).count(), 0);
            assert_eq!(NUMBERS.apply_to_slice("one é", &mut [0; 8]), Ok(4));
        });
        assert_eq!(allocations.count_total, 0);
    };
    thread::Builder::new()
        .stack_size(64 << 10)
        .spawn(count)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn rules_are_linear_whole_and_in_small_chunks() {
    let text = "é".repeat(LONG / 2);
    let cases = [
        r#""é"+ "b" => "x""#,
        r#"regex(r"\w+@") => "x""#,
        r#""é" => "x" before (any* "!")"#,
        r#""é"+ => "x" before ("é"* "!")"#,
        r#""é" => "x" after ("!" any*)"#,
    ];
    for rule in cases {
        let planned = rules(rule, "scanner", &[]).unwrap();
        let transducer = transducer(&planned);
        assert!(transducer.apply(&text).unwrap() == text);
        let (mut stream, mut output) = (transducer.stream(), Vec::new());
        text.as_bytes()
            .chunks(3)
            .for_each(|chunk| stream.feed(chunk, &mut output).unwrap());
        stream.finish(&mut output).unwrap();
        assert!(output == text.as_bytes());
    }
}

#[test]
fn a_stream_keeps_no_match_that_only_one_rule_can_win() {
    let cases = [
        (
            r#"insert("[") word+ insert("]"), "if" => "IF""#,
            100_001,
            "]",
        ),
        (r#"word+ => "x""#, 1, ""),
        (r#"(word => "*")+ insert("!")"#, 50_000, "!"),
    ];
    for (written, settled, rest) in cases {
        let planned = rules(written, "scanner", &[]).unwrap();
        assert_eq!(scanners(&planned), 1);
        let (transducer, chunk) = (transducer(&planned), "é".repeat(500));
        let (mut stream, mut output) = (transducer.stream(), Vec::with_capacity(200_000));
        let allocations = allocation_counter::measure(|| {
            (0..100).for_each(|_| stream.feed(&chunk, &mut output).unwrap());
        });
        assert!(
            allocations.bytes_max < 4_000,
            "{written}: {}",
            allocations.bytes_max
        );
        assert!(
            output.len() >= settled - 1 || written.contains("=> \"x\""),
            "{written}"
        );
        stream.finish(&mut output).unwrap();
        assert_eq!(output.len(), settled + rest.len(), "{written}");
    }
}

#[test]
fn a_stream_writes_what_is_settled_at_once() {
    let (mut stream, mut output) = (NUMBERS.stream(), Vec::new());
    stream.feed("one two\non", &mut output).unwrap();
    assert_eq!(output, b"1 two\n");
}
