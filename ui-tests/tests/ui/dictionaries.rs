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
    static GATED: Set = ["a", #[inline] "b"];
    static NUMBERED: Map<u8> = { 404 => 1 };
    static FLOATS: Map<f32, u8> = {};
    static OUTSIDE: Map<u8, u8> = { 255 | 256 => 1 };
    static WORD: Map<char, u8> = { "ab" => 1 };
}

fn main() {}
