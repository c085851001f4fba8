//! From the tree of a rule to its body and its contexts.

use std::rc::Rc;

use fst_automata::{Context, Nft, Rule, replace};
use fst_base::diagnostic::{Diagnostic, Span};

use super::expression::Lowering;
use super::mode::{Mode, Place};
use super::patterns::misplaced_assertion;
use crate::syntax::grammar::tree::{Expr, Form};

pub fn matches_nothing(body: &Span) -> Diagnostic {
    Diagnostic::new("this rule matches the empty string")
        .at(body)
        .help("a rule must read something: use `+` for `*`, or insert beside a match, as in `\"a\" insert(\"b\")`")
}

impl Lowering<'_> {
    /// The relation of a `replace`, as an operand needs it.
    pub(super) fn replace(&mut self, written: &[Rc<Expr>], mode: Mode) -> Result<Nft, Diagnostic> {
        let (mut rules, mut largest) = (Vec::new(), (0, 0));
        for (number, rule) in written.iter().enumerate() {
            let mut size = 0;
            for rule in self.rule(rule, mode)? {
                size += rule.body.size();
                for context in rule.after.iter().chain(&rule.before) {
                    size += context.acceptor.size();
                }
                rules.push(rule);
            }
            if size > largest.0 {
                largest = (size, number);
            }
        }
        replace(&rules, &self.budget).map_err(|limit| {
            let error = Diagnostic::from(limit);
            match written.get(largest.1) {
                Some(rule) => error.label(&rule.span, "this is the largest rule"),
                None => error,
            }
        })
    }

    /// One written rule is several if its input has assertions.
    pub(super) fn rule(&mut self, rule: &Expr, mode: Mode) -> Result<Vec<Rule>, Diagnostic> {
        let mut mode = Mode {
            place: Place::WholeInput,
            is_greedy: false,
            ..mode
        };
        let error = match self.rule_as(rule, mode) {
            Err(error) if rule.operands[0].has_patterns => error,
            outcome => return outcome,
        };
        // Lazy repetition cannot matter if a match can end in only one place.
        mode.is_greedy = true;
        if let Ok(rules) = self.rule_as(rule, mode) {
            let bodies = Vec::from_iter(rules.iter().map(|rule| &*rule.body));
            if Nft::union(&bodies, &self.budget)?.is_prefix_free(&self.budget)? {
                return Ok(rules);
            }
        }
        Err(error)
    }

    fn rule_as(&mut self, written: &Expr, mode: Mode) -> Result<Vec<Rule>, Diagnostic> {
        let span = &written.operands[0].span;
        let body = self.relation(&written.operands[0], mode)?;
        if body.accepts_empty_input() {
            return Err(matches_nothing(span));
        }
        let rule = self.with_contexts(written, body, mode)?;
        if !written.operands[0].has_patterns || !rule.body.has_assertions() {
            return Ok(vec![rule]);
        }
        let blame = |limit| Diagnostic::from(limit).at(span);
        let parts = rule.body.by_assertions(&self.budget).map_err(blame)?;
        let mut rules = Vec::new();
        for part in parts.ok_or_else(|| misplaced_assertion().at(span))? {
            if part.relation.accepts_empty_input() {
                return Err(matches_nothing(span));
            }
            let mut parts = vec![Rule {
                body: Rc::new(part.relation),
                ..rule.clone()
            }];
            for (looks, at_start) in [(part.leading, true), (part.trailing, false)] {
                parts = (self.asserting(parts, looks, at_start, mode)).map_err(blame)?;
            }
            rules.append(&mut parts);
        }
        Ok(rules)
    }

    pub(super) fn with_contexts(
        &mut self,
        written: &Expr,
        body: Rc<Nft>,
        mode: Mode,
    ) -> Result<Rule, Diagnostic> {
        let (mut after, mut before) = (Vec::new(), Vec::new());
        for (position, context) in written.operands.iter().enumerate().skip(1) {
            let negated = matches!(context.form, Form::Not);
            let text = if negated {
                &context.operands[0]
            } else {
                context
            };
            let acceptor = self.acceptor(text, mode.at(Place::Elsewhere), "a context")?;
            let side = match written.form {
                Form::Rule { after: true, .. } if position == 1 => &mut after,
                _ => &mut before,
            };
            side.push(Context { acceptor, negated });
        }
        Ok(Rule {
            body,
            after,
            before,
        })
    }
}
