//! Writes the runtime's dense table.

use fst_automata::StateId;
use fst_automata::machine::Piece;
use fst_automata::passes::find;
use fst_base::collections::Interner;
use fst_runtime::__private::transducer::{self as rt, dense::*};

use super::rows::{Rows, Store};
use super::{Numbering, Subject};

/// The columns for the end of the input, and for `\n` and `\r` as line ends.
const END: usize = 0;
const NEWLINE: usize = 1;
const RETURN: usize = 2;
pub const FIRST_CLASS: usize = 3;
/// Every offset in the pool has to fit three bytes.
const MOST_POOL_BYTES: usize = (1 << 24) - Store::Wide as usize;

#[derive(Clone, Debug)]
pub struct Dense {
    columns: [u8; 512],
    line_columns: [u8; 512],
    entries: Vec<u8>,
    pool: Vec<u8>,
    store: Store,
    row_size: usize,
    states: u32,
    plain_states: u32,
    copies: bool,
    lanes: rt::UseLanes,
}

impl Dense {
    pub fn new(subject: &Subject, rows: &Rows, numbering: &Numbering, lanes: rt::UseLanes) -> Self {
        let mut columns = rows.classes.of.map(|it| FIRST_CLASS + usize::from(it));
        let encode = |columns: &[usize; 256]| {
            std::array::from_fn(|at| columns[at / 2].to_le_bytes()[at % 2])
        };
        let whole_text = encode(&columns);
        (columns[usize::from(b'\n')], columns[usize::from(b'\r')]) = (NEWLINE, RETURN);
        let mut writer = Writer {
            table: Self {
                columns: whole_text,
                line_columns: encode(&columns),
                entries: Vec::new(),
                pool: Vec::new(),
                store: rows.store,
                row_size: FIRST_CLASS + rows.classes.count,
                states: numbering.dense_states,
                plain_states: numbering.plain_states,
                copies: false,
                lanes,
            },
            texts: Interner::default(),
            offsets: Vec::new(),
        };
        writer.push_rows(subject, rows, numbering);
        if rows.store != Store::InLine {
            writer.table.pool.extend(vec![0; rows.store as usize]);
        }
        writer.table
    }

    pub fn view(&self) -> rt::Dense<'_> {
        rt::Dense {
            columns: &self.columns,
            line_columns: &self.line_columns,
            entries: &self.entries,
            pool: &self.pool,
            store: self.store as u8,
            copies: self.copies,
            lanes: self.lanes,
            row_size: self.row_size as u16,
            states: self.states,
            plain_states: self.plain_states,
        }
    }
}

struct Writer {
    table: Dense,
    /// The distinct texts in the pool, and the offset of each.
    texts: Interner<u8>,
    offsets: Vec<u32>,
}

impl Writer {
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
        for (number, &state) in numbering.states[..self.table.states as usize]
            .iter()
            .enumerate()
        {
            let end = automaton.states[state.index()]
                .end
                .map(|end| automaton.output(end));
            self.push_end(end, number);
            if let Some(end) = end.filter(|end| end.len() <= rows.store.longest_output()) {
                self.push(&[end, &next_line].concat(), start);
                self.push(&[end, &[Piece::Byte(b'\r')]].concat(), AFTER_RETURN);
            }
            self.pad_until(FIRST_CLASS);
            let transitions = subject.transitions(state);
            for &byte in &members {
                let Some(found) = find(transitions, byte) else {
                    self.push_entry(&[], REJECTS, None, self.stuck());
                    continue;
                };
                let output = automaton.output(transitions[found].output);
                let target = self.row(numbering.of(transitions[found].target));
                if rows.copies_as_literals && output.len() <= rows.store.longest_output() {
                    self.push(&super::with_copies_as(output, byte), target);
                } else {
                    self.push(output, target);
                }
            }
        }
        self.push(&[], self.stuck());
        self.pad_until(END);
    }

    fn row(&self, number: u32) -> usize {
        (number.min(self.table.states) as usize + 1) * self.table.row_size
    }

    fn stuck(&self) -> usize {
        self.row(self.table.states)
    }

    /// Fills the row with stuck entries up to a column.
    fn pad_until(&mut self, column: usize) {
        while self.table.entries.len() / ENTRY % self.table.row_size != column {
            self.push(&[], self.stuck());
        }
    }

    fn push(&mut self, output: &[Piece], target: usize) {
        if target == self.stuck() || !self.try_push(output, target) {
            self.try_push(&[], self.stuck());
        }
    }

    fn push_end(&mut self, output: Option<&[Piece]>, number: usize) {
        if !output.is_some_and(|output| self.try_push(output, number)) {
            self.push_entry(&[], output.map_or(REJECTS, |_| NO_LENGTH), None, number);
        }
    }

    fn try_push(&mut self, output: &[Piece], target: usize) -> bool {
        let (mut text, mut len, mut copy_at) = ([0; Store::Wide as usize], 0, None);
        let has_room = output.is_empty() || self.table.pool.len() < MOST_POOL_BYTES;
        if output.len() > self.table.store.longest_output() || !has_room {
            return false;
        }
        while len < output.len() {
            match output[len] {
                Piece::Byte(byte) => text[len] = byte,
                Piece::Copy if copy_at.is_none() => copy_at = Some(len as u8),
                _ => return false,
            }
            len += 1;
        }
        self.push_entry(&text[..len], len as u8, copy_at, target);
        true
    }

    fn push_entry(&mut self, text: &[u8], len: u8, copy_at: Option<u8>, target: usize) {
        let Dense {
            entries,
            pool,
            store,
            copies,
            ..
        } = &mut self.table;
        *copies |= copy_at.is_some();
        let copy_at = copy_at.unwrap_or(*store as u8 - 1);
        let [low, middle, high, _] = (target as u32).to_le_bytes();
        if *store == Store::InLine {
            let [a, b, c, d] = std::array::from_fn(|at| text.get(at).copied().unwrap_or(0));
            return entries.extend_from_slice(&[a, b, c, d, len, copy_at, low, middle]);
        }
        let number = self.texts.intern(text) as usize;
        if number == self.offsets.len() {
            self.offsets.push(pool.len() as u32);
            pool.extend_from_slice(text);
        }
        let [a, b, c, _] = self.offsets[number].to_le_bytes();
        entries.extend_from_slice(&[a, b, c, len, copy_at, low, middle, high]);
    }
}
