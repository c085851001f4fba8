//! The kernel of a bulk loop with each kind of vector that x86-64 can run.

use fst_runtime::__private::transducer::{Blocks, Machine, Node, machine_of};
use fst_runtime::vector::{BASELINE, Kernel, Vector, WORDS};
use harness::{Race, Suite, Table, Unit, data};

use crate::OURS;
use crate::statics::HTML;

const ON_WORDS: &str = "ours, two words at a time";
const PLAIN: &str = "a plain loop";

fn escape(byte: u8) -> Option<&'static [u8]> {
    Some(match byte {
        b'&' => b"&amp;",
        b'<' => b"&lt;",
        b'>' => b"&gt;",
        b'"' => b"&quot;",
        b'\'' => b"&#x27;",
        b'/' => b"&#x2f;",
        _ => return None,
    })
}

/// Looks each byte up in a table, and copies the text between two escapes at once.
fn plain(text: &[u8], is_escaped: &[bool; 256], output: &mut Vec<u8>) {
    let mut rest = text;
    while let Some(at) = rest.iter().position(|&byte| is_escaped[usize::from(byte)]) {
        output.extend_from_slice(&rest[..at]);
        output.extend_from_slice(escape(rest[at]).unwrap_or_default());
        rest = &rest[at + 1..];
    }
    output.extend_from_slice(rest);
}

/// What the runtime does on a processor that has only `vector`.
fn with(vector: impl Vector, machine: &impl Machine, mut text: &[u8], output: &mut Vec<u8>) {
    while !text.is_empty() {
        output.reserve(2 * text.len() + 100);
        let (automaton, room) = (
            &machine.root().one_pass().unwrap(),
            output.spare_capacity_mut(),
        );
        let (read, written) = Blocks {
            automaton,
            text,
            room,
        }
        .run(vector);
        // SAFETY: the kernel has initialised so many bytes.
        unsafe { output.set_len(output.len() + written) };
        // Where the kernel stops, a few bytes are taken singly.
        let (singly, rest) = text[read..].split_at(8.min(text.len() - read));
        HTML.apply_into(singly, output).unwrap();
        text = rest;
    }
}

fn measure(table: &mut Table) {
    let (text, machine) = (data::english().measuring.into_bytes(), machine_of(&HTML));
    let is_escaped = std::array::from_fn(|byte| escape(byte as u8).is_some());
    Race::new(Unit::MegabytesPerSecond(text.len()))
        .writer(PLAIN, |output| plain(&text, &is_escaped, output))
        .writer(OURS, |output| HTML.apply_into(&text, output).unwrap())
        .writer("ours, SSE2", |output| {
            with(BASELINE, machine, &text, output)
        })
        .writer(ON_WORDS, |output| with(WORDS, machine, &text, output))
        .run(table);
    table.note("Six bytes are escaped in English. NEON and simd128 are tested, but not measured.");
    table.target_speedup(ON_WORDS, PLAIN, 1.0);
}

pub fn tables(suite: &mut Suite) {
    suite.table("vectors", "HTML escaping with each kind of vector", measure);
}
