//! Writes a trie as the runtime's double array.

use fst_automata::machine::Piece;
use fst_base::collections::Interner;
use fst_runtime::__private::transducer::{self as rt, bulk::*};

use super::trie::{Kind, Node, Trie};
use crate::plan::transducer::take_text;

/// How far back from the end of the array a gap is looked for. Earlier gaps stay, which keeps the
/// time linear.
const WINDOW: usize = 192;

const UNUSED: [u8; CELL] = [0, 0, 0, 0, 0, 0, 0, MISSING];

/// The cell for an output that reads nothing. It is `MISSING` unless that is a short text.
pub fn constant(output: Option<&[Piece]>) -> rt::Cell {
    let mut cell = UNUSED;
    if let Some(mut pieces) = output {
        let text = take_text(&mut pieces);
        if pieces.is_empty() && text.len() <= LONGEST_IN_LINE {
            cell = with_text(&text, 0, text.len() as u8);
        }
    }
    rt::Cell(u64::from_le_bytes(cell))
}

fn with_text(text: &[u8], byte: u8, kind: u8) -> [u8; CELL] {
    let mut cell = [0, 0, 0, 0, 0, 0, byte, kind];
    cell[..text.len()].copy_from_slice(text);
    cell
}

/// Returns the cells and the pool.
pub fn lay_out(trie: &Trie) -> (Vec<u8>, Vec<u8>) {
    let mut array = Array {
        is_taken: vec![true; 256],
        is_base: vec![true],
        first_gap: 256,
    };
    let (mut cells, mut pool) = (Vec::new(), Vec::new());
    let (mut texts, mut offsets) = (Interner::<u8>::default(), Vec::new());
    // Each node's index. A parent comes before its children, and places them.
    let mut places = Vec::from_iter(0..256);
    for (number, node) in trie.nodes.iter().enumerate() {
        let (text, children) = (trie.text(node), &trie.nodes[node.children.clone()]);
        let cell = match node.kind {
            Kind::Leaf if text.len() <= LONGEST_IN_LINE => {
                with_text(text, node.byte, text.len() as u8)
            }
            Kind::Leaf => {
                let id = texts.intern(text) as usize;
                if id == offsets.len() {
                    offsets.push(pool.len() as u32);
                    pool.extend_from_slice(text);
                }
                let [a, b, c, d] = offsets[id].to_le_bytes();
                with_text(&[a, b, c, d, text.len() as u8], node.byte, POOLED)
            }
            _ if children.is_empty() => with_text(&[], node.byte, MISSING),
            _ => {
                let base = array.place(children);
                places.extend(children.iter().map(|child| base + usize::from(child.byte)));
                let [a, b, c, d] = (base as u32).to_le_bytes();
                let [e, f] = node.otherwise.map_or([0; 2], |byte| [byte, 1]);
                with_text(&[a, b, c, d, e, f], node.byte, INNER)
            }
        };
        cells.resize(cells.len().max(places[number] + 1), UNUSED);
        cells[places[number]] = cell;
    }
    if !pool.is_empty() {
        pool.extend([0; LONGEST_POOLED]);
    }
    (cells.into_flattened(), pool)
}

struct Array {
    is_taken: Vec<bool>,
    /// Whether some node's child for byte 0 would be at an index. The root's is at 0.
    is_base: Vec<bool>,
    /// No index from the window's start to this is free.
    first_gap: usize,
}

impl Array {
    /// Takes cells for `children`, which are in byte order, and returns the index for byte 0.
    fn place(&mut self, children: &[Node]) -> usize {
        let end = self.is_taken.len();
        self.first_gap = self.first_gap.max(end - WINDOW);
        while self.first_gap < end && self.is_taken[self.first_gap] {
            self.first_gap += 1;
        }
        // Behind the end everything is free, so the search ends within this.
        self.is_taken.resize(end + 2 * 256, false);
        self.is_base.resize(end + 256, false);
        let mut base = self.first_gap - usize::from(children[0].byte);
        while self.is_base[base]
            || children
                .iter()
                .any(|it| self.is_taken[base + it.byte as usize])
        {
            base += 1;
        }
        self.is_base[base] = true;
        for child in children {
            self.is_taken[base + usize::from(child.byte)] = true;
        }
        let last = base + usize::from(children[children.len() - 1].byte);
        self.is_taken.truncate(end.max(last + 1));
        base
    }
}
