//! The vectors of most x86-64 processors since 2013.

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

use super::{Kernel, Vector};

#[derive(Clone, Copy)]
struct Avx2(__m256i);

#[cfg(target_feature = "avx2")]
#[inline]
pub fn is_available() -> bool {
    true
}

/// Remembers the answer for all three features, so that a call takes one load.
#[cfg(not(target_feature = "avx2"))]
#[inline]
pub fn is_available() -> bool {
    use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
    use std::is_x86_feature_detected as has;

    static FOUND: AtomicBool = AtomicBool::new(false);

    #[cold]
    fn detect() -> bool {
        let found = has!("avx2") && has!("bmi1") && has!("popcnt");
        if found {
            FOUND.store(true, Relaxed);
        }
        found
    }
    FOUND.load(Relaxed) || detect()
}

/// The instructions on bits came with AVX2, and walk through a mask faster.
///
/// # Safety
///
/// [`is_available`] holds.
#[cfg_attr(
    not(target_feature = "avx2"),
    target_feature(enable = "avx2,bmi1,popcnt")
)]
#[inline(never)]
pub unsafe fn run<K: Kernel>(kernel: K) -> K::Output {
    // SAFETY: any 32 bytes are a vector, and the caller has checked the processor.
    kernel.run(unsafe { core::mem::zeroed::<Avx2>() })
}

// SAFETY: the register has 32 bytes, and its mask 32 bits.
unsafe impl Vector for Avx2 {
    const NAME: &'static str = "AVX2";
    const LOOKS_UP: bool = true;

    operations! {
        fn splat(self, byte: u8) -> Self { Self(_mm256_set1_epi8(byte as i8)) }
        fn and(self, other: Self) -> Self { Self(_mm256_and_si256(self.0, other.0)) }
        fn or(self, other: Self) -> Self { Self(_mm256_or_si256(self.0, other.0)) }
        fn wrapping_add(self, other: Self) -> Self { Self(_mm256_add_epi8(self.0, other.0)) }
        fn high_nibbles(self) -> Self { Self(_mm256_srli_epi16::<4>(self.0)).and(self.splat(15)) }
        fn equals(self, other: Self) -> Self { Self(_mm256_cmpeq_epi8(self.0, other.0)) }
        fn mask(self) -> u32 { _mm256_movemask_epi8(self.0) as u32 }
        fn within(self, first: u8, last: u8) -> Self {
            let above = self.wrapping_add(self.splat(first.wrapping_neg()));
            Self(_mm256_min_epu8(above.0, self.splat(last.wrapping_sub(first)).0)).equals(above)
        }
        fn look_up(self, table: &[u8; 16]) -> Self {
            // Each half of the register looks in its own half of the table.
            let table = _mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast()));
            Self(_mm256_shuffle_epi8(table, self.0))
        }
    }
}
