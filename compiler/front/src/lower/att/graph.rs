//! A weighted transducer on the file's own symbols.

use fst_automata::flat::{self, NONE};
use fst_base::diagnostic::{Diagnostic, quoted};

use crate::syntax::att::dialect::Reading;
use crate::syntax::att::rows::{Field, Rows};
use crate::syntax::att::symbols::Label;
use crate::syntax::att::weight::{INFINITE, Weight};
use crate::syntax::att::{truncation, weight};

#[derive(Clone, Copy)]
pub struct Edge {
    /// Never [`Label::Identity`], which reads what [`Label::Unknown`] reads.
    pub input: Label,
    /// [`Label::Identity`] copies a character or a byte. Never a flag.
    pub output: Label,
    pub weight: Weight,
    pub target: u32,
    /// The row that the edge comes from.
    pub row: usize,
}

#[derive(Clone)]
pub struct Node {
    pub edges: Vec<Edge>,
    /// [`INFINITE`] unless the state is final.
    pub end: Weight,
}

impl Default for Node {
    fn default() -> Self {
        Self {
            edges: Vec::new(),
            end: INFINITE,
        }
    }
}

/// It starts at node 0.
#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
}

impl Graph {
    /// The file's state `n` is node `n + 1`, and node 0 leads to the start states.
    pub fn build(rows: &Rows, reading: &Reading) -> Result<Self, Diagnostic> {
        let mut nodes = vec![Node::default(); rows.state_count() + 1];
        let mut weights = vec![None; rows.fields.len()];
        let mut weight = |field: Option<Field>, row| {
            let Some(field) = field else { return Ok(0) };
            let (known, text) = (&mut weights[field as usize], rows.fields.get(field));
            *known = known.or_else(|| weight::parse(text));
            known.ok_or_else(|| {
                rows.error(row, format!("expected a weight, found {}", quoted(text)))
            })
        };
        for (number, row) in rows.rows.iter().enumerate() {
            let node = &mut nodes[row.state as usize + 1];
            let Some(target) = row.target else {
                node.end = node.end.min(weight(row.fields[0], number)?);
                continue;
            };
            let (input, output, weight_field) =
                read_arc(row.fields, reading).map_err(|message| rows.error(number, message))?;
            let weight = weight(weight_field, number)?;
            if weight != INFINITE {
                node.edges.push(Edge {
                    input,
                    output,
                    weight,
                    target: target + 1,
                    row: number,
                });
            }
        }
        truncation::check_states(rows)?;
        for (start, section) in reading.starts.iter().zip(&rows.sections) {
            nodes[0].edges.push(Edge {
                input: Label::Empty,
                output: Label::Empty,
                weight: 0,
                target: start + 1,
                row: section.first_row,
            });
        }
        Ok(Self { nodes })
    }

    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.nodes.iter().flat_map(|node| &node.edges)
    }

    /// Whether weights could choose between outputs.
    pub fn weights_matter(&self) -> bool {
        let has_weights = self.edges().any(|edge| edge.weight != 0)
            || self
                .nodes
                .iter()
                .any(|node| node.end != 0 && node.end != INFINITE);
        has_weights
            && self
                .edges()
                .any(|edge| edge.input != edge.output && edge.output != Label::Identity)
    }

    /// Without the nodes that lie on no path from the start to a final one.
    pub fn trimmed(&self) -> Self {
        // The edges and ends of the outline tell which of ours they stand for.
        let mut outline = flat::Graph::default();
        for (source, node) in (0..).zip(&self.nodes) {
            for (index, edge) in (0..).zip(&node.edges) {
                outline
                    .edges
                    .push(flat::Edge::new(source, source, index, edge.target));
            }
            outline.push_state(&[], if node.end == INFINITE { NONE } else { source });
        }
        let (outline, mut nodes) = (outline.trimmed(), Vec::new());
        for state in 0..outline.len() as u32 {
            let end = self
                .nodes
                .get(outline.end(state) as usize)
                .map_or(INFINITE, |node| node.end);
            let mut edges = Vec::new();
            for kept in outline.row(state) {
                let edge = self.nodes[kept.first as usize].edges[kept.output as usize];
                edges.push(Edge {
                    target: kept.target,
                    ..edge
                });
            }
            nodes.push(Node { edges, end });
        }
        Self { nodes }
    }

    /// Each node's place in an order in which all the `wanted` edges lead forwards, if there is one.
    pub fn topological_ranks(&self, wanted: fn(&Edge) -> bool) -> Option<Vec<u32>> {
        let count = self.nodes.len();
        let mut waiting = vec![0u32; count];
        for edge in self.edges().filter(|edge| wanted(edge)) {
            waiting[edge.target as usize] += 1;
        }
        let mut ready: Vec<_> = (0..count).filter(|&node| waiting[node] == 0).collect();
        let mut ranks = vec![0; count];
        for rank in 0..count as u32 {
            let node = ready.pop()?;
            ranks[node] = rank;
            for edge in self.nodes[node].edges.iter().filter(|edge| wanted(edge)) {
                waiting[edge.target as usize] -= 1;
                if waiting[edge.target as usize] == 0 {
                    ready.push(edge.target as usize);
                }
            }
        }
        Some(ranks)
    }
}

/// An arc's input, its output and the field with its weight.
fn read_arc(
    fields: [Option<Field>; 3],
    reading: &Reading,
) -> Result<(Label, Label, Option<Field>), &'static str> {
    let [input, output, weight] = match fields {
        [_, _, Some(_)] if reading.style.acceptor => {
            return Err("an acceptor's arc has at most four columns");
        }
        [label, weight, _] if reading.style.acceptor => [label, label, weight],
        _ => fields,
    };
    let (Some(first), Some(second)) = (input, output) else {
        return Err("this arc lacks its output");
    };
    let sides = [
        reading.labels[0][first as usize],
        reading.labels[1][second as usize],
    ];
    let (input, output) = match (sides[reading.input_side], sides[1 - reading.input_side]) {
        (None, _) | (_, None) => return Err("this arc lacks its output"),
        (Some(Label::Identity), Some(Label::Identity)) => (Label::Unknown, Label::Identity),
        (Some(Label::OtherByte), Some(Label::OtherByte)) => (Label::OtherByte, Label::Identity),
        (Some(Label::Identity), _) | (_, Some(Label::Identity | Label::OtherByte)) => {
            return Err("a symbol that copies the input has to stand on both sides of its arc");
        }
        // The tools obey a flag only where they would read it.
        (Some(input), Some(Label::Flag(_))) => (input, Label::Empty),
        (Some(input), Some(output)) => (input, output),
    };
    Ok((input, output, weight))
}
