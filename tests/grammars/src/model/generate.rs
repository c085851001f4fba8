//! Seeded random grammars, and the inputs to try them on.

use fastrand::Rng;

use super::{Binary, Grammar, Rule, Unary};

const WORDS: [&str; 8] = ["a", "b", "ab", "ba", "aa", "é", "A", "abb"];
const WRITTEN: [&str; 8] = ["", "", "a", "b", "x", "ab", "é", "xyz"];

/// Every string of up to four of five symbols, up to six of `a` and `b`, and up to three with
/// characters that are no letters or that no literal has.
pub fn short_inputs() -> Vec<Vec<u8>> {
    let all = |symbols: &[&[u8]], longest: usize| {
        let mut inputs = vec![Vec::new()];
        let mut shorter = 0;
        for _ in 0..longest {
            let longer: Vec<_> = inputs[shorter..]
                .iter()
                .flat_map(|stem| symbols.iter().map(|symbol| [stem, *symbol].concat()))
                .collect();
            shorter = inputs.len();
            inputs.extend(longer);
        }
        inputs
    };
    let mut inputs = all(&[b"a", b"b", b"A", "é".as_bytes(), b"\xff"], 4);
    inputs.extend(
        all(&[b"a", b"b"], 6)
            .into_iter()
            .filter(|input| input.len() > 4),
    );
    let symbols = ["a", "é", " ", "€", "Ж"].map(str::as_bytes);
    inputs.extend(all(&symbols, 3));
    inputs
}

pub fn random_grammar(seed: u64) -> Grammar {
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        actions: seed.is_multiple_of(4),
        unicode: false,
    };
    match seed % 3 {
        0 => generator.replace(2),
        1 => unary(Unary::Repeat(0, None), generator.reading(2)),
        _ => generator.relation(3),
    }
}

/// The grammar of the same seed as rules, so that it can be a scanner. Half get a rule more, which
/// may have the classes that only a scanner is quick to build with.
pub fn random_rules(seed: u64) -> Grammar {
    let mut generator = Generator {
        random: Rng::with_seed(!seed),
        actions: false,
        unicode: false,
    };
    let mut rules = match random_grammar(seed) {
        Grammar::Replace(rules) => rules,
        body if body.outputs(b"").is_empty() => vec![generator.rule(body)],
        body => vec![generator.rule(binary(Binary::Concat, body, Grammar::Text("b")))],
    };
    if generator.random.bool() {
        generator.unicode = true;
        let other = generator.reading(0);
        rules.insert(generator.random.usize(..2), generator.rule(other));
    }
    Grammar::Replace(rules)
}

struct Generator {
    random: Rng,
    /// Whether an action may stand here.
    actions: bool,
    /// Whether `word`, `lowercase` and `uppercase` may.
    unicode: bool,
}

fn unary(operator: Unary, inner: Grammar) -> Grammar {
    Grammar::Unary(operator, Box::new(inner))
}

fn binary(operator: Binary, left: Grammar, right: Grammar) -> Grammar {
    Grammar::Binary(operator, Box::new(left), Box::new(right))
}

impl Generator {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn repetition(&mut self) -> Unary {
        let (min, max) = self.pick(&[
            (0, None),
            (0, None),
            (1, None),
            (0, Some(1)),
            (2, Some(2)),
            (1, Some(3)),
            (2, None),
        ]);
        Unary::Repeat(min, max)
    }

    fn pairs(&mut self) -> Vec<(&'static str, &'static str)> {
        (0..self.random.usize(1..4))
            .map(|_| (self.pick(&WRITTEN), self.pick(&WORDS)))
            .collect()
    }

    fn without_actions(&mut self, make: impl FnOnce(&mut Self) -> Grammar) -> Grammar {
        let outer = std::mem::replace(&mut self.actions, false);
        let grammar = make(self);
        self.actions = outer;
        grammar
    }

    fn acceptor(&mut self, depth: u32) -> Grammar {
        match self.random.u32(..if depth == 0 { 10 } else { 19 }) {
            0 | 1 if self.unicode => Grammar::Word,
            0..=3 => Grammar::Text(self.pick(&WORDS)),
            4 => Grammar::Range('a', self.pick(&['b', 'é'])),
            5 => Grammar::AnyChar,
            6 => Grammar::AnyByte,
            7 => Grammar::OneOf(self.pick(&["ab", "aé", "bA"])),
            8 => Grammar::AnyCase(self.pick(&WORDS)),
            9 => Grammar::Outputs(self.pairs()),
            10..=12 => unary(self.repetition(), self.acceptor(depth - 1)),
            13 => unary(
                Unary::Inputs,
                self.without_actions(|this| this.relation(depth - 1)),
            ),
            _ => {
                let operator = self.pick(&[
                    Binary::Concat,
                    Binary::Concat,
                    Binary::Union,
                    Binary::Union,
                    Binary::Intersect,
                    Binary::Subtract,
                ]);
                binary(operator, self.acceptor(depth - 1), self.acceptor(depth - 1))
            }
        }
    }

    fn relation(&mut self, depth: u32) -> Grammar {
        match self.random.u32(..if depth == 0 { 8 } else { 24 }) {
            0 => self.acceptor(depth),
            1..=3 => Grammar::Cross(
                Box::new(self.acceptor(depth.min(1))),
                vec![self.pick(&WRITTEN)],
            ),
            4 if self.unicode => Grammar::Uppercase,
            5 if self.unicode => Grammar::Lowercase,
            4 => Grammar::Translate("abé", self.pick(&["baé", "éAx"])),
            5 => Grammar::Inverted(self.pairs()),
            6 | 7 if self.actions => Grammar::Action(self.random.u8(..3)),
            6 | 7 => Grammar::Cross(Box::new(Grammar::Text("")), vec![self.pick(&WORDS)]),
            8..=12 => binary(
                Binary::Concat,
                self.relation(depth - 1),
                self.relation(depth - 1),
            ),
            13 | 14 => binary(
                Binary::Union,
                self.relation(depth - 1),
                self.relation(depth - 1),
            ),
            15 | 16 => binary(
                Binary::Otherwise,
                self.relation(depth - 1),
                self.relation(depth - 1),
            ),
            17 | 18 => unary(self.repetition(), self.reading(depth - 1)),
            19 => self.replace(depth - 1),
            20 | 21 => self.without_actions(|this| {
                binary(
                    Binary::Compose,
                    this.relation(depth - 1),
                    this.replace(depth - 1),
                )
            }),
            22 => self.without_actions(|this| unary(Unary::Reverse, this.reading_text())),
            _ => self.without_actions(|this| {
                let choice = Grammar::Cross(
                    Box::new(this.acceptor(1)),
                    vec![this.pick(&WRITTEN), this.pick(&WRITTEN)],
                );
                unary(
                    Unary::Shortest,
                    binary(Binary::Union, choice, this.relation(0)),
                )
            }),
        }
    }

    /// A relation over whole characters.
    fn reading_text(&mut self) -> Grammar {
        loop {
            let grammar = self.reading(1);
            if !["byte", "replace"]
                .iter()
                .any(|word| grammar.to_string().contains(word))
            {
                return grammar;
            }
        }
    }

    /// A relation that rejects the empty input.
    fn reading(&mut self, depth: u32) -> Grammar {
        loop {
            let grammar = self.relation(depth);
            if grammar.outputs(b"").is_empty() {
                return grammar;
            }
        }
    }

    fn replace(&mut self, depth: u32) -> Grammar {
        let rules = (0..self.random.usize(1..4)).map(|_| {
            let body = self.reading(depth.min(1));
            self.rule(body)
        });
        Grammar::Replace(rules.collect())
    }

    fn rule(&mut self, body: Grammar) -> Rule {
        Rule {
            body,
            after: self.context(Grammar::Start),
            before: self.context(Grammar::End),
        }
    }

    fn context(&mut self, anchor: Grammar) -> Option<Grammar> {
        let text = self.acceptor(1);
        let context = match (self.random.u32(..8), &anchor) {
            (0 | 1, _) => text,
            (2, _) => binary(Binary::Union, anchor, text),
            (3, Grammar::Start) => binary(Binary::Concat, anchor, text),
            (3, _) => binary(Binary::Concat, text, anchor),
            _ => return None,
        };
        Some(match self.random.u8(..3) {
            0 => Grammar::Not(Box::new(context)),
            _ => context,
        })
    }
}
