//! INR's values, and the operators that treat them as plain languages.

use std::collections::VecDeque;

use fst_automata::{Arc, Budget, LimitExceeded, Nft, Output, StateId, Symbol, SymbolRange};
use fst_base::collections::OrderedSet;
use fst_base::diagnostic::Diagnostic;
use fst_base::sort::sort_set;

use super::tokens::{ALL_TOKENS, tape_of, token_of};

pub type Evaluated<T = Value> = Result<T, Diagnostic>;

/// A regular language over labels, each of which is a token on a tape.
#[derive(Clone)]
pub struct Value {
    pub tapes: u32,
    pub words: Nft,
}

/// An arc of an acceptor.
pub fn step(input: Option<SymbolRange>, target: StateId) -> Arc {
    let output = input.map_or(Output::Nothing, |_| Output::Copy);
    Arc {
        input,
        output,
        target,
    }
}

pub fn states(nft: &Nft) -> impl Iterator<Item = StateId> + use<> {
    (0..nft.state_count()).map(StateId::new)
}

/// An automaton with as many states as `model`, and no arcs.
pub fn same_states(model: &Nft, accepts: impl Fn(StateId) -> bool) -> Nft {
    let mut nft = Nft::nothing();
    for state in states(model) {
        if state != StateId::START {
            nft.add_state();
        }
        if accepts(state) {
            nft.accept(state);
        }
    }
    nft
}

/// Adds a copy of `part` that nothing leads to yet, and returns its start.
fn append(whole: &mut Nft, part: &Nft) -> StateId {
    let start = StateId::new(whole.state_count());
    for state in states(part) {
        let copy = whole.add_state();
        if part.is_accepting(state) {
            whole.accept(copy);
        }
        for arc in part.arcs(state) {
            let target = StateId(start.0 + arc.target.0);
            whole.add_arc(copy, Arc { target, ..*arc });
        }
    }
    start
}

impl Value {
    pub fn acceptor(words: Nft) -> Self {
        Self { tapes: 1, words }
    }

    /// Other words on as many tapes.
    pub fn with(&self, words: Nft) -> Self {
        let tapes = self.tapes;
        Self { tapes, words }
    }

    /// Applies an operator under which the result has the tapes of the widest operand.
    pub fn combine(
        operands: &[&Self],
        operator: impl FnOnce(&[&Nft]) -> Result<Nft, LimitExceeded>,
    ) -> Evaluated {
        let words: Vec<_> = operands.iter().map(|value| &value.words).collect();
        Ok(Self {
            tapes: operands.iter().map(|value| value.tapes).max().unwrap_or(1),
            words: operator(&words)?,
        })
    }

    pub fn minimal(&self, budget: &Budget) -> Evaluated {
        Ok(self.with(self.words.minimal_acceptor(budget)?))
    }

    /// The tokens on any tape of any word, in order.
    pub fn tokens(&self, budget: &Budget) -> Evaluated<Vec<Symbol>> {
        let words = self.words.minimal_acceptor(budget)?;
        let arcs = states(&words).flat_map(|state| words.arcs(state));
        let ranges: OrderedSet<_> = arcs.filter_map(|arc| arc.input).collect();
        let mut tokens = Vec::new();
        for range in &ranges {
            budget.spend(u64::from(range.last - range.first) + 1)?;
            tokens.extend((range.first..=range.last).map(token_of));
        }
        sort_set(&mut tokens);
        Ok(tokens)
    }

    pub fn alphabet(&self, budget: &Budget) -> Evaluated {
        let mut words = Nft::nothing();
        let end = words.add_state();
        words.accept(end);
        for token in self.tokens(budget)? {
            words.add_arc(StateId::START, step(Some(SymbolRange::single(token)), end));
        }
        Self::acceptor(words).minimal(budget)
    }

    /// Every word over this value's tokens.
    pub fn universe(&self, budget: &Budget) -> Evaluated {
        let alphabet = self.alphabet(budget)?;
        Ok(alphabet.with(alphabet.words.repeat(0, None, budget)?))
    }

    pub fn subtract(&self, other: &Self, budget: &Budget) -> Evaluated {
        Self::combine(&[self, other], |both| both[0].subtract(both[1], budget))
    }

    pub fn exclusive_or(&self, other: &Self, budget: &Budget) -> Evaluated {
        let sides = [
            &self.subtract(other, budget)?,
            &other.subtract(self, budget)?,
        ];
        Self::combine(&sides, |both| Nft::union(both, budget))
    }

    pub fn reverse(&self, budget: &Budget) -> Evaluated {
        Ok(self.with(self.words.reverse(budget)?))
    }

    pub fn prefixes(&self, budget: &Budget) -> Evaluated {
        let mut words = self.words.minimal_acceptor(budget)?;
        for state in states(&words) {
            words.accept(state);
        }
        Ok(self.with(words))
    }

    pub fn suffixes(&self, budget: &Budget) -> Evaluated {
        let words = self.words.minimal_acceptor(budget)?;
        let mut suffixes = Nft::nothing();
        suffixes.accept(StateId::START);
        let start = append(&mut suffixes, &words);
        for state in states(&words) {
            suffixes.add_arc(StateId::START, step(None, StateId(start.0 + state.0)));
        }
        Ok(self.with(suffixes))
    }

    /// What is left of this acceptor's words when a word of `affix` is taken from one end.
    pub fn quotient(&self, affix: &Self, end: End, budget: &Budget) -> Evaluated {
        let kept = Nft::range(ALL_TOKENS).repeat(0, None, budget)?;
        let dropped = affix.words.cross(&Nft::literal(b""), budget)?;
        let parts = match end {
            End::Front => [&dropped, &kept],
            End::Back => [&kept, &dropped],
        };
        let cut = self.words.compose(&Nft::concat(&parts, budget)?, budget)?;
        Ok(Self::acceptor(cut.outputs(budget)?))
    }

    /// One or more words, taken from the two operands in turn.
    pub fn alternate(&self, other: &Self, budget: &Budget) -> Evaluated {
        Self::combine(&[self, other], |both| {
            let mut words = Nft::nothing();
            let starts = [append(&mut words, both[0]), append(&mut words, both[1])];
            budget.check_states(words.state_count())?;
            budget.spend(words.state_count() as u64)?;
            for side in 0..2 {
                words.add_arc(StateId::START, step(None, starts[side]));
                for end in states(both[side]).filter(|&state| both[side].is_accepting(state)) {
                    let copy = StateId(starts[side].0 + end.0);
                    words.add_arc(copy, step(None, starts[1 - side]));
                }
            }
            Ok(words)
        })
    }

    /// The words of least length, counting all tapes together.
    pub fn shortest_words(&self, budget: &Budget) -> Evaluated {
        let words = self.words.minimal_acceptor(budget)?;
        let depths = depths(&words);
        let ends = states(&words).filter(|&state| words.is_accepting(state));
        let least = ends.map(|state| depths[state.index()]).min();
        let mut shortest = same_states(&words, |state| {
            words.is_accepting(state) && Some(depths[state.index()]) == least
        });
        for state in states(&words) {
            for arc in words.arcs(state) {
                if depths[arc.target.index()] == depths[state.index()] + 1 {
                    shortest.add_arc(state, *arc);
                }
            }
        }
        self.with(shortest).minimal(budget)
    }

    /// The first of the shortest words, in the order of the tokens.
    pub fn first_word(&self, budget: &Budget) -> Evaluated {
        let shortest = self.shortest_words(budget)?.words;
        let mut first = same_states(&shortest, |state| shortest.is_accepting(state));
        for state in states(&shortest) {
            let arcs = shortest.arcs(state).iter();
            let choices = arcs.filter_map(|arc| Some((arc.input?.first, arc.target)));
            if let Some((label, target)) =
                choices.min_by_key(|&(label, _)| (token_of(label), tape_of(label)))
            {
                first.add_arc(state, step(Some(SymbolRange::single(label)), target));
            }
        }
        self.with(first).minimal(budget)
    }

    /// The labels of this value's word, if it has exactly one.
    pub fn only_word(&self, budget: &Budget) -> Evaluated<Option<Vec<Symbol>>> {
        let words = self.words.minimal_acceptor(budget)?;
        let (mut state, mut word) = (StateId::START, Vec::new());
        loop {
            match (words.arcs(state), words.is_accepting(state)) {
                ([], true) => return Ok(Some(word)),
                (&[arc], false) if arc.input.is_some_and(|range| range.first == range.last) => {
                    word.extend(arc.input.map(|range| range.first));
                    state = arc.target;
                }
                _ => return Ok(None),
            }
        }
    }
}

#[derive(Clone, Copy)]
pub enum End {
    Front,
    Back,
}

/// The least number of arcs from the start to each state.
fn depths(words: &Nft) -> Vec<usize> {
    let mut depths = vec![usize::MAX; words.state_count()];
    depths[0] = 0;
    let mut queue = VecDeque::from([StateId::START]);
    while let Some(state) = queue.pop_front() {
        for arc in words.arcs(state) {
            if depths[arc.target.index()] == usize::MAX {
                depths[arc.target.index()] = depths[state.index()] + 1;
                queue.push_back(arc.target);
            }
        }
    }
    depths
}
