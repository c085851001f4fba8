//! The Soundex grammar in Appendix A of Trowsdale's thesis, which is not ours to copy.

use std::{env, path::PathBuf};

use crate::machine::{Machine, all_strings};

/// Unlike the census code, it lets h and w separate consonants, and is in lower case.
fn reference(name: &str) -> Option<String> {
    let name = name.to_ascii_lowercase();
    let classes = ["aehiouwy", "bfpv", "cgjkqsxz", "dt", "l", "mn", "r"];
    let class = |letter| classes.iter().position(|class| class.contains(letter));
    let mut digits: Vec<_> = name.chars().map(class).collect::<Option<_>>()?;
    digits.dedup();
    let sounded = digits.get(1..)?.iter().filter(|&&digit| digit != 0);
    let code: String = sounded
        .chain(&[0; 3])
        .take(3)
        .map(usize::to_string)
        .collect();
    Some(format!("{}{code}", &name[..1]))
}

#[test]
#[ignore = "run by .ci/checks/inr-thesis, which names the file"]
fn soundex_has_23_reading_states_and_is_right() {
    let machine = Machine::new(&PathBuf::from(env::var_os("THESIS_SOUNDEX").unwrap()), &[]);
    assert_eq!(machine.passes(), [23]);
    for (name, code) in [
        ("Robert", "r163"),
        ("Lee", "l000"),
        ("Pfister", "p236"),
        ("Ashcraft", "a226"),
    ] {
        assert_eq!(machine.apply_text(name).unwrap(), code);
    }
    for name in all_strings(&["a", "B", "f", "h", "W", "s", "r", "1"], 5) {
        assert_eq!(machine.apply_text(&name), reference(&name), "{name}");
    }
}
