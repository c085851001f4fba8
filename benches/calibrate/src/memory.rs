//! Loads that wait for each other, as the steps of a table-driven machine do.

use harness::Table;

use crate::{STEPS, cycles, seconds};

pub fn measure(table: &mut Table) {
    for kibibytes in [16, 128, 512, 2048, 8192] {
        let next = one_cycle(kibibytes * 1024 / size_of::<u32>());
        let chase = || (0..STEPS).fold(0, |at, _| next[at] as usize);
        let [time] = seconds([&chase]);
        let row = format!("a load from anywhere in {kibibytes} KiB");
        table.set(&row, "cycles", cycles(time));
    }
}

/// A random permutation that goes through every index before it comes back.
fn one_cycle(length: usize) -> Vec<u32> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut next: Vec<u32> = (0..length as u32).collect();
    for last in (1..length).rev() {
        next.swap(last, random.usize(..last));
    }
    next
}
