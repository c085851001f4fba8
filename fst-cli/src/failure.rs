//! Why a command stopped, and its exit status.

use std::{
    fmt::Display,
    io::{self, Write},
    process::ExitCode,
};

use fst_build::__private::Diagnostic;

pub type Result<T = ()> = std::result::Result<T, Failure>;

pub enum Failure {
    /// Some input was not accepted or a file is out of date, and the user has been told where.
    Rejected,
    /// The reader of the output has seen enough.
    ClosedPipe,
    Error(fst_build::Error),
}

impl Failure {
    pub fn reading(name: impl Display, cause: impl Display) -> Self {
        Diagnostic::new(format!("cannot read `{name}`: {cause}")).into()
    }

    pub fn writing(name: impl Display, cause: &io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Diagnostic::new(format!("cannot write {name}: {cause}")).into(),
        }
    }

    pub fn report(self) -> ExitCode {
        match self {
            Self::ClosedPipe => ExitCode::SUCCESS,
            Self::Rejected => ExitCode::from(1),
            Self::Error(error) => {
                complain(error);
                ExitCode::from(2)
            }
        }
    }
}

/// Unlike `eprintln!`, this does not panic if standard error is closed.
pub fn complain(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

impl From<fst_build::Error> for Failure {
    fn from(error: fst_build::Error) -> Self {
        Self::Error(error)
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Error(diagnostic.into())
    }
}
