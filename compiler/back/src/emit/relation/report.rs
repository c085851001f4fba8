//! The facts about a planned relation.

use fst_automata::flat::Edge;
use fst_automata::relation::{NO_INPUT, Relation};
use fst_base::diagnostic::quoted;
use fst_base::sort::Arrange;
use fst_runtime::__private::relation::layout::END;

use crate::plan::relation::{Automaton, Format, Part, Plan, Tables};
use crate::report::{Arc, Pass, Report, State, TreeLine};

/// Each format's name, and a rough number of cycles for a visit. All but a link are likely to
/// mispredict a branch or two, and a binary search several more.
const FORMATS: [(Format, &str, f64); 5] = [
    (Format::Link, "chain", 4.0),
    (Format::List, "list", 45.0),
    (Format::Direct, "direct table", 45.0),
    (Format::Binary, "binary search", 90.0),
    (Format::Accept, "accepting", 100.0),
];

pub fn report(plan: &Plan, most_states: usize) -> Report {
    let mut all = Report::default();
    for (number, choice) in (1..).zip(&plan.choices) {
        let own = automaton(&choice.automaton, most_states);
        match &choice.tree {
            None if plan.choices.len() == 1 => return own,
            None => {
                all.tree
                    .push(line(0, format!("choice {number}: one automaton")));
                add(&mut all, own, &format!("choice {number}"));
            }
            Some(root) => {
                all.table_bytes += own.table_bytes;
                all.tree.push(line(0, format!("choice {number}: a tree")));
                add_part(&mut all, root, 1, most_states);
            }
        }
    }
    all.layout = "nondeterministic relation, in parts".into();
    all.cost_unit = "look-up";
    all
}

fn line(depth: usize, text: String) -> TreeLine {
    TreeLine {
        depth,
        text,
        notes: Vec::new(),
    }
}

fn add(all: &mut Report, part: Report, name: &str) {
    let named = |pass: Pass| Pass {
        name: format!("{name}: {}", pass.name),
        ..pass
    };
    all.passes.extend(part.passes.into_iter().map(named));
    all.code_bytes += part.code_bytes;
    all.table_bytes += part.table_bytes;
    all.expected_cycles += part.expected_cycles;
}

fn add_part(all: &mut Report, part: &Part, depth: usize, most_states: usize) {
    let (form, mut own) = match &part.tables {
        Tables::Automaton(tables) => ("one automaton".into(), automaton(tables, most_states)),
        Tables::Function(plan, _) => (
            "function".into(),
            crate::emit::tree_report::report(plan, most_states),
        ),
        Tables::Rules(plan) => (
            "scanner".into(),
            crate::emit::scanner::report(plan, most_states),
        ),
        Tables::Operator(operator) => (format!("{operator:?}").to_lowercase(), Report::default()),
    };
    all.tree
        .push(line(depth, format!("{form} for {}", part.label)));
    let deeper = |line: TreeLine| TreeLine {
        depth: depth + 1 + line.depth,
        ..line
    };
    all.tree.extend(own.tree.drain(..).map(deeper));
    add(all, own, &part.label);
    for operand in &part.operands {
        add_part(all, operand, depth + 1, most_states);
    }
}

fn automaton(plan: &Automaton, most_states: usize) -> Report {
    let graph = &plan.relation.graph;
    let about = |state: usize| FORMATS[plan.formats[state] as usize];
    let visits = |state: usize| f64::from(plan.visits[state]);
    let total: f64 = (0..graph.len()).map(visits).sum();
    let mut busiest = Vec::from_iter(0..graph.len());
    busiest.arrange_by(|&a, &b| visits(b).total_cmp(&visits(a)));
    let describe = |&state: &usize| {
        let row = graph.row(state as u32);
        let traffic = visits(state) / total;
        // Only states are counted, so a state's traffic is shared out as its targets are busy.
        let onward: f64 = row.iter().map(|edge| visits(edge.target as usize)).sum();
        let arc = |edge: &Edge| Arc {
            traffic: traffic * visits(edge.target as usize) / onward.max(f64::MIN_POSITIVE),
            ..describe_arc(&plan.relation, edge)
        };
        State {
            number: state as u32,
            is_start: state == 0,
            accepting: plan.formats[state] == Format::Accept,
            traffic,
            format: about(state).1,
            arcs: row.iter().map(arc).collect(),
            ..State::default()
        }
    };
    let count = |format| plan.formats.iter().filter(|&&used| used == format).count();
    Report {
        layout: "nondeterministic relation".into(),
        tree: Vec::new(),
        passes: vec![Pass {
            name: "relation".into(),
            state_count: graph.len(),
            arc_count: graph.edges.len(),
            formats: FORMATS
                .map(|(format, name, _)| (name, count(format)))
                .into(),
            states: busiest.iter().take(most_states).map(describe).collect(),
        }],
        table_bytes: plan.tables().iter().map(|table| table.len()).sum(),
        expected_cycles: (0..graph.len())
            .map(|state| visits(state) * about(state).2)
            .sum(),
        cost_unit: "look-up",
        ..Report::default()
    }
}

fn describe_arc(relation: &Relation, edge: &Edge) -> Arc {
    let spellings = || {
        relation
            .spellings
            .iter()
            .filter(|(_, symbol)| *symbol == edge.first)
    };
    let input = match (
        edge.first,
        spellings().next(),
        spellings().nth(1).and(spellings().next_back()),
    ) {
        (NO_INPUT, ..) => "nothing".into(),
        (END, ..) => "end".into(),
        (_, Some(first), Some(last)) => format!("{}..={}", quoted(&first.0), quoted(&last.0)),
        (_, Some(only), None) => quoted(&only.0),
        (_, None, _) => "other".into(),
    };
    let effect = &relation.effects[edge.output as usize];
    let text = relation.texts.get(effect.text as usize);
    let weight = effect.weight as f64 * relation.weight_unit as f64 / 1e9;
    let parts = [
        effect
            .flag
            .map(|flag| format!("{:?}({}, {})", flag.operation, flag.feature, flag.operand)),
        effect.copies.then(|| "copy".into()),
        (!text.is_empty()).then(|| quoted(text)),
        (weight != 0.0).then(|| format!("/ {weight}")),
    ];
    Arc {
        input,
        output: Vec::from_iter(parts.into_iter().flatten()).join(" "),
        target: edge.target,
        ..Arc::default()
    }
}
