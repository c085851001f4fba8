fst_macros::transducer! {
    let forever = "a" again;
    let again = forever?;
    let twice(x) = x x;
    static ARITY: Transducer = twice("a", "b");
}

fn main() {}
