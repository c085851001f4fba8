//! One input on its way to standard output.

use std::{fmt::Display, io, mem};

use super::position::Position;
use crate::{
    failure::{Failure, Result, complain},
    streams::{Input, print},
};

/// How much is read at a time.
pub const CHUNK: usize = 128 * 1024;

pub struct Session {
    input: Input,
    /// Input that has been read, but not yet consumed.
    pub unread: Vec<u8>,
    pub output: Vec<u8>,
    chunk: Box<[u8]>,
    /// The place of one offset in `unread`, so that no text is counted twice.
    counted: (usize, Position),
    ended: bool,
    quiet: bool,
    rejected: bool,
    /// Reports that go out with the output, unless they must stand in their place within it.
    reports: Option<String>,
}

impl Session {
    pub fn new(input: Input, quiet: bool) -> Self {
        Self {
            input,
            unread: Vec::new(),
            output: Vec::new(),
            chunk: vec![0; CHUNK].into(),
            counted: (0, Position::START),
            ended: false,
            quiet,
            rejected: false,
            reports: streams_are_apart().then(String::new),
        }
    }

    /// Adds what has arrived to `unread`, and returns whether there was anything.
    ///
    /// The output goes out first, so that nobody waits for it while this waits for them.
    pub fn read(&mut self) -> Result<bool> {
        self.flush()?;
        while !self.ended {
            match self.input.reader.read(&mut self.chunk) {
                Ok(0) => self.ended = true,
                Ok(length) => {
                    self.unread.extend_from_slice(&self.chunk[..length]);
                    break;
                }
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(self.unreadable(cause)),
            }
        }
        Ok(!self.ended)
    }

    /// Reads on until `unread` starts with whole lines, or holds more than `longest` bytes of one.
    pub fn read_lines(&mut self, longest: usize) -> Result<Lines> {
        let mut searched = 0;
        loop {
            let from = mem::replace(&mut searched, self.unread.len());
            if let Some(last) = memchr::memrchr(b'\n', &self.unread[from..]) {
                return Ok(Lines::Whole(from + last + 1));
            }
            if searched > longest {
                return Ok(Lines::TooLong);
            }
            if !self.read()? {
                return Ok(if searched == 0 {
                    Lines::End
                } else {
                    Lines::Whole(searched)
                });
            }
        }
    }

    /// The length of the line at `start` in `unread`, with its line end.
    pub fn line_length(&self, start: usize) -> usize {
        let rest = &self.unread[start..];
        memchr::memchr(b'\n', rest).map_or(rest.len(), |at| at + 1)
    }

    pub fn consume(&mut self, length: usize) {
        self.counted = (0, self.position(length));
        self.unread.drain(..length);
    }

    pub fn flush(&mut self) -> Result {
        print(&self.output)?;
        self.output.clear();
        if let Some(reports) = self.reports.as_mut().filter(|reports| !reports.is_empty()) {
            complain(mem::take(reports).trim_end_matches('\n'));
        }
        Ok(())
    }

    /// Reports a problem at an offset in `unread`, behind the output that came before it.
    /// `problem` describes it, given `unread`.
    pub fn reject(&mut self, offset: usize, problem: impl FnOnce(&[u8]) -> String) -> Result {
        self.rejected = true;
        if !self.quiet {
            let position @ Position { line, column } = self.position(offset);
            self.counted = (offset, position);
            let problem = problem(&self.unread);
            let report = format!("{}:{line}:{column}: {problem}", self.input.name);
            match &mut self.reports {
                Some(reports) => reports.extend([&report, "\n"]),
                None => self.flush().map(|()| complain(report))?,
            }
        }
        Ok(())
    }

    pub fn has_rejected(&self) -> bool {
        self.rejected
    }

    pub fn line(&self) -> usize {
        self.counted.1.line
    }

    pub fn unreadable(&self, cause: impl Display) -> Failure {
        Failure::reading(&self.input.name, cause)
    }

    fn position(&self, offset: usize) -> Position {
        let (from, position) = self.counted;
        position.after(&self.unread[from..offset])
    }
}

/// Whether standard output and standard error are known to go to different places. A write for each
/// rejected line would take longer than all else.
fn streams_are_apart() -> bool {
    #[cfg(unix)]
    {
        use std::os::{fd::AsFd, unix::fs::MetadataExt};
        let file = |stream: &dyn AsFd| {
            let metadata =
                std::fs::File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata();
            metadata.map(|file| (file.dev(), file.ino())).ok()
        };
        file(&io::stdout()) != file(&io::stderr())
    }
    #[cfg(not(unix))]
    false
}

pub enum Lines {
    /// Their length.
    Whole(usize),
    TooLong,
    End,
}

pub fn without_line_end(line: &[u8]) -> &[u8] {
    let text = line.strip_suffix(b"\r\n");
    text.or(line.strip_suffix(b"\n")).unwrap_or(line)
}
