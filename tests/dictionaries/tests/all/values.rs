//! Kinds of values, and the traits of sets, maps and their iterators.

#[derive(Debug, PartialEq)]
enum Color {
    Red,
    Mixed(u8, u8),
}

const HALF: u8 = 128;

fst_macros::transducer! {
    static COLORS: Map<Color> = { "red" => Color::Red, "rouge" => Color::Red, "olive" => Color::Mixed(HALF, HALF) };
    static LIMITS: Map<i128> = {
        "least" => -170141183460469231731687303715884105728,
        "most" => 170141183460469231731687303715884105727,
    };
    static SIZES: Map<usize> = { "byte" => 1, "page" => 4096 };
    static LEMMAS: Map = { "saw" => "see", "left" => "leave", "saw" => "saw", "seen" => "see" };
    static LETTERS: Set = 'a'..='e';
    static BYTES: Set = ["a", b"\xFF"];
}

#[test]
fn values_are_expressions_integers_or_text() {
    assert_eq!(COLORS.get("olive"), Some(&Color::Mixed(128, 128)));
    assert_eq!(
        [LIMITS.get("least"), LIMITS.get("most")],
        [Some(&i128::MIN), Some(&i128::MAX)]
    );
    assert_eq!(SIZES.get("page"), Some(&4096));
    assert!(LEMMAS.get_all("saw").eq(["see", "saw"]));
}

#[test]
fn equal_values_are_stored_once() {
    assert!(std::ptr::eq(
        COLORS.get("red").unwrap(),
        COLORS.get("rouge").unwrap()
    ));
    assert!(std::ptr::eq(
        LEMMAS.get("saw").unwrap(),
        LEMMAS.get("seen").unwrap()
    ));
}

#[test]
fn ranges_take_every_form() {
    let ranges = [
        LETTERS.range("b".."d"),
        LETTERS.range("b"..="d"),
        LETTERS.range(String::from("d")..),
        LETTERS.range(..b"b"),
        LETTERS.range(..="b"),
        LETTERS.range(..),
        LETTERS.range("d".."b"),
    ];
    assert_eq!(
        ranges.map(String::from_iter),
        ["bc", "bcd", "de", "a", "ab", "abcde", ""]
    );
}

#[test]
fn iterators_skip_and_know_their_length() {
    let mut letters = LETTERS.iter();
    assert_eq!(letters.nth(1).unwrap(), "b");
    assert_eq!(letters.size_hint(), (3, Some(3)));
    assert!(letters.clone().step_by(2).eq(["c", "e"]));
    assert_eq!((letters.nth(3), letters.next()), (None, None));
    assert_eq!(LETTERS.fuzzy("x", 1).nth(4).unwrap(), "e");
}

#[test]
fn the_usual_traits_are_there() {
    fn is_shareable(_: impl Send + Sync) {}
    is_shareable((
        &COLORS,
        &LETTERS,
        COLORS.iter(),
        LETTERS.prefixes("a"),
        LEMMAS.get_all("saw"),
    ));
    assert_eq!(String::from_iter(&LETTERS), "abcde");
    assert_eq!(
        Vec::from_iter(&SIZES),
        [("byte".into(), &1), ("page".into(), &4096)]
    );
    assert_eq!(format!("{BYTES:?}"), r#"{"a", b"\xff"}"#);
    assert_eq!(
        format!("{LEMMAS:?}"),
        r#"{"left": "leave", "saw": "see", "saw": "saw", "seen": "see"}"#
    );
}

#[test]
fn a_hash_keeps_the_first_integer_beside_each_key() {
    fst_macros::transducer! {
        #[fst(__layout = "hash")]
        static LENGTHS: Map<i16> = {
            "" => 0, "one word" => 8, "one word" => -1, "has two words" => 13, "and this one is long" => 20,
        };
    }
    for key in LENGTHS.keys() {
        assert_eq!(LENGTHS.get(&key), Some(&(key.len() as i16)));
        assert_eq!(LENGTHS.get(key + "s"), None);
    }
    assert!(LENGTHS.get_all("one word").eq(&[8, -1]));
}
