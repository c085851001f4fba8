//! Compiles each job's grammar with default options and no profile, and notes what that cost.

use std::{env, error::Error, fmt::Write, fs, path::PathBuf, time::Instant};

use fst_build::Transducer;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const HTML: &str = r#"replace {
    "&" => "&amp;", "<" => "&lt;", ">" => "&gt;", '"' => "&quot;", "'" => "&#x27;", "/" => "&#x2f;"
}"#;
const UPPER: &str = "replace { translate('a'..='z', 'A'..='Z') }";
const ROT13: &str = "replace {
    translate('a'..='m', 'n'..='z'), translate('n'..='z', 'a'..='m'),
    translate('A'..='M', 'N'..='Z'), translate('N'..='Z', 'A'..='M')
}";
const COMPLEMENT: &str = r#"replace { translate("ACGTacgt", "TGCAtgca") }"#;

struct Statics {
    folder: PathBuf,
    code: String,
}

impl Statics {
    /// Also declares `NAME_COST`.
    fn add(&mut self, name: &str, compile: impl FnOnce() -> Result) -> Result {
        let start = Instant::now();
        compile()?;
        let seconds = start.elapsed().as_secs_f64();
        let rust = fs::read_to_string(self.folder.join(format!("{name}.rs")))?;
        let length = |table: &str| {
            table
                .split(']')
                .next()?
                .replace('_', "")
                .parse::<usize>()
                .ok()
        };
        let bytes: usize = rust.split(": [u8; ").skip(1).filter_map(length).sum();
        writeln!(self.code, "fst_runtime::include_fst!({name:?});")?;
        let name = name.to_uppercase();
        writeln!(
            self.code,
            "pub const {name}_COST: (f64, f64) = ({bytes}.0, {seconds:.3});"
        )?;
        Ok(())
    }

    fn grammar(&mut self, name: &str, grammar: &str) -> Result {
        self.add(name, || {
            Ok(Transducer::new(name).grammar(grammar).compile()?)
        })
    }

    fn table(&mut self, name: &str, rows: impl Iterator<Item = (String, String)>) -> Result {
        let quoted = |cell: String| format!("\"{}\"", cell.replace('"', "\"\""));
        let rows = rows.map(|(from, to)| format!("{},{}\n", quoted(from), quoted(to)));
        let path = self.folder.join(format!("{name}.csv"));
        fs::write(&path, String::from_iter(rows))?;
        // Cargo would take a file newer than the start of this run for a change.
        let file = fs::File::options().write(true).open(&path)?;
        file.set_modified(std::time::UNIX_EPOCH)?;
        self.grammar(name, &format!("replace {{ table({path:?}) }}"))
    }
}

/// A `replace` with a rule for each byte that `escape` changes.
fn escaping(escape: impl Fn(u8) -> Option<String>) -> String {
    let rule = |byte| Some(format!("b'\\x{byte:02x}' => {:?},", escape(byte)?));
    format!(
        "replace {{ {} }}",
        String::from_iter((0..=255).filter_map(rule))
    )
}

fn json_escape(byte: u8) -> Option<String> {
    match b"\"\\\x08\t\n\x0c\r".iter().position(|&it| it == byte) {
        Some(at) => Some(format!("\\{}", &"\"\\btnfr"[at..=at])),
        None => (byte < b' ').then(|| format!("\\u{byte:04x}")),
    }
}

fn main() -> Result {
    let mut statics = Statics {
        folder: env::var("OUT_DIR")?.into(),
        code: String::new(),
    };
    statics.grammar("HTML", HTML)?;
    statics.grammar(
        "JSON",
        &format!(r#"insert('"') {} insert('"')"#, escaping(json_escape)),
    )?;
    let percent = |byte: u8| (!byte.is_ascii_alphanumeric()).then(|| format!("%{byte:02X}"));
    statics.grammar("PERCENT", &escaping(percent))?;
    statics.grammar("UPPER", UPPER)?;
    statics.grammar("ROT13", ROT13)?;
    statics.grammar("COMPLEMENT", COMPLEMENT)?;
    statics.grammar("LOWER", "lowercase*")?;

    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let entities = htmlize::ENTITIES.entries();
    statics.table(
        "ENTITIES",
        entities.map(|(name, value)| (text(name), text(value))),
    )?;
    let fold = |letter: char| Some((letter.into(), deunicode::deunicode_char(letter)?.into()));
    statics.table("FOLD", ('\u{80}'..=char::MAX).filter_map(fold))?;
    statics.add("porter", || {
        Ok(fst_build::compile("../../examples/porter/src/porter.fst")?)
    })?;
    Ok(fs::write(statics.folder.join("statics.rs"), statics.code)?)
}
