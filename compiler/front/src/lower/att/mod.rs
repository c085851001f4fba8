//! From the rows of an AT&T file to a relation.
//!
//! `graph` joins the rows up, and `draft` hands that on as it is, for a `Relation`. For any other
//! use `flags`, `cheapest`, `marks` and `bytes` each take one feature out, until only bytes are
//! left.

mod alphabet;
mod bytes;
mod cheapest;
mod draft;
mod flags;
mod graph;
mod marks;
#[cfg(test)]
mod tests;

use fst_automata::{Budget, Nft};
use fst_base::diagnostic::{Diagnostic, Lint, Span};
use fst_base::files::{FileName, Files};
use fst_base::options::{Limits, Options};
use fst_base::text;

use self::alphabet::InputSymbols;
use self::graph::Graph;
use crate::syntax::att::dialect::Reading;
use crate::syntax::att::rows::Rows;
use crate::syntax::att::symbols::Symbols;
use crate::syntax::att::weight::Weight;
use crate::syntax::att::{dialect, gzip, symbol_table, truncation};

/// The cheapest paths of the file on bytes, and the place to blame if they are no function.
pub fn read(
    file: &FileName,
    options: &Options,
    files: &dyn Files,
    budget: &Budget,
) -> Result<(Nft, Span), Diagnostic> {
    let import = Import::read(file, false, options, files);
    let paths = import.and_then(|import| import.cheapest_paths(budget));
    paths.map_err(|error| error.or_at(&file.span))
}

/// A file's machine, in the direction in which it is to run.
pub struct Import {
    file: FileName,
    limits: Limits,
    rows: Rows,
    reading: Reading,
    symbols: Symbols,
    alphabet: InputSymbols,
    graph: Graph,
}

impl Import {
    /// If `inverted`, the machine reads the second label of each arc.
    pub fn read(
        file: &FileName,
        inverted: bool,
        options: &Options,
        files: &dyn Files,
    ) -> Result<Self, Diagnostic> {
        let load = |file: &FileName| {
            let name = file.display();
            text::decode(
                &name,
                gzip::unpack(&name, files.read(file)?)?,
                options.encoding,
            )
        };
        let table = |file: &Option<FileName>| {
            let parsed = file.as_ref().map(|file| symbol_table::parse(load(file)?));
            parsed.transpose()
        };
        let rows = Rows::parse(load(file)?)?;
        truncation::check_last_line(&rows)?;
        if rows.rows.is_empty() {
            let warning = Diagnostic::new(format!(
                "`{}` is empty, so it accepts nothing",
                file.display()
            ));
            let warning = warning
                .at(&file.span)
                .help("an export that fails leaves such a file");
            options.warn(Lint::EmptyMachine, warning);
        }
        let tables = [
            table(&options.att.input_symbols)?,
            table(&options.att.output_symbols)?,
        ];
        let mut symbols = Symbols::default();
        let reading =
            dialect::choose(&rows, usize::from(inverted), options, &tables, &mut symbols)?;
        Ok(Self {
            file: file.clone(),
            limits: options.limits,
            graph: Graph::build(&rows, &reading)?,
            alphabet: InputSymbols::new(&reading, &options.att.alphabet, &mut symbols),
            rows,
            reading,
            symbols,
        })
    }

    /// Every path that the flags allow. Each weight is added to `weights`, and becomes the action
    /// with that number.
    pub fn all_paths(
        mut self,
        weights: &mut Vec<Weight>,
        budget: &Budget,
    ) -> Result<Nft, Diagnostic> {
        self.obey_flags(budget)?;
        self.on_bytes(&self.graph, Some(weights), budget)
    }

    /// For each input, the paths of least weight, and the place to blame if they differ.
    pub fn cheapest_paths(mut self, budget: &Budget) -> Result<(Nft, Span), Diagnostic> {
        self.obey_flags(budget)?;
        let whole = self.file.span.clone();
        if !self.graph.weights_matter() {
            return Ok((self.on_bytes(&self.graph, None, budget)?, whole));
        }
        match cheapest::paths(&self.graph, budget) {
            Ok(cheapest) => {
                let name = self.file.display();
                let ties =
                    Span::described(format!("paths of `{name}` that tie for the lowest weight"));
                Ok((self.on_bytes(&cheapest.trimmed(), None, budget)?, ties))
            }
            Err(failure) => {
                // Where all paths agree, it does not matter which is the cheapest.
                let fresh = Budget::new(self.limits);
                match self.on_bytes(&self.graph, None, &fresh) {
                    Ok(all) if matches!(all.ambiguity(&fresh), Ok(None)) => Ok((all, whole)),
                    _ => Err(failure
                        .diagnostic(&self.alphabet, &self.symbols, &self.rows)
                        .note(AT_RUN_TIME)),
                }
            }
        }
    }

    fn obey_flags(&mut self, budget: &Budget) -> Result<(), Diagnostic> {
        let graph = std::mem::take(&mut self.graph);
        let obedient = flags::obey(graph, &self.reading.flags, budget);
        self.graph = obedient
            .map_err(|limit| Diagnostic::from(limit).note(AT_RUN_TIME))?
            .trimmed();
        Ok(())
    }

    fn unknown_output(&self, row: usize) -> Diagnostic {
        let message = "this arc writes an unknown symbol, which stands for no particular text";
        let help = match self.reading.input_side {
            0 => "restrict the outputs before exporting, or read the other side with `invert`",
            _ => "the machine is inverted: restrict its first side before exporting",
        };
        self.rows.error(row, message).help(help)
    }
}

const AT_RUN_TIME: &str = "a `Relation` that is just this import, or `fstc run --all`, leaves flags and weights to run time";
