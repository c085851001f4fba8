//! The forms of a dictionary, with the prefixes not yet multiplied out.
//!
//! Hebrew has half a million words, and some hundreds of prefixes for each. So a word is kept once,
//! with the number of its group of prefixes, until it is known whether the forms can be listed.

use std::rc::Rc;

use fst_base::collections::{Interner, Strings};
use fst_base::entries::{Entries, Origin, Product};

use super::affixes::Affix;
use super::conditions::End;
use super::forms::TooMany;
use super::settings::Settings;
use super::stems::Stem;

/// As many as a dictionary may have in its keys, or in its values.
pub const MOST_BYTES: usize = 1 << 28;

pub struct Gathered<'a> {
    affixes: &'a [Affix],
    settings: &'a Settings<'a>,
    /// Lists of prefixes that strip the same text.
    groups: Interner<u32>,
    /// What each prefix leaves of a word.
    rests: Strings,
    /// For each of those, its group and the index of its stem.
    sources: Vec<(u32, u32)>,
    /// The bytes of all forms, if they were listed.
    bytes: u64,
    group: Vec<u32>,
}

impl<'a> Gathered<'a> {
    pub fn new(affixes: &'a [Affix], settings: &'a Settings<'a>) -> Self {
        Self {
            affixes,
            settings,
            groups: Interner::default(),
            rests: Strings::default(),
            sources: Vec::new(),
            bytes: 0,
            group: Vec::new(),
        }
    }

    /// Adds `word` behind each of `prefixes`, and uses those up.
    pub fn add(
        &mut self,
        word: &str,
        prefixes: &mut Vec<usize>,
        stem: usize,
    ) -> Result<(), TooMany> {
        while let [first, ..] = *prefixes.as_slice() {
            let (strip, rest) = (self.affixes[first].strip, self.affixes[first].rest_of(word));
            let (all, mut at, mut kept) = (prefixes.as_mut_slice(), 0, 0);
            self.group.clear();
            while at < all.len() {
                let affix = &self.affixes[all[at]];
                if affix.strip == strip {
                    self.group.push(all[at] as u32);
                    self.bytes += (affix.add.len() + rest.len()) as u64;
                } else {
                    all[kept] = all[at];
                    kept += 1;
                }
                at += 1;
            }
            prefixes.truncate(kept);
            self.rests.push(self.settings.as_typed(rest).as_bytes());
            self.sources
                .push((self.groups.intern(&self.group), stem as u32));
        }
        let is_full = self.rests.concatenated().len() > MOST_BYTES;
        if is_full { Err(TooMany) } else { Ok(()) }
    }

    pub fn can_be_listed(&self) -> bool {
        self.bytes <= MOST_BYTES as u64
    }

    /// Every form in the order of the stems, and its stem if `with_stems`.
    pub fn listed(&self, stems: &[Stem], with_stems: bool) -> Result<Entries, TooMany> {
        let (mut keys, mut values, mut starts) =
            (Strings::default(), Strings::default(), Vec::new());
        let (adds, mut form) = (self.adds(), Vec::new());
        for index in 0..self.sources.len() {
            let (group, stem) = self.sources.as_slice()[index];
            let (stem, rest) = (&stems[stem as usize], self.rests.get(index));
            for &prefix in self.groups.get(group) {
                let (first, second) = self.in_order(adds.get(prefix as usize), rest);
                form.clear();
                form.extend_from_slice(first);
                form.extend_from_slice(second);
                keys.push(&form);
                starts.push(stem.line.start);
                if with_stems {
                    values.push(self.settings.as_typed(stem.lemma()).as_bytes());
                    if values.concatenated().len() > MOST_BYTES {
                        return Err(TooMany);
                    }
                }
            }
        }
        let Some(stem) = stems.first() else {
            return Ok(Entries::default());
        };
        let source = Rc::clone(stem.line.source);
        Ok(Entries::new(keys, values, Origin::Rows { source, starts }))
    }

    /// A product for each group of prefixes.
    pub fn unlisted(&self) -> Entries {
        let mut rests = vec![Strings::default(); self.groups.len()];
        for (index, &(group, _)) in self.sources.iter().enumerate() {
            rests[group as usize].push(self.rests.get(index));
        }
        let (adds, mut entries) = (self.adds(), Entries::default());
        for (group, rests) in rests.into_iter().enumerate() {
            let mut own = Strings::default();
            for &prefix in self.groups.get(group as u32) {
                own.push(adds.get(prefix as usize));
            }
            let (firsts, seconds) = self.in_order(own, rests);
            entries.products.push(Product { firsts, seconds });
        }
        entries
    }

    /// What each affix adds.
    fn adds(&self) -> Strings {
        let mut adds = Strings::default();
        for affix in self.affixes {
            adds.push(self.settings.as_typed(&affix.add).as_bytes());
        }
        adds
    }

    fn in_order<T>(&self, add: T, rest: T) -> (T, T) {
        match self.settings.prefix_end() {
            End::Front => (add, rest),
            End::Back => (rest, add),
        }
    }
}
