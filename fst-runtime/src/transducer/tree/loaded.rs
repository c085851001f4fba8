//! A tree whose tables were made at run time, as `fstc run` makes them.

use alloc::{boxed::Box, vec::Vec};

use super::{
    Bimachine, Chunk, Fallback, Inputs, Node, OnePass, Parts, Pipeline, Progress, Reversal,
    Shortest, Split,
};
use crate::scanner::__support::{self as scanner, Outputs, Scanning};
use crate::transducer::cursor::Outcome;
use crate::transducer::domain::Domain;
use crate::transducer::machine::{Actions, Automaton, Machine, Pass};
use crate::transducer::sink::Sink;

#[derive(Debug)]
pub struct Loaded<'a, A: 'static> {
    pub root: LoadedNode<'a>,
    pub domain: Option<Domain<'a>>,
    pub actions: &'static [A],
}

#[derive(Debug)]
pub enum LoadedNode<'a> {
    OnePass(Box<Pass<'a>>),
    Bimachine(Box<[Pass<'a>; 2]>),
    Scanner(Box<scanner::Loaded<'a>>, Vec<Self>),
    Split(Box<Outputs<'a>>, Vec<Self>),
    Pipeline(Box<[Self; 2]>),
    Fallback(Box<[Self; 2]>),
    Shortest(Box<[Self; 2]>),
    Inputs(Box<Self>),
    Reversal(Reversal),
}

/// Calls a method of the node that a [`LoadedNode`] stands for.
macro_rules! forward {
    ($loaded:ident.$method:ident($($argument:ident),*)) => {
        match $loaded {
            LoadedNode::OnePass(pass) => OnePass(&**pass).$method($($argument),*),
            LoadedNode::Bimachine(two) => Bimachine(&two[0], &two[1]).$method($($argument),*),
            LoadedNode::Scanner(it, parts) => Scanning(&**it, &parts[..]).$method($($argument),*),
            LoadedNode::Split(it, parts) => Split(&**it, &parts[..]).$method($($argument),*),
            LoadedNode::Pipeline(two) => Pipeline(&two[0], &two[1]).$method($($argument),*),
            LoadedNode::Fallback(two) => Fallback(&two[0], &two[1]).$method($($argument),*),
            LoadedNode::Shortest(two) => Shortest(&two[0], &two[1]).$method($($argument),*),
            LoadedNode::Inputs(part) => Inputs(&**part).$method($($argument),*),
            LoadedNode::Reversal(reversal) => reversal.$method($($argument),*),
        }
    };
}

impl Node for &LoadedNode<'_> {
    const MAY_BE_ONE_PASS: bool = true;

    type Passes = ();

    fn run<S: Sink>(self, text: &[u8], sink: &mut S) -> Outcome {
        forward!(self.run(text, sink))
    }

    fn feed<S: Sink>(self, progress: &mut Progress, chunk: Chunk<'_>, sink: &mut S) -> Outcome {
        forward!(self.feed(progress, chunk, sink))
    }

    #[inline]
    fn one_pass(self) -> Option<impl Automaton> {
        match self {
            LoadedNode::OnePass(pass) => Some(&**pass),
            _ => None,
        }
    }

    #[inline]
    fn keeps(self, text: &[u8]) -> bool {
        forward!(self.keeps(text))
    }
}

impl Parts for &[LoadedNode<'_>] {
    /// Only a pair of lists asks, and this is never in one.
    const COUNT: u32 = u32::MAX;

    fn run<S: Sink>(self, part: u32, text: &[u8], sink: &mut S) -> Outcome {
        self[part as usize].run(text, sink)
    }

    fn feed<S: Sink>(
        self,
        part: u32,
        at: &mut Progress,
        chunk: Chunk<'_>,
        sink: &mut S,
    ) -> Outcome {
        self[part as usize].feed(at, chunk, sink)
    }
}

impl<A> Machine for Loaded<'_, A> {
    fn root(&self) -> impl Node {
        &self.root
    }

    fn domain(&self) -> Option<Domain<'_>> {
        self.domain
    }
}

impl<A> Actions for Loaded<'_, A> {
    type Action = A;

    fn actions(&self) -> &'static [A] {
        self.actions
    }
}
