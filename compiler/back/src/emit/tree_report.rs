//! The facts about a planned transducer: its tree, and those of each node.

use fst_automata::tree::Node;
use proc_macro2::TokenStream;

use super::{Target, scanner, transducer};
use crate::plan::tree::{NodePlan, Plan, Tables};
use crate::report::{Pass, Report, TreeLine};

pub fn report(plan: &Plan, most_states: usize) -> Report {
    // Emitting the tables counts exactly the bytes that a program gets.
    let nothing = TokenStream::new;
    let mut target = Target::new(nothing(), nothing(), &nothing(), Some(String::new()));
    transducer::generate(plan, None, &mut target);
    let mut all = Report {
        layout: plan.layout(),
        table_bytes: target.table_bytes,
        cost_unit: "byte",
        ..Report::default()
    };
    let mut walk = Walk {
        plan,
        most_states,
        is_described: vec![false; plan.nodes.len()],
    };
    all.expected_cycles = walk.add(plan.nodes.len() - 1, &mut Vec::new(), &mut all);
    all
}

struct Walk<'a> {
    plan: &'a Plan,
    most_states: usize,
    is_described: Vec<bool>,
}

impl Walk<'_> {
    /// Adds a node and its parts to `all`, and returns their cycles. `path` has the way to it.
    fn add(&mut self, node: usize, path: &mut Vec<String>, all: &mut Report) -> f64 {
        let NodePlan {
            tree,
            tables,
            parts,
        } = &self.plan.nodes[node];
        let outcome =
            |(form, outcome): &(&str, Result<fst_automata::tree::Cost, String>)| match outcome {
                Ok(cost) => format!(
                    "as {form}: about {:.1} cycles per byte, in {:.0} KB",
                    cost.cycles,
                    cost.bytes / 1000.0
                ),
                Err(reason) => format!("not as {form}: {reason}"),
            };
        let place = path.last().map_or(String::new(), |it| format!("{it}: "));
        all.tree.push(TreeLine {
            depth: path.len(),
            text: format!("{place}{} for {}", tree.form(), tree.label),
            notes: tree.candidates.iter().map(outcome).collect(),
        });
        let (own, kind) = match tables {
            Tables::Passes(passes) => (transducer::report(passes, self.most_states), ""),
            Tables::Scanner(plan) => (scanner::report(plan, self.most_states), "scanner, "),
            Tables::Split(_) | Tables::None => (Report::default(), ""),
        };
        if !std::mem::replace(&mut self.is_described[node], true) {
            all.code_bytes += own.code_bytes;
            all.passes
                .extend(own.passes.into_iter().map(|pass| match &path[..] {
                    [] => pass,
                    _ => Pass {
                        name: format!("{}: {kind}{}", path.join(", "), pass.name),
                        ..pass
                    },
                }));
        }
        // A byte goes through every stage of a pipeline, but through about one part of any other node.
        let (is_pipeline, mut in_parts) = (matches!(tree.node, Node::Pipeline(_)), 0.0);
        for (number, &part) in (1..).zip(parts) {
            path.push(format!(
                "{} {number}",
                if is_pipeline { "stage" } else { "part" }
            ));
            let cycles = self.add(part, path, all);
            in_parts = if is_pipeline {
                in_parts + cycles
            } else {
                cycles.max(in_parts)
            };
            path.pop();
        }
        let cutting = if matches!(tables, Tables::Split(_)) {
            crate::plan::cost::SPLIT_STEP_CYCLES
        } else {
            0.0
        };
        own.expected_cycles + cutting + in_parts
    }
}
