//! foma and HFST, which share their rule languages.

use std::{collections::BTreeMap, fs};

use super::{Answers, compare, words};
use crate::machine::{Folder, Machine, export};

#[derive(Clone, Copy, Debug)]
enum Tool {
    Foma,
    Hfst,
}

/// What to build a machine from. It is in the file `source`.
#[derive(Clone, Copy)]
enum Source {
    Regex,
    Lexicon,
    Att,
}

impl Tool {
    /// Leaves the tool's own form in `machine`, and its export in `machine.att`.
    fn build(self, folder: &Folder, source: Source) {
        let foma = |load| {
            format!("foma -q -e \"{load}\" -e 'write att machine.att' -e 'save stack machine' -s")
        };
        let hfst = |load| format!("{load} source >machine; hfst-fst2txt machine >machine.att");
        folder.run("rm -f machine machine.att");
        folder.run(&match (self, source) {
            (Self::Foma, Source::Regex) => foma(r"regex $(tr '\n' ' ' <source)"),
            (Self::Foma, Source::Lexicon) => foma("read lexc source"),
            (Self::Foma, Source::Att) => foma("read att source"),
            (Self::Hfst, Source::Regex) => hfst("hfst-regexp2fst -S"),
            (Self::Hfst, Source::Lexicon) => hfst("hfst-lexc -q"),
            (Self::Hfst, Source::Att) => hfst("hfst-txt2fst"),
        });
    }

    /// The one cheapest output for each input.
    fn answers(self, folder: &Folder, inputs: &[String]) -> Answers {
        folder.write_lines("inputs", inputs);
        let printed = folder.run(match self {
            Self::Foma => "flookup -i machine <inputs",
            Self::Hfst => "hfst-lookup -q machine <inputs",
        });
        let mut paths = BTreeMap::<_, Vec<(f64, &str)>>::new();
        for line in printed.lines() {
            match Vec::from_iter(line.split('\t'))[..] {
                [""] | [_, "+?"] | [_, _, "inf"] => {}
                [input, output] => paths.entry(input).or_default().push((0.0, output)),
                [input, output, weight] => paths
                    .entry(input)
                    .or_default()
                    .push((weight.parse().unwrap(), output)),
                _ => panic!("{self:?} printed {line:?}"),
            }
        }
        let cheapest = paths.into_iter().map(|(input, mut paths)| {
            paths.sort_by(|a, b| a.partial_cmp(b).unwrap());
            paths.dedup();
            assert!(
                paths.get(1).is_none_or(|next| next.0 > paths[0].0),
                "{self:?}: {input} has {paths:?}"
            );
            (input.into(), paths[0].1.into())
        });
        cheapest.collect()
    }

    fn check_rules(self, name: &str, options: &[(&str, &str)]) {
        let (folder, inputs) = (Folder::new(), words(8));
        folder.write("source", fs::read(format!("peers/{name}.regex")).unwrap());
        self.build(&folder, Source::Regex);
        let machine = Machine::new(&folder.path("machine.att"), options);
        compare(
            &machine,
            &inputs,
            &self.answers(&folder, &inputs),
            &format!("{self:?} {name}"),
        );
    }
}

#[test]
#[ignore = "needs foma and hfst"]
fn rewrite_rules() {
    for tool in [Tool::Foma, Tool::Hfst] {
        for name in ["sounds", "masks", "lookahead", "digraphs"] {
            tool.check_rules(name, &[]);
        }
        tool.check_rules("no-apostrophe", &[("alphabet", "'")]);
    }
}

#[test]
#[ignore = "needs hfst"]
fn weighted_rules_with_cycles() {
    Tool::Hfst.check_rules("weighted", &[]);
}

/// Only adjectives take `un`, and only verbs `re`, which flags enforce.
const AFFIXES: &str = "
Multichar_Symbols +N +V +A +Sg +Pl +Past +Comp Neg+ Again+
  @P.pre.un@ @P.pre.re@ @D.pre@ @D.pre.un@ @D.pre.re@ @U.stem.e@ @U.stem.other@ @R.stem.e@
LEXICON Root
Neg+@P.pre.un@:un@P.pre.un@ Stems;
Again+@P.pre.re@:re@P.pre.re@ Stems;
Stems;
LEXICON Endings
+N@D.pre@:@D.pre@ Noun;
+V@D.pre.un@:@D.pre.un@ Verb;
+A@D.pre.re@:@D.pre.re@ Adjective;
LEXICON Noun
+Sg:0 #;
+Pl:s #;
LEXICON Verb
+Past@R.stem.e@:d@R.stem.e@ #;
+Past@U.stem.other@:ed@U.stem.other@ #;
LEXICON Adjective
+Comp@U.stem.e@:r@U.stem.e@ #;
+Comp@U.stem.other@:er@U.stem.other@ #;
LEXICON Stems
";

#[test]
#[ignore = "needs foma and hfst"]
fn a_lexicon_with_tags_and_flags() {
    let stems: Vec<_> = words(40)
        .into_iter()
        .filter(|word| !word.contains('\''))
        .collect();
    let entry = |stem: &String| {
        format!(
            "{stem}@U.stem.{}@ Endings;\n",
            if stem.ends_with('e') { "e" } else { "other" }
        )
    };
    let lexicon = AFFIXES.to_owned() + &String::from_iter(stems.iter().map(entry));
    let mut inputs = Vec::new();
    for stem in stems.iter().step_by(3) {
        for prefix in ["", "Neg+", "Again+"] {
            let endings = ["+N+Sg", "+N+Pl", "+V+Past", "+A+Comp", "+V+Pl"];
            inputs.extend(endings.map(|ending| format!("{prefix}{stem}{ending}")));
        }
    }
    for tool in [Tool::Foma, Tool::Hfst] {
        let folder = Folder::new();
        folder.write("source", &lexicon);
        tool.build(&folder, Source::Lexicon);
        let machine = Machine::new(&folder.path("machine.att"), &[]);
        compare(
            &machine,
            &inputs,
            &tool.answers(&folder, &inputs),
            &format!("{tool:?} lexicon"),
        );
    }
}

#[test]
#[ignore = "needs foma and hfst"]
fn a_real_export_that_is_cut_short_is_refused() {
    for tool in [Tool::Foma, Tool::Hfst] {
        let folder = Folder::new();
        folder.write("source", fs::read("peers/sounds.regex").unwrap());
        tool.build(&folder, Source::Regex);
        let whole = fs::read(folder.path("machine.att")).unwrap();
        for length in (20..whole.len() / 2).step_by(97) {
            let error = Machine::refusal(&folder.write("cut.att", &whole[..length]), &[]);
            assert!(error.contains("cut.att:"), "{error}");
        }
    }
}

#[test]
#[ignore = "needs foma and hfst"]
fn both_run_our_exports() {
    let (folder, inputs) = (Folder::new(), words(8));
    for (name, grammar) in [
        (
            "contexts",
            r#"replace { "ph" => "f", "c" => "ç" before one_of("ei"), "kn" => "n" after start, "é" => "e" }"#,
        ),
        (
            "wildcards",
            r#"insert("<") any (one_of("aeiou") | (any - one_of("aeiou'")) => "·")* insert(">")"#,
        ),
    ] {
        let path = folder.grammar(grammar);
        folder.write("source", export(&path, &[]).unwrap());
        for tool in [Tool::Foma, Tool::Hfst] {
            tool.build(&folder, Source::Att);
            let answers = tool.answers(&folder, &inputs);
            compare(
                &Machine::new(&path, &[]),
                &inputs,
                &answers,
                &format!("{tool:?} reading our {name}"),
            );
        }
    }
}
