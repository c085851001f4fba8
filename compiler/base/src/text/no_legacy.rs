//! Stands in for `legacy.rs` without the feature `encodings`: no such encoding can be named.

use crate::diagnostic::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Legacy {}

impl Legacy {
    pub fn named(label: &str) -> Result<Self, Diagnostic> {
        let message = format!("the encoding `{label}` is neither UTF-8 nor UTF-16");
        Err(Diagnostic::new(message).help(
            "for other encodings, turn on the feature `encodings` of `fst-build` or `fst-macros`",
        ))
    }

    pub fn name(self) -> &'static str {
        match self {}
    }

    pub fn is_single_byte(self) -> bool {
        match self {}
    }

    pub fn decoder(self) -> Decoder {
        Decoder(self)
    }
}

pub struct Decoder(Legacy);

impl Decoder {
    pub fn convert(&mut self, _: &[u8], _: bool, _: &mut Vec<u8>) -> Option<usize> {
        match self.0 {}
    }
}
