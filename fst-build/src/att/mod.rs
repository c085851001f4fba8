//! Export as AT&T text, in HFST's dialect.
//!
//! The machine reads bytes, but the file's symbols are whole characters, so that foma and HFST can
//! use it. Symbols for single bytes appear only for input or output that is not UTF-8.

mod alphabet;

use std::fmt::{self, Write};

use fst_automata::StateId;
use fst_automata::machine::{OutputId, Piece, Sequential, Stage};
use fst_automata::tree::Machine;
use fst_base::collections::Interner;
use fst_base::collections::OrderedSet;
use fst_base::diagnostic::Diagnostic;
use fst_front::syntax::att::symbols::{EMPTY, ESCAPES, IDENTITY, OTHER_BYTE, UNKNOWN, byte_name};

use self::alphabet::{ExportedSymbols, Rule, Symbol};

/// The longest file that is written, in bytes.
const MAX_LENGTH: usize = 256 << 20;

pub fn export(machine: &Machine) -> Result<String, Diagnostic> {
    let Some(Stage::OnePass(machine)) = machine.root.stage() else {
        return Err(
            Diagnostic::new("only a one-pass machine can be exported as AT&T")
                .note("this one needs lookahead without bound, or is too large for one pass"),
        );
    };
    let mut pieces = machine.outputs.concatenated().iter();
    if pieces.any(|piece| matches!(piece, Piece::Action { .. })) {
        return Err(Diagnostic::new(
            "a machine with actions cannot be exported as AT&T",
        ));
    }
    if machine.states[0].end.is_none() && machine.states[0].transitions.is_empty() {
        return Ok(String::new());
    }
    let mut alphabet = ExportedSymbols::of(machine);
    loop {
        let file = Writer::new(machine, &alphabet).write()?;
        // To a reader, a symbol that is written is no longer among "any other".
        if !file.has_wildcard || !alphabet.include(&file.written) {
            return Ok(file.finish(&alphabet));
        }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Character(' ') => f.write_str(ESCAPES[0].0),
            Self::Character('\t') => f.write_str(ESCAPES[1].0),
            Self::Character(c) if c.is_ascii_control() => f.write_str(&byte_name(c as u8)),
            Self::Character(c) => f.write_char(c),
            Self::Byte(byte) => f.write_str(&byte_name(byte)),
        }
    }
}

#[derive(Default)]
struct File {
    text: String,
    state_count: usize,
    read: OrderedSet<Symbol>,
    written: OrderedSet<Symbol>,
    has_wildcard: bool,
}

impl File {
    fn new_state(&mut self) -> usize {
        self.state_count += 1;
        self.state_count - 1
    }

    /// HFST writes a weight on every line, and so readers can tell its files.
    fn line(&mut self, columns: fmt::Arguments) {
        writeln!(self.text, "{columns}\t0.0").expect("a string has room");
    }

    /// A path that reads `input` with its first arc, and writes `output`.
    fn path(
        &mut self,
        mut source: usize,
        input: &dyn fmt::Display,
        output: &[Symbol],
        last: usize,
    ) {
        self.written.extend(output.iter().copied());
        if output.is_empty() {
            self.line(format_args!("{source}\t{last}\t{input}\t{EMPTY}"));
        }
        for (at, symbol) in output.iter().enumerate() {
            let target = if at + 1 == output.len() {
                last
            } else {
                self.new_state()
            };
            let input = if at == 0 { input } else { &EMPTY };
            self.line(format_args!("{source}\t{target}\t{input}\t{symbol}"));
            source = target;
        }
    }

    /// The state that writing `output` leads to.
    fn after_writing(&mut self, source: usize, output: &[Symbol]) -> usize {
        if output.is_empty() {
            return source;
        }
        let target = self.new_state();
        self.path(source, &EMPTY, output, target);
        target
    }

    /// The format has no list of symbols, so those that no arc reads go on a state out of reach.
    fn finish(mut self, alphabet: &ExportedSymbols) -> String {
        let mut extra = OrderedSet::new();
        if self.has_wildcard {
            extra.extend(
                alphabet
                    .named()
                    .filter(|symbol| !self.read.contains(symbol)),
            );
        }
        // Next to `@0@`, this cannot be taken for lttoolbox's empty string.
        let epsilon = Symbol::Character('ε');
        if self.read.contains(&epsilon) || self.written.contains(&epsilon) {
            extra.insert(epsilon);
        }
        let unreachable = self.new_state();
        for &symbol in &extra {
            self.path(unreachable, &symbol, &[], unreachable);
        }
        self.text
    }
}

struct Writer<'a> {
    machine: &'a Sequential,
    alphabet: &'a ExportedSymbols,
    file: File,
    /// Each is a state of the machine, then the start of a character that it has half written.
    keys: Interner<u32>,
    /// The file's state for each key.
    states: Vec<usize>,
}

impl<'a> Writer<'a> {
    fn new(machine: &'a Sequential, alphabet: &'a ExportedSymbols) -> Self {
        Self {
            machine,
            alphabet,
            file: File::default(),
            keys: Interner::default(),
            states: Vec::new(),
        }
    }

    fn write(mut self) -> Result<File, Diagnostic> {
        let initial = self.constant(self.machine.initial);
        if initial.is_empty() {
            self.arrive(&[], StateId::START);
        } else {
            let start = self.file.new_state();
            let (output, target) = self.arrive(&initial, StateId::START);
            self.file.path(start, &EMPTY, &output, target);
        }
        let mut visited = 0;
        while visited < self.states.len() {
            let key = self.keys.get(visited as u32);
            let pending = Vec::from_iter(key[1..].iter().map(|&byte| byte as u8));
            self.state(self.states[visited], StateId(key[0]), &pending);
            if self.file.text.len() > MAX_LENGTH {
                let message = format!(
                    "the AT&T file would be longer than {} MiB",
                    MAX_LENGTH >> 20
                );
                return Err(Diagnostic::new(message));
            }
            visited += 1;
        }
        Ok(self.file)
    }

    fn state(&mut self, source: usize, state: StateId, pending: &[u8]) {
        for (symbol, written, target) in self.alphabet.steps(self.machine, state) {
            let written = [pending, &written].concat();
            let (output, target) = match symbol {
                Symbol::Character(_) => self.arrive(&written, target),
                // Holding back copied bytes would take a state for the start of every character.
                Symbol::Byte(_) => (symbols(&written), self.arrive(&[], target).1),
            };
            self.file.read.insert(symbol);
            self.file.path(source, &symbol, &output, target);
        }
        let [character, byte] = self.alphabet.rules(self.machine, state);
        for (rule, names) in [(character, [UNKNOWN, IDENTITY]), (byte, [OTHER_BYTE; 2])] {
            if let Some(rule) = rule {
                self.wildcard(source, pending, &rule, names);
            }
        }
        if let Some(end) = self.machine.states[state.index()].end {
            let output = symbols(&[pending, &self.constant(end)].concat());
            let last = self.file.after_writing(source, &output);
            self.file.line(format_args!("{last}"));
        }
    }

    fn wildcard(&mut self, source: usize, pending: &[u8], rule: &Rule, [read, copied]: [&str; 2]) {
        self.file.has_wildcard = true;
        let before = [pending, &rule.before].concat();
        let Some(after) = &rule.after_copy else {
            let (output, target) = self.arrive(&before, rule.target);
            return self.file.path(source, &read, &output, target);
        };
        let source = self.file.after_writing(source, &symbols(&before));
        let (output, last) = self.arrive(after, rule.target);
        let target = if output.is_empty() {
            last
        } else {
            self.file.new_state()
        };
        self.file
            .line(format_args!("{source}\t{target}\t{copied}\t{copied}"));
        if target != last {
            self.file.path(target, &EMPTY, &output, last);
        }
    }

    /// The symbols to write on the way to `state`, and the file's state, which holds back the
    /// start of an unfinished character.
    fn arrive(&mut self, written: &[u8], state: StateId) -> (Vec<Symbol>, usize) {
        let tail = written
            .utf8_chunks()
            .last()
            .map_or(&[][..], |chunk| chunk.invalid());
        let is_unfinished = str::from_utf8(tail).is_err_and(|error| error.error_len().is_none());
        let (whole, pending) =
            written.split_at(written.len() - if is_unfinished { tail.len() } else { 0 });
        let mut key = vec![state.0];
        key.extend(pending.iter().map(|&byte| u32::from(byte)));
        let number = self.keys.intern(&key) as usize;
        if number == self.states.len() {
            self.states.push(self.file.new_state());
        }
        (symbols(whole), self.states[number])
    }

    fn constant(&self, output: OutputId) -> Vec<u8> {
        let bytes = self
            .machine
            .output(output)
            .iter()
            .filter_map(|piece| match piece {
                Piece::Byte(byte) => Some(*byte),
                Piece::Copy | Piece::Action { .. } => None,
            });
        bytes.collect()
    }
}

fn symbols(bytes: &[u8]) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for chunk in bytes.utf8_chunks() {
        symbols.extend(chunk.valid().chars().map(Symbol::Character));
        symbols.extend(chunk.invalid().iter().copied().map(Symbol::Byte));
    }
    symbols
}
