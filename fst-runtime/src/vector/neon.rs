//! The vectors of 64-bit Arm.

use core::arch::aarch64::*;

use super::Vector;

#[derive(Clone, Copy, Debug)]
pub struct Neon(uint8x16_t);

/// The vector that the target is sure to have.
// SAFETY: any 16 bytes are a vector, and this file is compiled only where NEON is enabled.
pub const BASELINE: Neon = unsafe { core::mem::zeroed() };

// SAFETY: the register has 16 bytes, and each half gives 8 bits of a mask.
unsafe impl Vector for Neon {
    const NAME: &'static str = "NEON";
    const LOOKS_UP: bool = true;
    const HAS_MASKS: bool = false;

    operations! {
        fn splat(self, byte: u8) -> Self { Self(vdupq_n_u8(byte)) }
        fn and(self, other: Self) -> Self { Self(vandq_u8(self.0, other.0)) }
        fn or(self, other: Self) -> Self { Self(vorrq_u8(self.0, other.0)) }
        fn wrapping_add(self, other: Self) -> Self { Self(vaddq_u8(self.0, other.0)) }
        fn high_nibbles(self) -> Self { Self(vshrq_n_u8::<4>(self.0)) }
        fn equals(self, other: Self) -> Self { Self(vceqq_u8(self.0, other.0)) }
        fn within(self, first: u8, last: u8) -> Self {
            let above = vsubq_u8(self.0, vdupq_n_u8(first));
            Self(vcleq_u8(above, vdupq_n_u8(last.wrapping_sub(first))))
        }
        fn look_up(self, table: &[u8; 16]) -> Self {
            // An index from 16 on gives 0, so the top bit stays.
            Self(vqtbl1q_u8(self.load(table).0, self.and(self.splat(0x8F)).0))
        }
        fn mask(self) -> u32 {
            // No instruction gathers flags: each becomes its own bit, and each half is summed.
            let bits = self.and(self.load(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]));
            u32::from(vaddv_u8(vget_low_u8(bits.0))) | u32::from(vaddv_u8(vget_high_u8(bits.0))) << 8
        }
        fn any(self) -> bool {
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(self.0, self.0))) != 0
        }
    }
}
