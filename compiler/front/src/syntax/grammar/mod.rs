//! The grammar language: what `transducer!` and `.fst` files hold.
//!
//! [`parse`] turns tokens into statics whose bodies are trees with every name resolved.

mod attributes;
mod conditional_entries;
mod expression;
pub mod items;
mod lexer_body;
mod map_body;
mod scalar_keys;
mod scope;
pub mod text_macros;
mod tokens;
pub mod tree;

pub use conditional_entries::settle_one_condition;
pub use items::{Body, Kind, Static, parse, parse_expression, parse_with_let};
pub use tokens::Tokens;
pub use tree::{Expr, Import};
