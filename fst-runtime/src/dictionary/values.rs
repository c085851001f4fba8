//! The values of a map's keys.

use core::{fmt, iter::FusedIterator, marker::PhantomData};

use super::machine::MapMachine;
use super::tables::PackedInts;

/// Lists of indices of distinct values.
#[derive(Clone, Copy, Debug)]
pub struct ValueLists<'t> {
    /// Each key's list, by rank. If absent, the rank is the list.
    pub of_rank: Option<PackedInts<'t>>,
    /// A list is a position here. Each member is an index above a bit that says whether another
    /// follows. If absent, every key has one value, and the list is its index.
    pub members: Option<PackedInts<'t>>,
}

impl ValueLists<'_> {
    /// The list of the key with this rank.
    #[inline(always)]
    pub fn list(&self, rank: u32) -> u32 {
        match &self.of_rank {
            Some(lists) => lists.get(rank as usize),
            None => rank,
        }
    }

    /// A list's first index, and the rest of it.
    #[inline(always)]
    pub fn split(&self, list: u32) -> (usize, Option<u32>) {
        match &self.members {
            Some(members) => {
                let member = members.get(list as usize);
                (
                    (member >> 1) as usize,
                    (member & 1 == 1).then_some(list + 1),
                )
            }
            None => (list as usize, None),
        }
    }
}

#[inline(always)]
pub(super) fn first<M: MapMachine>(list: u32) -> M::Value {
    M::value(M::LISTS.split(list).0)
}

/// What is left of one list.
#[derive(Clone, Copy)]
struct Members {
    first: Option<u32>,
    /// Known once the list has been read from the back.
    last: Option<u32>,
}

impl Members {
    #[inline(always)]
    fn new(first: Option<u32>) -> Self {
        Self { first, last: None }
    }

    #[inline(always)]
    fn next(&mut self, lists: &ValueLists) -> Option<usize> {
        let (index, rest) = lists.split(self.first?);
        self.first = rest.filter(|_| self.first != self.last);
        Some(index)
    }

    #[inline]
    fn next_back(&mut self, lists: &ValueLists) -> Option<usize> {
        let first = self.first?;
        let last = first + (self.len(lists) - 1) as u32;
        if first == last {
            self.first = None;
        } else {
            self.last = Some(last - 1);
        }
        Some(lists.split(last).0)
    }

    #[inline]
    fn len(&self, lists: &ValueLists) -> usize {
        match (self.first, self.last) {
            (Some(first), Some(last)) => (last - first) as usize + 1,
            _ => core::iter::successors(self.first, |&list| lists.split(list).1).count(),
        }
    }
}

/// The indices of one key's values, for the code that all maps share.
#[derive(Clone)]
pub(super) struct ValueIndices {
    lists: &'static ValueLists<'static>,
    members: Members,
}

impl ValueIndices {
    #[inline]
    pub fn new(lists: &'static ValueLists<'static>, list: Option<u32>) -> Self {
        let members = Members::new(list);
        Self { lists, members }
    }

    #[inline]
    pub fn of_rank(lists: &'static ValueLists<'static>, rank: usize) -> Self {
        Self::new(lists, Some(lists.list(rank as u32)))
    }
}

impl Iterator for ValueIndices {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.members.next(self.lists)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.members.len(self.lists);
        (len, Some(len))
    }
}

impl DoubleEndedIterator for ValueIndices {
    #[inline]
    fn next_back(&mut self) -> Option<usize> {
        self.members.next_back(self.lists)
    }
}

impl ExactSizeIterator for ValueIndices {}

/// The values of one key, in the order in which they were written. See [`Map::get_all`].
///
/// ```
/// fst_macros::transducer! {
///     static LEMMAS: Map = { "saw" => "see", "saw" => "saw", "went" => "go" };
/// }
/// let values = LEMMAS.get_all("saw");
/// assert_eq!(values.len(), 2);
/// assert!(values.rev().eq(["saw", "see"]));
/// ```
///
/// [`Map::get_all`]: super::Map::get_all
#[must_use = "iterators are lazy"]
pub struct Values<M> {
    members: Members,
    machine: PhantomData<fn() -> M>,
}

impl<M> Values<M> {
    #[inline]
    pub(super) fn new(list: Option<u32>) -> Self {
        Self {
            members: Members::new(list),
            machine: PhantomData,
        }
    }

    #[inline]
    pub(super) fn is_done(&self) -> bool {
        self.members.first.is_none()
    }
}

impl<M: MapMachine> Iterator for Values<M> {
    type Item = M::Value;

    #[inline]
    fn next(&mut self) -> Option<M::Value> {
        self.members.next(&M::LISTS).map(M::value)
    }

    /// Takes time in proportion to the values that are left.
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.members.len(&M::LISTS);
        (len, Some(len))
    }
}

impl<M: MapMachine> DoubleEndedIterator for Values<M> {
    fn next_back(&mut self) -> Option<M::Value> {
        self.members.next_back(&M::LISTS).map(M::value)
    }
}

impl<M: MapMachine> ExactSizeIterator for Values<M> {}

impl<M: MapMachine> FusedIterator for Values<M> {}

impl<M> Clone for Values<M> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<M: MapMachine<Value: fmt::Debug>> fmt::Debug for Values<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// Turns a little-endian table into integers while the user's crate compiles.
pub mod integers {
    macro_rules! readers {
        ($($ty:ident from $stored:ident),*) => {$(
            #[doc = concat!("`N` values, each stored as a `", stringify!($stored), "`.")]
            pub const fn $ty<const N: usize>(table: &[u8]) -> [$ty; N] {
                let stored = table.as_chunks::<{ size_of::<$stored>() }>().0;
                assert!(stored.len() == N);
                // One step for the constant evaluator, where the loop takes seconds for 400,000.
                if cfg!(target_endian = "little") && size_of::<$ty>() == size_of::<$stored>() {
                    // SAFETY: the table holds `N` values of this size, as just checked; the read
                    // needs no alignment; and any bytes make an integer.
                    return unsafe { table.as_ptr().cast::<[$ty; N]>().read_unaligned() };
                }
                let (mut values, mut at) = ([0; N], 0);
                while at < N {
                    let value = $stored::from_le_bytes(stored[at]);
                    values[at] = value as $ty;
                    assert!(values[at] as $stored == value, "a value is too large for this target");
                    at += 1;
                }
                values
            }
        )*};
    }
    readers!(
        u8 from u8, u16 from u16, u32 from u32, u64 from u64, u128 from u128, usize from u64,
        i8 from i8, i16 from i16, i32 from i32, i64 from i64, i128 from i128, isize from i64
    );
}
