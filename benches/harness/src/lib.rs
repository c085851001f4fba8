//! The data, timing and result files that all the benchmarks share.
//!
//! ```no_run
//! use harness::{Race, Suite, Unit, data};
//!
//! let mut suite = Suite::from_args("example");
//! suite.table("spaces", "Counting spaces", |table| {
//!     let text = data::english().measuring;
//!     Race::new(Unit::MegabytesPerSecond(text.len()))
//!         .counter("ours", || text.bytes().filter(|&byte| byte == b' ').count())
//!         .counter("`str::matches`", || text.matches(' ').count())
//!         .run(table);
//!     table.target_speedup("ours", "`str::matches`", 2.0);
//! });
//! suite.finish();
//! ```

pub mod data;
mod race;
mod suite;
mod table;

pub use race::{Race, Unit};
pub use suite::Suite;
pub use table::{Cell, Goal, Table, Target, figure};
