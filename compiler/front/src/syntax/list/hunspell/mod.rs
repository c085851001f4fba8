//! Hunspell dictionaries: the stems of a `.dic` file, inflected by the `.aff` file beside it.

mod affixes;
mod conditions;
mod flags;
mod forbidden;
mod forms;
mod gathered;
mod settings;
mod source;
mod stems;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use fst_base::diagnostic::{Diagnostic, Lint, Source};
use fst_base::entries::{Entries, ONLY_A_SET};
use fst_base::options::Options;

use self::affixes::Affixes;
use self::forbidden::Forbidden;
use self::forms::{Inflector, MOST_WORK, TooMany};
use self::gathered::{Gathered, MOST_BYTES};
use self::settings::Settings;
use self::stems::Stem;
pub use self::stems::is_count;
use super::columns::Wanted;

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
    if statements.is_empty() && affixes.runs.len() > 1 {
        let message = format!("`{}` has flags, but its `.aff` file is empty", words.name);
        options.warn(Lint::FileFormat, Diagnostic::new(message));
    }
    let mut inflector = Inflector {
        grants: &affixes.grants(&settings),
        affixes: &affixes.all,
        matcher: affixes.matcher,
        settings: &settings,
    };
    let too_large = |what: String| {
        Diagnostic::past_limit(format!("`{}` gives {what}", words.name))
            .help("check words against it at run time instead, with a library such as `spellbook`")
    };
    let gathered = gather(&stems, &mut inflector).map_err(|TooMany| {
        too_large(format!(
            "over {MOST_BYTES} bytes of forms without their prefixes, or takes over {MOST_WORK} steps"
        ))
    })?;
    let listed = match wanted {
        _ if gathered.can_be_listed() => gathered.listed(&stems, wanted == Wanted::KeysAndValues),
        Wanted::Keys => Ok(gathered.unlisted()),
        Wanted::KeysAndValues => Err(TooMany),
    };
    listed.map_err(|TooMany| {
        too_large(format!("over {MOST_BYTES} bytes of forms or of stems")).help(ONLY_A_SET)
    })
}

fn gather<'a>(stems: &[Stem], inflector: &mut Inflector<'a>) -> Result<Gathered<'a>, TooMany> {
    let mut forbidden = Forbidden::new(inflector.affixes);
    let mut gathered = Gathered::new(inflector.affixes, inflector.settings);
    // What is forbidden has to be known first.
    for takes_barred in [true, false] {
        for (index, stem) in stems.iter().enumerate() {
            let grants = &inflector.grants[stem.run];
            if takes_barred != (grants.forbidden || grants.only_in_compound) {
                continue;
            }
            inflector.inflect(&stem.text, grants, &mut |word, suffixes, prefixes| {
                if takes_barred {
                    return forbidden.add(word, suffixes, prefixes, (index, grants));
                }
                forbidden.sift(word, suffixes, prefixes, index);
                gathered.add(word, prefixes, index)
            })?;
        }
    }
    Ok(gathered)
}
