//! Writes one static of every kind under every strategy. rustc and clippy excuse much in a macro's
//! output, but nothing in an included file.

use std::{env, fmt::Write, fs, path::Path};

const STATICS: [(&str, &str, &str); 15] = [
    (
        "",
        "Set",
        r#"["fn", "for", "let", "loop", "a_rather_long_keyword", "日本語", ""]"#,
    ),
    ("", "Set", "[]"),
    (", ignore_case", "Set", r#"["Straße", "kelvin"]"#),
    (
        "",
        "Map",
        r#"{ "a" => "one", "a" => "uno", "\"*/" => "\u{202e}\\" }"#,
    ),
    ("", "Map<u32>", r#"{ "a" => 1000000, "ab" => 0 }"#),
    (
        "",
        "Map<Color>",
        r#"{ "red" => Color::Red, "green" => Color::Green }"#,
    ),
    (
        "",
        "Transducer",
        r#"replace { "<" => "&lt;", "<entry>" => "<E>", 'a'..='f' => "" }"#,
    ),
    ("", "Transducer", r#"replace { delete(" "+) before end }"#),
    ("", "Transducer", "byte*"),
    (
        r#", __passes = "scanner""#,
        "Transducer",
        r#"replace { word+ "@" => "x" after !word } >> replace { regex("[0-9]+") before !"a" }"#,
    ),
    ("", "Lexer", "{}"),
    (
        "",
        "Lexer<Color>",
        r#"{ ["a", "b", "c", "d"] => Color::Red, word+ | regex("'[^']*'|<(ab)+>") => Color::Green, " "+ => _ }"#,
    ),
    ("", "Transducer", "[]"),
    (
        r#", __passes = "pipeline""#,
        "Transducer",
        r#"replace { "ab" => "c" } >> 'a'..='z'*"#,
    ),
    (
        "",
        "Transducer<Color>",
        r#"("r" @(Color::Red) | @(Color::Green) "gr" | "go")*"#,
    ),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut grammar = String::new();
    for strategy in ["auto", "code", "table"] {
        for optimize in ["speed", "balanced", "size"] {
            for (index, (options, ty, body)) in STATICS.iter().enumerate() {
                let name = format!("{strategy}_{optimize}_{index}").to_uppercase();
                writeln!(
                    grammar,
                    "#[fst(crate = ::renamed, strategy = {strategy:?}, optimize = {optimize:?}{options})]"
                )?;
                writeln!(grammar, "pub static {name}: {ty} = {body};")?;
            }
        }
    }
    let path = Path::new(&env::var("OUT_DIR")?).join("statics.fst");
    if fs::read_to_string(&path).ok().as_ref() != Some(&grammar) {
        fs::write(&path, grammar)?;
        // Cargo would take a file newer than the start of this run for a change.
        fs::File::options()
            .write(true)
            .open(&path)?
            .set_modified(std::time::UNIX_EPOCH)?;
    }
    fst_build::compile(path)?;
    Ok(fst_build::Set::new("BUILT")
        .words(["a", "b"])
        .runtime_path("crate::reexported")
        .compile()?)
}
