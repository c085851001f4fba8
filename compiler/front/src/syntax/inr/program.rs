//! A parsed INR file.

use std::ops::Range;

use super::lexer::Name;

/// An assignment. An expression that stands alone assigns to [`LAST`].
pub struct Statement {
    pub variable: Vec<u8>,
    /// The variable's name, or the expression where no variable is named.
    pub place: Range<usize>,
    /// The expression in postfix order, so that nothing recurses on its length.
    pub steps: Vec<Step>,
}

pub const LAST: &[u8] = b"_Last_";

pub struct Step {
    pub operation: Operation,
    pub place: Range<usize>,
}

pub enum Operation {
    Name(Name),
    Text(Vec<u8>),
    Get(Vec<u8>),
    ReadWords(Vec<u8>),
    /// Of this many operands, as are the next two.
    Union(usize),
    Concatenation(usize),
    Tuple(usize),
    Unary(Unary),
    Binary(Binary),
}

#[derive(Clone, Copy)]
pub enum Unary {
    Repeat { min: u32, max: Option<u32> },
    CompositionPower(u32),
    Alphabet,
    Reverse,
    Prefixes,
    Suffixes,
    OwnComplement,
    Complement,
    ShortestWords,
    FirstWord,
    Limit,
    CheckSubsequential,
    ShortestOutputs,
    FixedPoint,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    RightQuotient,
    LeftQuotient,
    Intersection,
    Difference,
    Union,
    ExclusiveOr,
    Shuffle,
    Otherwise,
    Alternation,
    Retape,
    Composition,
    Join,
}

/// What a named colon operator does.
#[derive(Clone, Copy)]
pub enum Colon {
    Apply(Unary),
    /// Prints, saves or changes the representation.
    Ignore,
    /// With the reason.
    Refuse(&'static str),
    Get,
    ReadWords,
    /// Only a statement of its own, which gives information.
    Command,
    Quit,
}

const SAVED: &str = "automata saved by INR are not read; use the source that they were built from";
const SLURPED: &str = "write the text as a string, or use `:readwords` for a file of words";

/// The colon operators by name, and whether each may have an argument.
pub const COLON_OPERATORS: &[(&str, Colon, bool)] = &[
    ("alph", Colon::Apply(Unary::Alphabet), false),
    ("rev", Colon::Apply(Unary::Reverse), false),
    ("pref", Colon::Apply(Unary::Prefixes), false),
    ("suff", Colon::Apply(Unary::Suffixes), false),
    ("acomp", Colon::Apply(Unary::OwnComplement), false),
    ("comp", Colon::Apply(Unary::Complement), false),
    ("lenmin", Colon::Apply(Unary::ShortestWords), false),
    ("gen_min", Colon::Apply(Unary::FirstWord), false),
    ("spit_octets", Colon::Apply(Unary::FirstWord), true),
    ("spit_utf8", Colon::Apply(Unary::FirstWord), true),
    ("limit", Colon::Apply(Unary::Limit), false),
    ("sseq", Colon::Apply(Unary::CheckSubsequential), false),
    ("GMsseq", Colon::Apply(Unary::ShortestOutputs), false),
    ("clsseq", Colon::Apply(Unary::FixedPoint), false),
    ("get", Colon::Get, true),
    ("readwords", Colon::ReadWords, true),
    ("update", Colon::Ignore, false),
    ("nfa", Colon::Ignore, false),
    ("trim", Colon::Ignore, false),
    ("lameq", Colon::Ignore, false),
    ("lamcm", Colon::Ignore, false),
    ("closed", Colon::Ignore, false),
    ("dfa", Colon::Ignore, false),
    ("min", Colon::Ignore, false),
    ("dfamin", Colon::Ignore, false),
    ("pr", Colon::Ignore, true),
    ("prsseq", Colon::Ignore, true),
    ("save", Colon::Ignore, true),
    ("enum", Colon::Ignore, true),
    ("card", Colon::Ignore, false),
    ("length", Colon::Ignore, false),
    ("report", Colon::Ignore, false),
    ("stems", Colon::Ignore, true),
    ("time", Colon::Ignore, false),
    ("list", Colon::Command, false),
    ("free", Colon::Command, false),
    ("noreport", Colon::Command, false),
    ("help", Colon::Command, true),
    ("quit", Colon::Quit, false),
    ("bye", Colon::Quit, false),
    ("done", Colon::Quit, false),
    ("stop", Colon::Quit, false),
    (
        "LMsseq",
        Colon::Refuse(
            "its result depends on the order in which INR visits states; \
             `:GMsseq` keeps the shortest output",
        ),
        false,
    ),
    (
        "surgery",
        Colon::Refuse("it is a debugging aid that depends on how INR numbers states"),
        true,
    ),
    (
        "deecho",
        Colon::Refuse(
            "it depends on how INR interleaves input and output; copy text with `$ (0,0)`",
        ),
        false,
    ),
    ("load", Colon::Refuse(SAVED), true),
    ("read", Colon::Refuse(SAVED), true),
    ("slurp_octets", Colon::Refuse(SLURPED), true),
    ("slurp_utf8", Colon::Refuse(SLURPED), true),
];
