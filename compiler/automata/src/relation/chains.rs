//! Moving outputs and weights to the front of the chains of states that leave no choice.
//!
//! A state is *emptied* if the effect of its one arc moves to every arc that enters it. What is
//! left of it only reads a symbol, which takes one byte of table, or it reads nothing and is gone.

use fst_base::sort::sort_by;
use fst_runtime::__private::relation::layout::END;

use super::{Effect, Labels, NO_INPUT};
use crate::graph::flat::{Edge, Graph, NONE, Numbering};

/// A state that several arcs enter gives each a copy of its output. This bounds the copy's length,
/// in bytes and in states, and is enough for the tags that end a word.
const LONGEST_COPY: usize = 32;

/// The graph and the effects of a [`Relation`](super::Relation). `numbers` renumbers the symbols.
pub(super) fn gather(
    graph: &Graph,
    labels: &mut Labels,
    numbers: &[u32],
) -> (Graph, Vec<Effect<i128>>) {
    let accept = graph.len() as u32;
    let mut chains = Chains {
        emptied: emptied_states(graph, labels),
        labels,
        effect_numbers: vec![0],
        effects: vec![Effect::default()],
        text: Vec::new(),
    };
    let (mut result, mut row) = (Graph::default(), Vec::new());
    let mut numbering = Numbering::new(graph.len() + 1, 0);
    while let Some(&state) = numbering.order.get(result.len()) {
        row.clear();
        if state != accept {
            row.extend_from_slice(graph.row(state));
            if graph.end(state) != NONE {
                row.push(Edge::new(graph.end(state), 0, 0, accept));
            }
        }
        for edge in &mut row {
            let (input, effect, target) = chains.arc(state, edge.first, edge.target);
            let input = if input == NO_INPUT {
                input
            } else {
                numbers[input as usize]
            };
            *edge = Edge::new(input, input, effect, numbering.number(target));
        }
        if row.len() > 1 {
            sort_by(&mut row, |a, b| a.first < b.first);
        }
        result.push_state(&row, NONE);
    }
    (result, chains.effects)
}

/// The label and the target of an emptied state's arc.
type OnlyArc = Option<(u32, u32)>;

/// For each state and for the accepting one behind them, its arc if it is emptied.
fn emptied_states(graph: &Graph, labels: &Labels) -> Vec<OnlyArc> {
    let count = graph.len();
    let mut entering = vec![0u32; count];
    for edge in &graph.edges {
        entering[edge.target as usize] += 1;
    }
    // No arc enters the start at the beginning of the input, so it keeps its effect.
    let mut emptied = vec![None; count + 1];
    for state in 1..count as u32 {
        let (label, target) = match (graph.row(state), graph.end(state)) {
            ([only], NONE) => (only.first, only.target),
            ([], end) if end != NONE => (end, count as u32),
            _ => continue,
        };
        let (input, effect) = &labels.all[label as usize];
        let may_be_shared = *input == NO_INPUT || *input == END;
        if !effect.copies
            && effect.flag.is_none()
            && (may_be_shared || entering[state as usize] == 1)
        {
            emptied[state as usize] = Some((label, target));
        }
    }
    // Keeping a state only shortens the chains in front of it, so the order does not matter.
    for state in 1..count {
        let (mut length, mut next) = (
            0,
            if entering[state] > 1 {
                emptied[state]
            } else {
                None
            },
        );
        while let Some((label, target)) = next {
            length += labels
                .texts
                .get(labels.all[label as usize].1.text)
                .len()
                .max(1);
            next = emptied[target as usize];
            if length > LONGEST_COPY {
                (emptied[state], next) = (None, None);
            }
        }
    }
    emptied
}

struct Chains<'a> {
    emptied: Vec<OnlyArc>,
    labels: &'a mut Labels,
    /// For a label that reads nothing, its number in `effects`, or 0 while it has none.
    effect_numbers: Vec<u32>,
    effects: Vec<Effect<i128>>,
    text: Vec<u8>,
}

impl Chains<'_> {
    /// The input, the effect and the target that an arc of `source` ends up with.
    fn arc(&mut self, source: u32, label: u32, mut target: u32) -> (u32, u32, u32) {
        let (mut input, effect) = self.labels.all[label as usize];
        let number = match self.emptied[source as usize] {
            Some(_) => 0,
            None => self.joined_effect(effect, target),
        };
        while let Some((next, beyond)) = self.emptied[target as usize] {
            match self.labels.all[next as usize].0 {
                NO_INPUT => {}
                // An arc that reads nothing takes over the reading of the chain's first symbol.
                symbol if input == NO_INPUT && effect.flag.is_none() => input = symbol,
                _ => break,
            }
            target = beyond;
        }
        (input, number, target)
    }

    /// The number of `effect` followed by those of the emptied states from `target` on.
    fn joined_effect(&mut self, mut effect: Effect<i128>, mut target: u32) -> u32 {
        if self.emptied[target as usize].is_some() {
            self.text.clear();
            self.text
                .extend_from_slice(self.labels.texts.get(effect.text));
            while let Some((label, beyond)) = self.emptied[target as usize] {
                let moved = &self.labels.all[label as usize].1;
                self.text
                    .extend_from_slice(self.labels.texts.get(moved.text));
                effect.weight += moved.weight;
                target = beyond;
            }
            effect.text = self.labels.texts.intern(&self.text);
        }
        let label = self.labels.number(NO_INPUT, effect) as usize;
        if label >= self.effect_numbers.len() {
            self.effect_numbers.resize(label + 1, 0);
        }
        if label != 0 && self.effect_numbers[label] == 0 {
            self.effect_numbers[label] = self.effects.len() as u32;
            self.effects.push(effect);
        }
        self.effect_numbers[label]
    }
}
