//! `fstc compile`.

use std::fs;
use std::io::{self, IsTerminal};

use clap::ValueEnum;
use fst_build::__private::{DEFAULT_BLOCK_SIZE, Diagnostic, Export, RustFile};

use crate::{
    explain::{Dot, Explanation},
    failure::{Failure, Result, complain},
    progress,
    source::{self, Source},
    streams::Output,
};

#[derive(clap::Args)]
pub struct Compile {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    output: Output,
    /// What to write; without this flag the output's extension decides
    #[arg(long)]
    format: Option<Format>,
    /// The size of a paged dictionary's blocks
    #[arg(long, alias = "block_size", value_name = "BYTES", default_value_t = DEFAULT_BLOCK_SIZE)]
    block_size: usize,
    /// Draw only this many of the busiest states in DOT
    #[arg(long, value_name = "COUNT")]
    states: Option<usize>,
    /// Write nothing, and fail if the output file is not what would be written
    #[arg(long, requires = "path")]
    check: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// One file that needs only fst-runtime (.rs)
    Rust,
    /// A dictionary that is read a block at a time (.paged)
    Paged,
    /// Sets and maps as statics of the phf crate
    Phf,
    /// A one-pass transducer as AT&T text (.att)
    Att,
    /// A graph for Graphviz (.dot, .gv)
    Dot,
}

impl Compile {
    pub fn execute(mut self) -> Result {
        let format = self.format()?;
        self.output.refuse_to_overwrite(&self.source.file)?;
        self.source.refuse_paged()?;
        let bytes = match format {
            Format::Rust => RustFile::formatted(&self.source.plan_all()?, None, &pretty)
                .text
                .into_bytes(),
            Format::Paged => self.paged()?,
            Format::Phf => {
                let mut text = String::from(fst_build::__private::PHF_HEADER);
                for built in self.source.build_all()? {
                    text += &built.phf()?;
                }
                text.into_bytes()
            }
            Format::Att => self.source.for_export().build_one()?.att()?.into_bytes(),
            Format::Dot => {
                let planned = source::plan(self.source.build_one()?)?;
                let explanation = Explanation::of(&planned, self.states.unwrap_or(usize::MAX));
                Dot(&explanation).to_string().into_bytes()
            }
        };
        if self.check {
            self.compare(&bytes, format)
        } else {
            self.output.write(&bytes)
        }
    }

    fn compare(&self, fresh: &[u8], format: Format) -> Result {
        let path = self
            .output
            .path()
            .ok_or_else(|| Diagnostic::new("`--check` needs the file to compare, in `--output`"))?;
        let problem = match fs::read(path) {
            Ok(stored) if stored == fresh => return Ok(()),
            // Git may check text out with the line ends of Windows.
            Ok(stored)
                if format != Format::Paged
                    && String::from_utf8_lossy(&stored)
                        .replace("\r\n", "\n")
                        .as_bytes()
                        == fresh =>
            {
                return Ok(());
            }
            Ok(_) => "is out of date",
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => "does not exist",
            Err(cause) => return Err(Failure::reading(path.display(), cause)),
        };
        let error = Diagnostic::new(format!("`{}` {problem}", path.display()));
        complain(fst_build::Error::from(
            error.help("run the same command without `--check`"),
        ));
        Err(Failure::Rejected)
    }

    fn format(&self) -> Result<Format> {
        Ok(match (self.format, self.output.extension().as_deref()) {
            (Some(format), _) => format,
            (_, None | Some("rs")) => Format::Rust,
            (_, Some("paged")) => Format::Paged,
            (_, Some("att")) => Format::Att,
            (_, Some("dot" | "gv")) => Format::Dot,
            _ => Err(
                Diagnostic::new("the output's name does not tell its format")
                    .help("end it in .rs, .paged, .att or .dot, or add `--format`"),
            )?,
        })
    }

    fn paged(&self) -> Result<Vec<u8>> {
        if self.output.path().is_none() && io::stdout().is_terminal() {
            let error = Diagnostic::new("a paged dictionary is not text");
            return Err(error.help("name a file with `--output`").into());
        }
        let built = self.source.build_one()?;
        let write = || built.paged(self.block_size);
        Ok(progress::spinning(
            format!("paging {}", built.name()),
            write,
        )?)
    }
}

/// People read and review committed code, so it gets a real formatter.
fn pretty(items: proc_macro2::TokenStream) -> Option<String> {
    Some(prettyplease::unparse(&syn::parse2(items).ok()?))
}
