//! Writing states one after another, each in its own format. See [`rt::States`].

use fst_automata::StateId;
use fst_automata::dictionary::Arc;
use fst_base::diagnostic::Diagnostic;
use fst_base::sort::Arrange;
use fst_runtime::__private::dictionary::{self as rt, states};

use super::formats::{Format, Formats, Size, code_span};
use super::label_codes::LabelCodes;
use super::packed::{bits_for, push};
use super::profiled::Profiled;

/// Only a forced format makes a table this large.
const MOST_BYTES: usize = 1 << 29;

/// The widths of the two parts of a link.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub offset_bytes: usize,
    pub rank_bytes: usize,
}

impl Link {
    /// The narrowest that reaches across a table of this size, with ranks below `ranks`.
    pub fn fitting(total: Size, ranks: usize) -> Self {
        let rank_bytes = bits_for(ranks).div_ceil(8) as usize;
        let reaches =
            |&width: &usize| bits_for(total.bytes(width + rank_bytes)) as usize <= 8 * width;
        Self {
            offset_bytes: (1..4).find(reaches).unwrap_or(4),
            rank_bytes,
        }
    }

    #[inline(always)]
    pub fn bytes(self) -> usize {
        self.offset_bytes + self.rank_bytes
    }
}

#[derive(Clone, Debug)]
pub struct States {
    pub bytes: Vec<u8>,
    pub link: Link,
    /// By state.
    pub formats: Vec<Format>,
    offsets: Vec<u32>,
}

impl States {
    pub fn new(
        profiled: &Profiled,
        alphabet: &LabelCodes,
        formats: Formats,
        link: Link,
        mut order: Vec<StateId>,
    ) -> Result<Self, Diagnostic> {
        let size = formats.total().bytes(link.bytes());
        if size > MOST_BYTES {
            let message = format!(
                "in this format its states take {size} bytes, and the limit is {MOST_BYTES}"
            );
            return Err(Diagnostic::past_limit(message).help("remove `state_format`"));
        }
        order.retain(|state| formats.formats[state.index()] != Format::Absent);
        // A chain needs no link to the state right behind it.
        let runs_on = |at: usize| {
            formats.formats[order[at].index()] == Format::Chain
                && order.get(at + 1) == Some(&profiled.chain(order[at]).target)
        };
        let runs_on: Vec<bool> = (0..order.len()).map(runs_on).collect();
        let (mut offsets, mut end) = (vec![0; formats.formats.len()], 0);
        for (state, &runs_on) in order.iter().zip(&runs_on) {
            offsets[state.index()] = end as u32;
            end += formats.sizes[state.index()].bytes(if runs_on { 0 } else { link.bytes() });
        }
        let mut writer = Writer {
            profiled,
            alphabet,
            link,
            offsets: &offsets,
            bytes: Vec::with_capacity(end + 8),
        };
        for (&state, &runs_on) in order.iter().zip(&runs_on) {
            debug_assert_eq!(writer.bytes.len(), offsets[state.index()] as usize);
            match formats.formats[state.index()] {
                Format::Chain => writer.chain(state, runs_on),
                Format::Binary => writer.binary(state),
                Format::Hash => writer.hash(state),
                Format::Direct => writer.direct(state),
                Format::List | Format::Absent => writer.list(state, formats.busiest_first),
            }
        }
        push(&mut writer.bytes, 0, 8);
        Ok(Self {
            bytes: writer.bytes,
            link,
            formats: formats.formats,
            offsets,
        })
    }

    /// The `state` of a cursor, for a state that is not inside a chain.
    pub fn cursor(&self, state: StateId) -> u64 {
        self.offsets[state.index()].into()
    }

    pub fn view<'t>(&'t self, alphabet: &'t LabelCodes) -> rt::States<'t> {
        rt::States {
            alphabet: alphabet.view(),
            bytes: &self.bytes,
            offset_bytes: self.link.offset_bytes as u32,
            rank_bytes: self.link.rank_bytes as u32,
        }
    }
}

struct Writer<'a> {
    profiled: &'a Profiled,
    alphabet: &'a LabelCodes,
    link: Link,
    offsets: &'a [u32],
    bytes: Vec<u8>,
}

impl Writer<'_> {
    fn header(&mut self, state: StateId, format: u8, count: usize) {
        let accepting = if self.profiled.automaton.is_accepting(state) {
            states::ACCEPTING
        } else {
            0
        };
        self.bytes
            .push(format | accepting | (count.min(states::LONG_COUNT) as u8) << 4);
        if count >= states::LONG_COUNT {
            push(&mut self.bytes, count as u64, 2);
        }
    }

    fn code(&mut self, code: u32) {
        push(
            &mut self.bytes,
            code as u64,
            1 + self.alphabet.reads_characters() as usize,
        );
    }

    fn link(&mut self, target: StateId, rank: u32) {
        push(
            &mut self.bytes,
            self.offsets[target.index()] as u64,
            self.link.offset_bytes,
        );
        push(&mut self.bytes, rank as u64, self.link.rank_bytes);
    }

    fn codes_and_links(&mut self, arcs: &[Arc]) {
        for arc in arcs {
            self.code(self.alphabet.code(arc.label));
        }
        for arc in arcs {
            self.link(arc.target, arc.rank);
        }
    }

    fn chain(&mut self, state: StateId, runs_on: bool) {
        let chain = self.profiled.chain(state);
        let format = if runs_on {
            states::CHAIN_TO_NEXT
        } else {
            states::CHAIN
        };
        self.header(state, format, chain.text.len());
        self.bytes.extend_from_slice(&chain.text);
        if !runs_on {
            self.link(chain.target, chain.rank);
        }
    }

    fn list(&mut self, state: StateId, busiest_first: bool) {
        let mut arcs: Vec<(&Arc, f64)> = self.profiled.arcs(state).collect();
        if busiest_first {
            arcs.arrange_by(|a, b| b.1.total_cmp(&a.1));
        }
        self.header(state, states::LIST, arcs.len());
        self.codes_and_links(&Vec::from_iter(arcs.iter().map(|(arc, _)| **arc)));
    }

    fn binary(&mut self, state: StateId) {
        let mut arcs = self.profiled.automaton.arcs(state).to_vec();
        arcs.arrange_by_key(|arc| self.alphabet.code(arc.label));
        self.header(state, states::BINARY, arcs.len());
        self.codes_and_links(&arcs);
    }

    /// `phf` finds the displacements, for a hash function that is cheaper than its own.
    fn hash(&mut self, state: StateId) {
        let arcs = self.profiled.automaton.arcs(state);
        let hash = phf_generator::generate_hash_with_hash_fn(arcs, |arc, &seed| {
            // `Hashes` has no constructor.
            let mut hashes = phf_shared::hash(&0u8, &seed);
            [hashes.g, hashes.f1, hashes.f2] =
                states::hash_code(self.alphabet.code(arc.label), seed as u32, arcs.len());
            hashes
        });
        assert_eq!(
            hash.disps.len(),
            states::bucket_count(arcs.len()),
            "phf has changed its buckets"
        );
        self.header(state, states::HASH, arcs.len());
        push(&mut self.bytes, hash.key, 4);
        for (first, second) in hash.disps {
            push(&mut self.bytes, (first | second << 16).into(), 4);
        }
        self.codes_and_links(&Vec::from_iter(hash.map.iter().map(|&index| arcs[index])));
    }

    fn direct(&mut self, state: StateId) {
        let span = code_span(self.profiled, self.alphabet, state);
        self.header(state, states::DIRECT, span.len());
        self.code(span.start);
        let mut arcs = self.profiled.automaton.arcs(state).to_vec();
        arcs.arrange_by_key(|arc| self.alphabet.code(arc.label));
        let links = self.bytes.len();
        for arc in arcs {
            let index = (self.alphabet.code(arc.label) - span.start) as usize;
            self.bytes.resize(links + index * self.link.bytes(), 0);
            self.link(arc.target, arc.rank);
        }
    }
}
