//! Numbers and names as people read them.

use std::fmt::{self, Display, Formatter};

use fst_back::report::Pass;

use super::Explanation;

/// With thousands separators.
pub struct Count(pub usize);

impl Display for Count {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut digits = self.0.to_string();
        for at in (1..digits.len()).rev().skip(2).step_by(3) {
            digits.insert(at, ',');
        }
        f.pad(&digits)
    }
}

pub struct Percent(pub f64);

impl Display for Percent {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&match self.0 * 100.0 {
            ..=0.0 => "0%".into(),
            ..0.05 => "<0.1%".into(),
            percent => format!("{percent:.1}%"),
        })
    }
}

/// Such as "1 state" or "1,024 states".
pub fn counted(count: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        Count(count),
        if count == 1 { "" } else { "s" }
    )
}

/// Cuts text that is longer than `most` characters.
pub fn shortened(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        Some(_) => text.chars().take(most - 1).chain(['…']).collect(),
        None => text.into(),
    }
}

/// From 0 for no traffic to 1 for the `most`, so that modest traffic still shows.
pub fn heat(traffic: f64, most: f64) -> f64 {
    if most > 0.0 {
        (traffic / most).clamp(0.0, 1.0).sqrt()
    } else {
        0.0
    }
}

/// The fill of a state, from cream to orange. Black text is readable on all of it.
pub fn shade(heat: f64) -> String {
    let channel = |cold: f64, hot: f64| (cold + (hot - cold) * heat).round() as u8;
    let (red, green, blue) = (
        channel(255.0, 244.0),
        channel(247.0, 114.0),
        channel(232.0, 43.0),
    );
    format!("#{red:02x}{green:02x}{blue:02x}")
}

impl Explanation<'_> {
    /// The headline figures, each with its name.
    pub(super) fn figures(&self) -> Vec<(&'static str, String)> {
        let report = &self.report;
        let states = report.passes.iter().map(|pass| pass.state_count).sum();
        let cycles = format!(
            "{:.1} cycles per {}",
            report.expected_cycles, report.cost_unit
        );
        let code = match report.code_bytes {
            0 => "none".into(),
            bytes => format!("about {}", counted(bytes, "byte")),
        };
        let mut figures = Vec::from_iter(self.keys.clone().map(|keys| ("holds", keys)));
        figures.extend([
            ("states", Count(states).to_string()),
            ("passes", report.passes.len().to_string()),
            ("code", code),
            ("tables", counted(report.table_bytes, "byte")),
            ("expected cost", cycles),
        ]);
        figures
    }
}

pub fn heading(pass: &Pass) -> String {
    let (states, arcs) = (
        counted(pass.state_count, "state"),
        counted(pass.arc_count, "arc"),
    );
    format!("{}: {states}, {arcs}", pass.name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_read_well() {
        let counts = [0, 999, 1000, 104_334, 1_000_000].map(|count| Count(count).to_string());
        assert_eq!(counts, ["0", "999", "1,000", "104,334", "1,000,000"]);
        let shares = [0.0, 0.0001, 0.1234, 1.0].map(|share| Percent(share).to_string());
        assert_eq!(shares, ["0%", "<0.1%", "12.3%", "100.0%"]);
        assert_eq!(
            [shortened("日本語", 3), shortened("日本語だ", 3)],
            ["日本語", "日本…"]
        );
    }
}
