//! The automata that tell where rules match. A scanner runs them as they are, and a transducer
//! for the rules is their product.

use fst_base::collections::Interner;

use super::{Rule, contexts};
use crate::Symbol;
use crate::budget::{Budget, Limited};
use crate::graph::flat::{Edge, Graph, NONE};

#[derive(Clone, Debug)]
pub struct Matchers {
    /// Reads the whole input. A state's end is a number in `enabled`.
    pub left: Graph,
    /// The rules whose left contexts hold.
    pub enabled: Interner<u32>,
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
        let mut enabled = Interner::default();
        let right = contexts::right(rules, last, budget)?;
        let mut matchers = Self {
            left: contexts::left(rules, last, &mut enabled, budget)?,
            enabled,
            threads: Graph::default(),
            winners: Interner::default(),
            held: right.row(0)[0].target,
            right,
        };
        matchers.add_threads(rules, budget)?;
        Ok(matchers)
    }

    pub fn enabled_at(&self, left: u32) -> &[u32] {
        self.enabled.get(self.left.end(left))
    }

    /// The thread for a match that starts in a state of `left`, or [`NONE`] if no rule is enabled.
    pub fn thread_at(&self, left: u32) -> u32 {
        self.threads.target(0, self.left.end(left))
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

    fn add_threads(&mut self, rules: &[Rule], budget: &Budget) -> Limited<()> {
        let (mut bodies, mut starts) = (Vec::new(), vec![1]);
        for rule in rules {
            let body = rule.body.input_graph(budget)?.merged(budget)?;
            starts.push(starts[bodies.len()] + body.len() as u32);
            bodies.push(body);
        }
        let mut all = Graph::default();
        for number in 0..self.enabled.len() as u32 {
            for &rule in self.enabled.get(number) {
                if self.right_of(rule) != NONE {
                    (all.edges).push(Edge::new(number, number, 0, starts[rule as usize]));
                }
            }
        }
        all.push_state(&[], NONE);
        for (rule, body) in (0..).zip(&bodies) {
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
