//! The keywords of a lexer, which are quicker to look up after a name than to tell from one.
//!
//! In the automaton they would make the first letters of every name a branch that cannot be predicted.

use std::rc::Rc;

use fst_base::collections::Strings;
use fst_base::sort::sort_set;
use fst_runtime::__private::scanner::Keywords as Table;

use super::{Matchers, NONE, Rules};
use crate::algebra::language::count_paths;
use crate::budget::{Budget, Limited};
use crate::dictionary::Case;
use crate::{Nft, SymbolRange};

/// Fewer are not worth a look-up after every name.
const FEWEST: usize = 4;
/// Each round builds the automaton again. Real lexers need one.
const MOST_ROUNDS: usize = 3;

/// Literal rules that the automaton leaves out, since later rules match the same texts.
#[derive(Clone, Debug)]
pub struct Keywords {
    /// The first and the last of those later rules.
    pub hosts: Hosts,
    pub all: Vec<Keyword>,
    /// The loosest of their cases.
    pub case: Case,
}

type Hosts = [u32; 2];

#[derive(Clone, Debug)]
pub struct Keyword {
    /// In small letters, unless its case is exact.
    pub text: Vec<u8>,
    pub case: Case,
    pub rule: u32,
}

impl Keyword {
    pub fn key(&self) -> u128 {
        let mut block = [0; 16];
        block
            .iter_mut()
            .zip(&self.text)
            .for_each(|(to, from)| *to = *from);
        Table::key(&block, self.text.len())
    }

    /// The places after the first at which it can have a letter beyond ASCII, with that letter.
    pub fn look_alikes(&self) -> impl Iterator<Item = (usize, &'static str)> {
        let letters = self.text.iter().enumerate().skip(1);
        letters.filter_map(|(at, byte)| match (self.case, byte) {
            (Case::Unicode, b's') => Some((at, "ſ")),
            (Case::Unicode, b'k') => Some((at, "\u{212A}")),
            _ => None,
        })
    }

    /// The rules that win on its spellings in `matchers`, if they are sure to match and come after it.
    fn hosts(&self, matchers: &Matchers) -> Option<Hosts> {
        let (threads, mut hosts) = (&matchers.threads, [NONE, 0]);
        let mut note = |thread: u32, must_match: bool| {
            let winners = (thread != NONE).then(|| matchers.winners_at(thread))?;
            (winners.iter()).for_each(|&rule| hosts = [hosts[0].min(rule), hosts[1].max(rule)]);
            let is_sure = |&last: &u32| matchers.right_of(last) == matchers.held;
            (!must_match || winners.last().is_some_and(is_sure)).then_some(())
        };
        let mut reached = vec![matchers.thread_at(0)];
        for (at, &byte) in self.text.iter().enumerate() {
            // The runtime looks for such a letter only where a host wins, and only in a key's bytes.
            if let Some((_, letter)) = self.look_alikes().find(|it| it.0 == at) {
                let mut later = vec![false; threads.len()];
                for &thread in &reached {
                    note(thread, true).filter(|()| at < Table::KEPT_BYTES)?;
                    let next = threads.walk(thread, letter.as_bytes());
                    if next != NONE {
                        later[next as usize] = true;
                    }
                }
                threads.spread(&mut later);
                (0..)
                    .zip(later)
                    .filter(|it| it.1)
                    .try_for_each(|it| note(it.0, false))?;
            }
            let capital = if self.case == Case::Exact {
                byte
            } else {
                byte.to_ascii_uppercase()
            };
            let steps = |&thread: &u32| [byte, capital].map(|it| threads.walk(thread, &[it]));
            reached = reached.iter().flat_map(steps).collect();
            sort_set(&mut reached);
        }
        reached.iter().try_for_each(|&thread| note(thread, true))?;
        (hosts[0] > self.rule).then_some(hosts)
    }
}

/// The matchers of the rules, without those that become keywords.
pub fn matchers(rules: &Rules, budget: &Budget) -> Limited<(Matchers, Option<Keywords>)> {
    let is_plain_lexer = rules.is_lexer()
        && rules.dictionaries.is_empty()
        && rules.rules.iter().all(|rule| rule.after.is_empty());
    if is_plain_lexer && let Some((matchers, keywords)) = with_keywords(rules, budget)? {
        return Ok((matchers, Some(keywords)));
    }
    Ok((rules.matchers(&rules.rules, budget)?, None))
}

fn with_keywords(rules: &Rules, budget: &Budget) -> Limited<Option<(Matchers, Keywords)>> {
    let (mut literals, mut others) = (Vec::new(), rules.rules.clone());
    for (rule, other) in (0..).zip(&mut others) {
        if other.before.is_empty()
            && let Some((texts, case, rest)) = spellings(&other.body, budget)?
        {
            let keyword = |text: &[u8]| Keyword {
                text: text.to_vec(),
                case,
                rule,
            };
            literals.push((rule as usize, Vec::from_iter(texts.iter().map(keyword))));
            other.body = Rc::new(rest);
        }
    }
    let without = rules.matchers(&others, budget)?;
    let guests = || literals.iter().flat_map(|it| &it.1);
    let of_guests = Vec::from_iter(guests().filter_map(|it| it.hosts(&without)));
    let count = |hosts: &&Hosts| of_guests.iter().filter(|it| it == hosts).count();
    let Some(&hosts) = of_guests.iter().max_by_key(count) else {
        return Ok(None);
    };
    let is_guest = |keyword: &Keyword, matchers: &Matchers| {
        let own = keyword.hosts(matchers).filter(|_| keyword.rule < hosts[0]);
        own.is_some_and(|own| hosts[0] <= own[0] && own[1] <= hosts[1])
    };
    let loosest = guests().map(|it| it.case).max_by_key(|&case| case as u8);
    let (mut all, case) = (Vec::<Keyword>::new(), loosest.unwrap_or(Case::Exact));
    // Keywords that differ only in these bits would share a slot.
    let ignored = Table::CASE_BITS * u128::from(case != Case::Exact);
    for (rule, own) in &literals {
        let earlier = all.len();
        let fits = own.iter().all(|keyword| {
            let rival = all
                .iter()
                .find(|it| it.key() | ignored == keyword.key() | ignored);
            let is_new = rival.is_none();

            all.extend(is_new.then(|| keyword.clone()));
            is_new && all.len() <= Table::MOST && is_guest(keyword, &without)
        });
        if !fits {
            all.truncate(earlier);
            others[*rule] = rules.rules[*rule].clone();
        }
    }
    // A literal that goes back into the automaton may take another keyword from the hosts.
    for _ in 0..MOST_ROUNDS {
        if all.len() < FEWEST {
            break;
        }
        let matchers = rules.matchers(&others, budget)?;
        let lost = Vec::from_iter(
            all.iter()
                .filter(|it| !is_guest(it, &matchers))
                .map(|it| it.rule as usize),
        );
        if lost.is_empty() {
            return Ok(Some((matchers, Keywords { hosts, all, case })));
        }
        all.retain(|keyword| !lost.contains(&(keyword.rule as usize)));
        lost.into_iter()
            .for_each(|rule| others[rule] = rules.rules[rule].clone());
    }
    Ok(None)
}

/// The texts of `body` with the way in which they match, if they are few and short. The acceptor has
/// the spellings that start beyond ASCII, which no host is asked about.
fn spellings(body: &Nft, budget: &Budget) -> Limited<Option<(Strings, Case, Nft)>> {
    let graph = body.input_graph(budget)?;
    if count_paths(&graph).is_none() || graph.edges.iter().any(|edge| edge.last > 255) {
        return Ok(None);
    }
    let range = |first, last| Nft::range(SymbolRange { first, last });
    let any_number = |of: Nft| of.repeat(0, None, budget);
    if graph
        .edges
        .iter()
        .any(|edge| edge.first <= b'Z'.into() && edge.last >= b'A'.into())
    {
        let no_capital = Nft::union(&[&range(0, 0x40), &range(0x5B, 0x7F)], budget)?;
        let small = body.intersect(&any_number(no_capital)?, budget)?;
        if let Some(texts) = few_texts(&small, budget)?.filter(|texts| !texts.is_empty()) {
            let any_case = small.ignore_case(budget)?;
            if any_case.reads_the_same(body, budget)? {
                let foreign =
                    Nft::concat(&[&range(0x80, 0xFF), &any_number(range(0, 0xFF))?], budget)?;
                return Ok(Some((
                    texts,
                    Case::Unicode,
                    body.intersect(&foreign, budget)?,
                )));
            }
            let in_ascii = any_case.intersect(&any_number(range(0, 0x7F))?, budget)?;
            if in_ascii.reads_the_same(body, budget)? {
                return Ok(Some((texts, Case::Ascii, Nft::nothing())));
            }
        }
    }
    Ok(few_texts(body, budget)?.map(|texts| (texts, Case::Exact, Nft::nothing())))
}

fn few_texts(acceptor: &Nft, budget: &Budget) -> Limited<Option<Strings>> {
    let paths = count_paths(&acceptor.input_graph(budget)?);
    if paths.is_none_or(|paths| paths > Table::MOST as u64) {
        return Ok(None);
    }
    let fit = |texts: &Strings| texts.iter().all(|text| text.len() <= Table::LONGEST);
    Ok(acceptor.finite_words(budget)?.filter(fit))
}
