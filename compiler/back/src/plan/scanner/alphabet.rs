//! Writes the tree that gives each character its class. See [`rt::CharClasses`].

use fst_automata::scanner::CharClasses;
use fst_base::collections::Interner;
use fst_runtime::__private::scanner::{self as rt, layout::FAN_OUT};

#[derive(Clone, Debug)]
pub struct Tree {
    nodes: Vec<u8>,
    leaves: Vec<u8>,
}

struct Writer<'a> {
    alphabet: &'a CharClasses,
    /// The stretch of the latest character. They are asked for in rising order.
    stretch: usize,
    nodes: Interner<u8>,
    leaves: Interner<u8>,
    /// By class, the leaf that has nothing else, or 0 if there is none yet.
    uniform: [u32; 256],
}

impl Tree {
    pub fn new(alphabet: &CharClasses) -> Self {
        let mut writer = Writer {
            alphabet,
            stretch: 0,
            nodes: Interner::default(),
            leaves: Interner::default(),
            uniform: [0; 256],
        };
        writer.leaves.intern(&[0; FAN_OUT]);
        writer.nodes.intern(&[0; 2 * FAN_OUT]);
        // This keeps the root's number free, and equals no node.
        writer.nodes.intern(&[u8::MAX; 2 * FAN_OUT]);
        let mut root = Vec::new();
        for lead in 0xC0..=0xFF {
            // The least character of each length rules out overlong sequences.
            let child = match lead {
                ..0xE0 => writer.child((lead & 0x1F) << 6, 0, 0x80),
                0xE0..0xF0 => writer.child((lead & 0x0F) << 12, 6, 0x800),
                _ => writer.child((lead & 0x0F) << 18, 12, 0x1_0000),
            };
            root.extend_from_slice(&(child as u16).to_le_bytes());
        }
        let mut nodes = writer.nodes.into_sequences().concatenated().to_vec();
        nodes[2 * FAN_OUT..4 * FAN_OUT].copy_from_slice(&root);
        let leaves = writer.leaves.into_sequences().concatenated().to_vec();
        Self { nodes, leaves }
    }

    pub fn view(&self) -> rt::CharClasses<'_> {
        rt::CharClasses {
            nodes: &self.nodes,
            leaves: &self.leaves,
        }
    }
}

impl Writer<'_> {
    /// The leaf for the characters from `first` on, or with a `shift` the node whose children have
    /// 2 to that power each.
    fn child(&mut self, first: u32, shift: u32, least: u32) -> u32 {
        if first > char::MAX as u32 {
            return 0;
        }
        if shift > 0 {
            let mut node = Vec::with_capacity(2 * FAN_OUT);
            for index in 0..FAN_OUT as u32 {
                let child = self.child(first + (index << shift), shift - 6, least);
                node.extend_from_slice(&(child as u16).to_le_bytes());
            }
            return self.nodes.intern(&node);
        }
        if first < least || char::from_u32(first).is_none() {
            return 0;
        }
        let class = self.class(first);
        if self.alphabet.bounds[self.stretch + 1] >= first + FAN_OUT as u32 {
            let leaf = &mut self.uniform[usize::from(class)];
            if *leaf == 0 && class != 0 {
                *leaf = self.leaves.intern(&[class; FAN_OUT]);
            }
            return *leaf;
        }
        let mut leaf = [0; FAN_OUT];
        for (character, class) in (first..).zip(&mut leaf) {
            *class = self.class(character);
        }
        self.leaves.intern(&leaf)
    }

    fn class(&mut self, character: u32) -> u8 {
        while self.alphabet.bounds[self.stretch + 1] <= character {
            self.stretch += 1;
        }
        self.alphabet.classes[self.stretch]
    }
}
