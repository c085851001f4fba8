//! How automata are stored, and the algorithms that every kind of them needs.

pub mod closure;
pub mod flat;
pub mod nft;
pub mod partition;
pub mod realtime;
pub mod simulation;
pub mod sorted_paths;
pub mod subsets;
pub mod text;
pub mod tidy;
