//! Automata in flat storage, in which every edge reads a symbol.

use fst_base::sort::sort_by;

use crate::{Symbol, SymbolRange};

/// No state, or no output: as an end, it rejects.
pub const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub first: Symbol,
    pub last: Symbol,
    /// A number whose meaning is up to the graph's owner.
    pub output: u32,
    pub target: u32,
}

impl Edge {
    #[inline(always)]
    pub fn new(first: Symbol, last: Symbol, output: u32, target: u32) -> Self {
        Self {
            first,
            last,
            output,
            target,
        }
    }

    #[inline(always)]
    pub fn input(&self) -> SymbolRange {
        SymbolRange {
            first: self.first,
            last: self.last,
        }
    }
}

/// State 0 is the start. A state's edges are sorted by first symbol.
#[derive(Clone, Debug)]
pub struct Graph {
    pub edges: Vec<Edge>,
    /// Where each state's edges start, and where the last state's end.
    pub bounds: Vec<usize>,
    /// For each state, its output at the end of the input, or [`NONE`].
    pub ends: Vec<u32>,
}

impl Default for Graph {
    fn default() -> Self {
        Self {
            edges: Vec::new(),
            bounds: vec![0],
            ends: Vec::new(),
        }
    }
}

impl Graph {
    pub fn push_state(&mut self, row: &[Edge], end: u32) {
        self.edges.extend_from_slice(row);
        self.bounds.push(self.edges.len());
        self.ends.push(end);
    }

    #[inline(always)]
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The number of states and edges.
    pub fn size(&self) -> usize {
        self.len() + self.edges.len()
    }

    #[inline(always)]
    pub fn row(&self, state: u32) -> &[Edge] {
        let bounds = self.bounds.as_slice();
        &self.edges.as_slice()[bounds[state as usize]..bounds[state as usize + 1]]
    }

    #[inline(always)]
    pub fn end(&self, state: u32) -> u32 {
        self.ends.as_slice()[state as usize]
    }

    /// The edge of a deterministic graph that reads `symbol`.
    pub fn step(&self, state: u32, symbol: Symbol) -> Option<Edge> {
        let row = self.row(state);
        let edge = row.get(row.partition_point(|edge| edge.last < symbol))?;
        (edge.first <= symbol).then_some(*edge)
    }

    /// The state that a deterministic graph goes to on `symbol`, or [`NONE`].
    pub fn target(&self, state: u32, symbol: Symbol) -> u32 {
        self.step(state, symbol).map_or(NONE, |edge| edge.target)
    }

    /// The same for each byte of `text`.
    pub fn walk(&self, mut state: u32, text: &[u8]) -> u32 {
        for &byte in text {
            if state != NONE {
                state = self.target(state, byte.into());
            }
        }
        state
    }

    /// Whether an edge of some state but state 0 has this target.
    pub fn leads_to(&self, target: u32) -> bool {
        (self.edges[self.bounds[1]..].iter()).any(|edge| edge.target == target)
    }

    /// Whether a deterministic graph accepts every string of bytes.
    pub fn accepts_all_bytes(&self) -> bool {
        (0..self.len() as u32).all(|state| self.end(state) != NONE && covers_bytes(self.row(state)))
    }

    /// The edges turned round, and not sorted. Each one's output is its index in `self.edges`.
    pub fn reversed(&self) -> Self {
        let (edges, rows) = (self.edges.as_slice(), self.bounds.as_slice());
        let mut bounds = vec![0; self.len() + 2];
        let next = bounds.as_mut_slice();
        let mut at = 0;
        while at < edges.len() {
            next[edges[at].target as usize + 2] += 1;
            at += 1;
        }
        for state in 2..next.len() {
            next[state] += next[state - 1];
        }
        let mut turned = self.edges.clone();
        let slots = turned.as_mut_slice();
        let (mut at, mut source) = (0, 0);
        while at < edges.len() {
            while at == rows[source + 1] {
                source += 1;
            }
            let edge = edges[at];
            let slot = &mut next[edge.target as usize + 1];
            slots[*slot] = Edge::new(edge.first, edge.last, at as u32, source as u32);
            *slot += 1;
            at += 1;
        }
        bounds.pop();
        Self {
            edges: turned,
            bounds,
            ends: self.ends.clone(),
        }
    }

    /// For each state, a number that it shares with just the states on a cycle with it (Kosaraju's
    /// algorithm). Every state must be reachable.
    pub fn components(&self) -> Vec<u32> {
        let mut seen = vec![false; self.len()];
        seen[0] = true;
        let (mut path, mut finished) = (vec![(0, self.row(0).iter())], Vec::new());
        while let Some((state, edges)) = path.last_mut() {
            match edges.find(|edge| !seen[edge.target as usize]) {
                Some(edge) => {
                    seen[edge.target as usize] = true;
                    path.push((edge.target, self.row(edge.target).iter()));
                }
                None => {
                    finished.push(*state);
                    path.pop();
                }
            }
        }
        let (incoming, mut component) = (self.reversed(), vec![NONE; self.len()]);
        for &root in finished.iter().rev() {
            let mut pending = vec![root];
            while let Some(state) = pending.pop() {
                if component[state as usize] == NONE {
                    component[state as usize] = root;
                    pending.extend(incoming.row(state).iter().map(|edge| edge.target));
                }
            }
        }
        component
    }

    /// Marks every state that can be reached from a marked one.
    pub fn spread(&self, marked: &mut [bool]) {
        let mut pending: Vec<u32> = (0..self.len() as u32)
            .filter(|&state| marked[state as usize])
            .collect();
        while let Some(state) = pending.pop() {
            let row = self.row(state);
            let mut at = 0;
            while at < row.len() {
                let target = row[at].target;
                if !marked[target as usize] {
                    marked[target as usize] = true;
                    pending.push(target);
                }
                at += 1;
            }
        }
    }
}

/// Whether disjoint edges on bytes leave none out.
pub fn covers_bytes(row: &[Edge]) -> bool {
    let (mut covered, mut at) = (0, 0);
    while at < row.len() {
        covered += row[at].last - row[at].first + 1;
        at += 1;
    }
    covered == 256
}

/// Adds an edge to a row, as part of the one before it if it can be.
#[inline(always)]
pub fn extend_row(row: &mut Vec<Edge>, edge: Edge) {
    if let [.., previous] = row.as_mut_slice()
        && previous.target == edge.target
        && previous.output == edge.output
        && edge.first as u64 <= previous.last as u64 + 1
    {
        if edge.last > previous.last {
            previous.last = edge.last;
        }
    } else {
        row.push(edge);
    }
}

/// Sorts a row and joins neighbours that differ only in what they read.
pub fn tidy_row(row: &mut Vec<Edge>) {
    let edges = row.as_mut_slice();
    sort_by(edges, |a, b| {
        a.first < b.first
            || (a.first == b.first
                && (a.target < b.target || (a.target == b.target && a.output < b.output)))
    });
    let (mut kept, mut at) = (0, 0);
    while at < edges.len() {
        let edge = edges[at];
        at += 1;
        if kept > 0 {
            let previous = &mut edges[kept - 1];
            if previous.target == edge.target
                && previous.output == edge.output
                && edge.first as u64 <= previous.last as u64 + 1
            {
                previous.last = previous.last.max(edge.last);
                continue;
            }
        }
        edges[kept] = edge;
        kept += 1;
    }
    row.truncate(kept);
}

/// The ranges up to `last` that sorted, disjoint edges leave out.
pub fn gaps(row: &[Edge], last: Symbol) -> Vec<SymbolRange> {
    let mut gaps = Vec::new();
    let mut next = Some(0);
    for edge in row.iter().take_while(|edge| edge.first <= last) {
        if let Some(first) = next.filter(|&first| first < edge.first) {
            let last = edge.first - 1;
            gaps.push(SymbolRange { first, last });
        }
        next = edge.last.checked_add(1);
    }
    gaps.extend(
        next.filter(|&first| first <= last)
            .map(|first| SymbolRange { first, last }),
    );
    gaps
}

/// Numbers states in the order in which a traversal meets them.
pub struct Numbering {
    numbers: Vec<u32>,
    /// The states that have a number, in its order.
    pub order: Vec<u32>,
}

impl Numbering {
    pub fn new(state_count: usize, start: u32) -> Self {
        let mut numbering = Self {
            numbers: vec![NONE; state_count],
            order: Vec::new(),
        };
        numbering.number(start);
        numbering
    }

    #[inline(always)]
    pub fn number(&mut self, state: u32) -> u32 {
        let number = &mut self.numbers.as_mut_slice()[state as usize];
        if *number == NONE {
            *number = self.order.len() as u32;
            self.order.push(state);
        }
        *number
    }
}
