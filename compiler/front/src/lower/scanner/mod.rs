//! From the rules of a `replace` or of a lexer to what a scanner is made from.

mod comparison;
mod effects;
mod split;
mod survey;
mod tables;

use std::rc::Rc;

use fst_automata::Nft;
use fst_automata::scanner::{Effect, MOST_TRAILS, Refusal, Rules, Treatment};
use fst_base::diagnostic::{Diagnostic, Span};

use self::effects::Parts;
use self::survey::Survey;
use self::tables::Table;
use super::expression::Lowering;
use super::mode::{Mode, Place, Wanted};
use super::term::{Term, refuse_anchor};
use crate::syntax::grammar::tree::Expr;

/// Rules as they were written.
pub struct Block {
    rules: Vec<Rc<Expr>>,
    mode: Mode,
    /// That of the definition that they are in.
    name: Rc<str>,
    purpose: Purpose,
}

enum Purpose {
    Rewrite,
    /// Each rule of a `replace` is a token, which tells where it matches.
    Locate,
    /// What each rule of a lexer does.
    Tokens(Vec<Effect>),
}

impl Block {
    pub(super) fn of_rules(rules: &[Rc<Expr>], mode: Mode, name: &Rc<str>) -> Self {
        Self {
            rules: rules.to_vec(),
            mode: mode.at(Place::WholeInput),
            name: Rc::clone(name),
            purpose: Purpose::Rewrite,
        }
    }

    pub fn lexer(rules: &[Rc<Expr>], effects: Vec<Effect>, name: &str, ignore_case: bool) -> Self {
        Self {
            purpose: Purpose::Tokens(effects),
            ..Self::of_rules(rules, Mode::of_static(ignore_case), &name.into())
        }
    }

    /// The lexer that finds the same matches, and has the number of its rule as each one's value.
    pub fn locating(self) -> Self {
        let purpose = Purpose::Locate;
        Self { purpose, ..self }
    }

    pub fn rule_span(&self, rule: usize) -> &Span {
        &self.rules[rule].span
    }

    /// For each rule, what rewrites its matches.
    pub fn bodies(&self) -> Vec<Term> {
        let body = |rule: &Rc<Expr>| {
            Term::new(&rule.operands[0], self.mode.at(Place::Matched), &self.name)
        };
        self.rules.iter().map(body).collect()
    }

    pub fn refused(&self, refusal: Refusal) -> Diagnostic {
        let (rule, error) = match refusal {
            Refusal::Limit(rule, limit) => {
                let note = "a count that may start at several places, as in `.*a.{20}`, needs a state for each combination of them: shorten it, or narrow what may come before it";
                (rule, Diagnostic::from(limit).note(note))
            }
            Refusal::Trails(rule) => {
                let message = format!(
                    "more than the limit of {MOST_TRAILS} loops can be under way without a match"
                );
                let note = "each rule like `begin.*end` waits for its end beside all the others: bound what it may pass, or join the rules that end alike";
                (rule, Diagnostic::past_limit(message).note(note))
            }
        };
        match self.rules.get(rule as usize) {
            Some(rule) => error.label(&rule.span, "this is the costliest rule"),
            None => error,
        }
    }
}

impl Lowering<'_> {
    /// The mode in which rules read the alphabet that `survey` has found.
    fn reading(&mut self, survey: &mut Survey, mode: Mode) -> Mode {
        survey.splits_characters |= mode.flipped;
        self.alphabet = survey.alphabet();
        self.alphabets += 1;
        Mode {
            alphabet: self.alphabets * u32::from(self.alphabet.is_some()),
            ..mode
        }
    }

    /// Also returns the terms of the parts that the rules hand their matches to. `name` is that of
    /// the static.
    pub fn scanner_rules(
        &mut self,
        name: &str,
        block: &Block,
    ) -> Result<(Rules, Vec<Term>), Diagnostic> {
        let (mut survey, mut tables, mut terms) = (Survey::new(), Vec::new(), Vec::new());
        // The automaton is built from inputs alone. A lexer's rules have to show that they are acceptors.
        let wanted = match block.purpose {
            Purpose::Tokens(_) => Wanted::Relation,
            _ => Wanted::Inputs,
        };
        let mode = Mode {
            wanted,
            ..block.mode
        };
        for rule in &block.rules {
            refuse_anchor(rule)?;
            let parts = Parts::of(&rule.operands[0], block.mode);
            let table = self.table(name, &parts, &block.purpose)?;
            if table.is_none() {
                self.survey(&rule.operands[0], mode, &mut survey)?;
            }
            for context in &rule.operands[1..] {
                self.survey(context, block.mode, &mut survey)?;
            }
            tables.push((parts, table));
        }
        let mode = self.reading(&mut survey, mode);

        let (mut result, mut dictionaries) = (Rules::default(), Vec::<(u32, Table)>::new());
        for (number, (parts, table)) in tables.into_iter().enumerate() {
            let written = &block.rules[number];
            let rules = match table {
                Some(_) => vec![self.with_contexts(written, Rc::new(Nft::nothing()), mode)?],
                None => self.rule(written, mode)?,
            };
            let mut effect = match &block.purpose {
                Purpose::Locate => Effect::Token,
                Purpose::Tokens(effects) if table.is_some() => effects[number].clone(),
                Purpose::Tokens(effects) => {
                    let matched = mode.at(Place::Matched);
                    self.acceptor(&written.operands[0], matched, "the rule of a lexer")?;
                    effects[number].clone()
                }
                Purpose::Rewrite => {
                    self.effect((&parts, table.as_ref()), mode, &block.name, &mut terms)?
                }
            };
            if let Some(alternatives) = self.alternatives(written, &effect, mode)? {
                for (rules, effect) in alternatives {
                    result.push(rules, effect, number);
                }
                continue;
            }
            // One pass that holds some text back may stream where a splitter cannot.
            if !effect.streams_in_constant_memory() {
                effect = Effect::only(effects::part(parts.body, mode, &block.name, &mut terms));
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
        Ok((result, terms))
    }
}

fn only_writes_value(effect: &Effect) -> bool {
    matches!(effect, Effect::Write { before, text: Treatment::Value, after }
        if before.is_empty() && after.is_empty())
}
