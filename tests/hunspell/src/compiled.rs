//! The macro and the builders give the same statics.

fst_macros::transducer! {
    static WORDS: Set = words("data/small.dic");
    static STEMS: Map = table("data/small.dic");
    #[fst(skip_lines = 1, comment = "#", delimiter = "whitespace", ragged)]
    static TYPES: Map = table("data/types.txt");
    #[fst(skip_lines = 1, comment = ["#", "//"], delimiter = "whitespace", key_column = "2..")]
    static BY_EXTENSION: Map = table("data/types.txt");
}
fst_runtime::include_fst!("AUTO_WORDS");
fst_runtime::include_fst!("AUTO_STEMS");
fst_runtime::include_fst!("CODE_WORDS");
fst_runtime::include_fst!("CODE_STEMS");
fst_runtime::include_fst!("TABLE_WORDS");
fst_runtime::include_fst!("TABLE_STEMS");
fst_runtime::include_fst!("BUILT_TYPES");
fst_runtime::include_fst!("MANY");

const FORMS: [(&str, &[&str]); 12] = [
    ("ax", &["ax"]),
    ("axe", &["axe"]),
    ("axes", &["ax", "axe"]),
    ("café", &["café"]),
    ("cafés", &["café"]),
    ("drink", &["drink"]),
    ("drinkable", &["drink"]),
    ("drinkables", &["drink"]),
    ("flies", &["fly"]),
    ("fly", &["fly"]),
    ("scissors", &["scissor"]),
    ("undrinkable", &["drink"]),
];
const OTHERS: [&str; 6] = ["7", "ax/Pl", "flys", "scissor", "undrink", "undrinkables"];

#[test]
fn a_set_has_the_forms_and_a_map_their_stems() {
    macro_rules! check {
        ($($set:ident $map:ident),*) => {$(
            assert!($set.iter().eq(FORMS.map(|(form, _)| form)));
            for (form, stems) in FORMS {
                assert!($set.contains(form) && $map.get_all(form).eq(stems.iter().copied()));
            }
            for other in OTHERS {
                assert!(!$set.contains(other) && $map.get(other).is_none());
            }
        )*};
    }
    check!(WORDS STEMS, AUTO_WORDS AUTO_STEMS, CODE_WORDS CODE_STEMS, TABLE_WORDS TABLE_STEMS);
}

#[test]
fn the_options_of_tables_reach_the_reader() {
    let expected = [
        ("text/html".to_string(), "html htm"),
        ("text/none".into(), ""),
    ];
    assert!(TYPES.iter().eq(expected.clone()) && BUILT_TYPES.iter().eq(expected));
    assert_eq!(
        (BY_EXTENSION.len(), BY_EXTENSION.get("htm")),
        (2, Some("text/html"))
    );
}

#[test]
fn a_set_may_have_too_many_forms_to_list() {
    let stem = format!("{:x<300}", 7);
    for (front, is_key) in [
        ("s", true),
        ("p2s", true),
        ("p3", true),
        ("p3s", false),
        ("", false),
    ] {
        assert_eq!(MANY.contains(format!("{front}{stem}")), is_key, "{front}");
    }
    assert_eq!(MANY.len(), 1001 * 1000 + 1);
    assert_eq!(MANY.key_at(0).as_deref(), Some("extra"));
    assert_eq!(MANY.index_of(format!("s{:x<300}", 9)), Some(MANY.len() - 1));
}

#[test]
fn whatever_needs_the_list_refuses_such_a_set() {
    let file = concat!(env!("OUT_DIR"), "/many.dic");
    let folder = tempfile::tempdir().unwrap();
    let set = || fst_build::Set::new("S").file(file).out_dir(folder.path());
    let map = fst_build::Map::new("M").file(file).out_dir(folder.path());
    for (result, part) in [
        (map.compile(), "only a `Set`"),
        (set().ignore_case().compile(), "only a `Set`"),
        (set().compile_phf(), "too many keys"),
    ] {
        assert!(result.unwrap_err().to_string().contains(part));
    }
}
