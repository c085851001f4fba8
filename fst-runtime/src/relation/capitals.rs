//! Giving an output the capitals of its input, as lttoolbox's `lt-proc` does.

use alloc::vec::Vec;

use super::symbols::{first_character, longest_match};

/// Appends `output` to `result`. If `input` starts with a capital, so does the result; if it ends
/// with another, all letters outside tags are capitals.
#[inline]
pub fn restore(tags: &[u8], input: &[u8], mut output: &[u8], result: &mut Vec<u8>) {
    let mut characters = input.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    let starts_with_capital = characters.next().is_some_and(char::is_uppercase);
    let ends_with_capital = characters.last().is_some_and(char::is_uppercase);
    while starts_with_capital && !output.is_empty() {
        let length = match (tag_length(tags, output), first_character(output)) {
            (0, Some(character)) => {
                // A letter whose capital is two letters, as that of `ß` is, stays.
                let mut capitals = character.to_uppercase();
                let capital = capitals.next().filter(|_| capitals.len() == 0);
                let mut buffer = [0; 4];
                result.extend(
                    capital
                        .unwrap_or(character)
                        .encode_utf8(&mut buffer)
                        .bytes(),
                );
                character.len_utf8()
            }
            (length, _) => {
                result.extend_from_slice(&output[..length.max(1)]);
                length.max(1)
            }
        };
        output = &output[length..];
        if !ends_with_capital {
            break;
        }
    }
    result.extend_from_slice(output);
}

/// The length of the tag that `text` starts with, or 0. A machine without symbols of several
/// characters has no list of tags, and is taken to write `<n>`, `[n]` or `+Noun`.
#[inline]
fn tag_length(tags: &[u8], text: &[u8]) -> usize {
    let closed_by = |last: u8| {
        text.iter()
            .position(|&byte| byte == last)
            .map_or(0, |at| at + 1)
    };
    match text {
        _ if !tags.is_empty() => longest_match(tags, text).1,
        [b'<', ..] => closed_by(b'>'),
        [b'[', ..] => closed_by(b']'),
        [b'+', b'A'..=b'Z' | b'0'..=b'9', ..] => {
            1 + text[1..]
                .iter()
                .take_while(|byte| byte.is_ascii_alphanumeric())
                .count()
        }
        _ => 0,
    }
}
