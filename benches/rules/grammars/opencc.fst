#[fst(delimiter = "whitespace", value_columns = 2)]
pub static TRADITIONAL: Transducer = replace { table("STPhrases.txt"), table("STCharacters.txt") };
