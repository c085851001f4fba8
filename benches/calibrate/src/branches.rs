//! Tests, jump tables and mispredictions.

use std::hint::black_box;

use harness::Table;

use crate::{STEPS, extra_cycles};

const TESTS: u8 = 12;

pub fn measure(table: &mut Table) {
    let mut random = fastrand::Rng::with_seed(1);
    let shuffled: Vec<u8> = (0..STEPS).map(|_| random.u8(..8)).collect();
    let mut sorted = shuffled.clone();
    sorted.sort_unstable();
    let mut record = |name, cycles| table.set(name, "cycles", cycles);

    let per_test = |with: fn(&[u8]) -> usize| {
        extra_cycles(|| with(&sorted), || failing_tests::<0, 1>(&sorted)) / f64::from(TESTS)
    };
    record("`TEST_CYCLES`", per_test(failing_tests::<TESTS, 1>));
    record("`RANGE_TEST_CYCLES`", per_test(failing_tests::<TESTS, 5>));
    // A tree of tests also ends with a branch that is taken, to an arm. The model leaves that out of
    // both prices.
    record(
        "`JUMP_TABLE_CYCLES`",
        extra_cycles(|| jump(&sorted), || one_arm(&sorted)),
    );
    record(
        "the branch to an arm, which ends either kind of search",
        extra_cycles(|| one_arm(&sorted), || failing_tests::<0, 1>(&sorted)),
    );
    // On even odds the processor guesses right once in as many times as there are ways to go.
    record(
        "`MISPREDICTION_CYCLES`, of a test",
        extra_cycles(|| branch(&shuffled), || branch(&sorted)) / (1.0 / 2.0),
    );
    record(
        "`MISPREDICTION_CYCLES`, of a jump table",
        extra_cycles(|| jump(&shuffled), || jump(&sorted)) / (7.0 / 8.0),
    );
}

/// Adds up the bytes, after `COUNT` tests for ranges of `WIDTH` bytes that none is in.
#[inline(never)]
fn failing_tests<const COUNT: u8, const WIDTH: u8>(bytes: &[u8]) -> usize {
    let mut sum = 0;
    for &byte in bytes {
        for test in 0..COUNT {
            if byte.wrapping_sub(17 + 9 * test) < WIDTH {
                return usize::MAX;
            }
            barrier();
        }
        barrier();
        sum += usize::from(byte);
    }
    sum
}

#[inline(never)]
fn branch(bytes: &[u8]) -> usize {
    let mut low = 0;
    for &byte in bytes {
        if byte < 4 {
            barrier();
            low += 1;
        }
    }
    low
}

/// Adds up the bytes, all in one arm that lies outside the loop.
#[inline(never)]
fn one_arm(bytes: &[u8]) -> usize {
    #[cold]
    fn out_of_line() {}

    let mut sum = 0;
    for &byte in bytes {
        if byte < 8 {
            out_of_line();
            barrier();
            sum += usize::from(byte);
        }
        barrier();
    }
    sum
}

/// Adds up the bytes, each in an arm of its own.
#[inline(never)]
fn jump(bytes: &[u8]) -> usize {
    let mut sums = [0; 8];
    for &byte in bytes {
        macro_rules! arms {
            ($($value:literal)*) => {
                match byte {
                    $($value => {
                        barrier();
                        sums[$value] += $value;
                    })*
                    _ => return usize::MAX,
                }
            };
        }
        arms!(0 1 2 3 4 5 6 7);
    }
    sums.iter().sum()
}

/// Emits no instruction, but keeps LLVM from merging branches or replacing them by arithmetic.
#[inline(always)]
fn barrier() {
    black_box(());
}
