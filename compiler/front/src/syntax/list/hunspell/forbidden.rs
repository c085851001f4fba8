//! The forms that no stem may give.

use fst_base::collections::Interner;

use super::affixes::{Affix, Grants};
use super::forms::{Suffixes, TooMany};
use super::gathered::MOST_BYTES;

/// Hunspell tries the derivations of a word in this order, and the first that it finds decides: by
/// their kind, their three affixes, and the stem's place in the file.
type Precedence = [u64; 5];

pub struct Forbidden<'a> {
    affixes: &'a [Affix],
    forms: Interner<u8>,
    /// For each form, its first derivation.
    firsts: Vec<Precedence>,
    bytes: usize,
    form: String,
}

impl<'a> Forbidden<'a> {
    pub fn new(affixes: &'a [Affix]) -> Self {
        Self {
            affixes,
            forms: Interner::default(),
            firsts: Vec::new(),
            bytes: 0,
            form: String::new(),
        }
    }

    /// Adds forms of a stem that is forbidden, or only for compounds.
    pub fn add(
        &mut self,
        word: &str,
        suffixes: Suffixes,
        prefixes: &[usize],
        (stem, grants): (usize, &Grants),
    ) -> Result<(), TooMany> {
        for &prefix in prefixes {
            let precedence = self.derive(word, prefix, suffixes, stem);
            // Hunspell passes over a stem that is only for compounds, except behind a lone
            // prefix, where it gives up.
            let is_bare = precedence[0] == 0 && !grants.forbidden;
            if grants.only_in_compound && (suffixes.inner.is_some() || is_bare) {
                continue;
            }
            let number = self.forms.intern(self.form.as_bytes()) as usize;
            match self.firsts.get_mut(number) {
                Some(first) => *first = precedence.min(*first),
                None => self.firsts.push(precedence),
            }
            self.bytes += self.form.len() + size_of::<Precedence>();
            if self.bytes > MOST_BYTES {
                return Err(TooMany);
            }
        }
        Ok(())
    }

    /// Drops the prefixes with which Hunspell would come to a forbidden stem before this one.
    pub fn sift(&mut self, word: &str, suffixes: Suffixes, prefixes: &mut Vec<usize>, stem: usize) {
        if !self.firsts.is_empty() {
            prefixes.retain(|&prefix| {
                let precedence = self.derive(word, prefix, suffixes, stem);
                let number = self.forms.find(self.form.as_bytes());
                number.is_none_or(|number| precedence < self.firsts[number as usize])
            });
        }
    }

    /// Leaves the form in `self.form`.
    fn derive(&mut self, word: &str, prefix: usize, suffixes: Suffixes, stem: usize) -> Precedence {
        let (prefix, Suffixes { inner, outer }) = (&self.affixes[prefix], suffixes);
        prefix.attach(word, &mut self.form);
        let kind = match (prefix.precedence > 0, inner, outer) {
            (false, None, _) => 0,
            (true, _, None) => 1,
            (false, Some(_), None) => 2,
            (false, Some(_), Some(_)) => 3,
            (true, _, Some(_)) => 4,
        };
        let of = |affix: Option<&Affix>| affix.map_or(0, |affix| affix.precedence);
        [kind, prefix.precedence, of(outer), of(inner), stem as u64]
    }
}
