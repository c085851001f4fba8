//! A built static in a format other than Rust.

use fst_base::diagnostic::Diagnostic;
use fst_driver::{Automaton, Built};

use crate::{att, paged, phf};

pub trait Export {
    /// The bytes of a paged dictionary.
    fn paged(&self, block_size: usize) -> Result<Vec<u8>, Diagnostic>;

    /// A static of the `phf` crate, as Rust.
    fn phf(&self) -> Result<String, Diagnostic>;

    /// The machine in the AT&T text format.
    fn att(&self) -> Result<String, Diagnostic>;
}

impl Export for Built {
    fn paged(&self, block_size: usize) -> Result<Vec<u8>, Diagnostic> {
        let bytes = match &self.automaton {
            Automaton::Dictionary(dictionary) => {
                paged::write(dictionary, self.corpus.as_ref(), block_size, self.options())
            }
            _ => Err(Diagnostic::new("only a set or a map can be paged")),
        };
        bytes.map_err(|error| self.blame(error))
    }

    fn phf(&self) -> Result<String, Diagnostic> {
        let text = match &self.automaton {
            Automaton::Dictionary(dictionary) => phf::declare(self.head(), dictionary),
            _ => Err(Diagnostic::new(
                "only a set or a map can be written for `phf`",
            )),
        };
        text.map_err(|error| self.blame(error))
    }

    fn att(&self) -> Result<String, Diagnostic> {
        let text = match &self.automaton {
            Automaton::Transducer(machine) => att::export(machine),
            _ => Err(Diagnostic::new("only a transducer can be written as AT&T").help(
                "declare one that reads the list: `static T: Transducer = words(\"list.txt\");`",
            )),
        };
        text.map_err(|error| self.blame(error))
    }
}
