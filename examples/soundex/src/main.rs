//! Prints the Soundex code of each argument, or of each line of standard input.

use std::io::{self, Write};
use std::process::ExitCode;

fst_macros::transducer! {
    let run(class) = class delete((class | one_of("HW"))*);
    let upper   = (translate('a'..='z', 'A'..='Z') | 'A'..='Z')*;
    let squeeze = replace { run(one_of("BFPV")), run(one_of("CGJKQSXZ")), run(one_of("DT")),
                            run("L"), run(one_of("MN")), run("R") };
    let digit   = one_of("BFPV") => "1" | one_of("CGJKQSXZ") => "2" | one_of("DT") => "3"
                | "L" => "4" | one_of("MN") => "5" | "R" => "6" | delete(one_of("AEIOUYHW"));

    /// American Soundex: `Ashcraft` gives `A261`.
    static SOUNDEX: Transducer = upper >> squeeze >> any digit* insert("000") >> any{4} delete(any*);
}

fn main() -> io::Result<ExitCode> {
    let arguments: Vec<_> = std::env::args().skip(1).map(Ok).collect();
    let names: Box<dyn Iterator<Item = io::Result<String>>> = if arguments.is_empty() {
        Box::new(io::stdin().lines())
    } else {
        Box::new(arguments.into_iter())
    };
    let mut status = ExitCode::SUCCESS;
    for name in names {
        let name = name?;
        match SOUNDEX.apply(&name) {
            Ok(code) => writeln!(io::stdout(), "{code} {name}")?,
            Err(rejected) => {
                eprintln!("{name:?} has no code: {rejected}");
                status = ExitCode::FAILURE;
            }
        }
    }
    Ok(status)
}

#[cfg(test)]
mod tests;
