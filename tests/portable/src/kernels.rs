//! Sets and maps of bytes.

use fst_runtime::vector::{
    BASELINE, ByteMap, ByteSet, Find, Kernel, Vector, WIDEST, WORDS, dispatch,
};

use crate::texts::{Random, SHARES, each_slice};

/// One of each kind that a set can be, with few ranges and with many. None has the letter `e`.
const SETS: [&[(u8, u8)]; 8] = [
    &[(b'<', b'<'), (b'&', b'\'')],
    &[(0, 0)],
    &[(0x80, 0xFF)],
    &[(b'"', b'"'), (0x80, 0xFF)],
    &[(0, 0x1F), (b'"', b'"'), (0x7F, 0x7F)],
    &[(0x70, 0x90), (0xFF, 0xFF)],
    &[(0x80, 0x80), (0xC2, 0xDF)],
    &[
        (1, 1),
        (3, 3),
        (5, 6),
        (8, 8),
        (20, 30),
        (40, 40),
        (70, 70),
        (130, 131),
        (254, 254),
    ],
];

/// Runs a kernel with every kind of vector that this processor has.
pub fn with_each_vector<K: Kernel + Copy>(kernel: K) -> [K::Output; 3] {
    [kernel.run(WORDS), kernel.run(BASELINE), dispatch(kernel)]
}

#[derive(Clone, Copy)]
struct Mask<'a>(&'a ByteSet, &'a [u8; WIDEST]);

impl Kernel for Mask<'_> {
    type Output = u32;

    fn run<V: Vector>(self, vector: V) -> u32 {
        self.0.matcher().mask(vector, self.1)
    }
}

pub fn sets() {
    const { assert!(SETS.len() >= SHARES) };
    for (share, ranges) in SETS.into_iter().enumerate() {
        let set = ByteSet::new(ranges);
        let is_member = |byte: &u8| {
            ranges
                .iter()
                .any(|range| (range.0..=range.1).contains(byte))
        };
        // Every byte in every place, beside neighbours that a carry would spill into.
        for (first, step) in (0..=u8::MAX).flat_map(|first| [(first, 1), (first, 127)]) {
            let block =
                core::array::from_fn(|at| first.wrapping_add((at as u8).wrapping_mul(step)));
            let expected = block
                .iter()
                .rev()
                .fold(0, |mask, byte| mask << 1 | u32::from(is_member(byte)));
            assert_eq!(
                with_each_vector(Mask(&set, &block)),
                [expected; 3],
                "{ranges:?}"
            );
        }
        each_slice(share, ranges[0].0, |haystack, random| {
            haystack.fill(b'e');
            // A quarter of the texts have no member.
            let (at, (_, member)) = (
                random.below(haystack.len() * 4 / 3 + 1),
                ranges[random.below(ranges.len())],
            );
            let expected = haystack
                .get_mut(at)
                .map(|place| *place = member)
                .map(|()| at);
            let found = with_each_vector(Find {
                set: set.matcher(),
                haystack,
            });
            assert_eq!(
                (found, set.find(haystack)),
                ([expected; 3], expected),
                "{ranges:?}"
            );
        });
    }
}

#[derive(Clone, Copy)]
struct Apply<'a>(&'a ByteMap, &'a [u8; WIDEST]);

impl Kernel for Apply<'_> {
    type Output = [u8; WIDEST];

    fn run<V: Vector>(self, vector: V) -> [u8; WIDEST] {
        let mut images = [0; WIDEST];
        for (to, from) in images.chunks_mut(V::WIDTH).zip(self.1.chunks(V::WIDTH)) {
            to.copy_from_slice(&self.0.apply(vector.load(from)).to_bytes()[..V::WIDTH]);
        }
        images
    }
}

/// Maps of 0 to 20 ranges, so that each way to apply one is taken.
pub fn maps() {
    let mut random = Random(2);
    for round in 0..63 {
        let mut images: [u8; 256] = core::array::from_fn(|byte| byte as u8);
        for _ in 0..round % 21 {
            let (first, addend) = (random.below(256), random.below(256) as u8);
            for image in images[first..]
                .iter_mut()
                .take(1 + random.below([1, 20, 200][round / 21]))
            {
                *image = image.wrapping_add(addend);
            }
        }
        let map = ByteMap::new(&images);
        for first in (0..256).step_by(7) {
            let block = core::array::from_fn(|at| (first + at) as u8);
            let expected = block.map(|byte| images[usize::from(byte)]);
            assert_eq!(
                with_each_vector(Apply(&map, &block)),
                [expected; 3],
                "round {round}"
            );
        }
    }
}

/// The names of the vectors that [`with_each_vector`] uses.
#[cfg(not(test))]
pub fn vector_names() -> [&'static str; 3] {
    #[derive(Clone, Copy)]
    struct Name;

    impl Kernel for Name {
        type Output = &'static str;

        fn run<V: Vector>(self, _: V) -> &'static str {
            V::NAME
        }
    }
    with_each_vector(Name)
}
