fst_macros::transducer! {
    static INFINITE: Set = "a"+;
    static REWRITES: Set = "a" => "b";
    #[fst(ignore_case, unique)]
    static FOLDED: Map<u8> = {
        "Straße" => 1,
        "STRAẞE" => 2,
    };
    static TOO_BIG: Map<u8> = { "a" => 256 };
    static NOT_TEXT: Map = { "a" => 1 };
    static GATED: Set = ["a", #[cfg(unix)] "b"];
}

fn main() {}
