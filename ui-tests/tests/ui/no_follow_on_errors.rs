fst_macros::transducer! {
    let broken = regex("(");
    static FIRST: Transducer = broken "a";
    static SECOND: Transducer = broken "b";
    static KEYS: Set = broken;
    static NUMBERS: Map<u8> = { broken => 1 };
    static TEXTS: Map = { broken => "x" };
    static ACTING: Transducer<char> = broken @('x');
    static FINE: Set = ["a"];
}

fn main() {
    let _: bool = KEYS.contains("a") && FINE.contains("a");
    let _: Option<&u8> = NUMBERS.get("a");
    let _: Option<&str> = TEXTS.get("a");
    let _ = (FIRST.apply("a"), SECOND.apply("a"));
    let _ = ACTING.apply_with("a", &mut Vec::new(), |_: &char, _| std::ops::ControlFlow::<()>::Continue(()));
}
