//! From the rules of a `replace` or of a lexer to what a scanner is made from.

mod comparison;
mod effects;
mod survey;
mod tables;

use std::rc::Rc;

use fst_automata::Nft;
use fst_automata::scanner::{Effect, MOST_TRAILS, Refusal, Rules, Treatment};
use fst_base::diagnostic::Diagnostic;

use self::effects::Parts;
use self::survey::Survey;
use self::tables::Table;
use super::expression::Lowering;
use super::mode::{Mode, Place};
use super::realize::{Stage, refuse_anchor};
use crate::syntax::grammar::tree::{Expr, Form};

/// Rules as they were written.
pub struct Block {
    rules: Vec<Rc<Expr>>,
    mode: Mode,
    /// For a lexer, what each rule does.
    tokens: Option<Vec<Effect>>,
}

impl Stage {
    /// The rules of a stage that is a `replace`.
    pub fn block(&self) -> Option<Block> {
        let (body, mode) = self.mode.inside(&self.expr);
        matches!(body.form, Form::Replace).then(|| Block {
            rules: body.operands.clone(),
            mode,
            tokens: None,
        })
    }
}

impl Block {
    pub fn lexer(rules: Vec<Rc<Expr>>, effects: Vec<Effect>, ignore_case: bool) -> Self {
        Self {
            rules,
            mode: Mode::of_static(ignore_case),
            tokens: Some(effects),
        }
    }

    pub fn refused(&self, refusal: Refusal) -> Diagnostic {
        let (rule, error) = match refusal {
            Refusal::Limit(rule, limit) => (rule, Diagnostic::from(limit)),
            Refusal::Trails(rule) => {
                let message = format!(
                    "more than the limit of {MOST_TRAILS} loops can be under way without a match"
                );
                (rule, Diagnostic::past_limit(message))
            }
        };
        let error = error.note("a count that may start at several places, as in `.*a.{20}`, needs a state for each combination of them: shorten it, or narrow what may come before it");
        match self.rules.get(rule as usize) {
            Some(rule) => error.label(&rule.span, "this is the costliest rule"),
            None => error,
        }
    }
}

impl Lowering<'_> {
    /// The mode in which rules read the alphabet that `survey` has found.
    fn reading(&mut self, survey: &mut Survey, mode: Mode) -> Mode {
        self.alphabet = survey.alphabet();
        self.alphabets += 1;
        Mode {
            alphabet: self.alphabets * u32::from(self.alphabet.is_some()),
            ..mode
        }
    }

    /// `name` is that of the static.
    pub fn scanner_rules(&mut self, name: &str, block: &Block) -> Result<Rules, Diagnostic> {
        let (mut survey, mut tables) = (Survey::new(), Vec::new());
        for rule in &block.rules {
            refuse_anchor(rule)?;
            let parts = Parts::of(&rule.operands[0], block.mode);
            let table = self.table(name, &parts, block.tokens.is_some())?;
            for operand in &rule.operands[usize::from(table.is_some())..] {
                self.survey(operand, block.mode, &mut survey)?;
            }
            tables.push((parts, table));
        }
        let mode = self.reading(&mut survey, block.mode);
        let (mut result, mut dictionaries) = (Rules::default(), Vec::<(u32, Table)>::new());
        for (number, (parts, table)) in tables.into_iter().enumerate() {
            let written = &block.rules[number];
            let rules = match table {
                Some(_) => vec![self.with_contexts(written, Rc::new(Nft::nothing()), mode)?],
                None => self.rule(written, mode)?,
            };
            let effect = match &block.tokens {
                Some(effects) if table.is_some() => effects[number].clone(),
                Some(effects) => {
                    let matched = mode.at(Place::Matched);
                    self.acceptor(&written.operands[0], matched, "the rule of a lexer")?;
                    effects[number].clone()
                }
                None => self.effect(name, &parts, table.as_ref(), mode)?,
            };
            if let Some(alternatives) = self.alternatives(written, &effect, mode)? {
                for (rules, effect) in alternatives {
                    result.push(rules, effect, number);
                }
                continue;
            }
            if let Some(table) = table {
                // Tables in a row, such as one of phrases and one of characters, share one walk.
                if let Some((earlier, known)) = dictionaries.last_mut()
                    && let [rule] = &result.rules[*earlier as usize..]
                    && (&rule.after, &rule.before) == (&rules[0].after, &rules[0].before)
                    && only_writes_value(&effect)
                    && only_writes_value(
                        &result.effects[result.written[*earlier as usize] as usize],
                    )
                    && known.absorbs(&table)
                {
                    result.push(Vec::new(), effect, number);
                    continue;
                }
                dictionaries.push((result.rules.len() as u32, table));
            }
            result.push(rules, effect, number);
        }
        for (rule, table) in dictionaries {
            result.dictionaries.push((rule, table.dictionary()?));
        }
        result.alphabet = self.alphabet.take();
        result.splits_characters = survey.splits_characters;
        Ok(result)
    }
}

fn only_writes_value(effect: &Effect) -> bool {
    matches!(effect, Effect::Write { before, text: Treatment::Value, after }
        if before.is_empty() && after.is_empty())
}
