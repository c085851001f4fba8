//! Gives each rule its tag, and writes what it writes. See [`rt::outputs`].

use fst_automata::Mark;
use fst_automata::dictionary::Dictionary;
use fst_automata::machine::Piece;
use fst_automata::scanner::{CharClasses, Effect, Scanner, Treatment};
use fst_automata::tree::Split;
use fst_base::collections::Interner;
use fst_base::diagnostic::Diagnostic;
use fst_base::options::Options;
use fst_runtime::__private::lexer::SKIPPED;
use fst_runtime::__private::scanner::{self as rt, outputs::*};

use super::automata::most_rows;
use super::push_word;
use super::splitters::{Splitters, Table};
use crate::plan::transducer::take_text;

/// The words of a rule's record.
const RECORD: usize = 5;

#[derive(Clone, Debug)]
pub struct Outputs {
    /// By rule.
    pub tags: Vec<u32>,
    words: Vec<u8>,
    texts: Vec<u8>,
    splitters: Option<Table>,
    has_tokens: bool,
}

#[derive(Default)]
struct Writer {
    scripts: Scripts,
    splitters: Splitters,
    has_tokens: bool,
}

/// The words before they are bytes, and the texts. Equal scripts are there once, and so are their texts.
#[derive(Default)]
pub struct Scripts {
    words: Vec<u32>,
    distinct: Interner<u32>,
    offsets: Vec<u32>,
    texts: Vec<u8>,
    distinct_texts: Interner<u8>,
    text_offsets: Vec<u32>,
}

impl Outputs {
    pub fn of_scanner(scanner: &Scanner, options: &Options) -> Result<Self, Diagnostic> {
        let rules = &scanner.rules;
        let mut outputs = Self::new(&rules.effects, rules.alphabet.as_ref(), options)?;
        outputs.tags = Vec::from_iter(rules.written.iter().map(|&it| outputs.tags[it as usize]));
        Ok(outputs)
    }

    pub fn of_split(split: &Split, options: &Options) -> Result<Self, Diagnostic> {
        Self::new(
            std::slice::from_ref(&split.effect),
            split.alphabet.as_ref(),
            options,
        )
    }

    /// With a tag for each effect.
    fn new(
        effects: &[Effect],
        alphabet: Option<&CharClasses>,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let writes = |effect: &&Effect| matches!(effect, Effect::Write { .. });
        // The records come first, in order, so that an earlier rule has a lower tag.
        let mut writer = Writer::default();
        writer.scripts.words = vec![END; 1 + RECORD * effects.iter().filter(writes).count()];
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
                    writer.scripts.words[at..at + RECORD].copy_from_slice(&record);
                    4 * at as u32
                }
            });
        }
        let mut outputs = Self {
            tags,
            words: Vec::new(),
            texts: writer.scripts.texts,
            splitters: writer.splitters.finish(alphabet, most_rows(options)),
            has_tokens: writer.has_tokens,
        };
        for word in writer.scripts.words {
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
            splitters: self.splitters.as_ref().map(Table::view),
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
        let (mut before, mut operand) = (before.to_vec(), 0);
        let kind = match text {
            Treatment::Drop if actions.is_empty() => {
                let token = if constant.is_empty() { SKIP } else { NO_TOKEN };
                return Ok([
                    CONSTANT,
                    add_text(&mut self.scripts.texts, &constant),
                    0,
                    0,
                    token,
                ]);
            }
            Treatment::Value if both.is_empty() => ONLY_VALUE,
            Treatment::Drop => DROP,
            Treatment::Keep => KEEP,
            Treatment::Value => VALUE,
            Treatment::Part(part) => {
                operand = *part;
                PART
            }
            Treatment::Split(splitter) => {
                before.extend_from_slice(splitter.writer().output(splitter.writer().initial));
                operand = self.splitters.add(splitter, &mut self.scripts)?;
                SPLIT
            }
        };
        let token = match (kind, &before[..], after) {
            (DROP | KEEP, [Piece::Action { id, delay: 0 }], []) => FIRST_TOKEN + id.0,
            _ => NO_TOKEN,
        };
        self.has_tokens |= token != NO_TOKEN;
        let [before, after] = [&before, after].map(|pieces| self.scripts.script(pieces, 0));
        Ok([kind, before, after, operand, token])
    }
}

impl Scripts {
    /// The script for `pieces`, whose delays count from so many symbols after the place where it runs.
    pub fn script(&mut self, mut pieces: &[Piece], symbols_early: u32) -> u32 {
        let (mut operations, mut open_part) = (Vec::new(), None);
        while let [piece, rest @ ..] = pieces {
            match *piece {
                Piece::Byte(_) => {
                    let text = take_text(&mut pieces);
                    let number = self.distinct_texts.intern(&text) as usize;
                    if number == self.text_offsets.len() {
                        self.text_offsets.push(add_text(&mut self.texts, &text));
                    }
                    operations.extend([TEXT, self.text_offsets[number]]);
                    continue;
                }
                Piece::Copy => unreachable!("a splitter keeps the symbol"),
                Piece::Action { id, delay } => match Mark::of(id) {
                    Mark::Action(id) => operations.extend([ACTION, id.0, delay - symbols_early]),
                    Mark::PieceStart(part) => open_part = Some(part),
                    // A piece that began before this script has ended before it too.
                    Mark::PieceEnd => operations.extend(
                        open_part
                            .take()
                            .into_iter()
                            .flat_map(|part| [EMPTY_PIECE, part]),
                    ),
                },
            }
            pieces = rest;
        }
        if operations.is_empty() {
            return 0;
        }
        let number = self.distinct.intern(&operations) as usize;
        if number == self.offsets.len() {
            self.offsets.push(self.words.len() as u32);
            self.words.extend(operations.into_iter().chain([END]));
        }
        self.offsets[number]
    }
}
