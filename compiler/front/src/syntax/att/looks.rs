//! The ways in which a file may be meant, by its looks and the options.

use fst_base::diagnostic::Diagnostic;
use fst_base::options::{Dialect, Labels};

use super::dialect::{EMPTY_NAMES, File, Style};
use super::rows::{Field, Row, number};
use super::symbols::ESCAPES;
use super::weight;

impl File<'_> {
    pub(super) fn styles(&self) -> Result<Vec<Style>, Diagnostic> {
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
        // By field, whether it is some row's weight. The last stands for the rows that have none.
        let mut is_weight = vec![false; self.rows.fields.len() + 1];
        for row in rows {
            is_weight[row
                .weight()
                .map_or(self.rows.fields.len(), |field| field as usize)] = true;
        }
        let all_weighted = is_weight.pop() == Some(false);
        let is_zero = |field: usize| {
            is_weight[field] && weight::parse(self.rows.fields.get(field as Field)) == Some(0)
        };
        let unweighted = !is_weight.contains(&true);
        let has_raw_blanks = self.has_name(" ") || self.has_name("\t");
        let is_escaped = |name: &[u8]| ESCAPES.iter().any(|escape| name == escape.0.as_bytes());
        // foma writes blanks as they are, and has only `@0@` for the empty string.
        let is_not_foma = self.has_name("@_EPSILON_SYMBOL_@")
            || self.names(0).chain(self.names(1)).any(is_escaped);
        let has_tags = self
            .names(0)
            .chain(self.names(1))
            .any(|name| matches!(name, [b'<', _, .., b'>']));
        // Without `-H`, `lt-print` writes the empty string and the Greek letter alike.
        let is_lt_print = self.rows.has_trailing_tab
            || (all_weighted
                && !self.has_special_names
                && (has_raw_blanks || (has_tags && self.has_name("ε"))));
        Ok(match self.has_special_names {
            false if is_lt_print && self.is_greek() => vec![Lttoolbox, Hfst],
            _ if self.rows.has_trailing_tab => vec![Lttoolbox],
            true if unweighted && is_not_foma => vec![Hfst],
            true if unweighted && has_raw_blanks => vec![Foma],
            // HFST leaves the weights out when asked to, and for its unweighted back ends.
            true if unweighted => vec![Foma, Hfst],
            true if all_weighted => vec![Hfst, Lttoolbox],
            true => vec![Hfst],
            false if EMPTY_NAMES[..2].iter().any(|name| self.has_name(name)) => vec![OpenFst],
            false if self.has_short_arc() || self.options.acceptor == Some(true) => vec![OpenFst],
            false if unweighted && has_raw_blanks => vec![Foma],
            false if unweighted => vec![Foma, OpenFst],
            false if !all_weighted => vec![OpenFst],
            false if is_lt_print => vec![Lttoolbox],
            false if (0..is_weight.len()).any(is_zero) => vec![Hfst, Lttoolbox],
            false => vec![Hfst, Lttoolbox, OpenFst],
        })
    }

    /// Whether `ε` may well be a letter: in Greek the other small letters are ten times as common
    /// as it is, and in any other dictionary the empty string is far more common than they are.
    pub(super) fn is_greek(&self) -> bool {
        let is_letter = |field: &Field| {
            matches!(
                self.rows.fields.get(*field),
                [0xCE, 0xAC..=0xBF] | [0xCF, 0x80..=0x8E]
            )
        };
        let letters = Vec::from_iter((0..self.rows.fields.len() as Field).filter(is_letter));
        let epsilon = self.rows.fields.find("ε".as_bytes());
        if epsilon.is_none() || letters.len() == 1 {
            return false;
        }
        let (mut others, mut epsilons) = (0, 0);
        for arc in self.arcs() {
            for field in &arc.fields[..2] {
                match field {
                    _ if *field == epsilon => epsilons += 1,
                    Some(field) if letters.contains(field) => others += 1,
                    _ => {}
                }
            }
        }
        10 * others >= epsilons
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
                match self.looks_like_utf8() {
                    true => vec![Labels::Bytes],
                    false => vec![Labels::Numbers, Labels::Bytes],
                }
            }
            None => vec![Labels::Names, Labels::Numbers, Labels::Bytes],
        }
    }

    /// Whether the numbers are the bytes of UTF-8, as Pynini's are. As code points some would be
    /// controls that no text has, and a symbol table would not leave out just what UTF-8 never uses.
    pub(super) fn looks_like_utf8(&self) -> bool {
        let has = |wanted: fn(u64) -> bool| {
            self.names(0)
                .chain(self.names(1))
                .filter_map(number)
                .any(wanted)
        };
        has(|label| matches!(label, 0x80..=0x9F))
            && has(|label| matches!(label, 0xC2..=0xF4))
            && !has(|label| matches!(label, 0xC0 | 0xC1 | 0xF5..))
    }

    fn arcs(&self) -> impl Iterator<Item = &Row> {
        self.rows.rows.iter().filter(|row| row.target.is_some())
    }

    fn has_short_arc(&self) -> bool {
        self.arcs().any(|arc| arc.fields[1].is_none())
    }

    pub(super) fn names(&self, column: usize) -> impl Iterator<Item = &[u8]> {
        self.columns[column]
            .iter()
            .map(|&(field, _)| self.rows.fields.get(field))
    }

    pub(super) fn has_name(&self, name: &str) -> bool {
        self.rows.fields.find(name.as_bytes()).is_some()
    }

    pub(super) fn is_numeric(&self, column: usize) -> bool {
        self.names(column).all(|name| number(name).is_some())
    }
}
