use std::{collections::BTreeMap, io::Cursor};

use fst_base::diagnostic::Span;

use super::*;

const TEXT: &[u8] = b"the cat's hat, the \\ \"caf\xc3\xa9\"\n\tthe \xff\x00 end\rof it ";
const VERSION_1: &[u8] = include_bytes!("version-1.profile");

fn load_as(bytes: &[u8], options: &Options) -> Result<Corpus, Diagnostic> {
    let file = FileName {
        path: "corpus".into(),
        span: Span::described("a test"),
    };
    Corpus::load(&file, options, &[("corpus", bytes)])
}

fn load(bytes: impl AsRef<[u8]>) -> Corpus {
    load_as(bytes.as_ref(), &Options::default()).unwrap()
}

fn error(bytes: impl AsRef<[u8]>) -> String {
    load_as(bytes.as_ref(), &Options::default())
        .unwrap_err()
        .message
}

fn profile(most_words: usize, texts: &[&[u8]]) -> Corpus {
    let mut profiler = Profiler::new(most_words);
    for text in texts {
        profiler.read("corpus", *text, None).unwrap();
    }
    profiler.finish()
}

fn words(corpus: &Corpus) -> Vec<(&str, u64)> {
    let words = corpus.words.iter();
    words
        .map(|(word, count)| (str::from_utf8(word).unwrap(), count))
        .collect()
}

fn utf16(text: &str) -> Vec<u8> {
    let units = "\u{FEFF}".encode_utf16().chain(text.encode_utf16());
    units.flat_map(u16::to_le_bytes).collect()
}

fn numbered_lines(count: usize) -> String {
    (0..count).map(|n| format!("line é{n}\n")).collect()
}

#[test]
fn words_are_letters_and_digits_with_apostrophes_inside() {
    let corpus = load("'tis b2 don't don’t dogs' a''b — हिन्दी、𠮷野 b2 e\u{301}’");
    let expected = [
        "b2",
        "tis",
        "don't",
        "don’t",
        "dogs",
        "a",
        "b",
        "हिन्दी",
        "𠮷野",
        "e\u{301}",
    ];
    let counts = [2].into_iter().chain([1; 9]);
    assert_eq!(
        words(&corpus),
        Vec::from_iter(expected.into_iter().zip(counts))
    );
}

#[test]
fn stray_bytes_only_end_words() {
    let corpus = load(b"ab\xffab\xc3 ab\xe0\x83\xa9ab\xed\xa0\x80ab\xf0\x9f");
    assert_eq!(words(&corpus), [("ab", 5)]);
}

#[test]
fn counts_are_exact_across_chunks_and_long_lines() {
    let mut random = fastrand::Rng::with_seed(1);
    for separator in ["\n", " ", "\r\n"] {
        let all: Vec<_> = (0..20_000)
            .map(|_| format!("é{}", random.u32(..500)))
            .collect();
        let mut expected = BTreeMap::new();
        for word in &all {
            *expected.entry(word.as_str()).or_default() += 1;
        }
        let text = all.join(separator);
        let corpus = load(&text);
        assert!(corpus.words.counts.iter().rev().is_sorted());
        assert_eq!(BTreeMap::from_iter(words(&corpus)), expected);
        let whole = text.replace('\r', "");
        assert_eq!(
            Vec::from_iter(corpus.passages.iter()),
            [(whole.as_bytes(), 1)]
        );
    }
}

#[test]
fn the_way_a_text_is_saved_makes_no_difference() {
    let text = numbered_lines(25_000);
    let clean = load(&text);
    assert!(clean == load(format!("\u{FEFF}{}", text.replace('\n', "\r\n"))));
    assert!(clean == load(utf16(&text)));
    let options = Options {
        encoding: fst_base::text::encoding("windows-1252").ok(),
        ..Options::default()
    };
    let legacy = encoding_rs::WINDOWS_1252.encode(&text).0;
    assert!(clean == load_as(&legacy, &options).unwrap());
    assert!(clean == load_as(clean.save().as_bytes(), &options).unwrap());
}

#[test]
fn passages_are_whole_lines_from_all_over_the_text() {
    let text = numbered_lines(100_000);
    let passages = load(&text).passages;
    assert!(passages.texts.concatenated().len() <= 256 * 1024);
    assert!(text.as_bytes().starts_with(passages.texts.get(0)));
    let whole_lines = |text: &[u8]| text.starts_with(b"line ") && text.ends_with(b"\n");
    assert!(passages.texts.iter().all(whole_lines));
    let stood_for: u64 = passages.iter().map(|(text, n)| text.len() as u64 * n).sum();
    assert!(stood_for.abs_diff(text.len() as u64) < 10_000);
    let last = passages.texts.get(passages.texts.len() - 1);
    assert!(last.starts_with("line é9".as_bytes()));
}

#[test]
fn a_line_without_spaces_is_cut_between_characters() {
    let corpus = load("日本語".repeat(60_000));
    assert!(corpus.passages.texts.len() > 30);
    assert!(
        corpus
            .passages
            .texts
            .iter()
            .all(|text| str::from_utf8(text).is_ok())
    );
}

#[test]
fn a_build_samples_a_large_text_evenly() {
    let line = |word: &str| format!("{word}{}\n", ".".repeat(995));
    let text = line("left").repeat(15_000) + &line("rite").repeat(5_000);
    let corpus = profiler::sample("corpus", Cursor::new(text), None).unwrap();
    let [("left", left), ("rite", rite)] = words(&corpus)[..] else {
        panic!("a word was cut: {:?}", words(&corpus));
    };
    assert!(left + rite < 9_000 && left.abs_diff(3 * rite) < 100);
}

#[test]
fn frequent_words_outlast_any_number_of_rare_ones() {
    let corpus = profile(3, &[numbered_lines(40_000).as_bytes()]);
    assert_eq!(words(&corpus), [("line", 40_000), ("é0", 1), ("é1", 1)]);
}

#[test]
fn profiles_and_texts_add_up() {
    let saved = load("a b b\n").save();
    let corpus = profile(10, &[saved.as_bytes(), b"b c"]);
    assert_eq!(words(&corpus), [("b", 3), ("a", 1), ("c", 1)]);
    assert_eq!(
        corpus.passages.texts,
        Strings::from_iter(["a b b\n", "b c"])
    );
}

#[test]
fn version_1_is_read_and_written() {
    assert_eq!(load(VERSION_1), load(TEXT));
    let fixture = str::from_utf8(VERSION_1).unwrap().replace('\r', "");
    assert_eq!(load(TEXT).save(), fixture);
}

#[test]
fn a_profile_survives_editors_and_shells() {
    let mut random = fastrand::Rng::with_seed(2);
    let noise = Vec::from_iter((0..5000).map(|_| random.u8(..)));
    for text in [TEXT, b"", &noise] {
        let corpus = load(text);
        let saved = corpus.save();
        assert_eq!(load(saved.replace('\n', "\r\n")), corpus);
        assert_eq!(load(saved.trim_end()), corpus);
        assert_eq!(load(utf16(&saved)), corpus);
    }
}

#[test]
fn damage_is_an_error() {
    let saved = load(TEXT).save().into_bytes();
    for at in "fst-profile version ".len()..saved.len() - 1 {
        assert!(error(&saved[..at]).contains("damaged"), "cut at {at}");
        let mut changed = saved.clone();
        changed[at] ^= 1;
        assert!(error(changed).contains("damaged"), "changed at {at}");
    }
}

#[test]
fn a_newer_version_and_a_compressed_text_are_refused() {
    assert!(error("fst-profile version 2\nanything").contains("has version 2"));
    assert!(error(b"\x1f\x8b\x08\x00").contains("gzip"));
}
