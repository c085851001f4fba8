//! How often the search of a relation comes to each state.

use fst_automata::relation::{NO_INPUT, Relation};

use super::corpus::Corpus;

/// The most arcs that are looked at. The words come most frequent first, so the rest matter little,
/// and an unoptimised build takes about a tenth of a second.
const MOST_ARCS: usize = 3_000_000;

/// The estimate's share where there is a corpus. It only orders the states that no word reaches.
const ESTIMATE_SHARE: f32 = 1e-6;

/// For each state, its visits in one query.
pub fn traffic(relation: &Relation, corpus: Option<&Corpus>) -> Vec<f32> {
    let mut visits = estimate(relation);
    let Some(corpus) = corpus.filter(|corpus| !corpus.words.counts.is_empty()) else {
        return visits;
    };
    let (counts, words) = count(relation, corpus);
    for (state, visits) in visits.iter_mut().enumerate() {
        *visits = *visits * ESTIMATE_SHARE + counts[state] / words;
    }
    visits
}

/// Each state deals its visits out evenly among its arcs. States are numbered breadth first, so
/// most have all of theirs by then.
fn estimate(relation: &Relation) -> Vec<f32> {
    let mut visits = vec![0.0; relation.graph.len()];
    visits[0] = 1.0;
    for state in 0..relation.graph.len() as u32 {
        let row = relation.graph.row(state);
        let share = visits[state as usize] / row.len() as f32;
        for edge in row {
            if edge.target > state {
                visits[edge.target as usize] += share;
            }
        }
    }
    visits
}

/// The visits that the words make, without regard to flags, and how many words those were.
fn count(relation: &Relation, corpus: &Corpus) -> (Vec<f32>, f32) {
    let (graph, cutter) = (&relation.graph, relation.cutter(&relation.symbols));
    let (mut counts, mut words) = (vec![0.0; graph.len()], 0.0);
    // Every place in every word has a number, and a state is visited once at each.
    let (mut last_place, mut place) = (vec![0u32; graph.len()], 0);
    let (mut current, mut next, mut arcs) = (Vec::new(), Vec::new(), 0);
    for index in 0..corpus.words.counts.len() {
        let (mut rest, count) = (
            corpus.words.texts.get(index),
            corpus.words.counts[index] as f32,
        );
        words += count;
        current.push(0);
        while !current.is_empty() {
            let (symbol, length) = if rest.is_empty() {
                (NO_INPUT, 0)
            } else {
                cutter.first(rest)
            };
            (rest, place) = (&rest[length..], place + 1);
            while let Some(state) = current.pop() {
                if std::mem::replace(&mut last_place[state as usize], place) == place {
                    continue;
                }
                counts[state as usize] += count;
                arcs += graph.row(state).len();
                for edge in graph.row(state) {
                    if edge.first == NO_INPUT {
                        current.push(edge.target);
                    } else if edge.first == symbol {
                        next.push(edge.target);
                    }
                }
            }
            std::mem::swap(&mut current, &mut next);
        }
        if arcs > MOST_ARCS {
            break;
        }
    }
    (counts, words)
}
