//! Machines that are compressed, as Debian ships them.

use fst_base::diagnostic::Diagnostic;

/// The text of a file, which is `bytes` unless they are compressed.
pub fn unpack(name: &str, bytes: Vec<u8>) -> Result<Vec<u8>, Diagnostic> {
    if !bytes.starts_with(b"\x1F\x8B") {
        return Ok(bytes);
    }
    fst_base::exports::refuse(name, &bytes)?;
    inflate(name, &bytes)
}

#[cfg(feature = "gzip")]
fn inflate(name: &str, bytes: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    use std::io::Read;

    /// Several times the largest machine that `max_states` lets through by default.
    const MOST_BYTES: u64 = 1 << 30;

    let mut text = Vec::new();
    let mut reader = flate2::bufread::MultiGzDecoder::new(bytes).take(MOST_BYTES);
    match reader.read_to_end(&mut text) {
        Ok(_) if reader.limit() > 0 => Ok(text),
        Ok(_) => Err(Diagnostic::new(format!(
            "`{name}` unpacks to more than the limit of 1 GiB"
        ))),
        Err(cause) => Err(Diagnostic::new(format!(
            "`{name}` is damaged or cut short: {cause}"
        ))),
    }
}

#[cfg(not(feature = "gzip"))]
fn inflate(name: &str, _: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    Err(Diagnostic::new(format!("`{name}` is compressed with gzip"))
        .help("turn on the feature `gzip` of fst-build or fst-macros, or unpack it with `gunzip`"))
}
