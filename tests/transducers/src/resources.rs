//! The stack and the heap that a run takes.

use std::borrow::Cow;
use std::fmt::Write;
use std::io::{self, Read};
use std::thread;

use crate::references;
use crate::statics::{STATICS, variants};

/// All the bytes that `work` allocates, freed or not.
fn allocated_by(work: impl FnOnce()) -> u64 {
    allocation_counter::measure(work).bytes_total
}

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    let thread = thread::Builder::new().stack_size(64 << 10).spawn(work);
    thread.unwrap().join().unwrap();
}

#[test]
fn every_static_runs_on_a_small_stack() {
    on_a_small_stack(|| {
        for subject in STATICS {
            let name = subject.sample.name;
            let text = subject
                .sample
                .text(&mut fastrand::Rng::with_seed(2), 10_000);
            assert!(subject.whole(&text) == references::whole(name, &text));
            assert!(subject.lines(&text) == references::lines(name, &text));
            assert!(subject.chunks(&mut text.chunks(9000)) == references::whole(name, &text));
        }
    });
}

#[test]
fn ten_megabytes_on_a_small_stack() {
    on_a_small_stack(|| {
        let piece = "<comment>a sentence that is long enough to be skipped in bulk</comment>";
        let count = 10_000_000 / piece.len() + 1;
        let expected = references::whole("TAGS", piece.as_bytes()).map(|it| it.repeat(count));
        for subject in variants("TAGS").take(3) {
            assert!(subject.whole(piece.repeat(count).as_bytes()) == expected);
        }
    });
}

#[test]
fn a_million_deletions_on_a_small_stack() {
    on_a_small_stack(|| {
        let name = format!("A{}b", "ha".repeat(500_000));
        for subject in variants("SOUNDEX") {
            assert_eq!(subject.whole(name.as_bytes()), Ok("A100".into()));
        }
    });
}

#[test]
fn one_pass_into_a_slice_allocates_nothing() {
    for subject in variants("TAGS") {
        let text = subject
            .sample
            .text(&mut fastrand::Rng::with_seed(3), 20_000);
        let mut slice = vec![0; 100_000];
        let run = || {
            assert!(
                subject.machine.apply_to_slice(&text, &mut slice).is_ok()
                    && subject.machine.accepts(&text)
            )
        };
        assert_eq!(allocated_by(run), 0, "{}", subject.name);
    }
}

#[test]
fn a_longer_stream_takes_no_more_memory() {
    for subject in variants("UNCOMMENT").chain(variants("THOUSANDS").take(1)) {
        let allocated_for = |len| {
            let mut reader = io::repeat(b'x').take(len);
            allocated_by(|| {
                assert_eq!(
                    subject.machine.copy(&mut reader, &mut io::sink()).unwrap(),
                    len
                )
            })
        };
        assert_eq!(
            allocated_for(2 << 20),
            allocated_for(1 << 18),
            "{}",
            subject.name
        );
    }
}

#[test]
fn borrowing_and_displaying_allocate_nothing() {
    let (plain, marked) = ("é plain".repeat(3000), "é & <comment>".repeat(3000));
    let mut output = String::with_capacity(100_000);
    for subject in variants("TAGS") {
        output.clear();
        let run = || {
            assert!(matches!(
                subject.machine.apply_cow(&plain),
                Ok(Cow::Borrowed(_))
            ));
            write!(output, "{}", subject.machine.display(&marked)).unwrap();
        };
        assert_eq!(allocated_by(run), 0, "{}", subject.name);
        assert!(output == "é &amp; <C>".repeat(3000));
    }
}

#[test]
fn several_passes_over_a_short_input_allocate_nothing() {
    for subject in variants("THOUSANDS").chain(variants("CASCADE")) {
        let text = subject.sample.text(&mut fastrand::Rng::with_seed(3), 80);
        let mut output = Vec::with_capacity(1000);
        let run = || subject.machine.apply_into(&text, &mut output).unwrap();
        assert_eq!(allocated_by(run), 0, "{}", subject.name);
    }
}
