//! The longest match at a place.

use super::automata::layout::{DEAD, HOLDS};
use super::automata::{Place, word};
use super::careful::{Blocker, Careful, Walk};
use super::keys::longest_key;
use super::machine::Scanner;
use super::run::{self, Run};
use super::subject::Subject;
use super::trails::{Room, Trails};
use crate::dictionary::__support::Walker;

/// A match. Its tag is 0 if there is none.
#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub end: usize,
    pub tag: u32,
    /// Where a table's value is.
    pub value: u32,
}

impl Hit {
    #[inline]
    fn none(end: usize) -> Self {
        let (tag, value) = (0, 0);
        Self { end, tag, value }
    }

    /// The longer match wins, and then the earlier rule.
    #[inline]
    pub(super) fn offer(&mut self, tag: u32, end: usize, value: u32) {
        if end > self.end || (end == self.end && tag < self.tag) {
            *self = Self { end, tag, value };
        }
    }
}

/// What one pass over one text remembers. The places that it is asked about must not fall.
#[derive(Clone, Debug)]
pub struct Scan<R> {
    /// The latest state of the left contexts that had to be worked out.
    pub(super) left: Place,
    /// Before this place, some trail may be of use.
    pub(super) horizon: usize,
    /// Filled when it is first needed, which in most texts is never.
    room: Option<R>,
    /// The run that the end of a chunk cut short.
    pub(super) waiting: Option<Walk>,
    pub(super) blocker: Option<Blocker>,
}

impl<R> Default for Scan<R> {
    #[inline]
    fn default() -> Self {
        Self {
            left: Place::default(),
            horizon: 0,
            room: None,
            waiting: None,
            blocker: None,
        }
    }
}

impl<R: Room> Scan<R> {
    /// The match at `at`, or `None` if it depends on input that has not come.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn longest(&mut self, scanner: &impl Scanner, subject: Subject, at: usize) -> Option<Hit> {
        let (tables, text) = (scanner.tables(), subject.bytes);
        let automata = &tables.automata;
        let (mut start, mut entry) = (tables.start, None);
        if let Some(left) = &tables.left {
            let state = automata.left_state(left, text, at, &mut self.left);
            let index = automata.outcome(state) as usize;
            (start, entry) = (word(automata.words, index), Some(index));
        }
        if tables.trails == 0 || at >= self.horizon {
            let mut run = Run::new(subject, at);
            if start != DEAD {
                let state = scanner.code(start, &mut run);
                run.finish(automata, state);
            }
            let winner = tables.winner(run.tag, text, at, run.end);
            let mut hit = Hit {
                tag: winner.unwrap_or(0),
                ..Hit::none(run.end)
            };
            let must_check_end = tables.splits_characters || subject.whole_words;
            let is_doubtful = |run: &Run| {
                run.is_unsure
                    || (!subject.is_last && run.at == text.len())
                    || (must_check_end && run.tag != 0 && !subject.may_end(run.end))
            };
            let mut is_sure = winner.is_some() && !is_doubtful(&run);
            for start in layers(scanner, entry) {
                let mut run = Run::new(subject, at);
                run.finish(automata, start);
                is_sure &= !is_doubtful(&run);
                hit.offer(run.tag, run.end, 0);
            }
            let holds = |context, end| run::holds(automata, subject, context, end);
            if is_sure && offer_keys(scanner, subject, at, entry, &mut hit, holds).is_ok() {
                return Some(hit);
            }
        }
        let flags = [subject.is_last, subject.is_str, subject.whole_words];
        let (end, rest) = self.detached(scanner, text, flags, Place { at, state: start }, entry);
        let (tag, value) = (rest as u32, (rest >> 32) as u32);
        (end != usize::MAX).then_some(Hit { end, tag, value })
    }

    /// [`Self::carefully`] with a subject and an answer that are passed in registers. In memory,
    /// they would be kept there on the usual path too, which takes a fifth of a lexer's time.
    #[cold]
    #[inline(never)]
    fn detached(
        &mut self,
        scanner: &impl Scanner,
        bytes: &[u8],
        [is_last, is_str, whole_words]: [bool; 3],
        place: Place,
        entry: Option<usize>,
    ) -> (usize, u64) {
        let subject = Subject {
            bytes,
            is_last,
            is_str,
            whole_words,
        };
        match self.carefully(scanner, subject, place, entry) {
            Some(hit) => (hit.end, u64::from(hit.tag) | u64::from(hit.value) << 32),
            None => (usize::MAX, 0),
        }
    }

    fn carefully(
        &mut self,
        scanner: &impl Scanner,
        subject: Subject,
        place: Place,
        entry: Option<usize>,
    ) -> Option<Hit> {
        let (mut best, mut careful) = (Hit::none(place.at), self.careful(scanner, subject));
        let holds = |context, end| careful.holds(context, end);
        if let Err(dictionary) = offer_keys(scanner, subject, place.at, entry, &mut best, holds) {
            // A right context that is undecided has taken this place already.
            careful.blocker.get_or_insert(Blocker::Key {
                dictionary,
                cursor: scanner.dictionaries()[dictionary].walker.start(),
                at: place.at,
            });
            return None;
        }
        for state in layers(scanner, entry) {
            let place = Place { state, ..place };
            let mut walk = Walk { place, best };
            if careful.walk(&mut walk).is_none() {
                careful.blocker.get_or_insert(Blocker::Run(walk.place));
                return None;
            }
            best = walk.best;
        }
        let mut hit = self.resume(scanner, subject, Walk { place, best })?;
        let (tables, start) = (scanner.tables(), place.at);
        if let Some(tag) = tables.winner(hit.tag, subject.bytes, start, hit.end) {
            return Some(Hit { tag, ..hit });
        }
        let mut offer = |tag, len| {
            if subject.may_end(start + len) {
                hit.offer(tag, start + len, 0);
            }
        };
        let ends_inside = tables
            .keywords?
            .among_texts(&subject.bytes[start..], &mut offer);
        (subject.is_last || !ends_inside).then_some(hit)
    }

    /// Finishes `walk`, or leaves it waiting.
    #[inline(never)]
    pub(super) fn resume(
        &mut self,
        scanner: &impl Scanner,
        subject: Subject,
        mut walk: Walk,
    ) -> Option<Hit> {
        let ended = self.careful(scanner, subject).walk(&mut walk);
        self.waiting = ended.is_none().then_some(walk);
        ended.map(|()| walk.best)
    }

    fn careful<'a>(&'a mut self, scanner: &'a impl Scanner, subject: Subject<'a>) -> Careful<'a> {
        let tables = scanner.tables();
        let places = self.room.get_or_insert_with(|| R::new(tables.trails));
        let (runs, contexts) = places.as_mut()[..tables.trails].split_at_mut(tables.trails / 2);
        let trails = |places| Trails {
            automata: &tables.automata,
            text: subject.bytes,
            places,
        };
        Careful {
            subject,
            runs: trails(runs),
            contexts: trails(contexts),
            horizon: &mut self.horizon,
            blocker: &mut self.blocker,
        }
    }
}

/// The first state of each layer that `entry` has.
#[cfg_attr(not(debug_assertions), inline(always))]
fn layers(scanner: &impl Scanner, entry: Option<usize>) -> impl Iterator<Item = u32> {
    let tables = scanner.tables();
    let has_layers = tables.left.is_some_and(|left| left.has_layers);
    let first = entry.unwrap_or(0) + 1 + scanner.dictionaries().len();
    (first..)
        .map(|index| word(tables.automata.words, index))
        .take_while(move |&state| has_layers && state != DEAD)
}

/// Offers `best` the longest key of each dictionary. The error is one that could not be decided.
#[cfg_attr(not(debug_assertions), inline(always))]
fn offer_keys(
    scanner: &impl Scanner,
    subject: Subject,
    at: usize,
    entry: Option<usize>,
    best: &mut Hit,
    mut holds: impl FnMut(u32, usize) -> Option<bool>,
) -> Result<(), usize> {
    let (tables, mut is_decided) = (scanner.tables(), true);
    for (index, keys) in scanner.dictionaries().iter().enumerate() {
        if entry.is_some_and(|entry| word(tables.automata.words, entry + 1 + index) == 0) {
            continue;
        }
        let key = longest_key(
            &keys.walker,
            keys.case,
            &tables.starts,
            subject.bytes,
            at,
            |end| {
                let verdict = match keys.context {
                    HOLDS => Some(true),
                    context => holds(context, end),
                };
                is_decided &= verdict.is_some();
                verdict == Some(true) && subject.may_end(end)
            },
        );
        if !is_decided || (!subject.is_last && key.stop == subject.bytes.len()) {
            return Err(index);
        }
        if key.end > at {
            best.offer(keys.tag, key.end, keys.values.get(key.rank as usize));
        }
    }
    Ok(())
}
