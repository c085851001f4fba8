//! Random expressions, and what they mean by their definitions.

use std::collections::BTreeSet;

use fastrand::Rng;
use fst_base::collections::Strings;

use crate::budget::Limited;
use crate::{ActionId, Budget, Nft, Rule, SymbolRange, TEXT_END, TEXT_START, replace};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Byte(u8),
    /// An action and its input offset.
    Action(u32, usize),
}

pub type Text = Vec<Item>;

pub fn text(bytes: &[u8]) -> Text {
    bytes.iter().copied().map(Item::Byte).collect()
}

pub fn bytes(text: &[Item]) -> Vec<u8> {
    let byte = |item: &Item| match item {
        Item::Byte(byte) => Some(*byte),
        Item::Action(..) => None,
    };
    text.iter().filter_map(byte).collect()
}

/// Every string of up to `most` letters, shortest first.
pub fn strings(most: usize) -> Vec<Vec<u8>> {
    let (mut all, mut next) = (vec![Vec::new()], 0);
    while all[next].len() < most {
        all.extend(b"abc".map(|letter| [&all[next][..], &[letter]].concat()));
        next += 1;
    }
    all
}

#[derive(Clone, Debug)]
pub enum Expr {
    Literal(String),
    Range(char, char),
    Words(Vec<String>),
    Pairs(Vec<(String, String)>),
    Action(u32),
    Start,
    End,
    Union(Box<[Expr; 2]>),
    Concat(Box<[Expr; 2]>),
    /// Without an upper bound, the operand reads something.
    Repeat(Box<Expr>, u32, Option<u32>),
    Cross(Box<Expr>, Vec<String>),
    Intersect(Box<[Expr; 2]>),
    Subtract(Box<[Expr; 2]>),
    Otherwise(Box<[Expr; 2]>),
    Compose(Box<[Expr; 2]>),
    Reverse(Box<Expr>),
    Inputs(Box<Expr>),
    Shortest(Box<Expr>),
    /// Each rule's body, left context and right context.
    Replace(Vec<(Expr, Option<Expr>, Option<Expr>)>),
}

impl Expr {
    pub fn build(&self, budget: &Budget) -> Limited<Nft> {
        let both = |two: &[Self; 2], operator: fn(&Nft, &Nft, &Budget) -> Limited<Nft>| {
            operator(&two[0].build(budget)?, &two[1].build(budget)?, budget)
        };
        let words = |words: &[String]| Nft::words(&Strings::from_iter(words), budget);
        match self {
            Self::Literal(text) => Ok(Nft::literal(text.as_bytes())),
            &Self::Range(first, last) => Ok(Nft::chars(&[first..=last])),
            Self::Words(list) => words(list),
            Self::Pairs(rows) => {
                let (inputs, outputs): (Vec<_>, Vec<_>) = rows.iter().cloned().unzip();
                let [inputs, outputs] = [inputs, outputs].map(Strings::from_iter);
                Nft::pairs(&inputs, &outputs, budget)
            }
            Self::Action(id) => Ok(Nft::action(ActionId(*id))),
            Self::Start => Ok(Nft::range(SymbolRange::single(TEXT_START))),
            Self::End => Ok(Nft::range(SymbolRange::single(TEXT_END))),
            Self::Union(two) => both(two, |a, b, budget| Nft::union(&[a, b], budget)),
            Self::Concat(two) => both(two, |a, b, budget| Nft::concat(&[a, b], budget)),
            Self::Repeat(part, min, max) => part.build(budget)?.repeat(*min, *max, budget),
            Self::Cross(read, written) => read.build(budget)?.cross(&words(written)?, budget),
            Self::Intersect(two) => both(two, Nft::intersect),
            Self::Subtract(two) => both(two, Nft::subtract),
            Self::Otherwise(two) => both(two, Nft::otherwise),
            Self::Compose(two) => both(two, Nft::compose),
            Self::Reverse(part) => part.build(budget)?.reverse(budget),
            Self::Inputs(part) => part.build(budget)?.minimal_acceptor(budget),
            Self::Shortest(part) => part.build(budget)?.shortest(budget),
            Self::Replace(rules) => {
                let contexts = |context: &Option<Self>| {
                    let built = context.iter().map(|context| {
                        let (acceptor, negated) = (context.build(budget)?.into(), false);
                        Ok(crate::Context { acceptor, negated })
                    });
                    built.collect::<Result<_, crate::LimitExceeded>>()
                };
                let mut parts = Vec::new();
                for (body, after, before) in rules {
                    parts.push(Rule {
                        body: body.build(budget)?.into(),
                        after: contexts(after)?,
                        before: contexts(before)?,
                    });
                }
                replace(&parts, budget)
            }
        }
    }

    pub fn outputs(&self, input: &[u8]) -> BTreeSet<Text> {
        self.between(input, 0, input.len())
    }

    /// The outputs for the part of `input` from `start` to `end`.
    fn between(&self, input: &[u8], start: usize, end: usize) -> BTreeSet<Text> {
        let read = &input[start..end];
        let of = |part: &Self| part.between(input, start, end);
        let copy_if = |holds: bool| BTreeSet::from_iter(holds.then(|| text(read)));
        match self {
            Self::Literal(literal) => copy_if(read == literal.as_bytes()),
            Self::Range(first, last) => {
                copy_if(matches!(read, [byte] if (*first..=*last).contains(&char::from(*byte))))
            }
            Self::Words(words) => copy_if(words.iter().any(|word| word.as_bytes() == read)),
            Self::Pairs(rows) => {
                let rows = rows.iter().filter(|row| row.0.as_bytes() == read);
                rows.map(|row| text(row.1.as_bytes())).collect()
            }
            Self::Action(id) => {
                BTreeSet::from_iter(read.is_empty().then(|| vec![Item::Action(*id, start)]))
            }
            Self::Start => copy_if(end == 0),
            Self::End => copy_if(start == input.len()),
            Self::Union(two) => two.iter().flat_map(of).collect(),
            Self::Concat(two) => (start..=end)
                .flat_map(|cut| {
                    join(two[0].between(input, start, cut), || {
                        two[1].between(input, cut, end)
                    })
                })
                .collect(),
            Self::Repeat(part, min, max) => part.repeated(*min, *max, input, start, end),
            Self::Cross(part, _) if of(part).is_empty() => BTreeSet::new(),
            Self::Cross(_, written) => written.iter().map(|word| text(word.as_bytes())).collect(),
            Self::Intersect(two) => &of(&two[0]) & &of(&two[1]),
            Self::Subtract(two) => &of(&two[0]) - &of(&two[1]),
            Self::Otherwise(two) => match of(&two[0]) {
                first if first.is_empty() => of(&two[1]),
                first => first,
            },
            Self::Compose(two) => {
                let middles = of(&two[0]).into_iter();
                middles
                    .flat_map(|middle| two[1].outputs(&bytes(&middle)))
                    .collect()
            }
            Self::Reverse(part) => {
                let outputs = part.outputs(&Vec::from_iter(read.iter().copied().rev()));
                let reverse = |output: Text| output.into_iter().rev().collect();
                outputs.into_iter().map(reverse).collect()
            }
            Self::Inputs(part) => copy_if(!of(part).is_empty()),
            Self::Shortest(part) => {
                BTreeSet::from_iter(of(part).into_iter().min_by_key(|output| output.len()))
            }
            Self::Replace(rules) => {
                let shift = |item: Item| match item {
                    Item::Action(id, offset) => Item::Action(id, start + offset),
                    byte => byte,
                };
                let outputs = replaced(rules, read, 0).into_iter();
                outputs
                    .map(|output| output.into_iter().map(shift).collect())
                    .collect()
            }
        }
    }

    fn repeated(
        &self,
        min: u32,
        max: Option<u32>,
        input: &[u8],
        start: usize,
        end: usize,
    ) -> BTreeSet<Text> {
        let mut outputs = BTreeSet::from_iter((min == 0 && start == end).then(Text::new));
        for cut in (start..=end).filter(|_| max != Some(0)) {
            let (min, max) = (min.saturating_sub(1), max.map(|max| max - 1));
            let rest = || self.repeated(min, max, input, cut, end);
            outputs.extend(join(self.between(input, start, cut), rest));
        }
        outputs
    }
}

fn join(first: BTreeSet<Text>, rest: impl FnOnce() -> BTreeSet<Text>) -> BTreeSet<Text> {
    if first.is_empty() {
        return first;
    }
    let rest = rest();
    let joined = first
        .iter()
        .flat_map(|a| rest.iter().map(move |b| [&a[..], b].concat()));
    joined.collect()
}

fn replaced(
    rules: &[(Expr, Option<Expr>, Option<Expr>)],
    input: &[u8],
    at: usize,
) -> BTreeSet<Text> {
    if at == input.len() {
        return BTreeSet::from([Text::new()]);
    }
    let matches = |context: &Expr, start, end| !context.between(input, start, end).is_empty();
    for end in (at + 1..=input.len()).rev() {
        for (body, after, before) in rules {
            let outputs = body.between(input, at, end);
            if !outputs.is_empty()
                && after
                    .iter()
                    .all(|after| (0..=at).any(|start| matches(after, start, at)))
                && before
                    .iter()
                    .all(|before| (end..=input.len()).any(|far| matches(before, end, far)))
            {
                return join(outputs, || replaced(rules, input, end));
            }
        }
    }
    join([text(&input[at..=at])].into(), || {
        replaced(rules, input, at + 1)
    })
}

/// Makes expressions over the letters `a` to `c`.
pub struct Generator(pub Rng);

impl Generator {
    fn word(&mut self, min: usize, max: usize) -> String {
        (0..self.0.usize(min..=max))
            .map(|_| self.0.char('a'..='c'))
            .collect()
    }

    fn letters(&mut self) -> Expr {
        let first = self.0.char('a'..='c');
        Expr::Range(first, self.0.char(first..='c'))
    }

    fn two(&mut self, mut part: impl FnMut(&mut Self) -> Expr) -> Box<[Expr; 2]> {
        Box::new([part(self), part(self)])
    }

    /// `part`, for the inputs that are not empty.
    fn reading(&mut self, part: Expr) -> Expr {
        match part.outputs(b"").is_empty() {
            true => part,
            false if self.0.bool() => Expr::Concat(Box::new([self.letters(), part])),
            false => Expr::Concat(Box::new([part, self.letters()])),
        }
    }

    fn repeat(&mut self, part: Expr) -> Expr {
        let min = self.0.u32(..2);
        match self.0.u32(..3) {
            0 => Expr::Repeat(part.into(), min, Some(min + self.0.u32(..3))),
            _ => Expr::Repeat(self.reading(part).into(), min, None),
        }
    }

    pub fn acceptor(&mut self, depth: u32) -> Expr {
        let part = |this: &mut Self| this.acceptor(depth - 1);
        match self.0.u32(..if depth == 0 { 4 } else { 13 }) {
            0 => Expr::Literal(self.word(0, 2)),
            1 | 2 => self.letters(),
            3 => Expr::Words((0..self.0.u32(..4)).map(|_| self.word(0, 3)).collect()),
            4 | 5 => Expr::Union(self.two(part)),
            6 | 7 => Expr::Concat(self.two(part)),
            8 => Expr::Intersect(self.two(part)),
            9 => Expr::Subtract(self.two(part)),
            10 => Expr::Inputs(self.relation(depth - 1, false).into()),
            _ => {
                let part = part(self);
                self.repeat(part)
            }
        }
    }

    fn context(&mut self, depth: u32) -> Expr {
        match self.0.u32(..if depth == 0 { 4 } else { 7 }) {
            0 => Expr::Start,
            1 => Expr::End,
            2 | 3 => self.acceptor(depth + 1),
            4 => Expr::Union(self.two(|this| this.context(depth - 1))),
            _ => Expr::Concat(self.two(|this| this.context(depth - 1))),
        }
    }

    pub fn table(&mut self) -> Expr {
        let rows = (0..self.0.u32(1..4)).map(|_| (self.word(1, 4), self.word(0, 3)));
        Expr::Pairs(rows.collect())
    }

    pub fn replace(&mut self, depth: u32, actions: bool) -> Expr {
        let rules = (0..self.0.u32(1..4)).map(|_| {
            let body = self.relation(depth, actions);
            let [after, before] = [(); 2].map(|()| (self.0.u32(..3) == 0).then(|| self.context(1)));
            (self.reading(body), after, before)
        });
        Expr::Replace(rules.collect())
    }

    pub fn relation(&mut self, depth: u32, actions: bool) -> Expr {
        let part = |this: &mut Self| this.relation(depth - 1, actions);
        let plain = |this: &mut Self| this.relation(depth - 1, false);
        match self.0.u32(if depth == 0 { 0..6 } else { 2..19 }) {
            0 => self.table(),
            1 if actions => Expr::Action(self.0.u32(..2)),
            1 | 2 => self.acceptor(depth.min(1)),
            3..=5 => {
                let count = 1 + usize::from(self.0.u32(..8) == 0);
                let written = (0..count).map(|_| self.word(0, 2)).collect();
                Expr::Cross(self.acceptor(depth.min(1)).into(), written)
            }
            6 | 7 => Expr::Union(self.two(part)),
            8..=10 => Expr::Concat(self.two(part)),
            11 => Expr::Otherwise(self.two(part)),
            12 => Expr::Compose(self.two(plain)),
            13 => Expr::Reverse(plain(self).into()),
            14 => Expr::Shortest(plain(self).into()),
            15 => self.replace(depth - 1, actions),
            _ => {
                let part = part(self);
                self.repeat(part)
            }
        }
    }
}
