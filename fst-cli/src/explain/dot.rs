//! The machine in Graphviz's DOT language.

use std::{
    collections::BTreeSet,
    fmt::{self, Display, Formatter, Write},
};

use fst_back::report::Pass;

use super::Explanation;
use super::figures::{Percent, heading, heat, shade, shortened};

/// Graphviz refuses strings of more than 16 KiB.
const LONGEST_LABEL: usize = 200;

/// Displays a graph of the states in the report, shaded by traffic, with a cluster for each pass.
pub struct Dot<'a>(pub &'a Explanation<'a>);

impl Display for Dot<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "digraph {} {{", Quoted(&self.0.name))?;
        writeln!(
            f,
            "  rankdir = LR;\n  node [shape = circle, style = filled];"
        )?;
        for (index, pass) in self.0.report.passes.iter().enumerate() {
            writeln!(f, "  subgraph cluster_{index} {{")?;
            write_pass(f, index, pass)?;
            writeln!(f, "  }}")?;
        }
        writeln!(f, "}}")
    }
}

fn write_pass(f: &mut Formatter<'_>, index: usize, pass: &Pass) -> fmt::Result {
    let mut heading = heading(pass);
    if pass.states.len() < pass.state_count {
        write!(heading, " (the busiest {} are shown)", pass.states.len())?;
    }
    writeln!(f, "    label = {};", Quoted(&heading))?;
    let shown: BTreeSet<_> = pass.states.iter().map(|state| state.number).collect();
    let most = pass.most_traffic();
    for state in &pass.states {
        let node = format!("p{index}_{}", state.number);
        writeln!(
            f,
            "    {node} [label = {}, fillcolor = \"{}\", tooltip = {}{}];",
            state.number,
            shade(heat(state.traffic, most)),
            Quoted(&format!(
                "{}, {} of visits",
                state.format,
                Percent(state.traffic)
            )),
            if state.accepting {
                ", shape = doublecircle"
            } else {
                ""
            },
        )?;
        if state.is_start {
            writeln!(
                f,
                "    p{index}_start [shape = point];\n    p{index}_start -> {node};"
            )?;
        }
        for arc in state.arcs.iter().filter(|arc| shown.contains(&arc.target)) {
            let label = shortened(&arc.label(), LONGEST_LABEL);
            writeln!(
                f,
                "    {node} -> p{index}_{} [label = {}];",
                arc.target,
                Quoted(&label)
            )?;
        }
    }
    Ok(())
}

/// A string that Graphviz shows as it is.
struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for character in self.0.chars() {
            match character {
                '"' | '\\' => write!(f, "\\{character}")?,
                '&' => f.write_str("&amp;")?,
                _ if character.is_control() => write!(f, "\\{}", character.escape_debug())?,
                _ => f.write_char(character)?,
            }
        }
        f.write_char('"')
    }
}

#[cfg(test)]
mod tests {
    use super::Quoted;

    #[test]
    fn labels_stay_text() {
        let quoted = Quoted("\"]; a -> b \\N &lt;\n").to_string();
        assert_eq!(quoted, r#""\"]; a -> b \\N &amp;lt;\\n""#);
    }
}
