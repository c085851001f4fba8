//! A state as a few listed arcs and a rule for all other bytes.
//!
//! In a set of rewrite rules, most states differ from some simpler state in an arc or two: on any
//! other byte they write what they held back, and then do what that state does. Saying so, as the
//! failure links of Aho and Corasick do, keeps both records and code in proportion to the rules.

use fst_automata::StateId;
use fst_automata::machine::{OutputId, Piece, Transition};
use fst_automata::passes::{Discovery, Role, find};
use fst_base::collections::Sequences;

use super::Subject;

/// What a state does with a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Reject,
    Step {
        output: OutputId,
        target: StateId,
    },
    /// Writes the first `len` pieces of `output`, and lets `target` read the byte.
    Retry {
        output: OutputId,
        len: u32,
        target: StateId,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub first: u8,
    pub last: u8,
    pub outcome: Outcome,
    pub traffic: f64,
}

#[derive(Clone, Debug)]
pub struct Shape {
    /// In byte order, and fewer than 256.
    pub listed: Vec<Arc>,
    pub otherwise: Outcome,
}

impl Shape {
    /// The targets in byte order, each with its traffic, for a state with so many `visits`.
    pub fn successors(&self, mut visits: f64) -> Vec<(StateId, f64)> {
        let mut successors = Vec::new();
        for arc in &self.listed {
            if let Outcome::Step { target, .. } = arc.outcome {
                successors.push((target, arc.traffic));
            }
            visits -= arc.traffic;
        }
        if let Outcome::Step { target, .. } | Outcome::Retry { target, .. } = self.otherwise {
            successors.push((target, visits));
        }
        successors
    }
}

pub fn shapes(subject: &Subject) -> Vec<Shape> {
    let finder = Finder {
        subject,
        tree: Discovery::of(subject.automaton),
        outputs: comparable(&subject.automaton.outputs),
    };
    Vec::from_iter(subject.states().map(|state| finder.shape(state)))
}

const COPY: u64 = 256;

/// Each piece as a number, since slices of those compare at once even in an unoptimised build.
fn comparable(outputs: &Sequences<Piece>) -> Sequences<u64> {
    let (mut all, mut numbers) = (Sequences::default(), Vec::new());
    for mut output in outputs.iter() {
        while let [piece, rest @ ..] = output {
            numbers.push(match *piece {
                Piece::Byte(byte) => byte as u64,
                Piece::Copy => COPY,
                Piece::Action { id, delay } => (id.0 as u64 + 1) << 32 | delay as u64,
            });
            output = rest;
        }
        all.push(&numbers);
        numbers.clear();
    }
    all
}

struct Finder<'a> {
    subject: &'a Subject<'a>,
    tree: Discovery,
    outputs: Sequences<u64>,
}

impl Finder<'_> {
    fn shape(&self, state: StateId) -> Shape {
        let transitions = self.subject.transitions(state);
        let Some(widest) = widest(transitions) else {
            return self.with_default(state, None);
        };
        let mut best: Option<Shape> = None;
        for model in self.models(state, widest) {
            let most = best
                .as_ref()
                .map_or(transitions.len() / 2, |best| best.listed.len());
            best = self.with_model(state, widest, model, most).or(best);
        }
        best.unwrap_or_else(|| {
            let listed = self.with_default(state, None);
            let others = self.with_default(state, Some(widest));
            if others.listed.len() < listed.listed.len() {
                others
            } else {
                listed
            }
        })
    }

    /// States that `state` may resemble. They come before it, so that retries end.
    fn models(&self, state: StateId, widest: &Transition) -> Vec<StateId> {
        let (parents, ranks) = (self.tree.parents.as_slice(), self.tree.ranks.as_slice());
        let rank = ranks[state.index()];
        let (mut deepest, mut majority, mut lead) = (StateId::START, StateId::START, 0);
        let mut rest = self.subject.transitions(state);
        while let [transition, behind @ ..] = rest {
            let parent = parents[transition.target.index()];
            if ranks[parent.index()] < rank && ranks[parent.index()] > ranks[deepest.index()] {
                deepest = parent;
            }
            if lead == 0 {
                majority = parent;
            }
            lead += if parent.0 == majority.0 { 1 } else { -1 };
            rest = behind;
        }
        let mut models = Vec::new();
        for model in [deepest, widest.target, majority] {
            if ranks[model.index()] < rank && !models.contains(&model) {
                models.push(model);
            }
        }
        models
    }

    /// Lists all that differs from `default`, or from rejection.
    fn with_default(&self, state: StateId, default: Option<&Transition>) -> Shape {
        let everywhere = default.map(|&default| {
            let mut everywhere = default;
            (everywhere.input.first, everywhere.input.last) = (0, 255);
            everywhere
        });
        let listed = self.differences(state, everywhere.as_slice(), &[], usize::MAX);
        Shape {
            listed: listed.unwrap_or_default(),
            otherwise: outcome(default),
        }
    }

    /// Lists all that differs from `model`, if that is at most `most` arcs.
    fn with_model(
        &self,
        state: StateId,
        widest: &Transition,
        model: StateId,
        most: usize,
    ) -> Option<Shape> {
        let theirs = self.subject.transitions(model);
        let their_output = theirs[find(theirs, widest.input.first as u8)?].output;
        let output = self.outputs.get(widest.output.0 as usize);
        let len = output
            .len()
            .checked_sub(self.outputs.get(their_output.0 as usize).len())?;
        let held = &output[..len];
        if held.iter().any(|&piece| piece >= COPY) {
            return None;
        }
        Some(Shape {
            listed: self.differences(state, theirs, held, most)?,
            otherwise: Outcome::Retry {
                output: widest.output,
                len: len as u32,
                target: model,
            },
        })
    }

    /// The arcs on which `state` does not write `held` and then act as `theirs` do.
    fn differences(
        &self,
        state: StateId,
        mut theirs: &[Transition],
        held: &[u64],
        most: usize,
    ) -> Option<Vec<Arc>> {
        let (mut ours, mut traffic) = self.subject.transitions_with_traffic(state);
        let mut listed: Vec<Arc> = Vec::new();
        let mut first = 0;
        while first < 256 {
            let ((our, our_last), (their, their_last)) =
                (piece_at(ours, first), piece_at(theirs, first));
            let last = if our_last < their_last {
                our_last
            } else {
                their_last
            };
            let agree = match (our, their) {
                (Some(our), Some(their)) => {
                    our.target.0 == their.target.0
                        && self.continues(our.output, held, their.output, first, last)
                }
                (None, None) => held.is_empty(),
                _ => false,
            };
            if !agree {
                let share = match our {
                    Some(our) => traffic[0] / (our.input.last - our.input.first + 1) as f64,
                    None => 0.0,
                };
                let arc = Arc {
                    first: first as u8,
                    last: last as u8,
                    outcome: outcome(our),
                    traffic: share * (last - first + 1) as f64,
                };
                push_or_extend(&mut listed, arc);
                if listed.len() > most {
                    return None;
                }
            }
            if our.is_some() && our_last == last {
                (ours, traffic) = (&ours[1..], &traffic[1..]);
            }
            if their.is_some() && their_last == last {
                theirs = &theirs[1..];
            }
            first = last + 1;
        }
        Some(listed)
    }

    /// Whether `whole` is `held` and then `tail`, on the bytes from `first` to `last`.
    fn continues(
        &self,
        whole: OutputId,
        held: &[u64],
        tail: OutputId,
        first: u32,
        last: u32,
    ) -> bool {
        if held.is_empty() && whole.0 == tail.0 {
            return true;
        }
        let (whole, tail) = (
            self.outputs.get(whole.0 as usize),
            self.outputs.get(tail.0 as usize),
        );
        if whole.len() != held.len() + tail.len() {
            return false;
        }
        if whole[..held.len()] == *held && whole[held.len()..] == *tail {
            return true;
        }
        let literal = |&piece: &u64| if piece == COPY { first as u64 } else { piece };
        first == last
            && self.subject.role != Role::Writer
            && whole
                .iter()
                .map(literal)
                .eq(held.iter().chain(tail).map(literal))
    }
}

/// The transition on `byte`, which can only be the first, and the last byte that is like it.
#[inline(always)]
fn piece_at(transitions: &[Transition], byte: u32) -> (Option<&Transition>, u32) {
    match transitions {
        [] => (None, 255),
        [next, ..] if next.input.first > byte => (None, next.input.first - 1),
        [next, ..] => (Some(next), next.input.last),
    }
}

fn push_or_extend(listed: &mut Vec<Arc>, arc: Arc) {
    match listed.last_mut() {
        Some(before) if before.last + 1 == arc.first && before.outcome == arc.outcome => {
            before.last = arc.last;
            before.traffic += arc.traffic;
        }
        _ => listed.push(arc),
    }
}

fn widest(mut transitions: &[Transition]) -> Option<&Transition> {
    let mut widest = transitions.first()?;
    while let [next, rest @ ..] = transitions {
        if next.input.last - next.input.first > widest.input.last - widest.input.first {
            widest = next;
        }
        transitions = rest;
    }
    Some(widest)
}

fn outcome(transition: Option<&Transition>) -> Outcome {
    match transition {
        Some(&Transition { output, target, .. }) => Outcome::Step { output, target },
        None => Outcome::Reject,
    }
}
