//! One word list in a paged file, under each placement.

use std::{
    fs,
    path::{Path, PathBuf},
};

use fst_build::Set;
use fst_runtime::paged::{Dictionary, Stats};
use harness::{Goal, Race, Table, Unit, data, figure};

use crate::Queries;

const OURS: &str = "ours";
/// A row's name, its placement, and whether it has the profile.
const PLACEMENTS: [(&str, &str, bool); 4] = [
    (OURS, "hot_paths", true),
    ("ours, no profile", "hot_paths", false),
    ("depth first by traffic (the paper's)", "depth_first", true),
    ("alphabetical", "alphabetical", false),
];
/// The sizes of cache, in percent of the file.
const SHARES: [f64; 6] = [0.5, 1.0, 2.0, 5.0, 10.0, 20.0];
const TIMED_SHARES: [f64; 3] = [1.0, 5.0, 20.0];
const TIMED_QUERIES: usize = 50_000;

pub struct Placements<'a> {
    queries: &'a Queries<'a>,
    files: Vec<File>,
}

struct File {
    name: &'static str,
    path: PathBuf,
    bytes: f64,
    /// After all the queries, for each of [`SHARES`].
    stats: [Stats; SHARES.len()],
}

fn open(path: &Path, bytes: f64, share: f64) -> Dictionary {
    Dictionary::open(path, (bytes * share / 100.0) as usize).unwrap()
}

fn column(share: f64) -> String {
    format!("{share}%")
}

impl<'a> Placements<'a> {
    pub fn write(queries: &'a Queries) -> Self {
        let folder = Path::new(env!("OUT_DIR"));
        let files = PLACEMENTS.map(|(name, placement, is_profiled)| {
            let mut set = Set::new("WORDS").file(data::INSANE_WORDS);
            if is_profiled {
                set = set.profile(folder.join("corpus.txt"));
            }
            let path = folder.join(format!("{placement}-{is_profiled}.paged"));
            set.experiment("placement", placement)
                .write_paged(&path)
                .unwrap();
            let bytes = fs::metadata(&path).unwrap().len() as f64;
            let stats = SHARES.map(|share| {
                let dictionary = open(&path, bytes, share);
                queries.ask(usize::MAX, |token| dictionary.contains(token).unwrap());
                dictionary.stats()
            });
            File {
                name,
                path,
                bytes,
                stats,
            }
        });
        Self {
            queries,
            files: files.into(),
        }
    }

    fn fill(&self, table: &mut Table, value: impl Fn(Stats) -> f64) {
        for file in &self.files {
            for (share, stats) in SHARES.into_iter().zip(file.stats) {
                table.set(file.name, &column(share), value(stats));
            }
        }
    }

    pub fn hit_rates(&self, table: &mut Table) {
        table.note(format!(
            "The 663,473 words of `wamerican-insane` in blocks of 1 KiB, profiled on half of `fortunes` \
             and asked for the {} words of the other half. Each state visited is one access. \
             A cache starts empty, and its size is a share of that row's file.",
            figure(self.queries.tokens.len() as f64)
        ));
        self.fill(table, |stats| {
            100.0 * stats.hits as f64 / (stats.hits + stats.misses) as f64
        });
        for file in &self.files {
            table.set(file.name, "bytes of file", file.bytes);
        }
        table.axes = Some([
            "cache, in percent of the file".into(),
            "hit rate in percent".into(),
        ]);
        for (share, goal) in [(1.0, 80.0), (5.0, 90.0)] {
            let measured = table.get(OURS, &column(share)).unwrap();
            table.target(
                format!("ours: hit rate with a cache of {share}%"),
                measured,
                Goal::AtLeast(goal),
            );
        }
        table.target(
            "ours: bytes of file",
            self.files[0].bytes,
            Goal::AtMost(3e6),
        );
    }

    pub fn reads(&self, table: &mut Table) {
        let look_ups = self.queries.tokens.len() as f64;
        self.fill(table, |stats| stats.block_reads as f64 / look_ups);
        table.axes = Some([
            "cache, in percent of the file".into(),
            "block reads per look-up".into(),
        ]);
    }

    pub fn speed(&self, table: &mut Table) {
        table.note(
            "The file is in the operating system's cache, so a read costs a system call and a checksum. \
             On slower storage the number of reads decides.",
        );
        for share in TIMED_SHARES {
            let mut race = Race::new(Unit::NanosecondsPer("look-up", TIMED_QUERIES));
            for file in &self.files {
                race.counter(file.name, move || {
                    let dictionary = open(&file.path, file.bytes, share);
                    self.queries
                        .ask(TIMED_QUERIES, |token| dictionary.contains(token).unwrap())
                });
            }
            let mut timed = Table::default();
            race.run(&mut timed);
            for (name, seconds) in timed.times {
                table.set(&name, &column(share), TIMED_QUERIES as f64 / 1e3 / seconds);
            }
        }
    }
}
