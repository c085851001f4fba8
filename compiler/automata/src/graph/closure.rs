//! Removing the arcs that read nothing.
//!
//! What is written before a read goes on the edge that reads, so all actions with one input offset
//! meet on one edge, with a delay of 1, or in one end, with a delay of 0.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fst_base::collections::Interner;

use super::flat::{Edge, NONE, Numbering, tidy_row};
use super::nft::{Nft, Output, State};
use super::realtime::Realtime;
use super::text::{EMPTY, Mark, age, mark_of};
use crate::budget::{ARC_WORK, Budget, Limited, STATE_WORK};

/// Which of the texts that lead to one state without reading are kept.
#[derive(Clone, Copy, PartialEq)]
pub enum Keep {
    /// Two distinct ones: enough to tell, for each input, whether it has several outputs.
    Two,
    /// The shortest, then the lowest.
    Shortest,
}

impl Realtime {
    pub fn of(nft: &Nft, budget: &Budget) -> Limited<Self> {
        Self::keeping(Keep::Two, nft, budget)
    }

    pub fn keeping(keep: Keep, nft: &Nft, budget: &Budget) -> Limited<Self> {
        let nft = nft.trimmed(budget)?;
        let states = nft.states();
        let mut remover = Remover {
            states,
            numbering: Numbering::new(states.len(), 0),
            result: Self::default(),
            second_ends: Vec::new(),
            forks: false,
            trail: Interner::default(),
            arrivals: vec![[NONE; 2]; states.len()],
            reached: Vec::new(),
            row: Vec::new(),
            marks: Vec::new(),
        };
        remover.trail.intern(&[]);
        while let Some(&state) = remover.numbering.order.get(remover.result.graph.len()) {
            match keep {
                Keep::Two => remover.reach_twice(state, budget)?,
                Keep::Shortest => remover.reach_cheaply(state, budget)?,
            }
            remover.add_state(budget)?;
        }
        let mut result = remover.result;
        if remover.forks && keep == Keep::Two {
            result.second_ends = remover.second_ends;
        }
        result.has_actions = nft.has_actions();
        Ok(result)
    }
}

struct Remover<'a> {
    states: &'a [State],
    numbering: Numbering,
    result: Realtime,
    second_ends: Vec<u32>,
    forks: bool,
    /// Texts as a tree: each is a shorter text and a mark, so that a long chain costs its length.
    trail: Interner<u64>,
    /// For each state, the trails with which the current search has reached it.
    arrivals: Vec<[u32; 2]>,
    /// The states that the current search has reached, with their trails.
    reached: Vec<(u32, u32)>,
    row: Vec<Edge>,
    marks: Vec<Mark>,
}

impl Remover<'_> {
    fn extend(&mut self, trail: u32, output: Output) -> u32 {
        match mark_of(output) {
            Some(mark) => self.trail.intern(&[trail as u64, mark]),
            None => trail,
        }
    }

    /// Sets `self.marks` to the text of a trail.
    fn unwind(&mut self, mut trail: u32) {
        self.marks.clear();
        if trail == 0 {
            return;
        }
        while let &[shorter, mark] = self.trail.get(trail) {
            self.marks.push(mark);
            trail = shorter as u32;
        }
        self.marks.reverse();
    }

    fn reach_twice(&mut self, start: u32, budget: &Budget) -> Limited<()> {
        self.arrivals[start as usize][0] = 0;
        self.reached.push((start, 0));
        let mut next = 0;
        while next < self.reached.len() {
            let (state, trail) = self.reached[next];
            next += 1;
            let arcs = self.states[state as usize].arcs.as_slice();
            budget.charge(2 * ARC_WORK + arcs.len())?;
            let mut at = 0;
            while at < arcs.len() {
                let arc = arcs[at];
                at += 1;
                if arc.input.is_some() {
                    continue;
                }
                let trail = self.extend(trail, arc.output);
                match &mut self.arrivals[arc.target.index()] {
                    [first @ NONE, _] => *first = trail,
                    [first, second @ NONE] if *first != trail => {
                        *second = trail;
                        self.forks = true;
                    }
                    _ => continue,
                }
                self.reached.push((arc.target.0, trail));
            }
        }
        Ok(())
    }

    /// Dijkstra's algorithm, since appending to a text never lowers its rank.
    fn reach_cheaply(&mut self, start: u32, budget: &Budget) -> Limited<()> {
        let mut queue = BinaryHeap::from([Reverse(((0, Vec::new()), start, 0))]);
        while let Some(Reverse((_, state, trail))) = queue.pop() {
            if self.arrivals[state as usize][0] != NONE {
                continue;
            }
            self.arrivals[state as usize][0] = trail;
            self.reached.push((state, trail));
            let arcs = &self.states[state as usize].arcs;
            for arc in arcs.iter().filter(|arc| arc.input.is_none()) {
                let trail = self.extend(trail, arc.output);
                self.unwind(trail);
                budget.charge(2 * STATE_WORK + self.marks.len() * ARC_WORK)?;
                let rank = (self.marks.len(), self.marks.clone());
                queue.push(Reverse((rank, arc.target.0, trail)));
            }
        }
        Ok(())
    }

    /// Makes one state of all that were reached.
    fn add_state(&mut self, budget: &Budget) -> Limited<()> {
        self.row.clear();
        let mut ends = [NONE; 2];
        for index in 0..self.reached.len() {
            let (state, trail) = self.reached[index];
            self.arrivals[state as usize] = [NONE; 2];
            let state = &self.states[state as usize];
            if state.accepting {
                self.unwind(trail);
                let end = self.result.texts.intern(&self.marks);
                self.add_end(&mut ends, end);
            }
            self.add_edges(state, trail, budget)?;
        }
        self.reached.clear();
        tidy_row(&mut self.row);
        self.result.graph.push_state(&self.row, ends[0]);
        self.second_ends.push(ends[1]);
        budget.charge(STATE_WORK + self.result.texts.take_work())
    }

    /// Keeps the first end, which is the shortest if that was asked for, and one other.
    fn add_end(&mut self, ends: &mut [u32; 2], end: u32) {
        if ends[0] == NONE {
            ends[0] = end;
        } else if ends[0] != end {
            ends[1] = end;
            self.forks = true;
        }
    }

    fn add_edges(&mut self, state: &State, trail: u32, budget: &Budget) -> Limited<()> {
        let arcs = state.arcs.as_slice();
        let mut prefix_len = None;
        let mut at = 0;
        while at < arcs.len() {
            let arc = arcs[at];
            at += 1;
            let Some(range) = arc.input else { continue };
            match prefix_len {
                Some(len) => self.marks.truncate(len),
                None => {
                    self.unwind(trail);
                    age(&mut self.marks);
                    prefix_len = Some(self.marks.len());
                }
            }
            if let Some(mark) = mark_of(arc.output) {
                self.marks.push(mark);
            }
            let (target, skipped) = self.skip_forced(arc.target.0);
            let output = match self.marks.as_slice() {
                [] => EMPTY,
                marks => self.result.texts.intern(marks),
            };
            let target = self.numbering.number(target);
            self.row
                .push(Edge::new(range.first, range.last, output, target));
            budget.charge(2 * ARC_WORK + skipped + self.result.texts.take_work())?;
        }
        Ok(())
    }

    /// Follows the arcs that read nothing and leave no choice, adding their symbols to
    /// `self.marks`. Returns where they lead and their number. A trimmed machine has no such cycle.
    fn skip_forced(&mut self, mut state: u32) -> (u32, usize) {
        let mut skipped = 0;
        loop {
            let State { arcs, accepting } = &self.states[state as usize];
            let (false, [arc]) = (*accepting, arcs.as_slice()) else {
                return (state, skipped);
            };
            match (arc.input, arc.output) {
                (None, Output::Nothing) => {}
                (None, Output::Symbol(symbol)) => self.marks.push(symbol as Mark),
                _ => return (state, skipped),
            }
            state = arc.target.0;
            skipped += 1;
        }
    }
}
