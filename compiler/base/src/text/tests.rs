use super::*;

const TEXT: &str = "café\r\n日本語\n𝄞 clef\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn decoded(bytes: &[u8], label: Option<&str>) -> Result<String, String> {
    let encoding = label.map(|label| encoding(label).unwrap());
    match decode("f.txt", bytes.to_vec(), encoding) {
        Ok(source) => Ok(String::from_utf8(source.bytes.clone()).unwrap()),
        Err(error) => Err(format!("{}; {}", error.message, error.help.unwrap())),
    }
}

#[track_caller]
fn assert_refused(bytes: &[u8], label: Option<&str>, parts: &[&str]) {
    let error = decoded(bytes, label).unwrap_err();
    assert!(parts.iter().all(|part| error.contains(part)), "{error}");
}

#[test]
fn a_byte_order_mark_decides_and_is_dropped() {
    let marked = format!("\u{FEFF}{TEXT}");
    let little = utf16(&marked, u16::to_le_bytes);
    let big = utf16(&marked, u16::to_be_bytes);
    for bytes in [marked.as_bytes(), &little, &big] {
        assert_eq!(decoded(bytes, None).unwrap(), TEXT);
        assert_eq!(decoded(bytes, Some("utf-16be")).unwrap(), TEXT);
    }
}

#[test]
fn utf16_without_a_mark_needs_the_option() {
    for text in [TEXT, "word", "a\nb\n", "да\nнет\n"] {
        let little = utf16(text, u16::to_le_bytes);
        assert_refused(&little, None, &["`encoding`", "utf-16le"]);
        assert_eq!(decoded(&little, Some("utf-16le")).unwrap(), text);
        assert_refused(&utf16(text, u16::to_be_bytes), None, &["utf-16be"]);
    }
}

#[test]
fn a_stray_nul_is_not_utf16() {
    for text in ["a\0b\n", "a\n\0\nb\n", "ab\n\0\nc\nd"] {
        assert_eq!(decoded(text.as_bytes(), None).unwrap(), text);
    }
}

#[test]
fn bad_bytes_are_reported_with_their_line() {
    assert_refused(b"a\r\nb\rcaf\xE9\n", None, &["line 3 ", "`encoding`"]);
    assert_refused(b"\xFF\xFEa\0\n\0\x00\xD8b\0", None, &["line 2 ", "UTF-16"]);
    assert_refused(b"\xFF\xFEa\0\n", None, &["line 1 ", "UTF-16"]);
    assert_refused(b"\xFF\xFE\0\0a\0\0\0", None, &["UTF-32"]);
}

#[test]
#[cfg(feature = "encodings")]
fn legacy_encodings_convert_but_never_garble_utf8() {
    assert_eq!(decoded(b"caf\xE9", Some("Latin-1")).unwrap(), "café");
    assert_eq!(decoded(b"\xC6\xFC\n", Some("euc-jp")).unwrap(), "日\n");
    assert_refused(b"a\n\xC6\n", Some("euc-jp"), &["line 2 ", "EUC-JP"]);
    assert_refused("café".as_bytes(), Some("latin1"), &["is in UTF-8"]);
    assert_refused(b"a\0\n\0", Some("latin1"), &["is in UTF-16LE"]);
}

#[test]
fn a_wrong_kind_of_unicode_in_the_option_is_refused() {
    assert_refused(
        b"ab\ncd\n",
        Some("utf-16le"),
        &["is in UTF-8", "says UTF-16LE"],
    );
    let big = utf16("ab\ncd\n", u16::to_be_bytes);
    assert_refused(&big, Some("utf-16"), &["is in UTF-16BE", "says UTF-16LE"]);
    assert_eq!(decoded(b"a\0\n\0", Some("utf-8")).unwrap(), "a\0\n\0");
}

#[test]
fn files_that_only_look_like_plain_text_are_refused() {
    let pointer = b"version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n";
    assert_refused(pointer, None, &["git lfs pull"]);
    assert_refused(b"{\\rtf1\\ansi apple\\\npear}", None, &["rich text"]);
}

#[test]
#[cfg(feature = "encodings")]
fn a_corpus_need_not_be_in_the_encoding_of_the_word_list() {
    let long = "日本語".repeat(500) + "\n";
    let cases: [(&[u8], &str); 3] = [
        (long.as_bytes(), &long),
        (&utf16(TEXT, u16::to_le_bytes), TEXT),
        (b"\xC6\xFC\n", "日\n"),
    ];
    for (bytes, expected) in cases {
        let (mut decoder, mut text) = (LenientDecoder::new(encoding("euc-jp").ok()), Vec::new());
        decoder.feed(bytes, &mut text);
        decoder.finish(&mut text);
        assert_eq!(text, expected.as_bytes());
    }
}

#[test]
fn lenient_decoding_does_not_depend_on_the_chunks() {
    let long = TEXT.repeat(400);
    let marked = utf16(&format!("\u{FEFF}{long}"), u16::to_be_bytes);
    let cases: [(&[u8], &[u8]); 4] = [
        (&marked, long.as_bytes()),
        (&utf16(&long, u16::to_le_bytes), long.as_bytes()),
        (b"\xEF\xBB\xBFcaf\xE9", b"caf\xE9"),
        (b"\xFF\xFE\x00\xDCa\0b", "\u{FFFD}a\u{FFFD}".as_bytes()),
    ];
    for (bytes, expected) in cases {
        for size in [1, 3, 5000] {
            let (mut decoder, mut text) = (LenientDecoder::new(None), Vec::new());
            for chunk in bytes.chunks(size) {
                decoder.feed(chunk, &mut text);
            }
            decoder.finish(&mut text);
            assert_eq!(text, expected);
        }
    }
}
