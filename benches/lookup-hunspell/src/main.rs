//! Debian's Hunspell dictionaries beside spellbook, which strips affixes at each look-up.

use std::{process::Command, time::Instant};

use harness::{Goal, Race, Suite, Table, Unit, data};
use lookup_data::{Contender, contender, count, linked_bytes};

const SPELLBOOK: &str = "spellbook";
const QUERIES: usize = 100_000;

struct Language {
    name: &'static str,
    file: &'static str,
    /// Each with the seconds and megabytes that compiling it took.
    ours: Vec<(Contender, &'static str)>,
    source: &'static str,
    text: fn() -> String,
}

fn main() {
    let languages = [
        Language {
            name: "English",
            file: "en_US",
            ours: vec![
                (contender!("ours", "ENGLISH", ENGLISH), env!("ENGLISH_COST")),
                (
                    contender!("ours, `Speed`", "ENGLISH_SPEED", ENGLISH_SPEED),
                    env!("ENGLISH_SPEED_COST"),
                ),
            ],
            source: "`fortunes`",
            text: || data::english().measuring,
        },
        Language {
            name: "French",
            file: "fr",
            ours: vec![(contender!("ours", "FRENCH", FRENCH), env!("FRENCH_COST"))],
            source: "Debian's reference manual",
            text: || output("zcat /usr/share/debian-reference/debian-reference.fr.txt.gz"),
        },
        Language {
            name: "Polish",
            file: "pl_PL",
            ours: vec![(contender!("ours", "POLISH", POLISH), env!("POLISH_COST"))],
            source: "`fortunes-pl`",
            text: || output("cd /usr/share/games/fortunes/pl && cat $(LC_ALL=C ls | grep -vF .)"),
        },
    ];
    let mut suite = Suite::from_args("lookup-hunspell");
    for language in &languages {
        let Language {
            name, file, source, ..
        } = language;
        let title = format!("Hunspell's {name}: running text");
        suite.table(&format!("{file}-text"), &title, |table| {
            table.note(format!(
                "The queries are the lower-case words of {source}, in order."
            ));
            table.note("Compiling is timed in the build script, which runs unoptimised.");
            let start_up = race(table, language, &words(language));
            table.set(SPELLBOOK, "ms to load", start_up * 1e3);
            costs(table, language);
        });
        let title = format!("Hunspell's {name}: slips");
        suite.table(&format!("{file}-slips"), &title, |table| {
            table.note("The same words, each with two neighbouring letters swapped.");
            race(table, language, &with_slips(words(language)));
        });
    }
    suite.finish();
}

fn output(script: &str) -> String {
    let output = Command::new("sh")
        .args(["-c", script])
        .output()
        .expect("a shell");
    assert!(
        output.status.success(),
        "`{script}` failed; `benches/run` installs the data"
    );
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// spellbook also tries a capitalised word in lower case, which is more than a look-up.
fn words(language: &Language) -> Vec<String> {
    let text = (language.text)().replace('’', "'");
    let is_lower = |word: &&str| word.chars().all(|c| c.is_lowercase() || c == '\'');
    let words = data::tokens(&text).into_iter().filter(is_lower);
    words.take(QUERIES).map(String::from).collect()
}

fn with_slips(words: Vec<String>) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(1);
    let slip = |word: String| {
        let mut letters = Vec::from_iter(word.chars());
        let at = random.usize(1..letters.len());
        letters.swap(at - 1, at);
        String::from_iter(letters)
    };
    // spellbook drops an apostrophe that has moved to the edge of a French word.
    let can_slip = |word: &String| word.chars().count() > 1 && !word.contains('\'');
    words.into_iter().filter(can_slip).map(slip).collect()
}

/// Returns the seconds that spellbook took to read the dictionary.
fn race(table: &mut Table, language: &Language, words: &[String]) -> f64 {
    // spellbook reads only UTF-8.
    let encoding = if language.file == "pl_PL" {
        "iso-8859-2"
    } else {
        "utf-8"
    };
    let path = format!("/usr/share/hunspell/{}", language.file);
    let [affixes, stems] =
        ["aff", "dic"].map(|end| output(&format!("iconv -f {encoding} -t utf-8 {path}.{end}")));
    let start = Instant::now();
    let peer = spellbook::Dictionary::new(&affixes, &stems).expect("spellbook reads it");
    let start_up = start.elapsed().as_secs_f64();

    let queries = Vec::from_iter(words.iter().map(String::as_str));
    for word in &queries {
        let is_key = (language.ours[0].0.count)(&[word]) == 1;
        assert_eq!(is_key, peer.check(word), "{word}");
    }
    let mut race = Race::new(Unit::NanosecondsPer("word", queries.len()));
    for (ours, _) in &language.ours {
        race.counter(ours.row, || (ours.count)(&queries));
    }
    race.counter(SPELLBOOK, || count(&queries, |word| peer.check(word)));
    race.run(table);
    table.target_speedup("ours", SPELLBOOK, 10.0);
    start_up
}

fn costs(table: &mut Table, language: &Language) {
    for (ours, cost) in &language.ours {
        let mut figures = cost
            .split(' ')
            .map(|figure| figure.parse().expect("a number"));
        let (seconds, megabytes) = figures.next().zip(figures.next()).expect("two figures");
        table.set(ours.row, "bytes", linked_bytes(ours.name));
        table.set(ours.row, "seconds to compile", seconds);
        table.set(ours.row, "MB to compile", megabytes);
        if language.file == "pl_PL" {
            table.target("ours: seconds to compile", seconds, Goal::AtMost(60.0));
            table.target("ours: MB to compile", megabytes, Goal::AtMost(1000.0));
        }
    }
}
