//! The automata that tell where the contexts of rules hold. Texts have the symbols up to `last`.

use fst_base::collections::Interner;
use fst_base::sort::sort_set;

use super::{Context, Rule, TEXT_END, TEXT_START};
use crate::budget::{ARC_WORK, Allowance, Budget, Limited};
use crate::graph::flat::{Edge, Graph, NONE, gaps, tidy_row};
use crate::graph::subsets::Subsets;
use crate::{Nft, Symbol};

/// In the union of the right contexts, the states for one that has held and one that has failed.
const HELD: u32 = 0;
const FAILED: u32 = 1;

/// With more left contexts, those that start alike share their states, as in a trie.
const FEW_CONTEXTS: usize = 16;

/// The rules that have the same left contexts.
#[derive(Clone, Debug, Default)]
pub struct Groups {
    pub rules: Vec<Vec<u32>>,
    pub of_rule: Vec<u32>,
}

/// An automaton for a context, and whether that is negated.
type Test = (Graph, bool);

/// The contexts on one side of the rules, each once, and the numbers of each rule's.
fn distinct(
    rules: &[Rule],
    side: fn(&Rule) -> &[Context],
    automaton: &dyn Fn(&Nft) -> Limited<Graph>,
) -> Limited<(Vec<Test>, Vec<Vec<u32>>)> {
    let (mut found, mut of_rule) = (Vec::new(), Vec::new());
    // Contexts are compared by their addresses first, since one may be large and often used.
    let (mut addresses, mut by_address) = (Interner::<u64>::default(), Vec::new());
    let mut contents = Interner::<u32>::default();
    for rule in rules {
        let mut numbers = Vec::new();
        for Context { acceptor, negated } in side(rule) {
            let address = std::ptr::from_ref(&**acceptor).addr() as u64;
            let known = addresses.intern(&[address, u64::from(*negated)]) as usize;
            if known == by_address.len() {
                let graph = automaton(acceptor)?;
                let mut key = vec![u32::from(*negated)];
                for state in 0..graph.len() as u32 {
                    key.extend([graph.end(state), graph.row(state).len() as u32]);
                    key.extend(
                        (graph.row(state).iter()).flat_map(|it| [it.first, it.last, it.target]),
                    );
                }
                by_address.push(contents.intern(&key));
                if contents.len() > found.len() {
                    found.push((graph, *negated));
                }
            }
            numbers.push(by_address[known]);
        }
        sort_set(&mut numbers);
        of_rule.push(numbers);
    }
    Ok((found, of_rule))
}

/// The edges without the anchors, and with `offset` added to their targets.
fn on_text(row: &[Edge], last: Symbol, offset: u32) -> Vec<Edge> {
    let mut edges = Vec::new();
    for edge in row {
        if edge.first <= last {
            edges.push(Edge::new(
                edge.first,
                edge.last.min(last),
                0,
                offset + edge.target,
            ));
        }
    }
    edges
}

/// Only the edges that read `anchor`. An anchor takes no room, so it may match several times over.
fn anchored(graph: &Graph, anchor: Symbol) -> Graph {
    let mut anchored = Graph::default();
    for state in 0..graph.len() as u32 {
        for edge in graph.row(state) {
            if edge.first <= anchor && anchor <= edge.last {
                anchored.edges.push(*edge);
            }
        }
        anchored.push_state(&[], NONE);
    }
    anchored
}

/// One automaton for what follows a match. Its state 0 reads one more than the number of a rule,
/// and leads to the state for all of that rule's right contexts; it reads 0 for no context at all.
///
/// A missing edge fails. The end of a state is [`NONE`] if the input may not end there.
pub fn right(rules: &[Rule], last: Symbol, budget: &Budget) -> Limited<Graph> {
    let (contexts, of_rule) =
        distinct(rules, |rule| &rule.before, &|it| it.input_automaton(budget))?;
    let (mut all, mut starts) = (Graph::default(), Vec::new());
    all.push_state(&[Edge::new(0, last, 0, HELD)], 0);
    all.push_state(&[], NONE);
    for context in contexts {
        starts.push(add_right(context, last, &mut all, budget)?);
    }
    // The result has the state that picks a rule in front of these sets.
    let (mut subsets, mut row) = (Subsets::new(&all, FAILED), Vec::new());
    row.push(Edge::new(0, 0, 0, subsets.sets.intern(&[HELD]) + 1));
    for (rule, numbers) in (1..).zip(&of_rule) {
        let mut set = vec![HELD];
        set.extend(numbers.iter().map(|&number| starts[number as usize]));
        sort_set(&mut set);
        if !set.contains(&FAILED) {
            row.push(Edge::new(rule, rule, 0, subsets.sets.intern(&set) + 1));
        }
    }
    let mut result = Graph::default();
    // An end of its own keeps that state from merging with another.
    result.push_state(&row, 1);
    while result.len() <= subsets.sets.len() {
        let set = result.len() as u32 - 1;
        subsets.expand(set, &mut row, budget)?;
        let may_end = (subsets.sets.get(set).iter()).all(|&state| all.end(state) != NONE);
        result.push_state(&on_text(&row, last, 1), if may_end { 0 } else { NONE });
    }
    result.merged(budget)
}

/// Adds states that lead to [`HELD`] or [`FAILED`] as soon as they can, and returns the first.
fn add_right(
    (graph, negated): Test,
    last: Symbol,
    all: &mut Graph,
    budget: &Budget,
) -> Limited<u32> {
    let (found, missing) = match negated {
        false => (HELD, FAILED),
        true => (FAILED, HELD),
    };
    if graph.end(0) != NONE {
        return Ok(found);
    }
    budget.charge(graph.size() * 4 * ARC_WORK)?;
    let mut is_found_at_end: Vec<bool> = graph.ends.iter().map(|&end| end != NONE).collect();
    (anchored(&graph, TEXT_END).reversed()).spread(&mut is_found_at_end);
    let start = all.len() as u32;
    for state in 0..graph.len() as u32 {
        let mut row = on_text(graph.row(state), last, start);
        for edge in &mut row {
            if graph.end(edge.target - start) != NONE {
                edge.target = found;
            }
        }
        for gap in gaps(&row, last) {
            row.push(Edge::new(gap.first, gap.last, 0, missing));
        }
        tidy_row(&mut row);
        let may_end = is_found_at_end[state as usize] != negated;
        all.push_state(&row, if may_end { 0 } else { NONE });
    }
    Ok(start)
}

/// The automaton that reads the whole input. Its ends are numbers in `enabled`, which lists the
/// groups whose left contexts hold.
pub fn left(
    rules: &[Rule],
    last: Symbol,
    enabled: &mut Interner<u32>,
    budget: &Budget,
) -> Limited<(Graph, Groups)> {
    let automaton = |acceptor: &Nft| acceptor.input_graph(budget)?.merged(budget);
    let (contexts, of_rule) = distinct(rules, |rule| &rule.after, &automaton)?;
    let (mut groups, mut tests) = (Groups::default(), Interner::<u32>::default());
    // Each group is listed under one context that it needs, or last if it needs none. Then only the
    // groups of the few contexts that are found at a place have to be looked at.
    let mut listed = vec![Vec::new(); contexts.len() + 1];
    for (rule, numbers) in (0..).zip(&of_rule) {
        let group = tests.intern(numbers);
        if group as usize == groups.rules.len() {
            let needed = numbers.iter().find(|&&it| !contexts[it as usize].1);
            listed[needed.map_or(contexts.len(), |&it| it as usize)].push(group);
            groups.rules.push(Vec::new());
        }
        groups.rules[group as usize].push(rule);
        groups.of_rule.push(group);
    }

    let mut finds = Interner::default();
    let (all, initial) = unanchored(&contexts, last, &mut finds, budget)?;
    let (mut distinct_found, mut enabled_by) = (Interner::default(), Vec::new());
    let mut end_of = |set: &[u32]| {
        let mut found = Vec::new();
        for &state in set.iter().filter(|&&state| all.end(state) != NONE) {
            found.extend_from_slice(finds.get(all.end(state)));
        }
        sort_set(&mut found);
        let number = distinct_found.intern(&found) as usize;
        if number == enabled_by.len() {
            let holds = |at: &u32| found.binary_search(at).is_ok() != contexts[*at as usize].1;
            let mut holding = listed[contexts.len()].clone();
            for &context in &found {
                holding.extend_from_slice(&listed[context as usize]);
            }
            budget.charge(holding.len() * ARC_WORK)?;
            holding.retain(|&group| tests.get(group).iter().all(holds));
            sort_set(&mut holding);
            enabled_by.push(enabled.intern(&holding));
        }
        Ok(enabled_by[number])
    };
    let left = all.determinized_with_pruning(&initial, &mut end_of, budget)?;
    Ok((left.merged(budget)?, groups))
}

/// A nondeterministic automaton in which each context may start anywhere, and its first states. Its
/// ends are numbers in `finds`, which lists the contexts that end there.
fn unanchored(
    contexts: &[Test],
    last: Symbol,
    finds: &mut Interner<u32>,
    budget: &Budget,
) -> Limited<(Graph, Vec<u32>)> {
    // State 0 leads to the first state of each context, on 0 for any place and on 1 for the start.
    let (mut union, mut offset) = (Graph::default(), 1);
    for (graph, _) in contexts {
        let mut is_initial = vec![false; graph.len()];
        is_initial[0] = true;
        anchored(graph, TEXT_START).spread(&mut is_initial);
        union.edges.push(Edge::new(0, 0, 0, offset));
        for state in (0..graph.len()).filter(|&state| is_initial[state]) {
            union.edges.push(Edge::new(1, 1, 0, offset + state as u32));
        }
        offset += graph.len() as u32;
    }
    union.push_state(&[], NONE);
    for (number, (graph, _)) in (0..).zip(contexts) {
        let (offset, end) = (union.len() as u32, finds.intern(&[number]));
        for state in 0..graph.len() as u32 {
            let end = if graph.end(state) == NONE { NONE } else { end };
            union.push_state(&on_text(graph.row(state), last, offset), end);
        }
    }
    if contexts.len() > FEW_CONTEXTS {
        let end_of = |set: &[u32]| Ok(finds.intern(&ends_of(&union, set)));
        let shared = |budget: &Budget| union.determinized_with(&[0], end_of, budget);
        if let Ok(shared) = budget.attempt(Allowance::modest(union.size()), shared) {
            union = shared;
        }
    }
    let (mut all, mut initial) = (Graph::default(), vec![0]);
    all.edges.push(Edge::new(0, last, 0, 0));
    for edge in union.row(0) {
        if edge.first == 0 {
            all.edges.push(Edge::new(0, last, 0, edge.target));
        }
        initial.extend((edge.last == 1).then_some(edge.target));
    }
    all.push_state(&[], NONE);
    for state in 1..union.len() as u32 {
        all.push_state(union.row(state), union.end(state));
    }
    Ok((all, initial))
}

/// The distinct ends of some states, of a graph whose ends rise with its states.
pub fn ends_of(graph: &Graph, states: &[u32]) -> Vec<u32> {
    let mut ends = Vec::new();
    for &state in states {
        let end = graph.end(state);
        if end != NONE && ends.last() != Some(&end) {
            ends.push(end);
        }
    }
    ends
}
