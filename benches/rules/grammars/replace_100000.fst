pub static REPLACE_100000: Transducer = replace { table("words-100000.tsv") };
