//! Values on two tapes as relations of the algebra, and the operators that ask for a function.

use fst_automata::{Arc, Budget, Nft, Output, SymbolRange};
use fst_base::diagnostic::Diagnostic;

use super::tapes::labels;
use super::tokens::{FIRST_LONG, Token, Tokens, label, tape_of, token_of};
use super::value::{Evaluated, Value, same_states, states, step};

impl Value {
    /// The operand of an operator on transducers. The empty set counts as one.
    pub fn transducer(&self) -> Evaluated {
        if self.tapes != 2 && !self.words.is_empty() {
            let message = format!("this needs two tapes, but its operand has {}", self.tapes);
            let error = Diagnostic::new(message);
            return Err(error.help("choose the input and the output, as in `$ (0,0)` or `$ (0,2)`"));
        }
        let words = self.words.clone();
        Ok(Self { tapes: 2, words })
    }

    /// Reads tape 0, and writes what `write` makes of the tokens of tape 1.
    pub fn relation(&self, write: impl Fn(Token) -> Output, budget: &Budget) -> Evaluated<Nft> {
        let words = self.words.minimal_acceptor(budget)?;
        let mut relation = same_states(&words, |state| words.is_accepting(state));
        for state in states(&words) {
            for arc in words.arcs(state) {
                let range = labels(arc);
                if tape_of(range.first) == 0 {
                    let output = Output::Nothing;
                    relation.add_arc(state, Arc { output, ..*arc });
                    continue;
                }
                budget.spend(4 * u64::from(range.last - range.first + 1))?;
                for label in range.first..=range.last {
                    relation.add_arc(state, Arc::writing(write(token_of(label)), arc.target));
                }
            }
        }
        Ok(relation)
    }

    /// An acceptor as the relation that copies its bytes, and writes what `write` makes of the
    /// long tokens without reading them.
    pub fn copying(&self, write: impl Fn(Token) -> Output, budget: &Budget) -> Evaluated<Nft> {
        let words = self.words.minimal_acceptor(budget)?;
        let mut relation = same_states(&words, |state| words.is_accepting(state));
        for state in states(&words) {
            for arc in words.arcs(state) {
                let mut range = labels(arc);
                for token in range.first.max(FIRST_LONG)..=range.last {
                    relation.add_arc(state, Arc::writing(write(token), arc.target));
                }
                range.last = range.last.min(u8::MAX.into());
                if range.first <= range.last {
                    relation.add_arc(state, step(Some(range), arc.target));
                }
            }
        }
        Ok(relation)
    }

    /// Each arc's input comes before its output.
    pub fn from_relation(relation: &Nft, budget: &Budget) -> Evaluated {
        let mut words = same_states(relation, |state| relation.is_accepting(state));
        for state in states(relation) {
            for &Arc {
                input,
                output,
                target,
            } in relation.arcs(state)
            {
                let mut pair = |read, written| {
                    let between = words.add_state();
                    words.add_arc(state, step(read, between));
                    words.add_arc(
                        between,
                        step(Some(SymbolRange::single(label(1, written))), target),
                    );
                    budget.check_states(words.state_count())
                };
                match (input, output) {
                    (_, Output::Symbol(token)) => pair(input, token)?,
                    (Some(range), Output::Copy) => (range.first..=range.last)
                        .try_for_each(|token| pair(Some(SymbolRange::single(token)), token))?,
                    _ => words.add_arc(state, step(input, target)),
                }
            }
        }
        Ok(Self { tapes: 2, words })
    }

    /// The relation, if it is a subsequential function.
    pub fn subsequential_relation(&self, tokens: &Tokens, budget: &Budget) -> Evaluated<Nft> {
        let relation = self.transducer()?.relation(Output::Symbol, budget)?;
        if let Some(ambiguity) = relation.ambiguity(budget)? {
            let input = tokens.show(ambiguity.input);
            let [first, second] = ambiguity
                .outputs
                .map(|output| tokens.show(written(&output)));
            return Err(Diagnostic::new(format!(
                "this is not a function: the input {input} gives both {first} and {second}"
            )));
        }
        refuse_lookahead(&relation, tokens, budget)?;
        Ok(relation)
    }

    /// The operator `:GMsseq`.
    pub fn shortest_outputs(&self, tokens: &Tokens, budget: &Budget) -> Evaluated {
        let relation = self.transducer()?.relation(Output::Symbol, budget)?;
        let shortest = relation.shortest(budget).map_err(|limit| {
            let error = Diagnostic::from(limit);
            error.note("no limit is enough if the shortest output depends on input far ahead")
        })?;
        refuse_lookahead(&shortest, tokens, budget)?;
        Self::from_relation(&shortest, budget)
    }
}

fn refuse_lookahead(function: &Nft, tokens: &Tokens, budget: &Budget) -> Evaluated<()> {
    let Some(witness) = function.unbounded_lookahead(budget)? else {
        return Ok(());
    };
    let [prefix, cycle] = [witness.prefix, witness.cycle].map(|word| tokens.show(word));
    Err(Diagnostic::new("this function is not subsequential").note(format!(
        "after {prefix}, each further {cycle} adds to the output that depends on what comes later"
    )))
}

/// The tokens of an output.
fn written(output: &[Output]) -> impl Iterator<Item = Token> {
    output.iter().filter_map(|output| match output {
        Output::Symbol(token) => Some(*token),
        _ => None,
    })
}
