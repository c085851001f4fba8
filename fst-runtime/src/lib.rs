//! Run-time support for the statics that `fst-macros` and `fst-build` generate.

#![no_std]
#![warn(missing_docs)]
#![deny(unsafe_op_in_unsafe_fn, clippy::undocumented_unsafe_blocks)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod dictionary;
pub mod paged;
pub mod transducer;

pub use dictionary::{Map, Set};
pub use transducer::{Rejected, Transducer};

/// Declares the statics that a build script compiled.
///
/// The argument is the name given to a builder of `fst-build`, or the stem of a `.fst` file.
#[macro_export]
macro_rules! include_fst {
    ($name:literal) => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", $name, ".rs"));
    };
}

/// What generated code and the compiler need. Not part of the public interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::dictionary::__support as dictionary;
    pub use crate::transducer::__support as transducer;
}
