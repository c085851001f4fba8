//! A user's crate that reads every kind of file, and prints what each static makes of one word.

fst_runtime::include_fst!("WORDS");
fst_runtime::include_fst!("SWAP");
fst_runtime::include_fst!("text");

fst_macros::transducer! {
    #[fst(profile = "macro-corpus.txt")]
    static STOP: Set = words("stop.txt");
    static IMPORTED: Transducer = inr("macro.inr");
}

fn main() {
    let word = std::env::args().nth(1).unwrap_or_default();
    let (swapped, imported) = (SWAP.apply(&word).ok(), IMPORTED.apply(&word).ok());
    let (known, stop, lemma) = (WORDS.contains(&word), STOP.contains(&word), LEMMAS.get(&word));
    println!("{} {known} {stop} {lemma:?} {swapped:?} {imported:?}", WORDS.len());
}
