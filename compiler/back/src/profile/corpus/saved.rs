//! The profile file: a [`Corpus`] as text that can be committed. docs/profiles.md has the format.

use fst_base::diagnostic::Diagnostic;

use super::{Corpus, Weighted};

const MAGIC: &str = "fst-profile version ";
const VERSION: u64 = 1;

#[cfg(any(feature = "report", test))]
impl Corpus {
    /// The text of a profile file.
    pub fn save(&self) -> String {
        use std::fmt::Write;
        const WORDS_ON_A_LINE: usize = 16;

        let mut file = format!("{MAGIC}{VERSION}\n");
        let words: Vec<_> = self.words.iter().collect();
        let equally_frequent = words.chunk_by(|a, b| a.1 == b.1);
        for line in equally_frequent.flat_map(|words| words.chunks(WORDS_ON_A_LINE)) {
            let texts: Vec<_> = line.iter().map(|(word, _)| escape(word)).collect();
            let _ = writeln!(file, "words {} {}", line[0].1, texts.join(" "));
        }
        for (passage, count) in self.passages.iter() {
            let _ = writeln!(file, "passage {count} \"{}\"", escape(passage));
        }
        let checksum = file
            .lines()
            .fold(Checksum::START, |sum, line| sum.with(line.as_bytes()));
        file + &checksum.last_line() + "\n"
    }
}

pub fn is_profile(text: &[u8]) -> bool {
    text.starts_with(MAGIC.as_bytes())
}

pub fn parse(name: &str, text: &[u8]) -> Result<Corpus, Diagnostic> {
    let damaged = |problem: &str| {
        Diagnostic::new(format!("the profile `{name}` is damaged: {problem}"))
            .help("make it again with `fstc profile`")
    };
    let malformed = |number: usize| damaged(&format!("line {number} is malformed"));
    let lines = text.trim_ascii_end().split(|&byte| byte == b'\n');
    let lines: Vec<_> = lines.map(<[u8]>::trim_ascii_end).collect();
    match lines[0].strip_prefix(MAGIC.as_bytes()).and_then(number) {
        Some(VERSION) => {}
        Some(version) if version > VERSION => return Err(too_new(name, version)),
        _ => return Err(malformed(1)),
    }
    let (last, body) = lines
        .split_last()
        .expect("splitting gives at least one line");
    if !last.starts_with(b"end ") {
        return Err(damaged("its last line is missing"));
    }
    let mut corpus = Corpus::default();
    for (index, line) in body.iter().enumerate().skip(1) {
        parse_line(line, &mut corpus).ok_or_else(|| malformed(index + 1))?;
    }
    let checksum = body
        .iter()
        .fold(Checksum::START, |sum, line| sum.with(line));
    if *last != checksum.last_line().as_bytes() {
        return Err(damaged("its checksum does not match"));
    }
    Ok(corpus)
}

fn too_new(name: &str, version: u64) -> Diagnostic {
    Diagnostic::new(format!(
        "the profile `{name}` has version {version}, but this compiler reads only version {VERSION}"
    ))
    .help("update `fst-build`, `fst-macros` and `fstc`, or make it again with this version's `fstc profile`")
}

fn parse_line(line: &[u8], corpus: &mut Corpus) -> Option<()> {
    /// Counts are added up and multiplied by lengths, and no real one comes near this.
    const LARGEST_COUNT: u64 = 1 << 48;
    let mut fields = line.splitn(3, |&byte| byte == b' ');
    let (kind, count, rest) = (fields.next()?, number(fields.next()?)?, fields.next()?);
    if !(1..=LARGEST_COUNT).contains(&count) {
        return None;
    }
    match (kind, rest) {
        (b"words", _) => {
            let mut words = rest.split(|&byte| byte == b' ');
            words.try_for_each(|word| push_unescaped(word, count, &mut corpus.words))
        }
        (b"passage", [b'"', text @ .., b'"']) => push_unescaped(text, count, &mut corpus.passages),
        _ => None,
    }
}

fn number(digits: &[u8]) -> Option<u64> {
    str::from_utf8(digits).ok()?.parse().ok()
}

/// Leaves only printable UTF-8, which no tool takes for binary or for a line end.
#[cfg(any(feature = "report", test))]
fn escape(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\\' => text.push_str(r"\\"),
                '\n' => text.push_str(r"\n"),
                '\t' => text.push_str(r"\t"),
                '\0'..' ' | '\x7F' => text.push_str(&hexadecimal(character as u8)),
                _ => text.push(character),
            }
        }
        text.extend(chunk.invalid().iter().copied().map(hexadecimal));
    }
    text
}

#[cfg(any(feature = "report", test))]
fn hexadecimal(byte: u8) -> String {
    format!(r"\x{byte:02x}")
}

fn push_unescaped(mut text: &[u8], count: u64, into: &mut Weighted) -> Option<()> {
    if !text.contains(&b'\\') {
        into.push(text, count);
        return Some(());
    }
    let mut bytes = Vec::with_capacity(text.len());
    while !text.is_empty() {
        let byte;
        (byte, text) = match text {
            [b'\\', b'\\', rest @ ..] => (b'\\', rest),
            [b'\\', b'n', rest @ ..] => (b'\n', rest),
            [b'\\', b't', rest @ ..] => (b'\t', rest),
            [b'\\', b'x', high, low, rest @ ..] => {
                let digit = |digit: &u8| char::from(*digit).to_digit(16);
                ((digit(high)? << 4 | digit(low)?) as u8, rest)
            }
            [b'\\', ..] | [] => return None,
            [byte, rest @ ..] => (*byte, rest),
        };
        bytes.push(byte);
    }
    into.push(&bytes, count);
    Some(())
}

/// 64-bit FNV-1a over lines, each with LF as its end.
#[derive(Clone, Copy)]
struct Checksum(u64);

impl Checksum {
    const START: Self = Self(0xCBF2_9CE4_8422_2325);
    const PRIME: u64 = 0x0100_0000_01B3;

    fn with(self, line: &[u8]) -> Self {
        let (mut hash, mut at) = (self.0, 0);
        while at < line.len() {
            hash = (hash ^ line[at] as u64).wrapping_mul(Self::PRIME);
            at += 1;
        }
        Self((hash ^ u64::from(b'\n')).wrapping_mul(Self::PRIME))
    }

    fn last_line(self) -> String {
        format!("end {:016x}", self.0)
    }
}
