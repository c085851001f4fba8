fst_macros::transducer! {
    static EMPTY: Transducer = replace { "a"* => "b" };
    static CONTEXT: Transducer = replace { "a" => "b" before "c" => "d" };
    static ANCHOR: Transducer = start "a";
    static DIFFERENCE: Transducer = ("a" => "b") - "a";
}

fn main() {}
