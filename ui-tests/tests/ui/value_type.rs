fst_macros::transducer! {
    static NAMES: Map<char> = { "a" => 'a', "b" => "b" };
}

fn main() {}
