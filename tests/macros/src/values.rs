use std::{borrow::Cow, fmt::Debug, ops::ControlFlow, panic::Location};

use fst_macros::transducer;

#[test]
fn an_expression_fragment_keeps_its_grouping_everywhere() {
    macro_rules! check {
        ($sum:expr, $negative:literal, $less:expr) => {{
            transducer! {
                static BARE: Map<u32> = { "a" => $sum * 2, "b" => $sum };
                static NESTED: Map<(u32,)> = { "a" => (1 + 1 * 2,), "b" => ($sum * 2,) };
                static METHOD: Map<i32> = { "a" => $negative.pow(2), "b" => $less as i32 };
                static ACTION: Transducer<u32> = "a" @($sum * 2);
            }
            assert_eq!((BARE.get("a"), BARE.get("b")), (Some(&4), Some(&2)));
            assert_eq!(
                (NESTED.get("a"), NESTED.get("b")),
                (Some(&(3,)), Some(&(4,)))
            );
            assert_eq!((METHOD.get("a"), METHOD.get("b")), (Some(&9), Some(&1)));
            let action = ACTION.apply_with("a", &mut Vec::new(), |action, _| {
                ControlFlow::Break(*action)
            });
            assert_eq!(action, Ok(ControlFlow::Break(4)));
        }};
    }
    check!(1 + 1, -3i32, 1 < 2);
}

#[test]
fn values_with_one_text_keep_their_own_places() {
    #[track_caller]
    const fn here() -> u32 {
        Location::caller().line()
    }
    let first = line!() + 3;
    transducer! {
        static LINES: Map<u32> = {
            "a" => line!(),
            "b" => line!(),
            "c" => here(),
            "d" => here(),
            "e" => u32::pow(2, 2),
            "e" => u32::pow(2, 2),
        };
    }
    assert_eq!(
        ["a", "b", "c", "d"].map(|key| LINES.get(key).unwrap() - first),
        [0, 1, 2, 3]
    );
    assert!(LINES.get_all("e").eq([&4]));
}

#[test]
fn actions_with_one_text_keep_their_own_places() {
    macro_rules! seven {
        () => {
            7
        };
    }
    let first = line!() + 3;
    transducer! {
        static LINES: Transducer<u32> =
            "a" @(line!())
            "b" @(line!());
        // Two paths read "a", and agree because their actions are one.
        static AGREED: Transducer<u32> = @(seven!()) "a" | @(seven!()) "a"+;
    }
    let mut seen = Vec::new();
    let mut note = |action: &u32, _| {
        seen.push(*action);
        ControlFlow::<()>::Continue(())
    };
    assert!(LINES.apply_with("ab", &mut Vec::new(), &mut note).is_ok());
    assert!(AGREED.apply_with("a", &mut Vec::new(), &mut note).is_ok());
    assert_eq!(seen, [first, first + 1, 7]);
}

#[test]
fn types_leave_out_the_lifetimes_that_a_static_may() {
    transducer! {
        static TESTS: Map<(fn(&str) -> bool, &str)> = { "a" => (str::is_empty, "x") };
        static COWS: Map<Cow<str>> = { "a" => Cow::Borrowed("x") };
        static ANONYMOUS: Map<Cow<'_, str>> = { "a" => Cow::Borrowed("y") };
        static OBJECTS: Map<&dyn Debug> = { "a" => &1 };
        static ACTIONS: Transducer<Cow<str>> = "a" @(Cow::Borrowed("z"));
    }
    let (is_empty, text) = TESTS.get("a").unwrap();
    assert!(is_empty(&text.replace('x', "")) && *text == "x");
    assert_eq!(
        [COWS.get("a").unwrap(), ANONYMOUS.get("a").unwrap()],
        ["x", "y"]
    );
    assert_eq!(format!("{:?}", OBJECTS.get("a").unwrap()), "1");
    let action = ACTIONS.apply_with("a", &mut Vec::new(), |action, _| {
        ControlFlow::Break(action.to_string())
    });
    assert_eq!(action, Ok(ControlFlow::Break("z".into())));
}

#[test]
fn a_comma_inside_a_value_does_not_end_it() {
    struct Pair<A, B>(A, B);
    impl<A, B> Pair<A, B> {
        const SIZE: usize = size_of::<A>() + size_of::<B>();
    }
    transducer! {
        static SUMS: Map<fn(u8, u8) -> u8> = { "+" => |a, b| a + b, "|" => |a, b| a | b };
        static SIZES: Map<usize> = { "a" => Pair::<u8, u16>::SIZE, "b" => 1 << 2, "c" => 1 | 4, };
    }
    assert_eq!(["+", "|"].map(|key| SUMS.get(key).unwrap()(3, 1)), [4, 3]);
    assert_eq!(
        ["a", "b", "c"].map(|key| *SIZES.get(key).unwrap()),
        [3, 4, 5]
    );
}
