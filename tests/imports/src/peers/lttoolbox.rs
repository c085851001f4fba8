//! lttoolbox, whose dictionaries have several sections.

use super::{Answers, compare, words};
use crate::machine::{Folder, Machine};

#[test]
#[ignore = "needs lttoolbox-dev"]
fn an_analyser_in_two_sections() {
    let is_plain = |word: &String| word.chars().all(char::is_lowercase) && !word.ends_with('s');
    let stems: Vec<_> = words(32).into_iter().filter(is_plain).collect();
    let (first, second) = stems.split_at(stems.len() / 2);
    let section = |name: &str, stems: &[String], suffix: &str| {
        let entries = stems
            .iter()
            .map(|stem| format!(r#"<e><i>{stem}{suffix}</i><par n="noun"/></e>"#));
        format!(
            r#"<section id="{name}" type="standard">{}</section>"#,
            String::from_iter(entries)
        )
    };
    let folder = Folder::new();
    folder.write(
        "nouns.dix",
        format!(
            r#"<dictionary><alphabet/><sdefs><sdef n="sg"/><sdef n="pl"/></sdefs>
            <pardefs><pardef n="noun">
              <e><p><l/><r><s n="sg"/></r></p></e>
              <e><p><l>s</l><r><s n="pl"/></r></p></e>
            </pardef></pardefs>{}{}</dictionary>"#,
            section("words", first, ""),
            section("phrases", second, "<b/>tree"),
        ),
    );
    let forms = |stem| ["", "s", " tree", " trees"].map(|ending| format!("{stem}{ending}"));
    let inputs: Vec<_> = stems.iter().flat_map(forms).collect();
    folder.write_lines("inputs", &inputs);
    let printed = folder.run("lt-comp lr nouns.dix nouns >&2; lt-proc nouns <inputs");
    // An input that is known as a whole comes back as `^input/analysis$`.
    let whole = inputs
        .iter()
        .zip(printed.lines())
        .filter_map(|(input, line)| {
            let analysis = line
                .strip_prefix(&format!("^{input}/"))?
                .strip_suffix('$')?;
            (!analysis.starts_with('*')).then(|| (input.clone(), analysis.into()))
        });
    let answers: Answers = whole.collect();
    for print in ["lt-print", "lt-print -H"] {
        let path = folder.write("machine.att", folder.run(&format!("{print} nouns")));
        compare(&Machine::new(&path, &[]), &inputs, &answers, print);
    }
}
