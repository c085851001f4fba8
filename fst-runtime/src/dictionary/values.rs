//! The values of a map's keys.

use core::{fmt, iter::FusedIterator, marker::PhantomData};

use super::machine::MapMachine;
use super::tables::Packed;

/// Lists of indices of distinct values.
#[derive(Clone, Copy, Debug)]
pub struct ValueLists<'t> {
    /// Each key's list, by rank. If absent, the rank is the list.
    pub of_rank: Option<Packed<'t>>,
    /// A list is a position here. Each member is an index above a bit that says whether another
    /// follows. If absent, every key has one value, and the list is its index.
    pub members: Option<Packed<'t>>,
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

/// The values of one key, in the order in which they were written. See [`Map::get_all`].
///
/// [`Map::get_all`]: super::Map::get_all
#[must_use = "iterators are lazy"]
pub struct Values<M> {
    list: Option<u32>,
    machine: PhantomData<fn() -> M>,
}

impl<M> Values<M> {
    #[inline]
    pub(super) fn new(list: Option<u32>) -> Self {
        Self {
            list,
            machine: PhantomData,
        }
    }

    #[inline]
    pub(super) fn is_done(&self) -> bool {
        self.list.is_none()
    }
}

impl<M: MapMachine> Iterator for Values<M> {
    type Item = M::Value;

    #[inline]
    fn next(&mut self) -> Option<M::Value> {
        let (index, rest) = M::LISTS.split(self.list?);
        self.list = rest;
        Some(M::value(index))
    }

    /// Takes time in proportion to the values that are left.
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = core::iter::successors(self.list, |&list| M::LISTS.split(list).1).count();
        (len, Some(len))
    }
}

impl<M: MapMachine> ExactSizeIterator for Values<M> {}

impl<M: MapMachine> FusedIterator for Values<M> {}

impl<M> Clone for Values<M> {
    fn clone(&self) -> Self {
        Self::new(self.list)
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
