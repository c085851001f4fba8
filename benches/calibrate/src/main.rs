//! Measures what the cost model in `compiler/back/src/plan/cost` assumes.
//!
//! Each figure is the difference between two loops that give the same answer, with and without
//! the thing measured. It is divided by the time of a cycle, which a chain of dependent
//! operations of one cycle each gives, so that no performance counters are needed.

mod branches;
mod memory;

use std::hint::black_box;

use harness::{Race, Suite, Table, Unit};

/// Too many for the branch predictor to learn by heart.
const STEPS: usize = 1 << 19;

fn main() {
    let mut suite = Suite::from_args("calibrate");
    suite.table("branches", "What branches cost", branches::measure);
    suite.table("memory", "What loads cost", memory::measure);
    suite.finish();
}

/// The seconds of one call of each job. Their answers must agree.
fn seconds<const N: usize>(jobs: [&dyn Fn() -> usize; N]) -> [f64; N] {
    let mut race = Race::new(Unit::NanosecondsPer("step", STEPS));
    for (index, job) in jobs.into_iter().enumerate() {
        race.counter(&format!("loop {index}"), job);
    }
    let mut table = Table::default();
    race.run(&mut table);
    std::array::from_fn(|index| table.times[index].1)
}

/// Converts the seconds of `STEPS` steps to the cycles of one.
fn cycles(seconds_of_all: f64) -> f64 {
    const OPERATIONS: f64 = 2.0;
    let chain = || {
        let (seed, addend) = black_box((1usize, 12_345));
        (0..STEPS).fold(seed, |value, _| value.rotate_left(7).wrapping_add(addend))
    };
    let [chain] = seconds([&chain]);
    seconds_of_all / chain * OPERATIONS
}

/// How many more cycles a step of `with` takes than a step of `without`.
fn extra_cycles(with: impl Fn() -> usize, without: impl Fn() -> usize) -> f64 {
    let [with, without] = seconds([&with, &without]);
    cycles(with - without)
}
