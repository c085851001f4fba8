//! Compiles the small dictionary under every strategy, and a table that needs every option.

use std::{env, fs, path::PathBuf, time::UNIX_EPOCH};

use fst_build::{Error, Map, Set, Strategy};

fn main() -> Result<(), Error> {
    let strategies = [
        ("AUTO", Strategy::Auto),
        ("CODE", Strategy::Code),
        ("TABLE", Strategy::Table),
    ];
    for (name, strategy) in strategies {
        let (set, map) = (
            Set::new(format!("{name}_WORDS")),
            Map::new(format!("{name}_STEMS")),
        );
        set.file("data/small.dic").strategy(strategy).compile()?;
        map.file("data/small.dic").strategy(strategy).compile()?;
    }
    Set::new("MANY")
        .file(too_many_to_list())
        .words(["extra"])
        .compile()?;
    let types = Map::new("BUILT_TYPES").file("data/types.txt").skip_lines(1);
    types
        .comment("#")
        .comment("//")
        .delimiter("whitespace")
        .ragged()
        .compile()
}

/// 1,000 prefixes on each of 1,000 long stems, which is over 2²⁸ bytes of forms.
fn too_many_to_list() -> PathBuf {
    let path = PathBuf::from(env::var("OUT_DIR").unwrap()).join("many.dic");
    let (mut affixes, mut stems) = (String::from("PFX P Y 1000\n"), String::new());
    for number in 0..1000 {
        affixes += &format!("PFX P {} p{number}\n", ["0", "s"][number % 2]);
        stems += &format!("s{number:x<300}/P\n");
    }
    for (path, text) in [(path.with_extension("aff"), affixes), (path.clone(), stems)] {
        fs::write(&path, text).unwrap();
        // Cargo would run this again if an input were newer than its last run.
        let file = fs::File::options().write(true).open(path).unwrap();
        file.set_modified(UNIX_EPOCH).unwrap();
    }
    path
}
