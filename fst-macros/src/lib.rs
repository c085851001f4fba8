//! The [`transducer!`] macro: sets, maps and string transducers, compiled to specialised Rust.
//!
//! The generated code uses the crate `fst-runtime`, which documents the methods.

#![warn(missing_docs)]
#![forbid(unsafe_code)]

use proc_macro::TokenStream;

/// Declares statics of the types `Set`, `Map` and `Transducer`, and compiles them.
///
/// ```
/// fst_macros::transducer! {
///     pub static KEYWORDS: Set = ["fn", "let", "match"];
///
///     pub static PORTS: Map<u16> = { "http" => 80, "ssh" => 22 };
///
///     let digit = '0'..='9';
///     pub static THOUSANDS: Transducer =
///         replace { digit insert(",") before (digit{3})+ ((any - digit) | end) };
/// }
///
/// assert!(KEYWORDS.contains("let"));
/// assert_eq!(PORTS.get("ssh"), Some(&22));
/// assert_eq!(THOUSANDS.apply("1234567 m").unwrap(), "1,234,567 m");
/// ```
///
/// Options go in front of a static, as in `#[fst(profile = "corpus.txt", ignore_case)]`. Relative
/// paths start at the package's root, and changing a file that was read rebuilds the crate. The
/// macro runs at every build of the crate, so large inputs belong in a build script with `fst-build`.
///
/// The repository's `docs/grammar.md` describes the language, and `docs/options.md` the options.
#[proc_macro]
pub fn transducer(input: TokenStream) -> TokenStream {
    fst_driver::expand(input.into()).into()
}
