//! What rustc takes over lexers and rule sets, after an edit to the program.

use harness::{Goal, Table};

use crate::project::{Profile, Project};

const ROUNDS: usize = 5;
const KEYWORDS: &str = include_str!("../../harness/sql-keywords.txt");
const OURS: &str = "[dependencies]\nfst-macros.path = 'REPOSITORY/fst-macros'\nfst-runtime.path = 'REPOSITORY/fst-runtime'";
/// The other rules of the SQL lexer.
const PATTERNS: [&str; 6] = [
    "[A-Za-z_][A-Za-z0-9_]*",
    r"[0-9]+(\.[0-9]+)?",
    "'([^']|'')*'",
    r"[(),;.*+/=<>-]",
    "<=|>=|<>",
    r"[ \t\n]+",
];

/// A program that prints a checksum of its argument's tokens.
fn lexer(grammar: &str) -> String {
    format!(
        "fst_macros::transducer! {{ {grammar} }}
        fn answer(text: &str) -> usize {{ L.tokens(text).flatten().map(|it| *it.value() as usize + 1).sum() }}"
    )
}

/// A program that prints the length of its argument's output.
fn rules(grammar: &str, name: &str) -> String {
    format!(
        "fst_macros::transducer! {{ {grammar} }} fn answer(text: &str) -> usize {{ {name}.apply(text).unwrap().len() }}"
    )
}

pub fn rebuilds(table: &mut Table) {
    table.note(
        "Each program is one static of the macro, or logos's derive. The dependencies are built already. \
         A figure is the median of five builds with `--release`, and includes the macro's own time.",
    );
    let (mut ours, mut logos) = (String::new(), String::new());
    for (number, keyword) in KEYWORDS.lines().enumerate() {
        ours += &format!("ignore_case({keyword:?}) => {number},");
        logos += &format!("#[token({keyword:?}, ignore(case))] K{number},");
    }
    for (number, pattern) in (KEYWORDS.lines().count()..).zip(PATTERNS) {
        ours += &format!("regex({pattern:?}) => {number},");
        logos += &format!("#[regex({pattern:?})] P{number},");
    }
    let logos = format!(
        "#[derive(logos::Logos)] enum T {{ {logos} }}
        fn answer(text: &str) -> usize {{ <T as logos::Logos>::lexer(text).flatten().map(|it| it as usize + 1).sum() }}"
    );
    let (sql, peer) = ("SQL, 45 keywords in any case", "the same with logos");
    let redact = include_str!("../../rules/grammars/redact.fst");
    let programs = [
        (
            sql,
            OURS,
            lexer(&format!("static L: Lexer<u8> = {{ {ours} }};")),
            "Select x",
            98,
        ),
        (
            peer,
            "[dependencies]\nlogos = '0.16'",
            logos,
            "Select x",
            98,
        ),
        (
            "a lexer of three rules, one in any case",
            OURS,
            lexer(include_str!("../../../tests/stages/cases/header-lexer.fst")),
            "Content-Disposition: a:",
            3,
        ),
        (
            "two of them as a `replace`",
            OURS,
            rules(
                include_str!("../../../tests/stages/cases/header-rules.fst"),
                "L",
            ),
            "Content-Disposition: a:",
            3,
        ),
        (
            "eight redaction patterns",
            OURS,
            rules(redact, "REDACT"),
            "a@b.org",
            10,
        ),
        (
            "`examples/redact-and-stem`",
            OURS,
            rules(
                include_str!("../../../examples/redact-and-stem/src/index.fst"),
                "INDEX",
            ),
            "Running",
            3,
        ),
    ];
    for (name, dependencies, items, input, answer) in programs {
        let main = "fn main() { println!(\"{}\", answer(&std::env::args().nth(1).unwrap())) }";
        let project = Project::new("rebuilt", dependencies, "fn main() {}", "shared-target");
        project.build(Profile::Release);
        let mut seconds = Vec::from_iter((0..ROUNDS).map(|round| {
            project.write("src/main.rs", &format!("{items}\n{main}\n// {round}"));
            project.build(Profile::Release).seconds
        }));
        assert_eq!(
            project.run(Profile::Release, &[input]).trim(),
            answer.to_string(),
            "{name}"
        );
        seconds.sort_by(f64::total_cmp);
        table.set(name, "seconds", seconds[ROUNDS / 2]);
    }
    let ratio = table.get(sql, "seconds").unwrap() / table.get(peer, "seconds").unwrap();
    table.target("SQL: times logos's", ratio, Goal::AtMost(2.0));
}
