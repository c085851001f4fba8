//! Lets `fst_runtime::include_fst!` stand in the body of a function.
//!
//! Among statements `include!` takes only an expression, so a file of items cannot go there. It can
//! go into a module, though, and define a macro that declares the items wherever it is called. Each
//! file needs a module of its own, and only a procedural macro can make a name from a string.

#![forbid(unsafe_code)]

use std::{env, path::Path};

use proc_macro::TokenStream;

/// Declares the items of the file in `OUT_DIR` that a string literal names.
#[proc_macro]
pub fn include_items(literal: TokenStream) -> TokenStream {
    let literal = literal.to_string();
    let name = literal.trim_matches('"');
    let include = |extension| {
        format!(
            r#"::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", {literal}, "{extension}"));"#
        )
    };
    let folder = env::var_os("OUT_DIR").unwrap_or_default();
    // For any other file the plain way works as far as it can, and reports one that is missing.
    let mut code = include(".rs");
    if Path::new(&folder).join(format!("{name}.items")).is_file() {
        let mut module = String::from("__fst_file");
        for byte in name.bytes() {
            module += &format!("{byte:02x}");
        }
        code = format!(
            "mod {module} {{ {} }} {module}::items!();",
            include(".items")
        );
    }
    code.parse().expect("a literal keeps these tokens balanced")
}
