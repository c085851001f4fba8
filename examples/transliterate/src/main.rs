//! Romanises the Russian on standard input, after the BGN/PCGN system without its optional dots.

use std::io;

#[cfg(test)]
mod tests;

fst_macros::transducer! {
    let letter = regex(r"\p{L}");
    let capital = 'А'..='Я' | 'Ё';
    // Е and Ё keep their y at the start of a word, and after a vowel, й or a sign.
    let glide = start | (any - letter) | ignore_case(one_of("аеёиоуыэюяйъь"));
    let iotate = replace {
        insert("й") one_of("её") after glide,
        insert("Й") one_of("ЕЁ") after glide before capital,
        insert("Й") translate("ЕЁ", "её") after glide,
    };

    let simple = translate("абвгдеёзийклмнопрстуфыэъь", "abvgdeëziyklmnoprstufye”’")
               | translate("АБВГДЕЁЗИЙКЛМНОПРСТУФЫЭЪЬ", "ABVGDEËZIYKLMNOPRSTUFYE”’");
    let small = "ж" => "zh" | "х" => "kh" | "ц" => "ts" | "ч" => "ch" | "ш" => "sh" | "щ" => "shch"
              | "ю" => "yu" | "я" => "ya";
    let to_upper = translate('a'..='z', 'A'..='Z');
    let large = translate('А'..='Я', 'а'..='я') >> small;
    // In a word of capitals, all the letters of a digraph are capitals.
    let shouted = large >> to_upper*;
    let spell = replace {
        simple,
        small,
        shouted before capital,
        shouted after capital,
        large >> to_upper any*,
    };

    static ROMANISE: Transducer = iotate >> spell;
}

fn main() -> io::Result<()> {
    ROMANISE.copy(io::stdin().lock(), io::stdout().lock())?;
    Ok(())
}
