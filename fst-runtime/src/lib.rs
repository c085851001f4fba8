//! Run-time support for the statics that `fst-macros` and `fst-build` generate.
//!
//! | Type | Is |
//! | --- | --- |
//! | [`Set`] | keys, with exact, prefix, ordered and fuzzy queries |
//! | [`Map`] | the same, with one or more values for each key; a [`ScalarMap`] has integers or characters as keys |
//! | [`DynSet`], [`DynMap`] | handles, whose type is the same for every static |
//! | [`Transducer`] | a function from text to text, for whole inputs, lines or streams |
//! | [`Relation`] | a machine with any number of weighted outputs for a text; needs `alloc` |
//! | [`Lexer`] | rules that cut a text into tokens |
//! | [`paged::Dictionary`] | a set or a map that stays in a file, behind a small cache |
//!
//! All but the last come from the macro `fst_macros::transducer!`, or from a build script by way of
//! [`include_fst!`]. Their parameter `M` is a generated type without size, so every call is
//! dispatched statically. Keys and inputs are strings or bytes alike.
//!
//! The crate is `no_std`. Its features are on by default:
//!
//! - `alloc`: the methods that return a `String` or fill a `Vec`, and transducers of several passes.
//! - `std`: readers, writers and files, and detection of vector instructions at run time.
//! - `local-include`: [`include_fst!`] in the body of a function.

#![no_std]
#![warn(missing_docs)]
#![deny(unsafe_op_in_unsafe_fn, clippy::undocumented_unsafe_blocks)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod dictionary;
mod hint;
pub mod lexer;
pub mod paged;
#[cfg(feature = "alloc")]
pub mod relation;
mod scanner;
pub mod search;
pub mod transducer;
#[doc(hidden)]
pub mod vector;

pub use dictionary::{DynMap, DynScalarMap, DynSet, Map, ScalarMap, Set};
pub use lexer::{DynLexer, Lexer, Unmatched};
#[cfg(feature = "alloc")]
pub use relation::{DynRelation, Relation};
pub use search::Match;
pub use transducer::{DynTransducer, Rejected, Transducer};

/// Declares the statics that a build script compiled.
///
/// The argument is the name given to a builder of `fst-build`, or the stem of a `.fst` file.
/// It stands in a module or, with the default feature `local-include`, in the body of a function.
///
/// ```ignore
/// // After `fst_build::Set::new("WORDS").file("words.txt").compile()` in build.rs:
/// fst_runtime::include_fst!("WORDS");
///
/// assert!(WORDS.contains("cat"));
/// ```
#[macro_export]
macro_rules! include_fst {
    ($name:literal) => {
        $crate::__private::include_items! { $name }
    };
}

#[cfg(not(feature = "local-include"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __include_items {
    ($name:literal) => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", $name, ".rs"));
    };
}

/// What generated code and the compiler need. Not part of the public interface.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "local-include")]
    pub use fst_include::include_items;

    #[cfg(not(feature = "local-include"))]
    pub use crate::__include_items as include_items;
    pub use crate::dictionary::__support as dictionary;
    pub use crate::lexer::__support as lexer;
    #[cfg(feature = "alloc")]
    pub use crate::relation::__support as relation;
    pub use crate::scanner::__support as scanner;
    pub use crate::transducer::__support as transducer;

    /// Gives a type the lifetimes that it would have in a `static`: those left out of a function's
    /// result are its argument's. An associated type could not leave them out.
    pub trait Returns {
        type Output;
    }

    impl<T, F: FnOnce(&'static ()) -> T> Returns for F {
        type Output = T;
    }
}
