use fst_macros::transducer;
use fst_runtime as alias;

#[test]
fn types_paths_patterns_and_items_may_be_fragments() {
    macro_rules! declare {
        ($kind:ty, $value:ty, $runtime:path, $keys:pat, $wrap:path, $item:item) => {
            transducer! {
                static KIND: $kind = { "a" => 1 };
                static VALUE: Map<$value> = { "a" => &["b"] };
                #[fst(crate = $runtime)]
                static PATTERN: Set = $keys;
                static WRAPPED: Map<Option<usize>> = { "a" => $wrap(size_of::<$value>() / size_of::<usize>()) };
                $item
            }
        };
    }
    declare!(
        Map<u32>,
        &[&str],
        self::alias,
        'a'..='c' | 'x',
        Option::<usize>::Some,
        /// With attributes.
        #[fst(ignore_case)]
        static ITEM: Set = ["a"];
    );
    assert_eq!(KIND.get("a"), Some(&1));
    assert_eq!(VALUE.get("a").unwrap(), &["b"]);
    assert_eq!(PATTERN.len(), 4);
    assert_eq!(WRAPPED.get("a"), Some(&Some(2)));
    assert!(ITEM.contains("A"));
}

#[test]
fn stringify_concat_and_env_give_text() {
    macro_rules! declare {
        ($file:expr; $($name:ident),*) => {
            #[derive(Debug, PartialEq)]
            enum Name { $($name),* }
            transducer! {
                static NAMES: Map<Name> = { $(stringify!($name) => Name::$name),* };
                static TEXTS: Map = { $(::core::stringify!($name) => concat!(stringify!($name), -1, '!', true)),* };
                #[fst(profile = $file)]
                static WORDS: Set = words($file);
            }
        };
    }
    declare!(concat!(env!("CARGO_MANIFEST_DIR"), "/words.txt"); Foo, Bar);
    assert_eq!(
        (NAMES.get("Foo"), NAMES.get("Bar")),
        (Some(&Name::Foo), Some(&Name::Bar))
    );
    assert_eq!(TEXTS.get("Bar"), Some("Bar-1!true"));
    assert!(WORDS.iter().eq(["cat", "dog"]));
}
