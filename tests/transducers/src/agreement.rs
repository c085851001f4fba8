//! Every call on every static gives the reference's answer.

use std::borrow::Cow;
use std::fmt::Write;

use fastrand::Rng;
use fst_runtime::transducer::SliceError;

use crate::references;
use crate::statics::{STATICS, Static};

/// Texts of many lengths: as they are, without line ends, and with a byte changed or cut short.
fn inputs(subject: &Static) -> Vec<Vec<u8>> {
    let random = &mut Rng::with_seed(1);
    let mut inputs = vec![Vec::new()];
    for len in (1..80).step_by(3).chain([200, 1000, 10_000]) {
        let text = subject.sample.text(random, len);
        let mut one_line = text.clone();
        one_line.retain(|byte| !b"\r\n".contains(byte));
        let mut changed = text.clone();
        changed[random.usize(..text.len())] = [random.u8(..), b'\r', b'!', b'b'][random.usize(..4)];
        inputs.extend([text[..len].to_vec(), text, one_line, changed]);
    }
    inputs
}

fn each(check: impl Fn(&Static, &[u8]) -> bool) {
    for subject in STATICS {
        for input in inputs(subject) {
            let start = input[..input.len().min(200)].escape_ascii();
            assert!(
                check(subject, &input),
                "{} on {} bytes: {start}\n{}",
                subject.name,
                input.len(),
                subject.sample.grammar
            );
        }
    }
}

#[test]
fn whole_inputs() {
    each(|subject, input| {
        let expected = references::whole(subject.sample.name, input);
        subject.machine.accepts(input) == expected.is_ok() && subject.whole(input) == expected
    });
}

#[test]
fn lines() {
    each(|subject, input| subject.lines(input) == references::lines(subject.sample.name, input));
}

#[test]
fn slices_of_exactly_the_right_length_or_one_less() {
    each(
        |subject, input| match references::whole(subject.sample.name, input) {
            Ok(expected) => {
                let (mut slice, needed) = (vec![0; expected.len()], expected.len());
                let fits = subject.machine.apply_to_slice(input, &mut slice) == Ok(needed)
                    && slice == expected;
                fits && slice.split_last_mut().is_none_or(|(_, shorter)| {
                    subject.machine.apply_to_slice(input, shorter)
                        == Err(SliceError::Full { needed })
                })
            }
            Err(offset) => matches!(
                subject.machine.apply_to_slice(input, &mut []),
                Err(SliceError::Rejected(rejected)) if rejected.offset() == offset
            ),
        },
    );
}

#[test]
fn streams_cut_anywhere() {
    each(|subject, input| {
        let expected = references::whole(subject.sample.name, input);
        let agrees = |chunks: &mut dyn Iterator<Item = &[u8]>| subject.chunks(chunks) == expected;
        if input.len() > 100 {
            return agrees(&mut input.chunks(input.len() / 3));
        }
        let in_two = |cut| agrees(&mut <[_; 2]>::from(input.split_at(cut)).into_iter());
        agrees(&mut input.chunks(1)) && (input.len() > 30 || (0..=input.len()).all(in_two))
    });
}

#[test]
fn only_an_unchanged_input_is_borrowed() {
    each(|subject, input| {
        let output = subject.machine.apply_cow(input).map_err(|it| it.offset());
        match (output, references::whole(subject.sample.name, input)) {
            (Ok(Cow::Borrowed(output)), Ok(expected)) => output == input && expected == input,
            (Ok(Cow::Owned(output)), Ok(expected)) => output == expected && expected != input,
            (output, expected) => output.err() == expected.err(),
        }
    });
}

#[test]
fn display_writes_what_is_text_and_fails_otherwise() {
    each(|subject, input| {
        let expected = references::whole(subject.sample.name, input).ok();
        let mut output = String::new();
        let written = write!(output, "{}", subject.machine.display(input));
        written.ok().map(|()| output) == expected.and_then(|it| String::from_utf8(it).ok())
    });
}
