//! The structure of the states that are code.
//!
//! Each function starts at one state and holds the likely ways on from it, nested, until they come
//! back or reach a state with a function or a table of its own. So functions never call each other,
//! and the usual path through a rule is straight-line code.

use fst_automata::StateId;
use fst_automata::machine::Piece;
use fst_automata::passes::Role;

use super::choice::{CHAIN_SHARE, Facts};
use super::runs::Run;
use super::shape::Outcome;
use crate::plan::cost::transducer::{BRANCH_BYTES, RUN_BYTES};
use crate::plan::search;
use crate::plan::search::{Search, Segment};

const DEEPEST_NESTING: usize = 8;
/// A state is nested where at least this share of its traffic comes from, and nowhere else.
const NESTING_SHARE: f64 = 0.3;
const LONGEST_CHAIN: usize = 32;
/// Less traffic than this is not worth any code but a jump.
const TRICKLE: f64 = 1e-5;

#[derive(Clone, Debug, Default)]
pub struct Code {
    /// The functions that are inlined into the main loop.
    pub hot: Vec<Node>,
    /// Under `Strategy::Code`, and in a small lexer, a function for every other state.
    pub cold: Vec<Node>,
}

/// The code of a state: its parts are tried in this order.
#[derive(Clone, Debug)]
pub struct Node {
    pub state: StateId,
    pub run: Option<Run>,
    pub chain: Option<Chain>,
    /// The search's outcomes index the branches. Without one, the state's other form takes over.
    pub search: Option<(Search, Vec<Branch>)>,
}

/// Bytes that nearly always follow each other, and are compared at once.
#[derive(Clone, Debug)]
pub struct Chain {
    pub bytes: Vec<u8>,
    /// The states that read them.
    pub states: Vec<StateId>,
    pub branch: Branch,
}

#[derive(Clone, Debug)]
pub struct Branch {
    /// Whether the byte that was searched for is consumed.
    pub advances: bool,
    pub output: Vec<Piece>,
    pub then: Then,
}

#[derive(Clone, Debug)]
pub enum Then {
    Reject,
    /// Back to the top of this function.
    Again,
    Go(StateId),
    Inline(Box<Node>),
}

impl Code {
    /// `is_hot` says which states may be part of the main loop.
    pub fn new(facts: &Facts, is_hot: &[bool], every_state: bool) -> Self {
        let subject = facts.subject;
        let mut builder = Builder {
            facts,
            is_hot,
            has_function: vec![false; is_hot.len()],
            is_covered: vec![false; is_hot.len()],
            pending: Vec::new(),
            head: StateId::START,
        };
        let mut code = Self::default();
        for state in subject.visited() {
            if is_hot[state.index()] && !builder.is_covered[state.index()] {
                builder.require_function(state);
            }
            while let Some(head) = builder.pending.pop() {
                builder.head = head;
                code.hot.push(builder.node(head, subject.visits(head), 0));
            }
        }
        if every_state {
            let rest = Vec::from_iter(
                subject
                    .states()
                    .filter(|it| !builder.has_function[it.index()]),
            );
            for head in rest {
                builder.head = head;
                code.cold.push(builder.node(head, 0.0, 0));
            }
        }
        code
    }

    pub fn functions(&self) -> impl Iterator<Item = &Node> {
        self.hot.iter().chain(&self.cold)
    }
}

impl Node {
    pub fn branches(&self) -> impl Iterator<Item = &Branch> {
        let searched = self.search.iter().flat_map(|(_, branches)| branches);
        self.chain.iter().map(|chain| &chain.branch).chain(searched)
    }

    /// This node and all that are nested in it.
    pub fn with_nested(&self) -> Vec<&Self> {
        let (mut nodes, mut next) = (vec![self], 0);
        while let Some(&node) = nodes.get(next) {
            nodes.extend(node.branches().filter_map(|branch| match &branch.then {
                Then::Inline(nested) => Some(&**nested),
                _ => None,
            }));
            next += 1;
        }
        nodes
    }

    /// The estimated size of the machine code, without what is nested.
    pub fn bytes(&self) -> f64 {
        self.run.as_ref().map_or(0.0, |_| RUN_BYTES)
            + self.search.as_ref().map_or(0.0, |(search, _)| search.bytes)
            + self.branches().count() as f64 * BRANCH_BYTES
    }
}

struct Builder<'a> {
    facts: &'a Facts<'a>,
    is_hot: &'a [bool],
    has_function: Vec<bool>,
    /// Whether most of a state's traffic goes through some code already.
    is_covered: Vec<bool>,
    pending: Vec<StateId>,
    /// The state whose function is being built.
    head: StateId,
}

impl Builder<'_> {
    fn require_function(&mut self, state: StateId) {
        if !std::mem::replace(&mut self.has_function[state.index()], true) {
            self.is_covered[state.index()] = true;
            self.pending.push(state);
        }
    }

    /// The code of `state` at a place that `flow` of the traffic comes to.
    fn node(&mut self, state: StateId, flow: f64, depth: usize) -> Node {
        let run = self.facts.code_run(state).cloned();
        let chain = if run.is_none() {
            self.chain(state, flow, depth)
        } else {
            None
        };
        let is_needed = depth == 0 || chain.is_none();
        // What a chain leaves over has no known distribution, so it gets no nested code.
        let flow = if chain.is_some() { 0.0 } else { flow };
        Node {
            state,
            search: is_needed.then(|| self.search(state, run.as_ref(), flow, depth)),
            run,
            chain,
        }
    }

    fn chain(&mut self, from: StateId, mut flow: f64, depth: usize) -> Option<Chain> {
        let subject = self.facts.subject;
        if flow < TRICKLE || subject.only_lists() {
            return None;
        }
        let (mut state, mut bytes, mut output, mut passed) =
            (from, Vec::new(), Vec::new(), Vec::new());
        let least = flow * CHAIN_SHARE * CHAIN_SHARE;
        while bytes.len() < LONGEST_CHAIN && (bytes.is_empty() || state != self.head) {
            let (transitions, traffic) = subject.transitions_with_traffic(state);
            let visits = subject.visits(state);
            let Some(likely) = traffic.iter().position(|&it| it > CHAIN_SHARE * visits) else {
                break;
            };
            let (transition, going_on) = (&transitions[likely], flow * traffic[likely] / visits);
            let (byte, pieces) = (
                transition.input.first as u8,
                subject.automaton.output(transition.output),
            );
            let is_known = subject.role != Role::Writer || !pieces.contains(&Piece::Copy);
            let is_one_byte = transition.input.first == transition.input.last;
            if !is_one_byte || transition.target == state || going_on < least || !is_known {
                break;
            }
            for piece in &mut output {
                if let Piece::Action { delay, .. } = piece {
                    *delay += 1;
                }
            }
            output.extend(super::with_copies_as(pieces, byte));
            bytes.push(byte);
            passed.push((state, flow));
            (state, flow) = (transition.target, going_on);
        }
        if bytes.len() < 2 {
            return None;
        }
        for &(state, flow) in &passed {
            self.is_covered[state.index()] |= 2.0 * flow >= subject.visits(state);
        }
        let then = self.then(state, flow, depth);
        let advances = false;
        Some(Chain {
            bytes,
            states: passed.iter().map(|&(state, _)| state).collect(),
            branch: Branch {
                advances,
                output,
                then,
            },
        })
    }

    fn search(
        &mut self,
        state: StateId,
        run: Option<&Run>,
        flow: f64,
        depth: usize,
    ) -> (Search, Vec<Branch>) {
        let subject = self.facts.subject;
        let (segments, outcomes) = self.segments(state, run);
        let steps = segments.iter().map(|segment| segment.probability).sum();
        let weights = subject.weights.scaled(f64::max(steps, TRICKLE));
        let search = search::best(&segments, weights, subject.options.experiments.search);
        let mut shares = vec![0.0; outcomes.len()];
        for segment in &segments {
            shares[segment.outcome as usize] += segment.probability;
        }
        let scale = flow / subject.visits(state).max(TRICKLE);
        let branches = outcomes.iter().zip(shares).map(|(outcome, share)| {
            let output = |id| subject.automaton.output(id);
            let (advances, output, then) = match *outcome {
                Outcome::Reject => (false, &[][..], Then::Reject),
                Outcome::Step { output: id, target } => {
                    (true, output(id), self.then(target, share * scale, depth))
                }
                Outcome::Retry {
                    output: id,
                    len,
                    target,
                } => (
                    false,
                    &output(id)[..len as usize],
                    self.then(target, 0.0, depth),
                ),
            };
            let output = output.to_vec();
            Branch {
                advances,
                output,
                then,
            }
        });
        let branches = branches.collect();
        (search, branches)
    }

    /// The state's segments with their traffic, and the distinct outcomes that they index.
    fn segments(&self, state: StateId, run: Option<&Run>) -> (Vec<Segment>, Vec<Outcome>) {
        let shape = &self.facts.shapes[state.index()];
        let mut by_byte = [(shape.otherwise, 0.0); 256];
        let (transitions, traffic) = self.facts.subject.transitions_with_traffic(state);
        for (transition, share) in transitions.iter().zip(traffic) {
            let bytes =
                &mut by_byte[transition.input.first as usize..=transition.input.last as usize];
            bytes.fill((shape.otherwise, share / bytes.len() as f64));
        }
        for arc in &shape.listed {
            let bytes = &mut by_byte[usize::from(arc.first)..=usize::from(arc.last)];
            bytes.iter_mut().for_each(|byte| byte.0 = arc.outcome);
        }
        let (mut segments, mut outcomes) = (Vec::<Segment>::new(), Vec::new());
        // Behind a run only its exits can come, so the other bytes may go any way.
        let possible = run.map_or(&[(0, u8::MAX)][..], |run| &run.exits);
        for &(first, last) in possible {
            let mut next = usize::from(first);
            for same in by_byte[next..=usize::from(last)].chunk_by(|a, b| a.0 == b.0) {
                let known = outcomes.iter().position(|it| self.is_alike(*it, same[0].0));
                next += same.len();
                segments.push(Segment {
                    last: (next - 1) as u8,
                    outcome: known.unwrap_or(outcomes.len()) as u32,
                    probability: same.iter().map(|byte| byte.1).sum(),
                });
                outcomes.extend(known.is_none().then_some(same[0].0));
            }
        }
        match segments.last_mut() {
            Some(segment) => segment.last = u8::MAX,
            None => {
                segments.push(Segment {
                    last: u8::MAX,
                    outcome: 0,
                    probability: 1.0,
                });
                outcomes.push(Outcome::Reject);
            }
        }
        (segments, outcomes)
    }

    /// Whether two outcomes have the same code. A retry writes only the start of its output.
    fn is_alike(&self, one: Outcome, other: Outcome) -> bool {
        let retry = |outcome| match outcome {
            Outcome::Retry {
                output,
                len,
                target,
            } => Some((
                &self.facts.subject.automaton.output(output)[..len as usize],
                target,
            )),
            _ => None,
        };
        one == other || (retry(one).is_some() && retry(one) == retry(other))
    }

    fn then(&mut self, target: StateId, flow: f64, depth: usize) -> Then {
        if target == self.head {
            return Then::Again;
        }
        if !self.is_hot[target.index()] || self.has_function[target.index()] || flow < TRICKLE {
            return Then::Go(target);
        }
        let subject = self.facts.subject;
        let loops = subject
            .transitions(target)
            .iter()
            .any(|arc| arc.target == target);
        let share = flow / subject.visits(target);
        if !loops
            && depth < DEEPEST_NESTING
            && share > NESTING_SHARE
            && !self.is_covered[target.index()]
        {
            self.is_covered[target.index()] = true;
            return Then::Inline(Box::new(self.node(target, flow, depth + 1)));
        }
        self.require_function(target);
        Then::Go(target)
    }
}
