//! Counting words in bounded memory.

use std::cmp::Reverse;

use fst_base::collections::Interner;
use fst_base::sort::Arrange;

use super::Weighted;

/// Anything longer is not a word that a dictionary would hold.
const LONGEST_WORD: usize = 128;
/// Text without spaces has long "words": a selection holds this many bytes a word at most.
const MEAN_WORD: usize = 12;
/// The table is cut back to the words that would be selected when it has this many times as many.
const SLACK: usize = 8;

const TYPOGRAPHIC_APOSTROPHE: &[u8] = "’".as_bytes();

pub struct WordCounts {
    most_words: usize,
    words: Interner<u8>,
    counts: Vec<u64>,
    /// What is known about each character below U+10000, since the Unicode tables are slow.
    is_letter: Vec<Option<bool>>,
}

impl WordCounts {
    pub fn new(most_words: usize) -> Self {
        Self {
            most_words,
            words: Interner::default(),
            counts: Vec::new(),
            is_letter: Vec::new(),
        }
    }

    pub fn count_all(&mut self, text: &[u8]) {
        let (mut at, len) = (0, text.len());
        while at < len {
            let start = at;
            // Behind the last letter. `at` may run one apostrophe ahead, which counts only if a
            // letter follows it.
            let mut end = at;
            while at < len {
                match text[at] {
                    b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' => at += 1,
                    b'\'' if at == end && at > start => {
                        at += 1;
                        continue;
                    }
                    0..0x80 => break,
                    _ if at == end
                        && at > start
                        && text[at..].starts_with(TYPOGRAPHIC_APOSTROPHE) =>
                    {
                        at += TYPOGRAPHIC_APOSTROPHE.len();
                        continue;
                    }
                    _ => match self.letter_length(&text[at..]) {
                        Some(length) => at += length,
                        None => break,
                    },
                }
                end = at;
            }
            if end > start && end - start <= LONGEST_WORD {
                self.add(&text[start..end], 1);
            }
            at = end + 1;
        }
    }

    /// The length of the character beyond ASCII that `text` starts with, if it belongs in a word.
    fn letter_length(&mut self, text: &[u8]) -> Option<usize> {
        // Decoding by hand spares an unoptimised build several calls for each character.
        let (code, length) = match *text {
            [a @ 0xC2..0xE0, b @ 0x80..0xC0, ..] => ((a as u32 & 0x1F) << 6 | b as u32 & 0x3F, 2),
            [a @ 0xE0..0xF0, b @ 0x80..0xC0, c @ 0x80..0xC0, ..] if a > 0xE0 || b >= 0xA0 => (
                (a as u32 & 0xF) << 12 | (b as u32 & 0x3F) << 6 | c as u32 & 0x3F,
                3,
            ),
            [0xF0..0xF5, _, _, _, ..] => {
                let character = str::from_utf8(&text[..4]).ok()?.chars().next()?;
                return regex_syntax::is_word_character(character).then_some(4);
            }
            _ => return None,
        };
        if self.is_letter.is_empty() {
            self.is_letter = vec![None; 0x10000];
        }
        let is_letter = self.is_letter[code as usize].get_or_insert_with(|| {
            char::from_u32(code).is_some_and(regex_syntax::is_word_character)
        });
        is_letter.then_some(length)
    }

    pub fn add(&mut self, word: &[u8], count: u64) {
        let number = self.words.intern(word) as usize;
        if let Some(known) = self.counts.get_mut(number) {
            *known = known.saturating_add(count);
            return;
        }
        self.counts.push(count);
        // The floor keeps a small selection from forgetting a word before it can recur.
        if number / SLACK > self.most_words.max(1024) {
            self.forget_rare_words();
        }
    }

    fn forget_rare_words(&mut self) {
        let Weighted { texts, counts } = self.most_frequent();
        self.words = Interner::default();
        for word in texts.iter() {
            self.words.intern(word);
        }
        self.counts = counts;
    }

    /// Words that are equally frequent stay in the order in which they first came.
    pub fn most_frequent(&self) -> Weighted {
        let counts = self.counts.as_slice();
        // Most words come once, and need no sorting.
        let (mut repeated, single): (Vec<_>, Vec<_>) =
            (0..counts.len()).partition(|&word| counts[word] > 1);
        repeated.arrange_by_key(|&word| Reverse(counts[word]));
        let mut selection = Weighted::default();
        for word in repeated.into_iter().chain(single).take(self.most_words) {
            selection.push(self.words.get(word as u32), counts[word]);
            if selection.texts.concatenated().len() / MEAN_WORD > self.most_words {
                break;
            }
        }
        selection
    }
}
