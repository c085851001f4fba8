//! `fstc explain`.

use super::{Explanation, Page, Summary};
use crate::{failure::Result, source::Source, streams::Output};

#[derive(clap::Args)]
pub struct Explain {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    output: Output,
    /// Write a page that draws the machine and shows each state's search and code; an output
    /// that ends in .html implies it
    #[arg(long)]
    html: bool,
    /// List this many of the busiest states of each pass [default: 5, or 100 with --html]
    #[arg(long, value_name = "COUNT")]
    states: Option<usize>,
}

impl Explain {
    pub fn execute(self) -> Result {
        self.output.refuse_to_overwrite(&self.source.file)?;
        self.source.refuse_paged()?;
        let html = self.html || matches!(self.output.extension().as_deref(), Some("html" | "htm"));
        let states = self.states.unwrap_or(if html { 100 } else { 5 });
        let planned = self.source.plan_all()?;
        let statics = Vec::from_iter(planned.iter().map(|each| Explanation::of(each, states)));
        let text = if html {
            let title = self.source.file.file_name().unwrap_or_default();
            let (title, statics) = (&*title.to_string_lossy(), statics.as_slice());
            Page { title, statics }.to_string()
        } else {
            Vec::from_iter(statics.iter().map(|each| Summary(each).to_string())).join("\n")
        };
        self.output.write(text.as_bytes())
    }
}
