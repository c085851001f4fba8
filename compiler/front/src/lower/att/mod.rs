//! From the rows of an AT&T file to a relation on bytes.
//!
//! `graph` joins the rows up. Then `flags`, `cheapest` and `spelling` each take one feature out,
//! until only bytes are left.

mod cheapest;
mod flags;
mod graph;
mod spelling;
#[cfg(test)]
mod tests;

use fst_automata::{Budget, Nft};
use fst_base::diagnostic::{Diagnostic, Span};
use fst_base::files::{FileName, Files};
use fst_base::options::Options;
use fst_base::text;

use self::graph::Graph;
use self::spelling::Alphabet;
use crate::syntax::att::rows::Rows;
use crate::syntax::att::symbols::Symbols;
use crate::syntax::att::{dialect, symbol_table, truncation};

/// The relation on bytes that the file holds, and the place to blame if it is no function.
pub fn read(
    file: &FileName,
    options: &Options,
    files: &dyn Files,
    budget: &Budget,
) -> Result<(Nft, Span), Diagnostic> {
    relation(file, options, files, budget).map_err(|error| error.or_at(&file.span))
}

fn relation(
    file: &FileName,
    options: &Options,
    files: &dyn Files,
    budget: &Budget,
) -> Result<(Nft, Span), Diagnostic> {
    let load = |file: &FileName| text::decode(&file.display(), files.read(file)?, options.encoding);
    let table = |file: &Option<FileName>| {
        let parsed = file.as_ref().map(|file| symbol_table::parse(load(file)?));
        parsed.transpose()
    };
    let rows = Rows::parse(load(file)?)?;
    truncation::check_last_line(&rows)?;
    let tables = [
        table(&options.att.input_symbols)?,
        table(&options.att.output_symbols)?,
    ];
    let mut symbols = Symbols::default();
    let reading = dialect::choose(&rows, &options.att, &tables, &mut symbols)?;
    let graph = Graph::build(&rows, &reading)?;
    let alphabet = Alphabet::new(&reading, &options.att.alphabet, &mut symbols);
    let graph = flags::obey(graph, &reading, &symbols, &rows, budget)?.trim();
    let spell =
        |graph: &Graph, budget| spelling::on_bytes(graph, &alphabet, &symbols, &rows, budget);
    if !graph.weights_matter() {
        return Ok((spell(&graph, budget)?, file.span.clone()));
    }
    match cheapest::paths(&graph, budget) {
        Ok(cheapest) => {
            let name = file.display();
            let ties = Span::described(format!("paths of `{name}` that tie for the lowest weight"));
            Ok((spell(&cheapest.trim(), budget)?, ties))
        }
        Err(failure) => {
            // Where all paths agree, it does not matter which is the cheapest.
            let fresh = Budget::new(options.limits);
            match spell(&graph, &fresh) {
                Ok(all) if matches!(all.ambiguity(&fresh), Ok(None)) => {
                    Ok((all, file.span.clone()))
                }
                _ => Err(failure.diagnostic(&alphabet, &symbols, &rows)),
            }
        }
    }
}
