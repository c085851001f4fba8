fst_macros::transducer! {
    let dangling = "a" | ;
    let arrow = "a" -> "b";
    let chained = "a" => "b" "c" => "d";
    let backwards = 'z'..='a';
    let exclusive = 'a'..'z';
    let counts = "a"{5,2};
    let number = 7;
    let unfinished = "a"
    let rules = replace { "a" => "b"; "c" => "d" };
}

fn main() {}
