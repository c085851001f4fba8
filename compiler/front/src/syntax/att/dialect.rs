//! Settles what the fields of a file mean.
//!
//! The file is read in every way that its looks and the options allow. Unless all those readings
//! give the same machine, the user has to choose.

use fst_base::diagnostic::{Diagnostic, Lint, quoted};
use fst_base::options::{AttOptions, Dialect, Labels, Options};

use super::differences::{GREEK_HELP, ask};
use super::flags::Flags;
use super::rows::{Field, Rows, number};
use super::symbol_table::SymbolTable;
use super::symbols::{Label, SymbolId, Symbols};

/// One way to read a file.
pub struct Reading {
    pub style: Style,
    /// The start state of each machine in the file.
    pub starts: Vec<u32>,
    /// For the first and the second label of an arc, what each field means there.
    pub labels: [Vec<Option<Label>>; 2],
    /// Which of the two the machine reads: 0, or 1 if it is inverted.
    pub input_side: usize,
    /// The flags on that side.
    pub flags: Flags,
    /// Symbols that are only ever written, and yet affect how the input is cut.
    pub cutting_outputs: Vec<SymbolId>,
    /// The first row with a number that is unlikely to be a character.
    needs_table: Option<usize>,
}

impl Reading {
    /// Whether a symbol and the combining marks behind it are one unknown symbol.
    pub fn joins_marks(&self) -> bool {
        self.style.dialect == Dialect::Foma
    }

    /// Whether each character of a symbol stands in some symbol that the machine reads.
    pub(super) fn can_read_text_of(&self, symbol: SymbolId, symbols: &Symbols) -> bool {
        String::from_utf8_lossy(symbols.text(symbol)).chars().all(|character| {
            self.labels[self.input_side].iter().any(|label| {
                matches!(label, Some(Label::Text(id)) if String::from_utf8_lossy(symbols.text(*id)).contains(character))
            })
        })
    }
}

#[derive(Clone, Copy)]
pub struct Style {
    pub dialect: Dialect,
    pub acceptor: bool,
    pub(super) labels: Labels,
}

/// What OpenFst's label 0 is commonly called, most likely first.
pub(super) const EMPTY_NAMES: [&str; 3] = ["<eps>", "<epsilon>", "ε"];

/// What lttoolbox's own programs read as any character and any tag.
const LTTOOLBOX_WILDCARDS: [&str; 2] = ["<ANY_CHAR>", "<ANY_TAG>"];

pub fn choose(
    rows: &Rows,
    input_side: usize,
    options: &Options,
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
        input_side,
        options: &options.att,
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
        // Only a wildcard can read this symbol's characters, so they differ only on an input that
        // holds the very symbol. That is true of most files of rules, and too rare to refuse them.
        if let Some(&output) = chosen.cutting_outputs.first() {
            let difference = file.cutting_difference(&chosen, output, symbols);
            let mut warning = ask([chosen.style, other.style], difference, rows);
            warning.message = "this file is read as foma's, but HFST may have written it".into();
            options.warn(Lint::FileFormat, warning);
        }
    }
    if chosen.style.dialect == Dialect::Lttoolbox && !file.has_special_names && file.is_greek() {
        let warning = rows.error(
            0,
            "every `ε` is read as the empty string, though this looks like Greek",
        );
        options.warn(Lint::FileFormat, warning.help(GREEK_HELP));
    }
    file.check(&chosen)?;
    Ok(chosen)
}

pub(super) struct File<'a> {
    pub rows: &'a Rows,
    /// The distinct fields of the third and the fourth column, each with its first row.
    pub columns: [Vec<(Field, usize)>; 2],
    pub has_special_names: bool,
    input_side: usize,
    pub options: &'a AttOptions,
    pub tables: &'a [Option<SymbolTable>; 2],
}

impl File<'_> {
    fn read(&self, style: Style, symbols: &mut Symbols) -> Result<Reading, Diagnostic> {
        let mut reading = Reading {
            style,
            starts: self.starts(style.dialect)?,
            labels: [(); 2].map(|()| vec![None; self.rows.fields.len()]),
            input_side: self.input_side,
            flags: Flags::default(),
            cutting_outputs: Vec::new(),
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
                    // Control characters other than blanks, which tables number their first symbols as.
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
            if let (Label::Flag(id), true) = (label, side == self.input_side) {
                let added = reading.flags.add(id, symbols.text(id), dialect);
                added.map_err(|message| self.rows.error(row, message))?;
            }
            reading.labels[side][field as usize] = Some(label);
        }
        Ok(())
    }

    /// Refuses what is well formed, but that the reading cannot use.
    fn check(&self, reading: &Reading) -> Result<(), Diagnostic> {
        if let Some(row) = reading.needs_table.filter(|_| !self.looks_like_utf8()) {
            return Err(self.rows.error(row, "these labels look like the numbers of a symbol table").help(
                "name the table with the option `symbols`, or set the option `labels` to \"bytes\" \
                 if control characters are meant",
            ));
        }
        for &(field, row) in &self.columns[self.input_side] {
            let name = String::from_utf8_lossy(self.rows.fields.get(field));
            // Hand-made files of other dialects may use these names for plain symbols.
            let may_be_lttoolbox =
                self.options.dialect.is_none() || reading.style.dialect == Dialect::Lttoolbox;
            if may_be_lttoolbox && LTTOOLBOX_WILDCARDS.contains(&&*name) {
                let message = format!("lttoolbox's wildcard `{name}` is not supported");
                return Err(self
                    .rows
                    .error(row, message)
                    .help("if it is a plain symbol, set the option `dialect` to \"hfst\""));
            }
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
        let rows = &self.rows.rows;
        // Other programs list the final states first.
        let first_arc = rows.iter().position(|row| row.target.is_some())?;
        let restart = (first_arc + 1..rows.len())
            .find(|&at| rows[at - 1].target.is_none() && rows[at].target.is_some())?;
        (rows[restart].state == reading.starts[0]).then_some(restart)
    }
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
/// could also be read as several others.
fn cutting_outputs(reading: &Reading, symbols: &Symbols) -> Vec<SymbolId> {
    let inputs = &reading.labels[reading.input_side];
    let reads_anything =
        inputs.contains(&Some(Label::Identity)) || inputs.contains(&Some(Label::Unknown));
    let mut cutting = Vec::new();
    for label in &reading.labels[1 - reading.input_side] {
        if let Some(Label::Text(id)) = *label
            && symbols.is_long(id)
            && !inputs.contains(label)
            && (reads_anything || reading.can_read_text_of(id, symbols))
        {
            cutting.push(id);
        }
    }
    cutting
}
