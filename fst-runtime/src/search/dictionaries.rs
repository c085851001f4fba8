//! Searching for the keys of a dictionary.

use super::{Append, Finder, Found, Haystack, Match, Matches, WholeWords, search_methods};
use crate::dictionary::__support::Walker;
use crate::dictionary::{DynMap, DynSet, Map, MapMachine, Set, SetMachine, Text};
use crate::scanner::{Candidates, Subject, longest_key};

/// The first key from `at` on, with its rank if `walker` counts them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn find_key<M: SetMachine>(
    walker: &impl Walker,
    subject: Subject<'_>,
    mut at: usize,
    candidates: &mut Candidates,
) -> Option<Found<u32>> {
    // Keys that are UTF-8 start and end between the characters of any string that they match.
    let subject = Subject {
        is_str: subject.is_str && !M::IS_UTF8,
        ..subject
    };
    loop {
        let start = candidates.next(|| M::STARTS, subject, at)?;
        if subject.may_start(start) {
            let may_end = |end| subject.may_end(end);
            let key = longest_key(
                walker,
                M::SHAPE.case,
                M::STARTS,
                subject.bytes,
                start,
                may_end,
            );
            if key.end > start {
                let (end, value) = (key.end, key.rank);
                return Some(Found { start, end, value });
            }
        }
        at = start + 1;
    }
}

/// [`find_key`] for one dictionary, as its handle has it.
pub type FindKey = fn(Subject<'_>, usize, &mut Candidates) -> Option<Found<u32>>;

impl<V> Found<V> {
    #[inline]
    fn with<W>(self, value: W) -> Found<W> {
        let Self { start, end, .. } = self;
        Found { start, end, value }
    }
}

impl<M: SetMachine> Finder for &Set<M> {
    type Value = ();
    type Memory = Candidates;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(self, subject: Subject<'_>, from: usize, memory: &mut Candidates) -> Option<Found<()>> {
        Some(find_key::<M>(&M::WALKER, subject, from, memory)?.with(()))
    }
}

impl<M: MapMachine> Finder for &Map<M> {
    type Value = M::Value;
    type Memory = Candidates;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(
        self,
        subject: Subject<'_>,
        from: usize,
        memory: &mut Candidates,
    ) -> Option<Found<M::Value>> {
        let found = find_key::<M>(&M::RANKED_WALKER, subject, from, memory)?;
        let (first, _) = M::LISTS.split(M::LISTS.list(found.value));
        Some(found.with(M::value(first)))
    }
}

impl<M: SetMachine> Set<M> {
    search_methods!(whole words too |this| -> &Self, (), this);
}

impl<M: MapMachine> Map<M> {
    search_methods!(whole words too |this| -> &Self, M::Value, this);
}

impl Finder for DynSet {
    type Value = ();
    type Memory = Candidates;

    #[inline]
    fn find(self, subject: Subject<'_>, from: usize, memory: &mut Candidates) -> Option<Found<()>> {
        Some(self.find_key()(subject, from, memory)?.with(()))
    }
}

impl<V: Copy> Finder for DynMap<V> {
    type Value = V;
    type Memory = Candidates;

    #[inline]
    fn find(self, subject: Subject<'_>, from: usize, memory: &mut Candidates) -> Option<Found<V>> {
        let found = self.set().find_key()(subject, from, memory)?;
        Some(found.with(self.first_of_rank(found.value)))
    }
}

impl DynSet {
    search_methods!(whole words too |this| -> Self, (), *this);
}

impl<V: Copy> DynMap<V> {
    search_methods!(whole words too |this| -> Self, V, *this);
}
