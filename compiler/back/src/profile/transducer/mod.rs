//! Runs a transducer over sample input, and counts the visits to its states and transitions.

mod estimate;

use std::rc::Rc;

use fst_automata::StateId;
use fst_automata::machine::{OutputId, Piece, Sequential, Stage};
use fst_automata::passes::{Pass, Role, find, passes};
use fst_automata::tree::{Machine, Node, Tree};
use fst_base::sort::Arrange;

use super::corpus::Corpus;

/// The most bytes that one pass reads of one kind of sample.
const MOST_BYTES: usize = 1 << 17;
/// The estimate's share beside a corpus. It ranks the states that the corpus never reaches.
const ESTIMATE_SHARE: f64 = 0.001;

/// The traffic of each of the [`passes`] of each automaton in a tree.
#[derive(Clone, Debug, Default)]
pub struct Traffic {
    stages: Vec<(Rc<Stage>, Vec<PassTraffic>)>,
}

impl Traffic {
    pub fn pass_count(&self) -> usize {
        self.stages.iter().map(|(_, passes)| passes.len()).sum()
    }

    pub fn of(&mut self, stage: &Rc<Stage>) -> &mut [PassTraffic] {
        let known = self.stages.iter().position(|it| Rc::ptr_eq(&it.0, stage));
        let index = known.unwrap_or(self.stages.len());
        if known.is_none() {
            let unused = passes(stage)
                .iter()
                .map(|pass| PassTraffic::new(&pass.automaton))
                .collect();
            self.stages.push((Rc::clone(stage), unused));
        }
        &mut self.stages[index].1
    }
}

/// Shares of all the steps that a pass takes.
#[derive(Clone, Debug)]
pub struct PassTraffic {
    /// For each state, the steps from it, rejected ones included.
    pub visits: Vec<f64>,
    /// For each state, the inputs that end there.
    pub ends: Vec<f64>,
    /// Whether there was no corpus.
    pub is_estimate: bool,
    transitions: Vec<f64>,
    /// Where each state's transitions start, and where the last one's end.
    bounds: Vec<usize>,
}

impl PassTraffic {
    fn new(automaton: &Sequential) -> Self {
        let (mut bounds, mut total) = (vec![0], 0);
        for state in &automaton.states {
            total += state.transitions.len();
            bounds.push(total);
        }
        Self {
            visits: vec![0.0; automaton.states.len()],
            ends: vec![0.0; automaton.states.len()],
            is_estimate: true,
            transitions: vec![0.0; total],
            bounds,
        }
    }

    /// Every state, the busiest first.
    pub fn busiest(&self) -> Vec<StateId> {
        let mut states = Vec::from_iter((0..self.visits.len()).map(StateId::new));
        states.arrange_by(|a, b| self.visits[b.index()].total_cmp(&self.visits[a.index()]));
        states
    }

    /// For each of the state's transitions, the steps along it.
    pub fn transitions(&self, state: StateId) -> &[f64] {
        &self.transitions[self.bounds[state.index()]..self.bounds[state.index() + 1]]
    }
}

/// A corpus does not say whether it is one input or an input a line. It counts in whichever way
/// the machine rejects less of it, and in both if that is a tie.
pub fn traffic(machine: &Machine, corpus: Option<&Corpus>) -> Traffic {
    let (root, mut traffic) = (&*machine.root, Traffic::default());
    let estimate = estimate::inputs(root, machine.domain.as_ref());
    let estimate = Sample::of(estimate.iter().map(|input| (input, 1)), true);
    let mut samples = vec![(estimate, 1.0)];
    if let Some(Corpus { passages, .. }) = corpus
        && !passages.texts.concatenated().is_empty()
    {
        samples[0].1 = ESTIMATE_SHARE;

        let passages = || passages.texts.iter().zip(passages.counts.iter().copied());
        let lines = passages().flat_map(|(text, count)| lines(text).map(move |line| (line, count)));
        let (document, lines) = (Sample::of(passages(), false), Sample::of(lines, true));
        let rest = 1.0 - ESTIMATE_SHARE;
        match document.rejections(root).cmp(&lines.rejections(root)) {
            std::cmp::Ordering::Less => samples.push((document, rest)),
            std::cmp::Ordering::Greater => samples.push((lines, rest)),
            std::cmp::Ordering::Equal => {
                samples.extend([(document, 0.9 * rest), (lines.head(), 0.1 * rest)]);
            }
        }
    }
    let is_estimate = samples.len() == 1;
    for (mut sample, share) in samples {
        sample.run(root, &mut traffic, share);
    }
    for pass in traffic.stages.iter_mut().flat_map(|(_, passes)| passes) {
        pass.is_estimate = is_estimate;
    }
    traffic
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = text
        .strip_suffix(b"\n")
        .unwrap_or(text)
        .split(|&byte| byte == b'\n');
    lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line))
}

#[derive(Clone)]
struct Sample {
    /// Each text with the number of occurrences that it stands for.
    texts: Vec<(Vec<u8>, f64)>,
    /// Whether each text is an input of its own, or goes on from the one before it.
    separate: bool,
}

impl Sample {
    fn of<'a>(texts: impl Iterator<Item = (&'a [u8], u64)>, separate: bool) -> Self {
        let texts = texts.map(|(text, count)| (text.to_vec(), count.max(1) as f64));
        let mut sample = Self {
            texts: texts.collect(),
            separate,
        };
        sample.thin_out(MOST_BYTES);
        sample
    }

    /// Keeps texts from all over the sample, `most` bytes in all.
    fn thin_out(&mut self, most: usize) {
        let total: usize = self.texts.iter().map(|(text, _)| text.len()).sum();
        let (mut seen, mut kept) = (0, 0);
        self.texts.retain_mut(|(text, _)| {
            let is_due = kept as f64 <= seen as f64 * most as f64 / total.max(1) as f64;
            seen += text.len();
            text.truncate(most);
            kept += if is_due { text.len() } else { 0 };
            is_due
        });
    }

    /// A small part from the start.
    fn head(&self) -> Self {
        let mut room = MOST_BYTES / 16;
        let texts = self.texts.iter().map_while(|(text, count)| {
            let part = (room > 0).then(|| &text[..text.len().min(room)])?;
            room -= part.len();
            Some((part.to_vec(), *count))
        });
        Self {
            texts: texts.collect(),
            separate: self.separate,
        }
    }

    fn rejections(&self, tree: &Tree) -> usize {
        self.head().run(tree, &mut Traffic::default(), 0.0)
    }

    /// Adds `share` to the traffic of each pass, and returns the number of rejections. The sample
    /// becomes the output of the passes. Other nodes are taken to change little.
    fn run(&mut self, tree: &Tree, traffic: &mut Traffic, share: f64) -> usize {
        match &tree.node {
            Node::Automaton { stage, .. } => self.through(&passes(stage), traffic.of(stage), share),
            Node::Pipeline(stages) => stages.iter().map(|it| self.run(it, traffic, share)).sum(),
            Node::Scanner(scanner, parts) => {
                for (number, part) in (0..).zip(parts) {
                    let texts = self.texts.iter().flat_map(|(text, count)| {
                        let matches = super::scanner::matches_for_part(scanner, number, text);
                        matches.into_iter().map(|found| (found, *count as u64))
                    });
                    let mut matches = Self::of(texts, true);
                    if matches.texts.is_empty() {
                        matches =
                            Self::of(estimate::inputs(part, None).iter().map(|it| (it, 1)), true);
                    }
                    matches.run(part, traffic, share);
                }
                0
            }
            _ => {
                let parts = tree.parts().iter();
                parts
                    .map(|it| self.clone().run(it, traffic, share))
                    .min()
                    .unwrap_or(0)
            }
        }
    }

    fn through(&mut self, passes: &[Pass], traffic: &mut [PassTraffic], share: f64) -> usize {
        let mut rejections = 0;
        let mut labels: Vec<Vec<u8>> = Vec::new();
        for (pass, traffic) in passes.iter().zip(traffic) {
            let steps = self
                .texts
                .iter()
                .map(|(text, count)| text.len() as f64 * count);
            let unit = share / steps.sum::<f64>().max(1.0);
            let mut run = Run {
                pass,
                traffic,
                state: StateId::START,
                weight: 0.0,
                rejections: 0,
            };
            for (number, (text, count)) in self.texts.iter_mut().enumerate() {
                run.weight = unit * *count;
                match pass.role {
                    Role::Plain => *text = run.text(text, text, self.separate),
                    Role::Writer => *text = run.text(&labels[number], text, self.separate),
                    Role::Lookahead { label_width } => {
                        let backwards = Vec::from_iter(text.iter().rev().copied());
                        labels.push(run.text(&backwards, &backwards, true));
                        labels[number].reverse();
                        if label_width > 1 {
                            let widen = |&byte| std::iter::repeat_n(byte, label_width);
                            *text = text.iter().flat_map(widen).collect();
                        }
                    }
                }
            }
            rejections += run.rejections;
            if !matches!(pass.role, Role::Lookahead { .. }) {
                labels.clear();
                self.thin_out(MOST_BYTES);
            }
        }
        rejections
    }
}

struct Run<'a> {
    pass: &'a Pass<'a>,
    traffic: &'a mut PassTraffic,
    state: StateId,
    /// What one step adds to the traffic.
    weight: f64,
    rejections: usize,
}

impl Run<'_> {
    /// Returns the output, or enough of it. After a rejection the machine starts again.
    fn text(&mut self, symbols: &[u8], text: &[u8], is_whole: bool) -> Vec<u8> {
        let automaton = &*self.pass.automaton;
        let (states, bounds) = (automaton.states.as_slice(), self.traffic.bounds.as_slice());
        let (visits, counts) = (
            &mut self.traffic.visits[..],
            &mut self.traffic.transitions[..],
        );
        let mut output = Vec::new();
        let most = 4 * text.len() + 64;
        let write = |output: &mut Vec<u8>, id: OutputId, byte: u8| {
            let mut pieces = automaton.output(id);
            while let [piece, rest @ ..] = pieces
                && output.len() < most
            {
                match *piece {
                    Piece::Byte(byte) => output.push(byte),
                    Piece::Copy => output.push(byte),
                    Piece::Action { .. } => {}
                }
                pieces = rest;
            }
        };
        if is_whole {
            write(&mut output, automaton.initial, 0);
        }
        let mut at = 0;
        while at < symbols.len() {
            let state = self.state.index();
            visits[state] += self.weight;
            let transitions = states[state].transitions.as_slice();
            if let Some(found) = find(transitions, symbols[at]) {
                counts[bounds[state] + found] += self.weight;
                write(&mut output, transitions[found].output, text[at]);
                self.state = transitions[found].target;
                at += 1;
                continue;
            }
            self.rejections += 1;
            self.state = StateId::START;
            if state == 0 {
                at += 1;
                if let Role::Lookahead { label_width } = self.pass.role {
                    output.resize(at * label_width, 0);
                }
            }
        }
        if is_whole {
            let state = std::mem::take(&mut self.state).index();
            self.traffic.ends[state] += self.weight;
            match states[state].end {
                Some(end) => write(&mut output, end, 0),
                None => self.rejections += 1,
            }
        }
        output
    }
}
