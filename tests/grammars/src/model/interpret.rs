//! What a grammar means, by trying every way of cutting the input.

use std::collections::BTreeSet;

use super::{Binary, Grammar, Rule, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Piece {
    Byte(u8),
    Action { value: u8, input_offset: usize },
}

impl Piece {
    /// The bytes among `pieces`.
    pub fn text(pieces: &[Self]) -> Vec<u8> {
        let byte = |piece: &Self| {
            if let Self::Byte(byte) = piece {
                Some(*byte)
            } else {
                None
            }
        };
        pieces.iter().filter_map(byte).collect()
    }
}

pub type Output = Vec<Piece>;
type Outputs = BTreeSet<Output>;

/// `start` and `end`, as bytes that no test input has.
const START: u8 = 0xFD;
const END: u8 = 0xFE;

impl Grammar {
    /// Every output for `input`. A loop that writes without reading is taken at most once more
    /// than needed, which is enough to show two outputs.
    pub fn outputs(&self, input: &[u8]) -> Outputs {
        self.run(input, 0)
    }

    fn accepts(&self, input: &[u8]) -> bool {
        !self.outputs(input).is_empty()
    }

    /// `input` starts at `offset` in the whole input.
    fn run(&self, input: &[u8], offset: usize) -> Outputs {
        let copy_if = |accepted: bool| texts(accepted.then_some(input));
        let text = std::str::from_utf8(input).ok();
        let character = text
            .filter(|text| text.chars().count() == 1)
            .and_then(|text| text.chars().next());
        match self {
            Self::Text(literal) => copy_if(text == Some(literal)),
            Self::Range(first, last) => {
                copy_if(character.is_some_and(|c| (*first..=*last).contains(&c)))
            }
            Self::AnyChar => copy_if(character.is_some()),
            Self::AnyByte => copy_if(input.len() == 1 && input != [START] && input != [END]),
            Self::OneOf(set) => copy_if(character.is_some_and(|c| set.contains(c))),
            Self::AnyCase(literal) => {
                copy_if(text.is_some_and(|text| text.to_lowercase() == literal.to_lowercase()))
            }
            Self::Translate(from, to) => texts(
                from.chars()
                    .zip(to.chars())
                    .filter(|pair| Some(pair.0) == character)
                    .map(|pair| pair.1.to_string()),
            ),
            Self::Word => copy_if(character.is_some_and(char::is_alphanumeric)),
            Self::Lowercase => texts(character.map(|c| c.to_lowercase().to_string())),
            Self::Uppercase => texts(character.map(|c| c.to_uppercase().to_string())),
            Self::Not(_) => unreachable!("`holds` takes it off"),
            Self::Start => copy_if(input == [START]),
            Self::End => copy_if(input == [END]),
            Self::Action(_) if !input.is_empty() => Outputs::new(),
            Self::Action(value) => [vec![Piece::Action {
                value: *value,
                input_offset: offset,
            }]]
            .into(),
            Self::Cross(acceptor, written) => {
                texts(written.iter().filter(|_| acceptor.accepts(input)))
            }
            Self::Inverted(pairs) => texts(
                pairs
                    .iter()
                    .filter(|pair| text == Some(pair.1))
                    .map(|pair| pair.0),
            ),
            Self::Outputs(pairs) => copy_if(pairs.iter().any(|pair| text == Some(pair.1))),
            Self::Unary(Unary::Repeat(min, max), inner) => repeat(inner, *min, *max, input, offset),
            Self::Unary(Unary::Inputs, inner) => copy_if(inner.accepts(input)),
            Self::Unary(Unary::Shortest, inner) => inner
                .outputs(input)
                .into_iter()
                .min_by_key(Vec::len)
                .into_iter()
                .collect(),
            Self::Unary(Unary::Reverse, inner) => reverse(inner, input),
            Self::Binary(operator, left, right) => binary(*operator, left, right, input, offset),
            Self::Replace(rules) => replace(rules, input, 0, offset),
        }
    }
}

fn texts(texts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Outputs {
    texts
        .into_iter()
        .map(|text| {
            text.as_ref()
                .iter()
                .map(|&byte| Piece::Byte(byte))
                .collect()
        })
        .collect()
}

/// `rest` is evaluated only if it is needed.
fn join(firsts: Outputs, rest: impl FnOnce() -> Outputs) -> Outputs {
    let rests = if firsts.is_empty() {
        Outputs::new()
    } else {
        rest()
    };
    firsts
        .iter()
        .flat_map(|first| rests.iter().map(move |rest| [&first[..], rest].concat()))
        .collect()
}

fn binary(
    operator: Binary,
    left: &Grammar,
    right: &Grammar,
    input: &[u8],
    offset: usize,
) -> Outputs {
    let whole = || left.run(input, offset);
    match operator {
        Binary::Compose => whole()
            .iter()
            .flat_map(|middle| right.outputs(&Piece::text(middle)))
            .collect(),
        Binary::Otherwise => Some(whole())
            .filter(|found| !found.is_empty())
            .unwrap_or_else(|| right.run(input, offset)),
        Binary::Union => &whole() | &right.run(input, offset),
        Binary::Intersect => &whole() & &right.run(input, offset),
        Binary::Subtract => &whole() - &right.run(input, offset),
        Binary::Concat => (0..=input.len())
            .flat_map(|cut| {
                join(left.run(&input[..cut], offset), || {
                    right.run(&input[cut..], offset + cut)
                })
            })
            .collect(),
    }
}

fn repeat(inner: &Grammar, min: usize, max: Option<usize>, input: &[u8], offset: usize) -> Outputs {
    let mut outputs = texts((min == 0 && input.is_empty()).then_some(""));
    let endless = min == 0 && max.is_none();
    if max != Some(0) {
        for cut in usize::from(endless)..=input.len() {
            let rest = || {
                repeat(
                    inner,
                    min.saturating_sub(1),
                    max.map(|max| max - 1),
                    &input[cut..],
                    offset + cut,
                )
            };
            outputs.extend(join(inner.run(&input[..cut], offset), rest));
        }
    }
    if endless && input.is_empty() {
        outputs.extend(inner.run(b"", offset));
    }
    outputs
}

/// `reverse` turns characters around, and leaves the bytes of each in order.
fn reverse(inner: &Grammar, input: &[u8]) -> Outputs {
    let turn = |bytes: &[u8]| -> Vec<u8> {
        let pieces = bytes.utf8_chunks().flat_map(|chunk| {
            let characters = chunk.valid().chars().map(|c| c.to_string().into_bytes());
            characters.chain(chunk.invalid().iter().map(|&byte| vec![byte]))
        });
        pieces
            .collect::<Vec<_>>()
            .into_iter()
            .rev()
            .flatten()
            .collect()
    };
    // Stray bytes that spell a character when turned around are still no character.
    if turn(&turn(input)) != input {
        return Outputs::new();
    }
    texts(
        inner
            .outputs(&turn(input))
            .iter()
            .map(|output| turn(&Piece::text(output))),
    )
}

fn holds(context: &Option<Grammar>, is_found: impl Fn(&Grammar) -> bool) -> bool {
    match context {
        None => true,
        Some(Grammar::Not(context)) => !is_found(context),
        Some(context) => is_found(context),
    }
}

fn replace(rules: &[Rule], input: &[u8], at: usize, offset: usize) -> Outputs {
    if at == input.len() {
        return texts([""]);
    }
    let marked = [&[START], input, &[END]].concat();
    for end in (at + 1..=input.len()).rev() {
        for Rule {
            body,
            after,
            before,
        } in rules
        {
            let written = body.run(&input[at..end], offset + at);
            let behind =
                |context: &Grammar| (0..=at + 1).any(|from| context.accepts(&marked[from..at + 1]));
            let ahead = |context: &Grammar| {
                (end + 1..=marked.len()).any(|to| context.accepts(&marked[end + 1..to]))
            };
            if !written.is_empty() && holds(after, behind) && holds(before, ahead) {
                return join(written, || replace(rules, input, end, offset));
            }
        }
    }
    join(texts([[input[at]]]), || {
        replace(rules, input, at + 1, offset)
    })
}
