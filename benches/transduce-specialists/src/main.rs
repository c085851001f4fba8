//! A few lines of grammar, with default options and no profile, against the crate for that job.

mod escaping;
mod letters;
mod tables;
mod texts;
mod tokens;
mod vectors;

use harness::{Race, Suite, Table, Unit};

mod statics {
    include!(concat!(env!("OUT_DIR"), "/statics.rs"));
}

const OURS: &str = "ours";

/// One job, which is measured in a table for each way to cut its text.
struct Job {
    peer: &'static str,
    /// The bytes of our tables, and the seconds that the unoptimised compiler takes.
    cost: (f64, f64),
}

impl Job {
    /// Each contender appends the output of each piece to a buffer.
    fn appending(
        &self,
        table: &mut Table,
        (pieces, times): (&[&str], f64),
        ours: impl Fn(&str, &mut Vec<u8>),
        peer: impl Fn(&str, &mut Vec<u8>),
    ) {
        Race::new(unit(pieces))
            .writer(OURS, |output| {
                pieces.iter().for_each(|piece| ours(piece, output))
            })
            .writer(self.peer, |output| {
                pieces.iter().for_each(|piece| peer(piece, output))
            })
            .run(table);
        self.conclude(table, times);
    }

    /// Each contender returns a string for each piece. The texts are compared before the race, so
    /// that copying them is not timed, and their lengths in every round.
    fn returning<'a, A: AsRef<str>, B: AsRef<str>>(
        &self,
        table: &mut Table,
        (pieces, times): (&[&'a str], f64),
        ours: impl Fn(&'a str) -> A,
        peer: impl Fn(&'a str) -> B,
    ) {
        fn len(output: impl AsRef<str>) -> usize {
            std::hint::black_box(output.as_ref()).len()
        }
        for piece in pieces {
            let agree = ours(piece).as_ref() == peer(piece).as_ref();
            assert!(agree, "the answers differ for {piece:.200}");
        }
        Race::new(unit(pieces))
            .counter(OURS, || pieces.iter().map(|piece| len(ours(piece))).sum())
            .counter(self.peer, || {
                pieces.iter().map(|piece| len(peer(piece))).sum()
            })
            .run(table);
        self.conclude(table, times);
    }

    fn conclude(&self, table: &mut Table, times: f64) {
        table.set(OURS, "table bytes", self.cost.0);
        table.set(OURS, "seconds to compile", self.cost.1);
        table.target_speedup(OURS, self.peer, times);
    }
}

fn unit(pieces: &[&str]) -> Unit {
    match pieces {
        [whole] => Unit::MegabytesPerSecond(whole.len()),
        _ => Unit::NanosecondsPer("call", pieces.len()),
    }
}

fn main() {
    let mut suite = Suite::from_args("transduce-specialists");
    escaping::tables(&mut suite);
    letters::tables(&mut suite);
    tables::tables(&mut suite);
    tokens::tables(&mut suite);
    vectors::tables(&mut suite);
    suite.finish();
}
