//! The ways from a state back to itself, as a tree with the whole output at each leaf.

use std::ops::Range;

use fst_automata::StateId;
use fst_automata::machine::Piece;
use fst_automata::passes::find;
use fst_runtime::__private::transducer::bulk::LONGEST_POOLED;

use crate::plan::transducer::Subject;
use crate::plan::transducer::shape::{Outcome, Shape};

/// A way that the trie lacks is read again by the tables, so this bounds the time for each byte.
const DEEPEST: u8 = 48;
/// A megabyte of cells, which is enough for a table of every character with a transliteration.
const MOST_NODES: usize = 1 << 17;
/// The tree repeats the states that several ways share, up to about this many times.
const NODES_FOR_EACH_ARC: usize = 8;
/// The second and later bytes of a character.
const CONTINUATIONS: Range<usize> = 0x80..0xC0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Leaf,
    /// The way goes on from this state, or would if the node had children.
    Inner(StateId),
    /// The byte is rejected, or its output has an action or is too long.
    Missing,
}

pub struct Node {
    pub byte: u8,
    pub kind: Kind,
    pub depth: u8,
    /// How often the way is taken this far, as a share of all steps.
    pub traffic: f64,
    pub children: Range<usize>,
    /// The way's whole output, if that is one byte and it ends before any byte that is no child.
    /// So does a false start, such as a full stop where a rule wants three.
    pub otherwise: Option<u8>,
    parent: Option<usize>,
    /// The output so far.
    text: Range<usize>,
}

pub struct Trie<'a> {
    pub subject: &'a Subject<'a>,
    pub state: StateId,
    /// Breadth first, so the first 256 are the root's children.
    pub nodes: Vec<Node>,
    texts: Vec<u8>,
}

impl<'a> Trie<'a> {
    /// The first level.
    pub fn new(subject: &'a Subject<'a>, state: StateId) -> Self {
        let mut trie = Self {
            subject,
            state,
            nodes: Vec::new(),
            texts: Vec::new(),
        };
        for byte in 0..=u8::MAX {
            let node = trie.node(state, byte, None);
            trie.nodes.push(node);
        }
        trie
    }

    pub fn text(&self, node: &Node) -> &[u8] {
        &self.texts[node.text.start..node.text.end]
    }

    pub fn traffic_of_longer_exits(&self) -> f64 {
        let longer = self.nodes[..256].iter().filter(|it| it.kind != Kind::Leaf);
        longer.map(|node| node.traffic).sum()
    }

    /// Adds the other levels, as far as the limits allow.
    pub fn grow(&mut self, shapes: &[Shape]) {
        let arcs: usize = shapes.iter().map(|shape| shape.listed.len()).sum();
        let most_nodes = MOST_NODES.min(256 + NODES_FOR_EACH_ARC * arcs + 64 * shapes.len());
        let mut parent = 0;
        while parent < self.nodes.len() && self.nodes.len() < most_nodes {
            let Node {
                byte, kind, depth, ..
            } = self.nodes[parent];
            let first_child = self.nodes.len();
            if let (Kind::Inner(state), ..DEEPEST) = (kind, depth) {
                for next in self.next_bytes(&shapes[state.index()], byte) {
                    let child = self.node(state, next, Some(parent));
                    match child.kind {
                        Kind::Inner(target) if self.passes_through(parent, target) => {}
                        Kind::Missing => {}
                        _ => self.nodes.push(child),
                    }
                }
                self.nodes[parent].otherwise =
                    self.otherwise(parent, &shapes[state.index()], first_child);
            }
            self.nodes[parent].children = first_child..self.nodes.len();
            parent += 1;
        }
    }

    /// [`Node::otherwise`] for a node whose state has this shape, and whose children came last.
    fn otherwise(&self, node: usize, shape: &Shape, first_child: usize) -> Option<u8> {
        let Outcome::Retry {
            output,
            len,
            target,
        } = shape.otherwise
        else {
            return None;
        };
        let is_child = |byte| self.nodes[first_child..].iter().any(|it| it.byte == byte);
        let mut listed = shape.listed.iter().flat_map(|arc| arc.first..=arc.last);
        let rest = &self.subject.automaton.output(output)[..len as usize];
        match (self.text(&self.nodes[node]), rest) {
            (&[byte], []) | ([], &[Piece::Byte(byte)]) if target == self.state => {
                listed.all(is_child).then_some(byte)
            }
            _ => None,
        }
    }

    /// Whether the way to a node has been in `state`, so that going there again would be a loop.
    fn passes_through(&self, mut node: usize, state: StateId) -> bool {
        while self.nodes[node].kind != Kind::Inner(state) {
            let Some(parent) = self.nodes[node].parent else {
                return false;
            };
            node = parent;
        }
        true
    }

    /// The bytes worth a child, in a state that `before` led to: those of the rules' texts, and
    /// inside a character that some rule changes, its neighbours too. A state that only checks
    /// UTF-8 or a class has none.
    fn next_bytes(&self, shape: &Shape, before: u8) -> Vec<u8> {
        let (mut bytes, mut is_in_a_rule) = (Vec::new(), false);
        for arc in &shape.listed {
            if let Outcome::Step { output, .. } = arc.outcome
                && (arc.first == arc.last
                    || !self.subject.automaton.output(output).contains(&Piece::Copy))
                && usize::from(arc.last - arc.first) < CONTINUATIONS.len()
            {
                bytes.extend(arc.first..=arc.last);
                is_in_a_rule |= CONTINUATIONS.contains(&arc.first.into());
            }
        }
        if is_in_a_rule && !before.is_ascii() {
            bytes = Vec::from_iter(CONTINUATIONS.map(|byte| byte as u8));
        }
        bytes
    }

    /// The node for reading `byte` in `state`, which is the state of the node `parent`.
    fn node(&mut self, state: StateId, byte: u8, parent: Option<usize>) -> Node {
        let (transitions, traffic) = self.subject.transitions_with_traffic(state);
        let (start, mut depth, mut scale) = (self.texts.len(), 1, 1.0);
        if let Some(parent) = parent {
            let parent = &self.nodes[parent];
            self.texts.extend_from_within(parent.text.clone());
            depth += parent.depth;
            scale = parent.traffic / self.subject.visits(state).max(f64::MIN_POSITIVE);
        }
        let (mut kind, mut share) = (Kind::Missing, 0.0);
        if let Some(found) = find(transitions, byte) {
            let transition = &transitions[found];
            share = traffic[found] / f64::from(transition.input.last - transition.input.first + 1);
            kind = match transition.target {
                target if target == self.state => Kind::Leaf,
                target => Kind::Inner(target),
            };
            for piece in self.subject.automaton.output(transition.output) {
                if self.texts.len() - start == LONGEST_POOLED
                    || matches!(piece, Piece::Action { .. })
                {
                    kind = Kind::Missing;
                    break;
                }
                self.texts.push(if let Piece::Byte(literal) = *piece {
                    literal
                } else {
                    byte
                });
            }
        }
        Node {
            byte,
            kind,
            depth,
            traffic: share * scale,
            children: 0..0,
            otherwise: None,
            parent,
            text: start..self.texts.len(),
        }
    }
}
