//! The states of a scanner's rules that are code.
//!
//! Each is a function. It calls the function of the next state where that cannot lead back and
//! copies little code, so that the usual way through a token is straight. Otherwise it returns the
//! state to a loop.

use fst_automata::scanner::{Matchers, NONE, Scanner};
use fst_base::diagnostic::Diagnostic;
use fst_base::options::{Optimize, Options, SearchMethod, Strategy};
use fst_base::sort::Arrange;
use fst_runtime::__private::scanner::{ByteSet, layout::FIRST_CLASS};

use super::shortcuts;
use crate::plan::cost::{MISPREDICTION_CYCLES, Weights};
use crate::plan::search::{Search, Segment};
use crate::profile::scanner::{Traffic, weight};

/// The limits of `Strategy::Code`, which are those of other transducers.
const MOST_STATES: usize = 4_000;
const MOST_BRANCHES: usize = 16_000;
/// Calls nest no deeper, and a function with more callers than one has at most so many branches.
const DEEPEST: usize = 12;
const SMALL_FUNCTION: usize = 12;
/// A vector search, a right context or a step through the tables is as much code as so many branches.
const INLINED_HELPER: usize = 12;
/// A call with this share of all steps may copy a larger one. No more than 500 calls have it.
const BUSY_CALL: f64 = 0.002;
const LARGE_FUNCTION: usize = 48;
/// A step in code without its search, a step through a row, and a vector search over a loop.
const CODE_STEP_CYCLES: f64 = 1.0;
const ROW_STEP_CYCLES: f64 = 8.0;
const SKIP_CYCLES: f64 = 10.0;
/// A loop that is taken more often in a row than this is passed over with vectors.
const SHORTEST_SKIP: f64 = 0.5;
/// A loop is padding if one byte has this share of it, and its runs are no longer than a vector.
/// The lengths of indentation can be predicted, and a plain loop then takes two thirds of the time.
const PADDING_SHARE: f64 = 0.6;
const LONGEST_PADDING: f64 = 16.0;
/// The most ranges of bytes that vectors compare with at once.
const MOST_RANGES: usize = 8;

#[derive(Clone, Debug, Default)]
pub struct Code {
    /// The busiest first.
    pub nodes: Vec<Node>,
    /// How many of them are inlined into the caller. Only `Strategy::Code` has others.
    pub hot: usize,
    /// For each step, in whichever form was chosen.
    pub cycles: f64,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub thread: u32,
    pub skip: Option<Skip>,
    /// The search's outcomes index the branches.
    pub search: Search,
    pub branches: Vec<Branch>,
    /// Whether the loop can be given this state.
    pub is_entry: bool,
}

/// The bytes on which a state loops.
#[derive(Clone, Debug)]
pub struct Skip {
    pub bytes: ByteSet,
    /// With every byte beyond ASCII, if the state loops on every character that has those.
    pub in_str: Option<ByteSet>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branch {
    Dead,
    Again,
    Call(u32),
    Return(u32),
    /// The byte starts a character, whose class the tables know.
    Character,
}

impl Code {
    pub fn new(
        scanner: &Scanner,
        traffic: &Traffic,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let threads = &scanner.matchers.threads;
        // Layers are run from their tables.
        if scanner.matchers.has_layers {
            let cycles = ROW_STEP_CYCLES + MISPREDICTION_CYCLES;
            return Ok(Self {
                cycles,
                ..Self::default()
            });
        }
        let (states, branches) = (threads.len() - 1, threads.size());
        if options.strategy == Strategy::Code && (states > MOST_STATES || branches > MOST_BRANCHES)
        {
            let message = format!(
                "this scanner is too large for the strategy `code`: it has {states} states with \
                 {branches} branches, and the limits are {MOST_STATES} and {MOST_BRANCHES}"
            );
            return Err(Diagnostic::new(message).help(
                "the strategy `auto` emits the busiest states as code, and the others as tables",
            ));
        }
        let mut busiest = Vec::from_iter(1..threads.len() as u32);
        busiest
            .arrange_by(|&a, &b| traffic.visits[b as usize].total_cmp(&traffic.visits[a as usize]));
        let mut budget: usize = match options.optimize {
            _ if options.strategy == Strategy::Table => 0,
            Optimize::Speed => 1200,
            Optimize::Size => 60,
            _ => 600,
        };
        // A walk through rows mispredicts only its end.
        let runs: f64 = (threads.row(0).iter())
            .map(|it| traffic.visits[it.target as usize])
            .sum();
        let in_rows = ROW_STEP_CYCLES + runs.min(1.0) * MISPREDICTION_CYCLES;
        let mut code = Self {
            cycles: in_rows,
            ..Self::default()
        };
        for thread in busiest {
            if budget == 0 && options.strategy != Strategy::Code {
                break;
            }
            let (node, cycles) = Node::new(scanner, thread, traffic, options);
            code.hot += usize::from(budget > 0);
            budget = budget.saturating_sub(node.branches.len());
            code.cycles += cycles - traffic.visits[thread as usize] * in_rows;
            code.nodes.push(node);
        }
        // Code also tells the caller which rule won, where a walk leaves that to a further branch.
        let is_slower = code.cycles > in_rows + runs.min(1.0) * MISPREDICTION_CYCLES / 2.0;
        if options.strategy == Strategy::Auto
            && (is_slower || threads.edges.len() == threads.bounds[1])
        {
            (code.nodes, code.hot, code.cycles) = (Vec::new(), 0, in_rows);
        }
        code.link(scanner, traffic);
        Ok(code)
    }

    /// Turns returns into calls, and marks the states that are still returned.
    fn link(&mut self, scanner: &Scanner, traffic: &Traffic) {
        let threads = &scanner.matchers.threads;
        let (mut node_of, mut callers) = (vec![usize::MAX; threads.len()], vec![0; threads.len()]);
        for (index, node) in self.nodes.iter().enumerate() {
            node_of[node.thread as usize] = index;
            for branch in &node.branches {
                if let Branch::Return(target) = *branch {
                    callers[target as usize] += 1;
                }
            }
        }
        // Calls go only to a state with no way on or to a later one, so they follow no cycle, and
        // taking those first knows the size of each function before that of its callers.
        let goes_on = |node: &Node| {
            node.branches
                .iter()
                .any(|it| matches!(it, Branch::Return(_)))
        };
        let mut order = Vec::from_iter(0..self.hot);
        order.arrange_by_key(|&at| (goes_on(&self.nodes[at]), NONE - self.nodes[at].thread));
        let most_copied = |source: u32, target: u32| {
            let shares = &traffic.edges[threads.bounds[source as usize]..];
            let edges = threads.row(source).iter().zip(shares);
            let share: f64 = edges
                .filter(|it| it.0.target == target)
                .map(|it| it.1)
                .sum();
            if share > BUSY_CALL {
                LARGE_FUNCTION
            } else {
                SMALL_FUNCTION
            }
        };
        let mut extents = vec![None::<(usize, usize)>; threads.len()];
        for index in order {
            let node = &mut self.nodes[index];
            let (mut size, mut depth) = (node.size(&scanner.matchers), 0);
            for branch in &mut node.branches {
                if let Branch::Return(target) = *branch
                    && let Some((own_size, own_depth)) = extents[target as usize]
                    && own_depth < DEEPEST
                    && (callers[target as usize] == 1
                        || own_size <= most_copied(node.thread, target))
                {
                    *branch = Branch::Call(target);
                    (size, depth) = (size + own_size, depth.max(own_depth + 1));
                }
            }
            extents[node.thread as usize] = Some((size, depth));
        }
        let mut is_called = vec![false; threads.len()];
        let mut entries = Vec::from_iter(threads.row(0).iter().map(|entry| entry.target));
        for branch in self.nodes.iter().flat_map(|node| &node.branches) {
            match *branch {
                Branch::Return(target) => entries.push(target),
                Branch::Call(target) => is_called[target as usize] = true,
                _ => {}
            }
        }
        for node in &mut self.nodes {
            node.is_entry = !is_called[node.thread as usize];
        }
        for thread in entries {
            if let Some(node) = self.nodes.get_mut(node_of[thread as usize]) {
                node.is_entry = true;
            }
        }
    }
}

impl Node {
    /// What rustc has to compile for a copy of it, in branches.
    fn size(&self, matchers: &Matchers) -> usize {
        let has_choices = matchers.has_choices(self.thread);
        let reads_characters = self.branches.contains(&Branch::Character);
        let inlined = [self.skip.is_some(), has_choices, reads_characters];
        self.branches.len() + INLINED_HELPER * inlined.iter().filter(|&&is| is).count()
    }
    /// The node, and its time for each step of the scanner.
    fn new(scanner: &Scanner, thread: u32, traffic: &Traffic, options: &Options) -> (Self, f64) {
        let (threads, visits) = (&scanner.matchers.threads, traffic.visits[thread as usize]);
        let mut bytes = [(Branch::Dead, 0.0); 256];
        let (mut taken, mut looping) = (0.0, 0.0);
        let shares = &traffic.edges[threads.bounds[thread as usize]..];
        for (edge, &share) in threads.row(thread).iter().zip(shares) {
            let branch = if edge.target == thread {
                Branch::Again
            } else {
                Branch::Return(edge.target)
            };
            let each = share / weight(edge.first, edge.last);
            for symbol in edge.first..=edge.last {
                let is_character = symbol >= 0xC0 && scanner.rules.alphabet.is_some();
                match is_character {
                    true => {
                        bytes[0xC0] = (Branch::Character, bytes[0xC0].1 + each * weight(255, 255))
                    }
                    false => bytes[symbol as usize] = (branch, each * weight(symbol, symbol)),
                }
            }
            taken += share;
            looping += if edge.target == thread { share } else { 0.0 };
        }
        if bytes[0xC0].0 == Branch::Character {
            bytes[0xC1..].fill((Branch::Character, 0.0));
        }
        let (skip, runs) = (Skip::of(scanner, thread, &bytes), visits - looping);
        let is_padding = |&byte: &u8| {
            let (branch, share) = bytes[usize::from(byte)];
            branch == Branch::Again && share > PADDING_SHARE * looping
        };
        let padding = (0..0x80)
            .find(is_padding)
            .filter(|_| skip.is_some() && looping < LONGEST_PADDING * runs);
        let skip = skip.filter(|_| padding.is_none() && looping >= SHORTEST_SKIP * runs);
        let (mut segments, mut branches, mut dead) = (Vec::new(), Vec::new(), f64::MIN_POSITIVE);
        for (byte, (branch, _)) in (0..).zip(bytes) {
            dead += if branch == Branch::Dead {
                weight(byte, byte)
            } else {
                0.0
            };
        }
        for (last, (mut branch, mut probability)) in (0..=u8::MAX).zip(bytes) {
            if branch == Branch::Dead {
                probability = (visits - taken).max(0.0) * weight(last.into(), last.into()) / dead;
            } else if branch == Branch::Again && skip.is_some() {
                // Behind the search no such byte can come, so it may go any way.
                (branch, probability) = (Branch::Dead, 0.0);
            }
            let known = branches.iter().position(|&known| known == branch);
            let outcome = known.unwrap_or(branches.len()) as u32;
            branches.extend(known.is_none().then_some(branch));
            segments.push(Segment {
                last,
                outcome,
                probability,
            });
        }
        let steps = if skip.is_some() {
            visits - looping
        } else {
            visits
        };
        let weights = Weights::of(options.optimize).scaled(steps.max(1e-5));
        let first = match padding {
            _ if options.experiments.search != SearchMethod::Optimal => Vec::new(),
            Some(byte) => vec![byte],
            None => shortcuts::usual_bytes(threads, &segments, &branches),
        };
        let search = shortcuts::search(segments, &first, weights, options.experiments.search);
        let each_step = search.cycles
            + if skip.is_some() {
                SKIP_CYCLES
            } else {
                CODE_STEP_CYCLES
            };
        let node = Self {
            thread,
            skip,
            search,
            branches,
            is_entry: false,
        };
        (node, steps * each_step)
    }
}

impl Skip {
    fn of(scanner: &Scanner, thread: u32, bytes: &[(Branch, f64); 256]) -> Option<Self> {
        let (matchers, threads) = (&scanner.matchers, &scanner.matchers.threads);
        let mut members = bytes.map(|(branch, _)| branch == Branch::Again);
        let ranges = (0..256)
            .filter(|&at| members[at] && (at == 0 || !members[at - 1]))
            .count();
        // A right context has to be tried at each place.
        if matchers.has_choices(thread) || !(1..MOST_RANGES).contains(&ranges) {
            return None;
        }
        let bytes = ByteSet::of(&members);
        let loops_on_characters = scanner.rules.alphabet.as_ref().is_some_and(|alphabet| {
            let loops = |symbol| threads.target(thread, symbol) == thread;
            alphabet.has_every_character()
                && (FIRST_CLASS..FIRST_CLASS + alphabet.class_count).all(loops)
                && alphabet
                    .literals
                    .iter()
                    .flat_map(|it| it.start()..=it.end())
                    .all(|c| threads.walk(thread, c.encode_utf8(&mut [0; 4]).as_bytes()) == thread)
        });
        members[0x80..].fill(true);
        let in_str = loops_on_characters.then(|| ByteSet::of(&members));
        Some(Self { bytes, in_str })
    }
}
