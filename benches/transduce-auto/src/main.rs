//! `Auto` beside the two forced strategies, on grammars that the cost model was not fitted to.
//!
//! A grammar whose figures lead to a change of the model moves to the second table.

use harness::{Goal, Race, Suite, Table, Unit, data};

/// Declares a module for each grammar, whose `race` runs it under each strategy.
macro_rules! grammars {
    ($($name:ident = { $($grammar:tt)* })*) => {$(
        mod $name {
            fst_macros::transducer! {
                static AUTO: Transducer = $($grammar)*;
                #[fst(strategy = "code")]
                static CODE: Transducer = $($grammar)*;
                #[fst(strategy = "table")]
                static TABLE: Transducer = $($grammar)*;
            }

            pub fn race(text: &str) -> harness::Table {
                let mut table = harness::Table::default();
                crate::Race::new(crate::Unit::MegabytesPerSecond(text.len()))
                    .writer("`Auto`", |output| AUTO.apply_into(text, output).unwrap())
                    .writer("`Code`", |output| CODE.apply_into(text, output).unwrap())
                    .writer("`Table`", |output| TABLE.apply_into(text, output).unwrap())
                    .run(&mut table);
                table
            }
        }
    )*};
}

grammars! {
    spaces = { replace { one_of(" \t\n")+ => " " } }
    digraphs = { replace { "th" => "þ", "sh" => "š", "ch" => "č", "ng" => "ŋ", "ph" => "f" } }
    numbers = { replace { '0'..='9'+ => "#" } }
    capitals = { replace { translate('a'..='z', 'A'..='Z') after (start | " ") } }
    markup = { (delete("<" (byte - ">")* ">") | byte - "<")* }
    minify = { (delete(one_of(" \n")) | '"' (byte - one_of("\"\\") | "\\" byte)* '"' | byte - one_of(" \n\""))* }
    typography = { replace { "--" => "–", "---" => "—", "..." => "…", "(c)" => "©" } }
    snake_case = { replace { insert("_") translate('A'..='Z', 'a'..='z') after 'a'..='z' } }
    indents = { replace { delete(one_of(" \t")+) after (start | "\n") } }
    line_ends = { replace { "\r"? "\n" => "\r\n" } }
}

fn summarise(table: &mut Table, races: &[(&str, Table)]) {
    let mut product = 1.0;
    for (job, race) in races {
        for strategy in race.rows() {
            let speed = race.get(strategy, "MB/s").expect("it has raced");
            table.set(job, &format!("{strategy}, MB/s"), speed);
        }
        let share = race
            .speedup("`Auto`", "`Code`")
            .min(race.speedup("`Auto`", "`Table`"));
        table.set(job, "`Auto`, times the better", share);
        product *= share;
    }
    table.note("Default options and no profile. The three strategies' answers are compared.");
    let what = "`Auto`: times the speed of the better of `Code` and `Table`, geometric mean";
    let mean = product.powf(1.0 / races.len() as f64);
    table.target(what, mean, Goal::AtLeast(0.95));
}

fn unseen(table: &mut Table) {
    let (prose, xml) = (data::english().measuring, data::xml().measuring);
    let json = data::read("/usr/share/iso-codes/json/iso_639-3.json");
    let races = [
        ("squeezing spaces in prose", spaces::race(&prose)),
        ("respelling digraphs in prose", digraphs::race(&prose)),
        ("masking numbers in prose", numbers::race(&prose)),
        ("capitalising words in prose", capitals::race(&prose)),
        ("dashes and ellipses in prose", typography::race(&prose)),
        ("splitting camel case in prose", snake_case::race(&prose)),
        ("removing the indents of XML", indents::race(&xml)),
        ("stripping the tags of XML", markup::race(&xml)),
        ("minifying JSON", minify::race(&json)),
    ];
    summarise(table, &races);
}

fn fitted(table: &mut Table) {
    let race = line_ends::race(&data::english().measuring);
    summarise(table, &[("writing CRLF in prose", race)]);
}

fn main() {
    let mut suite = Suite::from_args("transduce-auto");
    let title = "`Auto` on grammars that the cost model was not fitted to";
    suite.table("unseen", title, unseen);
    let title = "`Auto` on the grammar that the cost of long runs was fitted to";
    suite.table("fitted", title, fitted);
    suite.finish();
}
