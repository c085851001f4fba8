//! The automata that tell where the contexts of rules hold. Texts have the symbols up to `last`.

use fst_base::collections::Interner;
use fst_base::sort::sort_set;

use super::{Context, Rule, TEXT_END, TEXT_START};
use crate::Symbol;
use crate::budget::{ARC_WORK, Budget, Limited};
use crate::graph::flat::{Edge, Graph, NONE, gaps, tidy_row};
use crate::graph::subsets::Subsets;

/// In the union of the right contexts, the states for one that has held and one that has failed.
const HELD: u32 = 0;
const FAILED: u32 = 1;

/// The contexts on one side of the rules, each once, and the numbers of each rule's.
fn distinct(rules: &[Rule], side: fn(&Rule) -> &[Context]) -> (Vec<&Context>, Vec<Vec<u32>>) {
    let (mut found, mut of_rule, mut keys) = (Vec::new(), Vec::new(), Interner::<u64>::default());
    for rule in rules {
        let mut numbers = Vec::new();
        for context in side(rule) {
            let address = std::ptr::from_ref(&*context.acceptor).addr();
            let number = keys.intern(&[address as u64, context.negated.into()]);
            if number as usize == found.len() {
                found.push(context);
            }
            numbers.push(number);
        }
        of_rule.push(numbers);
    }
    (found, of_rule)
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
    let (contexts, of_rule) = distinct(rules, |rule| &rule.before);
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
fn add_right(context: &Context, last: Symbol, all: &mut Graph, budget: &Budget) -> Limited<u32> {
    let graph = context.acceptor.input_automaton(budget)?;
    let (found, missing) = match context.negated {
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
        let may_end = is_found_at_end[state as usize] != context.negated;
        all.push_state(&row, if may_end { 0 } else { NONE });
    }
    Ok(start)
}

/// The automaton that reads the whole input. Its ends are numbers in `enabled`, which lists the
/// rules whose left contexts hold.
pub fn left(
    rules: &[Rule],
    last: Symbol,
    enabled: &mut Interner<u32>,
    budget: &Budget,
) -> Limited<Graph> {
    let (contexts, of_rule) = distinct(rules, |rule| &rule.after);
    let (mut graphs, mut restarts) = (Vec::new(), vec![Edge::new(0, last, 0, 0)]);
    let mut offset = 1;
    for context in &contexts {
        let graph = context.acceptor.input_graph(budget)?.merged(budget)?;
        // A context may start anywhere.
        restarts.push(Edge::new(0, last, 0, offset));
        offset += graph.len() as u32;
        graphs.push(graph);
    }
    let (mut all, mut initial) = (Graph::default(), vec![0]);
    all.push_state(&restarts, NONE);
    for (number, graph) in (0..).zip(&graphs) {
        let offset = all.len() as u32;
        let mut is_initial = vec![false; graph.len()];
        is_initial[0] = true;
        anchored(graph, TEXT_START).spread(&mut is_initial);
        for state in 0..graph.len() as u32 {
            initial.extend(is_initial[state as usize].then_some(offset + state));
            let end = if graph.end(state) == NONE {
                NONE
            } else {
                number
            };
            all.push_state(&on_text(graph.row(state), last, offset), end);
        }
    }
    let (mut distinct_found, mut rules_of) = (Interner::default(), Vec::new());
    let mut end_of = |set: &[u32]| {
        let found = ends_of(&all, set);
        let number = distinct_found.intern(&found) as usize;
        if number == rules_of.len() {
            budget.charge(of_rule.len() * ARC_WORK)?;
            let holds =
                |at: &u32| found.binary_search(at).is_ok() != contexts[*at as usize].negated;
            let mut holding = Vec::new();
            for (rule, numbers) in (0..).zip(&of_rule) {
                holding.extend(numbers.iter().all(holds).then_some(rule));
            }
            rules_of.push(enabled.intern(&holding));
        }
        Ok(rules_of[number])
    };
    (all.determinized_with(&initial, &mut end_of, budget)?).merged(budget)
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
