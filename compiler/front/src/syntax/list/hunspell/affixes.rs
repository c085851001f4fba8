//! The classes of prefixes and suffixes, and what each run of flags grants.
//!
//! A word takes up to two affixes at one end and one at the other. Here the first kind is always
//! called a suffix and the second a prefix, although `COMPLEXPREFIXES` swaps their ends.

use fst_base::collections::Interner;
use fst_base::diagnostic::Diagnostic;
use fst_base::sort::pair;

use super::conditions::{Condition, End, Matcher};
use super::flags::number;
use super::settings::Settings;
use super::source::{Statement, word};

pub struct Affix {
    pub class: usize,
    pub end: End,
    /// How many bytes it takes from the word.
    pub strip: usize,
    pub add: String,
    /// Whether it may be on a word together with an affix at the other end.
    pub crosses: bool,
    /// Its continuation flags, by their number in [`Affixes::runs`].
    pub run: usize,
    /// Hunspell tries the lowest first: the shortest affix, and of equals the latest.
    pub precedence: u64,
}

impl Affix {
    /// What is left of a word that meets the condition, once this has stripped it.
    pub fn rest_of<'w>(&self, word: &'w str) -> &'w str {
        match self.end {
            End::Front => &word[self.strip..],
            End::Back => &word[..word.len() - self.strip],
        }
    }

    /// Writes `word` with this affix on it.
    pub fn attach(&self, word: &str, form: &mut String) {
        let (first, second) = match self.end {
            End::Front => (self.add.as_str(), self.rest_of(word)),
            End::Back => (self.rest_of(word), self.add.as_str()),
        };
        form.clear();
        form.push_str(first);
        form.push_str(second);
    }
}

/// What a run of flags gives to the stem or the affix that carries it.
#[derive(Default)]
pub struct Grants {
    /// Classes, each once.
    pub prefixes: Vec<usize>,
    pub suffixes: Vec<usize>,
    /// The further classes of suffixes that one of those prefixes allows.
    pub suffixes_by_prefix: Vec<usize>,
    pub needs_affix: bool,
    pub forbidden: bool,
    pub circumfix: bool,
    pub only_in_compound: bool,
}

#[derive(Default)]
pub struct Affixes {
    /// The last is none of the file's. It changes nothing, and stands for having no prefix.
    pub all: Vec<Affix>,
    pub matcher: Matcher,
    /// The distinct runs of flags, as written. Thousands of stems share each.
    pub runs: Interner<u8>,
    /// The name of each class: `PFX` or `SFX`, and then its flag.
    classes: Interner<u8>,
}

impl Affixes {
    pub fn read<'a>(
        mut statements: &[Statement<'a>],
        settings: &Settings<'a>,
    ) -> Result<Self, Diagnostic> {
        let mut affixes = Self::default();
        while let [header, rest @ ..] = statements {
            statements = rest;
            if !matches!(header.field(0), b"PFX" | b"SFX") {
                continue;
            }
            let flag = settings.notation.first(header.field(1));
            let count = number(header.field(3));
            let (Some(count), [_]) = (count, header.field(2)) else {
                return Err(header.line.mistake("is in no class of affixes").help(
                    "a class starts with a line such as `SFX S Y 2`, which counts the lines below",
                ));
            };
            for index in 0..count {
                // Hunspell looks only at the flag, and so accepts a misspelt `SFX`.
                let belongs = |rule: &&Statement| settings.notation.first(rule.field(1)) == flag;
                let Some(rule) = rest.get(index).filter(belongs) else {
                    let problem = format!("announces {count} affixes, but has {index} below it");
                    return Err(header.line.mistake(&problem));
                };
                let name = [header.field(0), flag.unwrap_or_default()].concat();
                let class = affixes.classes.intern(&name) as usize;
                affixes.add(rule, header, class, settings)?;
            }
            statements = &rest[count..];
        }
        affixes.all.push(Affix {
            class: affixes.classes.intern(b"") as usize,
            end: settings.prefix_end(),
            strip: 0,
            add: String::new(),
            crosses: true,
            run: affixes.runs.intern(b"") as usize,
            precedence: 0,
        });
        Ok(affixes)
    }

    /// Reads a line such as `SFX S y ies/X [^aeiou]y`.
    fn add<'a>(
        &mut self,
        rule: &Statement<'a>,
        header: &Statement,
        class: usize,
        settings: &Settings<'a>,
    ) -> Result<(), Diagnostic> {
        let line = &rule.line;
        let [_, _, strip, added, ..] = *rule.fields() else {
            return Err(line
                .mistake("does not say what to strip and what to add")
                .help("write `0` for nothing, as in `SFX S 0 s .`"));
        };
        let slash = memchr::memchr(b'/', added).unwrap_or(added.len());
        let flags = settings.flags(line, added.get(slash + 1..).unwrap_or_default())?;
        let text = |field| word(line, field).map(|text| if text == "0" { "" } else { text });
        let (strip, add) = (text(strip)?, text(&added[..slash])?);
        let end = if header.field(0) == b"PFX" {
            End::Front
        } else {
            End::Back
        };
        let condition = Condition::new(word(line, rule.field(4))?, strip, end)
            .ok_or_else(|| line.mistake("has a condition whose `[` is never closed"))?;
        self.matcher.add(class, condition);
        let add = settings.without_ignored(add);
        self.all.push(Affix {
            precedence: pair(add.len() as u32, !(self.all.len() as u32)),
            class,
            end,
            strip: strip.len(),
            add,
            crosses: header.field(2) == b"Y",
            run: self.runs.intern(flags) as usize,
        });
        Ok(())
    }

    /// What each of [`Self::runs`] grants.
    pub fn grants(&self, settings: &Settings) -> Vec<Grants> {
        let mut all = Vec::new();
        for run in 0..self.runs.len() {
            all.push(self.grants_of(self.runs.get(run as u32), settings));
        }
        let mut allowed_by = vec![Vec::new(); self.classes.len()];
        for affix in &self.all {
            add_new(&mut allowed_by[affix.class], &all[affix.run].suffixes, &[]);
        }
        // Hunspell lets a prefix and a suffix that allow each other go on any stem at all.
        let mut on_any_stem = Vec::new();
        for affix in &self.all {
            let allows_it = |&class: &usize| allowed_by[class].contains(&affix.class);
            if all[affix.run].prefixes.iter().any(allows_it) {
                add_new(&mut on_any_stem, &[affix.class], &[]);
            }
        }
        for grants in &mut all {
            add_new(
                &mut grants.suffixes_by_prefix,
                &on_any_stem,
                &grants.suffixes,
            );
            for &class in &grants.prefixes {
                let further = &mut grants.suffixes_by_prefix;
                add_new(further, &allowed_by[class], &grants.suffixes);
            }
        }
        all
    }

    fn grants_of(&self, run: &[u8], settings: &Settings) -> Grants {
        let mut grants = Grants::default();
        let (prefix, suffix) = match settings.complex_prefixes {
            false => (b"PFX", b"SFX"),
            true => (b"SFX", b"PFX"),
        };
        for flag in settings.notation.split(run) {
            let is = |special| special == Some(flag);
            grants.needs_affix |= is(settings.needs_affix);
            grants.forbidden |= is(settings.forbidden) || is(settings.rare);
            grants.circumfix |= is(settings.circumfix);
            grants.only_in_compound |= is(settings.only_in_compound);
            let add = |kind: &[u8], classes| {
                if let Some(class) = self.classes.find(&[kind, flag].concat()) {
                    add_new(classes, &[class as usize], &[]);
                }
            };
            add(prefix, &mut grants.prefixes);
            add(suffix, &mut grants.suffixes);
        }
        grants
    }
}

/// Appends those of `more` that are in neither `classes` nor `except`.
pub fn add_new(classes: &mut Vec<usize>, more: &[usize], except: &[usize]) {
    for class in more {
        if !classes.contains(class) && !except.contains(class) {
            classes.push(*class);
        }
    }
}
