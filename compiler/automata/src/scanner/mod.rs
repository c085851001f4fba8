//! Rules as a scanner, whose parts add up where those of one transducer multiply.

mod alphabet;
mod keywords;
mod loops;

use std::rc::Rc;

use fst_base::options::Limits;

pub use alphabet::{CharClasses, ranges_of};
pub use keywords::{Keyword, Keywords};

use crate::budget::{Budget, LimitExceeded};
use crate::dictionary::Dictionary;

pub use crate::graph::flat::{Edge, Graph, NONE};
use crate::machine::Piece;
pub use crate::replace::matchers::Matchers;
use crate::tree::Tree;
use crate::{Rule, Splitter};

/// The most runs that can be under way without a match. A scan keeps 80 bytes of stack for each.
pub const MOST_TRAILS: usize = 128;
/// The work that each rule gets in the search for the one to blame for a limit.
const BLAME_WORK: u64 = 2_000_000;

/// What a match of a written rule does.
#[derive(Clone, Debug)]
pub enum Effect {
    /// A lexer yields it.
    Token,
    /// A lexer passes over it.
    Skip,
    Write {
        before: Vec<Piece>,
        text: Treatment,
        after: Vec<Piece>,
    },
}

/// What becomes of the matched text.
#[derive(Clone, Debug)]
pub enum Treatment {
    Drop,
    Keep,
    /// The key's value in the rule's dictionary takes its place.
    Value,
    /// The part with this number rewrites it.
    Part(u32),
    Split(Splitter),
}

/// What a scanner is made from.
#[derive(Debug, Default)]
pub struct Rules {
    /// The rules read its symbols if there is one, and otherwise bytes.
    pub alphabet: Option<CharClasses>,
    /// A written rule may be several of these, if its pattern has assertions.
    pub rules: Vec<Rule>,
    /// For each of those, the index of its effect.
    pub written: Vec<u32>,
    /// One for each written rule, or for each alternative of a union with actions.
    pub effects: Vec<Effect>,
    /// For each effect, the written rule.
    pub origins: Vec<u32>,
    /// Each stands for the body of the rule with this number, which matches nothing.
    pub dictionaries: Vec<(u32, Dictionary)>,
    /// Whether some rule reads bytes beyond ASCII one by one.
    pub splits_characters: bool,
}

#[derive(Debug)]
pub struct Scanner {
    pub rules: Rules,
    pub matchers: Matchers,
    pub keywords: Option<Keywords>,
    /// How many runs can be under way without a match, however long the text. If this is 0, a
    /// stream holds back only a bounded text, or a match that is not [settled](Self::settled).
    pub trails: usize,
}

/// Why there is no scanner. Each has the written rule that is most to blame.
#[derive(Clone, Copy, Debug)]
pub enum Refusal {
    Limit(u32, LimitExceeded),
    Trails(u32),
}

impl Scanner {
    pub fn new(rules: Rules, budget: &Budget) -> Result<Rc<Self>, Refusal> {
        let (matchers, keywords) = keywords::matchers(&rules, budget)
            .map_err(|limit| Refusal::Limit(rules.costliest(), limit))?;
        let trails = loops::trails(&matchers, budget);
        if trails > MOST_TRAILS {
            return Err(Refusal::Trails(rules.costliest()));
        }
        Ok(Rc::new(Self {
            rules,
            matchers,
            keywords,
            trails,
        }))
    }
}

impl Effect {
    /// With no constant before or after the text.
    pub fn only(text: Treatment) -> Self {
        let (before, after) = (Vec::new(), Vec::new());
        Self::Write {
            before,
            text,
            after,
        }
    }
    pub fn splitter(&self) -> Option<&Splitter> {
        match self {
            Self::Write {
                text: Treatment::Split(splitter),
                ..
            } => Some(splitter),
            _ => None,
        }
    }

    /// Whether the output for the start of a match can depend on all the rest of it.
    fn looks_ahead(&self) -> bool {
        self.splitter().is_some_and(|it| it.lookahead().is_some())
    }

    pub fn streams_in_constant_memory(&self) -> bool {
        self.splitter()
            .is_none_or(Splitter::streams_in_constant_memory)
    }
}

impl Rules {
    pub fn is_lexer(&self) -> bool {
        matches!(self.effects.first(), Some(Effect::Token | Effect::Skip))
    }

    /// Adds `rules`, which share `effect` and come from the written rule with this number.
    pub fn push(&mut self, rules: Vec<Rule>, effect: Effect, number: usize) {
        self.rules.extend(rules);
        (self.written).resize(self.rules.len(), self.effects.len() as u32);
        self.effects.push(effect);
        self.origins.push(number as u32);
    }

    /// Gives the rules their parts, and returns those that stay nodes. `stays` says which automata
    /// do. Each other becomes a splitter, which is only data however many there are.
    pub fn attach(&mut self, parts: &[Rc<Tree>], stays: &dyn Fn(usize) -> bool) -> Vec<Rc<Tree>> {
        let (mut nodes, mut treatments) = (Vec::new(), Vec::new());
        for (number, part) in parts.iter().enumerate() {
            treatments.push(match part.stage().filter(|_| !stays(number)) {
                Some(stage) => Treatment::Split(Splitter {
                    stage: stage.clone(),
                    reads_bytes: true,
                }),
                None => {
                    nodes.push(Rc::clone(part));
                    Treatment::Part(nodes.len() as u32 - 1)
                }
            });
        }
        for effect in &mut self.effects {
            if let Effect::Write { text, .. } = effect
                && let Treatment::Part(part) = *text
            {
                *text = treatments[part as usize].clone();
            }
        }
        nodes
    }

    fn matchers(&self, rules: &[Rule], budget: &Budget) -> Result<Matchers, LimitExceeded> {
        Matchers::allowing_layers(
            rules,
            CharClasses::last_symbol(self.alphabet.as_ref()),
            budget,
        )
    }

    /// The written rule that takes the most work by itself.
    fn costliest(&self) -> u32 {
        let (mut most, mut costliest) = (0, 0);
        for (rule, &written) in self.rules.iter().zip(&self.written) {
            let written = self.origins[written as usize];
            let budget = Budget::new(Limits {
                max_states: None,
                max_work: Some(BLAME_WORK),
            });
            if self.matchers(std::slice::from_ref(rule), &budget).is_err() {
                return written;
            }
            if budget.spent() > most {
                (most, costliest) = (budget.spent(), written);
            }
        }
        costliest
    }
}

/// About how often a byte occurs in 1,000 bytes of prose, source code and data.
pub fn frequency(byte: u8) -> f64 {
    match byte {
        b' ' => 170.0,
        b'e' | b't' => 65.0,
        b'a' | b'i' | b'n' | b'o' | b'r' | b's' => 45.0,
        b'c' | b'd' | b'h' | b'l' | b'u' | b'\n' => 24.0,
        b'j' | b'k' | b'q' | b'v' | b'x' | b'z' => 3.0,
        b'a'..=b'z' | b'.' | b',' => 12.0,
        b'"' | b'\'' | b'(' | b')' | b'-' | b'_' | b'\t' => 5.0,
        b'0'..=b'9' | b':' | b';' | b'=' | b'/' => 2.5,
        b'A'..=b'Z' => 2.0,
        b'!'..=b'~' => 1.0,
        _ => 0.05,
    }
}
