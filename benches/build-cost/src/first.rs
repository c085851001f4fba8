//! What a newcomer waits for: a small crate, built from an empty target folder.

use std::process::Command;

use harness::{Goal, Table};

use crate::project::{Profile, Project, REPOSITORY};

const ROUNDS: usize = 3;
const SOUNDEX: &str = include_str!("../../../examples/soundex/src/main.rs");
const MACRO: &str = "ours, macro";
const SCRIPT: &str = "ours, build script";
const LOGOS: &str = "logos";

/// A crate, and what it prints for the argument `Ashcraft`.
struct Contender {
    name: &'static str,
    project: Project,
    answer: &'static str,
}

pub fn builds(table: &mut Table, profile: Profile) {
    table.note(
        "Ours is `examples/soundex` as a crate of its own, and each peer's has a few tokens or keywords. \
         The dependencies are downloaded already, and ours come from a git URL, which Cargo builds as it does a \
         registry's. A path dependency is built incrementally, which takes longer the first time. \
         The crates take turns, and a figure is the median of three builds.",
    );
    let contenders = contenders(profile);
    let mut seconds = vec![Vec::new(); contenders.len()];
    for _ in 0..ROUNDS {
        for (
            Contender {
                project, answer, ..
            },
            seconds,
        ) in contenders.iter().zip(&mut seconds)
        {
            project.clean();
            seconds.push(project.build(profile).seconds);
            assert_eq!(project.run(profile, &["Ashcraft"]).trim(), *answer);
        }
    }
    seconds
        .iter_mut()
        .for_each(|seconds| seconds.sort_by(f64::total_cmp));
    let logos = contenders
        .iter()
        .position(|contender| contender.name == LOGOS)
        .unwrap();
    for (Contender { name, .. }, own) in contenders.iter().zip(&seconds) {
        let ratio = own[ROUNDS / 2] / seconds[logos][ROUNDS / 2];
        table.set(name, "seconds", own[ROUNDS / 2]);
        table.set(name, "quickest", own[0]);
        table.set(name, "slowest", own[ROUNDS - 1]);
        table.set(name, "times logos's", ratio);
        if [MACRO, SCRIPT].contains(name) {
            table.target(format!("{name}: times logos's"), ratio, Goal::AtMost(1.7));
        }
    }
    let peers = contenders[logos..]
        .iter()
        .map(|peer| format!("{} {}", peer.name, peer.project.version(peer.name)));
    table.note(format!(
        "The peers are {}.",
        Vec::from_iter(peers).join(", ")
    ));
}

fn contenders(profile: Profile) -> Vec<Contender> {
    let mut all = ours();
    // Cargo builds nothing incrementally for a release.
    if profile == Profile::Debug {
        let by_path = "[dependencies]\nfst-macros.path = 'REPOSITORY/fst-macros'\nfst-runtime.path = 'REPOSITORY/fst-runtime'";
        all.push(soundex(
            "ours, macro, by path",
            "first-by-path",
            by_path,
            SOUNDEX,
        ));
    }
    let peer = |name, package, dependency: &str, items: &str, test: &str| {
        let main = format!(
            "{items}\nfn main() {{ let word = std::env::args().nth(1).unwrap(); println!(\"{{}}\", {test}); }}"
        );
        let project = Project::new(
            package,
            &format!("[dependencies]\n{dependency}"),
            &main,
            "first-target",
        );
        Contender {
            name,
            project,
            answer: "true",
        }
    };
    all.extend([
        peer(
            LOGOS,
            "first-logos",
            "logos = '0.16'",
            r#"#[derive(logos::Logos, PartialEq)] enum Token { #[token("if")] If, #[regex("[A-Za-z]+")] Name }"#,
            "<Token as logos::Logos>::lexer(&word).eq([Ok(Token::Name)])",
        ),
        peer(
            "phf",
            "first-phf",
            "phf = { version = '0.14', features = ['macros'] }",
            r#"static NAMES: phf::Set<&str> = phf::phf_set! { "Ashcraft", "Robert" };"#,
            "NAMES.contains(&word)",
        ),
        peer("hashify", "first-hashify", "hashify = '0.3'", "", r#"hashify::set!(word.as_bytes(), "Ashcraft", "Robert")"#),
    ]);
    all
}

/// The example in each of the three ways in.
fn ours() -> Vec<Contender> {
    let head = output(Command::new("git").args(["rev-parse", "HEAD"]));
    let source = format!("{{ git = 'file://REPOSITORY', rev = '{}' }}", head.trim());
    let runtime = format!("[dependencies]\nfst-runtime = {source}");
    let (before, rest) = SOUNDEX.split_once("fst_macros::transducer! {").unwrap();
    let (grammar, behind) = rest.split_once("\n}\n").unwrap();
    let with = |declaration| [before, declaration, behind].concat();

    let dependencies = format!("{runtime}\n[build-dependencies]\nfst-build = {source}");
    let script = soundex(
        SCRIPT,
        "first-script",
        &dependencies,
        &with("fst_runtime::include_fst!(\"soundex\");"),
    );
    script.project.write("soundex.fst", grammar);
    script.project.write(
        "build.rs",
        "fn main() { fst_build::compile(\"soundex.fst\").unwrap() }",
    );

    let committed = soundex(
        "ours, committed code",
        "first-committed",
        &runtime,
        &with("include!(\"soundex.rs\");"),
    );
    let mut fstc = Command::new("cargo");
    fstc.args(["run", "--quiet", "--package", "fst-cli", "--", "compile"]);
    committed.project.write(
        "src/soundex.rs",
        &output(fstc.arg(script.project.path("soundex.fst"))),
    );

    let with_macro = soundex(
        MACRO,
        "first-macro",
        &format!("{runtime}\nfst-macros = {source}"),
        SOUNDEX,
    );
    vec![with_macro, script, committed]
}

fn soundex(name: &'static str, package: &'static str, dependencies: &str, main: &str) -> Contender {
    let project = Project::new(package, dependencies, main, "first-target");
    Contender {
        name,
        project,
        answer: "A261 Ashcraft",
    }
}

fn output(command: &mut Command) -> String {
    let output = command.current_dir(REPOSITORY).output().unwrap();
    assert!(output.status.success(), "{command:?}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}
