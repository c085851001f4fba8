//! The edges of the calls' contracts.

use std::io::{self, ErrorKind, Read};

use fst_runtime::Rejected;

fst_macros::transducer! {
    static FIRST_BYTE: Transducer = byte delete(byte*);
    static NOTHING: Transducer = [];
    static BRACKETS: Transducer = insert("[") 'a'..='z'* insert("]");
    static TRIM: Transducer = replace { delete(" "+) before ("\n" | end) };
}

#[test]
fn apply_never_returns_invalid_utf8() {
    assert_eq!(FIRST_BYTE.apply("ab").as_deref(), Ok("a"));
    let error = FIRST_BYTE.apply("é").unwrap_err();
    assert!(error.to_string().contains("not UTF-8"));
    assert_eq!(FIRST_BYTE.apply_bytes("é"), Ok(vec![0xC3]));
}

#[test]
fn the_empty_machine_rejects_at_the_start() {
    for input in ["", "a"] {
        assert_eq!(NOTHING.apply(input).unwrap_err().offset(), 0);
    }
    assert_eq!(NOTHING.apply_lines("", &mut Vec::new()), Ok(()));
}

#[test]
fn lines_keep_their_ends() {
    for (input, expected) in [("", ""), ("\n", "[]\n"), ("a\r\n\nb", "[a]\r\n[]\n[b]")] {
        let mut output = Vec::new();
        BRACKETS.apply_lines(input, &mut output).unwrap();
        assert_eq!(output, expected.as_bytes());
    }
    let lone_return = BRACKETS.apply_lines("a\nb\rc\n", &mut Vec::new());
    assert_eq!(lone_return.unwrap_err().offset(), 3);
}

#[test]
fn a_rejected_stream_stays_rejected() {
    let (mut stream, mut output) = (BRACKETS.stream(), Vec::new());
    stream.feed("ab", &mut output).unwrap();
    let error = stream.feed("c!", &mut output).unwrap_err();
    assert_eq!(error.offset(), 3);
    assert_eq!(stream.feed("d", &mut output), Err(error));
    assert_eq!(stream.finish(&mut output), Err(error));
    assert_eq!(output, b"[abc");
}

#[test]
fn a_bimachine_holds_back_only_what_is_undecided() {
    let (mut stream, mut output) = (TRIM.stream(), Vec::new());
    stream.feed("one  \ntwo three   ", &mut output).unwrap();
    assert!(output.starts_with(b"one\ntwo thre"));
    stream.finish(&mut output).unwrap();
    assert_eq!(output, b"one\ntwo three");
}

/// Gives one byte a call, each after an interruption.
struct Halting<'a>(&'a [u8], bool);

impl Read for Halting<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        if self.1 {
            return Err(ErrorKind::Interrupted.into());
        }
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn copy_survives_interruptions_and_reports_failures() {
    let mut output = Vec::new();
    assert_eq!(
        BRACKETS.copy(Halting(b"abc", false), &mut output).unwrap(),
        5
    );
    assert_eq!(output, b"[abc]");

    let error = BRACKETS.copy(&b"ab!"[..], io::sink()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidData);
    assert_eq!(error.downcast::<Rejected>().unwrap().offset(), 2);

    let error = BRACKETS.copy(&b"abc"[..], &mut [0; 2][..]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WriteZero);
}

#[test]
fn a_cow_of_a_string_is_never_invalid_utf8() {
    assert!(FIRST_BYTE.apply_cow("é").is_err());
    assert_eq!(*FIRST_BYTE.apply_cow("é".as_bytes()).unwrap(), [0xC3]);
    // The output is a prefix of the input, and no piece of it differs.
    assert_eq!(TRIM.apply_cow(&String::from("a  ")).unwrap(), "a");
}

#[test]
fn display_pads_and_cuts_like_a_string() {
    let shown = BRACKETS.display("ab");
    assert_eq!(format!("{shown:>6}|{shown:.2}|{shown}"), "  [ab]|[a|[ab]");
}
