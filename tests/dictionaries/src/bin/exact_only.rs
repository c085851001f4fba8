//! A program that makes only exact look-ups, for a test of what the linker keeps.

fst_runtime::include_fst!("LINKED");

fn main() {
    for key in std::env::args().skip(1) {
        println!("{}", LINKED.contains_key(key));
    }
}
