//! The texts that are profiled on and measured on. The build script has this module too.

use std::fs;

use harness::data::{self, Halves};

/// 1.4 MB of indented JSON: the languages and the regions of `iso-codes`, dealt out line by line.
pub fn json() -> Halves {
    let read = |name| data::read(&format!("/usr/share/iso-codes/json/iso_{name}.json"));
    Halves::deal((read("639-3") + &read("3166-2")).split_inclusive('\n'))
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
