//! What a build script tells Cargo, and what it leaves in `OUT_DIR`.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use fst_base::diagnostic::Diagnostic;
use fst_base::files::{Disk, replace_file};
use fst_base::options::Options;
use fst_driver::{Error, Planned};

use crate::rust_file::RustFile;

fn in_build_script() -> bool {
    ["OUT_DIR", "HOST", "TARGET"]
        .iter()
        .all(|variable| env::var_os(variable).is_some())
}

/// Runs `job`, and has Cargo run the build script again when a file that it read changes.
pub fn watching<T>(job: impl FnOnce(&Disk) -> Result<T, Error>) -> Result<T, Error> {
    // Cargo starts a build script in the package's root.
    let files = Disk::new([PathBuf::new()]);
    let outcome = job(&files);
    watch(&files);
    outcome
}

fn watch(files: &Disk) {
    let variables = fst_front::syntax::grammar::text_macros::take_variables_read();
    if in_build_script() {
        for path in files.paths_read() {
            println!("cargo:rerun-if-changed={}", path.display());
        }
        for name in variables {
            println!("cargo:rerun-if-env-changed={}", name.escape_default());
        }
    }
}

/// Cargo shows only those lines of a build script's output that ask for it.
pub fn show_warnings(options: &Options) {
    for warning in options.warnings.take() {
        let text = fst_driver::draw_warning(&warning);
        if in_build_script() {
            for line in text.trim_start_matches("warning: ").lines() {
                println!("cargo:warning={line}");
            }
        } else {
            eprintln!("{text}");
        }
    }
}

/// Writes `NAME.rs` and its tables. The statics come from a builder unless there is a `grammar`.
pub fn write_rust(
    statics: &[Planned],
    name: &str,
    out_dir: Option<&Path>,
    grammar: Option<&Path>,
) -> Result<(), Error> {
    let path = output_path(name, out_dir, grammar)?;
    let file = RustFile::new(statics, Some(name));
    let items = path.with_extension("items");
    if out_dir.is_none()
        && let Some(text) = file.as_macro()
    {
        replace_file(&items, text.as_bytes())?;
    } else {
        std::fs::remove_file(items).ok();
    }
    file.write(&path)
}

/// Where `NAME.rs` goes, unless this build script has put something else there.
pub fn output_path(
    name: &str,
    out_dir: Option<&Path>,
    grammar: Option<&Path>,
) -> Result<PathBuf, Diagnostic> {
    /// Each path that was handed out, and its grammar file.
    static CLAIMED: Mutex<Vec<(PathBuf, Option<PathBuf>)>> = Mutex::new(Vec::new());

    let folder = out_dir
        .map(PathBuf::from)
        .or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
    let folder = folder.ok_or_else(|| {
        Diagnostic::new("`OUT_DIR` is not set")
            .help("call this from a build script, or choose a folder with `out_dir`")
    })?;
    let path = folder.join(format!("{name}.rs"));
    let mut claimed = CLAIMED.lock().unwrap_or_else(PoisonError::into_inner);
    let Some((_, earlier)) = claimed.iter().find(|(taken, _)| *taken == path) else {
        claimed.push((path.clone(), grammar.map(PathBuf::from)));
        return Ok(path);
    };
    let is_rebuilt = match (earlier, grammar) {
        (Some(earlier), Some(grammar)) => {
            earlier.canonicalize().ok() == grammar.canonicalize().ok()
        }
        // Any other program may well build a static again after its list has changed.
        (None, None) => !in_build_script(),
        _ => false,
    };
    if is_rebuilt {
        return Ok(path);
    }
    let describe = |grammar: Option<&Path>| match grammar {
        Some(file) => format!("`{}`", file.display()),
        None => format!("a builder of `{name}`"),
    };
    let (earlier, later) = (describe(earlier.as_deref()), describe(grammar));
    Err(Diagnostic::new(format!("{earlier} and {later} would both be written to `{name}.rs`"))
        .help("name a grammar's output with `fst_build::compile_as(path, name)`, or give a builder another name or `out_dir`"))
}
