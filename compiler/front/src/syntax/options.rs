//! Options by name, as `#[fst(...)]` and the command line give them.

use fst_base::diagnostic::{Diagnostic, Lint, Span};
use fst_base::files::FileName;
use fst_base::options::{
    Alphabet, Column, Delimiter, Dialect, Experiments, Labels, Layout, Optimize, Options, Passes,
    Placement, SearchMethod, StateFormat, StateOrder, Strategy,
};
use fst_base::text;
use proc_macro2::TokenStream;

use super::rust::Rust;

/// What follows an option's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    /// Nothing, `true` or `false`.
    Flag,
    One,
    Several,
}

/// Every option, with what it takes and a line of help.
pub const OPTIONS: &[(&str, Takes, &str)] = &[
    (
        "profile",
        Takes::One,
        "A file of typical text, or a saved profile",
    ),
    ("strategy", Takes::One, "auto, code or table"),
    ("optimize", Takes::One, "speed, balanced or size"),
    (
        "ignore_case",
        Takes::Flag,
        "Match under Unicode simple case folding, or with =ascii fold only A to Z",
    ),
    (
        "key_type",
        Takes::One,
        "Read a map's keys as char or as this integer type",
    ),
    ("unique", Takes::Flag, "A repeated key is an error"),
    (
        "invert",
        Takes::Flag,
        "Read the output side, and write the input side",
    ),
    (
        "match_capitals",
        Takes::Flag,
        "A capital also matches its small letter, and the output gets it back",
    ),
    (
        "no_alloc",
        Takes::Flag,
        "It is an error if the static needs the allocator",
    ),
    ("allow", Takes::Several, "Silence the warnings of this name"),
    (
        "state_format",
        Takes::One,
        "For dictionary states: auto, list, binary, hash or direct",
    ),
    (
        "crate",
        Takes::One,
        "The path of fst-runtime in generated code",
    ),
    (
        "encoding",
        Takes::One,
        "The encoding of files that are not UTF-8, such as windows-1252",
    ),
    (
        "max_states",
        Takes::One,
        "The most states that one machine may have",
    ),
    (
        "max_work",
        Takes::One,
        "The most steps that compiling one static may take",
    ),
    (
        "key_column",
        Takes::One,
        "The column of the keys, by number from 1 or by name",
    ),
    ("value_columns", Takes::Several, "The columns of the values"),
    ("header", Takes::Flag, "The first row names the columns"),
    (
        "delimiter",
        Takes::One,
        "What stands between columns, or tab or whitespace",
    ),
    (
        "comment",
        Takes::Several,
        "What starts a comment in a list or a table",
    ),
    (
        "skip_lines",
        Takes::One,
        "How many lines at the top of a list or a table to pass over",
    ),
    (
        "ragged",
        Takes::Flag,
        "Rows may differ in their number of cells",
    ),
    (
        "keep_spaces",
        Takes::Flag,
        "The spaces around a cell belong to it",
    ),
    (
        "variable",
        Takes::One,
        "The INR variable that holds the machine",
    ),
    ("actions", Takes::Several, "The INR tokens that are actions"),
    (
        "dialect",
        Takes::One,
        "The writer of an AT&T file: foma, hfst, openfst or lttoolbox",
    ),
    (
        "labels",
        Takes::One,
        "What OpenFst labels stand for: names, numbers or bytes",
    ),
    (
        "symbols",
        Takes::One,
        "The symbol table of both sides of an AT&T file",
    ),
    (
        "input_symbols",
        Takes::One,
        "The symbol table of an AT&T file's input",
    ),
    (
        "output_symbols",
        Takes::One,
        "The symbol table of an AT&T file's output",
    ),
    (
        "acceptor",
        Takes::Flag,
        "The AT&T file has no output column",
    ),
    (
        "alphabet",
        Takes::Several,
        "Symbols of an AT&T machine that no arc names",
    ),
];

/// One option and its values.
#[derive(Clone, Debug)]
pub struct Setting {
    pub name: String,
    pub values: Vec<String>,
    /// A path written as tokens, which keeps `$crate` meaningful.
    pub tokens: Option<TokenStream>,
    pub span: Span,
}

impl Setting {
    pub fn apply(&self, options: &mut Options) -> Result<(), Diagnostic> {
        self.assign(options).map_err(|error| error.at(&self.span))
    }

    fn assign(&self, options: &mut Options) -> Result<(), Diagnostic> {
        match self.name.as_str() {
            "profile" => options.profile = Some(self.file()?),
            "strategy" => {
                options.strategy = self.choice(&[
                    ("auto", Strategy::Auto),
                    ("code", Strategy::Code),
                    ("table", Strategy::Table),
                ])?
            }
            "optimize" => {
                options.optimize = self.choice(&[
                    ("speed", Optimize::Speed),
                    ("balanced", Optimize::Balanced),
                    ("size", Optimize::Size),
                ])?
            }
            "ignore_case" => {
                let choices = [
                    ("true", (true, false)),
                    ("false", (false, false)),
                    ("ascii", (true, true)),
                ];
                (options.ignore_case, options.ascii_case) = match self.values.is_empty() {
                    true => (true, false),
                    false => self.choice(&choices)?,
                }
            }
            "key_type" => options.key_type = fst_base::key_type::KeyType::named(self.one()?)?,
            "unique" => options.unique = self.flag()?,
            "__all" => options.all_outputs = true,
            "invert" => options.invert = self.flag()?,
            "match_capitals" => options.match_capitals = self.flag()?,
            "no_alloc" => options.no_alloc = self.flag()?,
            "allow" => {
                for name in self.several()? {
                    options.allowed.push(self.among(name, Lint::NAMES)?);
                }
            }
            "state_format" => {
                options.state_format = self.choice(&[
                    ("auto", StateFormat::Auto),
                    ("list", StateFormat::List),
                    ("binary", StateFormat::Binary),
                    ("hash", StateFormat::Hash),
                    ("direct", StateFormat::Direct),
                ])?
            }
            "crate" => options.runtime_path = Some(self.path()?),
            "encoding" => options.encoding = Some(text::encoding(self.one()?)?),
            "max_states" => options.limits.max_states = Some(self.number()?),
            "max_work" => options.limits.max_work = Some(self.number()?),
            "key_column" => options.table.key_column = Some(column(self.one()?)?),
            "value_columns" => {
                options.table.value_columns = self
                    .several()?
                    .iter()
                    .map(|name| column(name))
                    .collect::<Result<_, _>>()?
            }
            "header" => options.table.header = self.flag()?,
            "delimiter" => options.table.delimiter = Some(self.delimiter()?),
            "comment" => options.table.comment = self.comment_marks()?,
            "skip_lines" => options.table.skip_lines = self.number()?,
            "ragged" => options.table.ragged = self.flag()?,
            "keep_spaces" => options.table.keep_spaces = self.flag()?,
            "variable" => options.inr.variable = Some(self.one()?.into()),
            "actions" => options.inr.actions = self.several()?.to_vec(),
            "dialect" => {
                options.att.dialect = Some(self.choice(&[
                    ("foma", Dialect::Foma),
                    ("hfst", Dialect::Hfst),
                    ("openfst", Dialect::OpenFst),
                    ("lttoolbox", Dialect::Lttoolbox),
                ])?)
            }
            "labels" => {
                options.att.labels = Some(self.choice(&[
                    ("names", Labels::Names),
                    ("numbers", Labels::Numbers),
                    ("bytes", Labels::Bytes),
                ])?)
            }
            "symbols" => {
                options.att.input_symbols = Some(self.file()?);
                options.att.output_symbols = Some(self.file()?);
            }
            "input_symbols" => options.att.input_symbols = Some(self.file()?),
            "output_symbols" => options.att.output_symbols = Some(self.file()?),
            "acceptor" => options.att.acceptor = Some(self.flag()?),
            "alphabet" => options.att.alphabet = self.several()?.to_vec(),
            name => return self.assign_experiment(name, &mut options.experiments),
        }
        Ok(())
    }

    fn assign_experiment(
        &self,
        name: &str,
        experiments: &mut Experiments,
    ) -> Result<(), Diagnostic> {
        match name {
            "__order" => {
                experiments.order = self.choice(&[
                    ("traffic", StateOrder::Traffic),
                    ("alphabetical", StateOrder::Alphabetical),
                    ("shuffled", StateOrder::Shuffled),
                ])?
            }
            "__search" => {
                experiments.search = self.choice(&[
                    ("optimal", SearchMethod::Optimal),
                    ("plain_match", SearchMethod::PlainMatch),
                    ("linear", SearchMethod::Linear),
                ])?
            }
            "__passes" => {
                experiments.passes = self.choice(&[
                    ("fewest", Passes::Fewest),
                    ("bimachine", Passes::Bimachine),
                    ("pipeline", Passes::Pipeline),
                    ("scanner", Passes::Scanner),
                    ("as_written", Passes::AsWritten),
                    ("no_scanner", Passes::NoScanner),
                ])?
            }
            "__layout" => {
                experiments.layout = self.choice(&[
                    ("cheapest", Layout::Cheapest),
                    ("hash", Layout::Hash),
                    ("double_array", Layout::DoubleArray),
                    ("states", Layout::States),
                ])?
            }
            "__alphabet" => {
                experiments.alphabet = self.choice(&[
                    ("cheapest", Alphabet::Cheapest),
                    ("bytes", Alphabet::Bytes),
                    ("classes", Alphabet::Classes),
                    ("characters", Alphabet::Characters),
                ])?
            }
            "__placement" => {
                experiments.placement = self.choice(&[
                    ("hot_paths", Placement::HotPaths),
                    ("depth_first", Placement::DepthFirstByTraffic),
                    ("alphabetical", Placement::Alphabetical),
                ])?
            }
            _ => {
                let error = Diagnostic::new(format!("unknown option `{name}`"));
                return Err(error.suggest(name, OPTIONS.iter().map(|(known, ..)| *known)));
            }
        }
        Ok(())
    }

    pub fn new(name: &str, values: impl IntoIterator<Item = impl ToString>) -> Self {
        Self {
            name: name.into(),
            values: values.into_iter().map(|value| value.to_string()).collect(),
            tokens: None,
            span: Span::described(format!("the option `{name}`")),
        }
    }

    fn takes(&self, what: &str) -> Diagnostic {
        Diagnostic::new(format!("`{}` takes {what}", self.name))
    }

    fn one(&self) -> Result<&str, Diagnostic> {
        match self.values.as_slice() {
            [value] => Ok(value),
            _ => Err(self.takes("one value")),
        }
    }

    fn several(&self) -> Result<&[String], Diagnostic> {
        if self.values.is_empty() {
            Err(self.takes("one value or more"))
        } else {
            Ok(&self.values)
        }
    }

    fn flag(&self) -> Result<bool, Diagnostic> {
        if self.values.is_empty() {
            Ok(true)
        } else {
            self.choice(&[("true", true), ("false", false)])
        }
    }

    fn file(&self) -> Result<FileName, Diagnostic> {
        Ok(FileName {
            path: self.one()?.into(),
            span: self.span.clone(),
        })
    }

    fn number<T: std::str::FromStr>(&self) -> Result<T, Diagnostic> {
        self.one()?
            .replace('_', "")
            .parse()
            .map_err(|_| self.takes("a whole number"))
    }

    fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T, Diagnostic> {
        self.among(self.one()?, choices)
    }

    fn among<T: Copy>(&self, value: &str, choices: &[(&str, T)]) -> Result<T, Diagnostic> {
        let chosen = choices
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(value));
        chosen.map(|(_, choice)| *choice).ok_or_else(|| {
            let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
            self.takes(&format!("one of {}, not {value:?}", names.join(", ")))
                .suggest(value, names)
        })
    }

    fn path(&self) -> Result<TokenStream, Diagnostic> {
        if let Some(tokens) = &self.tokens {
            return Ok(tokens.clone());
        }
        Rust::Path
            .parse_text(self.one()?)
            .ok_or_else(|| self.takes("a path, such as `my_crate::runtime`"))
    }

    fn delimiter(&self) -> Result<Delimiter, Diagnostic> {
        let text = self.one()?;
        // With letters or a backslash it is far likelier a name or an escape that is not known here.
        let is_sign = |c: char| !c.is_alphanumeric() && !"\"\\\r\n".contains(c);
        match text.as_bytes() {
            b"whitespace" => Ok(Delimiter::Whitespace),
            b"\\t" | b"tab" => Ok(Delimiter::Byte(b'\t')),
            &[byte] if !b"\"\r\n".contains(&byte) => Ok(Delimiter::Byte(byte)),
            [_, _, ..] if text.chars().all(is_sign) => Ok(Delimiter::Signs(text.into())),
            _ => Err(self.takes(
                "`tab`, `whitespace`, one ASCII character or signs such as `->`, other than a quote or a line end",
            )),
        }
    }

    fn comment_marks(&self) -> Result<Vec<String>, Diagnostic> {
        let marks = self.several()?;
        if marks
            .iter()
            .any(|mark| mark.is_empty() || mark.contains(['\r', '\n']))
        {
            return Err(self.takes("the text that starts a comment, such as \"#\""));
        }
        Ok(marks.to_vec())
    }
}

fn column(written: &str) -> Result<Column, Diagnostic> {
    let first = written.strip_suffix("..");
    match first.unwrap_or(written).parse() {
        Ok(0) => Err(Diagnostic::new("columns are counted from 1")),
        Ok(number) if first.is_some() => Ok(Column::From(number)),
        Ok(number) => Ok(Column::Number(number)),
        Err(_) => Ok(Column::Name(written.into())),
    }
}
