//! Settles what the fields of a file mean.
//!
//! The file is read in every way that its looks and the options allow. Unless all those readings
//! give the same machine, the user has to choose.

use std::collections::BTreeSet;

use fst_base::diagnostic::{Diagnostic, quoted};
use fst_base::options::{AttOptions, Dialect, Labels};

use super::rows::{Field, Row, Rows, number};
use super::symbol_table::SymbolTable;
use super::symbols::{Label, SymbolId, Symbols};
use super::weight;

/// One way to read a file.
pub struct Reading {
    pub style: Style,
    /// The start state of each machine in the file.
    pub starts: Vec<u32>,
    /// For the input and the output side, what each field means there.
    pub labels: [Vec<Option<Label>>; 2],
    /// Symbols that are only ever written, and yet affect how the input is cut.
    pub cutting_outputs: BTreeSet<SymbolId>,
    /// The first row with a number that is unlikely to be a character.
    needs_table: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Style {
    pub dialect: Dialect,
    pub acceptor: bool,
    labels: Labels,
}

/// What OpenFst's label 0 is commonly called, most likely first.
const EMPTY_NAMES: [&str; 3] = ["<eps>", "<epsilon>", "ε"];

pub fn choose(
    rows: &Rows,
    options: &AttOptions,
    tables: &[Option<SymbolTable>; 2],
    symbols: &mut Symbols,
) -> Result<Reading, Diagnostic> {
    let columns = [rows.column(0), rows.column(1)];
    let mut names = columns
        .iter()
        .flatten()
        .map(|&(field, _)| rows.fields.get(field));
    let file = File {
        has_special_names: names.any(|name| symbols.is_special(name)),
        rows,
        columns,
        options,
        tables,
    };
    let (mut readings, mut first_error) = (Vec::new(), None);
    for style in file.styles()? {
        match file.read(style, symbols) {
            Ok(reading) => readings.push(reading),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    let mut readings = readings.into_iter();
    let chosen = readings
        .next()
        .ok_or_else(|| first_error.expect("there is a style to try"))?;
    for other in readings {
        if let Some(difference) = file.difference([&chosen, &other], symbols) {
            return Err(ask([chosen.style, other.style], difference, rows));
        }
    }
    file.check(&chosen)?;
    Ok(chosen)
}

struct File<'a> {
    rows: &'a Rows,
    /// The distinct fields of the third and the fourth column.
    columns: [Vec<(Field, usize)>; 2],
    has_special_names: bool,
    options: &'a AttOptions,
    tables: &'a [Option<SymbolTable>; 2],
}

/// A row that two readings disagree on, and what each makes of it.
type Difference = (usize, [String; 2]);

impl File<'_> {
    fn styles(&self) -> Result<Vec<Style>, Diagnostic> {
        let mut styles = Vec::new();
        for dialect in self.dialects()? {
            for acceptor in self.shapes(dialect) {
                styles.extend(
                    self.label_kinds(dialect, acceptor)
                        .into_iter()
                        .map(|labels| Style {
                            dialect,
                            acceptor,
                            labels,
                        }),
                );
            }
        }
        Ok(styles)
    }

    /// The programs that may have written the file.
    fn dialects(&self) -> Result<Vec<Dialect>, Diagnostic> {
        use Dialect::{Foma, Hfst, Lttoolbox, OpenFst};

        let is_openfst = self.options.labels.is_some() || self.tables.iter().any(Option::is_some);
        match self.options.dialect {
            Some(Foma | Hfst | Lttoolbox) if is_openfst => {
                return Err(Diagnostic::new(
                    "symbol tables and the option `labels` are only for the dialect \"openfst\"",
                ));
            }
            Some(dialect) => return Ok(vec![dialect]),
            None if is_openfst => return Ok(vec![OpenFst]),
            None => {}
        }
        let rows = &self.rows.rows;
        let weights: BTreeSet<_> = rows.iter().map(Row::weight).collect();
        let is_zero = |&field: &Field| weight::parse(self.rows.fields.get(field)) == Some(0);
        let unweighted = weights.iter().all(Option::is_none);
        let all_weighted = !weights.contains(&None);
        let has_raw_blanks = self.has_name(" ") || self.has_name("\t");
        Ok(match self.has_special_names {
            _ if self.rows.has_trailing_tab => vec![Lttoolbox],
            true if unweighted => vec![Foma],
            true if all_weighted => vec![Hfst, Lttoolbox],
            true => vec![Hfst],
            false if EMPTY_NAMES[..2].iter().any(|name| self.has_name(name)) => vec![OpenFst],
            false if self.has_short_arc() || self.options.acceptor == Some(true) => vec![OpenFst],
            false if unweighted && has_raw_blanks => vec![Foma],
            false if unweighted => vec![Foma, OpenFst],
            false if !all_weighted => vec![OpenFst],
            false if has_raw_blanks => vec![Lttoolbox],
            false if weights.iter().flatten().any(is_zero) => vec![Hfst, Lttoolbox],
            false => vec![Hfst, Lttoolbox, OpenFst],
        })
    }

    /// The values that the option `acceptor` may have.
    fn shapes(&self, dialect: Dialect) -> Vec<bool> {
        if let Some(acceptor) = self.options.acceptor {
            return vec![acceptor];
        }
        let weights = || self.names(1).map(weight::parse);
        if self.arcs().any(|arc| arc.fields[2].is_some())
            || weights().any(|weight| weight.is_none())
        {
            return vec![false];
        }
        if self.has_short_arc() {
            return vec![true];
        }
        let copies = self.arcs().all(|arc| arc.fields[0] == arc.fields[1]);
        let has_two_tables = matches!(self.tables, [Some(a), Some(b)] if a.file != b.file);
        let has_neutral_weight = weights().any(|weight| weight == Some(0));
        if dialect != Dialect::OpenFst || copies || has_two_tables || has_neutral_weight {
            return vec![false];
        }
        vec![false, true]
    }

    /// The values that the option `labels` may have.
    fn label_kinds(&self, dialect: Dialect, acceptor: bool) -> Vec<Labels> {
        let numeric = [self.is_numeric(0), self.is_numeric(usize::from(!acceptor))];
        match self.options.labels {
            Some(labels) => vec![labels],
            None if dialect != Dialect::OpenFst || numeric == [false; 2] => vec![Labels::Names],
            None if numeric == [true; 2] && self.tables.iter().all(Option::is_none) => {
                vec![Labels::Numbers, Labels::Bytes]
            }
            None => vec![Labels::Names, Labels::Numbers, Labels::Bytes],
        }
    }

    fn arcs(&self) -> impl Iterator<Item = &Row> {
        self.rows.rows.iter().filter(|row| row.target.is_some())
    }

    fn has_short_arc(&self) -> bool {
        self.arcs().any(|arc| arc.fields[1].is_none())
    }

    fn names(&self, column: usize) -> impl Iterator<Item = &[u8]> {
        self.columns[column]
            .iter()
            .map(|&(field, _)| self.rows.fields.get(field))
    }

    fn has_name(&self, name: &str) -> bool {
        self.rows.fields.find(name.as_bytes()).is_some()
    }

    fn is_numeric(&self, column: usize) -> bool {
        self.names(column).all(|name| number(name).is_some())
    }

    fn read(&self, style: Style, symbols: &mut Symbols) -> Result<Reading, Diagnostic> {
        let mut reading = Reading {
            style,
            starts: self.starts(style.dialect)?,
            labels: [(); 2].map(|()| vec![None; self.rows.fields.len()]),
            cutting_outputs: BTreeSet::new(),
            needs_table: None,
        };
        for side in 0..2 {
            self.read_side(side, &mut reading, symbols)?;
        }
        if style.dialect == Dialect::Foma {
            reading.cutting_outputs = cutting_outputs(&reading, symbols);
        }
        Ok(reading)
    }

    fn starts(&self, dialect: Dialect) -> Result<Vec<u32>, Diagnostic> {
        let sections = self.rows.sections.iter();
        let starts = sections.map(|section| match dialect {
            Dialect::OpenFst | Dialect::Lttoolbox => Ok(section.first),
            Dialect::Foma | Dialect::Hfst => section.zero.ok_or_else(|| {
                self.rows
                    .error(section.first_row, "this machine lacks its start state, 0")
            }),
        });
        starts.collect()
    }

    fn read_side(
        &self,
        side: usize,
        reading: &mut Reading,
        symbols: &mut Symbols,
    ) -> Result<(), Diagnostic> {
        let Style {
            dialect,
            acceptor,
            labels,
        } = reading.style;
        let (column, table) = match self.tables {
            [input, output] if acceptor => (0, input.as_ref().or(output.as_ref())),
            tables => (side, tables[side].as_ref()),
        };
        let are_names = match table {
            _ if !self.is_numeric(column) => true,
            Some(table) if self.options.labels.is_none() => {
                labels == Labels::Names
                    && self
                        .names(column)
                        .all(|name| table.numbers.contains_key(name))
            }
            _ => labels == Labels::Names,
        };
        let empty_name = match dialect {
            _ if self.has_special_names => None,
            Dialect::OpenFst => EMPTY_NAMES.into_iter().find(|name| self.has_name(name)),
            Dialect::Lttoolbox => Some("ε"),
            Dialect::Foma | Dialect::Hfst => None,
        };
        for &(field, row) in &self.columns[column] {
            let name = self.rows.fields.get(field);
            let label = match (table, number(name).filter(|_| !are_names)) {
                (_, Some(0)) => Ok(Label::Empty),
                (Some(table), number) => look_up(table, name, number, symbols),
                (None, Some(number)) => {
                    if matches!(number, 1..=8 | 14..=31) && self.options.labels.is_none() {
                        reading.needs_table.get_or_insert(row);
                    }
                    character(number, labels, symbols)
                }
                (None, None) if empty_name.map(str::as_bytes) == Some(name) => Ok(Label::Empty),
                (None, None) if dialect == Dialect::OpenFst => Ok(openfst_label(name, symbols)),
                (None, None) => Ok(symbols.label(name)),
            };
            let label = label.map_err(|message| self.rows.error(row, message))?;
            reading.labels[side][field as usize] = Some(label);
        }
        Ok(())
    }

    fn difference(&self, both: [&Reading; 2], symbols: &Symbols) -> Option<Difference> {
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
        let &symbol = first
            .cutting_outputs
            .difference(&second.cutting_outputs)
            .next()?;
        let is_symbol = |&&(field, _): &&(Field, usize)| {
            first.labels[1][field as usize] == Some(Label::Text(symbol))
        };
        let text = quoted(symbols.text(symbol));
        let roles = [
            "is one symbol in the input too",
            "is cut apart in the input",
        ];
        Some((
            self.columns[1].iter().find(is_symbol)?.1,
            roles.map(|role| format!("{text} {role}")),
        ))
    }

    /// Refuses what is well formed, but that the reading cannot use.
    fn check(&self, reading: &Reading) -> Result<(), Diagnostic> {
        if let Some(row) = reading.needs_table {
            return Err(self.rows.error(row, "these labels look like the numbers of a symbol table").help(
                "name the table with the option `symbols`, or set the option `labels` to \"bytes\" \
                 if control characters are meant",
            ));
        }
        let second = match reading.style.dialect {
            Dialect::Lttoolbox => None,
            _ if self.rows.sections.len() > 1 => Some(self.rows.sections[1].first_row),
            Dialect::Foma => self.second_foma_machine(reading),
            Dialect::Hfst | Dialect::OpenFst => None,
        };
        second.map_or(Ok(()), |row| {
            let error = self.rows.error(row, "a second machine starts here");
            Err(error
                .help("compose or unite the machines before exporting, or export one to a file"))
        })
    }

    /// foma writes the start state's arcs first and the final states last, and no separator.
    fn second_foma_machine(&self, reading: &Reading) -> Option<usize> {
        let mut pairs = self.rows.rows.windows(2).enumerate();
        let restart = pairs
            .find(|(_, pair)| pair[0].target.is_none() && pair[1].target.is_some())?
            .0
            + 1;
        (self.rows.rows[restart].state == reading.starts[0] && restart > 1).then_some(restart)
    }
}

fn is_union(reading: &Reading) -> bool {
    reading.style.dialect == Dialect::Lttoolbox
}

fn look_up(
    table: &SymbolTable,
    field: &[u8],
    number: Option<u64>,
    symbols: &mut Symbols,
) -> Result<Label, String> {
    let number = number.or_else(|| table.numbers.get(field).copied());
    match number.and_then(|number| table.names.get_key_value(&number)) {
        Some((0, _)) => Ok(Label::Empty),
        Some((_, name)) => Ok(openfst_label(name, symbols)),
        None => Err(format!(
            "the label {} is not in `{}`",
            quoted(field),
            table.file
        )),
    }
}

/// OpenFst's files cannot hold a space, so by custom it has a name.
fn openfst_label(name: &[u8], symbols: &mut Symbols) -> Label {
    symbols.label(if name.eq_ignore_ascii_case(b"<space>") {
        b" "
    } else {
        name
    })
}

fn character(number: u64, labels: Labels, symbols: &mut Symbols) -> Result<Label, String> {
    let text = if labels == Labels::Bytes {
        vec![u8::try_from(number).map_err(|_| format!("the label {number} is not a byte"))?]
    } else {
        let character = u32::try_from(number).ok().and_then(char::from_u32);
        let character =
            character.ok_or_else(|| format!("the label {number} is not a character"))?;
        character.to_string().into_bytes()
    };
    Ok(Label::Text(symbols.id(&text)))
}

/// foma cuts its input by the symbols of both sides. That shows only for an output symbol which
/// other input could spell.
fn cutting_outputs(reading: &Reading, symbols: &Symbols) -> BTreeSet<SymbolId> {
    let inputs: BTreeSet<_> = reading.labels[0].iter().flatten().copied().collect();
    let characters = |label: &Label| match label {
        Label::Text(id) => Vec::from_iter(String::from_utf8_lossy(symbols.text(*id)).chars()),
        _ => Vec::new(),
    };
    let readable: BTreeSet<char> = inputs.iter().flat_map(characters).collect();
    let reads_anything = inputs.contains(&Label::Identity) || inputs.contains(&Label::Unknown);
    let outputs = reading.labels[1]
        .iter()
        .flatten()
        .filter(|label| !inputs.contains(label));
    let cutting = outputs.filter_map(|label| {
        let spelling = characters(label);
        let can_be_read = reads_anything || spelling.iter().all(|c| readable.contains(c));
        match label {
            Label::Text(id) if spelling.len() > 1 && can_be_read => Some(*id),
            _ => None,
        }
    });
    cutting.collect()
}

fn ask(styles: [Style; 2], (row, meanings): Difference, rows: &Rows) -> Diagnostic {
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
    rows.error(
        row,
        format!("this file can be read in more than one way, so it needs the option `{option}`"),
    )
    .note(format!("with `{option} = {}`, {}", values[0], meanings[0]))
    .note(format!("with `{option} = {}`, {}", values[1], meanings[1]))
}
