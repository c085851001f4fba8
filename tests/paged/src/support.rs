use std::{collections::BTreeMap, fs, path::Path};

use fst_runtime::paged::{Dictionary, Error, Source};

/// Written by version 1 of the format from [`fixture_entries`], in blocks of [`FIXTURE_BLOCK`].
/// It must never be regenerated.
pub const FIXTURE: &[u8] = include_bytes!("../fixtures/version-1.paged");
pub const FIXTURE_BLOCK: usize = 128;

/// Each key's values.
pub type Reference = BTreeMap<Vec<u8>, Vec<String>>;

pub fn fixture_entries() -> Reference {
    let rows = include_str!("../fixtures/version-1.tsv").lines();
    reference(rows.map(|row| row.split_once('\t').unwrap()))
}

pub fn reference(
    entries: impl IntoIterator<Item = (impl AsRef<[u8]>, impl ToString)>,
) -> Reference {
    let mut reference = Reference::new();
    for (key, value) in entries {
        let values = reference.entry(key.as_ref().into()).or_default();
        if !values.contains(&value.to_string()) {
            values.push(value.to_string());
        }
    }
    reference
}

/// The file that `write` makes at its first argument. The second is a file that holds `corpus`.
pub fn written(
    corpus: &[u8],
    write: impl FnOnce(&Path, &Path) -> Result<(), fst_build::Error>,
) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let [output, profile] = ["words.paged", "corpus.txt"].map(|name| folder.path().join(name));
    fs::write(&profile, corpus).unwrap();
    write(&output, &profile).unwrap();
    fs::read(output).unwrap()
}

pub fn open(file: &[u8], cache_bytes: usize) -> Dictionary<&[u8], Vec<u8>> {
    Dictionary::new(file, vec![0; cache_bytes]).unwrap()
}

/// Asks every query about `text`. Panics at a wrong answer, and returns the first error.
pub fn compare<S: Source>(
    dictionary: &Dictionary<S, Vec<u8>>,
    reference: &Reference,
    text: &[u8],
) -> Result<(), Error<S::Error>> {
    let shown = text.escape_ascii();
    let values = reference.get(text).cloned().unwrap_or_default();
    assert_eq!(dictionary.len(), reference.len());
    assert_eq!(dictionary.contains(text)?, !values.is_empty(), "{shown}");
    if dictionary.is_map() {
        assert_eq!(dictionary.get(text)?.as_ref(), values.first(), "{shown}");
        assert_eq!(dictionary.get_all(text)?, values, "{shown}");
    }

    let prefixes = (0..=text.len()).map(|len| &text[..len]);
    let prefixes: Vec<_> = prefixes
        .filter(|key| reference.contains_key(*key))
        .collect();
    let found: Vec<_> = dictionary.prefixes(text).collect::<Result<_, _>>()?;
    assert_eq!(found, prefixes, "{shown}");
    assert_eq!(dictionary.longest_prefix(text)?, prefixes.last().copied());

    let later = reference.range(text.to_vec()..).map(|(key, _)| key);
    let longer: Vec<_> = later
        .take_while(|key| key.starts_with(text))
        .cloned()
        .collect();
    let found: Vec<_> = dictionary
        .starting_with_bytes(text)
        .collect::<Result<_, _>>()?;
    assert_eq!(found, longer, "{shown}");
    Ok(())
}

/// Storage of unknown size that logs its reads, and can be made to fail.
pub struct Flash<'a> {
    pub bytes: &'a [u8],
    /// The offset and length of each.
    pub reads: Vec<(u64, usize)>,
    /// The number of the read that scribbles on its buffer and fails.
    pub failing_read: Option<usize>,
}

impl<'a> Flash<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            reads: Vec::new(),
            failing_read: None,
        }
    }
}

impl Source for Flash<'_> {
    type Error = &'static str;

    fn read_block(&mut self, offset: u64, block: &mut [u8]) -> Result<(), Self::Error> {
        self.reads.push((offset, block.len()));
        if self.failing_read == Some(self.reads.len() - 1) {
            block.fill(0x5A);
            return Err("bus error");
        }
        self.bytes.read_block(offset, block).or(Err("out of range"))
    }
}
