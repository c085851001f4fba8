//! The data's folder, and the programs that run in it.

use std::{
    collections::BTreeMap,
    fs,
    path::PathBuf,
    process::{Command, Stdio},
    sync::{Mutex, Once},
    time::Instant,
};

use fst_build::__private::{Plan, Setting, load};
use fst_runtime::DynRelation;
use harness::Table;

const REPOSITORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// Each time is the lowest of so many.
const ROUNDS: usize = 5;
/// A timed run repeats its input until it takes about this many seconds.
const SHORTEST_RUN: f64 = 0.35;

/// A file of the data, which the script `prepare` makes the first time.
pub fn data(name: &str) -> PathBuf {
    static PREPARED: Once = Once::new();
    PREPARED.call_once(|| {
        let status = Command::new(format!("{REPOSITORY}/benches/relations/prepare")).status();
        assert!(status.unwrap().success(), "the data could not be prepared");
    });
    format!("{REPOSITORY}/benches/data/relations/{name}").into()
}

pub fn read(name: &str) -> String {
    String::from_utf8_lossy(&fs::read(data(name)).unwrap()).into()
}

/// Builds `fstc` in the Cargo profile `release` or `dev`, and returns its path.
pub fn fstc(profile: &str) -> String {
    let mut cargo = Command::new("cargo");
    cargo.args([
        "build",
        "--quiet",
        "--package",
        "fst-cli",
        "--profile",
        profile,
    ]);
    let status = cargo
        .current_dir(REPOSITORY)
        .env_remove("CARGO_TARGET_DIR")
        .status();
    assert!(status.unwrap().success(), "fstc did not build");
    format!(
        "{REPOSITORY}/target/{}/fstc",
        profile.replace("dev", "debug")
    )
}

/// A machine with the tables that its static would have, and their bytes. It is compiled once.
pub fn relation(file: &str, flags: &[&str]) -> (DynRelation, usize) {
    static KNOWN: Mutex<BTreeMap<String, (DynRelation, usize)>> = Mutex::new(BTreeMap::new());
    let mut known = KNOWN.lock().unwrap();
    let entry = known.entry(format!("{file} {flags:?}"));
    *entry.or_insert_with(|| compile(file, flags))
}

fn compile(file: &str, flags: &[&str]) -> (DynRelation, usize) {
    let settings = Vec::from_iter(
        flags
            .iter()
            .chain(&["__all"])
            .map(|flag| Setting::new(flag, [true])),
    );
    let built = load(&data(file), None, &settings).unwrap().remove(0);
    let Plan::Relation(plan) = built.plan().unwrap().plan else {
        panic!("{file} is no relation");
    };
    (
        plan.load(),
        (plan.automata().iter().flat_map(|it| it.tables()))
            .map(|table| table.len())
            .sum(),
    )
}

fn shell(script: &str, input: &str) -> Command {
    fs::write(data("input"), input).unwrap();
    let mut shell = Command::new("bash");
    shell
        .args(["-o", "pipefail", "-c", script])
        .current_dir(data(""))
        .env("LC_ALL", "C.UTF-8");
    shell.stdin(fs::File::open(data("input")).unwrap());
    shell
}

/// What a script writes for `input`. The status 1 is how `fstc` tells of unknown words.
pub fn output(script: &str, input: &str) -> String {
    let output = shell(script, input).output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(
        matches!(output.status.code(), Some(0 | 1)),
        "{script}: {errors}"
    );
    String::from_utf8(output.stdout).unwrap()
}

/// The seconds that each script takes for `input`, beyond what it takes for no input. They take
/// turns, so that a slow moment of the machine hits them alike.
pub fn seconds<const N: usize>(scripts: [&str; N], input: &str) -> [f64; N] {
    let mut timings = scripts.map(|script| Timing::first(script, input));
    for _ in 1..ROUNDS {
        timings.iter_mut().for_each(Timing::again);
    }
    timings.map(|it| (it.whole - it.start_up) / it.repeats as f64)
}

/// A script's lowest times so far.
struct Timing<'a> {
    script: &'a str,
    input: &'a str,
    repeats: usize,
    start_up: f64,
    whole: f64,
}

impl<'a> Timing<'a> {
    fn first(script: &'a str, input: &'a str) -> Self {
        let start_up = once(script, "").min(once(script, ""));
        // The run must outlast the start-up, or the noise in that would swamp it.
        let (wanted, mut repeats) = (SHORTEST_RUN.max(start_up), 1);
        loop {
            let whole = once(script, &input.repeat(repeats));
            let work = whole - start_up;
            if work >= wanted * 0.7 {
                return Self {
                    script,
                    input,
                    repeats,
                    start_up,
                    whole,
                };
            }
            repeats = (repeats as f64 * wanted / work.max(wanted / 30.0)).ceil() as usize;
        }
    }

    fn again(&mut self) {
        self.start_up = self.start_up.min(once(self.script, ""));
        self.whole = self
            .whole
            .min(once(self.script, &self.input.repeat(self.repeats)));
    }
}

fn once(script: &str, input: &str) -> f64 {
    let mut shell = shell(script, input);
    let start = Instant::now();
    let status = shell.stdout(Stdio::null()).stderr(Stdio::null()).status();
    assert!(matches!(status.unwrap().code(), Some(0 | 1)), "{script}");
    start.elapsed().as_secs_f64()
}

/// The seconds that `job` takes in this process.
pub fn seconds_in_process(mut job: impl FnMut()) -> f64 {
    let once = |_| {
        let start = Instant::now();
        job();
        start.elapsed().as_secs_f64()
    };
    (0..2 * ROUNDS).map(once).fold(f64::MAX, f64::min)
}

/// Enters a contender that took `seconds` for `count` of what `unit` names.
pub fn record(table: &mut Table, row: &str, unit: &str, count: usize, seconds: f64) {
    table.set(
        row,
        &format!("thousand {unit} a second"),
        count as f64 / 1e3 / seconds,
    );
    table.times.push((row.into(), seconds));
}
