//! Sets and maps, and the types that their queries take and return.

pub(crate) mod case;
mod case_table;
mod dyn_map;
mod dyn_scalar_map;
mod dyn_set;
mod each;
mod exact;
mod layout;
mod machine;
mod map;
mod ordered;
mod prefixes;
mod scalar;
mod scalar_map;
mod set;
mod tables;
mod text;
mod utf8;
mod values;

pub use dyn_map::DynMap;
pub use dyn_scalar_map::DynScalarMap;
pub use dyn_set::DynSet;
pub use machine::{MapMachine, ScalarMachine, SetMachine, Utf8Keys, ValueType};
pub use map::Map;
#[cfg(feature = "alloc")]
pub use ordered::{DynEntries, Entries, KeyRange, Keys, Nearest};
pub use prefixes::{PrefixEntries, Prefixes};
pub use scalar::Scalar;
pub use scalar_map::ScalarMap;
pub use set::Set;
pub use text::Text;
pub use values::Values;

#[doc(hidden)]
pub mod __support {
    pub use super::case::{Case, Folded, fold, fold_first};
    pub use super::each::{BATCH, Batch, MISSING};
    pub use super::exact::look_up;
    pub use super::layout::code::{Later, resume, strip_folded};
    pub use super::layout::code_map::CodeMap;
    pub use super::layout::double_array::DoubleArray;
    pub use super::layout::hash::{self, Buckets, KeyHash, WordSlots};
    pub use super::layout::states::{self, States};
    pub use super::layout::{Cursor, Walker};
    pub use super::machine::{
        ExactBy, MapMachine, ScalarMachine, SetMachine, Shape, Utf8Keys, ValueType,
    };
    pub use super::map::map;
    pub use super::ordered::Graph;
    pub use super::scalar_map::scalar_map;
    pub use super::set::set;
    pub use super::tables::{Aligned, PackedInts, Texts};
    pub use super::values::{ValueLists, integers};
    pub use crate::hint::cold_path;
    pub use crate::{scanner::__support as scanner, vector::ByteSet};
}
