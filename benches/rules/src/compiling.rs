//! The time and the tables that rule sets take, with the compiler unoptimised as Cargo builds it.

use std::{fs, path::Path, process::Command, time::Instant};

use harness::{Goal, Table};

use crate::long_rules;

const REPOSITORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// Each job's name and grammar, and the most seconds and kilobytes that it may take.
const JOBS: [(&str, &str, f64, f64); 9] = [
    ("OpenCC", "opencc", 3.0, 1500.0),
    ("codespell", "codespell", 3.0, 1500.0),
    ("5,000 words, replaced", "replace_5000", 5.0, 3000.0),
    ("100,000 words, replaced", "replace_100000", 5.0, 3000.0),
    ("5,000 words, as a `Map`", "find_5000", 5.0, 3000.0),
    ("100,000 words, as a `Map`", "find_100000", 5.0, 3000.0),
    ("JSON lexer, with a profile", "json_profiled", 2.0, 400.0),
    ("C lexer, with a profile", "c_profiled", 2.0, 400.0),
    ("eight redaction patterns", "redact", 3.0, 600.0),
];

fn fstc(arguments: &[&str], grammar: &Path) -> String {
    let mut command = Command::new(format!("{REPOSITORY}/target/debug/fstc"));
    let output = command.args(arguments).arg(grammar).output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// The seconds from a grammar to its Rust, and the kilobytes of its tables.
fn cost(grammar: &Path) -> (f64, f64) {
    let start = Instant::now();
    fstc(&["compile"], grammar);
    let seconds = start.elapsed().as_secs_f64();
    let summary = fstc(&["explain"], grammar);
    let sizes = summary
        .lines()
        .filter_map(|line| line.trim().strip_prefix("tables"));
    let bytes = sizes.map(|size| {
        size.replace([',', ' '], "")
            .replace("bytes", "")
            .parse::<f64>()
    });
    let bytes: f64 = bytes.map(Result::unwrap).sum();
    assert!(bytes > 0.0, "no tables in {summary}");
    (seconds, bytes / 1000.0)
}

pub fn measure(table: &mut Table) {
    table.note("A debug build of `fstc` compiles each grammar to formatted Rust. The tables of a `Map` are those of its exact look-ups.");
    let mut build = Command::new("cargo");
    let build = build
        .args(["build", "--quiet", "--package", "fst-cli"])
        .current_dir(REPOSITORY);
    assert!(build.status().unwrap().success());
    let folder = Path::new(env!("OUT_DIR"));
    let mut row = |name: &str, (seconds, kilobytes), most: Option<(f64, f64)>| {
        table.set(name, "seconds", seconds);
        table.set(name, "KB of tables", kilobytes);
        if let Some(most) = most {
            table.target(format!("{name}: seconds"), seconds, Goal::AtMost(most.0));
            table.target(
                format!("{name}: KB of tables"),
                kilobytes,
                Goal::AtMost(most.1),
            );
        }
    };
    for (name, grammar, seconds, kilobytes) in JOBS {
        row(
            name,
            cost(&folder.join(format!("{grammar}.fst"))),
            Some((seconds, kilobytes)),
        );
    }
    let cases = fs::read_dir(format!("{REPOSITORY}/tests/scanner/cases")).unwrap();
    let grammars = cases
        .map(|file| file.unwrap().path())
        .filter(|it| it.extension().unwrap() == "fst");
    let worst = grammars
        .map(|it| cost(&it))
        .reduce(|a, b| (a.0.max(b.0), a.1.max(b.1)));
    row(
        "the costliest of `tests/scanner/cases`",
        worst.unwrap(),
        Some((2.0, 400.0)),
    );

    let [small, large] = [100_000, 1_000_000].map(|rows| cost(&random_table(folder, rows)));
    row("100,000 random rows, replaced", small, None);
    row("1,000,000 random rows, replaced", large, None);
    let of_text = |grammar: String| {
        fs::write(folder.join("long.fst"), grammar).unwrap();
        cost(&folder.join("long.fst"))
    };
    let long = [
        (
            ["500 phrases", "5,000 phrases"],
            [500, 5_000].map(long_rules::phrases),
        ),
        (
            [
                "a tenth of Liang's patterns",
                "Liang's patterns, as 23,600 rules",
            ],
            [10, 1].map(long_rules::hyphenation),
        ),
    ];
    let long = long.map(|(names, grammars)| (names, grammars.map(of_text)));
    for (names, costs) in long {
        row(names[0], costs[0], None);
        row(names[1], costs[1], None);
    }
    for ([_, name], [few, many]) in long {
        table.target(format!("{name}: seconds"), many.0, Goal::AtMost(10.0));
        table.target(
            format!("{name}: times the seconds of a tenth"),
            many.0 / few.0,
            Goal::AtMost(12.0),
        );
    }
    // A little more than ten allows for sorting, and for numbers that take more bits.
    table.target(
        "ten times the rows: times the seconds",
        large.0 / small.0,
        Goal::AtMost(12.0),
    );
    table.target(
        "ten times the rows: times the tables",
        large.1 / small.1,
        Goal::AtMost(12.0),
    );
}

/// Writes a grammar that replaces so many keys of ten hexadecimal digits, and returns its path.
fn random_table(folder: &Path, rows: u64) -> std::path::PathBuf {
    let key = |row: u64| (row.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 7).wrapping_mul(row | 1) >> 8;
    let text = String::from_iter(
        (0..rows).map(|row| format!("{:05x}{row:05x}\t{row}\n", key(row) & 0xF_FFFF)),
    );
    fs::write(folder.join("random.tsv"), text).unwrap();
    let grammar = folder.join("random.fst");
    fs::write(
        &grammar,
        r#"static T: Transducer = replace { table("random.tsv") };"#,
    )
    .unwrap();
    grammar
}
