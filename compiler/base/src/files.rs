//! The compiler's only way to the file system.

use std::{
    cell::RefCell,
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
    sync::atomic::{AtomicU32, Ordering},
};

use crate::collections::OrderedSet;
use crate::diagnostic::{Diagnostic, Span};

/// A path as the user wrote it, and where.
#[derive(Clone, Debug)]
pub struct FileName {
    pub path: PathBuf,
    pub span: Span,
}

impl FileName {
    /// A path from a builder or the command line, which has no place of its own.
    pub fn given(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self {
            span: Span::described(format!("the file `{}`", path.display())),
            path,
        }
    }

    /// Ties a mistake inside the file to the macro's mention of it, the only place rustc can show.
    pub fn blame(&self) -> impl Fn(Diagnostic) -> Diagnostic {
        |error| match self.span {
            Span::Tokens { .. } => error.at(&self.span),
            _ => error.or_at(&self.span),
        }
    }

    /// In lower case.
    pub fn extension(&self) -> String {
        self.path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
    }

    pub fn display(&self) -> String {
        self.path.display().to_string()
    }
}

pub trait Files {
    /// The whole file, undecoded.
    fn read(&self, file: &FileName) -> Result<Vec<u8>, Diagnostic>;

    /// For a file that may be too large to hold.
    fn open(&self, file: &FileName) -> Result<Box<dyn ReadSeek>, Diagnostic> {
        Ok(Box::new(io::Cursor::new(self.read(file)?)))
    }
}

pub trait ReadSeek: io::Read + io::Seek {}

impl<T: io::Read + io::Seek> ReadSeek for T {}

/// Reads from disk, and remembers what it read so that Cargo can watch it.
pub struct Disk {
    roots: Vec<PathBuf>,
    read: RefCell<OrderedSet<PathBuf>>,
}

impl Disk {
    /// A relative path starts at the first of `roots` that has the file.
    pub fn new(roots: impl IntoIterator<Item = PathBuf>) -> Self {
        Self {
            roots: roots.into_iter().collect(),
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
        let folder = if folder.as_os_str().is_empty() {
            Path::new(".")
        } else {
            folder
        };
        let neighbours = fs::read_dir(folder).into_iter().flatten().flatten();
        let names: Vec<_> = neighbours
            .filter_map(|entry| entry.file_name().into_string().ok())
            .collect();
        error.suggest(&name.to_string_lossy(), names.iter().map(String::as_str))
    }

    fn access<T>(
        &self,
        file: &FileName,
        action: fn(&Path) -> io::Result<T>,
    ) -> Result<T, Diagnostic> {
        let mut candidates = self.roots.iter().map(|root| root.join(&file.path));
        let path = candidates
            .clone()
            .find(|path| path.exists())
            .or_else(|| candidates.next())
            .unwrap_or_else(|| file.path.clone());
        let contents = action(&path).map_err(|cause| {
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
        Ok(contents)
    }
}

impl Files for Disk {
    fn read(&self, file: &FileName) -> Result<Vec<u8>, Diagnostic> {
        self.access(file, |path| fs::read(path))
    }

    fn open(&self, file: &FileName) -> Result<Box<dyn ReadSeek>, Diagnostic> {
        Ok(Box::new(self.access(file, |path| fs::File::open(path))?))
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

/// Replaces a file in one step, so that a reader sees the old contents or the new ones, and leaves
/// it untouched if they are the same.
pub fn replace_file(path: &Path, contents: &[u8]) -> Result<(), Diagnostic> {
    static WRITES: AtomicU32 = AtomicU32::new(0);

    if fs::read(path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    let mut temporary = path.as_os_str().to_owned();
    temporary.push(format!(
        ".{}-{}.tmp",
        std::process::id(),
        WRITES.fetch_add(1, Ordering::Relaxed)
    ));
    let write = || {
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder)?;
        }
        let mut file = fs::File::create(&temporary)?;
        file.write_all(contents)?;
        file.sync_all()?;
        fs::rename(&temporary, path)
    };
    write().map_err(|cause| {
        fs::remove_file(&temporary).ok();
        Diagnostic::new(format!("cannot write `{}`: {cause}", path.display()))
    })
}
