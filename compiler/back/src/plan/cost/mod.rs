//! The cost model: what a piece of generated code costs in time and in space.
//!
//! Times are in processor cycles and sizes in bytes of x86-64 code. Only their ratios matter.
//!
//! `cargo run --release -p calibrate` in `benches/` measures the times in this file, each as the
//! difference between two loops. On AMD EPYCs it gives 0.4 to 0.75 for a test, 2.7 to 3.2 for a jump
//! and 21 to 30 for a misprediction. The sizes are read off the disassembly of the same loops,
//! with a mean of short and long jumps.

pub mod dictionary;
pub mod transducer;

use fst_base::options::Optimize;

/// A comparison with a constant and a correctly predicted branch.
pub const TEST_CYCLES: f64 = 0.5;
/// The same for a range, which takes a subtraction first.
pub const RANGE_TEST_CYCLES: f64 = 0.8;
/// A correctly predicted jump through a table, beyond the taken branch that ends a tree of tests too.
pub const JUMP_TABLE_CYCLES: f64 = 3.2;
/// What a branch costs on top of that when the processor has guessed wrongly.
pub const MISPREDICTION_CYCLES: f64 = 30.0;

/// A step of a splitter through a row. In a loop, it does not wait for the step before it.
pub const SPLIT_STEP_CYCLES: f64 = 4.0;

pub const TEST_BYTES: f64 = 8.0;
pub const RANGE_TEST_BYTES: f64 = 12.0;
/// The bounds check, the load and the jump.
pub const JUMP_TABLE_BYTES: f64 = 26.0;
pub const JUMP_TABLE_ENTRY_BYTES: f64 = 4.0;

/// The thesis's k1 and k2: the planner minimises `time · cycles + space · bytes`.
///
/// The cycles are those of an average step of the whole machine, so a state's own cycles count in
/// proportion to its traffic.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weights {
    pub time: f64,
    pub space: f64,
}

impl Weights {
    pub fn of(optimize: Optimize) -> Self {
        let bytes_worth_a_cycle = match optimize {
            Optimize::Speed => 65536.0,
            Optimize::Balanced => 4096.0,
            Optimize::Size => 16.0,
        };
        Self {
            time: 1.0,
            space: 1.0 / bytes_worth_a_cycle,
        }
    }

    /// The weights for a state that has this share of all visits.
    pub fn scaled(self, traffic: f64) -> Self {
        Self {
            time: self.time * traffic,
            ..self
        }
    }

    pub fn cost(self, cycles: f64, bytes: f64) -> f64 {
        self.time * cycles + self.space * bytes
    }
}

/// Ranks whole layouts, lowest first.
///
/// Fixed weights on cycles and bytes would make every large table as small as it can be, so
/// this trades ratios: under `Balanced`, twice the bytes have to buy twice the speed. Sizes well
/// below the floor hardly count.
pub fn layout_cost(optimize: Optimize, cycles: f64, bytes: f64) -> f64 {
    let (floor, exponent) = match optimize {
        Optimize::Speed => (65536.0, 0),
        Optimize::Balanced => (16384.0, 4),
        Optimize::Size => (256.0, 32),
    };
    // Square roots and products round alike on every platform, which `powf` does not promise.
    let fourth_root = f64::sqrt(bytes + floor).sqrt();
    (0..exponent).fold(cycles * fourth_root.sqrt().sqrt(), |cost, _| {
        cost * fourth_root
    })
}
