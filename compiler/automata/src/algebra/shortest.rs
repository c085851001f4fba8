//! Keeping, of the outputs for each input, the shortest and then the lowest.
//!
//! Where one pass cannot choose, each run carries its *competitors*: the other runs on the same input,
//! each with how its output compares so far. A run accepts only if no competitor does better.

use std::cmp::Ordering;
use std::collections::VecDeque;

use fst_base::collections::OrderedMap;
use fst_base::sort::Arrange;

use crate::budget::{ARC_WORK, Allowance, Budget, LimitExceeded, Limited, STATE_WORK};
use crate::decide::square::{Lag, Move, Square};
use crate::graph::closure::Keep;
use crate::graph::flat::{Edge, Graph, NONE, extend_row, tidy_row};
use crate::graph::nft::{Nft, Tidiness};
use crate::graph::realtime::Realtime;
use crate::graph::subsets::Sweep;
use crate::graph::text::has_copy;

impl Nft {
    /// For a relation without actions. The choice need not be one that a finite machine can make,
    /// and then the budget runs out.
    pub fn shortest(&self, budget: &Budget) -> Result<Self, LimitExceeded> {
        let machine = Realtime::keeping(Keep::Shortest, self, budget)?.reduced(budget)?;
        let allowance = Allowance::modest(machine.graph.size());
        match budget.attempt(allowance, |budget| machine.least_in_one_pass(budget)) {
            Ok(one_pass) => Ok(Self::from_one_pass(one_pass.minimized(budget)?)),
            Err(_) if machine.ambiguity(budget)?.is_none() => machine.to_nft(budget),
            Err(_) => machine.unbeaten_runs(budget),
        }
    }
}

impl Realtime {
    pub fn unbeaten_runs(mut self, budget: &Budget) -> Limited<Nft> {
        let square = Square::of(&self, budget)?;
        let mut contest = Contest {
            machine: &self,
            most_gained: greatest_gains(&self, &square, 1, budget)?,
            most_lost: greatest_gains(&self, &square, -1, budget)?,
            square,
            numbers: OrderedMap::new(),
            pending: VecDeque::new(),
        };
        contest.number((0, Vec::new()));
        let mut graph = Graph::default();
        while let Some(run) = contest.pending.pop_front() {
            contest.add_state(run, &mut graph, budget)?;
            budget.check_states(contest.numbers.len())?;
        }
        self.graph = graph;
        Nft::from_states(self.spell_out(), Tidiness::Unknown).tidied(budget)
    }
}

/// How a competitor's output compares with a run's own.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    /// One is a prefix of the other. The run's side comes first.
    Open(Lag),
    /// They differ at some symbol. The competitor's has `shorter_by` fewer.
    Diverged { shorter_by: i64, is_lower: bool },
    /// The competitor's will be shorter, if it accepts.
    Ahead,
}

impl Standing {
    fn shorter_by(&self) -> i64 {
        match self {
            Self::Open(Lag([own, competitor])) => own.len() as i64 - competitor.len() as i64,
            Self::Diverged { shorter_by, .. } => *shorter_by,
            Self::Ahead => UNBOUNDED,
        }
    }

    /// Whether the competitor wins if both write the same from here on, or nothing.
    fn wins(&self) -> bool {
        match self.shorter_by().cmp(&0) {
            Ordering::Equal => matches!(self, Self::Diverged { is_lower: true, .. }),
            order => order.is_gt(),
        }
    }

    fn after(&self, step: Move, machine: &Realtime) -> Self {
        match self.clone() {
            Self::Open(mut lag) => {
                machine.write_move(step, &mut lag);
                lag.cancel();
                match lag.has_diverged() {
                    true => Self::Diverged {
                        is_lower: lag.0[1][0] < lag.0[0][0],
                        shorter_by: Self::Open(lag).shorter_by(),
                    },
                    false => Self::Open(lag),
                }
            }
            Self::Diverged {
                shorter_by,
                is_lower,
            } => Self::Diverged {
                shorter_by: shorter_by + gain(machine, step.outputs),
                is_lower,
            },
            Self::Ahead => Self::Ahead,
        }
    }
}

/// How much less the competitor writes.
fn gain(machine: &Realtime, [own, competitor]: [u32; 2]) -> i64 {
    machine.texts.get(own).len() as i64 - machine.texts.get(competitor).len() as i64
}

const UNBOUNDED: i64 = 1 << 60;

/// For each pair of states, the most that `sign` times the competitor's gain can add up to on the way to
/// where both accept, if there is such a way (Bellman and Ford's algorithm).
fn greatest_gains(
    machine: &Realtime,
    square: &Square,
    sign: i64,
    budget: &Budget,
) -> Limited<Vec<Option<i64>>> {
    let graph = &square.graph;
    let gain_of = |output: u32| sign * gain(machine, square.texts(output));
    let at_end = |&end: &u32| (end != NONE).then(|| gain_of(end));
    let mut greatest: Vec<Option<i64>> = graph.ends.iter().map(at_end).collect();
    let mut path_len = vec![0; graph.len()];
    let mut pending: VecDeque<usize> = (0..graph.len()).collect();
    let mut is_pending = vec![true; graph.len()];
    let incoming = graph.reversed();
    while let Some(pair) = pending.pop_front() {
        is_pending[pair] = false;
        let Some(behind) = greatest[pair] else {
            continue;
        };
        // A best path with more edges than there are pairs goes round a cycle that gains.
        let is_unbounded = behind == UNBOUNDED || path_len[pair] >= graph.len();
        for arrival in incoming.row(pair as u32) {
            budget.charge(STATE_WORK)?;
            let source = arrival.target as usize;
            let total = match is_unbounded {
                true => UNBOUNDED,
                false => behind + gain_of(graph.edges[arrival.output as usize].output),
            };
            if Some(total) > greatest[source] {
                (greatest[source], path_len[source]) = (Some(total), path_len[pair] + 1);
                if !std::mem::replace(&mut is_pending[source], true) {
                    pending.push_back(source);
                }
            }
        }
    }
    Ok(greatest)
}

/// A state, and the states and standings of its competitors.
type Run = (u32, Vec<(u32, Standing)>);

struct Contest<'a> {
    machine: &'a Realtime,
    square: Square,
    most_gained: Vec<Option<i64>>,
    most_lost: Vec<Option<i64>>,
    numbers: OrderedMap<Run, u32>,
    pending: VecDeque<Run>,
}

impl Contest<'_> {
    fn number(&mut self, run: Run) -> u32 {
        let next = self.numbers.len() as u32;
        let number = *self.numbers.get_or_insert(run.clone(), next);
        if number == next {
            self.pending.push_back(run);
        }
        number
    }

    fn add_state(&mut self, run: Run, graph: &mut Graph, budget: &Budget) -> Limited<()> {
        let (machine, state) = (self.machine, run.0);
        let mut competitors = run.1;
        competitors.push((state, Standing::Open(Lag::default())));
        // Each edge of a competitor, with its place in `moves` for an output.
        let (mut moves, mut sweep) = (Vec::new(), Sweep::default());
        let edges = sweep.restart();
        for (competitor, standing) in &competitors {
            for &edge in machine.graph.row(*competitor) {
                let output = moves.len() as u32;
                edges.push(Edge { output, ..edge });
                moves.push((standing, edge));
            }
        }
        let first_own = moves.len() - machine.graph.row(state).len();
        let mut row = Vec::new();
        while let Some(range) = sweep.advance() {
            let places = || sweep.active.iter().map(|edge| edge.output as usize);
            let active: Vec<_> = places().map(|at| moves[at]).collect();
            budget.charge(active.len() * ARC_WORK)?;
            for own in places().filter(|&at| at >= first_own) {
                let own = Edge::new(
                    range.first,
                    range.last,
                    moves[own].1.output,
                    moves[own].1.target,
                );
                self.add_edges(own, &active, &mut row, budget)?;
            }
        }
        tidy_row(&mut row);
        let end = machine.graph.end(state);
        let beats = |(competitor, standing): &(u32, Standing)| {
            let outputs = [end, machine.graph.end(*competitor)];
            outputs[1] != NONE && standing.after(Move { symbol: 0, outputs }, machine).wins()
        };
        let accepts = end != NONE && !competitors.iter().any(beats);
        graph.push_state(&row, if accepts { end } else { NONE });
        Ok(())
    }

    fn add_edges(
        &mut self,
        own: Edge,
        competitors: &[(&Standing, Edge)],
        row: &mut Vec<Edge>,
        budget: &Budget,
    ) -> Limited<()> {
        let copies = |output: u32| has_copy(self.machine.texts.get(output));
        let symbol_matters = competitors.iter().any(|(standing, edge)| {
            matches!(standing, Standing::Open(lag) if lag.len() > 0 || edge.output != own.output)
                && (copies(own.output) || copies(edge.output))
        });
        let last_tried = if symbol_matters { own.last } else { own.first };
        for first in own.first..=last_tried {
            if let Some(run) = self.advance(own, first, competitors, budget)? {
                let last = if symbol_matters { first } else { own.last };
                let target = self.number(run);
                extend_row(row, Edge::new(first, last, own.output, target));
            }
        }
        Ok(())
    }

    /// The run behind its edge, unless it is beaten for good.
    fn advance(
        &self,
        own: Edge,
        symbol: u32,
        competitors: &[(&Standing, Edge)],
        budget: &Budget,
    ) -> Limited<Option<Run>> {
        let mut next = Vec::new();
        for (standing, edge) in competitors {
            let outputs = [own.output, edge.output];
            let standing = standing.after(Move { symbol, outputs }, self.machine);
            let lag_len = if let Standing::Open(lag) = &standing {
                lag.len()
            } else {
                0
            };
            budget.charge(12 * STATE_WORK + lag_len * 2 * ARC_WORK)?;
            if edge.target == own.target {
                match standing.wins() {
                    true => return Ok(None),
                    false => continue,
                }
            }
            let pair = self.square.pairs.find(&[own.target, edge.target]);
            let pair = pair.expect("both runs read the same input") as usize;
            let (Some(gained), Some(lost)) = (self.most_gained[pair], self.most_lost[pair]) else {
                continue;
            };
            if standing.shorter_by() > lost {
                next.push((edge.target, Standing::Ahead));
            } else if standing.shorter_by() + gained >= 0 {
                next.push((edge.target, standing));
            }
        }
        next.arrange();
        next.dedup();
        Ok(Some((own.target, next)))
    }
}
