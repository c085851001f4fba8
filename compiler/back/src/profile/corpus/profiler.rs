//! From texts to a [`Corpus`], a chunk at a time.

use std::io::{self, Read, Seek, SeekFrom};

use fst_base::diagnostic::Diagnostic;
use fst_base::text;
use fst_base::text::{Encoding, LenientDecoder};

use super::passages::Sample;
use super::words::WordCounts;
use super::{Corpus, passages, saved};

/// How much is read at a time. It is even, so that UTF-16 stays aligned.
const CHUNK: u64 = 32 * 1024;
/// A build reads no more than this many chunks of a text, spread evenly over it.
const SAMPLED_CHUNKS: u64 = 256;

/// Counts the words of any amount of text and samples its lines, in bounded memory.
pub struct Profiler {
    words: WordCounts,
    sample: Sample,
    /// Text that does not fill a passage yet.
    pending: Vec<u8>,
    /// How many separate pieces of text have come.
    pieces: usize,
}

impl Profiler {
    /// Enough of the rare words to lay out a paged dictionary.
    pub const DEFAULT_WORDS: usize = 100_000;

    /// The corpus will have the `most_words` most frequent words.
    pub fn new(most_words: usize) -> Self {
        Self {
            words: WordCounts::new(most_words),
            sample: Sample::new(),
            pending: Vec::new(),
            pieces: 0,
        }
    }

    /// Reads the whole of a text, or of a saved profile.
    #[cfg(any(feature = "report", test))]
    pub fn read(
        &mut self,
        name: &str,
        mut reader: impl Read,
        encoding: Option<Encoding>,
    ) -> Result<(), Diagnostic> {
        match Start::read(name, &mut reader)? {
            Start::Profile(corpus) => self.merge(&corpus),
            Start::Text(head) => {
                let read = self.read_text(head, reader, encoding);
                read.map_err(|cause| unreadable(name, &cause))?;
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Corpus {
        Corpus {
            words: self.words.most_frequent(),
            passages: self.sample.finish(self.pieces == 1),
        }
    }

    fn read_text(
        &mut self,
        mut chunk: Vec<u8>,
        mut reader: impl Read,
        encoding: Option<Encoding>,
    ) -> io::Result<()> {
        let mut decoder = LenientDecoder::new(encoding);
        let mut text = Vec::new();
        while !chunk.is_empty() {
            decoder.feed(&chunk, &mut text);
            self.feed(&text);
            text.clear();
            chunk = next_chunk(&mut reader)?;
        }
        decoder.finish(&mut text);
        self.feed(&text);
        self.end_piece();
        Ok(())
    }

    fn read_sample(
        &mut self,
        mut reader: impl Read + Seek,
        length: u64,
        encoding: Option<Encoding>,
    ) -> io::Result<()> {
        let mut decoder = LenientDecoder::new(encoding);
        // An even step keeps UTF-16 aligned.
        let step = (length / SAMPLED_CHUNKS) & !1;
        for index in 0..SAMPLED_CHUNKS {
            reader.seek(SeekFrom::Start(index * step))?;
            let mut text = Vec::new();
            decoder.feed(&next_chunk(&mut reader)?, &mut text);
            self.feed(without_cut_ends(&text, index == 0));
            self.end_piece();
        }
        Ok(())
    }

    #[cfg(any(feature = "report", test))]
    fn merge(&mut self, corpus: &Corpus) {
        for (word, count) in corpus.words.iter() {
            self.words.add(word, count);
        }
        for (mut text, count) in corpus.passages.iter() {
            // Only a lone passage that stands for itself is a whole text.
            self.pieces += if count == 1 { 1 } else { 2 };
            while !text.is_empty() {
                let (passage, rest) = text.split_at(passages::first_length(text));
                self.sample.add(passage, count);
                text = rest;
            }
        }
    }

    /// Line ends become LF, so that a checkout on Windows builds the same machine.
    fn feed(&mut self, mut text: &[u8]) {
        if text.starts_with(b"\n") {
            self.pending.pop_if(|last| *last == b'\r');
        }
        while let Some(at) = memchr::memchr(b'\r', text) {
            let kept = at + usize::from(text.get(at + 1) != Some(&b'\n'));
            self.pending.extend_from_slice(&text[..kept]);
            text = &text[at + 1..];
        }
        self.pending.extend_from_slice(text);
        self.take_passages(passages::LONGEST + 1);
    }

    fn end_piece(&mut self) {
        self.take_passages(0);
        self.pieces += 1;
    }

    fn take_passages(&mut self, bytes_to_leave: usize) {
        let mut text = self.pending.as_slice();
        while text.len() > bytes_to_leave {
            let (passage, rest) = text.split_at(passages::first_length(text));
            self.words.count_all(passage);
            self.sample.add(passage, 1);
            text = rest;
        }
        self.pending = text.to_vec();
    }
}

/// The corpus for a build, which takes a bounded time however long the text is.
pub fn sample(
    name: &str,
    mut reader: impl Read + Seek,
    encoding: Option<Encoding>,
) -> Result<Corpus, Diagnostic> {
    let head = match Start::read(name, &mut reader)? {
        Start::Profile(corpus) => return Ok(corpus),
        Start::Text(head) => head,
    };
    let mut profiler = Profiler::new(Profiler::DEFAULT_WORDS);
    let read = match reader.seek(SeekFrom::End(0)) {
        Ok(length) if length > CHUNK * SAMPLED_CHUNKS => {
            profiler.read_sample(reader, length, encoding)
        }
        Ok(_) => reader
            .seek(SeekFrom::Start(head.len() as u64))
            .and_then(|_| profiler.read_text(head, reader, encoding)),
        Err(_pipe) => profiler.read_text(head, reader, encoding),
    };
    read.map_err(|cause| unreadable(name, &cause))?;
    Ok(profiler.finish())
}

/// What the first chunk of a file shows it to be.
enum Start {
    Profile(Corpus),
    Text(Vec<u8>),
}

impl Start {
    fn read(name: &str, reader: &mut impl Read) -> Result<Self, Diagnostic> {
        let mut bytes = next_chunk(reader).map_err(|cause| unreadable(name, &cause))?;
        text::refuse_other_formats(name, &bytes)?;
        if !saved::is_profile(&as_utf8(&bytes)) {
            return Ok(Self::Text(bytes));
        }
        let rest = reader.read_to_end(&mut bytes);
        rest.map_err(|cause| unreadable(name, &cause))?;
        saved::parse(name, &as_utf8(&bytes)).map(Self::Profile)
    }
}

/// The option `encoding` is for the user's own files, but a shell may turn a profile into UTF-16.
fn as_utf8(bytes: &[u8]) -> Vec<u8> {
    let mut decoder = LenientDecoder::new(None);
    let mut text = Vec::new();
    decoder.feed(bytes, &mut text);
    decoder.finish(&mut text);
    text
}

fn next_chunk(reader: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut chunk = Vec::with_capacity(CHUNK as usize);
    reader.take(CHUNK).read_to_end(&mut chunk)?;
    Ok(chunk)
}

/// The whole lines of an excerpt, or failing that its whole words.
fn without_cut_ends(text: &[u8], starts_the_text: bool) -> &[u8] {
    let between = |separator| {
        let start = match starts_the_text {
            true => 0,
            false => memchr::memchr(separator, text)? + 1,
        };
        let end = memchr::memrchr(separator, text)? + 1;
        // One long line must not cost most of the excerpt.
        (end - start > text.len() / 2).then(|| &text[start..end])
    };
    between(b'\n').or_else(|| between(b' ')).unwrap_or(text)
}

fn unreadable(name: &str, cause: &io::Error) -> Diagnostic {
    Diagnostic::new(format!("cannot read `{name}`: {cause}"))
}
