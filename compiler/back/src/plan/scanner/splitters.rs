//! Writes the splitters of a scanner's rules into one table. See [`rt::splitter`].

use fst_automata::machine::{Lookahead, Piece, Sequential};
use fst_automata::scanner::{CharClasses, Edge, Graph, NONE};
use fst_automata::{Mark, Splitter, StateId};
use fst_base::collections::Interner;
use fst_base::diagnostic::Diagnostic;
use fst_runtime::__private::scanner::layout::{DEAD, HOLDS};
use fst_runtime::__private::scanner::{self as rt, splitter::*};

use super::alphabet::Tree;
use super::automata::{SHORT_LIST, columns};
use super::outputs::Scripts;
use super::push_word;

/// An arc of a list has 16 bits for each of its symbols.
const MOST_LABELS: u32 = 1 << 16;
/// A state that reads more labels than this is a list, however many arcs it has.
const MOST_LABELS_IN_ROW: u32 = 256;
/// Both kinds of step are given room for the larger.
const STEP_WORDS: usize = 4;

#[derive(Clone, Debug)]
pub struct Table {
    words: Vec<u8>,
    columns: Vec<u8>,
    first_list: u32,
    alphabet: Option<Tree>,
}

/// The table while states and steps are still known by their numbers.
#[derive(Default)]
pub struct Splitters {
    /// An edge's output is the number of its step, or [`NONE`]. So is a state's end.
    states: Graph,
    /// For each state, how many labels it can read, or 0 if it reads symbols.
    label_counts: Vec<u32>,
    /// Each starts with its target.
    steps: Interner<u32>,
    /// Each splitter's first state, its labeller's and its barriers, and whether it reads bytes.
    records: Vec<([u32; 3], bool)>,
}

impl Splitters {
    /// Returns the index of the splitter's record.
    pub fn add(&mut self, splitter: &Splitter, scripts: &mut Scripts) -> Result<u32, Diagnostic> {
        let label_count = splitter.lookahead().map_or(0, |it| it.label_count.max(1));
        if label_count > MOST_LABELS {
            let message =
                format!("the output of one rule needs more than the limit of {MOST_LABELS} labels");
            return Err(Diagnostic::past_limit(message));
        }
        let mut states = [self.states.len() as u32, NONE, NONE];
        self.add_writer(splitter.writer(), label_count, scripts);
        if let Some(lookahead) = splitter.lookahead() {
            states[1] = self.states.len() as u32;
            self.add_labeller(lookahead);
            states[2] = self.states.len() as u32 - 1;
        }
        self.records.push((states, splitter.reads_bytes));
        Ok(HOLDS + 1 + 4 * (self.records.len() as u32 - 1))
    }

    /// Makes a state of each pair of one of the writer's and the kind of piece that it is reached in.
    fn add_writer(&mut self, writer: &Sequential, label_count: u32, scripts: &mut Scripts) {
        let (first, mut pairs) = (self.states.len() as u32, Interner::<u32>::default());
        pairs.intern(&[StateId::START.0, DROPPED]);
        while let Some(number) =
            Some(self.states.len() as u32 - first).filter(|&it| (it as usize) < pairs.len())
        {
            let (state, piece) = (
                &writer.states[pairs.get(number)[0] as usize],
                pairs.get(number)[1],
            );
            for transition in &state.transitions {
                let (output, input) = (writer.output(transition.output), transition.input);
                // A byte is kept at most once, so further copies are spelt out for each byte.
                let has_copies = output.iter().filter(|&&it| it == Piece::Copy).count() > 1;
                for symbol in input.first..=if has_copies { input.last } else { input.first } {
                    let (next_piece, [before, after]) = step(output, piece, symbol as u8, scripts);
                    let target = first + pairs.intern(&[transition.target.0, next_piece]);
                    let step = match (before, after) == (0, 0)
                        && next_piece == piece
                        && !ends_piece(output)
                    {
                        true => NONE,
                        false => self.steps.intern(&[target, next_piece, before, after]),
                    };
                    let last = if has_copies { symbol } else { input.last };
                    self.states
                        .edges
                        .push(Edge::new(symbol, last, step, target));
                }
            }
            let end = state.end.map(|end| scripts.script(writer.output(end), 0));
            let end = end.map_or(NONE, |script| {
                self.steps.intern(&[first, DROPPED, script, 0])
            });
            self.states.push_state(&[], end);
            self.label_counts.push(label_count);
        }
    }

    /// Adds its states, and then that of its barriers.
    fn add_labeller(&mut self, lookahead: &Lookahead) {
        const NO_BARRIER: u32 = NONE - 1;
        let (first, mut barriers) = (self.states.len() as u32, [NONE; 0x80]);
        for arcs in &lookahead.states {
            for arc in arcs {
                let target = first + arc.target.0;
                let step = self.steps.intern(&[target, arc.label, 0, 0]);
                (self.states.edges).push(Edge::new(arc.input.first, arc.input.last, step, target));
                // Only ASCII is sure to be a whole symbol.
                for known in barriers
                    .iter_mut()
                    .take(arc.input.last as usize + 1)
                    .skip(arc.input.first as usize)
                {
                    *known = if [NONE, target].contains(known) {
                        target
                    } else {
                        NO_BARRIER
                    };
                }
            }
            self.states.push_state(&[], NONE);
        }
        let mut row = Vec::new();
        for (byte, target) in (0..).zip(barriers).filter(|it| it.1 < NO_BARRIER) {
            fst_automata::flat::extend_row(&mut row, Edge::new(byte, byte, NONE, target));
        }
        self.states.push_state(&row, NONE);
        self.label_counts.resize(self.states.len(), 0);
    }

    /// There is no table if there is no splitter.
    pub fn finish(self, alphabet: Option<&CharClasses>, most_rows: usize) -> Option<Table> {
        let Self {
            states,
            label_counts,
            ..
        } = &self;
        self.records.first()?;
        let has_row = |&state: &u32| {
            let row = states.row(state);
            let is_busy = row.len() > SHORT_LIST || row.iter().any(|edge| edge.target == state);
            is_busy && label_counts[state as usize] <= MOST_LABELS_IN_ROW
        };
        let rows = Vec::from_iter((0..states.len() as u32).filter(has_row).take(most_rows));
        let lists = (0..states.len() as u32).filter(|state| rows.binary_search(state).is_err());
        let reading_symbols = Vec::from_iter(
            rows.iter()
                .copied()
                .filter(|&it| label_counts[it as usize] == 0),
        );
        let column_of = columns(states, &reading_symbols, CharClasses::last_symbol(alphabet));

        // The records of the splitters come first, then the rows, the lists and the steps.
        let (mut index, mut next) = (
            vec![DEAD; states.len()],
            HOLDS + 1 + 4 * self.records.len() as u32,
        );
        let row_size = |state: u32| match label_counts[state as usize] {
            0 => 1 + column_of[column_of.len() - 1],
            labels => 1 + labels,
        };
        for &state in &rows {
            (index[state as usize], next) = (next, next + row_size(state));
        }
        let first_list = next;
        for state in lists.clone() {
            (index[state as usize], next) = (next, next + 2 + 2 * states.row(state).len() as u32);
        }
        let step_at = |step: u32| next + step * STEP_WORDS as u32;

        let mut words = vec![0; HOLDS as usize + 1];
        for &(own, reads_bytes) in &self.records {
            words.extend(own.map(|state| index.get(state as usize).copied().unwrap_or(DEAD)));
            words.push(reads_bytes.into());
        }
        for state in rows.iter().copied().chain(lists) {
            let (record, end, is_row) = (
                words.len(),
                states.end(state),
                words.len() < first_list as usize,
            );
            words.push(if end == NONE { 0 } else { step_at(end) });
            match is_row {
                true => words.resize(record + row_size(state) as usize, DEAD),
                false => words.push(states.row(state).len() as u32),
            }
            let at = |symbol: u32| match label_counts[state as usize] {
                0 => record + column_of[symbol as usize] as usize,
                _ => record + 1 + symbol as usize,
            };
            for edge in states.row(state) {
                let target = match edge.output {
                    NONE => index[edge.target as usize],
                    step => STEP + step_at(step),
                };
                match is_row {
                    true => words[at(edge.first)..=at(edge.last)].fill(target),
                    false => words.extend([edge.first | edge.last << 16, target]),
                }
            }
        }
        for step in self.steps.into_sequences().iter() {
            words.push(index[step[0] as usize]);
            words.extend_from_slice(&step[1..]);
        }
        let mut table = Table {
            words: Vec::new(),
            columns: Vec::from_iter(column_of.iter().flat_map(|&it| (it as u16).to_le_bytes())),
            first_list,
            alphabet: alphabet.map(Tree::new),
        };
        words
            .into_iter()
            .for_each(|word| push_word(&mut table.words, word));
        Some(table)
    }
}

fn mark(piece: &Piece) -> Option<Mark> {
    match *piece {
        Piece::Action { id, .. } => Some(Mark::of(id)),
        _ => None,
    }
}

/// A piece for a part ends at a step, even if another for the same part starts there.
fn ends_piece(output: &[Piece]) -> bool {
    output
        .iter()
        .any(|piece| mark(piece) == Some(Mark::PieceEnd))
}

/// For an arc on `byte` with this output, from a piece of the kind `piece`: the kind of piece that its
/// symbol is in, and the scripts before and after the symbol.
fn step(output: &[Piece], piece: u32, byte: u8, scripts: &mut Scripts) -> (u32, [u32; 2]) {
    let is_late = |piece: &Piece| matches!(piece, Piece::Copy | Piece::Action { delay: 0, .. });
    let (before, mut after) =
        output.split_at(output.iter().position(is_late).unwrap_or(output.len()));
    let next_piece = match (
        after,
        before
            .iter()
            .filter_map(mark)
            .rfind(|it| !matches!(it, Mark::Action(_))),
    ) {
        ([Piece::Copy, rest @ ..], _) => {
            after = rest;
            KEPT
        }
        (_, Some(Mark::PieceStart(part))) => FIRST_PART + part,
        (_, None) if piece >= FIRST_PART => piece,
        _ => DROPPED,
    };
    let after = crate::plan::transducer::with_copies_as(after, byte);
    // A delay counts from after the symbol.
    (
        next_piece,
        [scripts.script(before, 1), scripts.script(&after, 0)],
    )
}

impl Table {
    pub fn view(&self) -> rt::Automata<'_> {
        rt::Automata {
            words: &self.words,
            columns: &self.columns,
            first_list: self.first_list,
            alphabet: self.alphabet.as_ref().map(Tree::view),
        }
    }
}
