//! Compiles the forms of `mecab-ipadic` in each layout that the races compare.

use std::{env, path::Path};

use fst_build::{Error, Map, Optimize, Set, StateFormat};

fn main() -> Result<(), Error> {
    let profile = Path::new(&env::var("OUT_DIR").expect("Cargo runs this")).join("japanese.txt");
    lookup_data::write_profile(&profile, &lookup_data::japanese_text().profiling);
    let forms = lookup_data::japanese_forms();
    let set = |name| Set::new(name).words(&forms).profile(&profile);
    set("DEFAULT").compile()?;
    set("SIZE").optimize(Optimize::Size).compile()?;
    set("BYTES").experiment("alphabet", "bytes").compile()?;
    set("CHARACTERS")
        .experiment("alphabet", "characters")
        .experiment("layout", "double_array")
        .compile()?;
    let states = |name| {
        set(name)
            .experiment("alphabet", "characters")
            .experiment("layout", "states")
    };
    states("PRICED").compile()?;
    states("LIST").state_format(StateFormat::List).compile()?;
    states("BINARY")
        .state_format(StateFormat::Binary)
        .compile()?;
    states("HASH").state_format(StateFormat::Hash).compile()?;
    states("DIRECT")
        .state_format(StateFormat::Direct)
        .compile()?;
    let plain = Set::new("PRICED_PLAIN")
        .words(&forms)
        .experiment("layout", "states");
    plain.experiment("alphabet", "characters").compile()?;
    Set::new("PLAIN").words(&forms).compile()?;
    let map = |name| {
        Map::new(name)
            .entries(forms.iter().zip(0u32..))
            .value_type("u32")
    };
    map("NUMBERED").compile()?;
    map("NUMBERED_PROFILED").profile(&profile).compile()
}
