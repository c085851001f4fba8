//! Results as data, as a file and as Markdown.

use std::fmt::{self, Write};

/// The results of one workload. Rows and columns appear in the order in which they are first set.
#[derive(Debug, Default, PartialEq)]
pub struct Table {
    pub title: String,
    /// The table's place in its suite.
    pub position: usize,
    pub notes: Vec<String>,
    pub cells: Vec<Cell>,
    /// The median seconds of each contender in a race.
    pub times: Vec<(String, f64)>,
    pub targets: Vec<Target>,
    /// The titles of the axes, if the rows are to be drawn as curves. Each column starts with its x.
    pub axes: Option<[String; 2]>,
}

#[derive(Debug, PartialEq)]
pub struct Cell {
    pub row: String,
    pub column: String,
    pub value: f64,
}

#[derive(Debug, PartialEq)]
pub struct Target {
    pub what: String,
    pub measured: f64,
    pub goal: Goal,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    AtLeast(f64),
    AtMost(f64),
}

impl Target {
    pub fn is_met(&self) -> bool {
        match self.goal {
            Goal::AtLeast(goal) => self.measured >= goal,
            Goal::AtMost(goal) => self.measured <= goal,
        }
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::AtLeast(goal) => write!(f, "at least {}", figure(goal)),
            Self::AtMost(goal) => write!(f, "at most {}", figure(goal)),
        }
    }
}

impl Table {
    /// Adds a sentence of Markdown, such as what the data is.
    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    pub fn set(&mut self, row: &str, column: &str, value: f64) {
        assert!(
            self.get(row, column).is_none(),
            "{row}: {column} is set twice"
        );
        self.cells.push(Cell {
            row: row.into(),
            column: column.into(),
            value,
        });
    }

    pub fn get(&self, row: &str, column: &str) -> Option<f64> {
        let mut cells = self.cells.iter();
        let cell = cells.find(|cell| cell.row == row && cell.column == column)?;
        Some(cell.value)
    }

    pub fn rows(&self) -> Vec<&str> {
        distinct(self.cells.iter().map(|cell| cell.row.as_str()))
    }

    pub fn columns(&self) -> Vec<&str> {
        distinct(self.cells.iter().map(|cell| cell.column.as_str()))
    }

    /// How many times as fast as `peer` the contender `name` ran.
    pub fn speedup(&self, name: &str, peer: &str) -> f64 {
        let seconds = |wanted| {
            let found = self.times.iter().find(|(name, _)| name == wanted);
            found.unwrap_or_else(|| panic!("{wanted} has not raced")).1
        };
        seconds(peer) / seconds(name)
    }

    pub fn target(&mut self, what: impl Into<String>, measured: f64, goal: Goal) {
        self.targets.push(Target {
            what: what.into(),
            measured,
            goal,
        });
    }

    /// The target that `name` runs at least `times` as fast as `peer`.
    pub fn target_speedup(&mut self, name: &str, peer: &str, times: f64) {
        let what = format!("{name}: times the speed of {peer}");
        self.target(what, self.speedup(name, peer), Goal::AtLeast(times));
    }

    /// One fact a line, with its kind in the first field.
    pub fn to_tsv(&self) -> String {
        let mut lines = vec![format!("title\t{}\t{}", self.position, self.title)];
        lines.extend(
            self.notes
                .iter()
                .map(|note| format!("note\t{}", note.replace('\n', " "))),
        );
        lines.extend(self.axes.iter().map(|[x, y]| format!("axes\t{x}\t{y}")));
        for Cell { row, column, value } in &self.cells {
            lines.push(format!("cell\t{row}\t{column}\t{value}"));
        }
        for (name, seconds) in &self.times {
            lines.push(format!("seconds\t{name}\t{seconds}"));
        }
        for target in &self.targets {
            let (kind, goal) = match target.goal {
                Goal::AtLeast(goal) => ("at least", goal),
                Goal::AtMost(goal) => ("at most", goal),
            };
            lines.push(format!(
                "{kind}\t{}\t{}\t{goal}",
                target.what, target.measured
            ));
        }
        lines.join("\n") + "\n"
    }

    /// Reads what [`Self::to_tsv`] wrote.
    pub fn from_tsv(text: &str) -> Option<Self> {
        let mut table = Self::default();
        let number = |field: &str| field.parse::<f64>().ok();
        for line in text.lines() {
            match line.split('\t').collect::<Vec<_>>()[..] {
                ["title", position, title] => {
                    (table.position, table.title) = (position.parse().ok()?, title.into());
                }
                ["axes", x, y] => table.axes = Some([x.into(), y.into()]),
                ["note", note] => table.note(note),
                ["cell", row, column, value] => table.set(row, column, number(value)?),
                ["seconds", name, seconds] => table.times.push((name.into(), number(seconds)?)),
                ["at least", what, measured, goal] => {
                    table.target(what, number(measured)?, Goal::AtLeast(number(goal)?));
                }
                ["at most", what, measured, goal] => {
                    table.target(what, number(measured)?, Goal::AtMost(number(goal)?));
                }
                _ => return None,
            }
        }
        Some(table)
    }
}

fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = Vec::new();
    for name in names {
        if !seen.contains(&name) {
            seen.push(name);
        }
    }
    seen
}

/// Three significant digits, or the whole number with its thousands marked.
pub fn figure(value: f64) -> String {
    let decimals = match value.abs() {
        size if size >= 99.95 || value.fract() == 0.0 => 0,
        9.995.. => 1,
        0.1.. => 2,
        _ => 3,
    };
    // Adding zero drops the sign of a negative zero.
    let mut text = format!("{:.decimals$}", value + 0.0);
    if decimals == 0 {
        let sign = usize::from(value < 0.0);
        for at in (sign + 1..=text.len().saturating_sub(3)).rev().step_by(3) {
            text.insert(at, ',');
        }
    }
    text
}

/// A Markdown section. The targets are for those who work on the compiler, so only `{:#}` has them.
impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "### {}\n", self.title)?;
        if !self.notes.is_empty() {
            writeln!(f, "{}\n", self.notes.join(" "))?;
        }
        let columns = self.columns();
        writeln!(f, "| | {} |", columns.join(" | "))?;
        writeln!(f, "| --- |{}", " ---: |".repeat(columns.len()))?;
        for row in self.rows() {
            write!(f, "| {row} |")?;
            for column in &columns {
                write!(
                    f,
                    " {} |",
                    self.get(row, column).map(figure).unwrap_or_default()
                )?;
            }
            f.write_char('\n')?;
        }
        if !f.alternate() {
            return Ok(());
        }
        if !self.targets.is_empty() {
            writeln!(
                f,
                "\n| target | goal | measured | |\n| --- | --- | ---: | --- |"
            )?;
        }
        for target in &self.targets {
            let verdict = if target.is_met() { "met" } else { "**missed**" };
            let measured = figure(target.measured);
            writeln!(
                f,
                "| {} | {} | {measured} | {verdict} |",
                target.what, target.goal
            )?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_survives_its_file() {
        let mut table = Table::default();
        table.note("A note.");
        table.axes = Some(["x".into(), "y".into()]);
        table.set("ours", "bytes", 1234.5);
        table.times = vec![("ours".into(), 1.0), ("peer".into(), 3.0)];
        table.target_speedup("ours", "peer", 2.0);
        table.target("bytes", 1234.5, Goal::AtMost(1000.0));
        let met: Vec<_> = table.targets.iter().map(Target::is_met).collect();
        assert_eq!(met, [true, false]);
        assert_eq!(Table::from_tsv(&table.to_tsv()), Some(table));
    }

    #[test]
    fn figures_are_short() {
        let values = [0.0123, 1.234, 12.34, 123.4, 4.0, 1_234_567.0, -1000.0];
        let shown = ["0.012", "1.23", "12.3", "123", "4", "1,234,567", "-1,000"];
        assert_eq!(values.map(figure), shown);
    }
}
