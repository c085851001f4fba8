//! `fstc run`.

mod look_up;
mod position;
mod relation;
mod session;
mod tokens;
mod trace;
mod transduce;

use std::path::PathBuf;

use fst_base::options::Strategy;
use fst_driver::Plan;

use self::session::Session;
use crate::{
    failure::{Failure, Result},
    source::{self, Source},
    streams::{Input, STANDARD},
};

#[derive(clap::Args)]
pub struct Run {
    #[command(flatten)]
    source: Source,
    /// The files to filter, each by itself; - is standard input
    #[arg(value_name = "INPUT", default_value = STANDARD)]
    inputs: Vec<PathBuf>,
    /// Transduce each line by itself, and go on after a rejected one
    #[arg(short, long)]
    lines: bool,
    /// Do not report rejections; the exit status still tells of them
    #[arg(short, long)]
    quiet: bool,
    /// Show the text after each stage, with the rules that fired and their lines
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    search: relation::Search,
}

impl Run {
    pub fn execute(self) -> Result {
        if self.trace {
            return self.source.tracing(|tracer| {
                self.each_input(|session| trace::print(session, tracer, self.lines))
            });
        }
        if let Some(dictionary) = self.source.paged()? {
            return self.each_input(|session| {
                look_up::lines(session, |key, answer| {
                    look_up::paged(&dictionary, key, answer)
                        .map_err(|cause| self.source.unreadable(cause))
                })
            });
        }
        let mut built = self.source.build_one()?;
        built.options_mut().strategy = Strategy::Table;
        let is_map = built.is_map();
        match &source::plan(built)?.plan {
            Plan::Dictionary(plan) => self.each_input(|session| {
                look_up::lines(session, |key, answer| {
                    match plan.look_up(key) {
                        Some(values) if is_map => values.for_each(|value| answer.value(value)),
                        Some(_) => answer.found(),
                        None => {}
                    }
                    Ok(())
                })
            }),
            Plan::Relation(plan) => {
                let relation = plan.load();
                self.each_input(|session| self.search.lines(session, relation, self.source.all))
            }
            Plan::Lexer(plan, values) => {
                let (scanner, values) = (plan.load(), values.shown());
                let lexer = fst_runtime::__private::lexer::load(&scanner);
                self.each_input(|session| tokens::print(session, &lexer, &values, self.lines))
            }
            Plan::Transducer(plan) => {
                let transducer = plan.load::<()>(&[]).expect("the strategy is `Table`");
                self.each_input(|session| match self.lines {
                    true => transduce::lines(session, &transducer),
                    false => transduce::whole(session, &transducer),
                })
            }
        }
    }

    fn each_input(&self, mut filter: impl FnMut(&mut Session) -> Result) -> Result {
        let mut rejected = false;
        for path in &self.inputs {
            let mut session = Session::new(Input::open(path)?, self.quiet);
            // What came before a failure still goes out.
            filter(&mut session).and(session.flush())?;
            rejected |= session.has_rejected();
        }
        if rejected {
            Err(Failure::Rejected)
        } else {
            Ok(())
        }
    }
}
