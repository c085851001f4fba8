//! The operator `:clsseq`: rewriting again and again until nothing changes.
//!
//! A state of the result is the state of an endless pipeline of copies of the step. Neighbouring
//! copies in the same state count as one, which keeps the pipeline short. That is only a guess, so
//! the result is checked: one more step, before it or behind it, must change nothing.

use fst_automata::{Arc, Budget, Nft, Output, StateId, Subsequential, SymbolRange};
use fst_base::collections::Interner;
use fst_base::diagnostic::Diagnostic;

use super::tokens::{Token, Tokens};
use super::value::{Evaluated, Value};

/// How many copies of the step may be at work at once.
const MAX_DEPTH: usize = 100;

/// The longest text that one token may become on its way through the copies.
const MAX_LENGTH: usize = 10_000;

/// The state of a copy that has read nothing, and so has not yet written its initial output.
const FRESH: u32 = u32::MAX;

impl Value {
    pub fn fixed_point(&self, tokens: &Tokens, budget: &Budget) -> Evaluated {
        let step = self.subsequential_relation(tokens, budget)?;
        let mut pipeline = Pipeline {
            step: step.subsequential(budget)?.expect("it is a function"),
            tokens,
            budget,
            keys: Interner::default(),
            visits: Vec::new(),
            result: Nft::nothing(),
        };
        pipeline.explore(&self.project(0, budget)?.tokens(budget)?)?;
        let result = pipeline.result;
        for longer in [
            step.compose(&result, budget)?,
            result.compose(&step, budget)?,
        ] {
            if let Some(input) = disagreement(&result, &longer, budget)? {
                return Err(unsettled(input, tokens));
            }
        }
        Self::from_relation(&result, budget)
    }
}

fn unsettled(input: Vec<Token>, tokens: &Tokens) -> Diagnostic {
    let input = tokens.show(input);
    Diagnostic::new(format!(
        "the rewriting does not settle from left to right on {input}"
    ))
    .note(format!(
        "at most {MAX_DEPTH} steps may be under way at one place in the input"
    ))
    .help("`:(n)` applies the step a fixed number of times")
}

/// An input on which two functions differ.
fn disagreement(first: &Nft, second: &Nft, budget: &Budget) -> Evaluated<Option<Vec<Token>>> {
    let inputs = |function: &Nft| function.inputs(budget).map(Value::acceptor);
    let one_sided = inputs(first)?.exclusive_or(&inputs(second)?, budget)?;
    if !one_sided.words.is_empty() {
        return one_sided.first_word(budget)?.only_word(budget);
    }
    let ambiguity = Nft::union(&[first, second], budget)?.ambiguity(budget)?;
    Ok(ambiguity.map(|ambiguity| ambiguity.input))
}

/// Why a text does not come out of the pipeline.
enum Stuck {
    Rejected,
    Unsettled,
}

struct Visit {
    state: StateId,
    /// The visit that this one was reached from, and by which token.
    parent: Option<(usize, Token)>,
}

struct Pipeline<'a> {
    step: Subsequential,
    tokens: &'a Tokens,
    budget: &'a Budget,
    /// The state of each copy. The last one stands for all the copies from there on.
    keys: Interner<u32>,
    visits: Vec<Visit>,
    result: Nft,
}

impl Pipeline<'_> {
    fn explore(&mut self, alphabet: &[Token]) -> Evaluated<()> {
        self.keys.intern(&[FRESH]);
        self.visits.push(Visit {
            state: StateId::START,
            parent: None,
        });
        let end = self.result.add_state();
        self.result.accept(end);
        let mut visit = 0;
        while visit < self.visits.len() {
            for token in alphabet.iter().copied().map(Some).chain([None]) {
                let mut copies = self.keys.get(visit as u32).to_vec();
                let mut work = 0;
                let outcome = self.feed(&mut copies, token, &mut work);
                self.budget.spend(work)?;
                let output = match outcome {
                    Ok(output) => output,
                    Err(Stuck::Rejected) => continue,
                    Err(Stuck::Unsettled) => {
                        return Err(unsettled(self.input(visit, token), self.tokens));
                    }
                };
                let target = token.map_or(end, |token| self.state(&copies, (visit, token)));
                self.add_path(self.visits[visit].state, token, &output, target);
                self.budget.check_states(self.result.state_count())?;
            }
            visit += 1;
        }
        Ok(())
    }

    /// Passes a token, or the end of the input, through the copies, and returns what comes out.
    fn feed(
        &self,
        copies: &mut Vec<u32>,
        token: Option<Token>,
        work: &mut u64,
    ) -> Result<Vec<Token>, Stuck> {
        let mut text = Vec::from_iter(token);
        for depth in 0..MAX_DEPTH {
            // Each token costs about what making a state does.
            *work += 16 * (1 + text.len() as u64);
            let before = copies[depth];
            let output = self
                .run(&mut copies[depth], &text, token.is_none())
                .ok_or(Stuck::Rejected)?;
            if depth + 1 == copies.len() {
                if output == text {
                    self.shorten(copies);
                    return Ok(output);
                }
                copies.push(before);
            }
            if output.len() > MAX_LENGTH {
                break;
            }
            text = output;
        }
        Err(Stuck::Unsettled)
    }

    /// What one copy writes for `text`, which may be the last of its input.
    fn run(&self, state: &mut u32, text: &[Token], is_last: bool) -> Option<Vec<Token>> {
        let mut output = Vec::new();
        if *state == FRESH && (is_last || !text.is_empty()) {
            output = self.step.initial();
            *state = StateId::START.0;
        }
        for &token in text {
            let (written, target) = self.step.step(StateId(*state), token)?;
            output.extend(written);
            *state = target.0;
        }
        if is_last {
            output.extend(self.step.end(StateId(*state))?);
        }
        Some(output)
    }

    /// Merges equal neighbours, unless they hold text back, which would be lost.
    fn shorten(&self, copies: &mut Vec<u32>) {
        while let [.., before, last] = copies[..]
            && before == last
        {
            copies.pop();
        }
        let holds_text = |state| {
            self.step
                .end(StateId(state))
                .is_some_and(|text| !text.is_empty())
        };
        copies.dedup_by(|&mut state, &mut before| {
            state == before && state != FRESH && !holds_text(state)
        });
    }

    fn state(&mut self, copies: &[u32], parent: (usize, Token)) -> StateId {
        let visit = self.keys.intern(copies) as usize;
        if visit == self.visits.len() {
            let (state, parent) = (self.result.add_state(), Some(parent));
            self.visits.push(Visit { state, parent });
        }
        self.visits[visit].state
    }

    fn add_path(
        &mut self,
        source: StateId,
        read: Option<Token>,
        output: &[Token],
        mut target: StateId,
    ) {
        for &token in output.iter().rev() {
            let before = self.result.add_state();
            self.result
                .add_arc(before, Arc::writing(Output::Symbol(token), target));
            target = before;
        }
        let (input, output) = (read.map(SymbolRange::single), Output::Nothing);
        self.result.add_arc(
            source,
            Arc {
                input,
                output,
                target,
            },
        );
    }

    /// What leads to the visit, and then `last`.
    fn input(&self, visit: usize, last: Option<Token>) -> Vec<Token> {
        let parent = |visit: usize| self.visits[visit].parent;
        let way_back = std::iter::successors(parent(visit), |step| parent(step.0));
        let mut input = Vec::from_iter(last.into_iter().chain(way_back.map(|step| step.1)));
        input.reverse();
        input
    }
}
