//! Writing the outputs that a relation has for each line.

use std::{cell::RefCell, fmt::Write};

use fst_runtime::DynRelation;

use super::{
    look_up::{self, Answer},
    session::Session,
};
use crate::failure::Result;

#[derive(clap::Args)]
pub struct Search {
    /// With --all, write only this many of the cheapest outputs for a line
    #[arg(long, value_name = "COUNT", requires = "all", value_parser = clap::value_parser!(u64).range(1..))]
    best: Option<u64>,
    /// The limit on a relation's search for one line's outputs
    #[arg(long, alias = "max_steps", value_name = "STEPS")]
    max_steps: Option<usize>,
}

impl Search {
    /// Writes the line, a tab and an output for `all` outputs, or else just the best output.
    pub fn lines(&self, session: &mut Session, relation: DynRelation, all: bool) -> Result {
        let mut outputs = relation.outputs("");
        if let Some(steps) = self.max_steps {
            outputs = outputs.max_steps(steps);
        }
        let most = if all {
            self.best.unwrap_or(u64::MAX)
        } else {
            1
        };
        let state = RefCell::new((outputs, WeightColumn::default()));
        look_up::lines(session, |line, answer: &mut Answer| {
            let (outputs, weights) = &mut *state.borrow_mut();
            outputs.restart(line);
            for _ in 0..most {
                let Some(output) = outputs.next_ref() else {
                    break;
                };
                match (all, relation.is_weighted()) {
                    (false, _) => answer.line(&[output.bytes()]),
                    (true, false) => answer.value(output.bytes()),
                    (true, true) => {
                        answer.line(&[line, b"\t", output.bytes(), weights.text(output.weight())])
                    }
                }
            }
            if let Some(cut) = outputs.cut_short() {
                answer.problem = Some(format!("cut short: {cut}; see `--best` and `--max-steps`"));
            }
            Ok(())
        })
    }
}

/// Keeps the last weight's text, since writing a number takes as long as analysing a word.
#[derive(Default)]
struct WeightColumn {
    weight: Option<f64>,
    text: String,
}

impl WeightColumn {
    fn text(&mut self, weight: f64) -> &[u8] {
        if self.weight.replace(weight) != Some(weight) {
            self.text.clear();
            write!(self.text, "\t{weight}").expect("a string takes any text");
        }
        self.text.as_bytes()
    }
}
