//! This test is a program of its own, since a new thread may be given the larger stack of one that
//! has ended, and a counting allocator would not fit the stack.

fst_macros::transducer! {
    #[fst(optimize = "size")]
    static RESPELL: Transducer = replace { "th" => "T", "sh" => "S", "ea" => "E", one_of("aiou")+ => "_" };
}

/// Lanes alone take more than this. It is the smallest stack that Linux gives a thread.
const STACK: usize = 16 << 10;

#[test]
fn optimising_for_size_leaves_out_the_large_stack_frame() {
    let run = || {
        let (text, mut whole, mut lines) =
            ("the sea shouts\n".repeat(1000), Vec::new(), Vec::new());
        RESPELL.apply_into(&text, &mut whole).unwrap();
        RESPELL.apply_lines(&text, &mut lines).unwrap();
        [whole, lines]
    };
    let thread = std::thread::Builder::new().stack_size(STACK).spawn(run);
    for output in thread.unwrap().join().unwrap() {
        assert!(output == "Te sE S_ts\n".repeat(1000).as_bytes());
    }
}
