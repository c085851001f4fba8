//! Writing tables of numbers.

use fst_runtime::__private::dictionary as rt;

/// The bits that the numbers up to `largest` need.
pub fn bits_for(largest: usize) -> u32 {
    usize::BITS - largest.leading_zeros()
}

/// Appends the low `width` bytes of `number`.
#[inline(always)]
pub fn push(table: &mut Vec<u8>, number: u64, width: usize) {
    table.extend_from_slice(number.to_le_bytes().split_at(width).0);
}

/// Numbers in as few bits as the largest needs.
#[derive(Clone, Debug)]
pub struct PackedVec {
    pub bytes: Vec<u8>,
    pub bits: u32,
}

impl PackedVec {
    pub fn new(numbers: &[u32]) -> Self {
        Self::in_multiples_of(1, numbers)
    }

    /// A little larger, and read without a shift.
    pub fn in_whole_bytes(numbers: &[u32]) -> Self {
        Self::in_multiples_of(8, numbers)
    }

    fn in_multiples_of(step: u32, numbers: &[u32]) -> Self {
        let (mut all, mut at) = (0, 0);
        while at < numbers.len() {
            all |= numbers[at];
            at += 1;
        }
        let bits = bits_for(all as usize).next_multiple_of(step);
        let mut bytes = Vec::with_capacity(numbers.len() * bits as usize / 8 + 16);
        let (mut pending, mut pending_bits, mut at) = (0u128, 0, 0);
        while at < numbers.len() {
            pending |= (numbers[at] as u128) << pending_bits;
            pending_bits += bits;
            if pending_bits >= 64 {
                push(&mut bytes, pending as u64, 8);
                (pending, pending_bits) = (pending >> 64, pending_bits - 64);
            }
            at += 1;
        }
        push(
            &mut bytes,
            pending as u64,
            pending_bits.div_ceil(8) as usize,
        );
        // The runtime reads each number as part of a whole word.
        push(&mut bytes, 0, 8);
        Self { bytes, bits }
    }

    /// Where each of some consecutive pieces starts, and where the last one ends.
    pub fn bounds(lengths: impl Iterator<Item = usize>) -> Self {
        let (mut bounds, mut end) = (vec![0], 0);
        for len in lengths {
            end += len as u32;
            bounds.push(end);
        }
        Self::new(&bounds)
    }

    pub fn view(&self) -> rt::PackedInts<'_> {
        rt::PackedInts {
            bytes: &self.bytes,
            bits: self.bits,
        }
    }
}

#[test]
fn numbers_of_every_width_read_back() {
    let mut random = fastrand::Rng::with_seed(3);
    for bits in 0..=32 {
        let numbers: Vec<u32> = (0..random.usize(1..40))
            .map(|_| random.u64(..1 << bits) as u32)
            .collect();
        let packed = PackedVec::new(&numbers);
        assert!(packed.bits <= bits);
        assert!(
            (0..numbers.len())
                .map(|at| packed.view().get(at))
                .eq(numbers)
        );
    }
}
