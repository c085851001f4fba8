//! Which symbols a file has to name. Every state treats all the others alike.

use fst_automata::StateId;
use fst_automata::machine::{Piece, Sequential, Transition};
use fst_base::collections::OrderedSet;
use fst_base::sort::Arrange;
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};

/// A machine that tells more characters apart is written byte by byte.
const MAX_CHARACTERS: usize = 200_000;
/// The same if it also accepts stray bytes, for then each character has a second path to check.
const MAX_CHARACTERS_AMONG_BYTES: usize = 10_000;

/// Stand for the symbols without a name. The character is unassigned, so in few classes.
const OTHER_CHARACTER: &[u8] = "\u{5A5A5}".as_bytes();
const OTHER_BYTE: &[u8] = b"\xFF";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Character(char),
    /// Above 127.
    Byte(u8),
}

/// What a state does with a symbol that has no name.
pub struct Rule {
    pub before: Vec<u8>,
    /// If the symbol is copied, what is written behind it.
    pub after_copy: Option<Vec<u8>>,
    pub target: StateId,
}

/// A symbol, what reading it writes, and where that leads.
type Step = (Symbol, Vec<u8>, StateId);

pub struct ExportedSymbols {
    characters: Named,
    bytes: Named,
}

#[derive(Default)]
struct Named {
    /// With their bytes, in order.
    symbols: Vec<(Vec<u8>, Symbol)>,
    /// One of the other symbols, if the file may have arcs for those.
    other: Option<&'static [u8]>,
}

impl ExportedSymbols {
    pub fn of(machine: &Sequential) -> Self {
        let sequences =
            Vec::from_iter(Utf8Sequences::new('\0', char::MAX).map(|all| all.as_slice().to_vec()));
        let mut characters = Survey::new(machine, OTHER_CHARACTER);
        let mut bytes = Survey::new(machine, OTHER_BYTE);
        let is_text = characters.states_between_characters(&sequences);
        if !is_text {
            for state in (0..machine.states.len()).map(StateId::new) {
                characters.state(state, &sequences);
                bytes.state(
                    state,
                    &[vec![Utf8Range {
                        start: 0x80,
                        end: 0xFF,
                    }]],
                );
            }
        }
        let most = if is_text {
            MAX_CHARACTERS
        } else {
            MAX_CHARACTERS_AMONG_BYTES
        };
        if characters.named.len() > most {
            let all = |bytes: std::ops::RangeInclusive<u8>| {
                Named::new(bytes.map(|byte| vec![byte]), None)
            };
            return Self {
                characters: all(0..=0x7F),
                bytes: all(0x80..=0xFF),
            };
        }
        Self {
            characters: Named::new(characters.named.iter().cloned(), Some(OTHER_CHARACTER)),
            bytes: Named::new(
                bytes.named.iter().cloned(),
                (!is_text).then_some(OTHER_BYTE),
            ),
        }
    }

    pub fn named(&self) -> impl Iterator<Item = Symbol> {
        let all = self.characters.symbols.iter().chain(&self.bytes.symbols);
        all.map(|named| named.1)
    }

    /// Names more symbols, and returns whether any is new.
    pub fn include(&mut self, symbols: &OrderedSet<Symbol>) -> bool {
        let known = self.named().count();
        for &symbol in symbols {
            match symbol {
                Symbol::Character(c) => {
                    self.characters.symbols.push((c.to_string().into(), symbol))
                }
                Symbol::Byte(byte) => self.bytes.symbols.push((vec![byte], symbol)),
            }
        }
        for named in [&mut self.characters, &mut self.bytes] {
            named.symbols.arrange();
            named.symbols.dedup();
        }
        self.named().count() > known
    }

    /// The named symbols that `state` accepts.
    pub fn steps(&self, machine: &Sequential, state: StateId) -> Vec<Step> {
        let mut steps = Vec::new();
        for named in [&self.characters, &self.bytes] {
            descend(machine, state, &named.symbols, 0, &[], &mut steps);
        }
        steps
    }

    /// For the other characters, and for the other bytes.
    pub fn rules(&self, machine: &Sequential, state: StateId) -> [Option<Rule>; 2] {
        [&self.characters, &self.bytes].map(|named| Rule::of(machine, state, named.other?))
    }
}

impl Named {
    fn new(names: impl IntoIterator<Item = Vec<u8>>, other: Option<&'static [u8]>) -> Self {
        let symbol = |name: Vec<u8>| {
            let symbol = super::symbols(&name)[0];
            (name, symbol)
        };
        let symbols = names.into_iter().map(symbol).collect();
        Self { symbols, other }
    }
}

/// Follows the symbols, which agree in their first `depth` bytes, from there on.
fn descend(
    machine: &Sequential,
    state: StateId,
    symbols: &[(Vec<u8>, Symbol)],
    depth: usize,
    written: &[u8],
    steps: &mut Vec<Step>,
) {
    for transition in &machine.states[state.index()].transitions {
        let below = |bound| symbols.partition_point(|symbol| u32::from(symbol.0[depth]) < bound);
        let mut rest = &symbols[below(transition.input.first)..below(transition.input.last + 1)];
        while let [(name, symbol), ..] = rest {
            let (alike, others) =
                rest.split_at(rest.partition_point(|other| other.0[depth] == name[depth]));
            let mut written = written.to_vec();
            written.extend(output(machine, transition, name[depth], |byte| byte));
            if depth + 1 == name.len() {
                steps.push((*symbol, written, transition.target));
            } else {
                descend(
                    machine,
                    transition.target,
                    alike,
                    depth + 1,
                    &written,
                    steps,
                );
            }
            rest = others;
        }
    }
}

fn output<T: Copy>(
    machine: &Sequential,
    transition: &Transition,
    copy: T,
    byte: fn(u8) -> T,
) -> impl Iterator<Item = T> {
    machine
        .output(transition.output)
        .iter()
        .map(move |piece| match piece {
            Piece::Byte(constant) => byte(*constant),
            Piece::Copy | Piece::Action { .. } => copy,
        })
}

impl Rule {
    fn of(machine: &Sequential, mut target: StateId, other: &[u8]) -> Option<Self> {
        let mut before = Vec::new();
        for &byte in other {
            let mut transitions = machine.states[target.index()].transitions.iter();
            let transition =
                transitions.find(|it| (it.input.first..=it.input.last).contains(&byte.into()))?;
            before.extend(output(machine, transition, byte, |byte| byte));
            target = transition.target;
        }
        let after_copy = memchr::memmem::find(&before, other)
            .map(|at| before.split_off(at).split_off(other.len()));
        Some(Self {
            before,
            after_copy,
            target,
        })
    }

    /// What the rule would write for the symbols of `block`.
    fn output(&self, block: &[Utf8Range]) -> Vec<Written> {
        let mut written = Vec::from_iter(self.before.iter().copied().map(Written::Byte));
        if let Some(after) = &self.after_copy {
            written.extend((0..block.len()).map(|at| Written::copy(block, at)));
            written.extend(after.iter().copied().map(Written::Byte));
        }
        written
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Written {
    Byte(u8),
    /// The byte at this place in the symbol.
    Copy(usize),
}

impl Written {
    fn copy(block: &[Utf8Range], at: usize) -> Self {
        match block[at] {
            Utf8Range { start, end } if start == end => Self::Byte(start),
            _ => Self::Copy(at),
        }
    }
}

/// Finds the symbols that some state treats differently from `other`. It looks at blocks: all the
/// symbols whose bytes lie in given ranges.
struct Survey<'a> {
    machine: &'a Sequential,
    other: &'a [u8],
    /// Of the current state.
    rule: Option<Rule>,
    named: OrderedSet<Vec<u8>>,
    named_blocks: OrderedSet<Vec<Utf8Range>>,
    /// The states that whole symbols lead to.
    targets: Vec<StateId>,
    /// Whether a symbol can break off.
    saw_stray_byte: bool,
}

impl<'a> Survey<'a> {
    fn new(machine: &'a Sequential, other: &'a [u8]) -> Self {
        Self {
            machine,
            other,
            rule: None,
            named: OrderedSet::new(),
            named_blocks: OrderedSet::new(),
            targets: vec![StateId::START],
            saw_stray_byte: false,
        }
    }

    /// Surveys the states that text leads to, and returns whether the machine accepts only text.
    fn states_between_characters(&mut self, sequences: &[Vec<Utf8Range>]) -> bool {
        let mut seen = vec![false; self.machine.states.len()];
        while let Some(state) = self.targets.pop() {
            if std::mem::replace(&mut seen[state.index()], true) {
                continue;
            }
            self.state(state, sequences);
            let mut inputs = self.machine.states[state.index()]
                .transitions
                .iter()
                .map(|it| it.input);
            if self.saw_stray_byte
                || inputs
                    .any(|input| input.last > 0xF4 || (input.first < 0xC2 && input.last > 0x7F))
            {
                return false;
            }
        }
        true
    }

    fn state(&mut self, state: StateId, blocks: &[Vec<Utf8Range>]) {
        self.rule = Rule::of(self.machine, state, self.other);
        for block in blocks {
            self.split(state, block.clone(), 0, &[]);
        }
    }

    /// Splits the block's range at `depth` by the transitions of `state`.
    fn split(
        &mut self,
        state: StateId,
        mut block: Vec<Utf8Range>,
        depth: usize,
        written: &[Written],
    ) {
        if self.named.len() > MAX_CHARACTERS {
            return;
        }
        if depth == block.len() {
            self.targets.push(state);
            if !self
                .rule
                .as_ref()
                .is_some_and(|rule| rule.target == state && rule.output(&block) == written)
            {
                self.name(block);
            }
            return;
        }
        let state = &self.machine.states[state.index()];
        let (mut next, end) = (u32::from(block[depth].start), u32::from(block[depth].end));
        let leaves_block = |it: &Transition| it.input.first < next || it.input.last > end;
        self.saw_stray_byte |=
            depth > 0 && (state.end.is_some() || state.transitions.iter().any(leaves_block));
        for transition in &state.transitions {
            let (first, last) = (
                transition.input.first.max(next),
                transition.input.last.min(end),
            );
            if first <= last {
                self.rejected(&block, depth, next..first);
                block[depth] = Utf8Range {
                    start: first as u8,
                    end: last as u8,
                };
                let mut written = written.to_vec();
                written.extend(output(
                    self.machine,
                    transition,
                    Written::copy(&block, depth),
                    Written::Byte,
                ));
                self.split(transition.target, block.clone(), depth + 1, &written);
                next = last + 1;
            }
        }
        self.rejected(&block, depth, next..end + 1);
    }

    fn rejected(&mut self, block: &[Utf8Range], depth: usize, bytes: std::ops::Range<u32>) {
        if self.rule.is_some() && !bytes.is_empty() {
            let mut block = block.to_vec();
            block[depth] = Utf8Range {
                start: bytes.start as u8,
                end: (bytes.end - 1) as u8,
            };
            self.name(block);
        }
    }

    fn name(&mut self, block: Vec<Utf8Range>) {
        if self.named.len() > MAX_CHARACTERS || !self.named_blocks.insert(block.clone()) {
            return;
        }
        let mut names = vec![Vec::new()];
        for range in block {
            let extend = |name: &Vec<u8>| {
                let name = name.clone();
                (range.start..=range.end).map(move |byte| [&name[..], &[byte]].concat())
            };
            names = names
                .iter()
                .flat_map(extend)
                .take(MAX_CHARACTERS + 1)
                .collect();
        }
        self.named.extend(names);
    }
}
