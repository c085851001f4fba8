//! The minimal form of a deterministic transducer.

use fst_base::sort::sort_set;

use crate::Symbol;
use crate::budget::{ARC_WORK, Budget, Limited};
use crate::graph::flat::{Edge, Graph, extend_row};
use crate::graph::realtime::Realtime;
use crate::graph::text::{COPY, Mark, Texts};

impl Realtime {
    pub fn minimized(mut self, budget: &Budget) -> Limited<Self> {
        // Pushing would merge no states of an acceptor, and would turn its copies into constants.
        if self.is_acceptor() {
            return self.reduced(budget);
        }
        self.push_outputs(budget)?;
        self.spell_alike(budget)?;
        let mut minimal = self.reduced(budget)?;
        minimal.join_edges(budget)?;
        Ok(minimal)
    }

    /// Wherever an edge writes the symbol that it reads, makes that a copy, so that equal behaviour
    /// has equal edges. A state whose end no other shares is equal to none, and is left alone.
    fn spell_alike(&mut self, budget: &Budget) -> Limited<()> {
        let groups = self.graph.end_groups();
        let mut sizes = vec![0u32; groups.len()];
        for &group in &groups {
            sizes[group as usize] += 1;
        }
        let (mut result, mut row, mut symbols) = (Graph::default(), Vec::new(), Vec::new());
        for state in 0..self.graph.len() as u32 {
            let (edges, end) = (self.graph.row(state), self.graph.end(state));
            if sizes[groups[state as usize] as usize] == 1 {
                result.push_state(edges, end);
                continue;
            }
            row.clear();
            for &edge in edges {
                let work = spell_with_copies(edge, &mut self.texts, &mut symbols, &mut row);
                budget.charge(ARC_WORK + work + self.texts.take_work())?;
            }
            result.push_state(&row, end);
        }
        self.graph = result;
        Ok(())
    }

    /// Joins neighbouring edges whose outputs one text can stand for.
    fn join_edges(&mut self, budget: &Budget) -> Limited<()> {
        let (mut result, mut row) = (Graph::default(), Vec::<Edge>::new());
        for state in 0..self.graph.len() as u32 {
            let edges = self.graph.row(state);
            row.clear();
            let mut at = 0;
            while at < edges.len() {
                let edge = edges[at];
                at += 1;
                if let [.., previous] = row.as_mut_slice()
                    && previous.target == edge.target
                    && previous.last + 1 == edge.first
                    && let Some(output) = joint_output(*previous, edge, &mut self.texts)
                {
                    (previous.last, previous.output) = (edge.last, output);
                } else {
                    row.push(edge);
                }
            }
            result.push_state(&row, self.graph.end(state));
            budget.charge(edges.len() + self.texts.take_work())?;
        }
        self.graph = result;
        Ok(())
    }
}

/// Adds `edge` to `row`, cut at each symbol that it both reads and writes. Returns the work done.
fn spell_with_copies(
    edge: Edge,
    texts: &mut Texts,
    symbols: &mut Vec<Symbol>,
    row: &mut Vec<Edge>,
) -> usize {
    let marks = texts.get(edge.output);
    let (len, mut at) = (marks.len(), 0);
    symbols.clear();
    while at < len {
        if edge.first as Mark <= marks[at] && marks[at] <= edge.last as Mark {
            symbols.push(marks[at] as Symbol);
        }
        at += 1;
    }
    sort_set(symbols);
    let mut rest = edge;
    for &symbol in symbols.iter() {
        if rest.first < symbol {
            let last = symbol - 1;
            extend_row(row, Edge { last, ..rest });
        }
        let output = texts.substituted(edge.output, symbol.into(), COPY);
        extend_row(row, Edge::new(symbol, symbol, output, edge.target));
        if symbol == edge.last {
            return len;
        }
        rest.first = symbol + 1;
    }
    extend_row(row, rest);
    len
}

/// A text that gives the output of each edge on its own symbols.
fn joint_output(a: Edge, b: Edge, texts: &mut Texts) -> Option<u32> {
    let gives = |edge: Edge, own: Mark, other: Mark| {
        let symbol = edge.first as Mark;
        own == other
            || (edge.first == edge.last && [(COPY, symbol), (symbol, COPY)].contains(&(own, other)))
    };
    let (first, second) = (texts.get(a.output), texts.get(b.output));
    if first.len() != second.len() {
        return None;
    }
    let joint = first.iter().zip(second).map(|(&x, &y)| {
        [x, y, COPY]
            .into_iter()
            .find(|&mark| gives(a, x, mark) && gives(b, y, mark))
    });
    let joint: Vec<Mark> = joint.collect::<Option<_>>()?;
    Some(texts.intern(&joint))
}
