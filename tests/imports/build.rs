//! Compiles a sample of the INR cases and AT&T files under every strategy.

use fst_build::{Error, Strategy, Transducer};

const SAMPLE: [(&str, &str); 7] = [
    ("CURSOR", "inr/cases/colon_clsseq_cursor.inr"),
    ("EMPTY", "inr/cases/empty_by_composition.inr"),
    ("LAG", "inr/cases/lead_uneven_lag.inr"),
    ("TAGS", "inr/cases/real_tag_attributes.inr"),
    ("BYTES", "inr/cases/real_utf8_bytes.inr"),
    ("THOUSANDS", "inr/invalid/notsseq_thousands_unbounded.inr"),
    ("PLURALS", "att/plurals.att"),
];

fn main() -> Result<(), Error> {
    for (name, path) in SAMPLE {
        for (suffix, strategy) in [
            ("AUTO", Strategy::Auto),
            ("CODE", Strategy::Code),
            ("TABLE", Strategy::Table),
        ] {
            let transducer = Transducer::new(format!("{name}_{suffix}"));
            transducer.file(path).strategy(strategy).compile()?;
        }
    }
    Transducer::new("FIELDS")
        .inr("inr/fields.inr")
        .variable("Record")
        .actions(["START", "END"])
        .compile()?;
    Transducer::new("NUMBERS")
        .att("att/numbers.txt")
        .symbols("att/numbers.syms")
        .compile()
}
