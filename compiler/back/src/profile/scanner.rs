//! Traffic through the automaton of a scanner's rules.

use fst_automata::scanner::{CharClasses, Effect, Graph, NONE, Scanner, Treatment, frequency};
use fst_runtime::__private::scanner::layout::FIRST_CLASS;

use super::corpus::Corpus;

/// The estimate's share beside a corpus. It ranks the states that the corpus never reaches.
const ESTIMATE_SHARE: f64 = 0.01;
/// The steps to take through a corpus, and the most through one passage of it.
const MOST_STEPS: usize = 400_000;
/// In the estimate, how likely a loop is at most to go on: its runs have 20 bytes.
const LONGEST_LOOP: f64 = 0.95;
/// In the estimate, how much less likely a byte is if it ends a run without a match.
const FAILING: f64 = 0.1;

/// Shares of all the steps.
#[derive(Clone, Debug)]
pub struct Traffic {
    /// By thread, those that end a run included.
    pub visits: Vec<f64>,
    /// By position in [`Graph::edges`].
    pub edges: Vec<f64>,
}

/// How often the symbols from `first` to `last` occur in ordinary text.
pub fn weight(first: u32, last: u32) -> f64 {
    let (mut sum, mut symbol) = (0.0, first);
    while symbol <= last {
        sum += frequency(if symbol < 256 { symbol as u8 } else { 255 });
        symbol += 1;
    }
    sum
}

pub fn traffic(scanner: &Scanner, corpus: Option<&Corpus>) -> Traffic {
    let mut traffic = Traffic::none(scanner);
    let mut counted = traffic.clone();
    traffic.estimate(scanner);
    traffic.scale_to(ESTIMATE_SHARE);
    if let Some(Corpus { passages, .. }) = corpus {
        let share = MOST_STEPS / passages.texts.len().max(1);
        for (text, count) in passages.iter() {
            let (symbols, _) = symbols(text, scanner.rules.alphabet.as_ref(), share);
            counted.count(scanner, &symbols, count as f64, share);
        }
        counted.scale_to(1.0);
        let sums = traffic.visits.iter_mut().chain(&mut traffic.edges);
        for (sum, part) in sums.zip(counted.visits.iter().chain(&counted.edges)) {
            *sum += part;
        }
    }
    traffic.scale_to(1.0);
    traffic
}

/// About the matches in `text` that the scanner hands to a part.
pub fn matches_for_part<'t>(scanner: &Scanner, part: u32, text: &'t [u8]) -> Vec<&'t [u8]> {
    let (symbols, offsets) = symbols(text, scanner.rules.alphabet.as_ref(), text.len());
    let mut matches = Traffic::none(scanner).count(scanner, &symbols, 0.0, MOST_STEPS);
    matches.retain(|(rule, _)| {
        let effect = &scanner.rules.effects[scanner.rules.written[*rule as usize] as usize];
        matches!(effect, Effect::Write { text: Treatment::Part(own), .. } if *own == part)
    });
    Vec::from_iter(
        matches
            .into_iter()
            .map(|(_, it)| &text[offsets[it.start]..offsets[it.end]]),
    )
}

/// The first `most` bytes of `text` as the automata read them, and the offset of each symbol and of
/// their end.
fn symbols(text: &[u8], alphabet: Option<&CharClasses>, most: usize) -> (Vec<u32>, Vec<usize>) {
    let (mut symbols, mut offsets) = (Vec::new(), vec![0]);
    let mut push = |symbol: u32, len: usize| {
        offsets.push(offsets[symbols.len()] + len);
        symbols.push(symbol);
    };
    for chunk in text[..text.len().min(most)].utf8_chunks() {
        for c in chunk.valid().chars() {
            match alphabet.map_or(0, |alphabet| alphabet.class_of(c as u32)) {
                0 if c.is_ascii() => push(c as u32, 1),
                0 => (c.encode_utf8(&mut [0; 4]).bytes()).for_each(|byte| push(byte.into(), 1)),
                class => push(FIRST_CLASS + u32::from(class) - 1, c.len_utf8()),
            }
        }
        chunk
            .invalid()
            .iter()
            .for_each(|&byte| push(byte.into(), 1));
    }
    (symbols, offsets)
}

impl Traffic {
    fn none(scanner: &Scanner) -> Self {
        let threads = &scanner.matchers.threads;
        Self {
            visits: vec![0.0; threads.len()],
            edges: vec![0.0; threads.edges.len()],
        }
    }
    fn scale_to(&mut self, total: f64) {
        let factor = total / self.visits.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        for share in self.visits.iter_mut().chain(&mut self.edges) {
            *share *= factor;
        }
    }

    /// Threads are numbered breadth first, so one sweep carries each run to its end.
    fn estimate(&mut self, scanner: &Scanner) {
        let (threads, everything) = (&scanner.matchers.threads, weight(0, 255));
        let mut is_first = vec![false; threads.len()];
        for entry in threads.row(0) {
            (
                self.visits[entry.target as usize],
                is_first[entry.target as usize],
            ) = (1.0, true);
        }
        for (thread, is_first) in is_first.into_iter().enumerate().skip(1) {
            let (row, first_edge) = (threads.row(thread as u32), threads.bounds[thread]);
            let (mut live, mut looping) = (0.0, 0.0);
            for (at, edge) in row.iter().enumerate() {
                // Letters are far more frequent in a text than at the start of a match.
                let own = weight(edge.first, edge.last);
                let own = if is_first { own.sqrt() } else { own };
                self.edges[first_edge + at] = own;
                live += own;
                looping += if edge.target as usize == thread {
                    own
                } else {
                    0.0
                };
            }
            let dead = match scanner.matchers.winners_at(thread as u32) {
                [] => FAILING * live,
                _ => f64::max(everything - live, 1.0),
            };
            let all = f64::max(live + dead, f64::MIN_POSITIVE);
            self.visits[thread] /= 1.0 - f64::min(looping / all, LONGEST_LOOP);
            for (at, edge) in row.iter().enumerate() {
                self.edges[first_edge + at] *= self.visits[thread] / all;
                if edge.target as usize > thread {
                    self.visits[edge.target as usize] += self.edges[first_edge + at];
                }
            }
        }
    }

    /// Scans `text` for at most `steps` steps, and returns each match with its rule. Right contexts
    /// are taken to hold.
    fn count(
        &mut self,
        scanner: &Scanner,
        text: &[u32],
        weight: f64,
        mut steps: usize,
    ) -> Vec<(u32, std::ops::Range<usize>)> {
        let (matchers, threads) = (&scanner.matchers, &scanner.matchers.threads);
        let (mut start, mut left, mut matches) = (0, 0, Vec::new());
        while start < text.len() && steps > 0 {
            let mut winner = None;
            let (mut thread, mut at, mut end) = (matchers.thread_at(left), start, start + 1);
            while thread != NONE && at < text.len() && steps > 0 {
                let edge = find_edge(threads, thread, text[at]);
                // The search for first bytes passes over such a place.
                if at > start || edge.is_some() {
                    self.visits[thread as usize] += weight;
                }
                let Some(edge) = edge else { break };
                self.edges[edge] += weight;
                (thread, at, steps) = (threads.edges[edge].target, at + 1, steps - 1);
                if let [rule, ..] = matchers.winners_at(thread) {
                    (winner, end) = (Some(*rule), at);
                }
            }
            matches.extend(winner.map(|rule| (rule, start..end)));
            while start < end && matchers.left.len() > 1 {
                left = matchers.left.target(left, text[start]);
                start += 1;
            }
            start = end;
        }
        matches
    }
}

fn find_edge(graph: &Graph, state: u32, symbol: u32) -> Option<usize> {
    let (bounds, edges) = (graph.bounds.as_slice(), graph.edges.as_slice());
    let (mut at, end) = (bounds[state as usize], bounds[state as usize + 1]);
    while at < end && edges[at].last < symbol {
        at += 1;
    }
    (at < end && edges[at].first <= symbol).then_some(at)
}
