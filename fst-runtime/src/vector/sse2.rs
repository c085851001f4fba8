//! The vectors that every x86-64 processor has.

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

use super::Vector;

#[derive(Clone, Copy, Debug)]
pub struct Sse2(__m128i);

/// The vector that the target is sure to have.
// SAFETY: any 16 bytes are a vector, and this file is compiled only where SSE2 is enabled.
pub const BASELINE: Sse2 = unsafe { core::mem::zeroed() };

// SAFETY: the register has 16 bytes, and its mask 16 bits.
unsafe impl Vector for Sse2 {
    const NAME: &'static str = "SSE2";
    const LOOKS_UP: bool = cfg!(target_feature = "ssse3");

    operations! {
        fn splat(self, byte: u8) -> Self { Self(_mm_set1_epi8(byte as i8)) }
        fn and(self, other: Self) -> Self { Self(_mm_and_si128(self.0, other.0)) }
        fn or(self, other: Self) -> Self { Self(_mm_or_si128(self.0, other.0)) }
        fn wrapping_add(self, other: Self) -> Self { Self(_mm_add_epi8(self.0, other.0)) }
        fn high_nibbles(self) -> Self { Self(_mm_srli_epi16::<4>(self.0)).and(self.splat(15)) }
        fn equals(self, other: Self) -> Self { Self(_mm_cmpeq_epi8(self.0, other.0)) }
        fn mask(self) -> u32 { _mm_movemask_epi8(self.0) as u32 }
        fn within(self, first: u8, last: u8) -> Self {
            // There is no unsigned comparison, but LLVM finds the best one for constants.
            let above = self.wrapping_add(self.splat(first.wrapping_neg()));
            Self(_mm_min_epu8(above.0, self.splat(last.wrapping_sub(first)).0)).equals(above)
        }
    }

    #[cfg(target_feature = "ssse3")]
    operations! {
        fn look_up(self, table: &[u8; 16]) -> Self {
            Self(_mm_shuffle_epi8(self.load(table).0, self.0))
        }
    }
}
