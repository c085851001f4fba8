//! The build script's statics, behind one type.

use fst_runtime::__private::transducer::Machine;
use fst_runtime::Transducer;
use fst_runtime::transducer::SliceError;

use crate::references::Outcome;
use crate::samples::{SAMPLES, Sample};

include!(concat!(env!("OUT_DIR"), "/statics.rs"));

pub struct Static {
    pub name: &'static str,
    pub sample: &'static Sample,
    pub machine: &'static (dyn Calls + Sync),
}

/// Every variant of one sample.
pub fn variants(sample: &str) -> impl Iterator<Item = &'static Static> {
    STATICS.iter().filter(move |it| it.sample.name == sample)
}

pub trait Calls {
    fn whole(&self, input: &[u8]) -> Outcome;
    fn lines(&self, input: &[u8]) -> Outcome;
    fn chunks(&self, chunks: &mut dyn Iterator<Item = &[u8]>) -> Outcome;
    fn slice(&self, input: &[u8], output: &mut [u8]) -> Result<usize, SliceError>;
    fn accepts(&self, input: &[u8]) -> bool;
    fn copy(
        &self,
        from: &mut dyn std::io::Read,
        to: &mut dyn std::io::Write,
    ) -> std::io::Result<u64>;
}

/// Checks that `call` only appends, and only if it succeeds.
fn appended(call: impl FnOnce(&mut Vec<u8>) -> Result<(), fst_runtime::Rejected>) -> Outcome {
    let mut output = b"kept".to_vec();
    let result = call(&mut output);
    assert_eq!(output.drain(..4).as_slice(), b"kept");
    assert!(result.is_ok() || output.is_empty());
    result.map(|()| output).map_err(|error| error.offset())
}

impl<M: Machine> Calls for Transducer<M> {
    fn whole(&self, input: &[u8]) -> Outcome {
        appended(|output| self.apply_into(input, output))
    }

    fn lines(&self, input: &[u8]) -> Outcome {
        appended(|output| self.apply_lines(input, output))
    }

    fn chunks(&self, chunks: &mut dyn Iterator<Item = &[u8]>) -> Outcome {
        let (mut stream, mut output) = (self.stream(), Vec::new());
        for chunk in chunks {
            stream.feed(chunk, &mut output).map_err(|it| it.offset())?;
        }
        stream.finish(&mut output).map_err(|it| it.offset())?;
        Ok(output)
    }

    fn slice(&self, input: &[u8], output: &mut [u8]) -> Result<usize, SliceError> {
        self.apply_to_slice(input, output)
    }

    fn accepts(&self, input: &[u8]) -> bool {
        self.accepts(input)
    }

    fn copy(
        &self,
        from: &mut dyn std::io::Read,
        to: &mut dyn std::io::Write,
    ) -> std::io::Result<u64> {
        self.copy(from, to)
    }
}
