//! The machines of `build.rs`, and imports in the macro.

use std::{ops::ControlFlow, path::Path};

use crate::{
    cases::{check_answers, thousands},
    machine::all_strings,
};

fst_runtime::include_fst!("FIELDS");
fst_runtime::include_fst!("NUMBERS");

/// Includes the statics, and yields each one's `apply_bytes`.
macro_rules! strategies {
    ($($name:ident $file:literal),*) => {{
        mod statics {
            $(fst_runtime::include_fst!($file);)*
        }
        let all: [fn(&[u8]) -> Option<Vec<u8>>; 3] = [$(|input| statics::$name.apply_bytes(input).ok()),*];
        all
    }};
}

#[test]
fn inr_cases_agree_under_every_strategy() {
    let cursor = strategies!(CURSOR_AUTO "CURSOR_AUTO", CURSOR_CODE "CURSOR_CODE", CURSOR_TABLE "CURSOR_TABLE");
    let empty =
        strategies!(EMPTY_AUTO "EMPTY_AUTO", EMPTY_CODE "EMPTY_CODE", EMPTY_TABLE "EMPTY_TABLE");
    let lag = strategies!(LAG_AUTO "LAG_AUTO", LAG_CODE "LAG_CODE", LAG_TABLE "LAG_TABLE");
    let tags = strategies!(TAGS_AUTO "TAGS_AUTO", TAGS_CODE "TAGS_CODE", TAGS_TABLE "TAGS_TABLE");
    let bytes =
        strategies!(BYTES_AUTO "BYTES_AUTO", BYTES_CODE "BYTES_CODE", BYTES_TABLE "BYTES_TABLE");
    for (name, machines) in [
        ("colon_clsseq_cursor", cursor),
        ("empty_by_composition", empty),
        ("lead_uneven_lag", lag),
        ("real_tag_attributes", tags),
        ("real_utf8_bytes", bytes),
    ] {
        for apply in machines {
            check_answers(&Path::new("inr/cases").join(name), apply);
        }
    }
}

#[test]
fn an_inr_bimachine_agrees_under_every_strategy() {
    for apply in strategies!(THOUSANDS_AUTO "THOUSANDS_AUTO", THOUSANDS_CODE "THOUSANDS_CODE", THOUSANDS_TABLE "THOUSANDS_TABLE")
    {
        for input in all_strings(&["0", "1"], 8) {
            assert_eq!(
                apply(input.as_bytes()),
                thousands(&input).map(String::into_bytes)
            );
        }
    }
}

#[test]
fn wildcards_flags_and_weights_agree_under_every_strategy() {
    let reference = |input: &str| match input.split_once("+Pl") {
        None => Some(input.to_owned()),
        Some((stem, "")) if stem.ends_with(['s', 'x']) => Some(format!("{stem}es")),
        Some((stem, "")) => Some(format!("{stem}s")),
        Some(_) => None,
    };
    for apply in strategies!(PLURALS_AUTO "PLURALS_AUTO", PLURALS_CODE "PLURALS_CODE", PLURALS_TABLE "PLURALS_TABLE")
    {
        for input in all_strings(&["x", "語", " ", "+P", "l", "+Pl"], 4) {
            let expected = reference(&input).map(String::into_bytes);
            assert_eq!(apply(input.as_bytes()), expected, "{input}");
        }
    }
}

#[test]
fn declared_tokens_reach_the_closure() {
    let (mut output, mut seen) = (Vec::new(), Vec::new());
    let run = FIELDS.apply_with(r#""ab","c""#, &mut output, |action, at| {
        seen.push((*action, at.input, at.output));
        ControlFlow::<()>::Continue(())
    });
    assert_eq!(
        (run, &output[..]),
        (Ok(ControlFlow::Continue(())), &b"ab\tc"[..])
    );
    assert_eq!(
        seen,
        [
            ("START", 1, 0),
            ("END", 3, 2),
            ("START", 6, 3),
            ("END", 7, 4)
        ]
    );
}

#[test]
fn imports_take_part_in_grammars() {
    fst_macros::transducer! {
        #[fst(symbols = "att/numbers.syms")]
        static GROUPED: Transducer = att("att/numbers.txt")
            >> translate("12", "10")*
            >> inr("inr/invalid/notsseq_thousands_unbounded.inr");
    }
    assert_eq!(NUMBERS.apply("one twoone").unwrap(), "121");
    assert_eq!(GROUPED.apply("one two two one").unwrap(), "1,001");
    assert_eq!(GROUPED.apply("one three").unwrap_err().offset(), 5);
}
