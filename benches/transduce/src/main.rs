//! Transducers beside their peers, and the papers' experiments.

mod experiments;
mod interpreter;
mod memory;
mod rewriting;
mod soundex;
mod workloads;

use harness::{Goal, Suite, Table};

mod statics {
    include!(concat!(env!("OUT_DIR"), "/statics.rs"));
}

const OURS: &str = "ours";
const CODE: &str = "ours, `Code`";
const TABLE: &str = "ours, `Table`";
const UNPROFILED: &str = "ours, no profile";

/// A race between a workload's four statics, each bound to `$machine` in `$job`.
macro_rules! ours {
    ($unit:expr, [$auto:ident, $code:ident, $table:ident, $unprofiled:ident], |$machine:ident, $output:ident| $job:expr) => {{
        use $crate::{CODE, OURS, TABLE, UNPROFILED};
        let mut race = harness::Race::new($unit);
        $crate::enter!(race, [OURS => $auto, CODE => $code, TABLE => $table, UNPROFILED => $unprofiled], |$machine, $output| $job);
        race
    }};
}

/// Adds the same job on several statics to a race. Each static has a type of its own.
macro_rules! enter {
    ($race:ident, [$($name:expr => $static:ident),*], |$machine:ident, $output:ident| $job:expr) => {
        $($race.writer($name, |$output| {
            let $machine = &$crate::statics::$static;
            $job
        });)*
    };
}
use {enter, ours};

fn target_auto(table: &mut Table) {
    let speed = table.speedup(OURS, CODE).min(table.speedup(OURS, TABLE));
    let what = "`Auto`: times the speed of the better of `Code` and `Table`";
    table.target(what, speed, Goal::AtLeast(0.95));
}

fn main() {
    let mut suite = Suite::from_args("transduce");
    soundex::tables(&mut suite);
    rewriting::tables(&mut suite);
    memory::tables(&mut suite);
    experiments::tables(&mut suite);
    suite.finish();
}
