//! Small, dense codes for the labels of an automaton.

use fst_base::sort::Arrange;
use fst_runtime::__private::dictionary as rt;

use super::packed::push;
use super::profiled::Profiled;
use crate::plan::cost::dictionary::{CHARACTER_CYCLES, CLASS_CYCLES};

const PAGE: usize = rt::CodeMap::PAGE;

/// The tables of an [`rt::CodeMap`].
#[derive(Clone, Debug)]
pub enum Tables {
    Bytes,
    Classes(Box<[u8; 256]>),
    Characters { pages: Vec<u8>, codes: Vec<u8> },
}

#[derive(Clone, Debug)]
pub struct LabelCodes {
    /// By label.
    codes: Vec<u32>,
    pub largest_code: u32,
    pub tables: Tables,
}

impl LabelCodes {
    pub fn bytes() -> Self {
        Self {
            codes: (0..256).collect(),
            largest_code: 255,
            tables: Tables::Bytes,
        }
    }

    /// Numbers the labels from 1, those on most arcs first, so that a state's codes lie close
    /// together. Gives up if there are too many for the runtime's tables.
    pub fn by_frequency(profiled: &Profiled, ignore_case: bool) -> Option<Self> {
        let mut counts = vec![0u32; 256];
        for arc in profiled.automaton.all_arcs() {
            if counts.len() <= arc.label as usize {
                counts.resize((arc.label as usize + 1).next_multiple_of(PAGE), 0);
            }
            counts.as_mut_slice()[arc.label as usize] += 1;
        }
        let mut labels: Vec<usize> = (0..counts.len())
            .filter(|&label| counts[label] > 0)
            .collect();
        labels.arrange_by_key(|&label| std::cmp::Reverse(counts[label]));
        let mut codes = vec![0; counts.len()];
        for (&label, code) in labels.iter().zip(1..) {
            codes[label] = code;
        }
        if ignore_case {
            codes.copy_within(usize::from(b'a')..=usize::from(b'z'), usize::from(b'A'));
        }
        let tables = match labels.len() {
            // Codes start at 1, and have to fit 16 bits or 8.
            ..0xFFFF if profiled.reads_characters => character_tables(&codes),
            ..=0xFF => Tables::Classes(Box::new(std::array::from_fn(|byte| codes[byte] as u8))),
            _ => return None,
        };
        Some(Self {
            codes,
            largest_code: labels.len() as u32,
            tables,
        })
    }

    #[inline(always)]
    pub fn code(&self, label: u32) -> u32 {
        self.codes.as_slice()[label as usize]
    }

    pub fn reads_characters(&self) -> bool {
        matches!(self.tables, Tables::Characters { .. })
    }

    pub fn cycles(&self) -> f64 {
        match self.tables {
            Tables::Bytes => 0.0,
            Tables::Classes(_) => CLASS_CYCLES,
            Tables::Characters { .. } => CHARACTER_CYCLES,
        }
    }

    pub fn table_bytes(&self) -> usize {
        match &self.tables {
            Tables::Bytes => 0,
            Tables::Classes(classes) => classes.len(),
            Tables::Characters { pages, codes } => pages.len() + codes.len(),
        }
    }

    pub fn view(&self) -> rt::CodeMap<'_> {
        match &self.tables {
            Tables::Bytes => rt::CodeMap::Bytes,
            Tables::Classes(classes) => rt::CodeMap::Classes(classes),
            Tables::Characters { pages, codes } => rt::CodeMap::Characters { pages, codes },
        }
    }
}

/// `by_character` has whole pages.
fn character_tables(by_character: &[u32]) -> Tables {
    let (mut pages, mut codes) = (Vec::new(), Vec::new());
    for (number, page) in by_character.chunks(PAGE).enumerate() {
        if page == [0; PAGE] {
            continue;
        }
        let table = if number * PAGE < rt::CodeMap::FIRST_PAGED {
            codes.resize(2 * number * PAGE, 0);
            &mut codes
        } else {
            push(&mut pages, number as u64, 2);
            &mut pages
        };
        for &code in page {
            push(table, code.into(), 2);
        }
    }
    Tables::Characters { pages, codes }
}
