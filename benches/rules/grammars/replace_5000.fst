pub static REPLACE_5000: Transducer = replace { table("words-5000.tsv") };
