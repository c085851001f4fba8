//! What a relation costs to store and to compile.

use harness::{Goal, Table};

use crate::analysers::ANALYSERS;
use crate::programs::{data, fstc, output, relation};

pub fn bytes(table: &mut Table) {
    table.note(
        "HFST's optimised format has weights only for Omorfi, since they would make it larger.",
    );
    for analyser in &ANALYSERS {
        for (flags, suffix, direction) in
            [(&[][..], "", ""), (&["invert"], "-inverted", ", inverted")]
        {
            let row = format!("{}{direction}", analyser.name);
            let ours = relation(&format!("{}.att", analyser.file), flags).1 as f64;
            let hfst = data(&format!("{}{suffix}.hfstol", analyser.file))
                .metadata()
                .unwrap()
                .len() as f64;
            table.set(&row, "our bytes", ours);
            table.set(&row, "HFST's bytes", hfst);
            table.target(
                format!("{row}: bytes, as a share of HFST's"),
                ours / hfst,
                Goal::AtMost(0.5),
            );
        }
    }
}

pub fn compile(table: &mut Table) {
    table.note("From the AT&T file to Rust, with the compiler built as Cargo builds macros and build scripts.");
    let analysers = ANALYSERS
        .iter()
        .map(|analyser| (analyser.name, analyser.file));
    let taggers = [
        ("wetext's English tagger", "tagger-en"),
        ("wetext's Chinese tagger", "tagger-zh"),
    ];
    let fstc = fstc("dev");
    for (name, file) in analysers.chain(taggers) {
        let script = format!("/usr/bin/time --format='%e %M' {fstc} check --all {file}.att 2>&1");
        let printed = output(&script, "");
        let [ok, _, seconds, kibibytes] = Vec::from_iter(printed.split_whitespace())[..] else {
            panic!("{file}: {printed}");
        };
        assert_eq!(ok, "ok:");
        let (seconds, megabytes) = (
            seconds.parse().unwrap(),
            kibibytes.parse::<f64>().unwrap() * 1024.0 / 1e6,
        );
        table.set(name, "seconds", seconds);
        table.set(name, "peak MB", megabytes);
        if let Some((_, most)) = [("english", 3.0), ("voikko", 30.0)]
            .iter()
            .find(|goal| goal.0 == file)
        {
            table.target(format!("{name}: seconds"), seconds, Goal::AtMost(*most));
            table.target(format!("{name}: peak MB"), megabytes, Goal::AtMost(1000.0));
        }
    }
}
