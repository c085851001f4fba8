fst_macros::transducer! {
    let vowel = one_of("aeiou");
    static VOWELS: Transducer = vowle* | delet("x");
}

fn main() {
    let _ = VOWELS.apply("a");
}
