//! Random weighted machines, and their outputs by a plain enumeration of paths.

use std::collections::BTreeMap;

use fastrand::Rng;

const ANY: &str = "@_IDENTITY_SYMBOL_@";
const MARK: char = '\u{301}';

/// Every symbol that an arc reads or writes, but for the flags and the wildcard.
pub const ALPHABET: [&str; 9] = ["a", "b", "é", "ab", "\u{301}", "-", "x", "y", "<n>"];

/// The enumeration leaves out longer outputs, since there may be infinitely many.
pub const LONGEST_OUTPUT: usize = 7;

#[derive(Clone, Debug)]
pub struct Arc {
    pub source: usize,
    pub target: usize,
    pub input: String,
    pub output: String,
    /// In quarters, which print and add exactly.
    pub weight: i32,
}

#[derive(Clone, Debug)]
pub struct Model {
    pub arcs: Vec<Arc>,
    pub ends: Vec<Option<i32>>,
    pub is_foma: bool,
}

/// A feature's value, and whether it is "anything but" that value.
type Features = BTreeMap<String, (String, bool)>;

impl Model {
    pub fn random(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let (states, is_foma) = (random.usize(2..8), random.bool());
        let mut arcs = Vec::new();
        for _ in 0..random.usize(states..4 * states) {
            let (source, target) = (random.usize(..states), random.usize(..states));
            let mut output = ["", "", "", "a", "b", "x", "y", "é", "<n>"][random.usize(..9)];
            let input = match random.usize(..16) {
                0..3 => String::new(),
                3..6 => random_flag(random, is_foma),
                6 => {
                    output = ANY;
                    ANY.into()
                }
                7 | 8 => ALPHABET[random.usize(2..6)].into(),
                _ => ALPHABET[random.usize(..2)].into(),
            };
            // A cycle has an arc that does not lead forwards, which outweighs the negative ones.
            let weight = match seed % 3 {
                0 => 0,
                1 => random.i32(0..4),
                _ if source < target => random.i32(-3..4),
                _ => random.i32(21..24),
            };
            let output = output.into();
            arcs.push(Arc {
                source,
                target,
                input,
                output,
                weight,
            });
        }
        let most = if seed.is_multiple_of(3) { 0 } else { 3 };
        let ends = (0..states).map(|_| random.bool().then(|| random.i32(-most..=most)));
        Self {
            arcs,
            ends: ends.collect(),
            is_foma,
        }
    }

    pub fn att(&self) -> String {
        let name = |text: &str| {
            if text.is_empty() {
                "@0@".into()
            } else {
                text.to_string()
            }
        };
        let mut text = String::new();
        for Arc {
            source,
            target,
            input,
            output,
            weight,
        } in &self.arcs
        {
            let (input, output, weight) = (name(input), name(output), f64::from(*weight) / 4.0);
            text += &format!("{source}\t{target}\t{input}\t{output}\t{weight}\n");
        }
        for (state, end) in self.ends.iter().enumerate() {
            let weight = end.map_or("Infinity".into(), |end| (f64::from(end) / 4.0).to_string());
            text += &format!("{state}\t{weight}\n");
        }
        text
    }

    /// The file of the machine with its sides exchanged.
    pub fn inverted_att(&self) -> String {
        let mut inverted = self.clone();
        for arc in &mut inverted.arcs {
            std::mem::swap(&mut arc.input, &mut arc.output);
        }
        inverted.att()
    }

    /// The symbols of `input`, by longest match. foma joins marks to the symbol before them.
    fn cut<'a>(&self, mut input: &'a str) -> Vec<&'a str> {
        let mut symbols = Vec::new();
        while let Some(first) = input.chars().next() {
            let matches = ALPHABET.iter().filter(|symbol| input.starts_with(**symbol));
            let mut length = matches
                .map(|symbol| symbol.len())
                .max()
                .unwrap_or(first.len_utf8());
            while self.is_foma && input[length..].starts_with(MARK) {
                length += MARK.len_utf8();
            }
            symbols.push(&input[..length]);
            input = &input[length..];
        }
        symbols
    }

    /// The outputs of at most [`LONGEST_OUTPUT`] bytes, in the documented order.
    pub fn outputs(&self, input: &str) -> Vec<(String, f64)> {
        let symbols = self.cut(input);
        let start = (0, 0, Features::new(), String::new());
        let (mut lowest, mut pending) = (
            BTreeMap::new(),
            std::collections::VecDeque::from([(start, 0)]),
        );
        let mut outputs = BTreeMap::new();
        while let Some((key, weight)) = pending.pop_front() {
            if key.3.len() > LONGEST_OUTPUT
                || lowest.get(&key).is_some_and(|&known| known <= weight)
            {
                continue;
            }
            lowest.insert(key.clone(), weight);
            let (state, read, features, written) = key;
            if let Some(end) = self.ends[state].filter(|_| read == symbols.len()) {
                let known = outputs.entry(written.clone()).or_insert(weight + end);
                *known = (weight + end).min(*known);
            }
            for arc in self.arcs.iter().filter(|arc| arc.source == state) {
                let (mut features, mut output) = (features.clone(), arc.output.as_str());
                let read = match (arc.input.as_str(), symbols.get(read)) {
                    ("", _) => read,
                    (ANY, Some(symbol)) if !ALPHABET.contains(symbol) => {
                        output = symbol;
                        read + 1
                    }
                    (input, Some(symbol)) if input == *symbol => read + 1,
                    (flag, _) if flag.contains('.') && self.obey(flag, &mut features) => read,
                    _ => continue,
                };
                let key = (arc.target, read, features, format!("{written}{output}"));
                pending.push_back((key, weight + arc.weight));
            }
        }
        let mut outputs = Vec::from_iter(outputs);
        outputs.sort_by_key(|(text, weight)| (*weight, text.len()));
        Vec::from_iter(
            outputs
                .into_iter()
                .map(|(text, weight)| (text, f64::from(weight) / 4.0)),
        )
    }

    fn obey(&self, flag: &str, features: &mut Features) -> bool {
        let parts = Vec::from_iter(flag.trim_matches('@').split('.'));
        let (feature, value) = (
            parts[1].to_string(),
            parts.get(2).map(|value| value.to_string()),
        );
        let setting = features.get(&feature).cloned();
        let is_value = value.is_some() && setting == value.clone().map(|value| (value, false));
        let rules_out_another = setting
            .as_ref()
            .is_some_and(|(other, not)| *not && Some(other) != value.as_ref());
        match (parts[0], value) {
            ("C", _) => drop(features.remove(&feature)),
            ("R", None) => return setting.is_some(),
            ("D", None) => return setting.is_none(),
            ("R", _) => return is_value,
            ("D", _) => return !(is_value || (self.is_foma && rules_out_another)),
            ("E", Some(other)) => return setting.as_ref() == features.get(&other),
            ("U", _) if !(setting.is_none() || is_value || rules_out_another) => return false,
            (operator, value) => drop(features.insert(feature, (value.unwrap(), operator == "N"))),
        }
        true
    }
}

fn random_flag(random: &mut Rng, is_foma: bool) -> String {
    let (feature, value) = (
        ["f", "f", "g"][random.usize(..3)],
        ["p", "q"][random.usize(..2)],
    );
    match random.usize(..11) {
        0 if is_foma => "@E.f.g@".into(),
        0..4 => format!("@{}.{feature}@", ["C", "R", "D"][random.usize(..3)]),
        _ => format!(
            "@{}.{feature}.{value}@",
            ["P", "P", "N", "R", "D", "U"][random.usize(..6)]
        ),
    }
}

pub fn random_input(random: &mut Rng) -> String {
    let pieces = ["a", "a", "a", "b", "b", "b", "-", "é", "z", "\u{301}"];
    String::from_iter((0..random.usize(..5)).map(|_| pieces[random.usize(..10)]))
}
