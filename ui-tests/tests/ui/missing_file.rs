fst_macros::transducer! {
    static WORDS: Set = words("no-such-list.txt");
    #[fst(profile = "no-such-corpus.txt")]
    static PROFILED: Set = ["a"];
}

fn main() {}
