//! foma's way with combining marks: a symbol and the marks behind it are one unknown symbol.
//!
//! The result says the same for an input that is cut without regard to marks. A wildcard also reads
//! any symbol with marks behind it, and no other edge reads a mark, except at the very start.

use fst_base::collections::Interner;

use super::graph::{Edge, Graph, Node};
use crate::syntax::att::symbols::{Label, SymbolId, Symbols, starts_with_mark};

/// `alphabet` are the symbols that the input is cut into. Returns `None` if nothing would change.
pub fn join(graph: &Graph, alphabet: &[SymbolId], symbols: &Symbols) -> Option<Graph> {
    let mut is_mark = vec![false; symbols.len()];
    for &id in alphabet {
        is_mark[id as usize] = starts_with_mark(symbols.text(id));
    }
    if !is_mark.contains(&true) && graph.edges().all(|edge| edge.input != Label::Unknown) {
        return None;
    }
    let mut joiner = Joiner {
        alphabet,
        is_mark,
        keys: Interner::default(),
    };
    joiner.number(Role::Fresh, 0, 0);
    // Edges differ in what their wildcard writes, and the nodes that read its marks remember that.
    let (mut joined, mut wildcards) = (Graph::default(), Vec::new());
    while joined.nodes.len() < joiner.keys.len() {
        let key = joiner.keys.get(joined.nodes.len() as u32);
        let (role, node, wildcard) = (Role::ALL[key[0] as usize], key[1], key[2]);
        joined.nodes.push(match role {
            Role::Fresh | Role::Plain => {
                joiner.copy(&graph.nodes[node as usize], role, &mut wildcards)
            }
            Role::BeforeMark | Role::AfterMark => {
                joiner.tail(role, node, wildcard, wildcards[wildcard as usize])
            }
        });
    }
    Some(joined)
}

/// What a node of the result stands for.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// A node of the graph while nothing has been read, when a mark is a symbol like any other.
    Fresh,
    Plain,
    /// On a wildcard's way to a node: a known symbol has been read, and a mark must follow.
    BeforeMark,
    /// The same, where more marks may follow.
    AfterMark,
}

impl Role {
    const ALL: [Self; 4] = [Self::Fresh, Self::Plain, Self::BeforeMark, Self::AfterMark];
}

struct Joiner<'a> {
    alphabet: &'a [SymbolId],
    /// By symbol.
    is_mark: Vec<bool>,
    keys: Interner<u32>,
}

impl Joiner<'_> {
    fn number(&mut self, role: Role, node: u32, wildcard: u32) -> u32 {
        self.keys.intern(&[role as u32, node, wildcard])
    }

    fn copy(&mut self, node: &Node, role: Role, wildcards: &mut Vec<Edge>) -> Node {
        let (mut edges, is_fresh) = (Vec::new(), role == Role::Fresh);
        for &edge in &node.edges {
            match edge.input {
                Label::Text(id) if self.is_mark[id as usize] && !is_fresh => {}
                Label::Unknown => {
                    let known = wildcards
                        .iter()
                        .position(|known| known.output == edge.output);
                    let wildcard = known.unwrap_or(wildcards.len()) as u32;
                    wildcards.extend(known.is_none().then_some(edge));
                    let [before, after] = [Role::BeforeMark, Role::AfterMark]
                        .map(|role| self.number(role, edge.target, wildcard));
                    edges.push(reading(edge, Label::Unknown, after));
                    edges.extend(is_fresh.then_some(reading(edge, Label::OtherMark, after)));
                    for &id in self.alphabet {
                        if is_fresh || !self.is_mark[id as usize] {
                            edges.push(reading(edge, Label::Text(id), before));
                        }
                    }
                }
                input => {
                    let role = if input == Label::Empty {
                        role
                    } else {
                        Role::Plain
                    };
                    let target = self.number(role, edge.target, 0);
                    edges.push(Edge { target, ..edge });
                }
            }
        }
        Node {
            edges,
            end: node.end,
        }
    }

    fn tail(&mut self, role: Role, node: u32, wildcard: u32, model: Edge) -> Node {
        let (after, model) = (
            self.number(Role::AfterMark, node, wildcard),
            Edge { weight: 0, ..model },
        );
        let mut tail = Node::default();
        tail.edges.push(reading(model, Label::OtherMark, after));
        for &id in self.alphabet {
            if self.is_mark[id as usize] {
                tail.edges.push(reading(model, Label::Text(id), after));
            }
        }
        if role == Role::AfterMark {
            let output = if model.output == Label::Identity {
                Label::Empty
            } else {
                model.output
            };
            let (input, target) = (Label::Empty, self.number(Role::Plain, node, 0));
            tail.edges.push(Edge {
                input,
                output,
                target,
                ..model
            });
        }
        tail
    }
}

/// Reads one part of a wildcard's symbol. Any output but a copy waits until the symbol is whole.
fn reading(wildcard: Edge, input: Label, target: u32) -> Edge {
    let output = if wildcard.output == Label::Identity {
        Label::Identity
    } else {
        Label::Empty
    };
    Edge {
        input,
        output,
        target,
        ..wildcard
    }
}
