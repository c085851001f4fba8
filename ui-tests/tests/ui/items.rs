fst_macros::transducer! {
    let twice = "a";
    let twice = "b";
    pub let public = "a";
    const CONSTANT: Set = ["a"];
    static UNTYPED = "a";
    static MISSPELT: Tranducer = "a";
    fn function() {}
}

fn main() {}
