fst_macros::transducer! {
    static PATTERN: Transducer = regex(r"[a-z]+\p{Klingon}");
    static BOUNDARY: Transducer = regex(r"^a\b");
    static UNEVEN: Transducer = translate("abc", "x");
    static NOT_LITERAL: Transducer = one_of(any*);
}

fn main() {}
