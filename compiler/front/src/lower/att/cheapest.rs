//! Keeps, for each input, only the paths of least weight.
//!
//! This is weighted determinisation of the input side, with the outputs left in place: a subset
//! holds the nodes that an input reaches and how far each lags behind the cheapest, and an edge
//! survives where it is a cheapest way to its node. Paths that tie all survive.
//!
//! In a cycle a lag can grow for ever. Past a cap it is kept only as a lower bound, which is
//! enough as long as that path goes on losing. The result is exact, or there is none.

use std::{cmp::Reverse, collections::BinaryHeap};

use fst_automata::{Budget, LimitExceeded};
use fst_base::collections::Interner;
use fst_base::diagnostic::Diagnostic;
use fst_base::sort::Arrange;

use super::alphabet::InputSymbols;
use super::graph::{Edge, Graph, Node};
use crate::syntax::att::rows::Rows;
use crate::syntax::att::symbols::{Label, Symbols};
use crate::syntax::att::weight::{INFINITE, Weight};

/// The caps to try, as multiples of the largest weight. The subsets grow with the cap, and most
/// machines decide within a few arcs, so the smallest comes first.
const CAPS: [Weight; 4] = [4, 16, 64, 256];

/// The steps that looking at an edge counts for. One that is sorted and copied counts twice.
const EDGE_WORK: u64 = 4;

/// Twice a weight, plus one if it is exact. A lower bound thus beats an equal exact weight.
type Cost = Weight;

fn is_exact(cost: Cost) -> bool {
    cost & 1 == 1
}

pub struct Failure {
    cause: Cause,
    /// The edges that read the input which shows it.
    witness: Vec<Edge>,
}

enum Cause {
    /// With a row on or behind the cycle.
    NegativeCycle(usize),
    /// A path with a capped lag may be the cheapest.
    Drift,
    Limit(LimitExceeded),
}

/// `graph` has to be trimmed.
pub fn paths(graph: &Graph, budget: &Budget) -> Result<Graph, Failure> {
    if graph.topological_ranks(|_| true).is_some() {
        return Search::new(graph, INFINITE, budget).run();
    }
    let ends = graph
        .nodes
        .iter()
        .map(|node| node.end)
        .filter(|&end| end != INFINITE);
    let weights = graph.edges().map(|edge| edge.weight).chain(ends);
    let largest = weights.map(Weight::abs).max().unwrap_or(0);
    // A cost is twice a weight.
    let attempt = |multiple| Search::new(graph, 2 * multiple * largest, budget).run();
    let drift = match attempt(CAPS[0]) {
        Err(
            drift @ Failure {
                cause: Cause::Drift,
                ..
            },
        ) => drift,
        outcome => return outcome,
    };
    // The smallest cap has the shortest witness.
    CAPS[1..]
        .iter()
        .find_map(|&multiple| attempt(multiple).ok())
        .ok_or(drift)
}

impl Failure {
    pub fn diagnostic(self, alphabet: &InputSymbols, symbols: &Symbols, rows: &Rows) -> Diagnostic {
        let input = alphabet.show(self.witness.iter().map(|edge| edge.input), symbols);
        let last_row = self.witness.last().map_or(0, |edge| edge.row);
        match self.cause {
            Cause::NegativeCycle(row) => rows
                .error(
                    row,
                    format!("no path is the cheapest after the input {input}"),
                )
                .note("a cycle that reads nothing has a negative weight"),
            Cause::Drift => rows
                .error(
                    last_row,
                    format!(
                        "cannot compile the choice of the cheapest path for inputs like {input}"
                    ),
                )
                .note(
                    "two paths go round cycles of different weight on the same input, and the one \
                     that falls behind can still win, so a finite machine cannot keep the score",
                )
                .help("limit the length of the input, or give such cycles equal weights"),
            Cause::Limit(limit) => Diagnostic::from(limit)
                .at(&rows.span(last_row))
                .note(format!(
                    "while comparing the weights of the paths that read {input}"
                )),
        }
    }
}

/// The order in which nodes are taken up when following the edges that read nothing.
enum Queue {
    /// With each node's rank. The edges form no cycle, so each node is taken once.
    Topological(Vec<u32>),
    /// No weight is negative, so again each node is taken once.
    ShortestFirst,
    FirstInFirstOut,
}

impl Queue {
    fn suited_to(graph: &Graph) -> Self {
        let reads_nothing = |edge: &Edge| edge.input == Label::Empty;
        match graph.topological_ranks(reads_nothing) {
            Some(ranks) => Self::Topological(ranks),
            None if graph
                .edges()
                .any(|edge| reads_nothing(edge) && edge.weight < 0) =>
            {
                Self::FirstInFirstOut
            }
            None => Self::ShortestFirst,
        }
    }

    fn priority(&self, node: u32, cost: Cost, arrival: Weight) -> Weight {
        match self {
            Self::Topological(ranks) => ranks[node as usize].into(),
            Self::ShortestFirst => cost,
            Self::FirstInFirstOut => arrival,
        }
    }
}

/// A node of the graph in the current subset.
#[derive(Clone, Copy)]
struct Member {
    node: u32,
    cost: Cost,
    /// Its node in the result.
    copy: u32,
    /// How many edges that read nothing lie on the cheapest way to it.
    hops: usize,
}

struct Subset {
    /// The copy of the first node in its key. The others follow.
    first_copy: u32,
    /// The subset that it was first reached from, and how.
    parent: Option<(usize, Edge)>,
}

/// An edge that a member can take.
struct Move {
    edge: Edge,
    cost: Cost,
    source: u32,
}

struct Search<'a> {
    graph: &'a Graph,
    cap: Cost,
    budget: &'a Budget,
    queue: Queue,
    /// For each node that reading the last symbol leads to: its number and the halves of its cost.
    keys: Interner<u64>,
    subsets: Vec<Subset>,
    members: Vec<Member>,
    /// For each node of the graph, its place in `members`.
    places: Vec<Option<usize>>,
    result: Graph,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Graph, cap: Cost, budget: &'a Budget) -> Self {
        Self {
            graph,
            cap,
            budget,
            queue: Queue::suited_to(graph),
            keys: Interner::default(),
            subsets: Vec::new(),
            members: Vec::new(),
            places: vec![None; graph.nodes.len()],
            result: Graph::default(),
        }
    }

    fn run(mut self) -> Result<Graph, Failure> {
        // Node 0, at the exact cost of nothing.
        self.first_copy(&[0, 1, 0], None);
        let mut subset = 0;
        while subset < self.subsets.len() {
            self.visit(subset).map_err(|cause| {
                let parent = |subset: usize| self.subsets[subset].parent;
                let way_back = std::iter::successors(parent(subset), |step| parent(step.0));
                let mut witness: Vec<_> = way_back.map(|step| step.1).collect();
                witness.reverse();
                Failure { cause, witness }
            })?;
            subset += 1;
        }
        Ok(self.result)
    }

    fn first_copy(&mut self, key: &[u64], parent: Option<(usize, Edge)>) -> u32 {
        let subset = self.keys.intern(key) as usize;
        if subset == self.subsets.len() {
            let first_copy = self.result.nodes.len();
            self.result
                .nodes
                .resize(first_copy + key.len() / 3, Node::default());
            let first_copy = first_copy as u32;
            self.subsets.push(Subset { first_copy, parent });
        }
        self.subsets[subset].first_copy
    }

    fn visit(&mut self, subset: usize) -> Result<(), Cause> {
        for member in self.members.drain(..) {
            self.places[member.node as usize] = None;
        }
        let (entries, _) = self.keys.get(subset as u32).as_chunks();
        for (&[node, low, high], copy) in entries.iter().zip(self.subsets[subset].first_copy..) {
            let cost = (high as Cost) << 64 | low as Cost;
            self.places[node as usize] = Some(self.members.len());
            self.members.push(Member {
                node: node as u32,
                cost,
                copy,
                hops: 0,
            });
        }
        self.close()?;
        // A node that is cheaper through the others must not keep the edges that led to the subset.
        for member in self.members.iter_mut().filter(|member| member.hops > 0) {
            member.copy = self.result.nodes.len() as u32;
            self.result.nodes.push(Node::default());
        }
        self.budget
            .check_states(self.result.nodes.len())
            .map_err(Cause::Limit)?;
        self.end()?;
        let mut moves = self.moves()?;
        moves.arrange_by_key(|it| (it.edge.input, it.edge.target, it.cost));
        for same_input in moves.chunk_by(|a, b| a.edge.input == b.edge.input) {
            self.advance(subset, same_input);
        }
        Ok(())
    }

    /// Adds the nodes that edges which read nothing lead to, each at its shortest distance.
    fn close(&mut self) -> Result<(), Cause> {
        let mut pending = BinaryHeap::new();
        for member in &self.members {
            pending.push((
                Reverse(self.queue.priority(member.node, member.cost, 0)),
                member.node,
                member.cost,
            ));
        }
        let mut arrival = 0;
        while let Some((_, node, cost)) = pending.pop() {
            let from = self.member(node);
            if from.cost != cost {
                continue;
            }
            let edges = &self.graph.nodes[node as usize].edges;
            self.budget
                .spend(EDGE_WORK * (1 + edges.len() as u64))
                .map_err(Cause::Limit)?;
            for edge in edges
                .iter()
                .filter(|edge| matches!(edge.input, Label::Empty))
            {
                let (node, cost) = (edge.target, cost + 2 * edge.weight);
                let better = Member {
                    node,
                    cost,
                    copy: 0,
                    hops: from.hops + 1,
                };
                match self.places[node as usize] {
                    Some(place) if self.members[place].cost <= cost => continue,
                    Some(place) => self.members[place] = better,
                    None => {
                        self.places[node as usize] = Some(self.members.len());
                        self.members.push(better);
                    }
                }
                // A cheapest way with as many edges as there are nodes has gone round a cycle.
                if better.hops >= self.members.len() {
                    return Err(Cause::NegativeCycle(edge.row));
                }
                arrival += 1;
                pending.push((
                    Reverse(self.queue.priority(node, cost, arrival)),
                    node,
                    cost,
                ));
            }
        }
        Ok(())
    }

    fn member(&self, node: u32) -> Member {
        self.members[self.places[node as usize].expect("the subset is closed")]
    }

    /// Makes final the members at which the input can end most cheaply.
    fn end(&mut self) -> Result<(), Cause> {
        let totals = self.members.iter().filter_map(|member| {
            let end = self.graph.nodes[member.node as usize].end;
            (end != INFINITE).then(|| (member.cost + 2 * end, member.copy))
        });
        let Some((least, _)) = totals.clone().min() else {
            return Ok(());
        };
        for (_, copy) in totals.filter(|total| total.0 == least) {
            self.result.nodes[copy as usize].end = 0;
        }
        if is_exact(least) {
            Ok(())
        } else {
            Err(Cause::Drift)
        }
    }

    /// Copies the cheapest of the edges that read nothing, and returns those that read a symbol.
    fn moves(&mut self) -> Result<Vec<Move>, Cause> {
        let mut moves = Vec::new();
        for member in &self.members {
            for &edge in &self.graph.nodes[member.node as usize].edges {
                let (cost, source) = (member.cost + 2 * edge.weight, member.copy);
                if !matches!(edge.input, Label::Empty) {
                    moves.push(Move { edge, cost, source });
                } else if is_exact(cost) && cost == self.member(edge.target).cost {
                    let target = self.member(edge.target).copy;
                    self.result.nodes[source as usize]
                        .edges
                        .push(Edge { target, ..edge });
                }
            }
        }
        self.budget
            .spend(2 * EDGE_WORK * moves.len() as u64)
            .map_err(Cause::Limit)?;
        Ok(moves)
    }

    /// Reads one symbol. `moves` are sorted by target, then by cost.
    fn advance(&mut self, subset: usize, moves: &[Move]) {
        // Clearing the low bit subtracts only a weight, and leaves each cost exact or not.
        let least = moves.iter().map(|it| it.cost).min().unwrap_or(0) & !1;
        let by_target = || moves.chunk_by(|a, b| a.edge.target == b.edge.target);
        let cap = self.cap;
        let lag = |competing: &[Move]| (competing[0].cost - least).min(cap);
        let mut key = Vec::new();
        for competing in by_target() {
            key.extend([
                competing[0].edge.target.into(),
                lag(competing) as u64,
                (lag(competing) >> 64) as u64,
            ]);
        }
        let first_copy = self.first_copy(&key, Some((subset, moves[0].edge)));
        for (competing, target) in by_target()
            .zip(first_copy..)
            .filter(|(competing, _)| is_exact(lag(competing)))
        {
            for best in competing
                .iter()
                .take_while(|it| it.cost == competing[0].cost)
            {
                self.result.nodes[best.source as usize].edges.push(Edge {
                    target,
                    ..best.edge
                });
            }
        }
    }
}
