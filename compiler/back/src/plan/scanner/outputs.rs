//! Gives each rule its tag, and writes what it writes. See [`rt::outputs`].

use fst_automata::dictionary::Dictionary;
use fst_automata::machine::{Piece, Sequential, Stage};
use fst_automata::scanner::{Effect, Scanner, Treatment};
use fst_automata::{StateId, SymbolRange};
use fst_base::diagnostic::Diagnostic;
use fst_runtime::__private::lexer::SKIPPED;
use fst_runtime::__private::scanner::{self as rt, outputs::*};

use super::push_word;
use crate::plan::transducer::take_text;

/// The words of a rule's record.
const RECORD: usize = 6;
/// An arc has 16 bits for each of its symbols.
const MOST_LABELS: u32 = 1 << 16;

#[derive(Clone, Debug, Default)]
pub struct Outputs {
    /// By rule.
    pub tags: Vec<u32>,
    words: Vec<u8>,
    texts: Vec<u8>,
    has_tokens: bool,
}

/// The words before they are bytes, and the texts.
struct Writer {
    words: Vec<u32>,
    texts: Vec<u8>,
    has_tokens: bool,
}

/// An arc with its script or its label.
type Arc = (SymbolRange, StateId, u32);

impl Outputs {
    pub fn new(scanner: &Scanner) -> Result<Self, Diagnostic> {
        let effects = &scanner.rules.effects;
        let writes = |effect: &&Effect| matches!(effect, Effect::Write { .. });
        // The records come first, in order, so that an earlier rule has a lower tag.
        let mut writer = Writer {
            words: vec![END; 1 + RECORD * effects.iter().filter(writes).count()],
            texts: Vec::new(),
            has_tokens: false,
        };
        let (mut tags, mut tokens) = (Vec::new(), 0);
        for (number, effect) in effects.iter().enumerate() {
            tokens += u32::from(matches!(effect, Effect::Token));
            tags.push(match effect {
                Effect::Token => 4 * tokens,
                Effect::Skip => 4 * tokens + SKIPPED,
                Effect::Write {
                    before,
                    text,
                    after,
                } => {
                    let (record, at) = (writer.record(before, text, after)?, 1 + RECORD * number);
                    writer.words[at..at + RECORD].copy_from_slice(&record);
                    4 * at as u32
                }
            });
        }
        let mut outputs = Self {
            tags: Vec::from_iter(scanner.rules.written.iter().map(|&it| tags[it as usize])),
            words: Vec::new(),
            texts: writer.texts,
            has_tokens: writer.has_tokens,
        };
        for word in writer.words {
            push_word(&mut outputs.words, word);
        }
        outputs.texts.extend([0; BLOCK]);
        Ok(outputs)
    }

    /// Adds the values of a table, and returns the text of each key's.
    pub fn add_values(&mut self, dictionary: &Dictionary) -> Vec<u32> {
        let Some(values) = &dictionary.values else {
            return Vec::new();
        };
        self.texts.truncate(self.texts.len() - BLOCK);
        let mut texts = Vec::new();
        for value in values.distinct.iter() {
            texts.push(add_text(&mut self.texts, value));
        }
        self.texts.extend([0; BLOCK]);
        Vec::from_iter(values.of_key.iter().map(|own| texts[own[0] as usize]))
    }

    pub fn view(&self) -> rt::Outputs<'_> {
        rt::Outputs {
            words: &self.words,
            texts: &self.texts,
            has_tokens: self.has_tokens,
        }
    }
}

fn add_text(texts: &mut Vec<u8>, text: &[u8]) -> u32 {
    let offset = texts.len() as u32;
    texts.push(text.len().min(LONG_TEXT.into()) as u8);
    if text.len() >= LONG_TEXT.into() {
        push_word(texts, text.len() as u32);
    }
    texts.extend_from_slice(text);
    offset
}

impl Writer {
    fn record(
        &mut self,
        before: &[Piece],
        text: &Treatment,
        after: &[Piece],
    ) -> Result<[u32; RECORD], Diagnostic> {
        let both = [before, after].concat();
        let mut actions = &both[..];
        let constant = take_text(&mut actions);
        let kind = match text {
            Treatment::Drop if actions.is_empty() => {
                let token = if constant.is_empty() { SKIP } else { NO_TOKEN };
                return Ok([
                    CONSTANT,
                    add_text(&mut self.texts, &constant),
                    0,
                    0,
                    0,
                    token,
                ]);
            }
            Treatment::Value if both.is_empty() => ONLY_VALUE,
            Treatment::Drop => DROP,
            Treatment::Keep => KEEP,
            Treatment::Value => VALUE,
            Treatment::Transduce(stage) => return self.transducer(stage),
        };
        let token = match (kind, before, after) {
            (DROP | KEEP, [Piece::Action { id, delay: 0 }], []) => FIRST_TOKEN + id.0,
            _ => NO_TOKEN,
        };
        self.has_tokens |= token != NO_TOKEN;
        Ok([kind, self.script(before), self.script(after), 0, 0, token])
    }

    fn transducer(&mut self, stage: &Stage) -> Result<[u32; RECORD], Diagnostic> {
        let (writer, lookahead) = match stage {
            Stage::OnePass(writer) => (writer, 0),
            Stage::Bimachine { lookahead, writer } if lookahead.label_count <= MOST_LABELS => {
                let mut states = Vec::new();
                for arcs in &lookahead.states {
                    states.push((
                        0,
                        arcs.iter()
                            .map(|it| (it.input, it.target, it.label))
                            .collect(),
                    ));
                }
                (writer, self.states(&states))
            }
            _ => {
                return Err(Diagnostic::past_limit(format!(
                    "the output of one rule needs more than the limit of {MOST_LABELS} labels"
                )));
            }
        };
        let (initial, start) = self.writer(writer);
        Ok([TRANSDUCE, initial, 0, start, lookahead, NO_TOKEN])
    }

    /// Returns the script that comes before the match, and the first state.
    fn writer(&mut self, writer: &Sequential) -> (u32, u32) {
        let scripts = Vec::from_iter(writer.outputs.iter().map(|pieces| self.script(pieces)));
        let mut states = Vec::new();
        for state in &writer.states {
            let arcs = state.transitions.iter();
            let arcs = arcs.map(|it| (it.input, it.target, scripts[it.output.0 as usize]));
            states.push((
                state.end.map_or(0, |end| scripts[end.0 as usize]),
                arcs.collect(),
            ));
        }
        (scripts[writer.initial.0 as usize], self.states(&states))
    }

    /// Adds states, each with its outcome, and returns the first.
    fn states(&mut self, states: &[(u32, Vec<Arc>)]) -> u32 {
        let mut records = vec![self.words.len() as u32];
        for (number, (_, arcs)) in states.iter().enumerate() {
            records.push(records[number] + 2 + 3 * arcs.len() as u32);
        }
        for (outcome, arcs) in states {
            self.words.extend([*outcome, arcs.len() as u32]);
            for (input, target, output) in arcs {
                let symbols = input.first | input.last << 16;
                self.words
                    .extend([symbols, records[target.index()], *output]);
            }
        }
        records[0]
    }

    fn script(&mut self, mut pieces: &[Piece]) -> u32 {
        if pieces.is_empty() {
            return 0;
        }
        let script = self.words.len() as u32;
        while let [piece, rest @ ..] = pieces {
            match *piece {
                Piece::Byte(_) => {
                    let text = add_text(&mut self.texts, &take_text(&mut pieces));
                    self.words.extend([TEXT, text]);
                    continue;
                }
                Piece::Copy => self.words.push(COPY),
                Piece::Action { id, delay } => self.words.extend([ACTION, id.0, delay]),
            }
            pieces = rest;
        }
        self.words.push(END);
        script
    }
}
