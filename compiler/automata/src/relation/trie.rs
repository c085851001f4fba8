//! The trie that cuts a text into symbols, in the layout of [`Cutter::trie`].

use fst_runtime::__private::relation::Cutter;

use crate::graph::flat::NONE;

/// A node before it is written.
struct Node {
    symbol: u32,
    /// By byte, from `lowest` on: a node's number, or [`NONE`].
    children: Vec<u32>,
    lowest: usize,
}

/// No text is empty, and no symbol is 0.
pub(super) fn build(spellings: &[(Vec<u8>, u32)]) -> Vec<u8> {
    let mut nodes = vec![Node {
        symbol: 0,
        children: vec![NONE; 256],
        lowest: 0,
    }];
    for (text, symbol) in spellings {
        let mut at = 0;
        for &byte in text {
            let (new, node, byte) = (nodes.len(), &mut nodes[at], usize::from(byte));
            if node.children.is_empty() {
                node.lowest = byte;
            }
            while byte < node.lowest {
                node.children.insert(0, NONE);
                node.lowest -= 1;
            }
            let index = byte - node.lowest;
            node.children
                .resize(node.children.len().max(index + 1), NONE);
            if node.children[index] == NONE {
                node.children[index] = new as u32;
            }
            at = node.children[index] as usize;
            if at == new {
                nodes.push(Node {
                    symbol: 0,
                    children: Vec::new(),
                    lowest: 0,
                });
            }
        }
        nodes[at].symbol = *symbol;
    }
    // A leaf is only an entry of its parent.
    let (mut entries, mut size) = (Vec::new(), 0);
    for node in &nodes {
        if node.children.is_empty() {
            entries.push(node.symbol);
        } else {
            entries.push(Cutter::BRANCH + size);
            size += 4 * (3 + node.children.len() as u32);
        }
    }
    let mut bytes = Vec::new();
    for node in &nodes {
        if !node.children.is_empty() {
            for word in [node.symbol, node.lowest as u32, node.children.len() as u32] {
                bytes.extend_from_slice(&word.to_le_bytes());
            }
        }
        for &child in &node.children {
            let entry = if child == NONE {
                0
            } else {
                entries[child as usize]
            };
            bytes.extend_from_slice(&entry.to_le_bytes());
        }
    }
    bytes
}
