//! A relation that is too large for one automaton, as a tree of parts.
//!
//! Each part reads a *net*, an automaton of texts, and adds the net of what it writes for them. The
//! input is a net with one path, and the last net is the lattice that the outputs are drawn from.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::lattice::Lattice;
use super::net::{Link, Net};
use super::outputs::Steps;
use super::symbols::{NONE, first_character};
use super::tables::{Tables, layout};

/// Appends a function's output for a text, and returns whether there is one.
pub type Apply = &'static (dyn Fn(&[u8], &mut Vec<u8>) -> bool + Sync);
/// Lists the matches in a text, each with the number of its rule.
pub type Locate = &'static (dyn Fn(&[u8]) -> Vec<(usize, Range<usize>)> + Sync);

pub enum Part {
    /// Its symbols are bytes.
    Automaton(&'static Tables),
    /// The tables accept its inputs, and perhaps more.
    Function(&'static Tables, Apply),
    /// A `replace`, with what rewrites the matches of each rule.
    Rules(Locate, &'static [Self]),
    Pipeline(&'static [Self]),
    Union(&'static [Self]),
    Concat(&'static [Self]),
    Repeat(&'static Self, u32, Option<u32>),
}

pub struct Tree {
    pub root: Part,
    /// Always [`lattice`]. Only a relation that names it has its code.
    pub lattice: fn(&Part, &Tables, &[u8], &mut Steps) -> Option<Lattice>,
}

impl core::fmt::Debug for Tree {
    #[inline]
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_struct("Tree").finish_non_exhaustive()
    }
}

/// The outputs of `root` for `text`, or `None` if the steps run out. `whole` has the options.
#[inline]
pub fn lattice(root: &Part, whole: &Tables, text: &[u8], steps: &mut Steps) -> Option<Lattice> {
    let mut walker = Walker {
        net: Net::new(steps),
        weight_unit: whole.weight_unit,
    };
    let start = walker.net.node()?;
    let (first, [_, lowered_end]) = walker.input(text, whole.match_capitals)?;
    let entry = vec![Link {
        read: first,
        written: start,
    }];
    let exits = walker.walk(
        root,
        Use {
            number: 0,
            is_last: true,
        },
        entry,
    )?;
    let ends = exits.iter().filter(|exit| walker.net.is_end(exit.read));
    let ends = Vec::from_iter(ends.map(|exit| (exit.written, exit.read == lowered_end)));
    Some(walker.net.into_lattice(&ends))
}

/// One place in the tree at which a part stands. Each copy in a repetition is another.
#[derive(Clone, Copy)]
struct Use {
    number: u32,
    /// Whether nothing reads on after it, so that it has to stop at an end of its net.
    is_last: bool,
}

struct Walker<'s> {
    net: Net<'s>,
    weight_unit: u64,
}

impl Walker<'_> {
    /// Returns the first node of a net for `text`, and its ends without and with a lowered capital.
    #[inline]
    fn input(&mut self, text: &[u8], match_capitals: bool) -> Option<(u32, [u32; 2])> {
        let first = self.net.node()?;
        let (mut exact, mut lowered, mut at) = (first, NONE, 0);
        while at < text.len() {
            let capital =
                first_character(&text[at..]).filter(|c| match_capitals && c.is_uppercase());
            let bytes = &text[at..at + capital.map_or(1, char::len_utf8)];
            let before = [exact, lowered];
            exact = self.net.write(exact, bytes, 0)?;
            if lowered != NONE {
                lowered = self.net.write(lowered, bytes, 0)?;
            }
            if let Some(small) = capital.and_then(|c| c.to_lowercase().next()) {
                if lowered == NONE {
                    lowered = self.net.node()?;
                }
                for from in before.into_iter().filter(|&from| from != NONE) {
                    self.net.connect(
                        from,
                        small.encode_utf8(&mut [0; 4]).as_bytes(),
                        0,
                        lowered,
                    )?;
                }
            }
            at += bytes.len();
        }
        for end in [exact, lowered].into_iter().filter(|&end| end != NONE) {
            self.net.mark_end(end, end);
        }
        Some((first, [exact, lowered]))
    }

    /// Runs `part` from each of `entries`, and returns where it can stop.
    ///
    /// A part in a loop is walked again with further entries. What it has reached before is then only
    /// linked to, and its exits are not given a second time.
    #[inline]
    fn walk(&mut self, part: &Part, place: Use, mut entries: Vec<Link>) -> Option<Vec<Link>> {
        entries.sort_unstable();
        entries.dedup();
        self.net.spend(1 + entries.len())?;
        match *part {
            Part::Automaton(tables) => self.automaton(tables, place, entries),
            Part::Union(parts) => {
                let mut exits = Vec::new();
                for (index, part) in (0..).zip(parts) {
                    let inner = self.inner(place, index, true);
                    exits.append(&mut self.walk(part, inner, entries.clone())?);
                }
                Some(exits)
            }
            Part::Concat(parts) => (0..).zip(parts).try_fold(entries, |links, (index, part)| {
                let inner = self.inner(place, index, index as usize + 1 == parts.len());
                self.walk(part, inner, links)
            }),
            Part::Repeat(part, min, max) => self.repeat(part, (min, max), place, entries),
            Part::Pipeline([only]) => self.walk(only, place, entries),
            Part::Pipeline(parts) => {
                self.piped(&parts[0], &Part::Pipeline(&parts[1..]), place, entries)
            }
            // In front of something else, it is run only on the texts that it may accept.
            Part::Function(domain, _) if !place.is_last => {
                self.piped(&Part::Automaton(domain), part, place, entries)
            }
            Part::Function(..) | Part::Rules(..) => self.text_by_text(part, place, &entries),
        }
    }

    #[inline]
    fn inner(&mut self, outer: Use, index: u32, is_at_end: bool) -> Use {
        Use {
            number: self.net.use_inside(outer.number, index),
            is_last: outer.is_last && is_at_end,
        }
    }

    #[inline]
    fn automaton(&mut self, tables: &Tables, place: Use, entries: Vec<Link>) -> Option<Vec<Link>> {
        let (mut pending, mut exits) = (Vec::new(), Vec::new());
        let scale = (self.weight_unit / tables.weight_unit) as i64;
        let go =
            |net: &mut Net, pending: &mut Vec<_>, from, text: &[u8], weight: i64, (state, read)| {
                let (written, is_new) = net.node_for(place.number, state, read)?;
                pending.extend(is_new.then_some((state, Link { read, written })));
                net.connect(from, text, weight, written)
            };
        for entry in entries {
            go(
                &mut self.net,
                &mut pending,
                entry.written,
                &[],
                0,
                (0, entry.read),
            )?;
        }
        let (mut text, net) = (Vec::new(), &mut self.net);
        while let Some((state, link @ Link { read, written })) = pending.pop() {
            if tables.states[state as usize] == layout::ACCEPT {
                exits.push(link);
                continue;
            }
            // The automaton moves alone, by an arc that reads nothing or by ending, or with an edge.
            let alone =
                [(NONE, None), (layout::END, None)].map(|(symbol, byte)| (symbol, byte, 0, read));
            let mut moves = Vec::from(alone);
            for edge in net.edges(read) {
                let symbol = edge.byte.map(|byte| tables.cutter.first(&[byte]).0);
                moves.extend(symbol.map(|symbol| (symbol, edge.byte, edge.weight, edge.target)));
            }
            for edge in Vec::from_iter(net.edges(read).filter(|edge| edge.byte.is_none())) {
                go(
                    net,
                    &mut pending,
                    written,
                    &[],
                    edge.weight,
                    (state, edge.target),
                )?;
            }
            for (symbol, byte, weight, read) in moves {
                for (effect, target) in tables.arcs(state, symbol) {
                    let effect = tables.effect(effect);
                    text.clear();
                    text.extend(byte.filter(|_| effect.copies));
                    text.extend_from_slice(effect.text);
                    let weight = weight.saturating_add(effect.weight / scale);
                    go(net, &mut pending, written, &text, weight, (target, read))?;
                }
            }
        }
        Some(exits)
    }

    #[inline]
    fn repeat(
        &mut self,
        part: &Part,
        (min, max): (u32, Option<u32>),
        place: Use,
        mut links: Vec<Link>,
    ) -> Option<Vec<Link>> {
        let (mut exits, mut copy) = (Vec::new(), 0);
        loop {
            if copy >= min && max.is_none() {
                // The last copy goes round for as long as it comes to new places.
                links.retain(|link| self.net.is_first_visit(place.number, *link));
            }
            if copy >= min {
                exits.extend_from_slice(&links);
            }
            if links.is_empty() || Some(copy) == max {
                return Some(exits);
            }
            let inner = self.inner(place, copy, false);
            links = self.walk(part, inner, links)?;
            copy += u32::from(copy < min || max.is_some());
        }
    }

    /// Runs `second` on the net that `first` writes.
    #[inline]
    fn piped(
        &mut self,
        first: &Part,
        second: &Part,
        place: Use,
        mut entries: Vec<Link>,
    ) -> Option<Vec<Link>> {
        let mut own_entries = Vec::new();
        for Link { read, .. } in &mut entries {
            let written = self.net.node()?;
            own_entries.push(Link {
                read: *read,
                written,
            });
            *read = written;
        }
        let inner = self.inner(place, 0, true);
        for exit in self.walk(first, inner, own_entries)? {
            if !place.is_last || self.net.is_end(exit.read) {
                self.net.mark_end(exit.written, exit.read);
            }
        }
        let inner = Use {
            is_last: true,
            ..self.inner(place, 1, true)
        };
        let mut exits = self.walk(second, inner, entries)?;
        exits.retain(|exit| self.net.is_end(exit.read));
        for exit in &mut exits {
            exit.read = self.net.read_at_end(exit.read);
        }
        Some(exits)
    }

    /// For a part that takes whole texts, and so has to be given each path of the net by itself.
    #[inline]
    fn text_by_text(&mut self, part: &Part, place: Use, entries: &[Link]) -> Option<Vec<Link>> {
        let (mut exits, mut output) = (Vec::new(), Vec::new());
        for entry in entries {
            for (text, weight, read) in self.net.paths(entry.read, place.is_last)? {
                let mut ends = vec![self.net.write(entry.written, &[], weight)?];
                match *part {
                    Part::Rules(locate, bodies) => {
                        ends = self.rules(locate(&text), bodies, &text, ends)?
                    }
                    Part::Function(_, apply) if apply(&text, &mut output) => {
                        ends[0] = self.net.write(ends[0], &output, 0)?;
                    }
                    _ => ends.clear(),
                }
                output.clear();
                for end in ends {
                    let (written, is_new) = self.net.node_for(place.number, 0, read)?;
                    self.net.connect(end, &[], 0, written)?;
                    exits.extend(is_new.then_some(Link { read, written }));
                }
            }
        }
        Some(exits)
    }

    /// Writes `text` after each of `ends`, with every output of each match. Returns the new ends.
    #[inline]
    fn rules(
        &mut self,
        matches: Vec<(usize, Range<usize>)>,
        bodies: &[Part],
        text: &[u8],
        mut ends: Vec<u32>,
    ) -> Option<Vec<u32>> {
        let mut copied = 0;
        for (rule, range) in matches {
            let written = self.net.node()?;
            for end in ends {
                self.net
                    .connect(end, &text[copied..range.start], 0, written)?;
            }
            let (read, _) = self.input(&text[range.clone()], false)?;
            // No use has this number, which is that of the match's own net.
            let place = Use {
                number: self.net.use_inside(NONE, read),
                is_last: true,
            };
            let mut exits = self.walk(&bodies[rule], place, vec![Link { read, written }])?;
            exits.retain(|exit| self.net.is_end(exit.read));
            (ends, copied) = (
                Vec::from_iter(exits.iter().map(|exit| exit.written)),
                range.end,
            );
        }
        let last = self.net.node()?;
        for end in ends {
            self.net.connect(end, &text[copied..], 0, last)?;
        }
        Some(vec![last])
    }
}
