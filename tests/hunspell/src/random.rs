//! Random dictionaries, which combine the flags in ways that no published one does.

use std::{fmt::Write, fs};

use fastrand::Rng;

use crate::peer::{Ours, compare};

const SETTINGS: &str = "SET UTF-8\nNEEDAFFIX n\nFORBIDDENWORD f\nCIRCUMFIX x\nONLYINCOMPOUND o\n";
const LETTERS: [char; 3] = ['a', 'b', 'é'];
const LONGEST_QUERY: usize = 6;

fn text(random: &mut Rng, len: usize) -> String {
    (0..len).map(|_| LETTERS[random.usize(..3)]).collect()
}

/// Each of `flags`, one time in `rarity`.
fn some(random: &mut Rng, flags: &str, rarity: u8) -> String {
    flags.chars().filter(|_| random.u8(..rarity) == 0).collect()
}

fn affixes(random: &mut Rng) -> String {
    let mut file = String::from(SETTINGS);
    for setting in ["FULLSTRIP\n", "COMPLEXPREFIXES\n"] {
        file += if random.u8(..4) == 0 { setting } else { "" };
    }
    for (kind, flag) in [("PFX", 'P'), ("PFX", 'Q'), ("SFX", 'S'), ("SFX", 'T')] {
        let crosses = if random.u8(..4) == 0 { 'N' } else { 'Y' };
        writeln!(file, "{kind} {flag} {crosses} 2").unwrap();
        for _ in 0..2 {
            let [strip, add] = [random.usize(..4) / 3, random.usize(..3)].map(|len| match len {
                0 => "0".into(),
                _ => text(random, len),
            });
            let flags = some(random, "PQST", 4) + &some(random, "nxo", 8);
            let condition = random
                .choice([".", ".", ".", "a", "[^é]", "[ab][bé]"])
                .unwrap();
            writeln!(file, "{kind} {flag} {strip} {add}/{flags}z {condition}").unwrap();
        }
    }
    file
}

fn stems(random: &mut Rng) -> String {
    let mut file = String::from("6");
    for _ in 0..6 {
        let (len, flags) = (
            random.usize(1..4),
            some(random, "PQST", 2) + &some(random, "nfo", 7),
        );
        let stem = format!("\n{}/", text(random, len));
        // Hunspell accepts a forbidden word if an earlier entry for it needs an affix. We do not.
        if !(flags.contains('f') && file.contains(&stem)) {
            write!(file, "{stem}{flags}z").unwrap();
        }
    }
    file
}

#[test]
#[ignore = "needs hunspell"]
fn random_dictionaries_agree_on_every_short_word() {
    let mut words = Vec::from(LETTERS.map(String::from));
    for index in 0.. {
        if words[index].chars().count() == LONGEST_QUERY {
            break;
        }
        words.extend(LETTERS.map(|letter| format!("{}{letter}", words[index])));
    }
    let folder = tempfile::tempdir().unwrap();
    let (file, mut accepted) = (folder.path().join("x.dic"), 0);
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let (affixes, stems) = (affixes(&mut random), stems(&mut random));
        fs::write(file.with_extension("aff"), &affixes).unwrap();
        fs::write(&file, &stems).unwrap();
        let (both, differences) = compare(&file, &Ours::set(&file), &words);
        assert_eq!(differences, [], "{affixes}\n{stems}");
        accepted += both;
    }
    assert!(accepted > 2000);
}
