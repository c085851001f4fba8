//! Redacts and stems standard input.

use std::io;

fst_runtime::include_fst!("index");

fn main() -> io::Result<()> {
    INDEX
        .copy(io::stdin().lock(), io::stdout().lock())
        .map(drop)
}

#[test]
fn details_go_and_words_are_stemmed() {
    let text =
        "Generously, Zoë's NEWS: mailing zoë@example.org or calling (555) 123-4567 succeeds.";
    let indexed = "generous, zoë news: mail <email> or call <phone> succeed.";
    assert_eq!(INDEX.apply(text).unwrap(), indexed);
}
