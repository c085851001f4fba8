//! The peers that are slow to compile, apart so that a change of ours does not rebuild them.

use lookup_data::{count, sum};
use phf_shared::ptrhash;

/// Named functions that count the queries that are keys, or sum their values.
pub type Peers = &'static [(&'static str, fn(&[&str]) -> usize)];

/// What `phf::Set` is under its feature `ptrhash`. The feature replaces the default layout, so to
/// have both in one program this calls the generator and the two functions that `phf` calls.
struct PtrHash {
    seed: u64,
    pilots: &'static [u8],
    remap: &'static [u32],
    keys: &'static [&'static str],
}

impl PtrHash {
    #[inline]
    fn contains(&self, key: &str) -> bool {
        let hash = ptrhash::hash(key, &self.seed);
        let index = ptrhash::get_index(self.seed, hash, self.pilots, self.remap, self.keys.len());
        self.keys[index as usize] == key
    }
}

include!(concat!(env!("OUT_DIR"), "/peers.rs"));
