//! The workloads' data, from Debian's packages. Build scripts can call these too.

use std::{fs, path::PathBuf, process::Command};

/// 104,334 English words, one a line.
pub const WORDS: &str = "/usr/share/dict/american-english";
/// 663,473 English words, one a line.
pub const INSANE_WORDS: &str = "/usr/share/dict/american-english-insane";

const FORTUNES: &str = "/usr/share/games/fortunes";
const MIME_DATABASE: &str = "/usr/share/mime/packages/freedesktop.org.xml";
const IPADIC: &str = "/usr/share/mecab/dic/ipadic";
const INSTALL: &str = "`benches/run` installs the data";

/// A text in two parts, so that nothing is measured on what it was profiled on.
pub struct Halves {
    pub profiling: String,
    pub measuring: String,
}

impl Halves {
    /// Deals `pieces` out to the two halves in turn.
    pub fn deal<'a>(pieces: impl IntoIterator<Item = &'a str>) -> Self {
        let mut halves = [String::new(), String::new()];
        for (index, piece) in pieces.into_iter().enumerate() {
            halves[index % 2].push_str(piece);
        }
        let [profiling, measuring] = halves;
        Self {
            profiling,
            measuring,
        }
    }
}

pub fn read(path: &str) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{path}: {error}; {INSTALL}"))
}

/// The files in `folder` that have this extension, in order.
fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries =
        fs::read_dir(folder).unwrap_or_else(|error| panic!("{folder}: {error}; {INSTALL}"));
    let mut paths: Vec<_> = entries
        .map(|entry| entry.expect("a readable folder").path())
        .filter(|path| path.extension().is_some_and(|actual| actual == extension))
        .collect();
    paths.sort();
    paths
}

/// 2.5 MB of English: the quotations of `fortunes`, dealt out one by one.
pub fn english() -> Halves {
    let mut paths = files(FORTUNES, "u8");
    // `fortunes-zh` puts its files in the same folder.
    let chinese = ["chinese.u8", "song100.u8", "tang300.u8"];
    paths.retain(|path| !chinese.iter().any(|name| path.ends_with(name)));
    let texts: Vec<_> = paths
        .iter()
        .map(|path| read(&path.to_string_lossy()))
        .collect();
    Halves::deal(texts.iter().flat_map(|text| text.split("%\n")))
}

/// The words of a text: runs of letters and digits, with the apostrophes inside them.
pub fn tokens(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '\'')
        .map(|token| token.trim_matches('\''))
        .filter(|token| !token.is_empty())
        .collect()
}

/// 2.4 MB of XML: the `mime-type` elements of `shared-mime-info`, dealt out one by one.
pub fn xml() -> Halves {
    Halves::deal(read(MIME_DATABASE).split_inclusive("</mime-type>\n"))
}

/// The rows of `mecab-ipadic` as CSV without quoting. The first column is the written form.
pub fn ipadic() -> String {
    let converted = Command::new("iconv")
        .args(["-f", "EUC-JP", "-t", "UTF-8"])
        .args(files(IPADIC, "csv"))
        .output()
        .expect("`iconv` is installed");
    assert!(converted.status.success(), "`iconv` refused {IPADIC}");
    String::from_utf8(converted.stdout).expect("`iconv` writes UTF-8")
}
