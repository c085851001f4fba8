//! What the compiler did, for people to read.

mod dot;
mod figures;
mod page;
pub mod report;
mod summary;

pub use self::{dot::Dot, page::Page, summary::Summary};
use crate::{driver::Planned, syntax::grammar::DefinitionCost};

/// All that there is to say about one static.
pub struct Explanation<'a> {
    name: String,
    report: report::Report,
    definitions: &'a [DefinitionCost],
}

impl<'a> Explanation<'a> {
    /// Goes into detail for the `most_states` busiest states of each pass.
    pub fn of(planned: &'a Planned, most_states: usize) -> Self {
        Self {
            name: planned.name(),
            report: planned.report(most_states),
            definitions: planned.costs(),
        }
    }
}
