#[fst(ignore_case)]
pub static TYPOS: Transducer = replace { table("typos.tsv") after !word before !word };
