//! What the compiler did, for people to read.

mod command;
mod dot;
mod figures;
mod keys;
mod page;
mod summary;

use fst_back::report;
use fst_driver::Planned;
use fst_front::lower::DefinitionCost;

pub use self::{command::Explain, dot::Dot, keys::keys, page::Page, summary::Summary};

/// All that there is to say about one static.
pub struct Explanation<'a> {
    name: String,
    keys: Option<String>,
    report: report::Report,
    definitions: &'a [DefinitionCost],
}

impl<'a> Explanation<'a> {
    /// Goes into detail for the `most_states` busiest states of each pass.
    pub fn of(planned: &'a Planned, most_states: usize) -> Self {
        Self {
            name: planned.name(),
            keys: keys(planned),
            report: planned.report(most_states),
            definitions: planned.costs(),
        }
    }
}
