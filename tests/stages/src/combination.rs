//! Parts as users write them, and random ways to combine them. Each result is a function.

use std::{env, fmt, fs, ops::Range, path::Path};

use fastrand::Rng;

/// Patterns whose longest match is that of the `regex` crate, each with its replacement.
pub const PATTERNS: [(&str, &str); 10] = [
    (r"\d{3}-\d{4}", "<phone>"),
    (r"\w+@\w+\.\w+", "<email>"),
    (r"https?://[^\s|;]+", "<url>"),
    (r"\s+", " "),
    (r"\d{1,3}(?:\.\d{1,3}){3}", "ip"),
    (r"\bthe\b", "THE"),
    (r"\p{Greek}+", "γ"),
    (r"[\p{Lu}]{2,}", "Caps"),
    (r"\w+ing\b", "verb"),
    (r#""[^"]*""#, "quote"),
];
/// What a rule hands to another part.
pub const PIECES: [&str; 3] = [r"\w+", r"[^\s]+", r"[a-z]+"];
/// What decides between two parts.
pub const GUARDS: [&str; 3] = [r"\w*", r"(?s).*@.*", r"(?s)[a-z].*"];
pub const TABLE: [(&str, &str); 6] = [
    ("teh", "the"),
    ("colour", "color"),
    ("col", "COL"),
    ("naïve", "naive"),
    ("東京", "Tokyo"),
    ("&", "and"),
];

#[derive(Clone, Debug)]
pub enum Combination {
    /// The rules with these numbers in [`PATTERNS`], which never match at the same place.
    Patterns(Vec<usize>),
    Table {
        whole_words: bool,
    },
    /// `s` between vowels becomes `z`, and `n` before a `p` or `b` becomes `m`.
    Contexts,
    /// A digit that some later `!` follows becomes `#`.
    FarContext,
    Lowercase,
    Stemmer,
    Then(Box<[Self; 2]>),
    /// The first part for the inputs of a guard, and else the second.
    Otherwise(usize, Box<[Self; 2]>),
    /// The first part after a `1`, and the second after a `2`.
    Union(Box<[Self; 2]>),
    /// The parts before and after the first `|`, or else the input as it is.
    Fields(Box<[Self; 2]>),
    /// The part on each stretch between semicolons.
    Each(Box<Self>),
    InRule(usize, Box<Self>),
    BetweenTags(Box<Self>),
    Shortest(Box<[Self; 2]>),
    Reverse(Box<Self>),
    /// The second part, but only on the inputs that the first accepts.
    Restricted(Box<[Self; 2]>),
    IgnoreCase(Box<Self>),
}

/// The seeds that the variable `name` has as a range, or else the usual ones.
pub fn seeds(name: &str, usual: Range<u64>) -> Range<u64> {
    env::var(name).map_or(usual, |range| {
        let (first, end) = range.split_once("..").expect("a range");
        first.parse().unwrap()..end.parse().unwrap()
    })
}

/// The `let` items that combinations use. The table's file is written to `folder`.
pub fn definitions(folder: &Path) -> String {
    let example = include_str!("../../../examples/redact-and-stem/src/index.fst");
    let stemmer = &example[example.find("let porter2").expect("the example has it")..];
    let (path, rows) = (
        folder.join("fixes.tsv"),
        String::from_iter(TABLE.map(|(from, to)| format!("{from}\t{to}\n"))),
    );
    if !fs::read(&path).is_ok_and(|old| old == rows.as_bytes()) {
        fs::write(&path, rows).unwrap();
    }
    format!("{stemmer}\nlet fixes = table({path:?});\n")
}

impl Combination {
    pub fn random(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let depth = random.u32(1..=3);
        Self::of_depth(random, depth, false)
    }

    /// Under `ignore_case` there is no stemmer, whose reference cannot do that.
    fn of_depth(random: &mut Rng, depth: u32, ignores_case: bool) -> Self {
        if depth == 0 {
            return match random.u32(..25) {
                0 if !ignores_case => Self::Stemmer,
                ..3 => Self::Lowercase,
                3..7 => Self::Table {
                    whole_words: random.bool(),
                },
                7..10 => Self::Contexts,
                10..12 => Self::FarContext,
                12..16 => Self::Patterns(
                    [vec![0, 2, 3], vec![3, 6, 9], vec![4, 5]][random.usize(..3)].clone(),
                ),
                _ => Self::Patterns(vec![random.usize(..PATTERNS.len())]),
            };
        }
        let (operator, choice) = (random.u32(..13), random.usize(..3));
        let mut part = || {
            let depth = random.u32(..depth).max(random.u32(..depth));
            Self::of_depth(random, depth, ignores_case || operator == 12)
        };
        match operator {
            ..3 => Self::Then([part(), part()].into()),
            3 => Self::Otherwise(choice, [part(), part()].into()),
            4 => Self::Union([part(), part()].into()),
            5 => Self::Fields([part(), part()].into()),
            6 => Self::Each(part().into()),
            7 => Self::InRule(choice, part().into()),
            8 => Self::BetweenTags(part().into()),
            9 => Self::Shortest([part(), part()].into()),
            10 => Self::Reverse(part().into()),
            11 => Self::Restricted([part(), part()].into()),
            _ => Self::IgnoreCase(part().into()),
        }
    }
}

impl fmt::Display for Combination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let two = |parts: &[Self; 2]| parts.each_ref().map(Self::to_string);
        // A part of a rule has to accept all that the rule matches.
        let total = |part: &Self| format!("({part} || any*)");
        let text = match self {
            Self::Patterns(numbers) => {
                let rule = |&at: &usize| format!("regex({:?}) => {:?},", PATTERNS[at].0, PATTERNS[at].1);
                format!("replace {{ {} }}", String::from_iter(numbers.iter().map(rule)))
            }
            Self::Table { whole_words: false } => "replace { fixes }".into(),
            Self::Table { .. } => "replace { fixes after !word before !word }".into(),
            Self::Contexts => r#"replace { "s" => "z" after one_of("aeiouä") before one_of("aeiouä"), "n" => "m" before one_of("pb") }"#.into(),
            Self::FarContext => r##"replace { '0'..='9' => "#" before (any* "!") }"##.into(),
            Self::Lowercase => "lowercase*".into(),
            Self::Stemmer => "replace { 'a'..='z'+ >> porter2 }".into(),
            Self::Then(parts) => two(parts).join(" >> "),
            Self::Otherwise(guard, parts) => {
                let [first, second] = two(parts);
                format!("(regex({:?}) >> {first}) || {second}", GUARDS[*guard])
            }
            Self::Union(parts) => {
                let [first, second] = two(parts);
                format!(r#""1" {first} | delete("2") {second}"#)
            }
            Self::Fields(parts) => {
                let [first, second] = two(parts);
                format!(r#"((any - "|")* >> {first}) ("|" => "¦") {second} || any*"#)
            }
            Self::Each(part) => format!(r#"(((any - ";")* >> {part}) ";")* ((any - ";")* >> {part})"#),
            Self::InRule(piece, part) => format!("replace {{ regex({:?}) >> {} }}", PIECES[*piece], total(part)),
            Self::BetweenTags(part) => format!(r#"replace {{ "<p>" (regex("[^<]*") >> {}) ("</p>" => "</P>") }}"#, total(part)),
            Self::Shortest(parts) => format!("shortest({})", two(parts).join(" | ")),
            Self::Reverse(part) => format!("reverse{part}"),
            Self::Restricted(parts) => format!("inputs{}", two(parts).join(" >> ")),
            Self::IgnoreCase(part) => format!("ignore_case{part}"),
        };
        write!(f, "({text})")
    }
}
