//! Traffic through a dictionary.

use fst_automata::StateId;
use fst_automata::dictionary::{Automaton, Dictionary, folded};
use fst_base::collections::Strings;
use fst_runtime::__private::dictionary::Case;

use super::corpus::{Corpus, Weighted};

/// The estimate's share beside a corpus, so that unseen states are still ordered sensibly.
const ESTIMATE_SHARE: f64 = 0.01;
/// In the estimate, the share of look-ups that fail at the first byte. About as many fail later.
const ESTIMATED_MISSES: f64 = 0.25;

/// How often one look-up, on average, passes each state and arc.
///
/// A visit to a state takes an arc, or ends there with the text, or misses.
#[derive(Clone, Debug, PartialEq)]
pub struct Traffic {
    /// By state.
    pub visits: Vec<f64>,
    /// By state: the visits at which the text is used up, whether or not the state accepts.
    pub ends: Vec<f64>,
    /// By position in [`Automaton::all_arcs`].
    pub arcs: Vec<f64>,
}

impl Traffic {
    /// This traffic through `bytes`, as it passes what [`Automaton::in_characters`] returned.
    pub fn in_characters(
        &self,
        bytes: &Automaton,
        characters: &Automaton,
        origins: &[StateId],
    ) -> Self {
        let mut arcs = Vec::with_capacity(characters.all_arcs().len());
        for (state, &origin) in characters.states().zip(origins) {
            for arc in characters.arcs(state) {
                let character = char::from_u32(arc.label).expect("labels are characters");
                let (mut at, mut through) = (origin, self.visits[origin.index()]);
                for &byte in character.encode_utf8(&mut [0; 4]).as_bytes() {
                    let step = bytes
                        .find_arc(at, byte as u32)
                        .expect("the arc came from this path");
                    through *= self.share(at, self.arcs[step]);
                    at = bytes.all_arcs()[step].target;
                }
                arcs.push(through);
            }
        }
        let of_origins = |by_state: &[f64]| {
            origins
                .iter()
                .map(|state| by_state[state.index()])
                .collect()
        };
        Self {
            visits: of_origins(&self.visits),
            ends: of_origins(&self.ends),
            arcs,
        }
    }

    /// `part` as a share of the visits to `state`.
    #[inline(always)]
    pub fn share(&self, state: StateId, part: f64) -> f64 {
        let visits = self.visits.as_slice()[state.index()];
        if visits > 0.0 { part / visits } else { 0.0 }
    }
}

/// Counts the look-ups of a corpus, or estimates them if there is none.
pub fn traffic(dictionary: &Dictionary, corpus: Option<&Corpus>) -> Traffic {
    let queries = corpus
        .map(|corpus| queries(dictionary, corpus))
        .unwrap_or_default();
    let total = queries
        .counts
        .iter()
        .map(|&count| count as f64)
        .sum::<f64>();
    if total == 0.0 {
        return estimate(dictionary, 1.0);
    }
    let mut traffic = estimate(dictionary, ESTIMATE_SHARE);
    for (text, &count) in queries.texts.iter().zip(&queries.counts) {
        let weight = count as f64 / total * (1.0 - ESTIMATE_SHARE);
        traffic.visits[0] += weight;
        let end = walk(&dictionary.automaton, text, |arc, target| {
            traffic.arcs[arc] += weight;
            traffic.visits[target.index()] += weight;
        });
        if let Some(state) = end {
            traffic.ends[state.index()] += weight;
        }
    }
    traffic
}

/// What the corpus says will be looked up, folded as the keys are: its words, or its whole lines
/// if more of those are keys, as with phrases and URLs.
pub fn queries(dictionary: &Dictionary, corpus: &Corpus) -> Weighted {
    let [words, lines] = [corpus.words.clone(), lines(&corpus.passages)].map(|mut queries| {
        if dictionary.case != Case::Exact || dictionary.key_type.is_some() {
            let mut keys = Strings::default();
            for text in queries.texts.iter() {
                keys.push(&match dictionary.key_type {
                    // No key of a scalar type is empty, so other text counts as a miss.
                    Some(ty) => ty.encode(text).unwrap_or_default(),
                    None => folded(text, dictionary.case),
                });
            }
            queries.texts = keys;
        }
        queries
    });
    let automaton = &dictionary.automaton;
    if hit_rate(automaton, &lines) > hit_rate(automaton, &words) {
        lines
    } else {
        words
    }
}

fn lines(passages: &Weighted) -> Weighted {
    let (mut texts, mut counts) = (Strings::default(), Vec::new());
    for (passage, &count) in passages.texts.iter().zip(&passages.counts) {
        let mut start = 0;
        for end in memchr::memchr2_iter(b'\n', b'\r', passage).chain([passage.len()]) {
            if start < end {
                texts.push(&passage[start..end]);
                counts.push(count);
            }
            start = end + 1;
        }
    }
    Weighted { texts, counts }
}

fn hit_rate(automaton: &Automaton, queries: &Weighted) -> f64 {
    let (mut hits, mut total) = (0.0, f64::MIN_POSITIVE);
    for (text, &count) in queries.texts.iter().zip(&queries.counts) {
        total += count as f64;
        if walk(automaton, text, |_, _| ()).is_some_and(|end| automaton.is_accepting(end)) {
            hits += count as f64;
        }
    }
    hits / total
}

/// Reports each arc taken, and returns the state at the end of `text` if it gets that far.
fn walk(
    automaton: &Automaton,
    text: &[u8],
    mut take: impl FnMut(usize, StateId),
) -> Option<StateId> {
    let mut state = StateId::START;
    for &byte in text {
        let arc = automaton.find_arc(state, byte as u32)?;
        state = automaton.all_arcs()[arc].target;
        take(arc, state);
    }
    Some(state)
}

/// The traffic of `look_ups` look-ups if every key is as likely as any other.
fn estimate(dictionary: &Dictionary, look_ups: f64) -> Traffic {
    let (automaton, keys) = (&dictionary.automaton, &dictionary.keys);
    let mean_len = (keys.concatenated().len() as f64 / keys.len().max(1) as f64).max(1.0);
    let mut traffic = Traffic {
        visits: vec![0.0; automaton.state_count()],
        ends: vec![0.0; automaton.state_count()],
        arcs: vec![0.0; automaton.all_arcs().len()],
    };
    let (visits, arcs) = (traffic.visits.as_mut_slice(), automaton.all_arcs());
    visits[0] = look_ups;
    for state in automaton.states() {
        let misses = ESTIMATED_MISSES / if state.index() == 0 { 1.0 } else { mean_len };
        let each_key =
            visits[state.index()] * (1.0 - misses) / automaton.key_count(state).max(1) as f64;
        if automaton.is_accepting(state) {
            traffic.ends[state.index()] = each_key;
        }
        for arc in automaton.arc_range(state) {
            let through = each_key * automaton.key_count(arcs[arc].target) as f64;
            traffic.arcs[arc] = through;
            visits[arcs[arc].target.index()] += through;
        }
    }
    traffic
}
