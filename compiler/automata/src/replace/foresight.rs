//! A pass from the right that tells, at each byte, which rule starts there and which matches go on.
//!
//! A *layer* holds the threads that reach a match at one particular place further on, each with the
//! rule that wins there. A state of the pass is a list of layers, from the nearest place to the
//! farthest, so that many states share the work on a large layer.

use fst_base::collections::Interner;
use fst_base::sort::{Arrange, sort_set};

use super::matchers::Matchers;
use crate::SymbolRange;
use crate::budget::{ARC_WORK, Budget, Limited, STATE_WORK};
use crate::graph::flat::{Edge, Graph, NONE, extend_row};
use crate::graph::subsets::Subsets;

pub struct Foresight {
    /// Its outputs are numbers in `labels`.
    pub graph: Graph,
    /// Sorted by class.
    pub labels: Vec<Label>,
}

/// What is known at one byte.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label {
    pub class: u32,
    /// The threads that can start a match on this byte, each with the rule of the longest.
    pub starting: Vec<[u32; 2]>,
    /// The threads in which a match could end with this byte, and that have a longer one.
    pub going_on: Vec<u32>,
}

impl Foresight {
    /// Nothing may tell apart the bytes of one class.
    pub fn of(matchers: &Matchers, classes: &[SymbolRange], budget: &Budget) -> Limited<Self> {
        let incoming = matchers.threads.reversed();
        let layers = Layers::of(matchers, &incoming, budget)?;
        // A key is a state of `layers.contexts`, and then the layers.
        let mut states = Interner::default();
        states.intern(&[0]);
        let (mut graph, mut row, mut next) = (Graph::default(), Vec::new(), Vec::new());
        let mut labels = LabelTable::default();
        while graph.len() < states.len() {
            let key = states.get(graph.len() as u32).to_vec();
            let mut going_on = Vec::new();
            for &layer in &key[1..] {
                going_on.extend_from_slice(&layers.finals[layer as usize]);
            }
            sort_set(&mut going_on);
            row.clear();
            for (class, bytes) in (0..).zip(classes) {
                layers.step(&key, bytes.first, &mut next);
                let is_entered = |&thread: &u32| {
                    let reads = |edge: &Edge| edge.first <= bytes.first && bytes.last <= edge.last;
                    incoming.row(thread).iter().any(reads)
                };
                let label = labels.number(
                    class,
                    next[1..].iter().map(|&at| &*layers.starts[at as usize]),
                    going_on.iter().copied().filter(is_entered),
                );
                let edge = Edge::new(bytes.first, bytes.last, label, states.intern(&next));
                extend_row(&mut row, edge);
                let handled = key.len() + going_on.len() + labels.key.len();
                budget.charge(2 * STATE_WORK + handled * ARC_WORK)?;
            }
            budget.check_states(states.len())?;
            graph.push_state(&row, 0);
        }
        let labels = labels.sorted(&mut graph);
        let graph = graph.merged(budget)?;
        Ok(Self { graph, labels })
    }
}

struct Layers {
    /// Reads backwards. A state's end is the layer of the matches that may end at its place.
    contexts: Graph,
    /// Reads backwards. A state is a layer.
    graph: Graph,
    /// For each layer, its threads that start a match, each with its rule.
    starts: Vec<Vec<[u32; 2]>>,
    /// For each layer, its threads in which a shorter match may end.
    finals: Vec<Vec<u32>>,
}

impl Layers {
    fn of(matchers: &Matchers, incoming: &Graph, budget: &Budget) -> Limited<Self> {
        let winners = |thread: u32| matchers.winners_at(thread);
        let all_finals: Vec<u32> = (1..incoming.len() as u32)
            .filter(|&thread| !winners(thread).is_empty())
            .collect();
        let mut members = Interner::default();
        for &thread in &all_finals {
            for &rule in winners(thread) {
                members.intern(&[thread, rule]);
            }
        }
        let backward = with_predecessors(&mut members, incoming, budget)?;

        let mut layers = Subsets::new(&backward, NONE);
        let ending_here = |satisfied: &[u32]| {
            budget.charge(all_finals.len() * STATE_WORK)?;
            let holds = |&&rule: &&u32| {
                let required = matchers.right[rule as usize].required;
                satisfied.binary_search(&required).is_ok()
            };
            let member =
                |&thread: &u32| members.find(&[thread, *winners(thread).iter().find(holds)?]);
            let layer = Vec::from_iter(all_finals.iter().filter_map(member));
            Ok(layers.sets.intern(&layer))
        };
        let watches = matchers.context_watches();
        let at_end: Vec<u32> = (0..watches.len() as u32)
            .filter(|&watch| watches.end(watch) == NONE)
            .collect();
        let contexts = watches
            .reversed()
            .determinized_with(&at_end, ending_here, budget)?;

        let mut is_start = vec![false; incoming.len()];
        for entry in matchers.threads.row(0) {
            is_start[entry.target as usize] = true;
        }
        let mut result = Self {
            contexts,
            graph: Graph::default(),
            starts: Vec::new(),
            finals: Vec::new(),
        };
        let mut row = Vec::new();
        while result.graph.len() < layers.sets.len() {
            let layer = result.graph.len() as u32;
            layers.expand(layer, &mut row, budget)?;
            result.graph.push_state(&row, NONE);
            let (mut starts, mut finals) = (Vec::new(), Vec::new());
            for &member in layers.sets.get(layer) {
                let (thread, rule) = (members.get(member)[0], members.get(member)[1]);
                starts.extend(is_start[thread as usize].then_some([thread, rule]));
                finals.extend((!winners(thread).is_empty()).then_some(thread));
            }
            result.starts.push(starts);
            result.finals.push(finals);
        }
        Ok(result)
    }

    /// Sets `next` to the state before `byte`.
    fn step(&self, state: &[u32], byte: u32, next: &mut Vec<u32>) {
        let context = self.contexts.step(state[0], byte);
        next.clear();
        next.push(context.expect("the idle watch reads anything").target);
        for &layer in [self.contexts.end(state[0])].iter().chain(&state[1..]) {
            if let Some(Edge { target, .. }) = self.graph.step(layer, byte) {
                // Of two equal layers, the farther one has the longer matches.
                if let Some(nearer) = next[1..].iter().position(|&known| known == target) {
                    next.remove(1 + nearer);
                }
                next.push(target);
            }
        }
    }
}

/// Adds every pair of a thread and a rule that leads to one of `members`, and returns the way back.
fn with_predecessors(
    members: &mut Interner<u32>,
    incoming: &Graph,
    budget: &Budget,
) -> Limited<Graph> {
    let mut backward = Graph::default();
    while backward.len() < members.len() {
        let member = members.get(backward.len() as u32);
        let (row, rule) = (incoming.row(member[0]), member[1]);
        // Thread 0 reads no byte: it only leads to the starts.
        for &edge in row.iter().filter(|edge| edge.target != 0) {
            let target = members.intern(&[edge.target, rule]);
            backward.edges.push(Edge { target, ..edge });
        }
        backward.push_state(&[], NONE);
        budget.charge((1 + row.len()) * STATE_WORK)?;
        budget.check_states(members.len())?;
    }
    Ok(backward)
}

#[derive(Default)]
struct LabelTable {
    keys: Interner<u32>,
    labels: Vec<Label>,
    starting: Vec<[u32; 2]>,
    key: Vec<u32>,
}

impl LabelTable {
    /// `starts` are those of each layer, the farthest last.
    fn number<'a>(
        &mut self,
        class: u32,
        starts: impl DoubleEndedIterator<Item = &'a [[u32; 2]]>,
        going_on: impl Iterator<Item = u32>,
    ) -> u32 {
        self.starting.clear();
        for layer in starts.rev() {
            self.starting.extend_from_slice(layer);
        }
        if self.starting.len() > 1 {
            self.starting.arrange_by_key(|&[thread, _]| thread);
            self.starting.dedup_by_key(|&mut [thread, _]| thread);
        }
        self.key.clear();
        self.key.push(class);
        self.key.extend_from_slice(self.starting.as_flattened());
        self.key.push(NONE);
        let going_on_at = self.key.len();
        self.key.extend(going_on);
        let number = self.keys.intern(&self.key);
        if number as usize == self.labels.len() {
            self.labels.push(Label {
                class,
                starting: self.starting.clone(),
                going_on: self.key[going_on_at..].to_vec(),
            });
        }
        number
    }

    /// Sorts the labels, and renumbers the outputs of `graph` to match.
    fn sorted(self, graph: &mut Graph) -> Vec<Label> {
        let mut labels: Vec<(Label, usize)> = self.labels.into_iter().zip(0..).collect();
        labels.sort();
        let mut rank = vec![0; labels.len()];
        for (place, &(_, number)) in (0..).zip(&labels) {
            rank[number] = place;
        }
        for edge in &mut graph.edges {
            edge.output = rank[edge.output as usize];
        }
        labels.into_iter().map(|(label, _)| label).collect()
    }
}
