fst_macros::transducer! {
    #[fst(stratgy = "code")]
    static NAME: Set = ["a"];
    #[fst(optimize = "sped")]
    static VALUE: Set = ["a"];
    #[fst(encoding = "morse")]
    static ENCODING: Set = ["a"];
}

fn main() {}

fst_macros::transducer! {
    #[fst(no_alloc)]
    static LAST: Transducer = ("a" => "b")* "!" | ("a" => "c")* "?";
}
