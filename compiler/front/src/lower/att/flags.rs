//! Flag diacritics: symbols that read nothing, but set and test features along a path.

use fst_automata::Budget;
use fst_base::collections::Interner;
use fst_base::diagnostic::Diagnostic;
use fst_base::options::Dialect;
use rustc_hash::FxHashMap;

use super::graph::{Edge, Graph, Node, reach};
use crate::syntax::att::dialect::Reading;
use crate::syntax::att::rows::Rows;
use crate::syntax::att::symbols::{Label, SymbolId, Symbols, parse_flag};

/// What a feature is set to: [`UNSET`], a value, which is even, or anything but a value, which is
/// that value plus one.
type Setting = u32;

const UNSET: Setting = 0;

#[derive(Clone, Copy)]
enum Operation {
    Set(Setting),
    Require(Setting),
    RequireAny,
    Disallow(Setting),
    Unify(Setting),
}

struct Flag {
    feature: usize,
    operation: Operation,
}

impl Operation {
    /// The setting afterwards, or `None` if the path is barred.
    fn apply(self, setting: Setting, dialect: Dialect) -> Option<Setting> {
        let allows = |value| setting == value || (setting % 2 == 1 && setting != value + 1);
        match self {
            Self::Set(new) => Some(new),
            Self::Require(value) => (setting == value).then_some(setting),
            Self::RequireAny => (setting != UNSET).then_some(setting),
            // Only foma counts "anything but x" as a way of being y.
            Self::Disallow(value) if dialect == Dialect::Foma => {
                (!allows(value)).then_some(setting)
            }
            Self::Disallow(value) => (setting != value).then_some(setting),
            Self::Unify(value) => (setting == UNSET || allows(value)).then_some(value),
        }
    }
}

/// The paths that the flags allow, without the flags.
pub fn obey(
    graph: Graph,
    reading: &Reading,
    symbols: &Symbols,
    rows: &Rows,
    budget: &Budget,
) -> Result<Graph, Diagnostic> {
    let (flags, feature_count) = collect(&graph, symbols, rows)?;
    if flags.is_empty() {
        return Ok(graph);
    }
    budget.spend((feature_count * rows.rows.len()) as u64)?;
    let tested_later = tested_later(&graph, &flags, feature_count);
    // A key is the setting of each feature, then a node.
    let mut keys = Interner::<u32>::default();
    keys.intern(&vec![UNSET; feature_count + 1]);
    let (mut obedient, mut next) = (Graph::default(), Vec::new());
    while obedient.nodes.len() < keys.len() {
        let key = keys.get(obedient.nodes.len() as u32).to_vec();
        let node = &graph.nodes[key[feature_count] as usize];
        budget.check_states(keys.len())?;
        budget.spend((key.len() * (1 + node.edges.len())) as u64)?;
        let mut edges = Vec::new();
        for edge in &node.edges {
            next.clone_from(&key);
            let mut input = edge.input;
            if let Label::Flag(id) = input {
                let Flag { feature, operation } = flags[&id];
                let Some(setting) = operation.apply(key[feature], reading.style.dialect) else {
                    continue;
                };
                (next[feature], input) = (setting, Label::Empty);
            }
            next[feature_count] = edge.target;
            for feature in 0..feature_count {
                if next[feature] != UNSET && !tested_later[feature][edge.target as usize] {
                    next[feature] = UNSET;
                }
            }
            let target = keys.intern(&next);
            edges.push(Edge {
                input,
                target,
                ..*edge
            });
        }
        let end = node.end;
        obedient.nodes.push(Node { edges, end });
    }
    Ok(obedient)
}

/// The flags that edges read, and the number of features.
fn collect(
    graph: &Graph,
    symbols: &Symbols,
    rows: &Rows,
) -> Result<(FxHashMap<SymbolId, Flag>, usize), Diagnostic> {
    let (mut features, mut values) = (Interner::default(), Interner::default());
    let mut flags = FxHashMap::default();
    for edge in graph.edges() {
        let Label::Flag(id) = edge.input else {
            continue;
        };
        let name = String::from_utf8_lossy(symbols.text(id));
        let (operator, feature, value) = parse_flag(&name).expect("only a flag is labelled as one");
        let value = value.map(|value| 2 + 2 * values.intern(value.as_bytes()));
        let operation = match (operator, value) {
            ('P', Some(value)) => Operation::Set(value),
            ('N', Some(value)) => Operation::Set(value + 1),
            ('C', None) => Operation::Set(UNSET),
            ('R', Some(value)) => Operation::Require(value),
            ('R', None) => Operation::RequireAny,
            ('D', Some(value)) => Operation::Disallow(value),
            ('D', None) => Operation::Require(UNSET),
            ('U', Some(value)) => Operation::Unify(value),
            _ => {
                let error = rows.error(edge.row, format!("the flag `{name}` is not supported"));
                return Err(error.note("P, N and U take a value, R and D may, and C takes none"));
            }
        };
        let feature = features.intern(feature.as_bytes()) as usize;
        flags.insert(id, Flag { feature, operation });
    }
    Ok((flags, features.len()))
}

/// For each feature, the nodes from which a path tests it before setting it. Elsewhere its setting
/// is forgotten, so that settings do not multiply the states.
fn tested_later(
    graph: &Graph,
    flags: &FxHashMap<SymbolId, Flag>,
    feature_count: usize,
) -> Vec<Vec<bool>> {
    let mut links = graph.predecessors();
    let (mut tests, mut sets) = (
        vec![Vec::new(); feature_count],
        vec![Vec::new(); feature_count],
    );
    for (source, node) in graph.nodes.iter().enumerate() {
        for edge in &node.edges {
            if let Label::Flag(id) = edge.input {
                let Flag { feature, operation } = flags[&id];
                match operation {
                    Operation::Set(_) => sets[feature].push((source as u32, edge.target as usize)),
                    _ => tests[feature].push(source as u32),
                }
            }
        }
    }
    let for_feature = |(tests, sets): (Vec<u32>, Vec<(u32, usize)>)| {
        for &(source, target) in &sets {
            if let Some(link) = links[target].iter().position(|&node| node == source) {
                links[target].swap_remove(link);
            }
        }
        let reached = reach(tests, &links);
        for &(source, target) in &sets {
            links[target].push(source);
        }
        reached
    };
    tests.into_iter().zip(sets).map(for_feature).collect()
}
