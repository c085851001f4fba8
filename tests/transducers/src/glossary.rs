//! Rules for thousands of made-up words. The build script shares this file.

use std::collections::BTreeMap;

use fastrand::Rng;

pub fn rules() -> BTreeMap<String, String> {
    let mut random = Rng::with_seed(4);
    let mut word = || (0..5).map(|_| random.lowercase()).collect::<String>();
    (0..2000)
        .map(|index| (word(), format!("<{index}>")))
        .collect()
}
