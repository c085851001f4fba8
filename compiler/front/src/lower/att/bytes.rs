//! From symbols to bytes.
//!
//! The tools cut their input into symbols by longest match. So a path may read `+` and then `N`
//! only if `+N` is no symbol, and each state remembers which longer symbols must not be completed.

use fst_automata::{ActionId, Arc, Budget, Nft, Output, StateId, SymbolRange};
use fst_base::collections::Interner;
use fst_base::diagnostic::Diagnostic;
use fst_runtime::__private::relation::MARKS;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::alphabet::InputSymbols;
use super::graph::{Edge, Graph};
use super::{Import, marks};
use crate::syntax::att::symbols::{Label, SymbolId, Symbols, starts_with_mark};
use crate::syntax::att::weight::{INFINITE, Weight};

impl Import {
    /// `graph` has no flags. With `weights`, each weight is added there and becomes that action.
    pub(super) fn on_bytes(
        &self,
        graph: &Graph,
        weights: Option<&mut Vec<Weight>>,
        budget: &Budget,
    ) -> Result<Nft, Diagnostic> {
        if let Some(edge) = graph.edges().find(|edge| edge.output == Label::Unknown) {
            return Err(self.unknown_output(edge.row));
        }
        let (alphabet, symbols, joins_marks) =
            (&self.alphabet, &self.symbols, self.reading.joins_marks());
        let joined = joins_marks
            .then(|| marks::join(graph, &alphabet.symbols, symbols))
            .flatten();
        let graph = joined.as_ref().unwrap_or(graph);
        let marks = MARKS.iter().filter(|_| joins_marks);
        let mut other_marks = ClassUnicode::new(
            marks.map(|marks| ClassUnicodeRange::new(*marks.start(), *marks.end())),
        );
        other_marks.intersect(&alphabet.others);
        let mut others = alphabet.others.clone();
        others.difference(&other_marks);
        let acceptor = |class: &ClassUnicode| {
            let ranges = Vec::from_iter(class.iter().map(|range| range.start()..=range.end()));
            Nft::chars(&ranges).minimal_acceptor(budget)
        };
        let encoder = ByteEncoder {
            alphabet,
            symbols,
            joins_marks,
            weights,
            unnamed: [acceptor(&others)?, acceptor(&other_marks)?],
            nft: Nft::nothing(),
            keys: Interner::default(),
            states: vec![StateId::START],
            unnamed_keys: Interner::default(),
            unnamed_copies: Vec::new(),
        };
        encoder.run(graph, budget)
    }
}

/// Turns each edge into a path of bytes.
struct ByteEncoder<'a> {
    alphabet: &'a InputSymbols,
    symbols: &'a Symbols,
    joins_marks: bool,
    weights: Option<&'a mut Vec<Weight>>,
    /// The acceptors of one character without a name: any but a joined mark, and such a mark.
    unnamed: [Nft; 2],
    nft: Nft,
    /// Each is a node of the graph, then the open nodes of the trie.
    keys: Interner<u32>,
    /// The state for each key.
    states: Vec<StateId>,
    /// The states that stand for those of one of `unnamed`: by the state that they lead to, by
    /// whether they copy, and by whether they read a mark.
    unnamed_keys: Interner<u32>,
    unnamed_copies: Vec<Vec<StateId>>,
}

impl<'a> ByteEncoder<'a> {
    fn run(mut self, graph: &Graph, budget: &Budget) -> Result<Nft, Diagnostic> {
        self.keys.intern(&[0]);
        let mut visited = 0;
        while visited < self.states.len() {
            let (state, key) = (self.states[visited], self.keys.get(visited as u32).to_vec());
            let node = &graph.nodes[key[0] as usize];
            if node.end != INFINITE {
                let last = self.after_weight(state, node.end);
                self.nft.accept(last);
            }
            for edge in &node.edges {
                let source = self.after_weight(state, edge.weight);
                self.edge(source, &key[1..], edge);
                budget.check_states(self.nft.state_count())?;
            }
            budget.spend((key.len() * (1 + self.nft.arcs(state).len())) as u64)?;
            visited += 1;
        }
        Ok(self.nft)
    }

    /// The state that `source` leads to once it has paid a weight, if weights are kept.
    fn after_weight(&mut self, source: StateId, weight: Weight) -> StateId {
        let Some(weights) = self.weights.as_mut().filter(|_| weight != 0) else {
            return source;
        };
        // Equal actions let states merge. Looking only at the latest keeps this linear.
        let recent = weights.len().saturating_sub(64)..weights.len();
        let known = recent.into_iter().find(|&number| weights[number] == weight);
        let action = ActionId(known.unwrap_or(weights.len()) as u32);
        weights.extend(known.is_none().then_some(weight));
        let paid = self.nft.add_state();
        self.nft
            .add_arc(source, Arc::writing(Output::Action(action), paid));
        paid
    }

    fn state(&mut self, node: u32, open: &[u32]) -> StateId {
        let number = match open {
            [] => self.keys.intern(&[node]),
            _ => self.keys.intern(&[&[node], open].concat()),
        };
        if number as usize == self.states.len() {
            self.states.push(self.nft.add_state());
        }
        self.states[number as usize]
    }

    fn edge(&mut self, source: StateId, open: &[u32], edge: &Edge) {
        match edge.input {
            Label::Text(id) => self.symbol(source, open, id, edge),
            Label::Unknown | Label::OtherMark => {
                let is_mark = edge.input == Label::OtherMark;
                for &id in &self.alphabet.parts {
                    if is_mark == (self.joins_marks && starts_with_mark(self.symbols.text(id))) {
                        self.symbol(source, open, id, edge);
                    }
                }
                let last = self.after_wildcard(edge);
                self.unnamed_character(source, last, edge.output == Label::Identity, is_mark);
            }
            Label::OtherByte => {
                let target = self.after_wildcard(edge);
                let output = copy_if(edge.output == Label::Identity);
                for run in self.alphabet.other_bytes.chunk_by(|a, b| b - a == 1) {
                    let input = Some(bytes(run[0], run[run.len() - 1]));
                    add_arc(&mut self.nft, source, input, output, target);
                }
            }
            _ => {
                let target = self.state(edge.target, open);
                self.chain(source, b"", self.text(edge.output), target);
            }
        }
    }

    fn text(&self, label: Label) -> &'a [u8] {
        match label {
            Label::Text(id) => self.symbols.text(id),
            _ => b"",
        }
    }

    fn symbol(&mut self, source: StateId, open: &[u32], id: SymbolId, edge: &Edge) {
        let input = self.symbols.text(id);
        let output = if edge.output == Label::Identity {
            input
        } else {
            self.text(edge.output)
        };
        if let Some(open) = self.alphabet.trie.advance(open, input) {
            let target = self.state(edge.target, &open);
            self.chain(source, input, output, target);
        }
    }

    /// The state from which the edge's output is written, once something unnamed has been read.
    fn after_wildcard(&mut self, edge: &Edge) -> StateId {
        let (target, output) = (self.state(edge.target, &[]), self.text(edge.output));
        if output.is_empty() {
            return target;
        }
        let writing = self.nft.add_state();
        self.chain(writing, b"", output, target);
        writing
    }

    /// Paths that read one character without a name. All but their first arcs are shared.
    fn unnamed_character(&mut self, source: StateId, last: StateId, copies: bool, is_mark: bool) {
        let (model, nft) = (&self.unnamed[usize::from(is_mark)], &mut self.nft);
        let copy_arcs = |nft: &mut Nft, from: usize, to: StateId, states: &[StateId]| {
            for arc in model.arcs(StateId::new(from)) {
                let target = states[arc.target.index()];
                add_arc(nft, to, arc.input, copy_if(copies), target);
            }
        };
        let key = self
            .unnamed_keys
            .intern(&[last.0, copies.into(), is_mark.into()]) as usize;
        if key == self.unnamed_copies.len() {
            let is_inner = |state| state != 0 && !model.is_accepting(StateId::new(state));
            let mut states = Vec::new();
            for state in 0..model.state_count() {
                states.push(if is_inner(state) {
                    nft.add_state()
                } else {
                    last
                });
            }
            for inner in (0..states.len()).filter(|&state| is_inner(state)) {
                copy_arcs(nft, inner, states[inner], &states);
            }
            self.unnamed_copies.push(states);
        }
        copy_arcs(nft, 0, source, &self.unnamed_copies[key]);
    }

    /// A path that reads `input` and writes `output`.
    fn chain(&mut self, mut source: StateId, input: &[u8], output: &[u8], last: StateId) {
        let length = input.len().max(output.len()).max(1);
        for at in 0..length {
            let target = if at + 1 == length {
                last
            } else {
                self.nft.add_state()
            };
            let output = match output.get(at) {
                None => Output::Nothing,
                Some(byte) if input.get(at) == Some(byte) => Output::Copy,
                Some(&byte) => Output::Symbol(byte.into()),
            };
            let input = input.get(at).map(|&byte| bytes(byte, byte));
            add_arc(&mut self.nft, source, input, output, target);
            source = target;
        }
    }
}

fn add_arc(
    nft: &mut Nft,
    source: StateId,
    input: Option<SymbolRange>,
    output: Output,
    target: StateId,
) {
    let arc = Arc {
        input,
        output,
        target,
    };
    nft.add_arc(source, arc);
}

fn copy_if(copies: bool) -> Output {
    if copies {
        Output::Copy
    } else {
        Output::Nothing
    }
}

fn bytes(first: u8, last: u8) -> SymbolRange {
    SymbolRange {
        first: first.into(),
        last: last.into(),
    }
}
