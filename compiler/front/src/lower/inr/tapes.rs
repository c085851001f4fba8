//! The operators that tell tapes apart, and those that run two automata side by side.

use fst_automata::{Budget, Nft, StateId, SymbolRange};
use fst_base::collections::Interner;
use fst_base::diagnostic::Diagnostic;

use super::tokens::{MAX_TAPES, on_tape, tape_of, token_of};
use super::value::{Evaluated, Value, same_states, states, step};

pub fn check_tapes(count: u32) -> Evaluated<u32> {
    if count > MAX_TAPES {
        return Err(Diagnostic::new(format!(
            "this needs more than {MAX_TAPES} tapes"
        )));
    }
    Ok(count)
}

/// Whether a join keeps the tape on which its operands are matched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Matched {
    Keep,
    Drop,
}

impl Value {
    /// The parts one after the other, each on tapes of its own.
    pub fn tuple(parts: &[Self], budget: &Budget) -> Evaluated {
        let (mut moved, mut tapes) = (Vec::new(), 0);
        for part in parts {
            let first = tapes;
            tapes = check_tapes(first + part.tapes)?;
            let moves: Vec<_> = (0..part.tapes).map(|tape| (tape, first + tape)).collect();
            moved.push(part.copy_tapes(&moves, tapes, budget)?);
        }
        Self::combine(&Vec::from_iter(&moved), |all| Nft::concat(all, budget))
    }

    /// The operator `$`.
    pub fn retape(&self, pattern: &Self, budget: &Budget) -> Evaluated {
        let digit = |label| {
            let from = char::from_u32(token_of(label))?.to_digit(10)?;
            Some((from, tape_of(label)))
        };
        let word = pattern.only_word(budget)?;
        let copies: Option<Vec<_>> = word.and_then(|word| word.into_iter().map(digit).collect());
        let copies = copies.ok_or_else(|| {
            Diagnostic::new("the right operand of `$` must be one word of digits, such as `(0,0)`")
                .help(
                    "`$` takes all that follows up to an `@`: write `(a $ (0,0))*`, with brackets",
                )
        })?;
        self.copy_tapes(&copies, pattern.tapes, budget)
    }

    /// The acceptor of what stands on one tape.
    pub fn project(&self, tape: u32, budget: &Budget) -> Evaluated {
        self.copy_tapes(&[(tape, 0)], 1, budget)
    }

    /// Replaces each token by its copies. Each of `copies` is a tape to copy from and one to
    /// copy to.
    pub fn copy_tapes(&self, copies: &[(u32, u32)], tapes: u32, budget: &Budget) -> Evaluated {
        let mut targets = vec![Vec::new(); self.tapes as usize];
        for &(from, to) in copies.iter().filter(|copy| copy.0 < self.tapes) {
            targets[from as usize].push(to);
        }
        let mut words = same_states(&self.words, |state| self.words.is_accepting(state));
        for state in states(&self.words) {
            budget.spend(1 + self.words.arcs(state).len() as u64)?;
            for arc in self.words.arcs(state) {
                let Some(labels) = arc.input else {
                    words.add_arc(state, *arc);
                    continue;
                };
                match &targets[tape_of(labels.first) as usize][..] {
                    [] => words.add_arc(state, step(None, arc.target)),
                    &[to] => words.add_arc(state, step(Some(on_tape(labels, to)), arc.target)),
                    [earlier @ .., last] => {
                        for label in labels.first..=labels.last {
                            budget.spend(earlier.len() as u64)?;
                            budget.check_states(words.state_count() + earlier.len())?;
                            let copy = |to| Some(on_tape(SymbolRange::single(label), to));
                            let mut from = state;
                            for &to in earlier {
                                let next = words.add_state();
                                words.add_arc(from, step(copy(to), next));
                                from = next;
                            }
                            words.add_arc(from, step(copy(*last), arc.target));
                        }
                    }
                }
            }
        }
        Ok(Self { tapes, words })
    }

    /// Matches the last tape of `self` with the first of `other`.
    pub fn join(&self, other: &Self, matched: Matched, budget: &Budget) -> Evaluated {
        let shared = self.tapes - 1;
        let dropped = u32::from(matched == Matched::Drop);
        if shared + other.tapes == dropped {
            return Err(
                Diagnostic::new("`@` needs a transducer on at least one side")
                    .note("on two acceptors INR always yields the empty word")
                    .help("`&` intersects acceptors, and `$ (0,0)` makes one a transducer"),
            );
        }
        let tapes = check_tapes(shared + other.tapes - dropped)?;
        let left = self.words.minimal_acceptor(budget)?;
        let right = other.words.minimal_acceptor(budget)?;
        let mut product = Product::new();
        // Between two matches the right side moves first. That leaves one interleaving, in which
        // what is written follows as closely as it can on what was read.
        while let Some((state, [in_left, in_right], left_moved)) = product.next(budget)? {
            if left.is_accepting(in_left) && right.is_accepting(in_right) {
                product.words.accept(state);
            }
            let (left_arcs, right_arcs) = (left.arcs(in_left), right.arcs(in_right));
            budget.spend((1 + left_arcs.len() + right_arcs.len()) as u64)?;
            // Arcs are sorted by label, and so by tape.
            let reading = right_arcs.partition_point(|arc| tape_of(labels(arc).first) == 0);
            let (reads, writes) = right_arcs.split_at(reading);
            for arc in if left_moved { &[] } else { writes } {
                let tape = shared + tape_of(labels(arc).first) - dropped;
                product.add(
                    state,
                    Some(on_tape(labels(arc), tape)),
                    [in_left, arc.target],
                    false,
                );
            }
            for arc in left_arcs {
                if tape_of(labels(arc).first) != shared {
                    product.add(state, arc.input, [arc.target, in_right], !writes.is_empty());
                    continue;
                }
                let tokens = on_tape(labels(arc), 0);
                let first = reads.partition_point(|read| labels(read).last < tokens.first);
                for read in &reads[first..] {
                    let both = SymbolRange {
                        first: tokens.first.max(labels(read).first),
                        last: tokens.last.min(labels(read).last),
                    };
                    if both.first > both.last {
                        break;
                    }
                    let kept = (matched == Matched::Keep).then(|| on_tape(both, shared));
                    product.add(state, kept, [arc.target, read.target], false);
                }
            }
        }
        let words = product.words;
        Ok(Self { tapes, words })
    }

    /// Every interleaving of a word of `self` with a word of `other`.
    pub fn shuffle(&self, other: &Self, budget: &Budget) -> Evaluated {
        let left = self.words.minimal_acceptor(budget)?;
        let right = other.words.minimal_acceptor(budget)?;
        let mut product = Product::new();
        while let Some((state, [in_left, in_right], _)) = product.next(budget)? {
            if left.is_accepting(in_left) && right.is_accepting(in_right) {
                product.words.accept(state);
            }
            budget.spend((1 + left.arcs(in_left).len() + right.arcs(in_right).len()) as u64)?;
            for arc in left.arcs(in_left) {
                product.add(state, arc.input, [arc.target, in_right], false);
            }
            for arc in right.arcs(in_right) {
                product.add(state, arc.input, [in_left, arc.target], false);
            }
        }
        Ok(Self {
            tapes: self.tapes.max(other.tapes),
            words: product.words,
        })
    }

    /// `self`, and the part of `other` whose input `self` rejects.
    pub fn otherwise(&self, other: &Self, budget: &Budget) -> Evaluated {
        let taken = self.project(0, budget)?;
        let left_over = other.project(0, budget)?.subtract(&taken, budget)?;
        let rest = left_over.join(other, Matched::Keep, budget)?;
        Self::combine(&[self, &rest], |both| Nft::union(both, budget))
    }

    /// The pairs whose output is not an input.
    pub fn limit(&self, budget: &Budget) -> Evaluated {
        let inputs = self.project(0, budget)?;
        let last_outputs = self.project(1, budget)?.subtract(&inputs, budget)?;
        self.join(&last_outputs, Matched::Keep, budget)
    }

    /// `count` copies, composed.
    pub fn composition_power(&self, count: u32, budget: &Budget) -> Evaluated {
        let Some(highest_bit) = count.checked_ilog2() else {
            return self
                .universe(budget)?
                .copy_tapes(&[(0, 0), (0, 1)], 2, budget);
        };
        // Square and multiply, from the highest bit of the count down.
        let mut power = self.clone();
        for bit in (0..highest_bit).rev() {
            power = power.join(&power, Matched::Drop, budget)?;
            if count >> bit & 1 == 1 {
                power = power.join(self, Matched::Drop, budget)?;
            }
        }
        Ok(power)
    }
}

/// What an arc of a minimal acceptor reads.
pub fn labels(arc: &fst_automata::Arc) -> SymbolRange {
    arc.input.expect("a minimal acceptor has no empty arcs")
}

/// An acceptor under construction, each of whose states stands for two states and a flag.
struct Product {
    words: Nft,
    keys: Interner<u32>,
    visited: u32,
}

impl Product {
    fn new() -> Self {
        let mut keys = Interner::default();
        keys.intern(&[0, 0, 0]);
        Self {
            words: Nft::nothing(),
            keys,
            visited: 0,
        }
    }

    /// The next state that has no arcs yet.
    fn next(&mut self, budget: &Budget) -> Evaluated<Option<(StateId, [StateId; 2], bool)>> {
        budget.check_states(self.keys.len())?;
        if self.visited as usize == self.keys.len() {
            return Ok(None);
        }
        let (state, key) = (StateId(self.visited), self.keys.get(self.visited));
        self.visited += 1;
        Ok(Some((
            state,
            [StateId(key[0]), StateId(key[1])],
            key[2] == 1,
        )))
    }

    fn add(&mut self, source: StateId, labels: Option<SymbolRange>, to: [StateId; 2], flag: bool) {
        let target = StateId(self.keys.intern(&[to[0].0, to[1].0, flag as u32]));
        if target.index() == self.words.state_count() {
            self.words.add_state();
        }
        self.words.add_arc(source, step(labels, target));
    }
}
