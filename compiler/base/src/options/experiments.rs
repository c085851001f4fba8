//! Switches that turn one optimisation off or force one path, for tests and benchmarks.

#[derive(Clone, Copy, Debug, Default)]
pub struct Experiments {
    pub order: StateOrder,
    pub search: SearchMethod,
    pub passes: Passes,
    pub placement: Placement,
    pub layout: Layout,
    pub alphabet: Alphabet,
}

/// How a dictionary is stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    #[default]
    Cheapest,
    Hash,
    DoubleArray,
    States,
}

/// What one step through a dictionary reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Alphabet {
    #[default]
    Cheapest,
    Bytes,
    Classes,
    Characters,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum StateOrder {
    #[default]
    Traffic,
    Alphabetical,
    Shuffled,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SearchMethod {
    #[default]
    Optimal,
    /// One `match` a state, left to LLVM.
    PlainMatch,
    /// Linear search in byte order, in every state.
    Linear,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Passes {
    #[default]
    Fewest,
    /// A bimachine, even where one pass would do.
    Bimachine,
    /// Every operand of the outermost `>>` that is a function stays a stage of its own.
    Pipeline,
    /// Each `replace` is a scanner, and what has one inside is not fused.
    Scanner,
    /// As `Scanner`, and a static without any is taken apart too.
    AsWritten,
    /// As `Fewest`, but only automata, for a machine that is to be exported.
    NoScanner,
}

/// How states are assigned to the blocks of a paged dictionary.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Placement {
    #[default]
    HotPaths,
    DepthFirstByTraffic,
    Alphabetical,
}
