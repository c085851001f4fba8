//! Transducers in a crate that has neither `std` nor `alloc`.
//!
//! Cargo unites the features of a workspace, so the runtime lacks them only under `-p no-alloc`.

#![no_std]

fst_macros::transducer! {
    let escape = replace { "<" => "&lt;", "&" => "&amp;" } >> (byte - "\0")*;

    #[fst(strategy = "code")]
    pub static CODE: Transducer = escape;
    #[fst(strategy = "table")]
    pub static TABLE: Transducer = escape;

    let mails = replace { regex(r"\w+@\w+") => "@" };
    #[fst(no_alloc)]
    pub static TREE: Transducer = "none" || "id=" replace { "<" (regex("[^>]*") >> mails) ">" };
}

#[test]
fn a_tree_of_scanners_runs() {
    let mut output = [0; 16];
    assert_eq!(TREE.apply_to_slice("id=<a@b> c@d", &mut output), Ok(10));
    assert_eq!(&output[..10], b"id=<@> c@d");
}

#[test]
fn writes_to_a_slice_and_says_when_it_is_full() {
    use fst_runtime::transducer::SliceError;

    let input = "a < b, and enough text behind it to fill a vector & more";
    let expected = "a &lt; b, and enough text behind it to fill a vector &amp; more";
    let needed = expected.len();
    let calls: [fn(&str, &mut [u8]) -> _; 2] = [
        |input, output| CODE.apply_to_slice(input, output),
        |input, output| TABLE.apply_to_slice(input, output),
    ];
    for apply in calls {
        let mut output = [0; 80];
        assert_eq!(apply(input, &mut output), Ok(needed));
        assert_eq!(&output[..needed], expected.as_bytes());
        assert_eq!(
            apply(input, &mut output[..10]),
            Err(SliceError::Full { needed })
        );
        assert!(
            matches!(apply("<\0", &mut output), Err(SliceError::Rejected(at)) if at.offset() == 1)
        );
    }
}
