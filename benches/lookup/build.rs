//! Compiles each workload in each way that the races compare.

use std::{env, path::PathBuf};

use fst_build::{Error, Map, Optimize, Set, Strategy};
use lookup_data::Workload;

/// `Strategy::Code` refuses the large list.
const MOST_KEYS_AS_CODE: usize = 1000;

fn main() -> Result<(), Error> {
    let folder = PathBuf::from(env::var("OUT_DIR").expect("Cargo runs this"));
    let profile = |name: &str| folder.join(format!("{name}.txt"));
    for name in Workload::NAMES {
        let Workload { keys, queries } = Workload::named(name);
        lookup_data::write_profile(&profile(name), &queries.profiling);
        let set = |way: &str| {
            let set = Set::new(format!("{}_{way}", name.to_uppercase()));
            set.words(&keys).profile(profile(name))
        };
        set("DEFAULT").compile()?;
        set("SPEED").optimize(Optimize::Speed).compile()?;
        set("SIZE").optimize(Optimize::Size).compile()?;
        if keys.len() <= MOST_KEYS_AS_CODE {
            set("CODE").strategy(Strategy::Code).compile()?;
            set("TABLE").strategy(Strategy::Table).compile()?;
        }
    }
    let entries = lookup_data::numbered_words(100_000);
    let map = |name| {
        let entries = entries.iter().map(|(key, value)| (key, value));
        Map::new(name)
            .entries(entries)
            .value_type("u32")
            .profile(profile("english"))
    };
    map("NUMBERS_DEFAULT").compile()?;
    map("NUMBERS_SPEED").optimize(Optimize::Speed).compile()?;
    Set::new("SUGGESTIONS")
        .words(lookup_data::words())
        .compile()
}
