//! What a label stands for, and the names that have a fixed meaning.

use fst_base::collections::Interner;
use fst_base::diagnostic::quoted;
use fst_runtime::__private::relation::MARKS;

pub const EMPTY: &str = "@0@";
pub const IDENTITY: &str = "@_IDENTITY_SYMBOL_@";
pub const UNKNOWN: &str = "@_UNKNOWN_SYMBOL_@";

/// Our own addition, as is [`byte_name`], so that machines on bytes can be written down.
pub const OTHER_BYTE: &str = "@_OTHER_BYTE_@";

/// HFST's names for characters that would upset its format.
pub const ESCAPES: [(&str, &str); 3] = [("@_SPACE_@", " "), ("@_TAB_@", "\t"), ("@_COLON_@", ":")];

pub fn byte_name(byte: u8) -> String {
    format!("@_BYTE_{byte:02X}_@")
}

/// An index into [`Symbols`].
pub type SymbolId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    Empty,
    Text(SymbolId),
    Flag(SymbolId),
    /// What the arc reads, which is outside the alphabet.
    Identity,
    /// A character outside the alphabet.
    Unknown,
    /// A byte above 127 that is outside the alphabet.
    OtherByte,
    /// A combining mark outside the alphabet. No file has this label; see `lower::att::marks`.
    OtherMark,
}

/// The text of the symbols and flags.
#[derive(Default)]
pub struct Symbols(Interner<u8>);

impl Symbols {
    pub fn id(&mut self, text: &[u8]) -> SymbolId {
        self.0.intern(text)
    }

    pub fn text(&self, id: SymbolId) -> &[u8] {
        self.0.get(id)
    }

    /// Whether a symbol has several characters.
    pub fn is_long(&self, id: SymbolId) -> bool {
        str::from_utf8(self.text(id)).is_ok_and(|text| text.chars().nth(1).is_some())
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// What a name means in every dialect.
    pub fn label(&mut self, name: &[u8]) -> Label {
        let text = String::from_utf8_lossy(name);
        match &*text {
            _ if !text.contains('@') => Label::Text(self.id(name)),
            EMPTY | "@_EPSILON_SYMBOL_@" => Label::Empty,
            IDENTITY => Label::Identity,
            UNKNOWN => Label::Unknown,
            OTHER_BYTE => Label::OtherByte,
            _ if parse_flag(&text).is_some() => Label::Flag(self.id(name)),
            _ => Label::Text(self.id(&unescape(&text))),
        }
    }

    /// Whether the name is one that only foma, HFST and their like use.
    pub fn is_special(&mut self, name: &[u8]) -> bool {
        !matches!(self.label(name), Label::Text(id) if self.text(id) == name)
    }

    pub fn describe(&self, label: Label) -> String {
        match label {
            Label::Empty => "the empty string".into(),
            Label::Text(id) | Label::Flag(id) => quoted(self.text(id)),
            _ => "any other symbol".into(),
        }
    }
}

fn unescape(name: &str) -> Vec<u8> {
    let hex = name
        .strip_prefix("@_BYTE_")
        .and_then(|rest| rest.strip_suffix("_@"));
    if let Some(byte) = hex.and_then(|hex| u8::from_str_radix(hex, 16).ok()) {
        return vec![byte];
    }
    let replace = |text: String, (name, meaning)| text.replace(name, meaning);
    ESCAPES.into_iter().fold(name.into(), replace).into_bytes()
}

/// The operator, the feature and the value of a name such as `@U.case.nom@`.
pub fn parse_flag(name: &str) -> Option<(char, &str, Option<&str>)> {
    let (operator, rest) = name.strip_prefix('@')?.strip_suffix('@')?.split_once('.')?;
    let operator = operator.parse().ok().filter(|&c| "PNRDCUE".contains(c))?;
    Some(match rest.split_once('.') {
        Some((feature, value)) => (operator, feature, Some(value)),
        None => (operator, rest, None),
    })
}

/// Whether the text starts with a combining mark that foma joins to the symbol before it.
pub fn starts_with_mark(text: &[u8]) -> bool {
    let first = String::from_utf8_lossy(text).chars().next();
    first.is_some_and(|first| MARKS.iter().any(|marks| marks.contains(&first)))
}
