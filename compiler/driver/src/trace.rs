//! Tells what each stage and each rule of a grammar does to an input.

use std::fmt::Write;

use fst_base::diagnostic::{Diagnostic, quoted};
use fst_base::files::Files;
use fst_front::lower::{Lowering, Shape, Term};
use fst_front::syntax::grammar::{Body, Kind, Static};

use crate::evaluate::{Actor, Derivation, Evaluator, Event};
use crate::excerpt::visible;
use crate::forms::Chooser;

/// The runs of parts for one input. They take some seconds.
const MOST_RUNS: usize = 5_000_000;

pub struct Tracer<'c, 'a, 'b> {
    evaluator: Evaluator<'c, 'a, 'b>,
    stages: Vec<Term>,
}

/// Calls `show` with the tracer of a transducer or a relation.
pub fn tracing<T>(
    item: &Static,
    files: &dyn Files,
    show: impl FnOnce(&mut Tracer) -> T,
) -> Result<T, Diagnostic> {
    let (Kind::Transducer { .. } | Kind::Relation, Body::Expr(expr)) = (&item.kind, &item.body)
    else {
        let message = format!("`{}` has no stages to trace", item.head.name);
        return Err(Diagnostic::new(message).note("only a `Transducer` or a `Relation` has"));
    };
    let term = Term::of_static(&crate::relation::oriented(item, expr), &item.options)?;
    let stages = match term.shape() {
        Shape::Cascade(stages) => stages,
        _ => vec![term],
    };
    let mut lowering = Lowering::new(&item.options, files);
    let mut chooser = Chooser::new(&mut lowering, item);
    let mut evaluator = Evaluator::new(&mut chooser, MOST_RUNS);
    evaluator.keeps_events = true;
    Ok(show(&mut Tracer { evaluator, stages }))
}

impl Tracer<'_, '_, '_> {
    /// Appends the story of `input` to `lines`, and returns whether it has an output.
    pub fn trace(&mut self, input: &[u8], lines: &mut String) -> Result<bool, Diagnostic> {
        self.evaluator.runs_left = MOST_RUNS;
        writeln!(lines, "{}", quoted(input)).ok();
        let mut texts = vec![input.to_vec()];
        for stage in &self.stages {
            let label = visible(&stage.label());
            for text in std::mem::take(&mut texts) {
                let derivations = self.evaluator.outputs(stage, &text)?;
                if derivations.is_empty() {
                    writeln!(lines, "  {label}: rejects {}", quoted(&text)).ok();
                }
                for Derivation { output, events } in derivations {
                    writeln!(lines, "  {label}: {}", outcome(&text, &output)).ok();
                    events.iter().for_each(|event| describe(event, lines));
                    if !texts.contains(&output) {
                        texts.push(output);
                    }
                }
            }
            texts.truncate(crate::evaluate::MOST_OUTPUTS);
        }
        for output in &texts {
            writeln!(lines, "= {}", quoted(output)).ok();
        }
        Ok(!texts.is_empty())
    }
}

fn outcome(input: &[u8], output: &[u8]) -> String {
    match input == output {
        true => "unchanged".into(),
        false => quoted(output),
    }
}

fn describe(event: &Event, lines: &mut String) {
    let Event { input, output, .. } = event;
    let text = match &event.actor {
        Actor::Stage(label) => format!("{}: {}", visible(label), outcome(input, output)),
        Actor::Rule(span, offset) => {
            let line = span
                .line()
                .map_or(String::new(), |it| format!(" on line {it}"));
            let (input, output) = (quoted(input), quoted(output));
            format!("the rule{line}, at byte {offset}: {input} => {output}")
        }
    };
    writeln!(lines, "{}{text}", "  ".repeat(event.depth + 2)).ok();
}
