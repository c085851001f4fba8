//! Input that compiles, but is probably not what its author meant.

use std::{cell::RefCell, rc::Rc};

use super::Diagnostic;

/// A kind of warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    DeadRule,
    ConstantContext,
    UnionBeforeArrow,
    DollarReference,
    TrimmedCell,
    FileFormat,
    Compounding,
    EmptyMachine,
}

impl Lint {
    /// Each kind, with the name that the option `allow` takes.
    pub const NAMES: &[(&str, Self)] = &[
        ("dead_rule", Self::DeadRule),
        ("constant_context", Self::ConstantContext),
        ("union_before_arrow", Self::UnionBeforeArrow),
        ("dollar_reference", Self::DollarReference),
        ("trimmed_cell", Self::TrimmedCell),
        ("file_format", Self::FileFormat),
        ("compounding", Self::Compounding),
        ("empty_machine", Self::EmptyMachine),
    ];

    pub fn name(self) -> &'static str {
        let named = Self::NAMES.iter().find(|(_, lint)| *lint == self);
        named.expect("every lint has a name").0
    }
}

#[derive(Clone, Debug)]
pub struct Warning {
    pub lint: Lint,
    pub diagnostic: Diagnostic,
}

/// The warnings of one static. Clones share them, so any stage that holds the options can add one.
#[derive(Clone, Debug, Default)]
pub struct Warnings(Rc<RefCell<Vec<Warning>>>);

impl Warnings {
    /// A file may be read twice and a definition used twice, so a repeated warning is dropped.
    pub fn add(&self, lint: Lint, diagnostic: Diagnostic) {
        let mut raised = self.0.borrow_mut();
        if !raised
            .iter()
            .any(|earlier| earlier.diagnostic.is_same_mistake(&diagnostic))
        {
            raised.push(Warning { lint, diagnostic });
        }
    }

    /// Those added since the last call.
    pub fn take(&self) -> Vec<Warning> {
        self.0.take()
    }
}
