//! The symbols that an import cuts its input into.

use std::collections::{BTreeMap, BTreeSet};

use fst_base::diagnostic::quoted;
use fst_base::sort::sort_set;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::syntax::att::dialect::Reading;
use crate::syntax::att::symbols::{Label, SymbolId, Symbols};

pub struct Alphabet {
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

impl Alphabet {
    /// `extra` are the symbols that no arc names.
    pub fn new(reading: &Reading, extra: &[String], symbols: &mut Symbols) -> Self {
        let side = |side: usize| {
            reading.labels[side].iter().filter_map(|label| match label {
                Some(Label::Text(id)) => Some(*id),
                _ => None,
            })
        };
        let extra = extra.iter().map(|symbol| symbols.id(symbol.as_bytes()));
        let cutting: BTreeSet<_> = side(reading.input_side)
            .chain(extra)
            .chain(reading.cutting_outputs.iter().copied())
            .collect();
        let mut trie = Trie::default();
        let (mut named, mut parts) = (BTreeSet::new(), BTreeSet::new());
        let mut other_bytes = Vec::from_iter(0x80..=0xFF);
        let mut kept = Vec::new();
        for id in side(1 - reading.input_side).chain(cutting.iter().copied()) {
            kept.push(id);
            let Ok(text) = str::from_utf8(symbols.text(id)) else {
                other_bytes.retain(|&byte| [byte] != symbols.text(id));
                continue;
            };
            match text.parse::<char>() {
                Ok(character) => drop(named.insert(character)),
                Err(_) if cutting.contains(&id) && !text.is_empty() => {
                    trie.insert(text.as_bytes());
                    parts.extend(text.chars());
                }
                // A longer symbol that is only written does not cut the input.
                Err(_) => drop(kept.pop()),
            }
        }
        sort_set(&mut kept);
        let mut others =
            ClassUnicode::new(named.union(&parts).map(|&c| ClassUnicodeRange::new(c, c)));
        others.negate();
        let parts = parts
            .difference(&named)
            .map(|c| symbols.id(c.to_string().as_bytes()))
            .collect();
        Self {
            symbols: kept,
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
    children: BTreeMap<(u32, u8), u32>,
    ends: BTreeSet<u32>,
}

impl Trie {
    fn insert(&mut self, symbol: &[u8]) {
        let mut node = 0;
        for &byte in symbol {
            let new = self.children.len() as u32 + 1;
            node = *self.children.entry((node, byte)).or_insert(new);
        }
        self.ends.insert(node);
    }

    /// `open` are the nodes of longer symbols that began where earlier symbols began. Returns the
    /// same after `symbol`, or `None` if it completes one of them.
    pub fn advance(&self, open: &[u32], symbol: &[u8]) -> Option<Vec<u32>> {
        let mut still_open = Vec::new();
        'starts: for &start in open.iter().chain(&[0]) {
            let mut node = start;
            for &byte in symbol {
                let Some(&child) = self.children.get(&(node, byte)) else {
                    continue 'starts;
                };
                if start != 0 && self.ends.contains(&child) {
                    return None;
                }
                node = child;
            }
            if self
                .children
                .range((node, 0)..=(node, u8::MAX))
                .next()
                .is_some()
            {
                still_open.push(node);
            }
        }
        Some(still_open)
    }
}
