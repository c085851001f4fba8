use std::{env, fs, path::Path};

use fst_build::Set;
use harness::data;

fn main() -> Result<(), fst_build::Error> {
    let corpus = Path::new(&env::var("OUT_DIR").unwrap()).join("corpus.txt");
    let text = data::english().profiling;
    // Writing it again would have Cargo run this script again.
    if !fs::read(&corpus).is_ok_and(|old| old == text.as_bytes()) {
        fs::write(&corpus, text).unwrap();
    }
    let words = |name| Set::new(name).file(data::INSANE_WORDS);
    words("PROFILED").profile(corpus).compile()?;
    words("UNPROFILED").compile()
}
