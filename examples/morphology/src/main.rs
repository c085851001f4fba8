//! Analyses running text, or generates the forms of an analysis, with one small morphology.
//!
//! ```console
//! $ morphology 'The spies saw ice creams.'
//! The: The<det>
//! spies: spy<n><pl> spy<v><3sg>
//! ...
//! $ morphology --generate 'dream<v><past>'
//! dreamt dreamed
//! ```

fst_macros::transducer! {
    let noun = "cat" | "fox" | "spy" | "saw" | "dream" | "leave" | "ice" | "cream" | "ice cream";
    let verb = "saw" | "spy" | "dream" | "fix" | "bake";

    // A `^` stands between a stem and its ending until the spelling rules have seen it.
    let regular = noun (delete("<n><sg>") | ("<n><pl>" => "^s"))
        | (verb | "see" | "leave") (delete("<v><inf>") | ("<v><3sg>" => "^s"))
        | verb ("<v><past>" => "^ed");
    let spelling = replace {
        "y^s" => "ies",
        "y^ed" => "ied",
        "x^s" => "xes",
        "e^ed" => "ed",
        "^" => "",
    };
    let irregular = ("see<v><past>" => "saw")
        | ("leave<v><past>" => "left")
        | ("dream<v><past>" => "dreamt")
        | ("leaf<n><sg>" => "leaf")
        | ("leaf<n><pl>" => "leaves")
        | ("the<det>" => "the");
    let forms = (regular >> spelling) | irregular;

    static GENERATE: Relation = forms;

    #[fst(invert, match_capitals)]
    static ANALYSE: Relation = forms;
}

fn joined(outputs: fst_runtime::relation::Outputs) -> String {
    Vec::from_iter(outputs.map(String::from)).join(" ")
}

/// A line for each word of `text`. A phrase that the morphology knows counts as one word.
fn analyse(mut text: &str) -> Vec<String> {
    let mut lines = Vec::new();
    while let Some(start) = text.find(char::is_alphanumeric) {
        text = &text[start..];
        let (word, analyses) = match ANALYSE.longest_word(text) {
            Some((word, outputs)) => (word, joined(outputs)),
            None => {
                let end = text.find(|c: char| !c.is_alphanumeric());
                (&text[..end.unwrap_or(text.len())], "?".into())
            }
        };
        lines.push(format!("{word}: {analyses}"));
        text = &text[word.len()..];
    }
    lines
}

fn main() {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let lines = match arguments.split_first() {
        Some((flag, analyses)) if flag == "--generate" => Vec::from_iter(
            analyses
                .iter()
                .map(|analysis| joined(GENERATE.outputs(analysis))),
        ),
        _ => analyse(&arguments.join(" ")),
    };
    println!("{}", lines.join("\n"));
}

#[test]
fn running_text_gets_every_analysis() {
    let expected = [
        "The: The<det>",
        "spies: spy<n><pl> spy<v><3sg>",
        "saw: saw<n><sg> saw<v><inf> see<v><past>",
        "ICE CREAMS: ICE CREAM<n><pl>",
        "catching: ?",
        "leaves: leaf<n><pl> leave<n><pl> leave<v><3sg>",
    ];
    assert_eq!(
        analyse("The spies saw ICE CREAMS catching leaves."),
        expected
    );
}

#[test]
fn an_analysis_gets_every_form() {
    let forms = |analysis| joined(GENERATE.outputs(analysis));
    assert_eq!(forms("dream<v><past>"), "dreamt dreamed");
    assert_eq!(forms("fox<n><pl>"), "foxes");
    assert_eq!(forms("bake<v><past>"), "baked");
    assert_eq!(forms("cat<v><past>"), "");
}
