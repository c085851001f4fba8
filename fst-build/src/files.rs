//! The compiler's only way to the file system.

use std::{
    cell::RefCell,
    collections::BTreeSet,
    fs, io,
    path::{Path, PathBuf},
};

use crate::diagnostic::{Diagnostic, Span};

/// A path as the user wrote it, and where.
#[derive(Clone, Debug)]
pub struct FileName {
    pub path: PathBuf,
    pub span: Span,
}

impl FileName {
    pub fn display(&self) -> String {
        self.path.display().to_string()
    }
}

pub trait Files {
    /// The whole file, undecoded.
    fn read(&self, file: &FileName) -> Result<Vec<u8>, Diagnostic>;
}

/// Reads from disk, and remembers what it read so that Cargo can watch it.
pub struct Disk {
    root: PathBuf,
    read: RefCell<BTreeSet<PathBuf>>,
}

impl Disk {
    /// Relative paths start at `root`.
    pub fn new(root: impl Into<PathBuf>) -> Self {
        Self {
            root: root.into(),
            read: RefCell::default(),
        }
    }

    /// Every file read so far, as the user wrote its path.
    pub fn paths_read(&self) -> Vec<PathBuf> {
        self.read.borrow().iter().cloned().collect()
    }

    fn similar_name(error: Diagnostic, missing: &Path) -> Diagnostic {
        let (Some(folder), Some(name)) = (missing.parent(), missing.file_name()) else {
            return error;
        };
        let neighbours = fs::read_dir(folder).into_iter().flatten().flatten();
        let names: Vec<_> = neighbours
            .filter_map(|entry| entry.file_name().into_string().ok())
            .collect();
        error.suggest(&name.to_string_lossy(), names.iter().map(String::as_str))
    }
}

impl Files for Disk {
    fn read(&self, file: &FileName) -> Result<Vec<u8>, Diagnostic> {
        let path = self.root.join(&file.path);
        let bytes = fs::read(&path).map_err(|cause| {
            let missing = cause.kind() == io::ErrorKind::NotFound;
            let reason = if missing {
                "no such file".into()
            } else {
                cause.to_string()
            };
            let error = Diagnostic::new(format!("cannot read `{}`: {reason}", file.display()))
                .at(&file.span);
            if missing {
                Self::similar_name(error, &path)
            } else {
                error
            }
        })?;
        self.read.borrow_mut().insert(file.path.clone());
        Ok(bytes)
    }
}

/// Files held in memory, by path.
impl<const N: usize> Files for [(&str, &[u8]); N] {
    fn read(&self, file: &FileName) -> Result<Vec<u8>, Diagnostic> {
        let found = self.iter().find(|(path, _)| Path::new(path) == file.path);
        found.map(|(_, bytes)| bytes.to_vec()).ok_or_else(|| {
            Diagnostic::new(format!("cannot read `{}`: no such file", file.display()))
                .at(&file.span)
        })
    }
}
