//! The symbols that an import cuts its input into.

use fst_base::collections::Interner;
use fst_base::diagnostic::quoted;
use fst_base::sort::sort_set;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::syntax::att::dialect::Reading;
use crate::syntax::att::symbols::{Label, SymbolId, Symbols};

pub struct InputSymbols {
    /// The symbols that the input is cut into.
    pub symbols: Vec<SymbolId>,
    /// Those of several characters.
    pub trie: Trie,
    /// Characters that are not symbols, but stand in longer ones.
    pub parts: Vec<SymbolId>,
    /// The characters that are neither symbols nor `parts`.
    pub others: ClassUnicode,
    /// The bytes above 127 that are not symbols.
    pub other_bytes: Vec<u8>,
}

impl InputSymbols {
    /// `extra` are the symbols that no arc names.
    pub fn new(reading: &Reading, extra: &[String], symbols: &mut Symbols) -> Self {
        let mut ids = reading.cutting_outputs.clone();
        for symbol in extra {
            ids.push(symbols.id(symbol.as_bytes()));
        }
        for (side, labels) in reading.labels.iter().enumerate() {
            for label in labels {
                // A character is in the alphabet even if it is only written, and a longer symbol is not.
                if let Some(Label::Text(id)) = *label
                    && (side == reading.input_side || !symbols.is_long(id))
                {
                    ids.push(id);
                }
            }
        }
        sort_set(&mut ids);
        ids.retain(|&id| !symbols.text(id).is_empty());
        let (mut trie, mut other_bytes) = (Trie::default(), Vec::from_iter(0x80..=0xFF));
        let (mut characters, mut parts) = (Vec::new(), Vec::new());
        for &id in &ids {
            let Ok(text) = String::from_utf8(symbols.text(id).to_vec()) else {
                other_bytes.retain(|&byte| [byte] != symbols.text(id));
                continue;
            };
            if symbols.is_long(id) {
                trie.insert(text.as_bytes());
            }
            for character in text.chars() {
                characters.push(ClassUnicodeRange::new(character, character));
                parts.push(symbols.id(character.to_string().as_bytes()));
            }
        }
        sort_set(&mut parts);
        parts.retain(|part| ids.binary_search(part).is_err());
        let mut others = ClassUnicode::new(characters);
        others.negate();
        Self {
            symbols: ids,
            trie,
            parts,
            others,
            other_bytes,
        }
    }

    /// An input that these labels read, quoted, and shortened if it is long.
    pub fn show(&self, labels: impl ExactSizeIterator<Item = Label>, symbols: &Symbols) -> String {
        const MOST: usize = 80;
        let mut others = self
            .others
            .iter()
            .flat_map(|range| range.start()..=range.end());
        let other = others
            .find(|c| c.is_alphanumeric())
            .unwrap_or('?')
            .to_string();
        let ellipsis = if labels.len() > MOST { "…" } else { "" };
        let text = labels.take(MOST).flat_map(|label| match label {
            Label::Text(id) => symbols.text(id),
            Label::OtherByte => &self.other_bytes[..self.other_bytes.len().min(1)],
            _ => other.as_bytes(),
        });
        quoted(&Vec::from_iter(text.copied())) + ellipsis
    }
}

/// The symbols of several characters. Node 0 is the root.
#[derive(Default)]
pub struct Trie {
    /// Each is a node and a byte, and leads to the node whose number is one above its own.
    branches: Interner<u32>,
    /// For the node behind each branch, whether a symbol ends there.
    ends: Vec<bool>,
    /// The same for whether one goes on from there.
    goes_on: Vec<bool>,
}

impl Trie {
    fn insert(&mut self, symbol: &[u8]) {
        let mut node = 0;
        for (at, &byte) in symbol.iter().enumerate() {
            let branch = self.branches.intern(&[node, byte.into()]);
            self.ends.resize(self.branches.len(), false);
            self.goes_on.resize(self.branches.len(), false);
            self.ends[branch as usize] |= at + 1 == symbol.len();
            self.goes_on[branch as usize] |= at + 1 < symbol.len();
            node = branch + 1;
        }
    }

    /// `open` are the nodes of longer symbols that began where earlier symbols began. Returns the
    /// same after `symbol`, or `None` if it completes one of them.
    pub fn advance(&self, open: &[u32], symbol: &[u8]) -> Option<Vec<u32>> {
        let mut still_open = Vec::new();
        'starts: for &start in open.iter().chain(&[0]) {
            let mut node = start;
            for &byte in symbol {
                let Some(branch) = self.branches.find(&[node, byte.into()]) else {
                    continue 'starts;
                };
                if start != 0 && self.ends[branch as usize] {
                    return None;
                }
                node = branch + 1;
            }
            if node != 0 && self.goes_on[node as usize - 1] {
                still_open.push(node);
            }
        }
        Some(still_open)
    }
}
