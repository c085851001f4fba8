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
        let unprofiled =
            |way: &str| Set::new(format!("{}_{way}", name.to_uppercase())).words(&keys);
        let set = |way: &str| unprofiled(way).profile(profile(name));
        unprofiled("PLAIN").compile()?;
        set("DEFAULT").compile()?;
        set("SPEED").optimize(Optimize::Speed).compile()?;
        set("SIZE").optimize(Optimize::Size).compile()?;
        if keys.len() <= MOST_KEYS_AS_CODE {
            set("CODE").strategy(Strategy::Code).compile()?;
            set("TABLE").strategy(Strategy::Table).compile()?;
        }
    }
    for size in lookup_data::SIZES {
        let (entries, words) = (
            lookup_data::numbered_words(size),
            lookup_data::small_words(size),
        );
        let map = |way: &str| {
            let entries = entries.iter().map(|(key, value)| (key, value));
            Map::new(format!("GET_{size}_{way}"))
                .entries(entries)
                .value_type("u32")
        };
        map("PLAIN").compile()?;
        map("SPEED").optimize(Optimize::Speed).compile()?;
        let set = |way: &str| {
            Set::new(format!("FOLD_{size}_{way}"))
                .words(&words)
                .optimize(Optimize::Speed)
        };
        set("ASCII").ignore_ascii_case().compile()?;
        set("UNICODE").ignore_case().compile()?;
    }
    Set::new("HANDLE").words(lookup_data::words()).compile()?;
    Set::new("SUGGESTIONS")
        .words(lookup_data::words())
        .compile()
}
