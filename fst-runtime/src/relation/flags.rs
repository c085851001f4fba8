//! Flag diacritics: arcs that read nothing, but set and test features along a path.

/// What a feature is set to: [`UNSET`], a value, which is even, or "anything but" a value, which is
/// that value plus one.
pub type Setting = u16;

/// Every feature's setting at the start.
pub const UNSET: Setting = 0;

/// What a flag does with its feature and its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Set,
    Require,
    /// Bars the path if the setting is the operand.
    Disallow,
    /// foma's `D`, which also counts "anything but x" as a way of being y.
    DisallowCompatible,
    Unify,
    /// The operand is another feature, which must have the same setting.
    Equal,
}

impl Operation {
    /// In the order of their numbers.
    pub const ALL: [Self; 6] = [
        Self::Set,
        Self::Require,
        Self::Disallow,
        Self::DisallowCompatible,
        Self::Unify,
        Self::Equal,
    ];
}

/// One flag, with its feature and its value numbered.
#[derive(Clone, Copy, Debug)]
pub struct Flag {
    pub operation: Operation,
    pub feature: u16,
    pub operand: Setting,
}

impl Flag {
    /// The feature's setting afterwards, or `None` if the path is barred.
    #[inline(always)]
    pub fn apply(self, settings: &[Setting]) -> Option<Setting> {
        let (setting, operand) = (settings[usize::from(self.feature)], self.operand);
        let is_compatible = setting == operand || (setting % 2 == 1 && setting != operand | 1);
        let passes = match self.operation {
            Operation::Set => return Some(operand),
            Operation::Unify => return (setting == UNSET || is_compatible).then_some(operand),
            Operation::Require => setting == operand,
            Operation::Disallow => setting != operand,
            Operation::DisallowCompatible => !is_compatible,
            Operation::Equal => setting == settings[usize::from(operand)],
        };
        passes.then_some(setting)
    }
}
