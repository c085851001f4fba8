//! What the formats of a dictionary cost.
//!
//! The times are fitted to the tables of `benches/lookup` that force one layout, alphabet or state
//! format: nanoseconds a look-up, converted to cycles and divided by the steps that it takes.

/// Hashing a key of one word or two and comparing it with its slot.
pub const HASH_CYCLES: f64 = 10.0;
/// Hashing and comparing each 16 bytes of a long key.
pub const HASH_CHUNK_CYCLES: f64 = 8.0;
/// For each of the hash's three tables that has keys.
pub const HASH_CODE_BYTES: f64 = 200.0;

/// One step in a double array.
pub const UNIT_CYCLES: f64 = 5.0;
/// On top of that, for units whose size the processor cannot scale an index by.
pub const ODD_UNIT_CYCLES: f64 = 1.0;
pub const DOUBLE_ARRAY_CODE_BYTES: f64 = 100.0;

/// Mapping a byte to its class.
pub const CLASS_CYCLES: f64 = 0.5;
/// Decoding a character and mapping it to its code.
pub const CHARACTER_CYCLES: f64 = 4.0;

/// Reading a state's header, choosing by its format and following a link.
pub const STATE_CYCLES: f64 = 20.0;
/// Each entry of a list that is passed over.
pub const LIST_ENTRY_CYCLES: f64 = 1.5;
/// Each halving of a binary search.
pub const BINARY_STEP_CYCLES: f64 = 7.0;
/// Hashing a code, displacing it and dividing.
pub const STATE_HASH_CYCLES: f64 = 30.0;
pub const DIRECT_CYCLES: f64 = 2.0;
/// Comparing a chain of letters in a table.
pub const CHAIN_CYCLES: f64 = 8.0;
pub const STATES_CODE_BYTES: f64 = 700.0;

/// In a state that is code: the call, the test for the key's end and the load.
pub const FUNCTION_CYCLES: f64 = 2.5;
pub const FUNCTION_BYTES: f64 = 24.0;
/// Comparing each eight bytes of a chain in code.
pub const CHAIN_WORD_CYCLES: f64 = 1.0;
pub const CHAIN_WORD_BYTES: f64 = 16.0;
/// Leaving code for a table.
pub const EXIT_CYCLES: f64 = 4.0;
pub const EXIT_BYTES: f64 = 12.0;

/// The bytes of a table that stay in the second-level cache, beside the rest of a program.
const CACHED_BYTES: f64 = 524_288.0;
/// What a load from the other bytes adds, after the overlap with the next look-ups.
const UNCACHED_LOAD_CYCLES: f64 = 60.0;
/// The share of a walk's steps that go to a state which few others visit.
pub const SCATTERED_STEPS: f64 = 0.3;

/// What so many loads from anywhere in a table lose to the cache.
pub fn cache_cycles(loads: f64, table_bytes: usize) -> f64 {
    loads * UNCACHED_LOAD_CYCLES * (1.0 - CACHED_BYTES / CACHED_BYTES.max(table_bytes as f64))
}
