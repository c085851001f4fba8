pub static LEMMAS: Map = table("lemmas.tsv");
