//! Where text comes from and where results go.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use fst_build::__private::{Diagnostic, replace_file};

use crate::failure::{Failure, Result};

/// Stands for standard input or standard output.
pub const STANDARD: &str = "-";

pub struct Input {
    pub name: String,
    pub reader: Box<dyn Read>,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new(STANDARD) {
            return Ok(Self {
                name: "<stdin>".into(),
                reader: Box::new(io::stdin()),
            });
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|cause| Failure::reading(&name, cause))?;
        let reader = Box::new(file);
        Ok(Self { name, reader })
    }
}

#[derive(clap::Args)]
pub struct Output {
    /// Write to this file, and not to standard output
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    path: Option<PathBuf>,
}

impl Output {
    pub fn path(&self) -> Option<&Path> {
        self.path
            .as_deref()
            .filter(|path| *path != Path::new(STANDARD))
    }

    /// In lower case, and absent for standard output.
    pub fn extension(&self) -> Option<String> {
        let extension = self.path()?.extension().unwrap_or_default();
        Some(extension.to_string_lossy().to_lowercase())
    }

    pub fn refuse_to_overwrite(&self, input: &Path) -> Result {
        let output = self.path().and_then(|path| path.canonicalize().ok());
        if output.is_some() && output == input.canonicalize().ok() {
            let message = format!("the output would overwrite `{}`", input.display());
            return Err(Diagnostic::new(message).into());
        }
        Ok(())
    }

    pub fn write(&self, bytes: &[u8]) -> Result {
        match self.path() {
            None => print(bytes),
            // Replacing a link or a device, such as /dev/stdout, would destroy it.
            Some(path) if path.symlink_metadata().is_ok_and(|file| !file.is_file()) => {
                let name = format!("`{}`", path.display());
                fs::write(path, bytes).map_err(|cause| Failure::writing(name, &cause))
            }
            Some(path) => Ok(replace_file(path, bytes)?),
        }
    }
}

/// Writes to standard output at once.
pub fn print(bytes: &[u8]) -> Result {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(bytes).and_then(|()| stdout.flush());
    written.map_err(|cause| Failure::writing("to standard output", &cause))
}
