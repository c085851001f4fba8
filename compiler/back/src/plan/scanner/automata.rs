//! Writes the automata of a scanner into one table. See [`rt::layout`].

use fst_automata::StateId;
use fst_automata::scanner::{CharClasses, Edge, Graph, NONE, Scanner};
use fst_base::options::{Optimize, Options, SearchMethod};
use fst_base::sort::Arrange;
use fst_runtime::__private::scanner::{self as rt, layout::*};

use super::alphabet::Tree;
use super::push_word;
use crate::plan::order::order;
use crate::profile::scanner::Traffic;
use fst_runtime::__private::scanner::outputs::SETTLED;

/// A list with so few arcs is quick enough, unless its state has this share of the steps.
pub const SHORT_LIST: usize = 2;
const BUSY: f64 = 0.002;
/// The first states of the contexts are taken to have that share, since nothing counts their steps.
const FIRST_CONTEXT_STATES: usize = 8;

#[derive(Clone, Debug)]
pub struct Automata {
    words: Vec<u8>,
    columns: Vec<u8>,
    first_list: u32,
    alphabet: Option<Tree>,
    /// For each byte, the state of the left contexts that it always leads to, or [`NONE`].
    pub resets: [u32; 256],
    /// The same as a table. It is empty if those contexts make no difference.
    reset_words: Vec<u8>,
    /// The index of each state's record: the threads, then the right contexts, then the left ones.
    records: Vec<u32>,
    first_right: usize,
    first_left: usize,
    has_layers: bool,
    pub outcomes: Vec<u32>,
}

/// The most rows, at some 300 bytes each.
pub fn most_rows(options: &Options) -> usize {
    match options.optimize {
        _ if options.experiments.search == SearchMethod::Linear => 0,
        Optimize::Speed => 4096,
        Optimize::Size => 0,
        _ => 384,
    }
}

impl Automata {
    /// `tags` has the tag of each rule.
    pub fn new(scanner: &Scanner, tags: &[u32], traffic: &Traffic, options: &Options) -> Self {
        let (matchers, alphabet) = (&scanner.matchers, scanner.rules.alphabet.as_ref());
        let first_right = matchers.threads.len();
        let mut this = Self {
            words: Vec::new(),
            columns: Vec::new(),
            first_list: 0,
            alphabet: alphabet.map(Tree::new),
            resets: resets(
                &matchers.left,
                if alphabet.is_some() { 0x80 } else { 0x100 },
            ),
            reset_words: Vec::new(),
            records: Vec::new(),
            first_right,
            first_left: first_right + matchers.right.len(),
            has_layers: matchers.has_layers,
            outcomes: Vec::new(),
        };
        let all = this.joined(scanner);
        let (mut states, rows) = this.arrange(&all, traffic, options);
        let held = (first_right as u32) + matchers.held;
        let is_used = |state: u32| state != 0 && state != first_right as u32 && state != held;
        let column_of = columns(&all, &states[..rows], CharClasses::last_symbol(alphabet));
        let row_size = 1 + column_of[column_of.len() - 1];
        // The records start behind the two targets that are no states.
        let mut next = HOLDS + 1;
        (this.records, this.first_list) = (vec![DEAD; all.len()], next);
        for (place, &state) in states.iter().enumerate().filter(|it| is_used(*it.1)) {
            this.records[state as usize] = next;
            next += if place < rows {
                row_size
            } else {
                2 + 2 * all.row(state).len() as u32
            };
            this.first_list = if place < rows { next } else { this.first_list };
        }
        this.records[held as usize] = HOLDS;
        states.retain(|&state| is_used(state));
        let extras = this.add_outcomes(scanner, tags, next);
        this.write(&all, &states, &column_of);
        extras
            .into_iter()
            .for_each(|word| push_word(&mut this.words, word));
        let is_enabled = |it: &(u32, _)| matchers.enables(matchers.left.end(0), it.0);
        if matchers.left.len() > 1
            || matchers.has_layers
            || !scanner.rules.dictionaries.iter().all(is_enabled)
        {
            for state in this.resets {
                let record =
                    (state != NONE).then(|| this.records[this.first_left + state as usize]);
                push_word(&mut this.reset_words, record.unwrap_or(0));
            }
        }
        this
    }

    /// The three automata as one graph, without the edges that are never taken.
    fn joined(&self, scanner: &Scanner) -> Graph {
        let (matchers, mut all) = (&scanner.matchers, Graph::default());
        let resets = |edge: &Edge| {
            edge.last < 256
                && !self.resets[edge.first as usize..=edge.last as usize].contains(&NONE)
        };
        for graph in [&matchers.threads, &matchers.right, &matchers.left] {
            let (offset, is_left) = (all.len() as u32, all.len() == self.first_left);
            for state in 0..graph.len() as u32 {
                for &edge in graph.row(state) {
                    if if is_left { !resets(&edge) } else { state != 0 } {
                        let target = offset + edge.target;
                        all.edges.push(Edge { target, ..edge });
                    }
                }
                all.push_state(&[], NONE);
            }
        }
        all
    }

    /// The states in their order, and how many of the first get a row.
    fn arrange(&self, all: &Graph, traffic: &Traffic, options: &Options) -> (Vec<u32>, usize) {
        let visits = |state: u32| match state as usize {
            thread if thread < self.first_right => traffic.visits[thread],
            right if right < self.first_left => {
                BUSY * f64::from(right < self.first_right + FIRST_CONTEXT_STATES)
            }
            left => BUSY * f64::from(left < self.first_left + FIRST_CONTEXT_STATES),
        };
        let mut busiest = Vec::from_iter(0..all.len() as u32);
        busiest.retain(|&state| match all.row(state).len() {
            0 => false,
            arcs => arcs > SHORT_LIST || visits(state) >= BUSY,
        });
        busiest.arrange_by(|&a, &b| visits(b).total_cmp(&visits(a)));
        busiest.truncate(most_rows(options));
        let mut has_row = vec![false; all.len()];
        busiest.iter().for_each(|&it| has_row[it as usize] = true);
        // State 0 has lost its edges, so it is given the first thread to lead the order to.
        let ordered = order(all.len(), options.experiments.order, |StateId(state)| {
            let step = |edge: &Edge| (StateId(edge.target), visits(edge.target));
            let first = (state == 0).then_some((StateId(1), 0.0));
            Vec::from_iter(all.row(state).iter().map(step).chain(first))
        });
        let (mut rows, mut lists) = (Vec::new(), Vec::new());
        for StateId(state) in ordered {
            if has_row[state as usize] {
                &mut rows
            } else {
                &mut lists
            }
            .push(state);
        }
        ([rows, lists].concat(), busiest.len())
    }

    /// Gives each state its outcome. Returns the choices and entries, which start at `index`.
    fn add_outcomes(&mut self, scanner: &Scanner, tags: &[u32], index: u32) -> Vec<u32> {
        let (matchers, mut extras) = (&scanner.matchers, Vec::new());
        let (settled, mut outcomes) = (scanner.settled(), vec![0]);
        // A lexer has no stream, and in its tags the same bit marks what is skipped.
        let mark = if scanner.rules.is_lexer() { 0 } else { SETTLED };
        for thread in 1..matchers.threads.len() as u32 {
            let choices = 2 * (index + extras.len() as u32) + 1;
            outcomes.push(
                match (matchers.sure_winner(thread), matchers.winners_at(thread)) {
                    (Some(rule), _) => {
                        tags[rule as usize] | (mark * settled[thread as usize] as u32)
                    }
                    (None, []) => 0,
                    (None, rules) => {
                        for &rule in rules {
                            extras.extend([
                                self.of_right(matchers.right_of(rule)),
                                tags[rule as usize],
                            ]);
                        }
                        extras.extend([HOLDS, 0]);
                        choices
                    }
                },
            );
        }
        outcomes.extend(
            matchers
                .right
                .ends
                .iter()
                .map(|&end| u32::from(end != NONE)),
        );
        let mut entries = Vec::new();
        for number in 0..matchers.enabled.len() as u32 {
            entries.push(index + extras.len() as u32);
            let first_state = |entry| self.of_thread(matchers.threads.target(0, entry));
            extras.push(if matchers.has_layers {
                DEAD
            } else {
                first_state(number)
            });
            for &(rule, _) in &scanner.rules.dictionaries {
                extras.push(matchers.enables(number, rule).into());
            }
            if matchers.has_layers {
                let layers = matchers
                    .enabled
                    .get(number)
                    .iter()
                    .map(|&group| first_state(group));
                extras.extend(layers.filter(|&state| state != DEAD).chain([DEAD]));
            }
        }
        outcomes.extend(matchers.left.ends.iter().map(|&end| entries[end as usize]));
        self.outcomes = outcomes;
        extras
    }

    fn write(&mut self, all: &Graph, states: &[u32], column_of: &[u32]) {
        for &column in column_of {
            (self.columns).extend_from_slice(&(column as u16).to_le_bytes());
        }
        let mut words = vec![0; HOLDS as usize + 1];
        for &state in states {
            let (record, edges) = (words.len(), all.row(state));
            let is_row = record < self.first_list as usize;
            words.push(self.outcomes[state as usize]);
            match is_row {
                true => words.resize(record + 1 + column_of[column_of.len() - 1] as usize, DEAD),
                false => words.push(edges.len() as u32),
            }
            for edge in edges {
                let target = self.records[edge.target as usize];
                let at = |symbol: u32| record + column_of[symbol as usize] as usize;
                match is_row {
                    true => words[at(edge.first)..=at(edge.last)].fill(target),
                    false => words.extend([edge.first | edge.last << 16, target]),
                }
            }
        }
        words
            .into_iter()
            .for_each(|word| push_word(&mut self.words, word));
    }

    /// The runtime's number for a thread, or for [`NONE`].
    pub fn of_thread(&self, thread: u32) -> u32 {
        self.records.get(thread as usize).copied().unwrap_or(DEAD)
    }

    pub fn of_right(&self, state: u32) -> u32 {
        self.records[self.first_right + state as usize]
    }

    pub fn is_row(&self, thread: u32) -> bool {
        self.of_thread(thread) < self.first_list
    }

    pub fn view(&self) -> rt::Automata<'_> {
        rt::Automata {
            words: &self.words,
            columns: &self.columns,
            first_list: self.first_list,
            alphabet: self.alphabet.as_ref().map(Tree::view),
        }
    }

    pub fn left(&self) -> Option<rt::Left<'_>> {
        (!self.reset_words.is_empty()).then_some(rt::Left {
            start: self.records[self.first_left],
            resets: &self.reset_words,
            has_layers: self.has_layers,
        })
    }
}

/// For each of the first `count` bytes, the state that it leads every state to, or [`NONE`].
fn resets(left: &Graph, count: usize) -> [u32; 256] {
    let mut resets = [NONE; 256];
    for (at, edge) in left.edges.iter().enumerate() {
        let mut byte = edge.first as usize;
        while byte <= edge.last as usize && byte < count {
            let agrees = at < left.bounds[1] || resets[byte] == edge.target;
            resets[byte] = if agrees { edge.target } else { NONE };
            byte += 1;
        }
    }
    resets
}

/// The column of each symbol, from 1 on. Neighbours share one unless some row tells them apart.
pub fn columns(all: &Graph, rows: &[u32], last: u32) -> Vec<u32> {
    let mut columns = vec![0; last as usize + 2];
    for &state in rows {
        for edge in all.row(state) {
            (
                columns[edge.first as usize],
                columns[edge.last as usize + 1],
            ) = (1, 1);
        }
    }
    columns.pop();
    columns[0] = 1;
    for symbol in 1..columns.len() {
        columns[symbol] += columns[symbol - 1];
    }
    columns
}
