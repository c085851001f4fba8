//! An even sample of a text of unknown length.

use std::mem;

use super::Weighted;

/// A passage ends with the line that takes it past this length.
const SHORTEST: usize = 2048;
/// A line that goes on past this length is cut.
pub const LONGEST: usize = 4096;
/// The size of the sample.
const MOST_BYTES: usize = 256 * 1024;

/// The length of the passage that `text` starts with. It depends on the first [`LONGEST`] bytes
/// and on whether there are more.
pub fn first_length(text: &[u8]) -> usize {
    if text.len() <= SHORTEST {
        return text.len();
    }
    let tail = &text[SHORTEST..text.len().min(LONGEST)];
    let last = |is_boundary: fn(&u8) -> bool| tail.iter().rposition(is_boundary);
    // The best cut is behind a line, then behind a word, and then in front of a character.
    let end = memchr::memchr(b'\n', tail)
        .or_else(|| (text.len() <= LONGEST).then_some(tail.len() - 1))
        .or_else(|| last(|&byte| byte == b' '))
        .map(|at| at + 1)
        .or_else(|| last(|&byte| byte & 0xC0 != 0x80));
    SHORTEST + end.unwrap_or(tail.len())
}

/// Keeps one passage in `stride`, and doubles the stride whenever the sample grows too large.
pub struct Sample {
    /// Each stands for itself and for those that were passed over behind it.
    kept: Vec<(Vec<u8>, u64)>,
    bytes: usize,
    stride: u64,
}

impl Sample {
    pub fn new() -> Self {
        Self {
            kept: Vec::new(),
            bytes: 0,
            stride: 1,
        }
    }

    pub fn add(&mut self, passage: &[u8], count: u64) {
        self.offer(passage, count);
        while self.bytes > MOST_BYTES {
            self.stride = self.stride.saturating_mul(2);
            self.bytes = 0;
            for (passage, count) in mem::take(&mut self.kept) {
                self.offer(&passage, count);
            }
        }
    }

    fn offer(&mut self, passage: &[u8], count: u64) {
        match self.kept.last_mut() {
            Some((_, total)) if *total < self.stride || self.stride == u64::MAX => {
                *total = total.saturating_add(count);
            }
            _ => {
                self.kept.push((passage.to_vec(), count));
                self.bytes += passage.len();
            }
        }
    }

    /// If the passages are `consecutive` and none was passed over, they join up again.
    pub fn finish(self, consecutive: bool) -> Weighted {
        let mut passages = Weighted::default();
        if consecutive && self.stride == 1 && !self.kept.is_empty() {
            let texts: Vec<_> = self.kept.into_iter().map(|(text, _)| text).collect();
            passages.push(&texts.concat(), 1);
        } else {
            for (text, count) in &self.kept {
                passages.push(text, *count);
            }
        }
        passages
    }
}
