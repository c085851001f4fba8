fst_macros::transducer! {
    static OTHER_MACRO: Set = include_str!("words.txt");
    static UNSET: Set = words(env!("FST_NO_SUCH_VARIABLE"));
    static NO_COMMA: Map<u8> = { "a" => 1 "b" => 2 };
    static TWO_WORDS: Map<u8> = { "a" => dark red };
}

fn main() {}
