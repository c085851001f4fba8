//! Whether a list becomes a set or a map.

use std::path::Path;

use fst_base::diagnostic::Diagnostic;
use fst_base::files::{Disk, FileName};
use fst_base::options::Options;
use fst_front::syntax::{grammar::Import, list, options::Setting};

use crate::failure::Result;

#[derive(clap::Args)]
pub struct Kind {
    /// Keep only the keys of a table
    #[arg(long, conflicts_with = "map")]
    set: bool,
    /// Keep values: a table's other columns, or the stems of a Hunspell dictionary's forms
    #[arg(long)]
    map: bool,
}

impl Kind {
    /// How to read `path`, where its name does not decide.
    pub fn import(&self, path: &Path, settings: &[Setting]) -> Result<Option<Import>> {
        let (file, mut options) = (FileName::given(path), Options::default());
        for setting in settings {
            setting.apply(&mut options)?;
        }
        let usual = fst_driver::import_for(&file, &options);
        let is_list = file.extension() != "fst" && matches!(usual, None | Some(Import::Table));
        if (self.set || self.map) && !is_list {
            let message = format!("`{}` is neither a list nor a table", path.display());
            let help = "leave out `--set` and `--map`: a grammar declares what each static is";
            return Err(Diagnostic::new(message).help(help).into());
        }
        // Looking into a pipe would use it up.
        let has_only_keys = || {
            matches!(usual, Some(Import::Table))
                && options.table.value_columns.is_empty()
                && path.is_file()
                && list::has_only_keys(&file, &options, &Disk::new([]))
        };
        Ok(if self.map {
            Some(Import::Table)
        } else {
            (self.set || has_only_keys()).then_some(Import::Words)
        })
    }
}
