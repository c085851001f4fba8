use super::ROMANISE;

const LATIN: [&str; 32] = [
    "a", "b", "v", "g", "d", "e", "zh", "z", "i", "y", "k", "l", "m", "n", "o", "p", "r", "s", "t",
    "u", "f", "kh", "ts", "ch", "sh", "shch", "”", "y", "’", "e", "yu", "ya",
];

fn lower(letter: char) -> char {
    letter.to_lowercase().next().unwrap()
}

/// A character at a time, looking at its neighbours.
fn reference(text: &str) -> String {
    let letters: Vec<char> = text.chars().collect();
    let is_capital = |letter: Option<&char>| matches!(letter, Some('А'..='Я' | 'Ё'));
    let mut latin = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        let previous = at.checked_sub(1).map(|before| &letters[before]);
        let glide =
            previous.is_none_or(|&c| !c.is_alphabetic() || "аеёиоуыэюяйъь".contains(lower(c)));
        let (spelling, looks_back) = match lower(letter) {
            'е' if glide => ("ye", false),
            'ё' if glide => ("yë", false),
            'ё' => ("ë", false),
            small @ 'а'..='я' => (LATIN[small as usize - 'а' as usize], true),
            _ => {
                latin.push(letter);
                continue;
            }
        };
        // A capital Е or Ё that gained a y before a small letter or a sign is written Ye or Yë.
        let shouted = is_capital(letters.get(at + 1)) || (looks_back && is_capital(previous));
        for (index, part) in spelling.chars().enumerate() {
            if letter.is_uppercase() && (index == 0 || shouted) {
                latin.extend(part.to_uppercase());
            } else {
                latin.push(part);
            }
        }
    }
    latin
}

#[test]
fn place_names_are_spelt_as_on_maps() {
    let names = "Екатеринбург, Елец, Щёлково, Юрьев, Хабаровск, ЖУКОВ";
    let spelt = "Yekaterinburg, Yelets, Shchëlkovo, Yur’yev, Khabarovsk, ZHUKOV";
    assert_eq!(ROMANISE.apply(names).unwrap(), spelt);
}

#[test]
fn agrees_with_a_loop_over_characters() {
    let alphabet: Vec<char> = ('А'..='я').chain("ЁёЕеЕе  -x日".chars()).collect();
    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..20_000 {
        let text: String = (0..random.usize(..7))
            .map(|_| alphabet[random.usize(..alphabet.len())])
            .collect();
        assert_eq!(ROMANISE.apply(&text).unwrap(), reference(&text), "{text}");
    }
}
