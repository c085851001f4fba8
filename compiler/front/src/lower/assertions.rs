//! Anchors and word boundaries at the edges of a rule's input, as its contexts.
//!
//! An assertion is about the characters on both of its sides. The one outside the match is a
//! context, and the one inside narrows what the rule reads: `\b\S+` is a rule for inputs that start
//! with a word character `after !word`, and another for all others `after word`.

use std::rc::Rc;

use fst_automata::scanner::CharClasses;
use fst_automata::{Context, LimitExceeded, Nft, Rule, SymbolRange, TEXT_END, TEXT_START};
use regex_syntax::hir::{Look, LookSet};

use super::expression::Lowering;
use super::mode::Mode;
use super::patterns::known_class;

/// What stands on one side of an assertion.
#[derive(Clone, Copy)]
enum Neighbour {
    /// The edge of the input.
    Edge,
    EdgeOr(u8),
    Byte(u8),
    AsciiWord,
    Word,
}

/// A neighbour, and whether it must be there or must not.
type Side = Option<(Neighbour, bool)>;

/// The pairs of sides, before and behind, for any of which `look` holds.
fn sides(look: Look) -> Vec<[Side; 2]> {
    use Neighbour::*;
    let is = |neighbour| Some((neighbour, true));
    let not = |neighbour| Some((neighbour, false));
    let word = match LookSet::singleton(look).contains_word_ascii() {
        true => AsciiWord,
        false => Word,
    };
    let (start, end) = ([not(word), is(word)], [is(word), not(word)]);
    match look {
        Look::Start => vec![[is(Edge), None]],
        Look::End => vec![[None, is(Edge)]],
        Look::StartLF => vec![[is(EdgeOr(b'\n')), None]],
        Look::EndLF => vec![[None, is(EdgeOr(b'\n'))]],
        Look::StartCRLF => vec![
            [is(EdgeOr(b'\n')), None],
            [is(Byte(b'\r')), not(Byte(b'\n'))],
        ],
        Look::EndCRLF => vec![
            [None, is(EdgeOr(b'\r'))],
            [not(Byte(b'\r')), is(Byte(b'\n'))],
        ],
        Look::WordAscii | Look::WordUnicode => vec![start, end],
        Look::WordAsciiNegate | Look::WordUnicodeNegate => vec![[is(word); 2], [not(word); 2]],
        Look::WordStartAscii | Look::WordStartUnicode => vec![start],
        Look::WordEndAscii | Look::WordEndUnicode => vec![end],
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => vec![[not(word), None]],
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => vec![[None, not(word)]],
    }
}

impl Lowering<'_> {
    /// The rules that match where one of `rules` does and the assertions in `looks` hold, at the
    /// start of the match or else at its end.
    pub(super) fn asserting(
        &mut self,
        mut rules: Vec<Rule>,
        looks: u32,
        at_start: bool,
        mode: Mode,
    ) -> Result<Vec<Rule>, LimitExceeded> {
        for look in (LookSet { bits: looks }).iter() {
            for rule in std::mem::take(&mut rules) {
                for pair in sides(look) {
                    let mut rule = rule.clone();
                    if let Some((neighbour, is_there)) = pair[usize::from(at_start)] {
                        let filter = self.inputs_with(neighbour, is_there, at_start, mode)?;
                        rule.body = Rc::new(filter.compose(&rule.body, &self.budget)?);
                    }
                    if let Some((neighbour, is_there)) = pair[usize::from(!at_start)] {
                        let (contexts, edge) = match at_start {
                            true => (&mut rule.after, TEXT_START),
                            false => (&mut rule.before, TEXT_END),
                        };
                        contexts.push(Context {
                            acceptor: self.neighbour(neighbour, Some(edge), mode)?,
                            negated: !is_there,
                        });
                    }
                    rules.extend((!rule.body.is_empty()).then_some(rule));
                }
            }
        }
        Ok(rules)
    }

    /// `edge` is the symbol for the edge of the input, if that can be met.
    fn neighbour(
        &mut self,
        neighbour: Neighbour,
        edge: Option<u32>,
        mode: Mode,
    ) -> Result<Rc<Nft>, LimitExceeded> {
        let edge = edge.map_or_else(Nft::nothing, |edge| Nft::range(SymbolRange::single(edge)));
        Ok(Rc::new(match neighbour {
            Neighbour::Edge => edge,
            Neighbour::EdgeOr(byte) => Nft::union(&[&edge, &Nft::literal(&[byte])], &self.budget)?,
            Neighbour::Byte(byte) => Nft::literal(&[byte]),
            Neighbour::AsciiWord => return self.class(&known_class("[[:word:]]"), mode),
            Neighbour::Word if mode.flipped => self.word(mode)?.reverse(&self.budget)?,
            Neighbour::Word => return self.word(mode),
        }))
    }

    /// The acceptor of the inputs that have `neighbour` at one end, or that have something else.
    fn inputs_with(
        &mut self,
        neighbour: Neighbour,
        is_there: bool,
        at_start: bool,
        mode: Mode,
    ) -> Result<Nft, LimitExceeded> {
        let last = CharClasses::last_symbol(self.alphabet.as_ref().filter(|_| mode.alphabet != 0));
        let any = Nft::range(SymbolRange { first: 0, last });
        let mut outermost = self.neighbour(neighbour, None, mode)?;
        if !is_there {
            outermost = match neighbour {
                Neighbour::Word if mode.flipped => Rc::new(
                    self.class(&known_class(r"\W"), mode)?
                        .reverse(&self.budget)?,
                ),
                Neighbour::Word => self.class(&known_class(r"\W"), mode)?,
                _ => Rc::new(any.subtract(&outermost, &self.budget)?),
            };
        }
        let rest = any.repeat(0, None, &self.budget)?;
        let parts = match at_start {
            true => [&*outermost, &rest],
            false => [&rest, &*outermost],
        };
        Nft::concat(&parts, &self.budget)
    }

    pub(super) fn word(&mut self, mode: Mode) -> Result<Rc<Nft>, LimitExceeded> {
        let class = Rc::clone(
            self.word_class
                .get_or_insert_with(|| known_class(r"\w").into()),
        );
        self.class(&class, mode)
    }
}
