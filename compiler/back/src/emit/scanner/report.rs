//! The facts about a planned scanner.

use fst_automata::scanner::{Edge, Graph};
use fst_base::sort::Arrange;
use fst_runtime::__private::scanner::layout::FIRST_CLASS;
use proc_macro2::TokenStream;
use quote::format_ident;

use super::code::Writer;
use crate::emit::{self, Target};
use crate::plan::cost::{MISPREDICTION_CYCLES, transducer::BRANCH_BYTES};
use crate::plan::scanner::Plan;
use crate::plan::scanner::code::{Branch, Node};
use crate::report::{Arc, Pass, Report, State};

/// The search for first bytes, for each byte of the text.
const SEARCH_CYCLES: f64 = 0.3;

pub fn report(plan: &Plan, most_states: usize) -> Report {
    let (matchers, threads) = (&plan.scanner.matchers, &plan.scanner.matchers.threads);
    let mut passes = vec![rules(plan, most_states)];
    // Each run takes this many steps, and a search for the next comes after a share of the bytes.
    let runs: f64 = (threads.row(0).iter())
        .map(|it| plan.traffic.visits[it.target as usize])
        .sum();
    let mut each_run = plan.code.cycles / runs.max(1e-3) * f64::from(passes[0].arc_count > 0);
    for (number, keys) in (1..).zip(&plan.dictionaries) {
        let dictionary = emit::dictionary::report(&keys.plan, most_states);
        each_run += dictionary.expected_cycles.max(MISPREDICTION_CYCLES);
        passes.extend(dictionary.passes.into_iter().map(|pass| Pass {
            name: format!("dictionary {number}, of {} keys", keys.plan.keys.len()),
            ..pass
        }));
    }
    let contexts = [("left", &matchers.left, 1), ("right", &matchers.right, 2)];
    for (side, graph, _) in contexts.into_iter().filter(|it| it.1.len() > it.2) {
        passes.push(Pass {
            name: format!("{side} contexts"),
            state_count: graph.len(),
            arc_count: graph.edges.len(),
            formats: vec![("table", graph.len())],
            states: Vec::new(),
        });
    }
    // Emitting the tables counts exactly the bytes that a program gets.
    let nothing = TokenStream::new;
    let mut target = Target::new(nothing(), nothing(), &nothing(), Some(String::new()));
    super::scanner(plan, &format_ident!("Machine"), 0, &mut target);
    let code_bytes =
        |node: &Node| node.search.bytes + node.branches.len() as f64 * BRANCH_BYTES / 2.0;
    Report {
        layout: "scanner".into(),
        tree: Vec::new(),
        passes,
        code_bytes: plan.code.nodes.iter().map(code_bytes).sum::<f64>() as usize,
        table_bytes: target.table_bytes,
        expected_cycles: SEARCH_CYCLES + each_run * plan.starts.density().min(runs.max(0.2)),
        cost_unit: "byte",
    }
}

fn rules(plan: &Plan, most_states: usize) -> Pass {
    let (threads, visits) = (&plan.scanner.matchers.threads, &plan.traffic.visits);
    let mut nodes = vec![None; threads.len()];
    (plan.code.nodes.iter()).for_each(|node| nodes[node.thread as usize] = Some(node));
    let format = |thread: u32| match nodes[thread as usize] {
        Some(Node { skip: Some(_), .. }) => "code with vector search",
        Some(_) => "code",
        None if plan.automata.is_row(thread) => "direct table",
        None => "binary search",
    };
    let mut busiest = Vec::from_iter(1..threads.len() as u32);
    let mut formats = Vec::<(&str, usize)>::new();
    for &thread in &busiest {
        match formats.iter_mut().find(|known| known.0 == format(thread)) {
            Some(known) => known.1 += 1,
            None => formats.push((format(thread), 1)),
        }
    }
    busiest.arrange_by(|&a, &b| visits[b as usize].total_cmp(&visits[a as usize]));
    let states = busiest.iter().take(most_states);
    let mut name = String::from("rules");
    if let Some(alphabet) = &plan.scanner.rules.alphabet {
        name += &format!(", on {} classes beyond ASCII", alphabet.class_count);
    }
    if let Some(keywords) = &plan.scanner.keywords {
        name += &format!(", with {} keywords in a hash", keywords.all.len());
    }
    Pass {
        name,
        state_count: busiest.len(),
        arc_count: threads.edges.len() - threads.bounds[1],
        formats,
        states: (states.map(|&it| state(plan, threads, it, nodes[it as usize], format(it))))
            .collect(),
    }
}

fn state(
    plan: &Plan,
    threads: &Graph,
    thread: u32,
    node: Option<&Node>,
    format: &'static str,
) -> State {
    let (matchers, number) = (&plan.scanner.matchers, |it| plan.automata.of_thread(it));
    let show = |symbol: u32| match symbol.checked_sub(FIRST_CLASS) {
        Some(class) => format!("class {class}"),
        None => format!("'{}'", (symbol as u8).escape_ascii()),
    };
    let arc = |(edge, &traffic): (&Edge, &f64)| Arc {
        input: match edge.first == edge.last {
            true => show(edge.first),
            false => format!("{}..={}", show(edge.first), show(edge.last)),
        },
        output: (matchers.winners_at(edge.target).first())
            .map(|&rule| plan.scanner.rules.written[rule as usize] as usize)
            .map(|effect| format!("rule {}", plan.scanner.rules.origins[effect] + 1))
            .unwrap_or_default(),
        target: number(edge.target),
        traffic,
    };
    let describe = |branch| match branch {
        Branch::Dead => "stop".into(),
        Branch::Again => "loop".into(),
        Branch::Call(target) | Branch::Return(target) => format!("go to {}", number(target)),
        Branch::Character => "look the character up".into(),
    };
    let (shares, tables) = (
        &plan.traffic.edges[threads.bounds[thread as usize]..],
        &format_ident!("SCANNER"),
    );
    State {
        number: number(thread),
        is_start: threads.row(0).iter().any(|entry| entry.target == thread),
        accepting: !matchers.winners_at(thread).is_empty(),
        traffic: plan.traffic.visits[thread as usize],
        format,
        arcs: threads.row(thread).iter().zip(shares).map(arc).collect(),
        search: node.map(|node| {
            node.search
                .explain(|at| describe(node.branches[at as usize]))
        }),
        code: node.map(|node| Writer { plan, tables }.function(node)),
    }
}
