//! A grammar file compiles, or gets an error that can be drawn.

#![no_main]

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    if let Err(error) = fst_build::__private::check_source("input.fst", source) {
        assert!(!error.to_string().is_empty());
    }
});
