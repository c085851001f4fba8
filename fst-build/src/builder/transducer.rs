//! The builder of transducers.

use std::path::Path;

use fst_base::diagnostic::{Diagnostic, Source};
use fst_base::files::{FileName, replace_file};
use fst_driver::{Built, Error, import_for};
use fst_front::syntax::grammar;
use fst_front::syntax::grammar::{Body, Expr, Import, Kind, Static, Tokens};

use super::{Common, common_setters};
use crate::export::Export;
use crate::{Dialect, Labels};

/// Builds a `Transducer` from an INR grammar, an AT&T machine, a table or an expression.
///
/// ```no_run
/// // build.rs; the crate then has `fst_runtime::include_fst!("TAGS");`
/// fn main() -> Result<(), fst_build::Error> {
///     fst_build::Transducer::new("TAGS").file("tags.inr").compile()
/// }
/// ```
#[must_use = "a builder does nothing until `compile` or `write_att`"]
pub struct Transducer {
    common: Common,
    definition: Option<Definition>,
}

enum Definition {
    File(FileName, Option<Import>),
    Expression(String),
}

impl Transducer {
    /// Starts a `pub static` with this name.
    pub fn new(name: impl AsRef<str>) -> Self {
        Self {
            common: Common::new(name.as_ref()),
            definition: None,
        }
    }

    /// Reads the machine from an `.inr` or `.att` file, or input/output pairs from `.tsv` or `.csv`.
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        self.define(Definition::File(FileName::given(path.as_ref()), None))
    }

    /// Reads an INR grammar, whatever the file's extension.
    pub fn inr(self, path: impl AsRef<Path>) -> Self {
        self.define(Definition::File(
            FileName::given(path.as_ref()),
            Some(Import::Inr),
        ))
    }

    /// Reads an AT&T machine, whatever the file's extension.
    pub fn att(self, path: impl AsRef<Path>) -> Self {
        self.define(Definition::File(
            FileName::given(path.as_ref()),
            Some(Import::Att),
        ))
    }

    /// Takes an expression of the grammar language, which `let` items may precede.
    pub fn grammar(self, expression: impl Into<String>) -> Self {
        self.define(Definition::Expression(expression.into()))
    }

    /// Takes the outputs of a table from these columns, by number from 1 or by name.
    pub fn value_columns(self, columns: impl IntoIterator<Item = impl ToString>) -> Self {
        self.option("value_columns", columns)
    }

    /// Takes the machine from this INR variable instead of the last one assigned.
    pub fn variable(self, name: &str) -> Self {
        self.option("variable", [name])
    }

    /// Declares INR tokens to be actions. Each reaches the caller's closure as its name.
    pub fn actions(self, tokens: impl IntoIterator<Item = impl ToString>) -> Self {
        self.option("actions", tokens)
    }

    /// Says which program wrote the AT&T file, where the file does not show it.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.common.options.att.dialect = Some(dialect.twin());
        self
    }

    /// Says what the labels of an OpenFst machine stand for, where the file does not show it.
    pub fn labels(mut self, labels: Labels) -> Self {
        self.common.options.att.labels = Some(labels.twin());
        self
    }

    /// Names the OpenFst symbol table of both sides of the AT&T file.
    pub fn symbols(self, path: impl AsRef<Path>) -> Self {
        self.input_symbols(&path).output_symbols(&path)
    }

    /// Names the OpenFst symbol table of the AT&T file's input side.
    pub fn input_symbols(mut self, path: impl AsRef<Path>) -> Self {
        self.common.options.att.input_symbols = Some(FileName::given(path.as_ref()));
        self
    }

    /// Names the OpenFst symbol table of the AT&T file's output side.
    pub fn output_symbols(mut self, path: impl AsRef<Path>) -> Self {
        self.common.options.att.output_symbols = Some(FileName::given(path.as_ref()));
        self
    }

    /// Says whether the AT&T file lacks the output column, as after `fstprint --acceptor`.
    pub fn acceptor(self, acceptor: bool) -> Self {
        self.option("acceptor", [acceptor])
    }

    /// Names the symbols of the AT&T machine's alphabet that no arc mentions.
    pub fn alphabet(self, symbols: impl IntoIterator<Item = impl ToString>) -> Self {
        self.option("alphabet", symbols)
    }

    /// Reads the output side of the machine, and writes the input side.
    pub fn invert(self) -> Self {
        self.option("invert", [true])
    }

    common_setters!();

    /// Writes the static to `OUT_DIR`, for `include_fst!` with its name.
    ///
    /// # Errors
    ///
    /// Reports an unreadable or malformed file, a grammar that is no function, a bad option or a
    /// passed limit, with its place.
    pub fn compile(self) -> Result<(), Error> {
        self.common.write(self.build()?)
    }

    /// Writes the machine in the AT&T text format.
    ///
    /// # Errors
    ///
    /// As [`compile`](Self::compile), and if the machine takes more than one pass.
    pub fn write_att(self, path: impl AsRef<Path>) -> Result<(), Error> {
        Ok(replace_file(
            path.as_ref(),
            self.build()?.att()?.as_bytes(),
        )?)
    }

    fn define(mut self, definition: Definition) -> Self {
        if self.definition.replace(definition).is_some() {
            let error = Diagnostic::new(format!("`{}` is given two definitions", self.common.name));
            self.common.mistakes.push(error.help(
                "combine them in one, as in `.grammar(r#\"inr(\"a.inr\") >> att(\"b.att\")\"#)`",
            ));
        }
        self
    }

    fn build(&self) -> Result<Built, Error> {
        let options = &self.common.options;
        self.common.build(|head, files| {
            let expr = match &self.definition {
                None => return Err(self.common.no_source("`file` or `grammar`")),
                Some(Definition::Expression(text)) => {
                    grammar::parse_expression(Tokens::from_source(&Source::new(&self.common.name, text.as_bytes()))?)?
                }
                Some(Definition::File(file, import)) => {
                    let import = import.or_else(|| import_for(file, options)).ok_or_else(|| {
                        Diagnostic::new(format!("the extension of `{}` does not tell its format", file.display()))
                            .help("call `inr` or `att` in place of `file`, or `fst_build::compile` for a `.fst` file")
                    })?;
                    Expr::import(import, file)?
                }
            };
            let body = Body::Expr(Expr::named(&head, expr));
            let item = Static { head, options: options.clone(), kind: Kind::Transducer { action: None }, body };
            Ok(Built::from_static(&item, files)?)
        })
    }
}
