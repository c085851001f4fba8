//! A relation as a tree of parts, for where one automaton would be too large.

use std::rc::Rc;

use super::Relation;
use crate::scanner::Scanner;
use crate::tree::Machine;

/// One of the operands of a static's outermost `||`, or else its whole body.
pub struct Choice {
    /// With a tree, it accepts the tree's inputs and perhaps more.
    pub automaton: Relation,
    pub tree: Option<Part>,
}

pub struct Part {
    /// What the grammar calls it.
    pub label: String,
    pub kind: Kind,
    pub operands: Vec<Part>,
}

pub enum Kind {
    /// On bytes.
    Automaton(Box<Relation>),
    /// With an acceptor of its inputs, and perhaps of more.
    Function(Machine, Box<Relation>),
    /// The scanner locates the matches, and each operand rewrites those of one rule.
    Rules(Rc<Scanner>),
    Operator(Operator),
}

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Pipeline,
    Union,
    Concat,
    Repeat(u32, Option<u32>),
}
