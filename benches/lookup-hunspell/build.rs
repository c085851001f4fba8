//! Compiles the dictionaries, unoptimised as for any user, and notes what each one cost.

use std::{env, fs};

use fst_build::{Error, Optimize, Set};

fn main() -> Result<(), Error> {
    // The dictionaries take most of a minute, and only an optimised build is ever measured.
    let is_measured = env::var("PROFILE").is_ok_and(|profile| profile == "release");
    // The smallest comes first, since the peak of memory is that of the whole process.
    for (name, file, optimize) in [
        ("ENGLISH", "en_US", Optimize::Balanced),
        ("ENGLISH_SPEED", "en_US", Optimize::Speed),
        ("FRENCH", "fr", Optimize::Balanced),
        ("POLISH", "pl_PL", Optimize::Balanced),
    ] {
        let before = seconds_on_processor();
        let set = match is_measured {
            true => Set::new(name).file(format!("/usr/share/hunspell/{file}.dic")),
            false => Set::new(name).words([file]),
        };
        set.optimize(optimize).allow("compounding").compile()?;
        let seconds = seconds_on_processor() - before;
        println!("cargo:rustc-env={name}_COST={seconds} {}", peak_megabytes());
    }
    Ok(())
}

/// Cargo builds other crates meanwhile, so the clock would count their time too.
fn seconds_on_processor() -> f64 {
    first_number("/proc/self/schedstat", "") / 1e9
}

fn peak_megabytes() -> f64 {
    first_number("/proc/self/status", "VmHWM:") * 1024.0 / 1e6
}

fn first_number(path: &str, after: &str) -> f64 {
    let text = fs::read_to_string(path).expect("this runs on Linux");
    let number = text
        .split_once(after)
        .and_then(|(_, rest)| rest.split_whitespace().next());
    number
        .and_then(|number| number.parse().ok())
        .expect("a number")
}
