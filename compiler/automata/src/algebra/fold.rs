//! Matching without regard to case.

use crate::StateId;
use crate::budget::{Budget, LimitExceeded, Limited, STATE_WORK};
use crate::case::{Cased, cased};
use crate::graph::nft::{Arc, Nft, Output, State, Tidiness};
use fst_base::collections::OrderedSet;

impl Nft {
    /// Wherever a character is read, also reads its other cases. What copied it copies them.
    pub fn ignore_case(&self, budget: &Budget) -> Result<Self, LimitExceeded> {
        let source = self.simplified(budget);
        let mut states = Vec::new();
        source.append_to(&mut states, budget)?;
        for state in 0..states.len() {
            let readings = readings(&source, StateId::new(state), budget)?;
            let mut added = OrderedSet::new();
            for reading in &readings {
                for &index in &cased()[reading.character].others {
                    let mut other = reading.clone();
                    other.character = index;
                    if !readings.contains(&other) {
                        added.insert(other);
                    }
                }
            }
            for reading in &added {
                budget.charge(STATE_WORK * (4 + reading.written.as_ref().map_or(0, Vec::len)))?;
                reading.add_to(&mut states, state);
            }
            budget.check_states(states.len())?;
        }
        Ok(Self::from_states(
            states,
            source.tidiness().min(Tidiness::Trimmed),
        ))
    }
}

/// A path that reads one character.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Reading {
    /// An index into [`cased`].
    character: usize,
    target: StateId,
    /// `None` copies the character.
    written: Option<Vec<Output>>,
}

impl Reading {
    fn add_to(&self, states: &mut Vec<State>, source: usize) {
        let (output, written) = match &self.written {
            None => (Output::Copy, &[][..]),
            Some(written) => (Output::Nothing, &written[..]),
        };
        let bytes = cased()[self.character].utf8.iter();
        let reads = bytes.map(|&byte| Arc::reading(byte.into(), byte.into(), output, self.target));
        let writes = written
            .iter()
            .map(|&output| Arc::writing(output, self.target));
        let mut arcs = reads.chain(writes).peekable();
        let mut state = source;
        while let Some(mut arc) = arcs.next() {
            if arcs.peek().is_some() {
                arc.target = StateId::new(states.len());
                states.push(State::default());
            }
            states[state].arcs.push(arc);
            state = arc.target.index();
        }
    }
}

/// A path that has read `depth` bytes, which the characters from `start` to `end` begin with.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Partial {
    state: StateId,
    start: usize,
    end: usize,
    depth: usize,
    written: Vec<Output>,
    only_copies: bool,
}

/// The paths from `state` that read a character that has other cases.
fn readings(nft: &Nft, state: StateId, budget: &Budget) -> Limited<OrderedSet<Reading>> {
    let (mut found, mut seen) = (OrderedSet::new(), OrderedSet::new());
    let mut pending = vec![Partial {
        state,
        start: 0,
        end: cased().len(),
        depth: 0,
        written: Vec::new(),
        only_copies: true,
    }];
    while let Some(path) = pending.pop() {
        budget.charge(4 * STATE_WORK + path.written.len())?;
        if path.depth == cased()[path.start].utf8.len() {
            found.insert(Reading {
                character: path.start,
                target: path.state,
                written: (!path.only_copies).then_some(path.written),
            });
            continue;
        }
        for &arc in nft.arcs(path.state) {
            budget.charge(STATE_WORK)?;
            let Some(range) = arc.input else {
                if path.depth > 0 && seen.insert(path.along(arc, None)) {
                    pending.push(path.along(arc, None));
                }
                continue;
            };
            let candidates = &cased()[..path.end];
            let byte_of = |cased: &Cased| u32::from(cased.utf8[path.depth]);
            let from = |start: usize, byte: u32| {
                start + candidates[start..].partition_point(|cased| byte_of(cased) < byte)
            };
            let mut start = from(path.start, range.first);
            while start < path.end && byte_of(&candidates[start]) <= range.last {
                let byte = byte_of(&candidates[start]);
                let end = from(start, byte + 1);
                let next = path.along(arc, Some(byte));
                pending.push(Partial { start, end, ..next });
                start = end;
            }
        }
    }
    Ok(found)
}

impl Partial {
    fn along(&self, arc: Arc, byte: Option<u32>) -> Self {
        let mut next = self.clone();
        next.state = arc.target;
        next.depth += usize::from(byte.is_some());
        match (arc.output, byte) {
            (Output::Copy, Some(byte)) => next.written.push(Output::Symbol(byte)),
            (Output::Nothing, _) => next.only_copies &= byte.is_none(),
            (output, _) => {
                next.only_copies = false;
                next.written.push(output);
            }
        }
        next
    }
}
