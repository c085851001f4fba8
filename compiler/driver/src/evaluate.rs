//! Runs a grammar as it is written, operand by operand.
//!
//! That is slow, but it needs no machine for the whole, follows every choice, and can tell what each
//! stage and each rule did.

use std::rc::Rc;

use fst_back::plan::scanner::Plan;
use fst_base::diagnostic::{Diagnostic, Span};
use fst_base::options::{Options, Strategy};
use fst_base::sort::Arrange;
use fst_front::lower::{Block, Shape, Term, TermKey};
use rustc_hash::FxHashMap;

use crate::forms::{ALL, Chooser};

/// So many outputs of each part are followed.
pub const MOST_OUTPUTS: usize = 8;

/// An output, and how it came about.
#[derive(Clone, Default)]
pub struct Derivation {
    pub output: Vec<u8>,
    /// Each comes before those inside it.
    pub events: Vec<Event>,
}

#[derive(Clone)]
#[cfg_attr(not(feature = "report"), expect(dead_code))]
pub struct Event {
    /// How many others it is inside.
    pub depth: usize,
    pub actor: Actor,
    pub input: Vec<u8>,
    pub output: Vec<u8>,
}

#[derive(Clone)]
#[cfg_attr(not(feature = "report"), expect(dead_code))]
pub enum Actor {
    /// With its label.
    Stage(String),
    /// With the offset of its match in the text that its stage reads.
    Rule(Span, usize),
}

type Derivations = Result<Vec<Derivation>, Diagnostic>;

pub struct Evaluator<'c, 'a, 'b> {
    chooser: &'c mut Chooser<'a, 'b>,
    /// What finds the matches of each `replace`.
    scanners: FxHashMap<TermKey, (Term, Rc<Plan>)>,
    /// How many more parts may be run.
    pub runs_left: usize,
    /// Whether some output was not followed. A part that seems to have none may then have one.
    has_dropped: bool,
    pub keeps_events: bool,
}

impl<'c, 'a, 'b> Evaluator<'c, 'a, 'b> {
    pub fn new(chooser: &'c mut Chooser<'a, 'b>, most_runs: usize) -> Self {
        Self {
            chooser,
            scanners: FxHashMap::default(),
            runs_left: most_runs,
            has_dropped: false,
            keeps_events: false,
        }
    }

    /// Some distinct outputs for `input`, the shortest first.
    pub fn outputs(&mut self, term: &Term, input: &[u8]) -> Derivations {
        self.has_dropped = false;
        self.run(term, input)
    }

    fn run(&mut self, term: &Term, input: &[u8]) -> Derivations {
        let gives_up = || Diagnostic::new("there are too many ways to follow").at(term.span());
        self.runs_left = self.runs_left.checked_sub(1).ok_or_else(gives_up)?;
        let mut all = Vec::new();
        match if term.has_stages() {
            term.shape()
        } else {
            Shape::Leaf
        } {
            Shape::Leaf => all = self.in_automaton(term, input)?,
            Shape::Rules(block) => all = self.by_rules(term, block, input)?,
            Shape::Cascade(stages) => all = self.through(&stages, input)?,
            Shape::Concat(parts) => all = self.in_sequence(&parts, parts.len(), false, input)?,
            Shape::Repeat(part, min, max) => {
                // More copies than that could only read nothing.
                let copies = max.unwrap_or(min).min(min.max(input.len() as u32 + 1)) as usize;
                let parts = vec![part; copies + usize::from(max.is_none())];
                all = self.in_sequence(&parts, min as usize, max.is_none(), input)?;
            }
            Shape::Same(same) => all = self.run(&same, input)?,
            Shape::Reverse(inner) => {
                let (inner, [there, back]) = self.chooser.lowering.between_reversals(&inner);
                all = self.run(&inner, &there.of(input))?;
                all.iter_mut()
                    .for_each(|it| it.output = back.of(&it.output));
            }
            Shape::Inputs(inner) => {
                all = self.run(&inner, input)?;
                all.iter_mut().for_each(|it| it.output = input.to_vec());
            }
            Shape::Otherwise(choices) => {
                for choice in &choices {
                    all = self.stage(choice, input)?;
                    match (all.is_empty(), self.has_dropped) {
                        (false, _) => break,
                        (true, true) => return Err(gives_up()),
                        (true, false) => {}
                    }
                }
            }
            Shape::Union(choices) => {
                for choice in &choices {
                    all.append(&mut self.stage(choice, input)?);
                }
            }
            Shape::Shortest(choices) => {
                for choice in &choices {
                    all.append(&mut self.stage(choice, input)?);
                }
                self.tidy(&mut all);
                all.truncate(1);
                if self.has_dropped {
                    return Err(gives_up());
                }
            }
        }
        self.tidy(&mut all);
        Ok(all)
    }

    fn tidy(&mut self, all: &mut Vec<Derivation>) {
        all.arrange_by(|a, b| (a.output.len(), &a.output).cmp(&(b.output.len(), &b.output)));
        all.dedup_by(|a, b| a.output == b.output);
        self.has_dropped |= all.len() > MOST_OUTPUTS;
        all.truncate(MOST_OUTPUTS);
    }

    fn in_automaton(&mut self, term: &Term, input: &[u8]) -> Derivations {
        let lowering = &mut *self.chooser.lowering;
        lowering.start_over(ALL);
        let relation = lowering.multiplied_out(term)?;
        let (outputs, are_all) = relation.some_outputs(input, MOST_OUTPUTS, lowering.budget())?;
        self.has_dropped |= !are_all;
        let events = Vec::new;
        Ok(Vec::from_iter(outputs.into_iter().map(|output| {
            Derivation {
                output,
                events: events(),
            }
        })))
    }

    /// Runs `term`, and puts an event of `actor` around what happens in it.
    fn noting(&mut self, actor: &dyn Fn() -> Actor, term: &Term, input: &[u8]) -> Derivations {
        let mut all = self.run(term, input)?;
        for Derivation { output, events } in all.iter_mut().filter(|_| self.keeps_events) {
            events.iter_mut().for_each(|inner| inner.depth += 1);
            let (input, output) = (input.to_vec(), output.clone());
            events.insert(
                0,
                Event {
                    depth: 0,
                    actor: actor(),
                    input,
                    output,
                },
            );
        }
        Ok(all)
    }

    fn stage(&mut self, term: &Term, input: &[u8]) -> Derivations {
        self.noting(&|| Actor::Stage(term.label()), term, input)
    }

    fn through(&mut self, stages: &[Term], input: &[u8]) -> Derivations {
        let mut all = vec![Derivation {
            output: input.to_vec(),
            events: Vec::new(),
        }];
        for stage in stages {
            for before in std::mem::take(&mut all) {
                for mut after in self.stage(stage, &before.output)? {
                    after.events = [&before.events[..], &after.events].concat();
                    all.push(after);
                }
            }
            self.tidy(&mut all);
        }
        Ok(all)
    }

    /// The input may end after `least` parts. If the last one `repeats`, it may come again and again.
    fn in_sequence(
        &mut self,
        parts: &[Term],
        least: usize,
        repeats: bool,
        input: &[u8],
    ) -> Derivations {
        // For each length, the outputs of the parts so far for that much of the input.
        let mut reached = vec![Vec::new(); input.len() + 1];
        reached[0].push(Derivation::default());
        let mut all = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            if index >= least {
                all.extend_from_slice(&reached[input.len()]);
            }
            let (is_last, mut next) = (index + 1 == parts.len(), vec![Vec::new(); input.len() + 1]);
            for start in 0..=input.len() {
                let mut firsts = std::mem::take(&mut reached[start]);
                if repeats && is_last {
                    firsts.extend_from_slice(&next[start]);
                }
                self.tidy(&mut firsts);
                let nearest_end = if is_last && !repeats {
                    input.len()
                } else {
                    start
                };
                for end in (nearest_end..=input.len()).filter(|_| !firsts.is_empty()) {
                    let seconds = self.run(part, &input[start..end])?;
                    next[end].append(&mut joined(&firsts, &seconds));
                }
            }
            reached = next;
        }
        all.append(&mut reached[input.len()]);
        Ok(all)
    }

    fn by_rules(&mut self, term: &Term, block: Block, input: &[u8]) -> Derivations {
        let (bodies, block) = (block.bodies(), block.locating());
        if !self.scanners.contains_key(&term.key()) {
            let options = Options {
                strategy: Strategy::Table,
                ..Options::default()
            };
            let plan = fst_back::plan::scanner::plan(&self.chooser.lexer(&block)?, None, &options)?;
            self.scanners
                .insert(term.key(), (term.clone(), Rc::new(plan)));
        }
        let plan = Rc::clone(&self.scanners[&term.key()].1);
        let (mut all, mut copied) = (vec![Derivation::default()], 0);
        for (rule, range) in plan.matches(input) {
            let gap = &input[copied..range.start];
            all.iter_mut()
                .for_each(|it| it.output.extend_from_slice(gap));
            let actor = || Actor::Rule(block.rule_span(rule).clone(), range.start);
            let written = self.noting(&actor, &bodies[rule], &input[range.clone()])?;
            match (&mut all[..], &written[..]) {
                ([only], [next]) => only.append(next),
                _ => all = joined(&all, &written),
            }
            self.tidy(&mut all);
            copied = range.end;
        }
        all.iter_mut()
            .for_each(|it| it.output.extend_from_slice(&input[copied..]));
        Ok(all)
    }
}

impl Derivation {
    fn append(&mut self, next: &Self) {
        self.output.extend_from_slice(&next.output);
        self.events.extend_from_slice(&next.events);
    }
}

/// Each of `firsts` followed by each of `seconds`.
fn joined(firsts: &[Derivation], seconds: &[Derivation]) -> Vec<Derivation> {
    let mut all = Vec::new();
    for first in firsts {
        for second in seconds {
            let mut both = first.clone();
            both.append(second);
            all.push(both);
        }
    }
    all
}
