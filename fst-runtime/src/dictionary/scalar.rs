//! Integers and characters as keys.

use core::fmt::Debug;

use super::tables::bytes_at;

/// `char` or an integer type: the key of a [`ScalarMap`](super::ScalarMap). It cannot be implemented
/// outside this crate.
///
/// ```
/// use fst_runtime::{DynScalarMap, dictionary::Scalar};
///
/// fn total<K: Scalar>(map: DynScalarMap<K, &u16>, keys: &[K]) -> u16 {
///     map.get_each(keys).flatten().sum()
/// }
/// fst_macros::transducer! {
///     static ROMAN: Map<char, u16> = { 'I' => 1, 'V' => 5, 'X' => 10 };
/// }
/// assert_eq!(total(ROMAN.as_dyn(), &['X', 'V']), 15);
/// ```
pub trait Scalar: Sealed + Copy + Debug + 'static {}

impl<K: Sealed + Copy + Debug + 'static> Scalar for K {}

/// A key's bytes are those of its distance from the type's least value, most significant first, so
/// byte order is numeric order. The compiler writes the same.
pub trait Sealed: Sized {
    type Bytes: AsRef<[u8]>;

    fn encode(self) -> Self::Bytes;

    fn decode(bytes: &[u8]) -> Self;
}

#[cfg(feature = "alloc")]
pub(super) fn encode_range<K: Scalar>(
    range: &impl core::ops::RangeBounds<K>,
) -> impl super::KeyRange {
    let encode = |key: &K| key.encode();
    (
        range.start_bound().map(encode),
        range.end_bound().map(encode),
    )
}

macro_rules! integers {
    ($($ty:ident as $stored:ident),*) => {$(
        impl Sealed for $ty {
            type Bytes = [u8; size_of::<$stored>()];

            #[inline]
            fn encode(self) -> Self::Bytes {
                (self as $stored ^ $stored::MIN).to_be_bytes()
            }

            #[inline]
            fn decode(bytes: &[u8]) -> Self {
                ($stored::from_be_bytes(bytes_at(bytes, 0)) ^ $stored::MIN) as $ty
            }
        }
    )*};
}
integers!(
    u8 as u8,
    u16 as u16,
    u32 as u32,
    u64 as u64,
    u128 as u128,
    usize as u64,
    i8 as i8,
    i16 as i16,
    i32 as i32,
    i64 as i64,
    i128 as i128,
    isize as i64
);

impl Sealed for char {
    type Bytes = [u8; 4];

    #[inline]
    fn encode(self) -> [u8; 4] {
        u32::from(self).encode()
    }

    #[inline]
    fn decode(bytes: &[u8]) -> Self {
        Self::from_u32(u32::decode(bytes)).expect("the compiler checked the keys")
    }
}
