fst_macros::transducer! {
    static ENDLESS: Transducer = "a" insert("x")*;
}

fn main() {}
