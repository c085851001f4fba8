fst_macros::transducer! {
    static OVERLAP: Transducer = ("a" => "x" | "b" => "y" | 'a'..='c')*;

    let short = "A" => "b";
    let long = "AB" => "c";
    static SPLIT: Transducer = (short | long | "B")*;

    static SEAM: Transducer = delete("a"*) "a"*;

    static LATER: Transducer = ("q" => "z") >> ("z" => ["1", "2"]);
}

fn main() {}
