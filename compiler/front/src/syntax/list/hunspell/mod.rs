//! Hunspell dictionaries: the stems of a `.dic` file, inflected by the `.aff` file beside it.

mod affixes;
mod conditions;
mod flags;
mod forbidden;
mod forms;
mod settings;
mod source;
mod stems;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use fst_base::collections::Strings;
use fst_base::diagnostic::{Diagnostic, Lint, Source};
use fst_base::entries::{Entries, Origin};
use fst_base::options::Options;

use self::affixes::Affixes;
use self::conditions::End;
use self::forbidden::Forbidden;
use self::forms::{Inflector, TooMany};
use self::settings::Settings;
use self::stems::Stem;
pub use self::stems::is_count;
use super::columns::Wanted;

/// As many as a dictionary may have in its keys, or in its values.
const MOST_BYTES: usize = 1 << 28;
/// Affixes and conditions tried. Only those that give no form can pass this before [`MOST_BYTES`].
const MOST_WORK: usize = 1 << 26;

/// Every form, and if values are wanted its stem. `files` are the `.dic` and the `.aff`, undecoded.
pub fn read(
    files: [Rc<Source>; 2],
    options: &Options,
    wanted: Wanted,
) -> Result<Entries, Diagnostic> {
    let ([words, affixes], was_utf8) = source::decode(files, options.encoding)?;
    let statements = source::statements(&affixes);
    let settings = Settings::read(&statements, was_utf8)?;
    let mut affixes = Affixes::read(&statements, &settings)?;
    let stems = stems::read(&words, &settings, &mut affixes.runs)?;
    if let Some(setting) = &settings.compounding {
        let message = format!("the compounds of `{}` are left out", words.name);
        let warning = Diagnostic::new(message)
            .label(setting, "this lets Hunspell join words")
            .note("every stem is here with its affixes, but no word that is made of several");
        options.warn(Lint::Compounding, warning);
    }
    let mut inflector = Inflector {
        grants: &affixes.grants(&settings),
        affixes: &affixes.all,
        matcher: affixes.matcher,
        full_strip: settings.full_strip,
        ends: match settings.complex_prefixes {
            false => [End::Back, End::Front],
            true => [End::Front, End::Back],
        },
        most_work: MOST_WORK,
    };
    let forbidden = Forbidden::of(&stems, &mut inflector)?;
    let (mut keys, mut values, mut starts) = (Strings::default(), Strings::default(), Vec::new());
    for stem in &stems {
        let grants = &inflector.grants[stem.run];
        if grants.forbidden || grants.only_in_compound {
            continue;
        }
        let mut value = String::from(if stem.named.is_empty() {
            &stem.text
        } else {
            stem.named
        });
        settings.as_typed(&mut value);
        let inflected = inflector.inflect(&stem.text, grants, &mut |form, derivation| {
            if form.is_empty() || forbidden.overrules(form, derivation, stem) {
                return Ok(());
            }
            settings.as_typed(form);
            keys.push(form.as_bytes());
            if wanted == Wanted::KeysAndValues {
                values.push(value.as_bytes());
            }
            starts.push(stem.line.start);
            check_size(&keys).and(check_size(&values))
        });
        inflected.map_err(|TooMany| too_many(stem))?;
    }
    let source = Rc::clone(&words);
    Ok(Entries::new(keys, values, Origin::Rows { source, starts }))
}

fn check_size(texts: &Strings) -> Result<(), TooMany> {
    if texts.concatenated().len() > MOST_BYTES {
        Err(TooMany)
    } else {
        Ok(())
    }
}

fn too_many(stem: &Stem) -> Diagnostic {
    stem.line
        .mistake("gives more forms than there is room for")
        .note(format!(
            "the limits are {MOST_BYTES} bytes of forms, and {MOST_WORK} affixes tried"
        ))
}
