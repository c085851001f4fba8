//! The tables of a relation, in the runtime's [`layout`].

mod formats;
mod guards;
mod tree;

use fst_automata::StateId;
use fst_automata::flat::{Edge, NONE};
use fst_automata::relation::{NO_INPUT, Relation};
use fst_base::collections::Interner;
use fst_base::diagnostic::Diagnostic;
use fst_base::options::Options;
use fst_runtime::__private::relation::{self as rt, layout};

pub use self::formats::Format;
pub use self::tree::{Part, Plan, Tables, plan};
use super::order::order;

/// Offsets are 32 bits in the runtime. This also leaves two bits of an arc for its guard.
const MOST_BYTES: usize = 1 << 31;

/// The tables of one nondeterministic automaton.
pub struct Automaton {
    pub relation: Relation,
    /// By state.
    pub visits: Vec<f32>,
    pub formats: Vec<Format>,
    pub states: Vec<u8>,
    pub effects: Vec<u8>,
    pub guards: Vec<u8>,
    widths: Widths,
    match_capitals: bool,
}

/// An arc and its fields, as narrow as the machine allows.
#[derive(Clone, Copy)]
struct Widths {
    arc_bytes: u8,
    guard_bits: u8,
    effect_bits: u8,
}

fn automaton(
    relation: Relation,
    visits: Vec<f32>,
    options: &Options,
) -> Result<Automaton, Diagnostic> {
    let graph = &relation.graph;
    let order = order(graph.len(), options.experiments.order, |state: StateId| {
        let arcs = graph.row(state.0).iter();
        arcs.map(|edge| (StateId(edge.target), visits[edge.target as usize]))
    });
    let (effects, effect_offsets) = write_effects(&relation);
    let [general, without_signs] = guards::of(&relation);
    // The first guard lets every symbol pass.
    let (mut guards, mut guard_of) = (Interner::<u64>::default(), vec![NONE; graph.len()]);
    guards.intern(&[u64::MAX; 2]);
    let mut formats = vec![Format::Link; graph.len()];
    let (mut heads, mut head_starts, mut arcs) = (Vec::new(), vec![0], 0);
    for (at, state) in order.iter().enumerate() {
        let (row, next) = (
            graph.row(state.0),
            order.get(at + 1).map_or(NONE, |next| next.0),
        );
        let format = Format::choose(row, next, state.0 == 0, visits[state.index()], options);
        formats[state.index()] = format;
        format.write_head(row, &mut heads);
        head_starts.push(heads.len());
        for edge in format.stored_arcs(row) {
            arcs += 1;
            let target = edge.target as usize;
            if guard_of[target] == NONE {
                guard_of[target] = guards.intern(&[general[target], without_signs[target]]);
            }
        }
    }
    if effects.len().max(heads.len() + 8 * arcs) >= MOST_BYTES {
        return Err(Diagnostic::past_limit("its tables would pass 2 GiB"));
    }
    let widths = Widths::narrowest(heads.len(), arcs, effects.len(), guards.len());
    let (mut offsets, mut size) = (vec![0; graph.len()], 0);
    for (at, state) in order.iter().enumerate() {
        offsets[state.index()] = (head_starts[at] + size) as u64;
        size += formats[state.index()].stored_arcs(graph.row(state.0)).len()
            * usize::from(widths.arc_bytes);
    }
    let mut states = Vec::with_capacity(heads.len() + size + layout::PADDING);
    for (at, state) in order.iter().enumerate() {
        states.extend_from_slice(&heads[head_starts[at]..head_starts[at + 1]]);
        let row = formats[state.index()].stored_arcs(graph.row(state.0));
        // Those that read nothing are last in the row, and first in the table.
        let reading = reading_arcs(row).len();
        for index in 0..row.len() {
            let Edge { output, target, .. } = row[(reading + index) % row.len()];
            let (guard, target) = (guard_of[target as usize], offsets[target as usize]);
            widths.write_arc(guard, effect_offsets[output as usize], target, &mut states);
        }
    }
    states.resize(states.len() + layout::PADDING, 0);
    let mut guard_bytes = Vec::new();
    for mask in guards.into_sequences().concatenated() {
        guard_bytes.extend_from_slice(&mask.to_le_bytes());
    }
    Ok(Automaton {
        relation,
        visits,
        formats,
        states,
        effects,
        guards: guard_bytes,
        widths,
        match_capitals: options.match_capitals,
    })
}

/// Those of a row that read a symbol.
fn reading_arcs(mut row: &[Edge]) -> &[Edge] {
    while let [
        rest @ ..,
        Edge {
            first: NO_INPUT, ..
        },
    ] = row
    {
        row = rest;
    }
    row
}

impl Widths {
    fn narrowest(head_bytes: usize, arcs: usize, effect_bytes: usize, guards: usize) -> Self {
        let bits = |count: usize| (usize::BITS - (count - 1).leading_zeros()) as u8;
        let mut arc_bytes = 1;
        loop {
            // Wider arcs make larger offsets, so each width is tried in turn.
            let taken = bits(head_bytes + arcs * usize::from(arc_bytes)) + bits(effect_bytes);
            if taken + bits(guards) <= 8 * arc_bytes || arc_bytes == 8 {
                return Self {
                    arc_bytes,
                    guard_bits: bits(guards).min(8 * arc_bytes - taken),
                    effect_bits: bits(effect_bytes),
                };
            }
            arc_bytes += 1;
        }
    }

    fn write_arc(self, guard: u32, effect: u32, target: u64, states: &mut Vec<u8>) {
        // A guard whose number does not fit gives way to the one that lets everything pass.
        let guard = if guard >> self.guard_bits == 0 {
            guard
        } else {
            0
        };
        let arc = (target << self.effect_bits | effect as u64) << self.guard_bits | guard as u64;
        states.extend_from_slice(&arc.to_le_bytes()[..self.arc_bytes as usize]);
    }
}

/// The table, and each effect's offset in it.
fn write_effects(relation: &Relation) -> (Vec<u8>, Vec<u32>) {
    let (mut table, mut offsets) = (Vec::new(), Vec::new());
    for effect in &relation.effects {
        let (head, text) = (table.len(), relation.texts.get(effect.text as usize));
        offsets.push(head as u32);
        table.push(text.len().min(layout::LONG.into()) as u8);
        if effect.copies {
            table[head] |= layout::COPIES;
        }
        if let Some(flag) = effect.flag {
            table[head] |= layout::HAS_FLAG;
            table.push(flag.operation as u8);
            table.extend_from_slice(&flag.feature.to_le_bytes());
            table.extend_from_slice(&flag.operand.to_le_bytes());
        }
        if effect.weight != 0 {
            table[head] |= layout::HAS_WEIGHT;
            table.extend_from_slice(&effect.weight.to_le_bytes());
        }
        if text.len() >= layout::LONG.into() {
            table.extend_from_slice(&(text.len() as u32).to_le_bytes());
        }
        table.extend_from_slice(text);
    }
    table.resize(table.len() + layout::PADDING, 0);
    (table, offsets)
}

impl Automaton {
    /// The states, the effects, the guards, the input symbols and the tags.
    pub fn tables(&self) -> [&[u8]; 5] {
        let Relation { symbols, tags, .. } = &self.relation;
        let tags = if self.match_capitals { &tags[..] } else { &[] };
        [&self.states, &self.effects, &self.guards, symbols, tags]
    }

    /// For the header of a generated file.
    pub fn form(&self) -> String {
        format!(
            "a nondeterministic machine of {} states, as tables",
            self.formats.len()
        )
    }

    /// What the runtime reads, around copies of [`Self::tables`].
    pub fn view(&self, [states, effects, guards, symbols, tags]: [&'static [u8]; 5]) -> rt::Tables {
        let Widths {
            arc_bytes,
            guard_bits,
            effect_bits,
        } = self.widths;
        let mask = |bits: u8| ((1u64 << bits.min(32)) - 1) as u32;
        let target_shift = guard_bits + effect_bits;
        let (mut is_weighted, mut copies) = (false, false);
        for effect in &self.relation.effects {
            (is_weighted, copies) = (is_weighted || effect.weight != 0, copies || effect.copies);
        }
        rt::Tables {
            states,
            effects,
            guards,
            cutter: self.relation.cutter(symbols),
            tags,
            arc_bytes,
            guard_mask: mask(guard_bits).into(),
            effect_field: (guard_bits.into(), mask(effect_bits)),
            target_field: (target_shift.into(), mask(8 * arc_bytes - target_shift)),
            features: self.relation.features,
            weight_unit: self.relation.weight_unit,
            is_weighted,
            keeps_text: copies,
            match_capitals: self.match_capitals,
            tree: None,
            otherwise: None,
        }
    }
}
