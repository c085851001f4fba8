pub static FIND_100000: Map = table("words-100000.tsv");
