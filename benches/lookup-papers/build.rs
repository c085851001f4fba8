//! Compiles word lists with one optimisation changed at a time.

use std::{env, path::Path};

use fst_build::{Error, Set, Strategy};
use lookup_data::Workload;

fn main() -> Result<(), Error> {
    let profile = Path::new(&env::var("OUT_DIR").expect("Cargo runs this")).join("english.txt");
    let (english, common) = (Workload::named("english"), Workload::named("top1000"));
    lookup_data::write_profile(&profile, &english.queries.profiling);
    let large = |name: &str, layout| {
        Set::new(name)
            .words(&english.keys)
            .profile(&profile)
            .experiment("layout", layout)
    };
    for (prefix, layout) in [("STATES", "states"), ("ARRAY", "double_array")] {
        for order in ["shuffled", "alphabetical", "traffic"] {
            let name = format!("{prefix}_{}", order.to_uppercase());
            large(&name, layout).experiment("order", order).compile()?;
        }
    }
    for (name, layout) in [("STATES_PLAIN", "states"), ("ARRAY_PLAIN", "double_array")] {
        Set::new(name)
            .words(&english.keys)
            .experiment("layout", layout)
            .compile()?;
    }
    Set::new("CODE_UNPROFILED")
        .words(&common.keys)
        .strategy(Strategy::Code)
        .compile()?;
    large("STATES_LINEAR", "states")
        .experiment("search", "linear")
        .compile()?;
    for search in ["linear", "plain_match", "optimal"] {
        let set = Set::new(format!("CODE_{}", search.to_uppercase())).words(&common.keys);
        set.profile(&profile)
            .strategy(Strategy::Code)
            .experiment("search", search)
            .compile()?;
    }
    Ok(())
}
