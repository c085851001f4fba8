//! Real rule sets, with default options, against the strongest peer for each.

mod compiling;
mod kinds;
mod lexing;
mod long_rules;
mod rewriting;
mod stages;
mod texts;

use harness::{Suite, data};

mod statics {
    use crate::kinds::{C, Json};

    fst_runtime::include_fst!("opencc");
    fst_runtime::include_fst!("codespell");
    fst_runtime::include_fst!("replace_5000");
    fst_runtime::include_fst!("replace_100000");
    fst_runtime::include_fst!("find_5000");
    fst_runtime::include_fst!("find_100000");
    fst_runtime::include_fst!("redact");
    fst_runtime::include_fst!("stages");
    fst_runtime::include_fst!("stemming");
    fst_runtime::include_fst!("json");
    fst_runtime::include_fst!("json_profiled");
    fst_runtime::include_fst!("c");
    fst_runtime::include_fst!("c_profiled");
}

/// A file that the build script wrote.
fn built(name: &str) -> String {
    data::read(&format!("{}/{name}", env!("OUT_DIR")))
}

fn main() {
    use rewriting::{find_words, replace_words};
    use statics::*;

    let mut suite = Suite::from_args("rules");
    suite.table(
        "opencc",
        "Simplified to traditional Chinese",
        rewriting::opencc,
    );
    suite.table(
        "codespell",
        "Fixing typos: whole words, in any case",
        rewriting::codespell,
    );
    suite.table("replace-5k", "Replacing 5,000 words anywhere", |table| {
        replace_words(table, 5_000, 3.0, |text, out| {
            REPLACE_5000.apply_into(text, out).unwrap()
        });
    });
    suite.table(
        "replace-100k",
        "Replacing 100,000 words anywhere",
        |table| {
            replace_words(table, 100_000, 1.5, |text, out| {
                REPLACE_100000.apply_into(text, out).unwrap()
            });
        },
    );
    suite.table("find-5k", "Finding 5,000 words anywhere", |table| {
        find_words(table, 5_000, 3.0, &FIND_5000);
    });
    suite.table("find-100k", "Finding 100,000 words anywhere", |table| {
        find_words(table, 100_000, 1.5, &FIND_100000);
    });
    suite.table(
        "redact-prose",
        "Eight redaction patterns, on prose",
        |table| {
            table.note("The text is 1.3 MB of `fortunes`.");
            rewriting::redact(table, &data::english().measuring);
        },
    );
    suite.table(
        "redact-addresses",
        "Eight redaction patterns, on a text full of digits",
        |table| {
            table.note("The text is the register of vendors in `ieee-data`, with their addresses.");
            rewriting::redact(table, &data::read("/usr/share/ieee-data/mam.txt"));
        },
    );
    suite.table("chain", "Three stages, a line at a time", stages::chain);
    suite.table(
        "stemming",
        "Porter2 on each word of a text",
        stages::stemming,
    );
    suite.table("lex-json", "The tokens of JSON", |table| {
        table.note(
            "The text is the 0.9 MB of languages in `iso-codes`, and the profile is its regions.",
        );
        lexing::race(
            table,
            &texts::json().measuring,
            &JSON,
            &PROFILED_JSON,
            |kind| kind as usize,
        );
    });
    suite.table("lex-c", "The tokens of C", |table| {
        table.note("The text is half of the files of `libstb-dev`, and the profile is the others.");
        lexing::race(
            table,
            &texts::c().measuring,
            &C_TOKENS,
            &PROFILED_C_TOKENS,
            |kind| kind as usize,
        );
    });
    suite.table("compile", "Compiling rule sets", compiling::measure);
    suite.finish();
}
