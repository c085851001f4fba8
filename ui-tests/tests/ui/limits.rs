fst_macros::transducer! {
    let far = ("a" | "b")* "a" ("a" | "b"){30};
    let near = "a"* - far;
    #[fst(max_states = 1000)]
    static EXPLODES: Transducer = near;

    static LONG: Transducer = "a"{4000000000};

    #[fst(strategy = "code")]
    static TOO_MUCH_CODE: Transducer = "ab"{20000};
}

fn main() {}
