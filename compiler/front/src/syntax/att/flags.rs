//! The flag diacritics of a file, with their features and values numbered.

use fst_base::collections::Interner;
use fst_base::options::Dialect;
use fst_runtime::__private::relation::{Flag, Operation, UNSET};

use super::symbols::{SymbolId, parse_flag};

/// A value takes two settings, and settings and features are 16 bits.
const MOST_NAMES: usize = 32_000;

#[derive(Default)]
pub struct Flags {
    /// By symbol.
    flags: Vec<Option<Flag>>,
    features: Interner<u8>,
    values: Interner<u8>,
}

impl Flags {
    pub fn add(&mut self, id: SymbolId, name: &[u8], dialect: Dialect) -> Result<(), String> {
        let name = String::from_utf8_lossy(name);
        let (operator, feature, text) = parse_flag(&name).expect("only a flag is labelled as one");
        if self.features.len().max(self.values.len()) >= MOST_NAMES {
            return Err(format!(
                "the flags have more than {MOST_NAMES} features or values"
            ));
        }
        let value = text.map(|text| 2 + 2 * self.values.intern(text.as_bytes()) as u16);
        let (operation, operand) = match (operator, value, dialect == Dialect::Foma) {
            ('P', Some(value), _) => (Operation::Set, value),
            ('N', Some(value), _) => (Operation::Set, value + 1),
            // HFST overlooks a value here, and foma takes the name for plain text.
            ('C', None, _) | ('C', _, false) => (Operation::Set, UNSET),
            ('R', Some(value), _) => (Operation::Require, value),
            ('R', None, _) => (Operation::Disallow, UNSET),
            ('D', Some(value), true) => (Operation::DisallowCompatible, value),
            ('D', Some(value), false) => (Operation::Disallow, value),
            ('D', None, _) => (Operation::Require, UNSET),
            ('U', Some(value), _) => (Operation::Unify, value),
            ('E', Some(_), true) => {
                let other = self.features.intern(text.unwrap_or_default().as_bytes());
                (Operation::Equal, other as u16)
            }
            _ => {
                return Err(format!(
                    "the flag `{name}` is not supported: P, N and U take a value, R and D may, \
                     only HFST allows one on C, and only foma has E"
                ));
            }
        };
        let feature = self.features.intern(feature.as_bytes()) as u16;
        self.flags
            .resize(self.flags.len().max(id as usize + 1), None);
        self.flags[id as usize] = Some(Flag {
            operation,
            feature,
            operand,
        });
        Ok(())
    }

    pub fn get(&self, id: SymbolId) -> Flag {
        self.flags[id as usize].expect("every flag that an arc reads was added")
    }

    pub fn feature_count(&self) -> usize {
        self.features.len()
    }

    /// A `D` flag whose feature another flag sets to "anything but" some other value. It bars that
    /// path in foma, and not in HFST.
    pub fn disputed(&self) -> Option<SymbolId> {
        let is_disputed = |test: &Flag| {
            test.operation == Operation::DisallowCompatible
                && self.flags.iter().flatten().any(|set| {
                    let is_negative = set.operation == Operation::Set && set.operand % 2 == 1;
                    is_negative && set.feature == test.feature && set.operand != test.operand + 1
                })
        };
        let place = self
            .flags
            .iter()
            .position(|flag| flag.as_ref().is_some_and(is_disputed));
        place.map(|id| id as SymbolId)
    }
}
