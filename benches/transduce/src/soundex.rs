//! Short inputs whose bytes cannot be predicted.

use std::path::{Path, PathBuf};
use std::{fs, process::Command};

use harness::{Suite, Table, Unit};
use rphonetic::{Encoder, Soundex};

use crate::{OURS, UNPROFILED, ours, target_auto, workloads};

const BY_HAND: &str = "hand-written Rust with a table";
const RPHONETIC: &str = "`rphonetic`";
const FLOOKUP: &str = "foma's `flookup`";

/// Each byte's digit: `0` for a vowel, `-` for `H` and `W`, and NUL for what is no letter.
const DIGITS: [u8; 256] = {
    let (mut digits, mut letter) = ([0; 256], 0);
    while letter < 26 {
        let digit = b"0123012-02245501262301-202"[letter];
        (
            digits[b'A' as usize + letter],
            digits[b'a' as usize + letter],
        ) = (digit, digit);
        letter += 1;
    }
    digits
};

/// Unlike the grammar it stops at the fourth character, and checks nothing behind it.
fn by_hand(name: &str) -> Option<[u8; 4]> {
    let digit = |letter: u8| Some(DIGITS[usize::from(letter)]).filter(|&digit| digit != 0);
    let (&first, rest) = name.as_bytes().split_first()?;
    let (mut code, mut len) = ([first.to_ascii_uppercase(), b'0', b'0', b'0'], 1);
    let mut previous = digit(first)?;
    for &letter in rest {
        let current = digit(letter)?;
        if current == b'-' {
            continue;
        }
        if current != b'0' && current != previous {
            code[len] = current;
            len += 1;
            if len == code.len() {
                break;
            }
        }
        previous = current;
    }
    Some(code)
}

/// foma's machine and its input, as files.
struct Flookup {
    machine: PathBuf,
    names: PathBuf,
}

impl Flookup {
    fn new(names: &str) -> Self {
        let folder = Path::new(env!("OUT_DIR"));
        let (machine, path) = (folder.join("soundex.foma"), folder.join("names.txt"));
        let rules = concat!(env!("CARGO_MANIFEST_DIR"), "/grammars/soundex.foma");
        let save = format!("save stack {}", machine.display());
        let foma = Command::new("foma")
            .args(["-q", "-l", rules, "-e", &save, "-s"])
            .output();
        assert!(foma.expect("foma is installed").status.success());
        fs::write(&path, names).expect("the build folder is writable");
        Self {
            machine,
            names: path,
        }
    }

    fn run(&self, output: &mut Vec<u8>) {
        // Through a pipe, the two processes would keep waking each other.
        let codes = self.names.with_extension("codes");
        let flookup = Command::new("flookup")
            .args(["-i", "-x", "-w", ""])
            .arg(&self.machine)
            .stdin(fs::File::open(&self.names).expect("the names were written"))
            .stdout(fs::File::create(&codes).expect("the build folder is writable"))
            .status();
        assert!(flookup.expect("foma is installed").success());
        output.extend(fs::read(codes).expect("the codes were written"));
    }
}

fn lines(table: &mut Table, text: &str) {
    let (flookup, rphonetic) = (Flookup::new(text), Soundex::default());
    ours!(
        Unit::MegabytesPerSecond(text.len()),
        [SOUNDEX, SOUNDEX_CODE, SOUNDEX_TABLE, SOUNDEX_UNPROFILED],
        |soundex, output| soundex.apply_lines(text, output).unwrap()
    )
    .writer(BY_HAND, |output| {
        for name in text.lines() {
            output.extend_from_slice(&by_hand(name).unwrap());
            output.push(b'\n');
        }
    })
    .writer(RPHONETIC, |output| {
        for name in text.lines() {
            output.extend_from_slice(rphonetic.encode(name).as_bytes());
            output.push(b'\n');
        }
    })
    .writer(FLOOKUP, |output| flookup.run(output))
    .run(table);
    table.note(
        "The capitalised ASCII words of `wamerican-insane`, shuffled, through `apply_lines`: \
         half to profile, half to measure. The hand-written code stops at the fourth character, \
         while the grammar checks every letter. The time of `flookup` includes starting a process, \
         and reading and writing a file.",
    );
    let names = text.lines().count() as f64;
    for (row, seconds) in table.times.clone() {
        table.set(&row, "ns per name", seconds * 1e9 / names);
    }
    table.target_speedup(OURS, BY_HAND, 4.0);
    table.target_speedup(UNPROFILED, BY_HAND, 4.0);
    table.target_speedup(OURS, RPHONETIC, 25.0);
    table.target_speedup(OURS, FLOOKUP, 100.0);
    target_auto(table);
}

fn into_buffer(table: &mut Table, names: &[&str]) {
    ours!(
        Unit::NanosecondsPer("name", names.len()),
        [SOUNDEX, SOUNDEX_CODE, SOUNDEX_TABLE, SOUNDEX_UNPROFILED],
        |soundex, output| for name in names {
            soundex.apply_into(name, output).unwrap();
        }
    )
    .writer(BY_HAND, |output| {
        for name in names {
            output.extend_from_slice(&by_hand(name).unwrap());
        }
    })
    .run(table);
    table.note("The same names, each through `apply_into`.");
    table.target_speedup(OURS, BY_HAND, 1.0);
    target_auto(table);
}

fn into_strings(table: &mut Table, names: &[&str]) {
    let keep = |code: String, output: &mut Vec<u8>| {
        output.extend_from_slice(std::hint::black_box(code).as_bytes());
    };
    let rphonetic = Soundex::default();
    ours!(
        Unit::NanosecondsPer("name", names.len()),
        [SOUNDEX, SOUNDEX_CODE, SOUNDEX_TABLE, SOUNDEX_UNPROFILED],
        |soundex, output| for name in names {
            keep(soundex.apply(name).unwrap(), output);
        }
    )
    .writer(BY_HAND, |output| {
        for name in names {
            keep(
                String::from_utf8(by_hand(name).unwrap().into()).unwrap(),
                output,
            );
        }
    })
    .writer(RPHONETIC, |output| {
        for name in names {
            keep(rphonetic.encode(name), output);
        }
    })
    .run(table);
    table.note("The same names, each through `apply`. Every contender allocates its answer.");
    table.target_speedup(OURS, BY_HAND, 1.0);
    target_auto(table);
}

pub fn tables(suite: &mut Suite) {
    let text = workloads::names().measuring;
    let names = Vec::from_iter(text.lines());
    suite.table("soundex-lines", "Soundex: a file of names", |table| {
        lines(table, &text)
    });
    suite.table(
        "soundex-buffer",
        "Soundex: a name at a time, into a buffer",
        |table| into_buffer(table, &names),
    );
    suite.table(
        "soundex-string",
        "Soundex: a name at a time, into a `String`",
        |table| into_strings(table, &names),
    );
}
