//! Classes of characters as single symbols, so that a Unicode class costs its size only once.

use std::ops::RangeInclusive;

use fst_base::collections::Interner;
use fst_base::sort::sort_set;
use fst_runtime::__private::scanner::layout::FIRST_CLASS;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::graph::nft::{Arc, Nft, Output};
use crate::{StateId, Symbol};

/// A class with at most this many characters beyond ASCII, such as `(?i)k`, counts as literals.
const SMALL_CLASS: usize = 8;

/// Cuts the characters beyond ASCII into the fewest *classes* of which each class of the rules is a
/// union. The characters of literals are in none, and are read as their bytes.
#[derive(Clone, Debug)]
pub struct CharClasses {
    /// Where each stretch of code points starts. The last entry lies behind all characters.
    pub bounds: Vec<u32>,
    /// For each stretch, one more than its class, or 0.
    pub classes: Vec<u8>,
    pub class_count: u32,
    pub literals: ClassUnicode,
}

fn beyond_ascii(class: &ClassUnicode) -> ClassUnicode {
    let mut beyond = ClassUnicode::new([ClassUnicodeRange::new('\u{80}', char::MAX)]);
    beyond.intersect(class);
    beyond
}

/// Calls `visit` with each of the stretches between `bounds` that lies in `class`.
fn each_stretch(bounds: &[u32], class: &ClassUnicode, visit: &mut dyn FnMut(usize)) {
    let mut at = 0;
    for range in class.ranges() {
        while bounds[at] <= range.end() as u32 {
            if bounds[at] >= range.start() as u32 {
                visit(at);
            }
            at += 1;
        }
    }
}

impl CharClasses {
    /// There is none if it would have no class, or more than a byte can number.
    pub fn new(classes: &[ClassUnicode], literals: &ClassUnicode) -> Option<Self> {
        let (mut literals, mut wide) = (beyond_ascii(literals), Vec::new());
        for class in classes {
            let class = beyond_ascii(class);
            if class.ranges().iter().map(|it| it.len()).sum::<usize>() <= SMALL_CLASS {
                literals.union(&class);
            } else if !wide.contains(&class) {
                wide.push(class);
            }
        }
        let mut bounds = vec![0x80, char::MAX as u32 + 1];
        for class in wide.iter().chain([&literals]) {
            for range in class.ranges() {
                bounds.extend([range.start() as u32, range.end() as u32 + 1]);
            }
        }
        sort_set(&mut bounds);
        // Each class splits the groups that the earlier ones have made.
        let (mut groups, mut paths) = (vec![0; bounds.len()], Interner::<u32>::default());
        for (number, class) in (0..).zip(&wide) {
            each_stretch(&bounds, class, &mut |at| {
                groups[at] = paths.intern(&[groups[at], number]) + 1;
            });
        }
        each_stretch(&bounds, &literals, &mut |at| groups[at] = 0);
        let (mut numbers, mut classes) = (Interner::<u32>::default(), Vec::new());
        numbers.intern(&[0]);
        for group in groups {
            classes.push(u8::try_from(numbers.intern(&[group])).ok()?);
        }
        (numbers.len() > 1).then_some(Self {
            bounds,
            classes,
            class_count: numbers.len() as u32 - 1,
            literals,
        })
    }

    pub fn last_symbol(alphabet: Option<&Self>) -> Symbol {
        FIRST_CLASS + alphabet.map_or(0, |alphabet| alphabet.class_count) - 1
    }

    /// One more than the class of a character, or 0.
    pub fn class_of(&self, character: u32) -> u8 {
        match character {
            ..0x80 => 0,
            _ => self.classes[self.bounds.partition_point(|&bound| bound <= character) - 1],
        }
    }

    /// A text that is read as these symbols.
    pub fn example(&self, symbols: &[Symbol]) -> Vec<u8> {
        let mut text = Vec::new();
        for &symbol in symbols {
            let is_of_class =
                |&class: &u8| class != 0 && FIRST_CLASS + u32::from(class) - 1 == symbol;
            match (self.classes.iter().position(is_of_class))
                .and_then(|at| char::from_u32(self.bounds[at]))
            {
                Some(character) => text.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                None => text.push(symbol as u8),
            }
        }
        text
    }

    /// Whether each character beyond ASCII is in a class or a literal.
    pub fn has_every_character(&self) -> bool {
        let mut is_literal = vec![false; self.bounds.len()];
        each_stretch(&self.bounds, &self.literals, &mut |at| {
            is_literal[at] = true
        });
        (0..self.bounds.len() - 1).all(|at| self.classes[at] != 0 || is_literal[at])
    }

    /// The acceptor of one character of `class`, which is one of those that this was made for.
    pub fn acceptor(&self, class: &ClassUnicode) -> Nft {
        let mut as_bytes = ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7F')]);
        as_bytes.union(&self.literals);
        as_bytes.intersect(class);
        let mut acceptor = Nft::chars(&ranges_of(&as_bytes));
        let end = acceptor.add_state();
        acceptor.accept(end);
        let mut is_member = [false; 256];
        each_stretch(&self.bounds, class, &mut |at| {
            is_member[usize::from(self.classes[at])] = true;
        });
        for symbol in FIRST_CLASS..FIRST_CLASS + self.class_count {
            if is_member[(symbol - FIRST_CLASS + 1) as usize] {
                let arc = Arc::reading(symbol, symbol, Output::Copy, end);
                acceptor.add_arc(StateId::START, arc);
            }
        }
        acceptor
    }
}

pub fn ranges_of(class: &ClassUnicode) -> Vec<RangeInclusive<char>> {
    let ranges = class.ranges().iter();
    ranges.map(|range| range.start()..=range.end()).collect()
}
