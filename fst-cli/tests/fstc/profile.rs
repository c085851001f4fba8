use crate::folder::Folder;

const GRAMMAR: &str =
    "static T: Transducer = replace { \"cat\" => \"dog\", \"zebra\" => \"horse\" };";

#[test]
fn a_saved_profile_stands_for_its_corpus_with_any_machine() {
    let corpus = "the zebra and the zebu\n".repeat(50);
    let folder = Folder::with(&[
        ("corpus.txt", &corpus),
        ("words.txt", "ant\nthe\nzebra\n"),
        ("g.fst", GRAMMAR),
    ]);
    folder.fstc("profile corpus.txt -o saved.profile").ok();
    assert!(
        folder
            .read("saved.profile")
            .starts_with(b"fst-profile version 1\n")
    );
    for source in ["words.txt", "g.fst"] {
        let explain = |options: &str| folder.fstc(&format!("explain {source}{options}")).ok();
        assert_eq!(
            explain(" --profile saved.profile"),
            explain(" --profile corpus.txt")
        );
        assert_ne!(explain(" --profile saved.profile"), explain(""));
    }
}

#[test]
fn a_large_corpus_gives_a_small_profile() {
    let corpus = "the cat sat on the mat\n".repeat(60_000);
    let profile = Folder::with(&[]).pipe(&corpus, "profile").ok();
    assert!(profile.contains("words 120000 the\n") && profile.len() < corpus.len() / 4);
}

#[test]
fn an_empty_corpus_is_an_error() {
    Folder::with(&[])
        .fstc("profile")
        .fails_with(&["the corpus is empty"]);
}
