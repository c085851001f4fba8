//! A machine as a tree of nodes, and what each node can promise.

use std::rc::Rc;

pub use fst_runtime::__private::transducer::Reversal;

use crate::machine::{Domain, Stage};
use crate::scanner::{CharClasses, Effect, Scanner};

/// A function from bytes to bytes.
#[derive(Clone, Debug)]
pub struct Machine {
    pub root: Rc<Tree>,
    /// Tells where a rejected input went wrong. Absent if the root is one pass, which stops at
    /// that place by itself, and if every input is accepted.
    pub domain: Option<Domain>,
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub node: Node,
    /// What the grammar calls it.
    pub label: String,
    /// Each form that was considered for it, with its cost or the reason that it declined.
    pub candidates: Vec<(&'static str, Result<Cost, String>)>,
    /// Whether one pass for it is known to be past the limits.
    pub is_too_large_for_one_pass: bool,
}

#[derive(Clone, Debug)]
pub enum Node {
    Automaton {
        stage: Rc<Stage>,
        accepts_everything: bool,
    },
    /// It accepts every input. The parts rewrite the matches of its rules.
    Scanner(Rc<Scanner>, Vec<Rc<Tree>>),
    /// The parts rewrite the pieces that it cuts.
    Split(Rc<Split>, Vec<Rc<Tree>>),
    /// Each part reads what the one before it wrote.
    Pipeline(Vec<Rc<Tree>>),
    /// The first part that accepts.
    Fallback(Vec<Rc<Tree>>),
    /// Of the parts' outputs the shortest, and then the lowest.
    Shortest(Vec<Rc<Tree>>),
    /// Copies the inputs that its one part accepts.
    Inputs(Vec<Rc<Tree>>),
    /// Writes its input from the end to the start.
    Reversal(Reversal),
}

/// Does to a whole input what a rule of a scanner does to its match.
#[derive(Debug)]
pub struct Split {
    pub alphabet: Option<CharClasses>,
    pub effect: Effect,
}

/// An estimate, made before any planning.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// For each byte of input.
    pub cycles: f64,
    pub bytes: f64,
}

impl Tree {
    pub fn new(node: Node, label: String) -> Self {
        Self {
            node,
            label,
            candidates: Vec::new(),
            is_too_large_for_one_pass: false,
        }
    }

    pub fn parts(&self) -> &[Rc<Self>] {
        match &self.node {
            Node::Automaton { .. } | Node::Reversal(_) => &[],
            Node::Scanner(_, parts)
            | Node::Split(_, parts)
            | Node::Pipeline(parts)
            | Node::Fallback(parts)
            | Node::Inputs(parts)
            | Node::Shortest(parts) => parts,
        }
    }

    pub fn stage(&self) -> Option<&Stage> {
        match &self.node {
            Node::Automaton { stage, .. } => Some(stage),
            _ => None,
        }
    }

    pub fn form(&self) -> &'static str {
        match self.node {
            Node::Automaton { .. } if self.is_one_pass() => "one pass",
            Node::Automaton { .. } => "bimachine",
            Node::Scanner(..) => "scanner",
            Node::Split(..) => "split",
            Node::Pipeline(_) => "pipeline",
            Node::Fallback(_) => "fallback",
            Node::Shortest(_) => "shortest",
            Node::Inputs(_) => "inputs",
            Node::Reversal(_) => "reversal",
        }
    }

    /// A part that is used twice counts twice, since it runs twice.
    pub fn node_count(&self) -> usize {
        1 + self.parts().iter().map(|it| it.node_count()).sum::<usize>()
    }

    pub fn is_one_pass(&self) -> bool {
        matches!(self.stage(), Some(Stage::OnePass(_)))
    }

    /// Whether it is one pass or a pipeline of such, which hand their text on through the stack.
    pub fn is_passes(&self) -> bool {
        self.is_one_pass() || (matches!(self.node, Node::Pipeline(_)) && self.all(Self::is_passes))
    }

    /// Whether it is known to accept every input.
    pub fn accepts_everything(&self) -> bool {
        match &self.node {
            Node::Automaton {
                accepts_everything, ..
            } => *accepts_everything,
            Node::Scanner(..) | Node::Reversal(_) => true,
            Node::Split(..) => false,
            Node::Pipeline(_) | Node::Inputs(_) => self.all(Self::accepts_everything),
            Node::Fallback(parts) | Node::Shortest(parts) => {
                parts.iter().any(|part| part.accepts_everything())
            }
        }
    }

    /// The first node that needs the allocator, and why it does.
    pub fn need_of_alloc(&self) -> Option<(&Self, &'static str)> {
        let own = match self.node {
            Node::Automaton { .. } if !self.is_one_pass() => {
                Some("a bimachine keeps a label for each byte of its input")
            }
            Node::Pipeline(_) if !self.is_passes() => {
                Some("a pipeline keeps the text between its stages, unless each is one pass")
            }
            Node::Shortest(_) => Some("`shortest` keeps the outputs that it compares"),
            _ => None,
        };
        let inside = self.parts().iter().find_map(|part| part.need_of_alloc());
        inside.or(own.map(|reason| (self, reason)))
    }

    /// Whether a stream is known to hold back only a bounded text.
    pub fn streams_in_constant_memory(&self) -> bool {
        let own = match &self.node {
            Node::Automaton { .. } => self.is_one_pass(),
            Node::Scanner(scanner, _) => scanner.streams_in_constant_memory(),
            Node::Split(split, _) => split.effect.streams_in_constant_memory(),
            Node::Pipeline(_) | Node::Inputs(_) => true,
            // The input is held back for as long as two parts can accept it.
            Node::Fallback(parts) => parts.iter().filter(|it| !it.is_finite()).count() <= 1,
            Node::Shortest(_) | Node::Reversal(_) => false,
        };
        own && self.all(Self::streams_in_constant_memory)
    }

    /// Whether it needs no allocator and no memory for a stream, as one pass does not.
    pub fn can_stand_in_for_one_pass(&self) -> bool {
        self.need_of_alloc().is_none() && self.streams_in_constant_memory()
    }

    /// Whether it is known to accept only finitely many inputs.
    fn is_finite(&self) -> bool {
        match (&self.node, self.stage()) {
            (Node::Pipeline(parts), _) => parts[0].is_finite(),
            (_, Some(Stage::OnePass(automaton))) => !automaton.has_cycle(),
            _ => false,
        }
    }

    fn all(&self, test: fn(&Self) -> bool) -> bool {
        self.parts().iter().all(|part| test(part))
    }
}
