//! The statics of `grammars.fst`, and what they mean as plain Rust.

use alloc::{vec, vec::Vec};
use core::mem::MaybeUninit;

use fst_runtime::__private::transducer::{Blocks, Line, Machine, Node, machine_of};
use fst_runtime::Transducer;
use fst_runtime::vector::{Kernel, Vector};

use crate::kernels::with_each_vector;
use crate::texts::{LONGEST, Random, each_slice};

fst_runtime::include_fst!("grammars");

/// The length of the rule's text that the input starts with, and the output for it.
type Rules = fn(&[u8]) -> Option<(usize, &[u8])>;

fn html(rest: &[u8]) -> Option<(usize, &[u8])> {
    match rest[0] {
        b'<' => Some((1, b"&lt;")),
        b'"' => Some((1, b"&quot;")),
        b'\\' => Some((1, b"\\textbackslash{}")),
        b'\r' => Some((1, b"")),
        _ => None,
    }
}

fn quote(rest: &[u8]) -> Option<(usize, &[u8])> {
    match rest[0] {
        ..b' ' => Some((1, b"^?")),
        b'"' => Some((1, b"\\\"")),
        _ => None,
    }
}

fn high(rest: &[u8]) -> Option<(usize, &[u8])> {
    match rest[0] {
        0x80.. => Some((1, b"??")),
        b'<' => Some((1, b"&lt;")),
        _ => None,
    }
}

fn scattered(rest: &[u8]) -> Option<(usize, &[u8])> {
    match rest[0] {
        0xC3 => Some((1, b"")),
        byte => b"!#%')+-/13\"<".contains(&byte).then_some((1, b"<>")),
    }
}

fn by_letter<'a>(rest: &[u8], images: &'a [u8]) -> Option<(usize, &'a [u8])> {
    let letter = usize::from(rest[0].checked_sub(b'a')?);
    Some((1, images.get(letter..=letter)?))
}

fn shift(rest: &[u8]) -> Option<(usize, &[u8])> {
    by_letter(rest, b"ABCDEFGHIJKLMNOPQRSTUVWXYZ").or((rest[0] == b'<').then_some((1, b"&lt;")))
}

fn mirror(rest: &[u8]) -> Option<(usize, &[u8])> {
    by_letter(rest, b"zyxwvutsrqponmlkjihgfedcba")
}

fn names(rest: &[u8]) -> Option<(usize, &[u8])> {
    match rest {
        [b'&', b'l', b't', b';', ..] => Some((4, b"<")),
        [b'&', b'l', b't', ..] => Some((3, b"<")),
        [b'&', b'l', b'o', b'n', b'g', b';', ..] => Some((6, b"a longer text")),
        [b'\\', b'\\', ..] => Some((2, b"/")),
        [0xC3, 0xA9, ..] => Some((2, b"e")),
        _ => None,
    }
}

fn exits(rest: &[u8]) -> Option<(usize, &[u8])> {
    (!b"<\"".contains(&rest[0])).then_some((1, b""))
}

fn vowels(rest: &[u8]) -> Option<(usize, &[u8])> {
    let len = rest
        .iter()
        .take_while(|byte| b"aeiou".contains(byte))
        .count();
    (len > 0).then_some((len, b"_"))
}

fn trim(rest: &[u8]) -> Option<(usize, &[u8])> {
    let len = rest.iter().take_while(|&&byte| byte == b' ').count();
    (len > 0 && matches!(rest.get(len), None | Some(b'<'))).then_some((len, b""))
}

fn replaced(mut rest: &[u8], rules: Rules) -> Vec<u8> {
    let mut output = Vec::with_capacity(4 * rest.len());
    while !rest.is_empty() {
        let (len, text) = rules(rest).unwrap_or((1, &rest[..1]));
        output.extend_from_slice(text);
        rest = &rest[len..];
    }
    output
}

fn fill(text: &mut [u8], random: &mut Random) {
    let rarity = [2, 12, 60, 1000][random.below(4)];
    random.fill(text, rarity);
}

/// `brackets` are what the machine writes before and behind everything.
fn whole<M: Machine>(share: usize, machine: &Transducer<M>, rules: Rules, brackets: &[u8]) {
    let (open, close) = brackets.split_at(brackets.len() / 2);
    let check = |text: &[u8]| {
        let expected = [open, &replaced(text, rules), close].concat();
        let name = core::any::type_name::<M>();
        assert!(
            machine.apply_bytes(text) == Ok(expected),
            "{name} on {}",
            text.escape_ascii()
        );
    };
    each_slice(share, b'<', |text, random| {
        fill(text, random);
        check(text);
    });
    // Long enough for lanes.
    for rarity in [1, 5, 300] {
        let mut text = vec![0; 10_000];
        Random(3).fill(&mut text, rarity);
        check(&text);
    }
}

pub fn whole_inputs() {
    whole(0, &HTML, html, b"");
    whole(1, &QUOTE, quote, b"[]");
    whole(2, &SCATTERED, scattered, b"");
    whole(3, &SHIFT, shift, b"");
    whole(4, &MIRROR, mirror, b"");
    whole(5, &NAMES, names, b"");
    whole(6, &CODE, html, b"");
    whole(7, &SMALL, high, b"");
    whole(8, &EXITS, exits, b"");
    whole(9, &VOWELS, vowels, b"");
    whole(10, &TRIM, trim, b"");
    assert_eq!((PORTS.get("x11"), PORTS.get("x1")), (Some(&6000), None));
    assert_eq!(PORTS.longest_prefix("https://"), Some(("https", &443)));
}

/// Gives the bytes that a machine's kernel read, and its output for them.
#[derive(Clone, Copy)]
struct InRoom<'a, M> {
    machine: &'a M,
    text: &'a [u8],
    /// How much longer the room is than the text.
    spare: usize,
    is_line: bool,
}

impl<M: Machine> Kernel for InRoom<'_, M> {
    type Output = (usize, Vec<u8>);

    fn run<V: Vector>(self, vector: V) -> Self::Output {
        const UNTOUCHED: u8 = 0xEE;
        let Self {
            machine,
            text,
            spare,
            is_line,
        } = self;
        let automaton = &machine
            .root()
            .one_pass()
            .expect("a bulk loop is in one pass");
        let mut memory = [MaybeUninit::new(UNTOUCHED); 4 * LONGEST];
        let room = &mut memory[..text.len() + spare];
        let (read, written) = match is_line {
            true => Line {
                automaton,
                text,
                room,
            }
            .run(vector),
            false => Blocks {
                automaton,
                text,
                room,
            }
            .run(vector),
        };
        // SAFETY: the memory began initialised, and a kernel stores only bytes.
        let memory: [u8; 4 * LONGEST] = unsafe { core::mem::transmute(memory) };
        assert!(
            memory[text.len() + spare..][..64] == [UNTOUCHED; 64],
            "a store behind the room"
        );
        (read, memory[..written].to_vec())
    }
}

fn bulk_loop<M: Machine + Copy>(share: usize, transducer: &Transducer<M>, rules: Rules) {
    // The lengths that each of the two kernels is for.
    for (is_line, lengths) in [(false, 32..=LONGEST), (true, 32..=96)] {
        let (machine, mut all, mut read_by_each) = (machine_of(transducer), 0, [0; 3]);
        each_slice(share, b'<', |text, random| {
            fill(text, random);
            let spare = [60, 70, 300, 300][random.below(4)];
            let results = with_each_vector(InRoom {
                machine,
                text,
                spare,
                is_line,
            });
            for ((read, output), total) in results.into_iter().zip(&mut read_by_each) {
                let expected = replaced(&text[..read], rules);
                assert!(output == expected, "{}", text.escape_ascii());
                *total += read;
            }
            all += text.len() * usize::from(lengths.contains(&text.len()));
        });
        // A kernel may stop anywhere, so one that did nothing would agree too.
        let is_busy = read_by_each.iter().all(|&read| read > all / 5);
        assert!(is_busy, "{read_by_each:?} of {all}");
    }
}

pub fn bulk_loops() {
    bulk_loop(0, &HTML, html);
    bulk_loop(1, &QUOTE, quote);
    bulk_loop(2, &HIGH, high);
    bulk_loop(3, &SCATTERED, scattered);
    bulk_loop(4, &SHIFT, shift);
    bulk_loop(5, &MIRROR, mirror);
    bulk_loop(6, &NAMES, names);
}
