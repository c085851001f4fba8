//! Rules built straight into a bimachine, for when the transducer that guesses is too large.
//!
//! The labels of [`Foresight`] settle every choice, so the writer only runs the winning rule's body.

use fst_base::collections::Interner;

use super::Rule;
use super::foresight::{Foresight, Label};
use super::matchers::Matchers;
use crate::SymbolRange;
use crate::budget::{ARC_WORK, Allowance, Budget, Limited, STATE_WORK};
use crate::forms::bimachine::Bimachine;
use crate::graph::flat::{Edge, Graph, NONE, extend_row};
use crate::graph::realtime::Realtime;
use crate::graph::text::{COPY_ONLY, EMPTY, Texts};

/// The bimachine, if one pass can compute the body of each rule.
pub fn replace(rules: &[Rule], budget: &Budget) -> Limited<Option<Bimachine>> {
    let mut bodies = Vec::new();
    for rule in rules {
        let body = Realtime::of(rule.body, budget)?.reduced(budget)?;
        let allowance = Allowance::modest(body.graph.size()).times(8);
        match budget.attempt(allowance, |budget| body.determinized(budget)) {
            Ok(Some(body)) => bodies.push(body),
            _ => return Ok(None),
        }
    }
    let matchers = Matchers::new(rules, budget)?;
    let graphs = bodies.iter().map(|body| &body.graph);
    let classes = byte_classes(graphs.chain([&matchers.left, &matchers.watches]));
    let foresight = Foresight::of(&matchers, &classes, budget)?;
    let mut writer = Writer {
        bodies: &bodies,
        matchers: &matchers,
        classes: &classes,
        labels: &foresight.labels,
        places: Interner::default(),
        texts: Texts::default(),
    };
    let writer = Realtime {
        graph: writer.explore(budget)?.merged(budget)?,
        texts: writer.texts,
        has_actions: bodies.iter().any(|body| body.has_actions),
        ..Realtime::default()
    };
    Ok(Some(Bimachine {
        label_count: foresight.labels.len() as u32,
        lookahead: foresight.graph,
        writer,
        is_unambiguous: true,
        accepts_everything: true,
    }))
}

/// The widest ranges of bytes that no edge cuts.
fn byte_classes<'a>(graphs: impl Iterator<Item = &'a Graph>) -> Vec<SymbolRange> {
    let mut is_cut = [false; 257];
    for edge in graphs.flat_map(|graph| &graph.edges) {
        is_cut[edge.first.min(256) as usize] = true;
        is_cut[edge.last.min(255) as usize + 1] = true;
    }
    let cuts = Vec::from_iter((0..=256).filter(|&at| at % 256 == 0 || is_cut[at as usize]));
    let class = |two: &[u32]| SymbolRange {
        first: two[0],
        last: two[1] - 1,
    };
    cuts.windows(2).map(class).collect()
}

/// How far a rule has got.
#[derive(Clone, Copy)]
struct Match {
    rule: u32,
    body: u32,
    thread: u32,
}

struct Writer<'a> {
    bodies: &'a [Realtime],
    matchers: &'a Matchers,
    classes: &'a [SymbolRange],
    labels: &'a [Label],
    /// A state of the left contexts, and then the fields of a [`Match`] if one is under way.
    places: Interner<u32>,
    texts: Texts,
}

impl Writer<'_> {
    fn explore(&mut self, budget: &Budget) -> Limited<Graph> {
        self.places.intern(&[0]);
        let (mut graph, mut row) = (Graph::default(), Vec::new());
        while graph.len() < self.places.len() {
            let place = self.places.get(graph.len() as u32);
            let (left, under_way) = match *place {
                [left, rule, body, thread] => (left, Some(Match { rule, body, thread })),
                _ => (place[0], None),
            };
            let everything = [Edge::new(0, 255, 0, 0)];
            let readable = under_way.map_or(&everything[..], |Match { rule, body, .. }| {
                self.bodies[rule as usize].graph.row(body)
            });
            row.clear();
            for edge in readable {
                let labels = self.labels_below(edge.first)..self.labels_below(edge.last + 1);
                budget.charge(ARC_WORK + labels.len() * 3 * STATE_WORK)?;
                for label in labels {
                    let (output, target) = self.step(left, under_way, &self.labels[label as usize]);
                    extend_row(&mut row, Edge::new(label, label, output, target));
                }
            }
            graph.push_state(&row, under_way.map_or(EMPTY, |_| NONE));
            budget.charge(STATE_WORK + self.texts.take_work())?;
            budget.check_states(self.places.len())?;
        }
        Ok(graph)
    }

    fn labels_below(&self, byte: u32) -> u32 {
        let is_below = |label: &Label| self.classes[label.class as usize].first < byte;
        self.labels.partition_point(is_below) as u32
    }

    /// What is written on reading `label`, and the next state.
    fn step(&mut self, left: u32, under_way: Option<Match>, label: &Label) -> (u32, u32) {
        let byte = self.classes[label.class as usize].first;
        let follow = |graph: &Graph, state| graph.step(state, byte).expect("it reads this class");
        let under_way = under_way.or_else(|| {
            let thread = self.matchers.thread_at(left);
            let &[_, rule] = label.starting.iter().find(|start| start[0] == thread)?;
            let body = 0;
            Some(Match { rule, body, thread })
        });
        let left = follow(&self.matchers.left, left).target;
        let Some(Match { rule, body, thread }) = under_way else {
            return (COPY_ONLY, self.places.intern(&[left]));
        };
        let Realtime { graph, texts, .. } = &self.bodies[rule as usize];
        let Edge { output, target, .. } = follow(graph, body);
        let thread = follow(&self.matchers.threads, thread).target;
        let output = self.texts.intern(texts.get(output));
        let goes_on = !graph.row(target).is_empty() && label.going_on.contains(&thread);
        if goes_on || graph.end(target) == NONE {
            return (output, self.places.intern(&[left, rule, target, thread]));
        }
        let end = self.texts.intern(texts.get(graph.end(target)));
        (self.texts.concat(output, end), self.places.intern(&[left]))
    }
}
