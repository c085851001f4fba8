//! The keys and queries of the dictionary benchmarks, the same for build scripts and for races.
//!
//! A debug build is only ever checked, and its build scripts would take minutes over the whole data.
//! So there every list and every text is cut short.

use std::collections::{BTreeMap, BTreeSet};
use std::{cmp::Reverse, process::Command};

use harness::data::{self, Halves};

const JAPANESE_MANUAL: &str = "/usr/share/debian-reference/debian-reference.ja.txt.gz";

const RUST_KEYWORDS: &str = "as async await break const continue crate dyn else enum extern false \
    fn for if impl in let loop match mod move mut pub ref return self Self static struct super \
    trait true type unsafe use where while abstract become box do final macro override priv try \
    typeof unsized virtual";

/// The most keys of a list that this build uses.
pub const MOST_KEYS: usize = if cfg!(debug_assertions) {
    40
} else {
    usize::MAX
};

/// The lines of each half that this build uses.
fn shortened(text: Halves) -> Halves {
    let shorten = |half: String| half.split_inclusive('\n').take(MOST_KEYS).collect();
    Halves {
        profiling: shorten(text.profiling),
        measuring: shorten(text.measuring),
    }
}

/// Quotations in English.
pub fn english_text() -> Halves {
    shortened(data::english())
}

/// Keys, and the queries for them, one a line.
pub struct Workload {
    pub keys: Vec<String>,
    pub queries: Halves,
}

impl Workload {
    /// The workloads of exact look-ups.
    pub const NAMES: [&str; 5] = ["keywords", "top50", "top1000", "english", "urls"];

    pub fn named(name: &str) -> Self {
        match name {
            "keywords" => Self::on_english(RUST_KEYWORDS.split(' ').map(Into::into).collect()),
            "top50" => Self::on_english(commonest_words(50)),
            "top1000" => Self::on_english(commonest_words(1000)),
            "english" => Self::on_english(words()),
            "urls" => Self::urls(),
            _ => panic!("there is no workload {name}"),
        }
    }

    fn on_english(keys: Vec<String>) -> Self {
        let text = english_text();
        let queries = Halves {
            profiling: data::tokens(&text.profiling).join("\n"),
            measuring: data::tokens(&text.measuring).join("\n"),
        };
        Self { keys, queries }
    }

    /// 1,000 made-up addresses on 20 hosts, and as many again that are not keys.
    fn urls() -> Self {
        let mut words = Vec::from_iter(data::read(data::WORDS).lines().map(String::from));
        words.retain(|word| word.bytes().all(|byte| byte.is_ascii_lowercase()));
        let mut random = fastrand::Rng::with_seed(1);
        random.shuffle(&mut words);
        let (hosts, mut parts) = (&words[..20], words[20..].iter().map(String::as_str));
        let mut urls: Vec<String> = (0..2000)
            .map(|_| {
                let host = &hosts[random.usize(..hosts.len())];
                let path = Vec::from_iter(parts.by_ref().take(random.usize(1..=5)));
                format!("https://{host}.example/{}\n", path.join("/"))
            })
            .collect();
        let queries = Halves::deal((0..200_000).map(|_| urls[random.usize(..2000)].as_str()));
        urls.truncate(MOST_KEYS.min(1000));
        let keys = urls.iter().map(|url| url.trim_end().into()).collect();
        let queries = shortened(queries);
        Self { keys, queries }
    }

    /// The queries to measure.
    pub fn measured(&self) -> Vec<&str> {
        self.queries.measuring.lines().collect()
    }
}

/// Debian's `wamerican`.
pub fn words() -> Vec<String> {
    let list = data::read(data::WORDS);
    list.lines().take(MOST_KEYS).map(Into::into).collect()
}

fn commonest_words(count: usize) -> Vec<String> {
    let text = english_text().profiling;
    let mut counts = BTreeMap::new();
    for token in data::tokens(&text) {
        *counts.entry(token).or_insert(0) += 1;
    }
    let mut words = Vec::from_iter(counts.keys().copied());
    words.sort_by_key(|word| Reverse(counts[word]));
    words.truncate(count.min(MOST_KEYS));
    words.into_iter().map(Into::into).collect()
}

/// The numbers of keys at which `get` and `ignore_case` are measured.
pub const SIZES: [usize; 3] = [100, 5000, 100_000];

/// Words in random order, each with a number of its own: the commonest of English text, or for
/// more than the text has, words of the dictionary.
pub fn numbered_words(count: usize) -> Vec<(String, u32)> {
    let mut words = match count {
        ..=10_000 => commonest_words(count),
        _ => words(),
    };
    fastrand::Rng::with_seed(2).shuffle(&mut words);
    words.into_iter().zip(0..count as u32).collect()
}

/// Such words in small letters. They are ASCII, since hashify folds nothing else.
pub fn small_words(count: usize) -> Vec<String> {
    // Some words fall together, so it takes more to begin with.
    let numbered = numbered_words(2 * count);
    let mut seen = BTreeSet::new();
    let small = numbered.iter().map(|(word, _)| word.to_lowercase());
    let distinct = small.filter(|word| word.is_ascii() && seen.insert(word.clone()));
    let words = Vec::from_iter(distinct.take(count));
    assert!(words.len() == count || cfg!(debug_assertions));
    words
}

/// `count` random keys, one a line. In one of every `miss_every`, a letter is changed.
pub fn random_queries(keys: &[impl AsRef<str>], count: usize, miss_every: usize) -> String {
    let (mut random, mut text) = (fastrand::Rng::with_seed(3), String::new());
    for _ in 0..count {
        let mut letters = Vec::from_iter(keys[random.usize(..keys.len())].as_ref().chars());
        if random.usize(..miss_every) == 0 {
            let at = random.usize(..letters.len());
            letters[at] = random.lowercase();
        }
        text.extend(letters);
        text.push('\n');
    }
    text
}

/// The distinct written forms of `mecab-ipadic`, in order.
pub fn japanese_forms() -> Vec<String> {
    let rows = data::ipadic();
    let mut forms = Vec::from_iter(
        rows.lines()
            .take(MOST_KEYS)
            .filter_map(|row| row.split(',').next()),
    );
    forms.sort_unstable();
    forms.dedup();
    forms.into_iter().map(Into::into).collect()
}

/// The lines of Debian's reference manual that are mostly Japanese, dealt out one by one.
pub fn japanese_text() -> Halves {
    let unpacked = Command::new("gzip").args(["-dc", JAPANESE_MANUAL]).output();
    let unpacked = unpacked.expect("`gzip` is installed");
    assert!(
        unpacked.status.success(),
        "`debian-reference-ja` is missing"
    );
    let text = String::from_utf8(unpacked.stdout).expect("the manual is UTF-8");
    let is_japanese = |c: &char| matches!(c, '\u{3001}'..='\u{9FFF}');
    let lines = text.split_inclusive('\n').map(str::trim_start);
    shortened(Halves::deal(lines.filter(|line| {
        2 * line.chars().filter(is_japanese).count() > line.chars().count()
    })))
}

/// How many of `queries` are found. Every contender is inlined into this same loop.
#[inline(always)]
pub fn count(queries: &[&str], contains: impl Fn(&str) -> bool) -> usize {
    let queries = std::hint::black_box(queries);
    queries.iter().filter(|query| contains(query)).count()
}

/// The sum of the values of `queries`.
#[inline(always)]
pub fn sum(queries: &[&str], get: impl Fn(&str) -> Option<&u32>) -> usize {
    let queries = std::hint::black_box(queries);
    let values = queries.iter().filter_map(|query| get(query));
    values.map(|&value| value as usize).sum()
}

/// The bytes of the tables and functions that the linker kept for one of our statics.
pub fn linked_bytes(name: &str) -> f64 {
    let program = std::env::current_exe().expect("the program has a path");
    let symbols = Command::new("nm")
        .args(["-SC", "-td"])
        .arg(program)
        .output();
    let symbols = symbols.expect("`nm` is installed").stdout;
    let module = format!("__fst_{}::", name.to_lowercase());
    let symbols = String::from_utf8_lossy(&symbols);
    let own = symbols.lines().filter(|line| line.contains(&module));
    own.filter_map(|line| line.split(' ').nth(1)?.parse::<f64>().ok())
        .sum()
}

/// One of our sets in a race.
#[derive(Clone, Copy)]
pub struct Contender {
    pub row: &'static str,
    /// The name of the static.
    pub name: &'static str,
    pub count: fn(&[&str]) -> usize,
}

/// Includes a set that the build script compiled, and makes a [`Contender`] of it.
#[macro_export]
macro_rules! contender {
    ($row:expr, $name:literal, $static:ident) => {{
        mod generated {
            fst_runtime::include_fst!($name);
        }
        $crate::Contender {
            row: $row,
            name: $name,
            count: |queries| $crate::count(queries, |key| generated::$static.contains(key)),
        }
    }};
}

/// Cargo reruns a build script whose profile is newer than its last run, so this dates it back.
pub fn write_profile(path: &std::path::Path, text: &str) {
    use std::io::Write;
    let mut file = std::fs::File::create(path).expect("OUT_DIR is writable");
    file.write_all(text.as_bytes())
        .and_then(|()| file.set_modified(std::time::UNIX_EPOCH))
        .expect("OUT_DIR is writable");
}
