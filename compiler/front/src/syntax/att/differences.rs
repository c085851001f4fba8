//! Where two readings of a file give different machines, and the question that settles it.

use fst_base::diagnostic::Diagnostic;
use fst_base::options::{Dialect, Labels};

use super::dialect::{File, Reading, Style};
use super::rows::Rows;
use super::symbols::{Label, SymbolId, Symbols, starts_with_mark};

pub(super) const GREEK_HELP: &str =
    "`lt-print -H` writes `@0@` for the empty string, so that `ε` is a letter";

/// A row that two readings disagree on, and what each makes of it.
type Difference = (usize, [String; 2]);

impl File<'_> {
    pub(super) fn difference(&self, both: [&Reading; 2], symbols: &Symbols) -> Option<Difference> {
        let [first, second] = both;
        let each = |describe: &dyn Fn(&Reading) -> String| both.map(describe);
        if first.style.acceptor != second.style.acceptor {
            let role = |reading: &Reading| {
                if reading.style.acceptor {
                    "a weight"
                } else {
                    "the output"
                }
            };
            let row = self.columns[1].first()?.1;
            return Some((
                row,
                each(&|reading| format!("the fourth column is {}", role(reading))),
            ));
        }
        for side in 0..if first.style.acceptor { 1 } else { 2 } {
            for &(field, row) in &self.columns[side] {
                if let [Some(a), Some(b)] = both.map(|reading| reading.labels[side][field as usize])
                    && a != b
                {
                    let name = String::from_utf8_lossy(self.rows.fields.get(field));
                    return Some((
                        row,
                        [a, b].map(|label| format!("`{name}` is {}", symbols.describe(label))),
                    ));
                }
            }
        }
        if let Some(section) = self.rows.sections.get(1)
            && is_union(first) != is_union(second)
        {
            let role = |reading: &Reading| {
                if is_union(reading) {
                    "joins the first"
                } else {
                    "stands by itself"
                }
            };
            return Some((
                section.first_row,
                each(&|reading| format!("this machine {}", role(reading))),
            ));
        }
        if first.starts != second.starts {
            let start = |reading: &Reading| self.rows.state_name(reading.starts[0]);
            return Some((
                0,
                each(&|reading| format!("the start state is {}", start(reading))),
            ));
        }
        self.foma_difference(first, symbols)
            .filter(|_| second.style.dialect != Dialect::Foma)
    }

    /// What foma does with this reading's symbols and flags, and no other tool does.
    fn foma_difference(&self, reading: &Reading, symbols: &Symbols) -> Option<Difference> {
        let inputs = reading.labels[reading.input_side].iter().flatten();
        let mark = inputs
            .copied()
            .find(|label| matches!(label, Label::Text(id) if starts_with_mark(symbols.text(*id))));
        if let Some(&id) = reading
            .cutting_outputs
            .iter()
            .find(|&&id| reading.can_read_text_of(id, symbols))
        {
            return Some(self.cutting_difference(reading, id, symbols));
        }
        let (label, roles) = if let Some(id) = reading.flags.disputed() {
            let roles = [
                "also bars a path on which `N` has ruled out another value",
                "bars only this value",
            ];
            (Label::Flag(id), roles)
        } else {
            let roles = ["is part of the symbol before it", "is a symbol of its own"];
            (mark.filter(|_| reading.joins_marks())?, roles)
        };
        Some(self.roles_of(reading, reading.input_side, label, roles, symbols))
    }

    pub(super) fn cutting_difference(
        &self,
        reading: &Reading,
        output: SymbolId,
        symbols: &Symbols,
    ) -> Difference {
        let roles = [
            "is one symbol in the input too",
            "is cut apart in the input",
        ];
        self.roles_of(
            reading,
            1 - reading.input_side,
            Label::Text(output),
            roles,
            symbols,
        )
    }

    fn roles_of(
        &self,
        reading: &Reading,
        side: usize,
        label: Label,
        roles: [&str; 2],
        symbols: &Symbols,
    ) -> Difference {
        let mut column = self.columns[if reading.style.acceptor { 0 } else { side }].iter();
        let first = column.find(|(field, _)| reading.labels[side][*field as usize] == Some(label));
        let text = symbols.describe(label);
        (
            first.map_or(0, |&(_, row)| row),
            roles.map(|role| format!("{text} {role}")),
        )
    }
}

fn is_union(reading: &Reading) -> bool {
    reading.style.dialect == Dialect::Lttoolbox
}

pub(super) fn ask(styles: [Style; 2], (row, meanings): Difference, rows: &Rows) -> Diagnostic {
    let (option, values) = if styles[0].dialect != styles[1].dialect {
        let name = |style: Style| match style.dialect {
            Dialect::Foma => "\"foma\"",
            Dialect::Hfst => "\"hfst\"",
            Dialect::OpenFst => "\"openfst\"",
            Dialect::Lttoolbox => "\"lttoolbox\"",
        };
        ("dialect", styles.map(name))
    } else if styles[0].acceptor != styles[1].acceptor {
        ("acceptor", ["false", "true"])
    } else {
        let name = |style: Style| match style.labels {
            Labels::Names => "\"names\"",
            Labels::Numbers => "\"numbers\"",
            Labels::Bytes => "\"bytes\"",
        };
        ("labels", styles.map(name))
    };
    let question = rows
        .error(
            row,
            format!(
                "this file can be read in more than one way, so it needs the option `{option}`"
            ),
        )
        .note(format!("with `{option} = {}`, {}", values[0], meanings[0]))
        .note(format!("with `{option} = {}`, {}", values[1], meanings[1]));
    match meanings[0].starts_with("`ε`") {
        true => question.help(GREEK_HELP),
        false => question,
    }
}
