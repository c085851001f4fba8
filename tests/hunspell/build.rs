//! Compiles the small dictionary under every strategy, and a table that needs every option.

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
    let types = Map::new("BUILT_TYPES").file("data/types.txt").skip_lines(1);
    types
        .comment("#")
        .comment("//")
        .delimiter("whitespace")
        .ragged()
        .compile()
}
