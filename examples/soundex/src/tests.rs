use super::SOUNDEX;

/// The rules of the US National Archives, one letter at a time.
fn plain_soundex(name: &str) -> Option<String> {
    let digit = |letter: char| {
        let classes = ["BFPV", "CGJKQSXZ", "DT", "L", "MN", "R"];
        let mut digits = classes.iter().zip('1'..);
        digits.find_map(|(class, digit)| class.contains(letter).then_some(digit))
    };
    let name = name.to_ascii_uppercase();
    let first = name.chars().next()?;
    let (mut code, mut previous) = (String::from(first), digit(first));
    for letter in name
        .chars()
        .skip(1)
        .filter(|letter| !"HW".contains(*letter))
    {
        code.extend(digit(letter).filter(|_| digit(letter) != previous));
        previous = digit(letter);
    }
    let is_letters = name.chars().all(|letter| letter.is_ascii_uppercase());
    is_letters.then(|| format!("{code:0<4.4}"))
}

#[test]
fn the_census_examples_get_their_codes() {
    let mut codes = Vec::new();
    let names = "Robert\nRupert\nAshcraft\nTymczak\nPfister\nLee\nmanhr\nbarhr\nbobhwb\n";
    SOUNDEX.apply_lines(names, &mut codes).unwrap();
    assert_eq!(
        codes,
        b"R163\nR163\nA261\nT522\nP236\nL000\nM560\nB600\nB100\n"
    );
}

#[test]
fn every_short_string_agrees_with_the_plain_rules() {
    let mut names = vec![String::new()];
    for _ in 0..5 {
        let longer = names.iter().flat_map(|name| {
            "AHWBpCSDLMR"
                .chars()
                .map(move |letter| format!("{name}{letter}"))
        });
        names = longer.collect();
        for name in &names {
            assert_eq!(SOUNDEX.apply(name).ok(), plain_soundex(name), "{name}");
        }
    }
}

#[test]
fn anything_but_letters_is_rejected() {
    for (name, offset) in [("", 0), ("é", 0), ("René", 3), ("R2", 1), ("王", 0)] {
        assert_eq!(SOUNDEX.apply(name).unwrap_err().offset(), offset, "{name}");
    }
}
