//! The automata that tell where rules match. A scanner runs them as they are, and a transducer
//! for the rules is their product.

use fst_base::collections::Interner;

use super::Rule;
use super::contexts::{self, Groups};
use crate::Symbol;
use crate::budget::{ARC_WORK, Allowance, Budget, Limited};
use crate::graph::flat::{Edge, Graph, NONE};

/// With more groups than this, the threads for all their combinations are only tried for a while.
const FEW_GROUPS: usize = 16;

#[derive(Clone, Debug)]
pub struct Matchers {
    /// Reads the whole input. A state's end is a number in `enabled`.
    pub left: Graph,
    /// The groups whose left contexts hold.
    pub enabled: Interner<u32>,
    groups: Groups,
    /// Whether each group has threads of its own, its *layer*. State 0 of `threads` then reads the
    /// number of a group, and the best match of any enabled layer wins.
    pub has_layers: bool,
    /// A *thread* reads a match. A state's end is a number in `winners`. State 0 is no thread: it
    /// reads a number in `enabled`, and leads to the thread for those rules.
    pub threads: Graph,
    /// The rules that match, in order, up to the first that has no right context.
    winners: Interner<u32>,
    /// Reads what follows a match, and fails where it has no edge. A state's end is [`NONE`] if the
    /// input may not end there. State 0 reads no text.
    pub right: Graph,
    /// The state of `right` in which a context has held.
    pub held: u32,
}

impl Matchers {
    /// Texts have the symbols up to `last`.
    pub fn new(rules: &[Rule], last: Symbol, budget: &Budget) -> Limited<Self> {
        let (mut matchers, bodies) = Self::without_threads(rules, last, budget)?;
        matchers.add_threads(&bodies, budget)?;
        Ok(matchers)
    }

    /// The same, but in layers if that is needed to keep the threads in proportion to the rules.
    pub fn allowing_layers(rules: &[Rule], last: Symbol, budget: &Budget) -> Limited<Self> {
        let (mut matchers, bodies) = Self::without_threads(rules, last, budget)?;
        if matchers.groups.rules.len() > FEW_GROUPS {
            let allowance = Allowance::modest(bodies.iter().map(Graph::size).sum());
            if (budget.attempt(allowance, |it| matchers.add_threads(&bodies, it))).is_ok() {
                return Ok(matchers);
            }
            matchers.has_layers = true;
        }
        matchers.add_threads(&bodies, budget)?;
        Ok(matchers)
    }

    /// Also returns an automaton for the inputs of each rule.
    fn without_threads(
        rules: &[Rule],
        last: Symbol,
        budget: &Budget,
    ) -> Limited<(Self, Vec<Graph>)> {
        let (mut enabled, mut bodies) = (Interner::default(), Vec::new());
        let right = contexts::right(rules, last, budget)?;
        let (left, groups) = contexts::left(rules, last, &mut enabled, budget)?;
        for rule in rules {
            let mut body = rule.body.input_graph(budget)?.merged(budget)?;
            // What one rule's own choices multiply is cheaper to settle before they meet the others'.
            if !body.is_deterministic() {
                let end_of = &mut |set: &[u32]| Ok(body.accepts_in(set));
                body = (body.determinized_with_pruning(&[0], end_of, budget)?).merged(budget)?;
            }
            bodies.push(body);
        }
        let matchers = Self {
            left,
            enabled,
            groups,
            has_layers: false,
            threads: Graph::default(),
            winners: Interner::default(),
            held: right.row(0)[0].target,
            right,
        };
        Ok((matchers, bodies))
    }

    /// The rules whose left contexts hold in a state of `left`.
    pub fn enabled_at(&self, left: u32) -> impl Iterator<Item = u32> {
        self.rules_of(self.enabled.get(self.left.end(left)))
    }

    fn rules_of<'a>(&'a self, groups: &'a [u32]) -> impl Iterator<Item = u32> {
        let rules = groups.iter().map(|&it| &self.groups.rules[it as usize]);
        rules.flatten().copied()
    }

    /// Whether a rule is among those with this number in `enabled`.
    pub fn enables(&self, number: u32, rule: u32) -> bool {
        (self.enabled.get(number)).contains(&self.groups.of_rule[rule as usize])
    }

    /// The thread for a match that starts in a state of `left`. It is [`NONE`] if no rule is enabled,
    /// and if there are layers.
    pub fn thread_at(&self, left: u32) -> u32 {
        match self.has_layers {
            true => NONE,
            false => self.threads.target(0, self.left.end(left)),
        }
    }

    /// The rules that match in `thread`, in order.
    pub fn winners_at(&self, thread: u32) -> &[u32] {
        self.winners.get(self.threads.end(thread))
    }

    /// The state of `right` for a rule's contexts, or [`NONE`] if they never hold.
    pub fn right_of(&self, rule: u32) -> u32 {
        self.right.target(0, rule + 1)
    }

    /// The rule that wins in `thread` whatever follows, if there is one.
    pub fn sure_winner(&self, thread: u32) -> Option<u32> {
        match *self.winners_at(thread) {
            [rule] if self.right_of(rule) == self.held => Some(rule),
            _ => None,
        }
    }

    /// Whether what matches in `thread` depends on a right context.
    pub fn has_choices(&self, thread: u32) -> bool {
        self.sure_winner(thread).is_none() && !self.winners_at(thread).is_empty()
    }

    fn add_threads(&mut self, bodies: &[Graph], budget: &Budget) -> Limited<()> {
        let mut starts = vec![1];
        for (rule, body) in bodies.iter().enumerate() {
            starts.push(starts[rule] + body.len() as u32);
        }
        let mut all = Graph::default();
        let entries = match self.has_layers {
            true => self.groups.rules.len(),
            false => self.enabled.len(),
        };
        for number in 0..entries as u32 {
            let groups = match self.has_layers {
                true => &[number],
                false => self.enabled.get(number),
            };
            for rule in self.rules_of(groups) {
                budget.charge(ARC_WORK)?;
                if self.right_of(rule) != NONE {
                    (all.edges).push(Edge::new(number, number, 0, starts[rule as usize]));
                }
            }
        }
        all.push_state(&[], NONE);
        for (rule, body) in (0..).zip(bodies) {
            for state in 0..body.len() as u32 {
                for &edge in body.row(state) {
                    let target = starts[rule as usize] + edge.target;
                    all.edges.push(Edge { target, ..edge });
                }
                all.push_state(&[], if body.end(state) == NONE { NONE } else { rule });
            }
        }
        let mut winners = Interner::default();
        let mut end_of = |set: &[u32]| {
            // An end of its own keeps state 0 from merging with a thread.
            if set == [0] {
                return Ok(NONE);
            }
            let mut matching = contexts::ends_of(&all, set);
            let is_certain = |&rule: &u32| self.right_of(rule) == self.held;
            if let Some(certain) = matching.iter().position(is_certain) {
                matching.truncate(certain + 1);
            }
            Ok(winners.intern(&matching))
        };
        self.threads = (all.determinized_with(&[0], &mut end_of, budget)?).merged(budget)?;
        self.winners = winners;
        Ok(())
    }
}
