//! What keeps a scanner linear.
//!
//! With the rule `a+b`, each run on `aaaa...` reads to the end and fails. But a run that comes to a
//! state at the place where an earlier one had that state must end as that one did, and can stop
//! (Reps, *Maximal-Munch Tokenization in Linear Time*, 1998). A *trail* is such an earlier run. It is
//! replayed beside later ones, so it takes a few words however long it is.

use super::automata::{Automata, Place};

#[derive(Clone, Copy, Debug, Default)]
pub struct Trail {
    /// Where the replay for the current run began, and how far it has come.
    base: Place,
    probe: Place,
    /// Where the trail ends. It is 0 in a free place.
    until: usize,
    verdict: bool,
}

/// Places for trails: half for the rules, and half for their right contexts.
pub trait Room: AsMut<[Trail]> + Clone {
    /// With at least `count` places.
    fn new(count: usize) -> Self;
}

impl<const N: usize> Room for [Trail; N] {
    fn new(_: usize) -> Self {
        [Trail::default(); N]
    }
}

#[cfg(feature = "alloc")]
impl Room for alloc::vec::Vec<Trail> {
    #[inline]
    fn new(count: usize) -> Self {
        alloc::vec![Trail::default(); count]
    }
}

/// The trails of one automaton through one text. Those in use come first.
pub(super) struct Trails<'a> {
    pub automata: &'a Automata<'a>,
    pub text: &'a [u8],
    pub places: &'a mut [Trail],
}

impl Trails<'_> {
    /// Gets ready for a run that starts at `at`, and forgets the trails that end before it.
    #[inline]
    pub fn begin(&mut self, at: usize) {
        let mut kept = 0;
        for index in 0..self.places.len() {
            let mut trail = self.places[index];
            if trail.until == 0 {
                break;
            }
            self.places[index].until = 0;
            if trail.until > at {
                trail.base = self.replay(trail.base, at);
                trail.probe = trail.base;
                self.places[kept] = trail;
                kept += 1;
            }
        }
    }

    /// How the run that passed `place` ended, if one did.
    #[inline]
    pub fn recall(&mut self, place: Place) -> Option<bool> {
        for index in 0..self.places.len() {
            let trail = self.places[index];
            if trail.until == 0 {
                break;
            }
            if trail.until >= place.at {
                self.places[index].probe = self.replay(trail.probe, place.at);
                if self.places[index].probe == place {
                    return Some(trail.verdict);
                }
            }
        }
        None
    }

    /// Keeps a run in a free place, or else in that of the trail that ends first.
    #[inline]
    pub fn record(&mut self, from: Place, until: usize, verdict: bool) {
        if let Some(place) = self.places.iter_mut().min_by_key(|trail| trail.until)
            && place.until < until
        {
            *place = Trail {
                base: from,
                probe: from,
                until,
                verdict,
            };
        }
    }

    #[inline]
    fn replay(&self, mut place: Place, to: usize) -> Place {
        while place.at < to
            && let Some(next) = self.automata.step(self.text, place)
        {
            place = next;
        }
        place
    }
}
