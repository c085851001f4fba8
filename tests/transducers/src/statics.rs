//! The build script's statics, behind one type.

use fst_runtime::DynTransducer;

use crate::references::Outcome;
use crate::samples::{SAMPLES, Sample};

include!(concat!(env!("OUT_DIR"), "/statics.rs"));

pub struct Static {
    pub name: &'static str,
    pub sample: &'static Sample,
    pub machine: DynTransducer,
}

/// Every variant of one sample.
pub fn variants(sample: &str) -> impl Iterator<Item = &'static Static> {
    STATICS.iter().filter(move |it| it.sample.name == sample)
}

/// Checks that `call` only appends, and only if it succeeds.
fn appended(call: impl FnOnce(&mut Vec<u8>) -> Result<(), fst_runtime::Rejected>) -> Outcome {
    let mut output = b"kept".to_vec();
    let result = call(&mut output);
    assert_eq!(output.drain(..4).as_slice(), b"kept");
    assert!(result.is_ok() || output.is_empty());
    result.map(|()| output).map_err(|error| error.offset())
}

impl Static {
    pub fn whole(&self, input: &[u8]) -> Outcome {
        appended(|output| self.machine.apply_into(input, output))
    }

    pub fn lines(&self, input: &[u8]) -> Outcome {
        appended(|output| self.machine.apply_lines(input, output))
    }

    pub fn chunks(&self, chunks: &mut dyn Iterator<Item = &[u8]>) -> Outcome {
        let (mut stream, mut output) = (self.machine.stream(), Vec::new());
        for chunk in chunks {
            stream.feed(chunk, &mut output).map_err(|it| it.offset())?;
        }
        stream.finish(&mut output).map_err(|it| it.offset())?;
        Ok(output)
    }
}
