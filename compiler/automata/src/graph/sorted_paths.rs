//! The minimal automaton of paths that arrive in order.
//!
//! This is the incremental construction of Daciuk, Mihov, Watson and Watson: only the latest path
//! is open, and a state is merged with its equal as soon as it leaves that path.

use fst_base::collections::{Interner, Sequences};

/// A state is known by its *signature*: its class above 1 or 0 for acceptance, and then for each
/// arc its label above the number of its target.
pub struct SortedPaths {
    /// The signatures of the open states, end to end. The arcs between them have no targets yet.
    open: Vec<u64>,
    /// Where the signature of each open state but the start state begins.
    starts: Vec<usize>,
    /// The states that no later path can change.
    closed: Interner<u64>,
}

impl Default for SortedPaths {
    fn default() -> Self {
        Self {
            open: vec![0],
            starts: Vec::new(),
            closed: Interner::default(),
        }
    }
}

impl SortedPaths {
    /// Starts a path that shares its first `shared` arcs with the latest one, and no more.
    pub fn branch(&mut self, shared: usize) {
        let mut depth = self.starts.len();
        while depth > shared {
            depth -= 1;
            let (start, open) = (self.starts.as_slice()[depth], self.open.as_mut_slice());
            open[start - 1] |= self.closed.intern(&open[start..]) as u64;
            self.open.truncate(start);
        }
        self.starts.truncate(shared);
    }

    /// Lengthens the path by an arc.
    #[inline(always)]
    pub fn push(&mut self, label: u32) {
        self.open.push((label as u64) << 32);
        self.starts.push(self.open.len());
        self.open.push(0);
    }

    /// Ends the path. Two paths end in one state only if their classes are equal.
    pub fn accept(&mut self, class: u32) {
        let state = if let [.., start] = self.starts.as_slice() {
            *start
        } else {
            0
        };
        self.open.as_mut_slice()[state] = (class as u64) << 32 | 1;
    }

    pub fn closed_states(&self) -> usize {
        self.closed.len()
    }

    /// The signatures. Each state comes after its targets, and the start state last.
    pub fn finish(mut self) -> Sequences<u64> {
        self.branch(0);
        // No other state has the start state's longest path, so it is new.
        self.closed.intern(&self.open);
        self.closed.into_sequences()
    }
}
