//! The pages of the executable that look-ups in an embedded dictionary need, as Linux counts them.

use std::{env, fs, hint::black_box};

use harness::{Table, figure};

use crate::Queries;

fst_runtime::include_fst!("PROFILED");
fst_runtime::include_fst!("UNPROFILED");

const LOOK_UPS: [usize; 4] = [100, 1000, 10_000, 100_000];

pub fn measure(queries: &Queries, table: &mut Table) {
    table.note(
        "`wamerican-insane` as a static with the default options, in KiB of the executable's constant data. \
         *Touched* is the 4 KiB pages that a run of look-ups reads, which is what has to stay in memory \
         when memory is short. *Resident* is what Linux maps, neighbours included, when it is not.",
    );
    measure_one(queries, table, "ours", |token| PROFILED.contains(token));
    measure_one(queries, table, "ours, no profile", |token| {
        UNPROFILED.contains(token)
    });
}

fn measure_one(queries: &Queries, table: &mut Table, row: &str, contains: fn(&str) -> bool) {
    let before = kibibytes("Rss:");
    queries.ask(usize::MAX, contains);
    let resident = kibibytes("Rss:") - before;
    for count in LOOK_UPS {
        let touched = touched(|| queries.ask(count, contains)) - touched(|| 0);
        table.set(
            row,
            &format!("touched by {} look-ups", figure(count as f64)),
            touched,
        );
    }
    table.set(row, "resident after all", resident);
}

fn touched(job: impl FnOnce() -> usize) -> f64 {
    fs::write("/proc/self/clear_refs", "1").expect("Linux");
    // The processor marks a page only when it loads its translation, and unmapping much drops them all.
    drop(black_box(vec![1u8; 64 << 20]));
    black_box(job());
    kibibytes("Referenced:")
}

/// The sum of a field over the executable's read-only mappings.
fn kibibytes(field: &str) -> f64 {
    let executable = env::current_exe().unwrap();
    let (mut counts, mut total) = (false, 0.0);
    for line in fs::read_to_string("/proc/self/smaps")
        .expect("Linux")
        .lines()
    {
        let mut words = line.split_whitespace();
        match (words.next(), words.next()) {
            (Some(name), Some(size)) if name == field && counts => {
                total += size.parse::<f64>().unwrap()
            }
            (Some(range), Some(access)) if !range.ends_with(':') => {
                counts = access == "r--p" && line.ends_with(executable.to_str().unwrap());
            }
            _ => {}
        }
    }
    total
}
