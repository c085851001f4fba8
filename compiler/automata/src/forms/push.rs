//! Output pushing: every state writes as early as it can what all its futures begin with.
//!
//! That text is the state's *lead*. An action moves no earlier than its own place.

use crate::budget::{ARC_WORK, Budget, Limited, STATE_WORK};
use crate::graph::flat::{Edge, Graph, NONE};
use crate::graph::realtime::Realtime;
use crate::graph::text::{COPY, Mark, Texts, delay, is_action};

impl Realtime {
    /// Pushes the outputs of a deterministic machine.
    pub fn push_outputs(&mut self, budget: &Budget) -> Limited<()> {
        budget.charge(self.graph.len() * STATE_WORK + self.graph.edges.len() * 2)?;
        let incoming = self.graph.reversed();
        let mut leads = Leads {
            graph: &self.graph,
            texts: &self.texts,
            has_actions: self.has_actions,
            backwards: Vec::new(),
            of: vec![None; self.graph.len()],
        };
        leads.guess(&incoming, budget)?;
        for state in 0..self.graph.len() as u32 {
            leads.check(state, budget)?;
        }
        leads.propagate(&incoming, budget)?;
        let Leads { backwards, of, .. } = leads;
        let leads: Vec<Lead> = of.into_iter().map(Option::unwrap_or_default).collect();
        self.apply_leads(&leads, &backwards, budget)
    }

    fn apply_leads(&mut self, leads: &[Lead], backwards: &[Mark], budget: &Budget) -> Limited<()> {
        let Self { graph, texts, .. } = self;
        // What remains of `text` and the next lead once the first `written` marks are gone.
        let shift = |texts: &mut Texts, text: u32, written: usize, next: Lead| {
            texts.build(|known, marks| {
                let text = known.get(text);
                marks.extend_from_slice(&text[written.min(text.len())..]);
                let from = written.saturating_sub(text.len());
                marks.extend((from..next.len).map(|at| backwards[next.top - 1 - at]));
            })
        };
        for state in 0..graph.len() {
            let written = leads[state].len;
            let row = &mut graph.edges[graph.bounds[state]..graph.bounds[state + 1]];
            let mut at = 0;
            while at < row.len() {
                let next = leads[row[at].target as usize];
                if written > 0 || next.len > 0 {
                    row[at].output = shift(texts, row[at].output, written, next);
                    budget.charge(texts.take_work())?;
                }
                at += 1;
            }
            if written > 0 && graph.ends[state] != NONE {
                graph.ends[state] = shift(texts, graph.ends[state], written, Lead::default());
            }
        }
        self.initial = shift(texts, self.initial, 0, leads[0]);
        Ok(())
    }
}

/// The `len` marks below `top` in [`Leads::backwards`], from the top down.
#[derive(Clone, Copy, Default)]
struct Lead {
    top: usize,
    len: usize,
}

struct Leads<'a> {
    graph: &'a Graph,
    texts: &'a Texts,
    has_actions: bool,
    /// Stored backwards, so that the leads along a chain of states share their storage.
    backwards: Vec<Mark>,
    of: Vec<Option<Lead>>,
}

impl Leads<'_> {
    /// Gives each state what one of its futures writes, working back from the accepting states.
    fn guess(&mut self, incoming: &Graph, budget: &Budget) -> Limited<()> {
        let mut pending = Vec::new();
        for state in 0..self.graph.len() as u32 {
            if self.graph.end(state) != NONE {
                let end = self.texts.get(self.graph.end(state));
                budget.charge(2 * end.len())?;
                self.backwards.extend(end.iter().rev());
                let (top, len) = (self.backwards.len(), end.len());
                self.of[state as usize] = Some(Lead { top, len });
                pending.push(state);
            }
        }
        if pending.len() == self.graph.len() {
            return Ok(());
        }
        while let Some(state) = pending.pop() {
            self.check(state, budget)?;
            let next = self.of[state as usize].unwrap_or_default();
            for arrival in incoming.row(state) {
                if self.of[arrival.target as usize].is_none() {
                    let stored = self.backwards.len();
                    let lead = self.through(self.graph.edges[arrival.output as usize], next);
                    self.of[arrival.target as usize] = Some(lead);
                    pending.push(arrival.target);
                    budget.charge(2 * (self.backwards.len() - stored))?;
                }
            }
        }
        Ok(())
    }

    /// As much of the edge's output and the lead behind it as could be written before the edge.
    fn through(&mut self, edge: Edge, next: Lead) -> Lead {
        let text = self.texts.get(edge.output);
        let is_plain = !self.has_actions && (edge.first == edge.last || !text.contains(&COPY));
        if is_plain && text.is_empty() {
            return next;
        }
        let shared = match is_plain && next.top == self.backwards.len() {
            true => next.len,
            false => 0,
        };
        let marks: Vec<Mark> = (0..text.len() + next.len - shared)
            .map_while(|at| early_mark(edge, text, next, &self.backwards, at))
            .collect();
        self.backwards.extend(marks.iter().rev());
        Lead {
            top: self.backwards.len(),
            len: marks.len() + shared,
        }
    }

    /// Cuts a state's lead to what each edge agrees with, where the target has a lead yet.
    fn check(&mut self, state: u32, budget: &Budget) -> Limited<()> {
        let (of, backwards) = (self.of.as_mut_slice(), self.backwards.as_slice());
        let Some(mut lead) = of[state as usize] else {
            return Ok(());
        };
        let row = self.graph.row(state);
        let (mut index, mut work) = (0, 0);
        while index < row.len() && lead.len > 0 {
            let edge = row[index];
            index += 1;
            let Some(next) = of[edge.target as usize] else {
                continue;
            };
            let text = self.texts.get(edge.output);
            let mut at = 0;
            while at < lead.len {
                if at == text.len() && !self.has_actions && lead.top - at == next.top {
                    at = lead.len.min(at + next.len);
                    break;
                }
                match early_mark(edge, text, next, backwards, at) {
                    Some(mark) if mark == backwards[lead.top - 1 - at] => at += 1,
                    _ => break,
                }
                work += 1;
            }
            lead.len = at;
        }
        of[state as usize] = Some(lead);
        budget.charge(index * 2 + work / 2)
    }

    /// The marks agree by now, but a lead may still be longer than an edge and the lead behind it.
    fn propagate(&mut self, incoming: &Graph, budget: &Budget) -> Limited<()> {
        let mut pending: Vec<u32> = (0..self.graph.len() as u32).collect();
        let of = self.of.as_mut_slice();
        while let Some(state) = pending.pop() {
            let behind = of[state as usize].unwrap_or_default().len;
            let arrivals = incoming.row(state);
            budget.charge(ARC_WORK + arrivals.len())?;
            let mut at = 0;
            while at < arrivals.len() {
                let arrival = arrivals[at];
                at += 1;
                if let Some(lead) = &mut of[arrival.target as usize]
                    && lead.len > behind
                {
                    let edge = self.graph.edges[arrival.output as usize];
                    let most = self.texts.get(edge.output).len() + behind;
                    if lead.len > most {
                        lead.len = most;
                        pending.push(arrival.target);
                    }
                }
            }
        }
        Ok(())
    }
}

/// Mark `at` of `text` and `next` together, as it would be written before the edge is taken.
#[inline(always)]
fn early_mark(
    edge: Edge,
    text: &[Mark],
    next: Lead,
    backwards: &[Mark],
    at: usize,
) -> Option<Mark> {
    let mark = if at < text.len() {
        text[at]
    } else if at - text.len() < next.len {
        backwards[next.top - 1 - (at - text.len())]
    } else {
        return None;
    };
    match mark {
        COPY if edge.first == edge.last => Some(edge.first as Mark),
        COPY => None,
        _ if !is_action(mark) => Some(mark),
        _ if delay(mark) == 0 => None,
        _ => Some(mark - 1),
    }
}
