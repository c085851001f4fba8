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
        const PIECES: [&[u8]; 13] = [
            b"&",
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

/// The cases of one kernel are dealt out to so many sets or machines, since emulators are slow.
pub const SHARES: usize = 7;

/// Gives `check` slices of each length to fill. Between them, the shares have each length at each
/// alignment. The bytes around a slice are `outside`, so a kernel that looks beyond it finds
/// something.
pub fn each_slice(share: usize, outside: u8, mut check: impl FnMut(&mut [u8], &mut Random)) {
    #[repr(align(32))]
    struct Aligned([u8; ALIGNMENTS + LONGEST + ALIGNMENTS]);

    let mut random = Random(1 + share as u32);
    for len in 0..=LONGEST {
        for start in ((len + share) % SHARES..ALIGNMENTS).step_by(SHARES) {
            let mut memory = Aligned([outside; ALIGNMENTS + LONGEST + ALIGNMENTS]);
            check(&mut memory.0[start..start + len], &mut random);
        }
    }
}
