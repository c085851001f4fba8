//! Finds the parts of a grammar that give one input two outputs.
//!
//! Machines do not remember where their arcs came from. Instead the search goes down the tree,
//! running each part on pieces of the witness.

use std::rc::Rc;

use fst_automata::{Ambiguity, Output, Symbol};
use fst_base::diagnostic::{Diagnostic, Label, quoted};

use super::expression::{Lowering, file_name};
use super::mode::{Mode, Place};
use super::term::Term;
use crate::syntax::grammar::tree::{Expr, Form, Function, Import};
use crate::syntax::list;

/// Splitting a witness takes a run for each of its substrings, so a longer one is not split.
const MAX_SPLIT: usize = 64;

const WRITING_LOOP: &str = "this writes without reading, and may be repeated or left out";

const KEEP_ALL: &str = "a `Relation` keeps every output, and `fstc run --all` shows them";

type Part<'a> = (&'a Rc<Expr>, Mode);

/// An input with two outputs.
#[derive(Clone, Debug)]
pub struct Witness {
    pub input: Vec<u8>,
    /// As a message shows them.
    pub outputs: [String; 2],
    /// The places to blame.
    pub labels: Vec<Label>,
}

impl Witness {
    /// What it shows, as the end of a sentence.
    pub fn finding(&self) -> String {
        let (input, [first, second]) = (quoted(&self.input), &self.outputs);
        format!("the input {input} gives both {first} and {second}")
    }
}

impl Lowering<'_> {
    /// `what` is the static, or a part of it.
    pub fn not_a_function(&self, what: &str, witness: Witness) -> Diagnostic {
        let mut error = Diagnostic::new(format!("{what} is not a function: {}", witness.finding()));
        error.labels = witness.labels;
        let help = if error.labels.iter().any(|label| label.text == WRITING_LOOP) {
            "let it read something, or take it out of the repetition"
        } else {
            "make the alternatives disjoint, or choose with `||`, `shortest(...)` or `replace { ... }`"
        };
        // A relation has no actions.
        error
            .notes
            .extend(self.actions.is_empty().then(|| KEEP_ALL.into()));
        error.help(help)
    }

    /// For a cascade whose relations have been built, and found to have an ambiguity.
    pub fn witness(&mut self, stages: &[Term], ambiguity: &Ambiguity) -> Witness {
        self.start_over(u64::MAX);
        let parts: Vec<_> = stages.iter().map(|it| (&it.expr, it.mode)).collect();
        let input: Vec<u8> = ambiguity.input.iter().map(|&symbol| symbol as u8).collect();
        let pair = self.first_pair(&parts, &input);
        let pair = pair.as_ref().unwrap_or(&ambiguity.outputs);
        let whole = || {
            let (span, text) = (stages[0].span().clone(), String::new());
            vec![Label { span, text }]
        };
        Witness {
            outputs: pair.each_ref().map(|output| self.show(output)),
            labels: (self.in_cascade(&parts, &input))
                .filter(|it| !it.is_empty())
                .unwrap_or_else(whole),
            input,
        }
    }

    /// What becomes of the first two outputs of the first stage that has two. The places to blame
    /// are found from those, so the headline and the notes agree.
    fn first_pair(&mut self, stages: &[Part], input: &[u8]) -> Option<[Vec<Output>; 2]> {
        let mut outputs = self.run(stages[0], input);
        for &stage in &stages[1..] {
            outputs = match &outputs[..] {
                [only] => self.run(stage, &bytes_of(only)),
                both => Vec::from_iter(
                    both.iter()
                        .filter_map(|text| self.run(stage, &bytes_of(text)).into_iter().next()),
                ),
            };
        }
        outputs
            .try_into()
            .ok()
            .filter(|[first, second]: &[_; 2]| first != second)
    }

    fn show(&self, output: &[Output]) -> String {
        let pieces =
            output.chunk_by(|a, b| matches!((a, b), (Output::Symbol(_), Output::Symbol(_))));
        let pieces: Vec<_> = pieces
            .map(|piece| match piece[0] {
                Output::Action(id) => format!("@({})", self.actions[id.0 as usize]),
                _ => quoted(&bytes_of(piece)),
            })
            .collect();
        if pieces.is_empty() {
            quoted(b"")
        } else {
            pieces.join(" ")
        }
    }

    /// At most two outputs.
    fn run(&mut self, (expr, mode): Part, input: &[u8]) -> Vec<Vec<Output>> {
        let input: Vec<Symbol> = input.iter().map(|&byte| byte.into()).collect();
        let outputs = self
            .relation(expr, mode)
            .ok()
            .and_then(|relation| relation.outputs_for(&input, 2, &self.budget).ok());
        outputs.unwrap_or_default()
    }

    /// The places to blame, if `part` has two outputs for `input`.
    fn blame(&mut self, part: Part, input: &[u8]) -> Option<Vec<Label>> {
        let [first, second] = &self.run(part, input)[..] else {
            return None;
        };
        let (expr, mode) = (part.0.definition(), part.1);
        let parts: Vec<_> = expr
            .operands
            .iter()
            .map(|operand| (operand, mode))
            .collect();
        let inside = match expr.form {
            Form::Call(Function::IgnoreCase) => {
                self.blame((parts[0].0, mode.ignoring_case()), input)
            }
            Form::Union => self.in_union(&parts, input, [first, second]),
            Form::Otherwise => parts
                .iter()
                .find(|part| !self.run(**part, input).is_empty())
                .and_then(|part| self.blame(*part, input)),
            Form::Compose => self.in_cascade(&parts, input),
            Form::Import(Import::Table) => self.in_table(expr, input, [first, second]),
            _ if input.len() > MAX_SPLIT => None,
            Form::Concat => self.in_sequence(&parts, false, input),
            Form::Repeat { .. } => self.in_sequence(&parts, true, input),
            Form::Replace => {
                let pieces = (0..input.len())
                    .flat_map(|start| (start..input.len()).map(move |last| &input[start..=last]));
                pieces.rev().find_map(|piece| {
                    parts.iter().find_map(|(rule, _)| {
                        self.blame((&rule.operands[0], mode.at(Place::Matched)), piece)
                    })
                })
            }
            _ => None,
        };
        inside.or_else(|| {
            let span = self
                .imported
                .get(&Rc::as_ptr(expr))
                .unwrap_or(&expr.span)
                .clone();
            let text = format!(
                "this turns {} into both {} and {}",
                quoted(input),
                self.show(first),
                self.show(second)
            );
            Some(vec![Label { span, text }])
        })
    }

    fn in_cascade(&mut self, stages: &[Part], input: &[u8]) -> Option<Vec<Label>> {
        let mut text = input.to_vec();
        for &stage in stages {
            match &self.run(stage, &text)[..] {
                [only] => text = bytes_of(only),
                _ => return self.blame(stage, &text),
            }
        }
        None
    }

    /// `pair` are the union's first two outputs, so an alternative that has one has it among its own.
    fn in_union(
        &mut self,
        alternatives: &[Part],
        input: &[u8],
        pair: [&Vec<Output>; 2],
    ) -> Option<Vec<Label>> {
        let (mut labels, mut found) = (Vec::new(), [false; 2]);
        for &alternative in alternatives {
            let outputs = self.run(alternative, input);
            let which = match pair.map(|output| outputs.contains(output)) {
                [true, true] => return self.blame(alternative, input),
                [false, false] => continue,
                [_, is_second] => usize::from(is_second),
            };
            if !std::mem::replace(&mut found[which], true) {
                labels.push(self.writer(alternative, input, pair[which]));
            }
        }
        (labels.len() == 2).then_some(labels)
    }

    fn in_table(&self, table: &Expr, input: &[u8], pair: [&Vec<Output>; 2]) -> Option<Vec<Label>> {
        let rows = list::table(&file_name(table).ok()?, self.options, self.files).ok()?;
        let [a, b] = pair.map(|output| {
            let value = bytes_of(output);
            (0..rows.keys.len())
                .find(|&row| rows.keys.get(row) == input && rows.values.get(row) == value)
        });
        let (first, second) = (a?.min(b?), a?.max(b?));
        let label = |row| Label {
            span: rows.span(row),
            text: format!("this row writes {}", quoted(rows.values.get(row))),
        };
        Some(vec![label(first), label(second)])
    }

    /// Follows the ways of cutting `input` into `parts`, which start over if `repeated`, to the
    /// first part that has two outputs or can end in two places.
    fn in_sequence(&mut self, parts: &[Part], repeated: bool, input: &[u8]) -> Option<Vec<Label>> {
        let following = |index: usize| if repeated { index } else { index + 1 };
        // For each part and start, the ends from which the rest of the input can be read.
        let mut ends = vec![vec![Vec::new(); input.len() + 1]; parts.len()];
        for index in (0..parts.len()).rev() {
            for start in (0..=input.len()).rev() {
                for end in start + usize::from(repeated)..=input.len() {
                    let finished = end == input.len() && index + 1 == parts.len();
                    let continues = ends
                        .get(following(index))
                        .is_some_and(|next| !next[end].is_empty());
                    if (finished || continues)
                        && !self.run(parts[index], &input[start..end]).is_empty()
                    {
                        ends[index][start].push(end);
                    }
                }
            }
        }
        if repeated
            && self
                .run(parts[0], b"")
                .iter()
                .any(|output| !output.is_empty())
        {
            let mut label = self.reader(parts[0], b"")?;
            label.text = WRITING_LOOP.into();
            return Some(vec![label]);
        }
        let (mut index, mut start) = (0, 0);
        loop {
            let (part, choices) = (*parts.get(index)?, &ends[index][start]);
            if let Some(labels) = choices
                .iter()
                .find_map(|&end| self.blame(part, &input[start..end]))
            {
                return Some(labels);
            }
            match choices[..] {
                [] => return None,
                [end] => (index, start) = (following(index), end),
                [short, .., long] if repeated => {
                    return Some(vec![
                        self.reader(part, &input[start..short])?,
                        self.reader(part, &input[start..long])?,
                    ]);
                }
                [short, .., long] => {
                    let text = format!(
                        "this can read {} or {}",
                        quoted(&input[start..short]),
                        quoted(&input[start..long])
                    );
                    let rest = parts[index + 1].0.span.to(&parts[parts.len() - 1].0.span);
                    return Some(vec![
                        Label {
                            span: part.0.span.clone(),
                            text,
                        },
                        Label {
                            span: rest,
                            text: "and this can read the rest either way".into(),
                        },
                    ]);
                }
            }
        }
    }

    /// The narrowest alternative of `part` that reads `input`.
    fn reader(&mut self, part: Part, input: &[u8]) -> Option<Label> {
        let output = self.run(part, input).into_iter().max_by_key(Vec::len)?;
        Some(self.writer(part, input, &output))
    }

    /// The narrowest alternative of a part that turns `input` into `output`.
    fn writer(&mut self, (expr, mode): Part, input: &[u8], output: &Vec<Output>) -> Label {
        let body = expr.definition();
        if let Form::Union = body.form
            && let Some(alternative) = body
                .operands
                .iter()
                .find(|operand| self.run((operand, mode), input).contains(output))
        {
            return self.writer((alternative, mode), input, output);
        }
        Label {
            span: expr.span.clone(),
            text: format!("this turns {} into {}", quoted(input), self.show(output)),
        }
    }
}

fn bytes_of(output: &[Output]) -> Vec<u8> {
    let bytes = output.iter().filter_map(|piece| match piece {
        Output::Symbol(symbol) => Some(*symbol as u8),
        _ => None,
    });
    bytes.collect()
}
