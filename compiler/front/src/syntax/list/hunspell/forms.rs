//! All the forms of a stem.
//!
//! Hunspell takes affixes off a word until it finds a stem, and this puts them on. Where its manual
//! and its program differ on which affixes go together, this follows the program.

use super::affixes::{Affix, Grants, add_new};
use super::conditions::{End, Matcher};
use super::settings::Settings;

/// In affixes tried. Debian's Arabic, which has the most that fit a set, takes 40% of this.
pub const MOST_WORK: usize = 1 << 30;
/// Making a word takes about as long as trying so many affixes, and one more for each of its bytes.
const FORM_WORK: usize = 24;

/// The suffixes of one form.
#[derive(Clone, Copy, Default)]
pub struct Suffixes<'a> {
    /// The one next to the stem.
    pub inner: Option<&'a Affix>,
    pub outer: Option<&'a Affix>,
}

/// The work or the forms passed a limit.
pub struct TooMany;

/// Takes a word that has all its suffixes, and the prefixes that make forms of it.
pub type Visit<'v> = dyn FnMut(&str, Suffixes, &mut Vec<usize>) -> Result<(), TooMany> + 'v;

pub struct Inflector<'a> {
    pub affixes: &'a [Affix],
    pub grants: &'a [Grants],
    pub matcher: Matcher,
    pub settings: &'a Settings<'a>,
}

impl<'a> Inflector<'a> {
    /// Visits the forms of `word`, whose flags grant `stem`. A form may come more than once.
    pub fn inflect(&mut self, word: &str, stem: &Grants, visit: &mut Visit) -> Result<(), TooMany> {
        let end = if self.settings.complex_prefixes {
            End::Front
        } else {
            End::Back
        };
        let mut suffixes = Suffixes::default();
        self.finish(word, stem, suffixes, visit)?;
        let (mut once, mut twice) = (String::new(), String::new());
        let mut inners = self.suiting(word, &stem.suffixes, end)?;
        inners.extend_from_slice(&self.suiting(word, &stem.suffixes_by_prefix, end)?);
        for inner in inners {
            let inner = &self.affixes[inner];
            let grants = &self.grants[inner.run];
            if grants.only_in_compound || !self.leaves_enough(word, inner) {
                continue;
            }
            inner.attach(word, &mut once);
            (suffixes.inner, suffixes.outer) = (Some(inner), None);
            self.finish(&once, stem, suffixes, visit)?;
            if grants.suffixes.is_empty() {
                continue;
            }
            for outer in self.suiting(&once, &grants.suffixes, end)? {
                let outer = &self.affixes[outer];
                if self.leaves_enough(&once, outer) {
                    outer.attach(&once, &mut twice);
                    suffixes.outer = Some(outer);
                    self.finish(&twice, stem, suffixes, visit)?;
                }
            }
        }
        Ok(())
    }

    /// Finds the prefixes of a word that has all its suffixes.
    fn finish(
        &mut self,
        word: &str,
        stem: &Grants,
        suffixes: Suffixes,
        visit: &mut Visit,
    ) -> Result<(), TooMany> {
        let mut classes = stem.prefixes.clone();
        if let Some(inner) = suffixes.inner {
            add_new(&mut classes, &self.grants[inner.run].prefixes, &[]);
        }
        if let Some(outer) = suffixes.outer {
            add_new(&mut classes, &self.grants[outer.run].prefixes, &[]);
        }
        let mut prefixes = self.suiting(word, &classes, self.settings.prefix_end())?;
        let (all, mut at, mut kept) = (prefixes.as_mut_slice(), 0, 0);
        while at < all.len() {
            let prefix = &self.affixes[all[at]];
            all[kept] = all[at];
            let is_form =
                prefix.strip < word.len() || self.settings.full_strip && !prefix.add.is_empty();
            kept += (is_form && self.allows(stem, Some(prefix), suffixes)) as usize;
            at += 1;
        }
        prefixes.truncate(kept);
        if !word.is_empty() && self.allows(stem, None, suffixes) {
            prefixes.push(self.affixes.len() - 1);
        }
        self.matcher.work += FORM_WORK + word.len();
        visit(word, suffixes, &mut prefixes)
    }

    /// Whether the flags let these affixes make a word of the stem.
    fn allows(&self, stem: &Grants, prefix: Option<&Affix>, suffixes: Suffixes) -> bool {
        let outer = suffixes.outer;
        let Some(inner) = suffixes.inner else {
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
        self.matcher.work += classes.len() + found.len();
        if self.matcher.work > MOST_WORK {
            return Err(TooMany);
        }
        Ok(found)
    }

    /// Something of the word must be left, except under `FULLSTRIP`.
    fn leaves_enough(&self, word: &str, affix: &Affix) -> bool {
        affix.strip < word.len() || self.settings.full_strip
    }
}
