//! The texts that are profiled on and measured on. The build script has this module too.

use std::fs;

use harness::data::{self, Halves};

/// Indented JSON from `iso-codes`: 0.9 MB of languages to measure on, and 0.5 MB of regions.
pub fn json() -> Halves {
    let read = |name| data::read(&format!("/usr/share/iso-codes/json/iso_{name}.json"));
    Halves {
        profiling: read("3166-2"),
        measuring: read("639-3"),
    }
}

/// 2 MB of C: the libraries of `libstb-dev`, dealt out one by one.
pub fn c() -> Halves {
    let files = fs::read_dir("/usr/include/stb").expect("`libstb-dev` is installed");
    let mut paths = Vec::from_iter(files.map(|file| file.unwrap().path()));
    paths.sort();
    let read = |path| String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
    Halves::deal(
        Vec::from_iter(paths.iter().map(read))
            .iter()
            .map(String::as_str),
    )
}
