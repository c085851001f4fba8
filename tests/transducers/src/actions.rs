//! Actions reach the caller in order, with the offsets of their places in the grammar.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fst_runtime::__private::transducer::{Engine, Reporting};
use fst_runtime::Transducer;
use fst_runtime::transducer::Offsets;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mark {
    Entry,
    Entity,
    End,
}

fst_macros::transducer! {
    // Which action comes first is known only five bytes later.
    let tags = (@(Mark::Entry) ("<entry>" => "<E>") @(Mark::End)
              | @(Mark::Entity) ("<entity>" => "<entity/>") @(Mark::End)
              | byte - "<")*;

    static AUTO: Transducer<Mark> = tags;
    #[fst(strategy = "code")]
    static CODE: Transducer<Mark> = tags;
    #[fst(strategy = "table")]
    static TABLE: Transducer<Mark> = tags;
    #[fst(__passes = "bimachine")]
    static TWO_PASSES: Transducer<Mark> = tags;
}

type Event = (Mark, usize, usize);

/// An input, its output and its actions.
fn example() -> (String, String, Vec<Event>) {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut input, mut output, mut events) = (String::new(), String::new(), Vec::new());
    for _ in 0..400 {
        let text = "é.".repeat(random.usize(..20));
        let tags = [
            (Mark::Entry, "<entry>", "<E>"),
            (Mark::Entity, "<entity>", "<entity/>"),
        ];
        let (mark, from, to) = tags[random.usize(..2)];
        events.push((mark, input.len() + text.len(), output.len() + text.len()));
        input.extend([&text, from]);
        output.extend([&text, to]);
        events.push((Mark::End, input.len(), output.len()));
    }
    (input, output, events)
}

fn noting(events: &mut Vec<Event>) -> impl FnMut(&Mark, Offsets) -> ControlFlow<()> {
    |&mark, at| {
        events.push((mark, at.input, at.output));
        ControlFlow::Continue(())
    }
}

fn offsets_are_exact<M: Engine + Reporting<Reported = Mark>>(machine: &Transducer<M>) {
    let (input, expected, expected_events) = example();
    assert_eq!(machine.apply(&input).as_ref(), Ok(&expected));

    let (mut output, mut events) = (b"kept".to_vec(), Vec::new());
    assert!(
        machine
            .apply_with(&input, &mut output, noting(&mut events))
            .unwrap()
            .is_continue()
    );
    assert_eq!(
        (&output[4..], &events),
        (expected.as_bytes(), &expected_events)
    );

    for size in [1, 3, 100, 5000] {
        let (mut stream, mut events) = (machine.stream(), Vec::new());
        for chunk in input.as_bytes().chunks(size) {
            assert!(
                stream
                    .feed_with(chunk, &mut Vec::new(), noting(&mut events))
                    .is_ok()
            );
        }
        assert!(
            stream
                .finish_with(&mut Vec::new(), noting(&mut events))
                .is_ok()
        );
        assert_eq!(events, expected_events);
    }
}

fn the_closure_stops_the_run<M: Engine + Reporting<Reported = Mark>>(machine: &Transducer<M>) {
    let stop = |&mark: &Mark, at: Offsets| match mark {
        Mark::Entity => ControlFlow::Break(at.input),
        _ => ControlFlow::Continue(()),
    };
    let (input, mut output) = ("a<entry>b<entity>c<entity>", Vec::new());
    assert_eq!(
        machine.apply_with(input, &mut output, stop),
        Ok(ControlFlow::Break(9))
    );
    assert_eq!(output, b"a<E>b");

    let mut stream = machine.stream();
    assert_eq!(
        stream.feed_with(input, &mut output, stop),
        Ok(ControlFlow::Break(9))
    );
    assert_eq!(stream.finish(&mut output).unwrap_err().offset(), 9);
}

#[test]
fn offsets_are_exact_under_every_strategy() {
    offsets_are_exact(&AUTO);
    offsets_are_exact(&CODE);
    offsets_are_exact(&TABLE);
    offsets_are_exact(&TWO_PASSES);
    offsets_are_exact(&AUTO.as_dyn_with_actions());
}

#[test]
fn the_closure_stops_the_run_under_every_strategy() {
    the_closure_stops_the_run(&AUTO);
    the_closure_stops_the_run(&CODE);
    the_closure_stops_the_run(&TABLE);
    the_closure_stops_the_run(&TWO_PASSES);
    the_closure_stops_the_run(&TWO_PASSES.as_dyn_with_actions());
}

#[test]
fn a_panic_in_the_closure_keeps_the_earlier_output() {
    let panics = |_: &Mark, _| -> ControlFlow<()> { panic!("in the caller's closure") };
    let machines = [
        &AUTO.as_dyn_with_actions(),
        &TABLE.as_dyn_with_actions(),
        &TWO_PASSES.as_dyn_with_actions(),
    ];
    // Before the longer input's action, the vector has to grow.
    for input in ["a<entry>".into(), "a".repeat(5000) + "<entry>"] {
        for machine in machines {
            let (mut output, mut stream) = (b"kept".to_vec(), machine.stream());
            let whole = || machine.apply_with(&input, &mut output, panics);
            assert!(catch_unwind(AssertUnwindSafe(whole)).is_err());
            assert!(output.starts_with(b"kept") && output[4..].iter().all(|&byte| byte == b'a'));

            let chunk = || stream.feed_with(format!("{input}a"), &mut output, panics);
            assert!(catch_unwind(AssertUnwindSafe(chunk)).is_err());
            assert!(output.starts_with(b"kept"));
            assert!(stream.finish(&mut output).is_err());
        }
    }
}
