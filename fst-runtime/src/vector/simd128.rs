//! The vectors of WebAssembly.

use core::arch::wasm32::*;

use super::Vector;

#[derive(Clone, Copy, Debug)]
pub struct Simd128(v128);

/// The vector that the target is sure to have.
pub const BASELINE: Simd128 = Simd128(u64x2(0, 0));

// SAFETY: the register has 16 bytes, and its mask 16 bits.
unsafe impl Vector for Simd128 {
    const NAME: &'static str = "simd128";
    const LOOKS_UP: bool = true;

    operations! {
        fn splat(self, byte: u8) -> Self { Self(u8x16_splat(byte)) }
        fn and(self, other: Self) -> Self { Self(v128_and(self.0, other.0)) }
        fn or(self, other: Self) -> Self { Self(v128_or(self.0, other.0)) }
        fn wrapping_add(self, other: Self) -> Self { Self(u8x16_add(self.0, other.0)) }
        fn high_nibbles(self) -> Self { Self(u8x16_shr(self.0, 4)) }
        fn equals(self, other: Self) -> Self { Self(u8x16_eq(self.0, other.0)) }
        fn mask(self) -> u32 { u8x16_bitmask(self.0).into() }
        fn any(self) -> bool { v128_any_true(self.0) }
        fn within(self, first: u8, last: u8) -> Self {
            let above = u8x16_sub(self.0, u8x16_splat(first));
            Self(u8x16_le(above, u8x16_splat(last.wrapping_sub(first))))
        }
        fn look_up(self, table: &[u8; 16]) -> Self {
            // An index from 16 on gives 0, so the top bit stays.
            Self(u8x16_swizzle(self.load(table).0, self.and(self.splat(0x8F)).0))
        }
    }
}
