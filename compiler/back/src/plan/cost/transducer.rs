//! What the formats of a transducer cost.
//!
//! The times are fitted to the rows of `benches/transduce` that force a strategy: their cycles for
//! each byte, divided among the steps and runs that `fstc explain` counts.

/// A step through a packed record: the look-up, a short search and the output's operations, with
/// their mispredictions.
pub const PACKED_STEP_CYCLES: f64 = 80.0;
/// A step through a dense row, which waits for the load of the step before it.
pub const DENSE_STEP_CYCLES: f64 = 7.0;
/// The same in several lanes at once.
pub const LANE_STEP_CYCLES: f64 = 3.5;
/// The same where outputs come from a pool.
pub const POOLED_LANE_STEP_CYCLES: f64 = 5.0;
/// A step in code, without its search: the checks for the end of the input and for room, and a store.
pub const CODE_STEP_CYCLES: f64 = 1.5;
/// A byte in a chain that is compared at once.
pub const CHAIN_BYTE_CYCLES: f64 = 0.4;
/// Going from code to a table or back: 12 cycles, and half a misprediction, since the way back jumps
/// on the state that the table reached.
pub const CHANGE_OF_FORMAT_CYCLES: f64 = 22.0;
/// For an input that ends in code. A short one that stays in dense rows saves setting up a run.
pub const END_IN_CODE_CYCLES: f64 = 50.0;

/// Starting and ending a vector search over a self-loop, from code and from a table.
pub const CODE_RUN_CYCLES: f64 = 14.0;
pub const TABLE_RUN_CYCLES: f64 = 50.0;
/// On top of that, if less than a vector of input is left.
pub const CUT_RUN_CYCLES: f64 = 60.0;
/// The mean length of runs at which the end of every second search is mispredicted. It is fitted to
/// rewriting line ends, in `benches/transduce-auto`.
pub const EVEN_ODDS_RUN: f64 = 16.0;
/// A byte that such a search passes over.
pub const RUN_BYTE_CYCLES: f64 = 0.1;

/// The code for one outcome of a search, or for a chain: advancing, writing and going on.
pub const BRANCH_BYTES: f64 = 40.0;
/// The code of a vector search.
pub const RUN_BYTES: f64 = 200.0;

/// A byte of a bulk loop that is no exit.
pub const BULK_BYTE_CYCLES: f64 = 0.1;
/// An exit that is one byte, with its share of the misprediction at the end of its block.
pub const BULK_EXIT_CYCLES: f64 = 16.0;
/// A byte of either kind where exits are so frequent that vectors are not used.
pub const BULK_SINGLE_STEP_CYCLES: f64 = 2.5;
/// An exit of several bytes, and each of those bytes.
pub const BULK_TEXT_CYCLES: f64 = 30.0;
pub const BULK_TEXT_BYTE_CYCLES: f64 = 7.0;
/// Going from a bulk loop to the tables and back.
pub const BULK_MISS_CYCLES: f64 = 90.0;
