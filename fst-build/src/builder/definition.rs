//! Where a transducer or a relation comes from: what their builders share.

use fst_base::diagnostic::{Diagnostic, Source};
use fst_base::exports;
use fst_base::files::{FileName, Files};
use fst_driver::{Built, Error, import_for};
use fst_front::syntax::grammar::{self, Body, Expr, Import, Kind, Static, Tokens};

use super::Common;

pub(super) enum Definition {
    File(FileName, Option<Import>),
    Expression(String),
}

impl Common {
    /// Gives a builder its definition, of which it may have only one.
    pub(super) fn define(&mut self, slot: &mut Option<Definition>, definition: Definition) {
        if slot.replace(definition).is_some() {
            let error = Diagnostic::new(format!("`{}` is given two definitions", self.name));
            self.mistakes.push(error.help(
                "combine them in one, as in `.grammar(r#\"inr(\"a.inr\") >> att(\"b.att\")\"#)`",
            ));
        }
    }

    pub(super) fn build_definition(
        &self,
        definition: Option<&Definition>,
        kind: Kind,
    ) -> Result<Built, Error> {
        self.build(|head, files| {
            let expr = match definition {
                None => return Err(self.no_source("`file` or `grammar`")),
                Some(Definition::Expression(text)) => {
                    let source = Source::new(&self.name, text.as_bytes());
                    grammar::parse_expression(Tokens::from_source(&source)?)?
                }
                Some(Definition::File(file, import)) => {
                    match import.or_else(|| import_for(file, &self.options)) {
                        Some(import) => Expr::import(import, file)?,
                        None => return Err(unknown_format(file, files).into()),
                    }
                }
            };
            let body = Body::Expr(Expr::named(&head, expr));
            let options = self.options.clone();
            Ok(Built::from_static(
                &Static {
                    head,
                    options,
                    kind,
                    body,
                },
                files,
            )?)
        })
    }
}

fn unknown_format(file: &FileName, files: &dyn Files) -> Diagnostic {
    let name = file.display();
    let bytes = files.read(file).unwrap_or_default();
    exports::refuse(&name, &bytes).err().unwrap_or_else(|| {
        let help =
            "call `inr` or `att` in place of `file`, or `fst_build::compile` for a `.fst` file";
        Diagnostic::new(format!(
            "the extension of `{name}` does not tell its format"
        ))
        .help(help)
    })
}

/// The constructor, and the setters that name a definition or say how to read it.
macro_rules! definition_setters {
    () => {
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

        fn define(mut self, definition: Definition) -> Self {
            self.common.define(&mut self.definition, definition);
            self
        }
    };
}
pub(super) use definition_setters;
