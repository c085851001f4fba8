//! What a stream holds on to.

use std::io::{self, Read, Write};
use std::time::Instant;

use harness::{Goal, Suite, Table, data};

use crate::statics::{TAGS, THOUSANDS};

const GIGABYTE: u64 = 1_000_000_000;

/// The same text without end.
struct Repeated<'a> {
    text: &'a [u8],
    rest: &'a [u8],
}

impl Read for Repeated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() {
            self.rest = self.text;
        }
        self.rest.read(buffer)
    }
}

fn resident_kilobytes() -> f64 {
    let status = data::read("/proc/self/status");
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("RssAnon:"));
    let number = line.and_then(|line| line.split_whitespace().next()?.parse().ok());
    number.expect("Linux reports resident memory")
}

/// Drops what it is given, and looks at the process's memory now and then.
#[derive(Default)]
struct Watcher {
    writes: usize,
    peak_kilobytes: f64,
}

impl Write for Watcher {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.writes.is_multiple_of(100) {
            self.peak_kilobytes = self.peak_kilobytes.max(resident_kilobytes());
        }
        self.writes += 1;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

type Copy<'a> = &'a dyn Fn(&mut dyn Read, &mut Watcher) -> io::Result<u64>;

fn measure(table: &mut Table, row: &str, text: &str, copy: Copy) -> f64 {
    let (text, mut watcher) = (text.as_bytes(), Watcher::default());
    let once = copy(&mut &text[..], &mut Watcher::default()).unwrap();
    let repeats = GIGABYTE.div_ceil(text.len() as u64);
    let len = repeats * text.len() as u64;
    let (before, start) = (resident_kilobytes(), Instant::now());
    let written = copy(&mut Repeated { text, rest: text }.take(len), &mut watcher).unwrap();
    assert_eq!(written, repeats * once);
    table.set(
        row,
        "MB/s",
        len as f64 / 1e6 / start.elapsed().as_secs_f64(),
    );
    let growth = (watcher.peak_kilobytes - before).max(0.0);
    table.set(row, "KB more than for 1 MB", growth);
    growth
}

pub fn tables(suite: &mut Suite) {
    suite.table("stream", "Streaming 1 GB", |table| {
        let (xml, english) = (data::xml().measuring, data::english().measuring);
        let growth = measure(table, "ours, XML tags", &xml, &|from, to| TAGS.copy(from, to));
        measure(table, "ours, thousands separators", &english, &|from, to| THOUSANDS.copy(from, to));
        table.note("A text repeated, through `copy`. Memory is the growth of the process's resident heap and stack.");
        table.target("one pass: KB of growth", growth, Goal::AtMost(1024.0));
    });
}
