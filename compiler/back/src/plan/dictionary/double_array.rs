//! Laying the states' direct tables over one another. See [`rt::DoubleArray`].

use fst_automata::StateId;
use fst_automata::dictionary::Automaton;
use fst_base::options::Optimize;
use fst_base::sort::Arrange;
use fst_runtime::__private::dictionary as rt;

use super::Request;
use super::label_codes::LabelCodes;
use super::packed::{PackedVec, bits_for, push};
use super::profiled::Profiled;
use crate::plan::cost::dictionary::{ODD_UNIT_CYCLES, UNIT_CYCLES};

/// States with this many characters are placed first, while there is room to interleave them.
const WIDE: usize = 8;
/// How many words of 64 bases the search goes back from where a like state last fitted.
const LOOK_BACK: usize = 8;
const EVEN_BITS: u64 = 0x5555_5555_5555_5555;

/// The fields of a unit.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    pub bytes: u32,
    pub code_bits: u32,
    pub base_shift: u32,
}

impl Unit {
    fn new(alphabet: &LabelCodes, slots: usize, by_parity: bool) -> Self {
        let (code_bits, flag_bits) = (
            bits_for(alphabet.largest_code as usize),
            u32::from(!by_parity),
        );
        let other_bits = bits_for(slots) + flag_bits;
        let bytes = (code_bits + other_bits).div_ceil(8);
        // A code that fills whole bytes is compared without a mask.
        let whole_bytes = code_bits.next_multiple_of(8);
        let code_bits = if whole_bytes + other_bits <= 8 * bytes {
            whole_bytes
        } else {
            code_bits
        };
        Self {
            bytes,
            code_bits,
            base_shift: code_bits + flag_bits,
        }
    }

    /// The unit of the smallest table, and about how many slots that has.
    pub fn estimate(automaton: &Automaton, alphabet: &LabelCodes) -> (Self, usize) {
        let accepting = automaton
            .states()
            .filter(|&state| automaton.is_accepting(state))
            .count();
        let of_one_parity = accepting.max(automaton.state_count() - accepting);
        let [flagged, by_parity] = [(false, automaton.state_count()), (true, 2 * of_one_parity)]
            .map(|(by_parity, bases)| {
                // Interleaving leaves about one slot in twenty free.
                let slots = automaton.all_arcs().len().max(bases) * 21 / 20
                    + alphabet.largest_code as usize
                    + 2;
                (Self::new(alphabet, slots, by_parity), slots)
            });
        let size = |(unit, slots): (Self, usize)| unit.bytes as usize * slots;
        if size(by_parity) < size(flagged) {
            by_parity
        } else {
            flagged
        }
    }

    fn by_parity(self) -> bool {
        self.base_shift == self.code_bits
    }

    pub fn cycles(self) -> f64 {
        UNIT_CYCLES
            + if self.bytes.is_power_of_two() {
                0.0
            } else {
                ODD_UNIT_CYCLES
            }
    }
}

#[derive(Clone, Debug)]
pub struct DoubleArray {
    pub units: Vec<u8>,
    pub unit: Unit,
    /// For a map.
    pub ranks: Option<PackedVec>,
    /// By state: a unit that leads there, without a code.
    entries: Vec<u64>,
}

impl DoubleArray {
    pub fn new(
        profiled: &Profiled,
        alphabet: &LabelCodes,
        order: &[StateId],
        request: &Request,
    ) -> Self {
        let automaton = &profiled.automaton;
        let by_parity = Unit::estimate(automaton, alphabet).0.by_parity();
        let bases = place(profiled, alphabet, order, by_parity);
        // Room for every code after every base keeps misses inside the table.
        let slots = bases.iter().max().map_or(0, |&base| base as usize)
            + alphabet.largest_code as usize
            + 1;
        let unit = Unit::new(alphabet, slots, by_parity);
        let entry = |state: StateId| {
            (bases[state.index()] as u64) << unit.base_shift
                | (automaton.is_accepting(state) as u64) << unit.code_bits
        };
        let entries: Vec<u64> = automaton.states().map(entry).collect();
        let (mut words, mut ranks) = (vec![0; slots], vec![0; slots]);
        for state in automaton.states() {
            for arc in automaton.arcs(state) {
                let code = alphabet.code(arc.label);
                let slot = (bases.as_slice()[state.index()] + code) as usize;
                words.as_mut_slice()[slot] = entries.as_slice()[arc.target.index()] | code as u64;
                ranks.as_mut_slice()[slot] = arc.rank;
            }
        }
        let mut units = vec![0; rt::DoubleArray::padding(unit.bytes) as usize];
        for word in words {
            push(&mut units, word, unit.bytes as usize);
        }
        // Whole bytes spare a shift at each step. A walk over characters takes too few steps to gain.
        let pack = match profiled.reads_characters || request.options.optimize == Optimize::Size {
            true => PackedVec::new,
            false => PackedVec::in_whole_bytes,
        };
        Self {
            units,
            unit,
            ranks: (request.ranks > 0).then(|| pack(&ranks)),
            entries,
        }
    }

    /// The `state` of a cursor.
    pub fn cursor(&self, state: StateId) -> u64 {
        self.entries[state.index()] << (8 * rt::DoubleArray::padding(self.unit.bytes))
    }

    pub fn view<'t>(&'t self, alphabet: &'t LabelCodes) -> rt::DoubleArray<'t> {
        rt::DoubleArray {
            alphabet: alphabet.view(),
            units: &self.units,
            unit_bytes: self.unit.bytes,
            code_bits: self.unit.code_bits,
            base_shift: self.unit.base_shift,
            start: self.cursor(StateId::START),
            ranks: self.ranks.as_ref().map(PackedVec::view),
        }
    }
}

/// A base for each state: about the lowest that is free when its turn comes.
fn place(
    profiled: &Profiled,
    alphabet: &LabelCodes,
    order: &[StateId],
    by_parity: bool,
) -> Vec<u32> {
    let automaton = &profiled.automaton;
    let is_wide =
        |&state: &StateId| profiled.reads_characters && automaton.arcs(state).len() >= WIDE;
    let (mut wide, narrow): (Vec<_>, Vec<_>) = order.iter().copied().partition(is_wide);
    wide.arrange_by_key(|&state| std::cmp::Reverse(bits_for(automaton.arcs(state).len())));
    let mut space = Space::new(alphabet);
    let (mut bases, mut codes) = (vec![0; automaton.state_count()], Vec::new());
    for state in wide.into_iter().chain(narrow) {
        codes.clear();
        for arc in automaton.arcs(state) {
            codes.push(alphabet.code(arc.label) as usize);
        }
        let parity = by_parity.then_some(automaton.is_accepting(state));
        bases[state.index()] = space.take(&codes, parity) as u32;
    }
    bases
}

/// Which slots and bases are taken, a bit for each.
struct Space {
    slots: Vec<u64>,
    bases: Vec<u64>,
    /// How many words past a base its slots can reach.
    reach: usize,
    /// By number of arcs and parity, the word of `bases` in which such a state last fitted.
    /// Wide states go by the bits of that number, which are at most 16.
    hints: [[usize; 2]; 32],
}

impl Space {
    fn new(alphabet: &LabelCodes) -> Self {
        let reach = alphabet.largest_code as usize / 64 + 2;
        Self {
            slots: vec![0; 1 + reach],
            // Base 0 is kept for the free units.
            bases: vec![1],
            reach,
            hints: [[0; 2]; 32],
        }
    }

    /// Tries 64 bases at a time. `odd` says which parity the base must have, if any.
    fn take(&mut self, codes: &[usize], odd: Option<bool>) -> usize {
        let (allowed, parity) = match odd {
            None => (u64::MAX, 0),
            Some(odd) => (EVEN_BITS << odd as u32, odd as usize),
        };
        let kind = if codes.len() < WIDE {
            codes.len()
        } else {
            WIDE + bits_for(codes.len()) as usize
        };
        let mut word = self.hints[kind][parity].saturating_sub(LOOK_BACK);
        let base = loop {
            if word == self.bases.len() {
                self.bases.push(0);
                self.slots.resize(word + 1 + self.reach, 0);
            }
            let slots = self.slots.as_slice();
            let (mut free, mut at) = (allowed & !self.bases.as_slice()[word], 0);
            while free != 0 && at < codes.len() {
                // The 64 slots that this code would take, one for each base of the word.
                let first = word + codes[at] / 64;
                let pair = (slots[first + 1] as u128) << 64 | slots[first] as u128;
                free &= !(pair >> (codes[at] % 64)) as u64;
                at += 1;
            }
            if free != 0 {
                break 64 * word + free.trailing_zeros() as usize;
            }
            word += 1;
        };
        self.hints[kind][parity] = word;
        self.bases.as_mut_slice()[word] |= 1 << (base % 64);
        for &code in codes {
            self.slots.as_mut_slice()[(base + code) / 64] |= 1 << ((base + code) % 64);
        }
        base
    }
}
