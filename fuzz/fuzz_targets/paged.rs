//! Every query on a paged dictionary ends, with an answer or an error, whatever the file holds.

#![no_main]

use fst_runtime::__private::dictionary::Case;
use fst_runtime::paged::{__support::Header, Dictionary};

const BLOCK_SIZE: usize = 64;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    query(bytes, b"key");
    if let Some((file, key)) = sealed(bytes) {
        query(&file, key);
    }
});

/// A file with valid checksums around arbitrary contents, which chance would never produce, and a key.
fn sealed(bytes: &[u8]) -> Option<(Vec<u8>, &[u8])> {
    let (&[flags, start, longest_key, key_length], rest) = bytes.split_first_chunk()?;
    let (key, contents) = rest.split_at_checked(usize::from(key_length % 16))?;
    let mut file = [&[0; BLOCK_SIZE], contents].concat();
    file.resize(file.len().next_multiple_of(BLOCK_SIZE), 0);
    let header = Header {
        is_map: flags & 1 != 0,
        case: [Case::Exact, Case::Unicode, Case::Ascii][usize::from(flags >> 1) % 3],
        address_width: 2 + (flags >> 2) % 3,
        block_size: BLOCK_SIZE as u32,
        block_count: (file.len() / BLOCK_SIZE) as u32,
        start: start.into(),
        key_count: (flags >> 4).into(),
        longest_key: longest_key.into(),
    };
    header.seal(&mut file);
    Some((file, key))
}

fn query(file: &[u8], key: &[u8]) {
    let Ok(dictionary) = Dictionary::new(file, [0; 3 * BLOCK_SIZE]) else {
        return;
    };
    let is_key = dictionary.contains(key);
    if let (Ok(is_key), Ok(longest)) = (is_key, dictionary.longest_prefix(key)) {
        assert_eq!(is_key, longest == Some(key));
    }
    dictionary.get_all(key).ok();
    dictionary.get_integer::<i64>(key).ok();
    dictionary.get_into(key, &mut [0; 8]).ok();
    for prefix in [key, b""] {
        assert!(dictionary.starting_with_bytes(prefix).count() <= dictionary.len() + 1);
    }
    dictionary.verify().ok();
}
