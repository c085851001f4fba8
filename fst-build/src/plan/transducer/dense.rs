//! Chooses the states that get a dense row, and writes the runtime's table.

use fst_runtime::__private::transducer::{self as rt, dense::*};

use super::{Numbering, Subject};
use crate::automata::StateId;
use crate::automata::machine::{OutputId, Piece};
use crate::options::Optimize;
use crate::plan::cost::transducer::{DENSE_STEP_CYCLES, PACKED_STEP_CYCLES};
use crate::profile::transducer::passes::{Role, find};

const ENTRY_SIZES: [usize; 3] = [8, 16, 32];
/// Steps rarer than this may be left out of the table without upsetting lanes.
const RARE: f64 = 2e-5;
/// A table up to this size is not worth making smaller.
const SMALL_TABLE: usize = 16 << 10;
/// The columns for the end of the input, and for `\n` and `\r` as line ends.
const END: usize = 0;
const NEWLINE: usize = 1;
const RETURN: usize = 2;
const FIRST_CLASS: usize = 3;

/// The most bytes that a pass's table may have. Rows are named by a `u16` count of `UNIT`s.
fn budget(optimize: Optimize) -> usize {
    match optimize {
        Optimize::Speed => UNIT << 16,
        Optimize::Balanced => 160 << 10,
        Optimize::Size => 0,
    }
}

/// Bytes that all the chosen states treat alike.
#[derive(Clone, Debug)]
struct Classes {
    of: [u8; 256],
    count: usize,
}

impl Classes {
    const ONE: Self = Self {
        of: [0; 256],
        count: 1,
    };

    /// With `spell_copies`, each byte that `state` copies gets a class of its own.
    fn refined(&self, subject: &Subject, state: StateId, spell_copies: bool) -> Self {
        let mut keys = [u64::MAX; 256];
        for transition in subject.transitions(state) {
            let range = transition.input.first as usize..=transition.input.last as usize;
            if spell_copies
                && subject
                    .automaton
                    .output(transition.output)
                    .contains(&Piece::Copy)
            {
                range.for_each(|byte| keys[byte] = u64::MAX - 1 - byte as u64);
            } else {
                keys[range].fill((transition.target.0 as u64) << 32 | transition.output.0 as u64);
            }
        }
        // The parts of an old class form a list, each known by its first byte.
        const NONE: usize = 256;
        let (mut first_part, mut next_part) = ([NONE; 256], [NONE; 256]);
        let (mut of, mut count, mut byte) = ([0; 256], 0, 0);
        while byte < 256 {
            let old = self.of[byte] as usize;
            let mut part = first_part[old];
            while part != NONE && keys[part] != keys[byte] {
                part = next_part[part];
            }
            if part == NONE {
                (next_part[byte], first_part[old]) = (first_part[old], byte);
                of[byte] = count as u8;
                count += 1;
            } else {
                of[byte] = of[part];
            }
            byte += 1;
        }
        Self { of, count }
    }
}

/// The outline of a table.
#[derive(Clone, Debug)]
pub struct Rows {
    /// For each state, whether it has a row.
    pub has_row: Vec<bool>,
    /// The share of the steps that the table cannot take.
    pub stuck: f64,
    classes: Classes,
    entry_size: usize,
    spells_copies: bool,
}

impl Rows {
    pub fn choose(subject: &Subject) -> Option<Self> {
        let budget = budget(subject.options.optimize);
        let (needed, widest) = entry_sizes(subject);
        let mut rows = Self::fill(subject, needed, false, budget)?;
        if !rows.has_row.contains(&false) {
            let roomier = Self::fill(subject, widest, false, SMALL_TABLE);
            rows = roomier
                .filter(|other| other.has_row == rows.has_row)
                .unwrap_or(rows);
        }
        if rows.entry_size == UNIT && subject.role != Role::Writer {
            // A table that needs no second store for copies is faster, if it stays in the cache.
            let spelt = Self::fill(subject, UNIT, true, budget.min(2 * SMALL_TABLE));
            rows = spelt
                .filter(|other| other.has_row == rows.has_row)
                .unwrap_or(rows);
        }
        rows.stuck = rows.stuck_share(subject);
        Some(rows)
    }

    /// Takes the busiest states that fit. Unless all do, it takes only those that pay.
    fn fill(
        subject: &Subject,
        entry_size: usize,
        spells_copies: bool,
        budget: usize,
    ) -> Option<Self> {
        let (mut classes, mut count, mut paying) = (Classes::ONE, 0, None);
        for &state in &subject.busiest {
            let refined = classes.refined(subject, state, spells_copies);
            let row_bytes = (FIRST_CLASS + refined.count) * entry_size;
            if (count + 3) * row_bytes > budget {
                break;
            }
            let saving = subject.visits(state) * (PACKED_STEP_CYCLES - DENSE_STEP_CYCLES);
            if paying.is_none() && subject.weights.cost(-saving, row_bytes as f64) > 0.0 {
                paying = Some((classes, count));
            }
            (classes, count) = (refined, count + 1);
        }
        if count < subject.busiest.len() {
            (classes, count) = paying.unwrap_or((classes, count));
        }
        let mut has_row = vec![false; subject.busiest.len()];
        subject.busiest[..count]
            .iter()
            .for_each(|state| has_row[state.index()] = true);
        (count > 0).then_some(Self {
            has_row,
            stuck: 0.0,
            classes,
            entry_size,
            spells_copies,
        })
    }

    fn stuck_share(&self, subject: &Subject) -> f64 {
        let mut stuck = 0.0;
        for state in subject.visited() {
            if !self.has_row[state.index()] {
                stuck += subject.visits(state);
                continue;
            }
            let (transitions, traffic) = subject.transitions_with_traffic(state);
            for (transition, share) in transitions.iter().zip(traffic) {
                let fits = |size| size <= self.entry_size;
                if *share > 0.0 && !entry_size(subject, transition.output, 0).is_some_and(fits) {
                    stuck += share;
                }
            }
        }
        stuck
    }
}

/// The smallest entry that holds `output` and `more` bytes.
fn entry_size(subject: &Subject, output: OutputId, more: usize) -> Option<usize> {
    let pieces = subject.automaton.output(output);
    let size = ENTRY_SIZES
        .into_iter()
        .find(|size| pieces.len() + more + TRAILER <= *size)?;
    let specials = Vec::from_iter(
        pieces
            .iter()
            .filter(|piece| !matches!(piece, Piece::Byte(_))),
    );
    matches!(specials[..], [] | [Piece::Copy]).then_some(size)
}

/// The entry size for all but rare steps, and for all the steps that any size can take.
fn entry_sizes(subject: &Subject) -> (usize, usize) {
    let (mut shares, mut widest) = ([0.0; ENTRY_SIZES[2] + 1], UNIT);
    let line_end = 1 + subject.automaton.output(subject.automaton.initial).len();
    let is_small = subject.busiest.len() * (FIRST_CLASS + 1) * UNIT <= SMALL_TABLE;
    let mut count = |output, more, share: f64| {
        if (share > 0.0 || is_small)
            && let Some(size) = entry_size(subject, output, more)
        {
            shares[size] += share;
            widest = widest.max(size);
        }
    };
    for state in subject
        .states()
        .filter(|&state| is_small || subject.is_reached(state))
    {
        let (transitions, traffic) = subject.transitions_with_traffic(state);
        for (transition, &share) in transitions.iter().zip(traffic) {
            count(transition.output, 0, share);
        }
        if let Some(end) = subject.automaton.states[state.index()].end {
            count(end, line_end, subject.traffic.ends[state.index()]);
        }
    }
    let needed = ENTRY_SIZES.into_iter().rfind(|&size| shares[size] > RARE);
    (needed.unwrap_or(UNIT), widest)
}

#[derive(Clone, Debug)]
pub struct Dense {
    columns: [u8; 512],
    line_columns: [u8; 512],
    entries: Vec<u8>,
    entry_size: usize,
    /// In `UNIT`s.
    row_size: usize,
    states: u32,
    plain_states: u32,
    copies: bool,
    pub lanes: bool,
}

impl Dense {
    pub fn new(subject: &Subject, rows: &Rows, numbering: &Numbering, lanes: bool) -> Self {
        let units = rows.entry_size / UNIT;
        let mut columns = rows
            .classes
            .of
            .map(|class| FIRST_CLASS + usize::from(class));
        let encode = |columns: &[usize; 256]| {
            std::array::from_fn(|at| ((columns[at / 2] * units) >> (8 * (at % 2))) as u8)
        };
        let whole_text = encode(&columns);
        (columns[usize::from(b'\n')], columns[usize::from(b'\r')]) = (NEWLINE, RETURN);
        let mut dense = Self {
            columns: whole_text,
            line_columns: encode(&columns),
            entries: Vec::new(),
            entry_size: rows.entry_size,
            row_size: (FIRST_CLASS + rows.classes.count) * units,
            states: numbering.dense_states,
            plain_states: numbering.plain_states,
            copies: false,
            lanes,
        };
        dense.push_rows(subject, rows, numbering);
        dense
    }

    fn push_rows(&mut self, subject: &Subject, rows: &Rows, numbering: &Numbering) {
        let automaton = subject.automaton;
        let mut members = vec![0; rows.classes.count];
        (0..=u8::MAX)
            .for_each(|byte| members[usize::from(rows.classes.of[usize::from(byte)])] = byte);
        let next_line = [&[Piece::Byte(b'\n')], automaton.output(automaton.initial)].concat();
        let start = self.row(numbering.of(StateId::START));

        self.pad_until(NEWLINE);
        self.push(&next_line, start);
        self.pad_until(0);
        for (number, &state) in numbering.states[..self.states as usize].iter().enumerate() {
            let end = automaton.states[state.index()]
                .end
                .map(|end| automaton.output(end));
            self.push_end(end, number);
            if let Some(end) = end.filter(|end| end.len() < self.entry_size) {
                self.push(&[end, &next_line].concat(), start);
                self.push(&[end, &[Piece::Byte(b'\r')]].concat(), AFTER_RETURN);
            }
            self.pad_until(FIRST_CLASS);
            let transitions = subject.transitions(state);
            for &byte in &members {
                let Some(found) = find(transitions, byte) else {
                    self.push(&[], self.stuck());
                    continue;
                };
                let output = automaton.output(transitions[found].output);
                let target = self.row(numbering.of(transitions[found].target));
                if rows.spells_copies && output.len() < self.entry_size {
                    self.push(&super::spelt(output, byte), target);
                } else {
                    self.push(output, target);
                }
            }
        }
        self.push(&[], self.stuck());
        self.pad_until(END);
    }

    fn row(&self, number: u32) -> usize {
        (number.min(self.states) as usize + 1) * self.row_size
    }

    fn stuck(&self) -> usize {
        self.row(self.states)
    }

    /// Fills the row with stuck entries up to a column.
    fn pad_until(&mut self, column: usize) {
        while self.entries.len() % (self.row_size * UNIT) != column * self.entry_size {
            self.push(&[], self.stuck());
        }
    }

    fn push(&mut self, output: &[Piece], target: usize) {
        if target == self.stuck() || !self.try_push(output, target) {
            self.try_push(&[], self.stuck());
        }
    }

    /// A length that no output has says that the packed record decides.
    fn push_end(&mut self, output: Option<&[Piece]>, number: usize) {
        if !output.is_some_and(|output| self.try_push(output, number)) {
            self.try_push(&[], number);
            let len_at = self.entries.len() - TRAILER;
            self.entries[len_at] = u8::MAX;
        }
    }

    fn try_push(&mut self, output: &[Piece], target: usize) -> bool {
        let (size, mut entry, mut copy_at) = (self.entry_size, [0; ENTRY_SIZES[2]], None);
        if output.len() > size - TRAILER {
            return false;
        }
        let mut len = 0;
        while len < output.len() {
            match output[len] {
                Piece::Byte(byte) => entry[len] = byte,
                Piece::Copy if copy_at.is_none() => copy_at = Some(len),
                _ => return false,
            }
            len += 1;
        }
        self.copies |= copy_at.is_some();
        let [low, high] = (target as u16).to_le_bytes();
        self.entries.extend_from_slice(&entry[..size - TRAILER]);
        self.entries
            .extend_from_slice(&[len as u8, copy_at.unwrap_or(size - 1) as u8, low, high]);
        true
    }

    pub fn view(&self) -> rt::Dense<'_> {
        rt::Dense {
            columns: &self.columns,
            line_columns: &self.line_columns,
            entries: &self.entries,
            entry_size: self.entry_size as u8,
            copies: self.copies,
            lanes: self.lanes,
            row_size: self.row_size as u16,
            states: self.states,
            plain_states: self.plain_states,
        }
    }

    pub fn size(&self) -> usize {
        self.columns.len() + self.line_columns.len() + self.entries.len()
    }
}
