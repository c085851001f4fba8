//! The grammar language: what `transducer!` and `.fst` files hold.
//!
//! [`parse`] turns tokens into statics whose bodies are trees with every name resolved.
//! [`Lowering`] turns one such tree into the entries of a dictionary or into a machine.

mod attributes;
mod blame;
mod classes;
mod expression;
mod items;
mod keys;
mod lower;
mod map_body;
mod mode;
mod realize;
mod scope;
mod tokens;
mod tree;

pub use items::{Body, Kind, Static, parse, parse_expression};
pub use lower::{DefinitionCost, Lowering};
pub use realize::Realized;
pub use tokens::Tokens;
pub use tree::{Expr, Import};
