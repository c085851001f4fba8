//! The file that a command works on, with the compiler's options as flags.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use fst_build::__private::{Built, Diagnostic, OPTIONS, Planned, Setting, Takes};
use fst_driver::Tracer;
use fst_runtime::paged;

use crate::{
    failure::{Failure, Result, complain},
    kind::Kind,
    progress,
};

#[derive(Args)]
pub struct Source {
    /// A grammar (.fst, .inr), a machine (.att), a table (.tsv, .csv), a word list, a Hunspell dictionary (.dic) or a paged dictionary
    pub file: PathBuf,
    /// Which static or `let` of a .fst file; for any other file, what to call the static
    #[arg(long, value_name = "NAME")]
    name: Option<String>,
    /// Compile a relation, which keeps every output of an input; `run` writes them all
    #[arg(long)]
    pub all: bool,
    #[command(flatten)]
    kind: Kind,
    #[command(flatten)]
    flags: Flags,
}

impl Source {
    /// Every static of the file, or the one that was named.
    pub fn build_all(&self) -> Result<Vec<Built>> {
        let import = self.kind.import(&self.file, &self.flags.0)?;
        let mut settings = self.flags.0.clone();
        // Only a relation can match capitals.
        if self.all || settings.iter().any(|it| it.name == "match_capitals") {
            settings.push(Setting::new("__all", [true]));
        }
        let build = || fst_driver::load_as(&self.file, self.name.as_deref(), import, &settings);
        let statics = progress::spinning(format!("building {}", self.file.display()), build)?;
        for warning in statics
            .iter()
            .flat_map(|built| built.options().warnings.take())
        {
            complain(fst_driver::draw_warning(&warning));
        }
        Ok(statics)
    }

    pub fn build_one(&self) -> Result<Built> {
        self.only(self.build_all()?, Built::name)
    }

    /// Hands `show` what tells the story of an input. That needs no machine for the whole grammar, so
    /// it works for one that is refused.
    pub fn tracing(&self, show: impl FnOnce(&mut Tracer) -> Result) -> Result {
        self.refuse_paged()?;
        let import = self.kind.import(&self.file, &self.flags.0)?;
        let (statics, mistakes, files) =
            fst_driver::declarations(&self.file, self.name.as_deref(), import, &self.flags.0)?;
        if !mistakes.is_empty() {
            return Err(fst_build::Error::from(mistakes).into());
        }
        let item = self.only(statics, |item| item.head.name.to_string())?;
        fst_driver::tracing(&item, &files, show)?
    }

    fn only<T>(&self, statics: Vec<T>, name: fn(&T) -> String) -> Result<T> {
        let [only] = <[T; 1]>::try_from(statics).map_err(|statics| {
            let names = Vec::from_iter(statics.iter().map(name));
            Diagnostic::new(format!(
                "`{}` declares several statics",
                self.file.display()
            ))
            .help(format!("choose one with `--name`: {}", names.join(", ")))
        })?;
        Ok(only)
    }

    /// Only a machine without scanners can be exported.
    pub fn for_export(&mut self) -> &Self {
        self.flags.0.push(Setting::new("__passes", ["no_scanner"]));
        self
    }

    pub fn plan_all(&self) -> Result<Vec<Planned>> {
        self.build_all()?.into_iter().map(plan).collect()
    }

    /// Opens the file if its contents show it to be a paged dictionary.
    pub fn paged(&self) -> Result<Option<paged::Dictionary>> {
        const CACHE_BYTES: usize = 4 << 20;
        // Looking into a pipe would use it up.
        if !self.file.is_file() {
            return Ok(None);
        }
        match (
            paged::Dictionary::open(&self.file, CACHE_BYTES),
            self.flags.0.first(),
        ) {
            (Err(paged::Error::Foreign), _) => Ok(None),
            (Err(cause), _) => Err(self.unreadable(cause)),
            (Ok(dictionary), None) => Ok(Some(dictionary)),
            (Ok(_), Some(setting)) => Err(Diagnostic::new(format!(
                "`{}` is compiled already, so `--{}` cannot apply to it",
                self.file.display(),
                flag_name(&setting.name)
            ))
            .into()),
        }
    }

    pub fn unreadable(&self, cause: paged::Error) -> Failure {
        Failure::reading(self.file.display(), cause)
    }

    /// For the commands that need what a paged dictionary was made from.
    pub fn refuse_paged(&self) -> Result {
        if self.paged()?.is_none() {
            return Ok(());
        }
        let message = format!(
            "`{}` is a paged dictionary, which is compiled already",
            self.file.display()
        );
        Err(Diagnostic::new(message)
            .help("give the file that it was made from")
            .into())
    }
}

pub fn plan(built: Built) -> Result<Planned> {
    Ok(progress::spinning(
        format!("planning {}", built.name()),
        || built.plan(),
    )?)
}

/// The compiler's own list of options makes the flags, so that the two cannot drift apart.
struct Flags(Vec<Setting>);

fn flag_name(option: &str) -> String {
    option.replace('_', "-")
}

fn flag(&(option, takes, help): &(&'static str, Takes, &'static str)) -> Arg {
    let flag = Arg::new(option).long(flag_name(option)).value_name("VALUE");
    let flag = flag.help(help).help_heading("Compiler options");
    let flag = match option {
        "crate" => flag.aliases(["runtime-path", "runtime_path"]),
        "value_columns" => flag.alias(option).value_delimiter(','),
        _ if option.contains('_') => flag.alias(option),
        _ => flag,
    };
    match takes {
        Takes::Flag => flag.num_args(0..=1).require_equals(true).value_name("BOOL"),
        Takes::One => flag,
        Takes::Several => flag.action(ArgAction::Append),
    }
}

impl Args for Flags {
    fn augment_args(command: Command) -> Command {
        command.args(OPTIONS.iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> clap::error::Result<Self> {
        let settings = OPTIONS.iter().filter_map(|&(option, ..)| {
            let values = matches.get_many::<String>(option)?;
            Some(Setting::new(option, values.cloned()))
        });
        Ok(Self(settings.collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> clap::error::Result<()> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
