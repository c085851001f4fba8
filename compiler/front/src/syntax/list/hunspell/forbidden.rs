//! The forms that no stem may give.

use fst_base::collections::Interner;
use fst_base::diagnostic::Diagnostic;

use super::forms::{Derivation, Inflector, TooMany};
use super::stems::Stem;
use super::{MOST_BYTES, too_many};

#[derive(Default)]
pub struct Forbidden {
    forms: Interner<u8>,
    /// For each form, the precedence of its first derivation, and where that stem's line starts.
    firsts: Vec<([u64; 4], usize)>,
}

impl Forbidden {
    pub fn of(stems: &[Stem], inflector: &mut Inflector) -> Result<Self, Diagnostic> {
        let (mut all, mut bytes) = (Self::default(), 0);
        for stem in stems {
            let grants = &inflector.grants[stem.run];
            if !grants.forbidden && !grants.only_in_compound {
                continue;
            }
            let inflected = inflector.inflect(&stem.text, grants, &mut |form, derivation| {
                // Hunspell passes over a stem that is only for compounds, except behind a lone
                // prefix, where it gives up.
                let is_bare = derivation.prefix.is_none() && !grants.forbidden;
                if grants.only_in_compound && (derivation.inner.is_some() || is_bare) {
                    return Ok(());
                }
                let rank = (derivation.precedence(), stem.line.start);
                let number = all.forms.intern(form.as_bytes()) as usize;
                match all.firsts.get_mut(number) {
                    Some(first) => *first = rank.min(*first),
                    None => all.firsts.push(rank),
                }
                bytes += form.len();
                if bytes > MOST_BYTES {
                    Err(TooMany)
                } else {
                    Ok(())
                }
            });
            inflected.map_err(|TooMany| too_many(stem))?;
        }
        Ok(all)
    }

    /// Whether Hunspell would come to a forbidden stem before this derivation.
    pub fn overrules(&self, form: &str, derivation: Derivation, stem: &Stem) -> bool {
        !self.firsts.is_empty()
            && self.forms.find(form.as_bytes()).is_some_and(|number| {
                self.firsts[number as usize] < (derivation.precedence(), stem.line.start)
            })
    }
}
