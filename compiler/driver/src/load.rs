//! From a file of any kind to its statics.

use std::path::{Path, PathBuf};

use fst_base::diagnostic::Diagnostic;
use fst_base::files::{Disk, FileName, Files};
use fst_base::options::{Limits, Options};
use fst_base::text;
use fst_front::syntax::grammar;
use fst_front::syntax::grammar::{Body, Expr, Import, Kind, Static, Tokens};
use fst_front::syntax::options::Setting;

use crate::{Built, Error, Planned};

/// Builds the statics of a file for `fstc`, with `settings` over their own options.
///
/// In a `.fst` file, `name` picks one static or `let`. Any other file is one static, which `name` names.
/// Relative paths start at the current folder, at the file's package or beside the file.
pub fn load(path: &Path, name: Option<&str>, settings: &[Setting]) -> Result<Vec<Built>, Error> {
    load_as(path, name, None, settings)
}

/// As [`load`], but an `import` overrides what the file's name suggests.
pub fn load_as(
    path: &Path,
    name: Option<&str>,
    import: Option<Import>,
    settings: &[Setting],
) -> Result<Vec<Built>, Error> {
    let (statics, mistakes, files) = declarations(path, name, import, settings)?;
    each(&statics, mistakes, |item| Built::from_static(item, &files))
}

/// What [`load_as`] would build, with the mistakes that parsing found and the files beside it.
pub fn declarations(
    path: &Path,
    name: Option<&str>,
    import: Option<Import>,
    settings: &[Setting],
) -> Result<(Vec<Static>, Vec<Diagnostic>, Disk), Error> {
    let absolute = std::path::absolute(path).unwrap_or_default();
    let package = absolute
        .ancestors()
        .find(|folder| folder.join("Cargo.toml").is_file());
    let roots = [Some(Path::new("")), package, absolute.parent()];
    let files = Disk::new(roots.into_iter().flatten().map(PathBuf::from));
    let mut options = Options::default();
    settings
        .iter()
        .try_for_each(|setting| setting.apply(&mut options))?;
    let (mut statics, mistakes) =
        statics_of(&FileName::given(path), name, import, &options, &files)?;
    for item in &mut statics {
        settings
            .iter()
            .try_for_each(|setting| setting.apply(&mut item.options))?;
    }
    Ok((statics, mistakes, files))
}

/// Compiles a file held in memory, under small limits. For fuzzers.
pub fn plan_source(file_name: &str, bytes: &[u8]) -> Result<Vec<Planned>, Error> {
    let files = [(file_name, bytes)];
    let (mut statics, mistakes) = statics_of(
        &FileName::given(file_name),
        None,
        None,
        &Options::default(),
        &files,
    )?;
    for item in &mut statics {
        item.options.limits = Limits {
            max_states: Some(2_000),
            max_work: Some(200_000),
        };
    }
    each(&statics, mistakes, |item| {
        Built::from_static(item, &files)?.plan()
    })
}

/// Applies `step` to every static, and reports each mistake once.
pub fn each<T>(
    statics: &[Static],
    mut mistakes: Vec<Diagnostic>,
    step: impl Fn(&Static) -> Result<T, Diagnostic>,
) -> Result<Vec<T>, Error> {
    let mut results = Vec::new();
    for item in statics {
        match step(item) {
            Ok(result) => results.push(result),
            Err(error)
                if mistakes
                    .iter()
                    .any(|earlier| earlier.is_same_mistake(&error)) => {}
            Err(error) => mistakes.push(error),
        }
    }
    if mistakes.is_empty() {
        Ok(results)
    } else {
        Err(mistakes.into())
    }
}

/// The statics of a grammar file, and the mistakes that parsing found. If `name` is that of a
/// `let`, it is among the statics.
pub fn read_grammar(
    file: &FileName,
    name: Option<&str>,
    options: &Options,
    files: &dyn Files,
) -> Result<(Vec<Static>, Vec<Diagnostic>), Diagnostic> {
    // Like Rust source, a grammar is UTF-8 unless it says otherwise; `encoding` is for data files.
    let bytes = files.read(file)?;
    let encoding = options
        .encoding
        .filter(|_| std::str::from_utf8(&bytes).is_err());
    let source = text::decode(&file.display(), bytes, encoding)?;
    Ok(grammar::parse_with_let(Tokens::from_source(&source)?, name))
}

fn statics_of(
    file: &FileName,
    name: Option<&str>,
    import: Option<Import>,
    options: &Options,
    files: &dyn Files,
) -> Result<(Vec<Static>, Vec<Diagnostic>), Diagnostic> {
    if file.extension() != "fst" || options.att.dialect.is_some() {
        let head = fst_front::syntax::head::public(
            &name.map_or_else(|| name_after(&file.path), String::from),
        )?;
        let import = import
            .or(import_for(file, options))
            .unwrap_or(Import::Words);
        let kind = match import {
            Import::Words => Kind::Set,
            Import::Table => Kind::Map { value: None },
            Import::Inr | Import::Att => Kind::Transducer { action: None },
        };
        let body = Body::Expr(Expr::named(&head, Expr::import(import, file)?));
        return Ok((
            vec![Static {
                head,
                options: options.clone(),
                kind,
                body,
            }],
            Vec::new(),
        ));
    }
    let (mut statics, mut mistakes) = read_grammar(file, name, options, files)?;
    let names: Vec<_> = statics
        .iter()
        .map(|item| item.head.name.to_string())
        .collect();
    statics.retain(|item| name.is_none_or(|name| item.head.name == name));
    if statics.is_empty() && mistakes.is_empty() {
        mistakes.push(match name {
            Some(name) if !names.is_empty() => Diagnostic::new(format!(
                "`{}` has no static or `let` named `{name}`",
                file.display()
            ))
            .note(format!("it declares {}", names.join(", ")))
            .suggest(name, names.iter().map(String::as_str)),
            _ => no_static(file),
        });
    }
    Ok((statics, mistakes))
}

pub fn no_static(file: &FileName) -> Diagnostic {
    Diagnostic::new(format!("`{}` declares no static", file.display()))
        .help("add one, such as `pub static RULES: Transducer = replace { \"a\" => \"b\" };`")
}

/// What a file holds, if its extension or the options tell.
pub fn import_for(file: &FileName, options: &Options) -> Option<Import> {
    match file.extension().as_str() {
        "inr" => Some(Import::Inr),
        "att" => Some(Import::Att),
        "gz" if file.display().to_lowercase().ends_with(".att.gz") => Some(Import::Att),
        _ if options.att.dialect.is_some() || options.att.input_symbols.is_some() => {
            Some(Import::Att)
        }
        "tsv" | "csv" => Some(Import::Table),
        _ if !options.table.value_columns.is_empty() => Some(Import::Table),
        _ => None,
    }
}

/// `stop-words.txt` gives `STOP_WORDS`, and `english.att.gz` gives `ENGLISH`.
fn name_after(path: &Path) -> String {
    let unpacked = match path.extension() {
        Some(extension) if extension.eq_ignore_ascii_case("gz") => path.with_extension(""),
        _ => path.into(),
    };
    let stem = unpacked
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .to_ascii_uppercase();
    let words: Vec<_> = stem
        .split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let name = words.join("_");
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        name
    } else {
        format!("FST_{name}")
    }
}
