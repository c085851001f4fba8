//! Under any options, a list or a table gives entries, or an error that can be drawn.

#![no_main]

use fst_base::{files::FileName, options::Options};
use fst_front::syntax::{list, options::Setting};

const SETTINGS: [(&str, &str); 13] = [
    ("comment", "#"),
    ("comment", "→"),
    ("skip_lines", "1"),
    ("ragged", "true"),
    ("keep_spaces", "true"),
    ("header", "true"),
    ("delimiter", "whitespace"),
    ("delimiter", " "),
    ("key_column", "2"),
    ("key_column", "2.."),
    ("value_columns", "3"),
    ("value_columns", "2.."),
    ("delimiter", "->"),
];

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    // The bits of the first two bytes choose the options, the file's name and the reader.
    let Some((&bits, text)) = source.split_first_chunk() else {
        return;
    };
    let is_set = |bit: usize| u16::from_le_bytes(bits) >> bit & 1 == 1;
    let mut options = Options::default();
    for (bit, (name, value)) in SETTINGS.into_iter().enumerate() {
        if is_set(bit) {
            Setting::new(name, [value]).apply(&mut options).unwrap();
        }
    }
    let name = if is_set(14) { "x.csv" } else { "x.txt" };
    let read = if is_set(15) { list::table } else { list::words };
    match read(&FileName::given(name), &options, &[(name, text)]) {
        Ok(entries) => assert!(entries.keys.iter().all(|key| str::from_utf8(key).is_ok())),
        Err(error) => assert!(!fst_build::Error::from(error).to_string().is_empty()),
    }
});
