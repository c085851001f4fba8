//! Many bytes at a time, on any processor.
//!
//! A [`Kernel`] is written once against the trait [`Vector`], and [`dispatch`] runs it with the
//! widest vector that the processor has.
//!
//! Small functions here are inlined by force in optimised builds, because an instruction of AVX2 is
//! only emitted inside the one function that enables it. For the same reason, kernels keep vectors
//! out of closures.

/// Defines operations whose bodies call the instructions of one family of processors.
#[allow(unused_macros)]
macro_rules! operations {
    ($(fn $name:ident($($parameters:tt)*) -> $output:ty $body:block)*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[allow(unused_unsafe)]
        fn $name($($parameters)*) -> $output {
            // SAFETY: `self` proves that the processor has these instructions, and they touch no
            // memory but that of the arguments.
            unsafe { $body }
        }
    )*};
}

#[cfg(all(
    any(target_arch = "x86", target_arch = "x86_64"),
    target_feature = "sse2",
    any(feature = "std", target_feature = "avx2")
))]
mod avx2;
mod find;
mod map;
mod set;
mod words;

#[cfg(all(
    any(target_arch = "x86", target_arch = "x86_64"),
    target_feature = "sse2"
))]
#[path = "sse2.rs"]
mod baseline;
#[cfg(all(
    target_arch = "aarch64",
    target_endian = "little",
    target_feature = "neon"
))]
#[path = "neon.rs"]
mod baseline;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[path = "simd128.rs"]
mod baseline;
#[cfg(not(any(
    all(
        any(target_arch = "x86", target_arch = "x86_64"),
        target_feature = "sse2"
    ),
    all(
        target_arch = "aarch64",
        target_endian = "little",
        target_feature = "neon"
    ),
    all(target_arch = "wasm32", target_feature = "simd128")
)))]
mod baseline {
    pub use super::words::WORDS as BASELINE;
}

pub use baseline::BASELINE;
pub use find::Find;
pub use map::ByteMap;
pub use set::{ByteSet, Matcher};
pub use words::WORDS;

/// The bytes in the widest vector.
pub const WIDEST: usize = 32;
/// The bytes in [`BASELINE`] and in [`WORDS`].
pub const NARROWEST: usize = 16;

/// A row of bytes, and operations on each of them.
///
/// A value proves that the processor has the instructions, so new ones are made from an old one.
/// Comparisons give *flags*: the top bit of each byte is the answer. Only `or`, `pick`, `any` and
/// `mask` take flags.
///
/// # Safety
///
/// The type is exactly `WIDTH` bytes, which may have any values, and `WIDTH` is [`NARROWEST`] or
/// [`WIDEST`]. `mask` sets no bit from `WIDTH` on.
pub unsafe trait Vector: Copy {
    const NAME: &'static str;
    const WIDTH: usize = size_of::<Self>();
    /// Whether `look_up` is one instruction. If not, kernels do without it.
    const LOOKS_UP: bool;
    /// Whether `mask` is one instruction. If not, kernels ask `any` first.
    const HAS_MASKS: bool = true;

    fn splat(self, byte: u8) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn wrapping_add(self, other: Self) -> Self;
    fn high_nibbles(self) -> Self;
    fn equals(self, other: Self) -> Self;
    fn within(self, first: u8, last: u8) -> Self;
    /// A bit for each flag, the first byte's lowest.
    fn mask(self) -> u32;

    /// The entry of `table` for each byte's low nibble, or 0 for a byte whose top bit is set.
    #[inline]
    fn look_up(self, table: &[u8; 16]) -> Self {
        self.each_byte(|byte| {
            if byte < 0x80 {
                table[usize::from(byte & 15)]
            } else {
                0
            }
        })
    }

    /// The bytes of `values` where a flag is set, and 0 elsewhere.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pick(self, values: Self) -> Self {
        self.and(values)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn any(self) -> bool {
        self.mask() != 0
    }

    /// The first `WIDTH` of `bytes`, of which there must be so many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load(self, bytes: &[u8]) -> Self {
        // SAFETY: the slice has just been cut to this length.
        unsafe { self.read(bytes[..Self::WIDTH].as_ptr()) }
    }

    /// # Safety
    ///
    /// `WIDTH` initialised bytes can be read at `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn read(self, from: *const u8) -> Self {
        // SAFETY: the caller's promise, and the trait's that any bytes are a vector.
        unsafe { from.cast::<Self>().read_unaligned() }
    }

    /// # Safety
    ///
    /// `WIDTH` bytes can be written at `to`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn write(self, to: *mut u8) {
        // SAFETY: the caller's promise.
        unsafe { to.cast::<Self>().write_unaligned(self) }
    }

    /// The bytes, and zeros behind them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn to_bytes(self) -> [u8; WIDEST] {
        let mut bytes = [0; WIDEST];
        // SAFETY: no vector is wider.
        unsafe { self.write(bytes.as_mut_ptr()) };
        bytes
    }

    /// The way out for what the other operations cannot express.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each_byte(self, change: impl Fn(u8) -> u8) -> Self {
        let mut bytes = self.to_bytes();
        for byte in &mut bytes[..Self::WIDTH] {
            *byte = change(*byte);
        }
        self.load(&bytes)
    }
}

/// Work that can be done with any kind of vector.
pub trait Kernel {
    type Output;

    /// The bytes of `vector` mean nothing. An implementation is `#[inline(always)]`.
    fn run<V: Vector>(self, vector: V) -> Self::Output;
}

/// Calls `kernel` with the widest vector that the target enables or, with `std`, that it detects.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    #[inline(never)]
    fn on_baseline<K: Kernel>(kernel: K) -> K::Output {
        kernel.run(BASELINE)
    }

    #[cfg(all(
        any(target_arch = "x86", target_arch = "x86_64"),
        target_feature = "sse2",
        any(feature = "std", target_feature = "avx2")
    ))]
    if avx2::is_available() {
        // SAFETY: that has just been checked.
        return unsafe { avx2::run(kernel) };
    }
    on_baseline(kernel)
}
