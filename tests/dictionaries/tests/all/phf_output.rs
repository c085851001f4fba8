//! What `compile_phf` writes, compiled against `phf`.

use std::collections::BTreeSet;

use crate::lists;

include!(concat!(env!("OUT_DIR"), "/phf.rs"));

#[test]
fn sets_have_their_keys_and_no_others() {
    let keys = |list| BTreeSet::from_iter(lists::entries(list).into_iter().map(|(key, _)| key));
    let (text, binary): (&phf::Set<&str>, &phf::Set<&[u8]>) = (&PHF_UNICODE, &PHF_BINARY);
    assert_eq!(
        (text.len(), binary.len()),
        (keys("unicode").len(), keys("binary").len())
    );
    assert!(
        keys("unicode")
            .iter()
            .all(|key| text.contains(str::from_utf8(key).unwrap()))
    );
    assert!(
        keys("binary")
            .iter()
            .all(|key| binary.contains(key.as_slice()))
    );
    assert!(!text.contains("absent") && !PHF_EMPTY.contains(""));
}

#[test]
fn values_are_text_integers_or_expressions() {
    let text: &phf::Map<&str, &str> = &PHF_TEXT;
    assert_eq!((text["a\"\\"], text.get("a")), ("\"); panic!(\"\n", None));
    assert_eq!(PHF_INTEGERS["least"], i64::MIN);
    assert_eq!(PHF_PAIRS["a"], (1, Some('x')));
}

#[test]
fn keys_may_be_integers_or_characters() {
    macro_rules! check {
        ($($map:ident: $ty:ident),*) => {$(
            let keys = lists::scalars(stringify!($ty));
            for key in &keys[..keys.len() - lists::ABSENT_SCALARS] {
                assert_eq!($map[&key.parse::<$ty>().unwrap()], key);
            }
        )*};
    }
    check!(PHF_U8: u8, PHF_I16: i16, PHF_U32: u32, PHF_ISIZE: isize, PHF_I128: i128, PHF_CHAR: char);
}
