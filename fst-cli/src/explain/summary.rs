//! The explanation as plain text.

use std::fmt::{self, Display, Formatter};

use fst_back::report::{Pass, TreeLine};

use super::Explanation;
use super::figures::{Count, Percent, heading};

const MOST_DEFINITIONS: usize = 8;

/// Displays the size, formats and costs of a machine in a few lines.
pub struct Summary<'a>(pub &'a Explanation<'a>);

impl Display for Summary<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Explanation {
            name,
            report,
            definitions,
            ..
        } = self.0;
        writeln!(f, "{name}: {}", report.layout)?;
        for (what, figure) in self.0.figures() {
            writeln!(f, "  {what:<15}{figure}")?;
        }
        if !report.tree.is_empty() {
            writeln!(f)?;
        }
        for TreeLine { depth, text, notes } in &report.tree {
            let indent = "  ".repeat(depth + 1);
            writeln!(f, "{indent}{text}")?;
            for note in notes {
                writeln!(f, "{indent}  - {note}")?;
            }
        }
        for pass in &report.passes {
            write_pass(f, pass)?;
        }
        if !definitions.is_empty() {
            writeln!(
                f,
                "\n  {:<24}{:>12}{:>14}",
                "costliest definitions", "states", "work"
            )?;
        }
        for definition in definitions.iter().take(MOST_DEFINITIONS) {
            let (states, work) = (Count(definition.states), Count(definition.work as usize));
            writeln!(f, "    {:<22}{states:>12}{work:>14}", definition.name)?;
        }
        Ok(())
    }
}

fn write_pass(f: &mut Formatter<'_>, pass: &Pass) -> fmt::Result {
    writeln!(f, "\n  {}", heading(pass))?;
    let formats = pass.formats.iter().filter(|(_, states)| *states > 0);
    let formats = formats.map(|&(format, states)| format!("{} {format}", Count(states)));
    writeln!(f, "    formats      {}", Vec::from_iter(formats).join(", "))?;
    for (rank, state) in pass.states.iter().enumerate() {
        let heading = if rank == 0 { "busiest" } else { "" };
        let (number, traffic) = (state.number, Percent(state.traffic));
        writeln!(
            f,
            "    {heading:<13}state {number:<8}{traffic:>6}  {}",
            state.format
        )?;
    }
    Ok(())
}
