//! The facts about planned passes.

use fst_automata::machine::Piece;
use fst_automata::passes::Role;
use fst_automata::{StateId, SymbolRange};
use fst_base::collections::OrderedMap;
use fst_base::diagnostic::quoted;

use super::code::Writer;
use crate::plan::transducer::code::{Branch, Node, Then};
use crate::plan::transducer::{PassPlan, take_text};
use crate::report::{Arc, Pass, Report, State};

/// Longer outputs are cut short.
const MOST_PIECES: usize = 60;

/// For the passes of one node.
pub fn report(passes: &[PassPlan], most_states: usize) -> Report {
    let functions = passes.iter().flat_map(|pass| pass.code.functions());
    let name = |role| match role {
        Role::Plain => "left to right",
        Role::Lookahead { .. } => "lookahead, right to left",
        Role::Writer => "writer, left to right",
    };
    Report {
        passes: Vec::from_iter(
            passes
                .iter()
                .map(|it| pass(it, name(it.role).into(), most_states)),
        ),
        code_bytes: functions
            .flat_map(Node::with_nested)
            .map(Node::bytes)
            .sum::<f64>() as usize,
        expected_cycles: passes.iter().map(|pass| pass.cycles).sum(),
        ..Report::default()
    }
}

/// Where a state's code is.
#[derive(Clone, Copy)]
enum Place<'a> {
    Function(&'a Node),
    Nested(&'a Node),
    InChain,
}

/// For each state, the code that most of its traffic goes through.
fn places(plan: &PassPlan) -> Vec<Option<Place<'_>>> {
    let mut places = vec![None; plan.automaton.states.len()];
    for node in &plan.code.cold {
        places[node.state.index()] = Some(Place::Function(node));
    }
    for node in plan.code.hot.iter().flat_map(Node::with_nested) {
        for state in node.chain.iter().flat_map(|chain| &chain.states) {
            places[state.index()] = Some(Place::InChain);
        }
    }
    for node in plan.code.hot.iter().flat_map(Node::with_nested) {
        places[node.state.index()] = Some(Place::Nested(node));
    }
    for node in &plan.code.hot {
        places[node.state.index()] = Some(Place::Function(node));
    }
    places
}

fn format_of(plan: &PassPlan, state: StateId, place: Option<Place>) -> &'static str {
    match place {
        None => plan.table_formats[state.index()],
        Some(Place::InChain) => "letter chain",
        Some(Place::Function(node) | Place::Nested(node)) => match node {
            Node { run: Some(_), .. } => "code with vector search",
            Node { chain: Some(_), .. } => "letter chain",
            _ => "code",
        },
    }
}

fn pass(plan: &PassPlan, name: String, most_states: usize) -> Pass {
    let places = places(plan);
    let mut formats = OrderedMap::new();
    for (state, &place) in places.iter().enumerate() {
        *formats.get_or_insert(format_of(plan, StateId::new(state), place), 0) += 1;
    }
    let busiest = plan.traffic.busiest().into_iter().take(most_states);
    Pass {
        name,
        state_count: places.len(),
        arc_count: plan
            .automaton
            .states
            .iter()
            .map(|state| state.transitions.len())
            .sum(),
        formats: formats
            .iter()
            .map(|(&format, &count)| (format, count))
            .collect(),
        states: busiest
            .map(|id| state(plan, id, places[id.index()]))
            .collect(),
    }
}

fn state(plan: &PassPlan, id: StateId, place: Option<Place>) -> State {
    let state = &plan.automaton.states[id.index()];
    let arcs = state.transitions.iter().zip(plan.traffic.transitions(id));
    let (node, code) = match place {
        Some(Place::Function(node)) => (Some(node), Some(Writer::new(plan).function(node))),
        Some(Place::Nested(node)) => (
            Some(node),
            Some(Writer::new(plan).node(node, true).into_expression()),
        ),
        _ => (None, None),
    };
    let search = node.and_then(|node| node.search.as_ref());
    State {
        number: plan.numbering.of(id),
        is_start: id == StateId::START,
        accepting: state.end.is_some(),
        traffic: plan.traffic.visits[id.index()],
        format: format_of(plan, id, place),
        arcs: Vec::from_iter(arcs.map(|(transition, &traffic)| Arc {
            input: input(transition.input, plan.role),
            output: output(plan.automaton.output(transition.output)),
            target: plan.numbering.of(transition.target),
            traffic,
        })),
        search: search.map(|(search, branches)| {
            search.explain(|outcome| describe(plan, &branches[outcome as usize]))
        }),
        code,
    }
}

fn describe(plan: &PassPlan, branch: &Branch) -> String {
    let then = match &branch.then {
        Then::Reject => return "reject".into(),
        Then::Again => "loop".into(),
        Then::Go(target) => format!("go to {}", plan.numbering.of(*target)),
        Then::Inline(node) => format!("go to {}", plan.numbering.of(node.state)),
    };
    let again = if branch.advances {
        ""
    } else {
        " with the same byte"
    };
    match output(&branch.output) {
        output if output.is_empty() => format!("{then}{again}"),
        output => format!("{output}, {then}{again}"),
    }
}

fn input(range: SymbolRange, role: Role) -> String {
    let show = |symbol: u32| match role {
        Role::Writer => format!("#{symbol}"),
        _ => format!("'{}'", (symbol as u8).escape_ascii()),
    };
    if range.first == range.last {
        show(range.first)
    } else {
        format!("{}..={}", show(range.first), show(range.last))
    }
}

fn output(all: &[Piece]) -> String {
    let (mut parts, mut pieces) = (Vec::new(), &all[..all.len().min(MOST_PIECES)]);
    while let [piece, rest @ ..] = pieces {
        match piece {
            Piece::Byte(_) => {
                parts.push(quoted(&take_text(&mut pieces)));
                continue;
            }
            Piece::Copy => parts.push("copy".into()),
            Piece::Action { id, .. } => parts.push(format!("@{}", id.0)),
        }
        pieces = rest;
    }
    parts.extend((all.len() > MOST_PIECES).then(|| "…".into()));
    parts.join(" ")
}
