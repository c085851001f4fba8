//! Texts of every length at every alignment.

/// Longer than the four vectors of a search with the block before and behind them.
pub const LONGEST: usize = 200;
const ALIGNMENTS: usize = 32;

/// The same numbers on every processor.
pub struct Random(pub u32);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (self.0 >> 16) as usize % bound
    }

    /// Letters, and about one piece in `rarity` that some grammar changes, or nearly.
    pub fn fill(&mut self, text: &mut [u8], rarity: usize) {
        const PIECES: [&[u8]; 12] = [
            b"<",
            b"\"",
            b"\\",
            b"\r",
            b"\0",
            b"&lt;",
            b"&lt",
            b"&long;",
            b"&lo",
            b"\xc3\xa9",
            b"\xff",
            b"  ",
        ];
        let mut at = 0;
        while at < text.len() {
            let letter = [b'a' + self.below(26) as u8];
            let piece = match self.below(rarity) {
                0 => PIECES[self.below(PIECES.len())],
                _ => &letter,
            };
            let len = piece.len().min(text.len() - at);
            text[at..at + len].copy_from_slice(&piece[..len]);
            at += len;
        }
    }
}

/// Gives `check` a slice of each length at each alignment to fill. The bytes around it are
/// `outside`, so a kernel that looks beyond the slice finds something.
pub fn each_slice(outside: u8, mut check: impl FnMut(&mut [u8], &mut Random)) {
    #[repr(align(32))]
    struct Aligned([u8; ALIGNMENTS + LONGEST + ALIGNMENTS]);

    let mut random = Random(1);
    for len in 0..=LONGEST {
        for start in 0..ALIGNMENTS {
            let mut memory = Aligned([outside; ALIGNMENTS + LONGEST + ALIGNMENTS]);
            check(&mut memory.0[start..start + len], &mut random);
        }
    }
}
