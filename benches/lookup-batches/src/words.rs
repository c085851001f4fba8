//! The large list, for the build script and for the races.

use std::fs;

/// Debian's Polish word forms and its largest English list: 4,970,105 distinct words.
pub fn millions() -> String {
    let read = |path| fs::read_to_string(path).expect("`benches/run` installs the data");
    read("/usr/share/dict/polish") + &read("/usr/share/dict/american-english-insane")
}
