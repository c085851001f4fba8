//! `fstc`: runs, checks, compiles, profiles and explains finite-state machines.

#![forbid(unsafe_code)]

mod check;
mod compile;
mod explain;
mod failure;
mod kind;
mod profile;
mod progress;
mod run;
mod source;
mod streams;

use std::process::ExitCode;

use clap::Parser;

/// Runs, checks, compiles, profiles and explains finite-state machines.
///
/// The exit status is 0 for success, 1 if `run` rejected some input or `compile --check` found a
/// stale file, and 2 for any other failure.
#[derive(Parser)]
#[command(name = "fstc", version)]
enum Command {
    /// Filter text through a transducer, or look lines up in a dictionary
    Run(run::Run),
    /// Report the mistakes in a file
    Check(check::Check),
    /// Write Rust, a paged dictionary, AT&T or DOT
    Compile(compile::Compile),
    /// Turn a corpus into a small profile that can be committed
    Profile(profile::Profile),
    /// Show what the compiler made of a file, and what it costs
    Explain(explain::Explain),
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Run(run) => run.execute(),
        Command::Check(check) => check.execute(),
        Command::Compile(compile) => compile.execute(),
        Command::Profile(profile) => profile.execute(),
        Command::Explain(explain) => explain.execute(),
    };
    result.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
