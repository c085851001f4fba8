//! What a dictionary costs to build, measured on small crates with Cargo's default profiles.

mod first;
mod project;
mod rules;
mod subjects;

use harness::{Goal, Suite, Table, data};

use self::project::Profile;
use self::subjects::{BASELINE, FST, HASHIFY, OURS, OURS_MACRO, PHF, Subject};

const SECONDS: &str = "seconds, release";
const MEGABYTES: &str = "peak MB";
const GENERATED_KEYS: usize = 5_000_000;
/// The budget for `wamerican-insane`.
const INSANE: (usize, f64, f64) = (663_473, 15.0, 1000.0);

fn main() {
    let mut suite = Suite::from_args("build-cost");
    suite.table("words", "Rebuilding after a change to 104,334 words", words);
    suite.table(
        "insane",
        "Rebuilding after a change to 663,473 words",
        |table| {
            table.note("`wamerican-insane`.");
            large(table, &data::read(data::INSANE_WORDS), &[OURS, FST]);
        },
    );
    suite.table(
        "generated",
        "Rebuilding after a change to five million keys",
        |table| {
            table.note(
            "Each key is two random words of `wamerican` with a hyphen between them, in no order. \
             The goals are those for 663,473 words, in proportion.",
        );
            large(table, &generated_keys(), &[OURS]);
        },
    );
    suite.table("rules", "Rebuilding lexers and rule sets", rules::rebuilds);
    suite.table("first-debug", "A first build", |table| {
        first::builds(table, Profile::Debug)
    });
    suite.table("first-release", "A first build with `--release`", |table| {
        first::builds(table, Profile::Release)
    });
    suite.finish();
}

fn words(table: &mut Table) {
    table.note(
        "`wamerican` in a program that looks up its arguments. The dependencies are built already. \
         Memory is that of the largest process, and bytes are what the stripped release binary \
         has beyond a program without a dictionary.",
    );
    let list = data::read(data::WORDS);
    let subjects = [OURS, OURS_MACRO, HASHIFY, PHF, FST];
    for subject in &subjects {
        rebuild(table, subject, &list, &[Profile::Release, Profile::Debug]);
    }
    let version =
        |peer: Subject| format!("{} {}", peer.name, peer.project(&list).version(peer.name));
    table.note(format!(
        "The peers are {}.",
        [HASHIFY, PHF, FST].map(version).join(", ")
    ));
    for row in [OURS.name, OURS_MACRO.name] {
        let share = table.get(row, SECONDS).unwrap() / table.get(HASHIFY.name, SECONDS).unwrap();
        table.target(
            format!("{row}: share of hashify's time"),
            share,
            Goal::AtMost(0.5),
        );
        limit(table, row, MEGABYTES, 300.0);
    }
}

fn large(table: &mut Table, list: &str, subjects: &[Subject]) {
    for subject in subjects {
        rebuild(table, subject, list, &[Profile::Release]);
    }
    let (keys, seconds, megabytes) = INSANE;
    let scale = list.lines().count() as f64 / keys as f64;
    limit(table, OURS.name, SECONDS, seconds * scale);
    limit(table, OURS.name, MEGABYTES, megabytes * scale);
}

fn limit(table: &mut Table, row: &str, column: &str, most: f64) {
    let measured = table.get(row, column).unwrap();
    table.target(format!("{row}: {column}"), measured, Goal::AtMost(most));
}

/// Builds with one word, then measures the build with `list`, and checks the program's answers.
fn rebuild(table: &mut Table, subject: &Subject, list: &str, profiles: &[Profile]) {
    let mut megabytes = 0f64;
    for &profile in profiles {
        subject.project("word\n").build(profile);
        let project = subject.project(list);
        let cost = project.build(profile);
        let (first, last) = (list.lines().next().unwrap(), list.lines().last().unwrap());
        assert_eq!(
            project.run(profile, &[first, "no such key", last]),
            "true\nfalse\ntrue\n"
        );
        table.set(
            subject.name,
            &format!("seconds, {}", profile.folder()),
            cost.seconds,
        );
        megabytes = megabytes.max(cost.megabytes);
    }
    table.set(subject.name, MEGABYTES, megabytes);
    let baseline = BASELINE.project("");
    baseline.build(Profile::Release);
    let bytes = subject.project(list).stripped_bytes() - baseline.stripped_bytes();
    table.set(subject.name, "bytes of binary", bytes);
}

fn generated_keys() -> String {
    let list = data::read(data::WORDS);
    let (words, mut random) = (
        list.lines().collect::<Vec<_>>(),
        fastrand::Rng::with_seed(1),
    );
    let mut word = || words[random.usize(..words.len())];
    (0..GENERATED_KEYS)
        .map(|_| format!("{}-{}\n", word(), word()))
        .collect()
}
