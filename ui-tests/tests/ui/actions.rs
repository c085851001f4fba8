fst_macros::transducer! {
    static COMPOSED: Transducer<u8> = "a" @(1) >> "a";
    static UNTYPED: Transducer = "a" @(1);
    static AMBIGUOUS: Transducer<u8> = "a" @(1) | "a" @(2);
}

fn main() {}
