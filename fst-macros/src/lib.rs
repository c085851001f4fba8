//! The [`transducer!`] macro: sets, maps, lexers and string transducers, compiled to specialised Rust.
//!
//! The generated code uses the crate `fst-runtime`, which documents the methods.

#![warn(missing_docs)]
#![forbid(unsafe_code)]

use proc_macro::TokenStream;

/// Declares statics of the types `Set`, `Map`, `Transducer`, `Lexer` and `Relation`, and compiles them.
///
/// ```
/// fst_macros::transducer! {
///     pub static KEYWORDS: Set = ["fn", "let", "match"];
///
///     pub static PORTS: Map<u16> = { "http" => 80, "ssh" => 22 };
///
///     pub static ESCAPE: Transducer = replace { "<" => "&lt;", "&" => "&amp;" };
/// }
///
/// assert!(KEYWORDS.contains("let"));
/// assert_eq!(PORTS.get("ssh"), Some(&22));
/// assert_eq!(ESCAPE.apply("R&D").unwrap(), "R&amp;D");
/// ```
///
/// Relative paths start at the package's root, and changing a file that was read rebuilds the crate. The
/// macro runs at every build of the crate, so large inputs belong in a build script with `fst-build`.
///
#[doc = include_str!("../grammar.md")]
#[proc_macro]
pub fn transducer(input: TokenStream) -> TokenStream {
    fst_driver::expand(input.into()).into()
}
