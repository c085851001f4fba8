//! All the forms of a stem.
//!
//! Hunspell takes affixes off a word until it finds a stem, and this puts them on. Where its manual
//! and its program differ on which affixes go together, this follows the program.

use super::affixes::{Affix, Grants, add_new};
use super::conditions::{End, Matcher};

/// The affixes of one form.
#[derive(Clone, Copy, Default)]
pub struct Derivation<'a> {
    pub prefix: Option<&'a Affix>,
    /// The suffix next to the stem.
    pub inner: Option<&'a Affix>,
    pub outer: Option<&'a Affix>,
}

impl Derivation<'_> {
    /// Hunspell tries derivations in this order, and the first that it finds decides whether a word
    /// is forbidden.
    pub fn precedence(&self) -> [u64; 4] {
        let kind = match (self.prefix, self.inner, self.outer) {
            (None, None, _) => 0,
            (Some(_), _, None) => 1,
            (None, Some(_), None) => 2,
            (None, Some(_), Some(_)) => 3,
            (Some(_), _, Some(_)) => 4,
        };
        let of = |affix: Option<&Affix>| affix.map_or(0, |affix| affix.precedence);
        [kind, of(self.prefix), of(self.outer), of(self.inner)]
    }
}

/// The work passed its limit.
pub struct TooMany;

/// Takes each form, which it may change.
pub type Visit<'v> = dyn FnMut(&mut String, Derivation) -> Result<(), TooMany> + 'v;

pub struct Inflector<'a> {
    pub affixes: &'a [Affix],
    pub grants: &'a [Grants],
    pub matcher: Matcher,
    pub full_strip: bool,
    /// Where the suffixes go, and the prefixes.
    pub ends: [End; 2],
    pub most_work: usize,
}

impl<'a> Inflector<'a> {
    /// Visits the forms of `word`, whose flags grant `stem`. A form may come more than once.
    pub fn inflect(&mut self, word: &str, stem: &Grants, visit: &mut Visit) -> Result<(), TooMany> {
        let mut derivation = Derivation::default();
        self.finish(word, stem, derivation, visit)?;
        let (mut once, mut twice) = (String::new(), String::new());
        let mut inners = self.suiting(word, &stem.suffixes, self.ends[0])?;
        inners.extend(self.suiting(word, &stem.suffixes_by_prefix, self.ends[0])?);
        for inner in inners {
            let inner = &self.affixes[inner];
            let grants = &self.grants[inner.run];
            if grants.only_in_compound || !self.attach(word, inner, &mut once) {
                continue;
            }
            (derivation.inner, derivation.outer) = (Some(inner), None);
            self.finish(&once, stem, derivation, visit)?;
            if grants.suffixes.is_empty() {
                continue;
            }
            for outer in self.suiting(&once, &grants.suffixes, self.ends[0])? {
                derivation.outer = Some(&self.affixes[outer]);
                if self.attach(&once, &self.affixes[outer], &mut twice) {
                    self.finish(&twice, stem, derivation, visit)?;
                }
            }
        }
        Ok(())
    }

    /// Visits a word that has all its suffixes, by itself and behind each prefix.
    fn finish(
        &mut self,
        word: &str,
        stem: &Grants,
        mut derivation: Derivation<'a>,
        visit: &mut Visit,
    ) -> Result<(), TooMany> {
        let mut form = String::from(word);
        if self.allows(stem, derivation) {
            visit(&mut form, derivation)?;
        }
        let mut classes = stem.prefixes.clone();
        if let Some(inner) = derivation.inner {
            add_new(&mut classes, &self.grants[inner.run].prefixes, &[]);
        }
        if let Some(outer) = derivation.outer {
            add_new(&mut classes, &self.grants[outer.run].prefixes, &[]);
        }
        for prefix in self.suiting(word, &classes, self.ends[1])? {
            let prefix = &self.affixes[prefix];
            derivation.prefix = Some(prefix);
            if self.allows(stem, derivation) && self.attach(word, prefix, &mut form) {
                visit(&mut form, derivation)?;
            }
        }
        Ok(())
    }

    /// Whether the flags let these affixes make a word of the stem.
    fn allows(&self, stem: &Grants, derivation: Derivation) -> bool {
        let Derivation { prefix, outer, .. } = derivation;
        let Some(inner) = derivation.inner else {
            return match prefix.map(|prefix| &self.grants[prefix.run]) {
                Some(before) => !before.needs_affix && !before.only_in_compound,
                // A forbidden word is forbidden by itself too.
                None => !stem.needs_affix || stem.forbidden,
            };
        };
        let after = &self.grants[inner.run];
        let is_own = stem.suffixes_by_prefix.is_empty() || stem.suffixes.contains(&inner.class);
        let Some(prefix) = prefix else {
            return is_own && !after.circumfix && (outer.is_some() || !after.needs_affix);
        };
        let before = &self.grants[prefix.run];
        let is_complete = match outer {
            None => !(before.only_in_compound || before.needs_affix && after.needs_affix),
            // A prefix that the outer suffix allows has no bearing on the inner one.
            Some(outer) if self.grants[outer.run].prefixes.contains(&prefix.class) => {
                return prefix.crosses && outer.crosses && is_own && !after.circumfix;
            }
            Some(outer) => outer.crosses,
        };
        is_complete
            && prefix.crosses
            && inner.crosses
            && before.circumfix == after.circumfix
            && (is_own || before.suffixes.contains(&inner.class))
    }

    /// The affixes of `classes` whose conditions `word` meets.
    fn suiting(&mut self, word: &str, classes: &[usize], end: End) -> Result<Vec<usize>, TooMany> {
        let mut found = Vec::new();
        for &class in classes {
            self.matcher.find(class, word, end, &mut found);
        }
        // Each of them is about to copy the word, whether or not that gives a form.
        self.matcher.work += classes.len() + found.len() * (1 + word.len() / 16);
        if self.matcher.work > self.most_work {
            return Err(TooMany);
        }
        Ok(found)
    }

    /// Writes `word` with the affix on it, unless nothing of the word would be left.
    fn attach(&self, word: &str, affix: &Affix, form: &mut String) -> bool {
        let (first, second) = match affix.end {
            End::Front => (affix.add.as_str(), &word[affix.strip..]),
            End::Back => (&word[..word.len() - affix.strip], affix.add.as_str()),
        };
        form.clear();
        form.push_str(first);
        form.push_str(second);
        self.full_strip || affix.strip < word.len()
    }
}
