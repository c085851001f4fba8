//! The keywords of a lexer, which are quicker to look up behind a name than to tell from one.
//!
//! In the automaton they would make the first letters of every name a branch that cannot be predicted.

use std::rc::Rc;

use fst_base::collections::{Interner, Strings};
use fst_runtime::__private::scanner::Keywords as Table;

use super::{Matchers, NONE, Rules};
use crate::Nft;
use crate::algebra::language::count_paths;
use crate::budget::{Budget, Limited};

/// Fewer are not worth a look-up behind every name.
const FEWEST: usize = 4;

/// Literal rules that the automaton leaves out, since a later rule matches the same texts.
#[derive(Clone, Debug)]
pub struct Keywords {
    /// That later rule.
    pub host: u32,
    pub texts: Strings,
    /// The rule of each text.
    pub rules: Vec<u32>,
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
    for (number, rule) in (0..).zip(&mut others) {
        if rule.before.is_empty()
            && let Some(texts) = short_texts(&rule.body, budget)?
        {
            literals.push((number, texts));
            rule.body = Rc::new(Nft::nothing());
        }
    }
    let without = rules.matchers(&others, budget)?;
    let mut guests = vec![0; others.len()];
    for (number, texts) in &literals {
        if let Some(host) = host_of(&without, *number, texts) {
            guests[host as usize] += texts.len();
        }
    }
    let most = guests.iter().copied().max().unwrap_or(0);
    if !(FEWEST..=Table::MOST).contains(&most) {
        return Ok(None);
    }
    let host = guests.iter().position(|&count| count == most).unwrap_or(0) as u32;
    let (mut distinct, mut of_text) = (Interner::<u8>::default(), Vec::new());
    for (number, texts) in &literals {
        if host_of(&without, *number, texts) != Some(host) {
            others[*number as usize] = rules.rules[*number as usize].clone();
            continue;
        }
        for text in texts.iter() {
            distinct.intern(text);
            of_text.resize(distinct.len(), *number);
        }
    }
    let (matchers, texts) = (rules.matchers(&others, budget)?, distinct.into_sequences());
    // A literal that went back into the automaton may have taken a keyword from the host.
    let holds = host_of(&matchers, 0, &texts) == Some(host);
    let keywords = Keywords {
        host,
        texts,
        rules: of_text,
    };
    Ok(holds.then_some((matchers, keywords)))
}

/// The inputs of `body`, if they are few and short strings of bytes.
fn short_texts(body: &Nft, budget: &Budget) -> Limited<Option<Strings>> {
    let graph = body.input_graph(budget)?;
    let is_few = count_paths(&graph).is_some_and(|paths| paths <= (Table::MOST * 8) as u64);
    if !is_few || graph.edges.iter().any(|edge| edge.last > 255) {
        return Ok(None);
    }
    let fit = |texts: &Strings| texts.iter().all(|text| text.len() <= Table::LONGEST);
    Ok(body.finite_words(budget)?.filter(fit))
}

/// The one rule behind the rule `guest` that wins on all of `texts`.
fn host_of(matchers: &Matchers, guest: u32, texts: &Strings) -> Option<u32> {
    let mut host = None;
    for text in texts.iter() {
        let thread = matchers.threads.walk(matchers.thread_at(0), text);
        let winner = (thread != NONE).then(|| matchers.sure_winner(thread))??;
        if winner <= guest || *host.get_or_insert(winner) != winner {
            return None;
        }
    }
    host
}
