//! The grammar language: what `transducer!` and `.fst` files hold.
//!
//! [`parse`] turns tokens into statics whose bodies are trees with every name resolved.

mod attributes;
mod expression;
pub mod items;
mod map_body;
mod scope;
pub mod text_macros;
mod tokens;
pub mod tree;

pub use items::{Body, Kind, Static, parse, parse_expression};
pub use tokens::Tokens;
pub use tree::{Expr, Import};
