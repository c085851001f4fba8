//! How little of a dictionary has to be in memory.

mod placements;
mod resident;

use std::{cell::LazyCell, collections::HashSet};

use harness::{Suite, data};

use self::placements::Placements;

/// The tokens of the half of the text that no profile has seen, and whether each is a word.
pub struct Queries<'a> {
    tokens: Vec<&'a str>,
    answers: Vec<bool>,
}

impl Queries<'_> {
    /// Looks up the first `count` tokens, checks the answers, and returns how many are words.
    fn ask(&self, count: usize, contains: impl Fn(&str) -> bool) -> usize {
        let checked = self.tokens.iter().zip(&self.answers).take(count);
        let found = checked.filter(|&(token, &answer)| {
            assert_eq!(contains(token), answer, "{token}");
            answer
        });
        found.count()
    }
}

fn main() {
    let (text, list) = (data::english().measuring, data::read(data::INSANE_WORDS));
    let (tokens, words) = (data::tokens(&text), list.lines().collect::<HashSet<_>>());
    let answers = tokens.iter().map(|token| words.contains(token)).collect();
    let queries = Queries { tokens, answers };
    let files = LazyCell::new(|| Placements::write(&queries));

    let mut suite = Suite::from_args("paged");
    suite.table(
        "hit-rate",
        "Paged dictionary: hit rate in percent, by size of cache",
        |table| files.hit_rates(table),
    );
    suite.table(
        "reads",
        "Paged dictionary: block reads per look-up, by size of cache",
        |table| files.reads(table),
    );
    suite.table(
        "speed",
        "Paged dictionary: thousands of look-ups a second, by size of cache",
        |table| files.speed(table),
    );
    suite.table(
        "resident",
        "Embedded dictionary: memory in use, with and without a profile",
        |table| resident::measure(&queries, table),
    );
    suite.finish();
}
