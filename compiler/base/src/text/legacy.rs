//! Code pages and East Asian encodings.

use encoding_rs::DecoderResult;

use super::convert::push_replacement;
use crate::diagnostic::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Legacy(&'static encoding_rs::Encoding);

impl Legacy {
    /// Takes the labels of the WHATWG Encoding Standard, however they are hyphenated.
    pub fn named(label: &str) -> Result<Self, Diagnostic> {
        let spellings = ["-", "_", ""].map(|joint| label.replace(['-', '_'], joint));
        let mut labels = spellings.iter().map(String::as_str).chain([label]);
        let found = labels
            .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()));
        let legacy = found.filter(|encoding| !encoding.name().starts_with("UTF"));
        legacy.map(Self).ok_or_else(|| {
            Diagnostic::new(format!("unknown encoding `{label}`"))
                .help("use a name such as `utf-16le`, `windows-1252`, `shift_jis` or `euc-jp`")
        })
    }

    pub fn name(self) -> &'static str {
        self.0.name()
    }

    pub fn is_single_byte(self) -> bool {
        self.0.is_single_byte()
    }

    pub fn decoder(self) -> Decoder {
        Decoder(self.0.new_decoder_without_bom_handling())
    }
}

pub struct Decoder(encoding_rs::Decoder);

impl Decoder {
    pub fn convert(&mut self, mut chunk: &[u8], last: bool, text: &mut Vec<u8>) -> Option<usize> {
        let (mut buffer, mut first_error) = ([0; 8192], None);
        loop {
            let (result, read, written) =
                self.0
                    .decode_to_utf8_without_replacement(chunk, &mut buffer, last);
            chunk = &chunk[read..];
            text.extend_from_slice(&buffer[..written]);
            match result {
                DecoderResult::InputEmpty => return first_error,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => {
                    first_error.get_or_insert(push_replacement(text));
                }
            }
        }
    }
}
