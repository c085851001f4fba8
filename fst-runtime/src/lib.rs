//! Run-time support for the statics that `fst-macros` and `fst-build` generate.
//!
//! | Type | Is |
//! | --- | --- |
//! | [`Set`] | keys, with exact, prefix, ordered and fuzzy queries |
//! | [`Map`] | the same, with one or more values for each key |
//! | [`Transducer`] | a function from text to text, for whole inputs, lines or streams |
//! | [`paged::Dictionary`] | a set or a map that stays in a file, behind a small cache |
//!
//! The first three come from the macro `fst_macros::transducer!`, or from a build script by way of
//! [`include_fst!`]. Their parameter `M` is a generated type without size, so every call is
//! dispatched statically. Keys and inputs are strings or bytes alike.
//!
//! The crate is `no_std`. Both of its features are on by default:
//!
//! - `alloc`: the methods that return a `String` or fill a `Vec`, and transducers of several passes.
//! - `std`: readers, writers and files, and detection of vector instructions at run time.

#![no_std]
#![warn(missing_docs)]
#![deny(unsafe_op_in_unsafe_fn, clippy::undocumented_unsafe_blocks)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod dictionary;
mod hint;
pub mod paged;
pub mod transducer;
#[doc(hidden)]
pub mod vector;

pub use dictionary::{Map, Set};
pub use transducer::{DynTransducer, Rejected, Transducer};

/// Declares the statics that a build script compiled.
///
/// The argument is the name given to a builder of `fst-build`, or the stem of a `.fst` file.
/// It stands where a module's items do: inside a function, put a `mod` around it.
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
