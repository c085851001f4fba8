pub static FIND_5000: Map = table("words-5000.tsv");
