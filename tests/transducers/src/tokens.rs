//! A `replace` whose rules are tokens. An open string may never close, so no one pass can do it.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fst_runtime::__private::transducer::Machine;
use fst_runtime::{DynTransducer, Transducer};

fst_macros::transducer! {
    let tokens = replace {
        delete(" ")+,
        @('(') delete("(") | (@(')') delete(")") | @('=') delete("==") | @(':') delete("=")),
        @('n') '0'..='9'+ before !"x",
        @('s') delete('"' (byte - '"')* '"'),
        @('&') ("&" => "and"),
    };
    static AUTO: Transducer<char> = tokens;
    #[fst(strategy = "table")]
    static TABLE: Transducer<char> = tokens;
}

static MACHINES: [DynTransducer<char>; 2] =
    [AUTO.as_dyn_with_actions(), TABLE.as_dyn_with_actions()];

/// A token, with the input and the output before it.
type Event = (char, usize, usize);

fn reference(input: &[u8]) -> (Vec<u8>, Vec<Event>) {
    let (mut output, mut events, mut at) = (Vec::new(), Vec::new(), 0);
    while at < input.len() {
        let rest = &input[at..];
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let number = digits.saturating_sub(usize::from(rest.get(digits) == Some(&b'x')));
        let close = || rest[1..].iter().position(|&byte| byte == b'"');
        let (token, len, text): (_, _, &[u8]) = match rest {
            [b' ', ..] => (None, 1, b""),
            [mark @ (b'(' | b')'), ..] => (Some(char::from(*mark)), 1, b""),
            [b'=', b'=', ..] => (Some('='), 2, b""),
            [b'=', ..] => (Some(':'), 1, b""),
            [b'&', ..] => (Some('&'), 1, b"and"),
            [b'"', ..] => close().map_or((None, 1, b"\""), |len| (Some('s'), len + 2, b"")),
            _ if number > 0 => (Some('n'), number, &rest[..number]),
            _ => (None, 1, &rest[..1]),
        };
        events.extend(token.map(|token| (token, at, output.len())));
        output.extend_from_slice(text);
        at += len;
    }
    (output, events)
}

fn inputs() -> impl Iterator<Item = String> {
    let (mut random, long) = (fastrand::Rng::with_seed(1), "7 (".repeat(40));
    (0..200).map(move |count| {
        let pieces = [
            "(", ")", "=", " ", "12", "x", "\"", "&", "é", "no token", &long,
        ];
        String::from_iter((0..count / 4).map(|_| pieces[random.usize(..pieces.len())]))
    })
}

#[test]
fn tokens_are_a_scanner() {
    fn is_scanner<M: Machine>(transducer: &Transducer<M>) -> bool {
        let root = fst_runtime::__private::transducer::machine_of(transducer).root();
        std::any::type_name_of_val(&root).contains("::Scanning<")
    }
    assert!(is_scanner(&AUTO) && is_scanner(&TABLE));
}

#[test]
fn tokens_are_exact_however_the_input_is_cut() {
    for (input, machine) in inputs().flat_map(|input| MACHINES.map(|it| (input.clone(), it))) {
        for size in [usize::MAX, 1, 7, 90] {
            let (mut output, mut events, mut stream) = (Vec::new(), Vec::new(), machine.stream());
            let mut note = |&token: &char, at: fst_runtime::transducer::Offsets| {
                events.push((token, at.input, at.output));
                ControlFlow::<()>::Continue(())
            };
            if size == usize::MAX {
                assert!(machine.apply_with(&input, &mut output, &mut note).is_ok());
            } else {
                for chunk in input.as_bytes().chunks(size) {
                    assert!(stream.feed_with(chunk, &mut output, &mut note).is_ok());
                }
                assert!(stream.finish_with(&mut output, &mut note).is_ok());
            }
            assert_eq!(
                (output, events),
                reference(input.as_bytes()),
                "{size}: {input}"
            );
        }
    }
}

#[test]
fn the_closure_stops_among_tokens_or_panics_there() {
    let input = "(1)=(2)(3)";
    for machine in MACHINES {
        let mut output = b"kept".to_vec();
        let run = machine.apply_with(input, &mut output, |&token, at| match token {
            ':' => ControlFlow::Break(at.input),
            _ => ControlFlow::Continue(()),
        });
        assert_eq!(
            (run, &output[..]),
            (Ok(ControlFlow::Break(3)), &b"kept1"[..])
        );

        let panics = |_: &char, _| -> ControlFlow<()> { panic!("in the caller's closure") };
        let run = || machine.apply_with(input, &mut output, panics);
        assert!(catch_unwind(AssertUnwindSafe(run)).is_err());
        assert_eq!(output, b"kept1");
    }
}
