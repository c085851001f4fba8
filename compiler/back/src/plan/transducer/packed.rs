//! Writes the runtime's packed records and the domain's table.

use fst_automata::StateId;
use fst_automata::machine::{Domain, OutputId, Piece};
use fst_automata::passes::width_of;
use fst_base::collections::Interner;
use fst_base::sort::Arrange;
use fst_runtime::__private::transducer::{self as rt, packed::*};

use super::runs::{Effect, Run};
use super::shape::{Arc, Outcome, Shape};
use super::{Numbering, Subject};

/// A longer list is searched by halving.
pub const LONGEST_LIST: usize = 8;

#[derive(Clone, Debug)]
pub struct PackedTables {
    index: Vec<u8>,
    records: Vec<u8>,
    outputs: Vec<u8>,
    index_width: usize,
    target_width: usize,
    output_width: usize,
    /// The offset of the output before the first byte.
    pub initial: u32,
}

/// What goes into a state's record.
pub struct Record<'a> {
    pub shape: &'a Shape,
    pub run: Option<&'a Run>,
}

impl PackedTables {
    pub fn new<'a>(
        subject: &Subject,
        numbering: &Numbering,
        record_of: impl Fn(StateId) -> Record<'a>,
    ) -> Self {
        let mut pool = Pool::new(subject);
        let initial = pool.whole(subject.automaton.initial);
        // The width of an offset is known only once every output has one.
        let mut offsets = Vec::new();
        for &state in &numbering.states {
            let Record { shape, .. } = record_of(state);
            let end = subject.automaton.states[state.index()].end;
            offsets.push(end.map_or(0, |end| pool.whole(end) + 1));
            offsets.push(pool.of_outcome(shape.otherwise));
            for arc in &shape.listed {
                offsets.push(pool.of_outcome(arc.outcome));
            }
        }
        let mut packed = Self {
            index: Vec::new(),
            records: Vec::new(),
            index_width: 0,
            target_width: width_of(numbering.states.len()),
            output_width: width_of(pool.bytes.len()),
            outputs: pool.bytes,
            initial,
        };
        let (mut starts, mut offsets) = (Vec::new(), offsets.as_slice());
        for &state in &numbering.states {
            starts.push(packed.records.len());
            let record = record_of(state);
            let (own, rest) = offsets.split_at(2 + record.shape.listed.len());
            packed.push_record(subject, &record, own, numbering);
            offsets = rest;
        }
        packed.index_width = width_of(packed.records.len());
        for start in starts {
            push_number(&mut packed.index, start as u32, packed.index_width);
        }
        packed.index.extend([0; NUMBER_PADDING]);
        packed.records.extend([0; NUMBER_PADDING]);
        packed.outputs.extend([0; SHORT_TEXT]);
        packed
    }

    /// `offsets` has those of the outputs at the end, for other bytes, and of each listed arc.
    fn push_record(
        &mut self,
        subject: &Subject,
        Record { shape, run }: &Record,
        offsets: &[u32],
        numbering: &Numbering,
    ) {
        let mut flags = match run {
            Some(Run {
                effect: Effect::Copy,
                ..
            }) => COPY_RUN,
            Some(_) => DROP_RUN,
            None => 0,
        };
        if matches!(shape.otherwise, Outcome::Retry { .. }) {
            flags |= RETRY;
        }
        let mut arcs: Vec<(&Arc, &u32)> = shape.listed.iter().zip(&offsets[2..]).collect();
        match arcs.len() {
            _ if subject.only_lists() => {}
            2..=LONGEST_LIST => arcs.arrange_by(|a, b| b.0.traffic.total_cmp(&a.0.traffic)),
            0 | 1 => {}
            _ => flags |= SORTED,
        }
        self.records.extend_from_slice(&[flags, arcs.len() as u8]);
        push_number(&mut self.records, offsets[0], self.output_width);
        self.push_arc(shape.otherwise, offsets[1], numbering);
        for (arc, _) in &arcs {
            self.records.extend_from_slice(&[arc.first, arc.last]);
        }
        for (arc, &offset) in arcs {
            self.push_arc(arc.outcome, offset, numbering);
        }
        if let Some(run) = run {
            self.records.extend(rt::ByteSet::new(&run.exits).0);
        }
    }

    fn push_arc(&mut self, outcome: Outcome, output: u32, numbering: &Numbering) {
        let target = match outcome {
            Outcome::Reject => 0,
            Outcome::Step { target, .. } | Outcome::Retry { target, .. } => {
                numbering.of(target) + 1
            }
        };
        push_number(&mut self.records, target, self.target_width);
        push_number(&mut self.records, output, self.output_width);
    }

    pub fn view(&self, fast_states: u32) -> rt::Packed<'_> {
        rt::Packed {
            index: &self.index,
            records: &self.records,
            outputs: &self.outputs,
            index_width: self.index_width as u8,
            target_width: self.target_width as u8,
            output_width: self.output_width as u8,
            fast_states,
        }
    }
}

fn push_number(table: &mut Vec<u8>, number: u32, width: usize) {
    table.extend_from_slice(&number.to_le_bytes()[..width]);
}

/// The outputs that the records use, each stored once.
struct Pool<'a> {
    subject: &'a Subject<'a>,
    bytes: Vec<u8>,
    distinct: Interner<u8>,
    /// The offset of each distinct output.
    offsets: Vec<u32>,
    by_id: Vec<Option<u32>>,
}

impl<'a> Pool<'a> {
    fn new(subject: &'a Subject<'a>) -> Self {
        let mut pool = Self {
            subject,
            bytes: Vec::new(),
            distinct: Interner::default(),
            offsets: Vec::new(),
            by_id: vec![None; subject.automaton.outputs.len()],
        };
        pool.add(&[]);
        pool
    }

    fn of_outcome(&mut self, outcome: Outcome) -> u32 {
        match outcome {
            Outcome::Reject => 0,
            Outcome::Step { output, .. } => self.whole(output),
            Outcome::Retry { output, len, .. } => {
                self.add(&self.subject.automaton.output(output)[..len as usize])
            }
        }
    }

    fn whole(&mut self, id: OutputId) -> u32 {
        let known = self.by_id[id.0 as usize];
        let offset = known.unwrap_or_else(|| self.add(self.subject.automaton.output(id)));
        self.by_id[id.0 as usize] = Some(offset);
        offset
    }

    fn add(&mut self, pieces: &[Piece]) -> u32 {
        let operations = operations(pieces);
        let number = self.distinct.intern(&operations) as usize;
        if number == self.offsets.len() {
            self.offsets.push(self.bytes.len() as u32);
            self.bytes.extend_from_slice(&operations);
        }
        self.offsets[number]
    }
}

fn operations(mut pieces: &[Piece]) -> Vec<u8> {
    let mut operations = Vec::with_capacity(pieces.len() + 2);
    while let [piece, rest @ ..] = pieces {
        match *piece {
            Piece::Copy => operations.push(COPY),
            Piece::Action { id, delay } => {
                operations.push(ACTION);
                push_number(&mut operations, id.0, 4);
                push_number(&mut operations, delay, 4);
            }
            Piece::Byte(_) => {
                let text = take_text(&mut pieces);
                if text.len() <= SHORT_TEXT {
                    operations.push(LONG_TEXT + text.len() as u8);
                } else {
                    operations.push(LONG_TEXT);
                    push_number(&mut operations, text.len() as u32, 4);
                }
                operations.extend_from_slice(&text);
                continue;
            }
        }
        pieces = rest;
    }
    operations.push(END);
    operations
}

/// Removes the literal bytes at the front of `pieces`, and returns them.
pub fn take_text(pieces: &mut &[Piece]) -> Vec<u8> {
    let mut text = Vec::new();
    while let [Piece::Byte(byte), rest @ ..] = *pieces {
        text.push(*byte);
        *pieces = rest;
    }
    text
}

#[derive(Clone, Debug)]
pub struct PackedDomain {
    index: Vec<u8>,
    arcs: Vec<u8>,
    target_width: usize,
    is_deterministic: bool,
}

impl PackedDomain {
    pub fn new(Domain { prefixes }: &Domain) -> Self {
        let target_width = width_of(prefixes.len());
        let (mut index, mut arcs) = (vec![0; 4], Vec::new());
        for state in 0..prefixes.len() as u32 {
            for edge in prefixes.row(state).iter().filter(|edge| edge.first < 256) {
                arcs.extend_from_slice(&[edge.first as u8, edge.last.min(255) as u8]);
                push_number(&mut arcs, edge.target, target_width);
            }
            push_number(&mut index, arcs.len() as u32, 4);
        }
        arcs.extend([0; NUMBER_PADDING]);
        Self {
            index,
            arcs,
            target_width,
            is_deterministic: prefixes.is_deterministic(),
        }
    }

    pub fn view(&self) -> rt::Domain<'_> {
        rt::Domain {
            index: &self.index,
            arcs: &self.arcs,
            is_deterministic: self.is_deterministic,
            target_width: self.target_width as u8,
        }
    }
}
