//! A Hunspell dictionary gives forms that are text, or an error that can be drawn.

#![no_main]

use fst_base::{files::FileName, options::Options};

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    // The first `~` ends the affixes, and the stems follow.
    let mut parts = source.splitn(2, |&byte| byte == b'~');
    let files = ["x.aff", "x.dic"].map(|name| (name, parts.next().unwrap_or_default()));
    match fst_front::syntax::list::table(&FileName::given("x.dic"), &Options::default(), &files) {
        Ok(entries) => {
            assert_eq!(entries.keys.len(), entries.values.len());
            assert!(entries.keys.iter().all(|key| str::from_utf8(key).is_ok()));
        }
        Err(error) => assert!(!fst_build::Error::from(error).to_string().is_empty()),
    }
});
