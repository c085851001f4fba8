//! Which states become Rust functions, and what each one tests.

use fst_automata::StateId;
use fst_base::diagnostic::Diagnostic;
use fst_base::sort::Arrange;

use super::profiled::Profiled;
use super::table::Table;
use super::{Price, Request};
use crate::plan::cost::dictionary::*;
use crate::plan::cost::{MISPREDICTION_CYCLES, Weights};
use crate::plan::search;
use crate::plan::search::{Search, Segment};

/// `Strategy::Code` refuses more functions or calls than this. rustc takes about 15 s for as many.
const MOST_FUNCTIONS: usize = 5_000;
const MOST_CALLS: usize = 20_000;
/// `Strategy::Auto` prices at most this many states as code.
const BUDGET: usize = 128;
/// How deep states may call one another before they unwind.
const MOST_DEPTH: usize = 16;

/// The outcome of a search that finds no arc. Any other is an index into the links.
pub const MISS: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub struct Code {
    /// In the order of their states, so each calls only later ones. The first is the start state's.
    pub functions: Vec<Function>,
    /// The states that have functions, in the order in which to write them.
    pub order: Vec<StateId>,
    pub price: Price,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub state: StateId,
    pub accepts: bool,
    pub test: Test,
    pub links: Vec<Link>,
    /// Whether the functions that it calls have to wait until the stack has unwound.
    pub defers: bool,
    /// The cycles that an average look-up spends here.
    cycles: f64,
    bytes: f64,
}

#[derive(Clone, Debug)]
pub enum Test {
    /// The state has no arcs.
    Nothing,
    /// Letters that lead to the only link.
    Chain(Vec<u8>),
    Search(Search),
}

#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// A state without a function is in the table.
    pub target: StateId,
    pub rank: u32,
    traffic: f64,
}

impl Code {
    /// Every state as code.
    pub fn whole(profiled: &Profiled, request: &Request) -> Result<Self, Diagnostic> {
        let states = reachable(profiled, &|_| true, MOST_FUNCTIONS + 1);
        let calls: usize = states
            .iter()
            .map(|&state| profiled.automaton.arcs(state).len())
            .sum();
        if states.len() > MOST_FUNCTIONS || calls > MOST_CALLS {
            return Err(Diagnostic::past_limit(format!(
                "the strategy `Code` is limited to {MOST_FUNCTIONS} states and {MOST_CALLS} arcs, and this dictionary has {} and {}",
                profiled.automaton.state_count(),
                profiled.automaton.all_arcs().len(),
            ))
            .note("a chain of letters counts as one state")
            .help("use the strategy `Auto`, which keeps the other states in a table"));
        }
        Ok(Self::new(functions(profiled, &states, request), request))
    }

    /// Every state as code, if that is within the budget.
    pub fn whole_if_small(profiled: &Profiled, request: &Request) -> Option<Self> {
        let states = reachable(profiled, &|_| true, BUDGET + 1);
        (states.len() <= BUDGET).then(|| Self::new(functions(profiled, &states, request), request))
    }

    /// The first states as code, as far as that beats `table`, which holds the same automaton.
    pub fn before(table: &Table, profiled: &Profiled, request: &Request) -> Option<Self> {
        // No more states than the budget allows can have this share of the visits at one depth.
        let is_busy = |state| profiled.visits(state) * BUDGET as f64 >= 1.0;
        let mut functions = functions(profiled, &reachable(profiled, &is_busy, BUDGET), request);
        let weights = Weights::of(request.options.optimize).scaled(1.0 / profiled.steps);
        // What a look-up gains from each state on, in cycles and once the bytes are paid for.
        let mut gains: Vec<Option<(f64, f64)>> = vec![None; functions.len()];
        for (index, function) in functions.iter().enumerate().rev() {
            let mut cycles = in_table(table, profiled, function) - function.cycles;
            let mut net = weights.cost(cycles, -function.bytes);
            for link in &function.links {
                let share = profiled.traffic.share(link.target, link.traffic);
                let exit = -link.traffic * EXIT_CYCLES;
                let further = position(&functions, link.target)
                    .and_then(|index| gains[index])
                    .map(|(cycles, net)| (cycles * share, net * share));
                let further = further.unwrap_or((exit, weights.cost(exit, -EXIT_BYTES)));
                (cycles, net) = (cycles + further.0, net + further.1);
            }
            if net > 0.0 {
                gains[index] = Some((cycles, net));
            }
        }
        let (gain, _) = gains[0]?;
        let gains_at =
            |state| position(&functions, state).is_some_and(|index| gains[index].is_some());
        let kept = reachable(profiled, &gains_at, BUDGET);
        functions.retain(|function| kept.contains(&function.state));
        let mut code = Self::new(functions, request);
        code.price = Price {
            cycles: table.price.cycles - gain,
            code_bytes: table.price.code_bytes + code.price.code_bytes,
            ..table.price
        };
        Some(code)
    }

    /// The function of `state`, if it has one.
    pub fn function(&self, state: StateId) -> Option<&Function> {
        Some(&self.functions[position(&self.functions, state)?])
    }

    fn new(mut functions: Vec<Function>, request: &Request) -> Self {
        let mut price = Price {
            cycles: 0.0,
            code_bytes: 0.0,
            table_bytes: 0,
        };
        // The most calls that are on the stack when each function is entered.
        let mut depths = vec![0; functions.len()];
        for index in 0..functions.len() {
            functions[index].defers = depths[index] == MOST_DEPTH;
            let function = &functions[index];
            let below = if function.defers {
                0
            } else {
                depths[index] + 1
            };
            for link in &function.links {
                if let Some(called) = position(&functions, link.target) {
                    depths[called] = below.max(depths[called]);
                }
            }
            price.cycles += function.cycles;
            price.code_bytes += function.bytes;
        }
        let successors = |index: StateId| {
            let links = functions[index.index()].links.iter();
            links.filter_map(|link| {
                Some((
                    StateId::new(position(&functions, link.target)?),
                    link.traffic,
                ))
            })
        };
        let mut order = crate::plan::order::order(
            functions.len(),
            request.options.experiments.order,
            successors,
        );
        for index in &mut order {
            *index = functions[index.index()].state;
        }
        Self {
            functions,
            order,
            price,
        }
    }
}

/// The cycles that a look-up would spend in `table` on what `function` does.
fn in_table(table: &Table, profiled: &Profiled, function: &Function) -> f64 {
    let (mut state, mut cycles) = (function.state, 0.0);
    loop {
        cycles += profiled.reads(state) * table.step_cycles(state)
            + profiled.end_cycles(state)
            + profiled.miss_cycles(state);
        match (&function.test, profiled.automaton.arcs(state)) {
            (Test::Chain(_), [arc]) if arc.target != function.links[0].target => state = arc.target,
            _ => return cycles,
        }
    }
}

/// Up to `most` states that would have functions, breadth first through those that are `wanted`.
fn reachable(profiled: &Profiled, wanted: &dyn Fn(StateId) -> bool, most: usize) -> Vec<StateId> {
    let (mut states, mut seen) = (
        vec![StateId::START],
        vec![false; profiled.automaton.state_count()],
    );
    let mut next = 0;
    while next < states.len() && states.len() < most {
        let targets = match profiled.automaton.arcs(states[next]) {
            [_] => vec![profiled.chain(states[next]).target],
            arcs => arcs.iter().map(|arc| arc.target).collect(),
        };
        for target in targets {
            if wanted(target) && !std::mem::replace(&mut seen[target.index()], true) {
                states.push(target);
            }
        }
        next += 1;
    }
    states.truncate(most);
    states
}

fn position(functions: &[Function], state: StateId) -> Option<usize> {
    functions
        .binary_search_by_key(&state, |function| function.state)
        .ok()
}

fn functions(profiled: &Profiled, states: &[StateId], request: &Request) -> Vec<Function> {
    let (mut states, mut functions) = (states.to_vec(), Vec::new());
    states.arrange();
    for state in states {
        functions.push(function(profiled, state, request));
    }
    functions
}

fn function(profiled: &Profiled, state: StateId, request: &Request) -> Function {
    let reads = profiled.reads(state);
    let (test, links, cycles, bytes) = match profiled.automaton.arcs(state).len() {
        0 => (Test::Nothing, Vec::new(), 0.0, 0.0),
        1 => {
            let chain = profiled.chain(state);
            let words = chain.text.len().div_ceil(8) as f64;
            let mispredictions = chain.traffic.min(reads - chain.traffic).max(0.0);
            let cycles = reads * words * CHAIN_WORD_CYCLES + mispredictions * MISPREDICTION_CYCLES;
            let link = Link {
                target: chain.target,
                rank: chain.rank,
                traffic: chain.traffic,
            };
            (
                Test::Chain(chain.text),
                vec![link],
                cycles,
                words * CHAIN_WORD_BYTES,
            )
        }
        _ => {
            let (segments, links) = segments(profiled, state, request.ranks > 0);
            let weights = Weights::of(request.options.optimize).scaled(reads / profiled.steps);
            let search = search::best(&segments, weights, request.options.experiments.search);
            let (cycles, bytes) = (
                reads * search.cycles,
                search.bytes + EXIT_BYTES * links.len() as f64,
            );
            (Test::Search(search), links, cycles, bytes)
        }
    };
    Function {
        state,
        accepts: profiled.automaton.is_accepting(state),
        test,
        links,
        defers: false,
        cycles: cycles + profiled.visits(state) * FUNCTION_CYCLES + profiled.end_cycles(state),
        bytes: bytes + FUNCTION_BYTES,
    }
}

/// In a set, arcs with one target share an outcome. Misses are spread evenly over their bytes.
fn segments(profiled: &Profiled, state: StateId, ranked: bool) -> (Vec<Segment>, Vec<Link>) {
    let unused = 256 - profiled.automaton.arcs(state).len();
    let each_miss = profiled.misses(state) / unused.max(1) as f64;
    let miss = |first: u32, end: u32| Segment {
        last: (end - 1) as u8,
        outcome: MISS,
        probability: each_miss * f64::from(end - first),
    };
    let (mut segments, mut links, mut next) = (Vec::new(), Vec::<Link>::new(), 0);
    for (arc, traffic) in profiled.arcs(state) {
        if next < arc.label {
            segments.push(miss(next, arc.label));
        }
        let shared = links
            .iter()
            .position(|link| !ranked && link.target == arc.target);
        let outcome = shared.unwrap_or_else(|| {
            links.push(Link {
                target: arc.target,
                rank: arc.rank,
                traffic: 0.0,
            });
            links.len() - 1
        });
        links[outcome].traffic += traffic;
        segments.push(Segment {
            last: arc.label as u8,
            outcome: outcome as u32,
            probability: traffic,
        });
        next = arc.label + 1;
    }
    if next < 256 {
        segments.push(miss(next, 256));
    }
    (segments, links)
}
