//! Compiles the large word list as a static, with a profile and without.

use std::{env, path::Path};

use fst_build::Set;
use harness::data;

fn main() -> Result<(), fst_build::Error> {
    let corpus = Path::new(&env::var("OUT_DIR").expect("Cargo runs this")).join("corpus.txt");
    lookup_data::write_profile(&corpus, &lookup_data::english_text().profiling);
    let list = data::read(data::INSANE_WORDS);
    let words = |name| Set::new(name).words(list.lines().take(lookup_data::MOST_KEYS));
    words("PROFILED").profile(corpus).compile()?;
    words("UNPROFILED").compile()
}
