//! What the `.aff` file says besides its affixes. What only guides suggestions is passed over.

use std::borrow::Cow;

use fst_base::diagnostic::{Diagnostic, Span};

use super::conditions::End;
use super::flags::{Notation, Width, number};
use super::source::{Statement, word};
use crate::syntax::list::lines::Line;

#[derive(Default)]
pub struct Settings<'a> {
    pub notation: Notation,
    pub needs_affix: Option<&'a [u8]>,
    pub forbidden: Option<&'a [u8]>,
    /// The flag of `WARN`, if `FORBIDWARN` forbids its words too.
    pub rare: Option<&'a [u8]>,
    pub circumfix: Option<&'a [u8]>,
    pub only_in_compound: Option<&'a [u8]>,
    /// A word takes two prefixes and one suffix, and not the reverse.
    pub complex_prefixes: bool,
    /// An affix may take away the whole of a word.
    pub full_strip: bool,
    /// The first setting that lets words be joined.
    pub compounding: Option<Span>,
    /// The runs of flags that `AF` numbers. The first is their count, so the numbers index this.
    flag_aliases: Vec<&'a [u8]>,
    /// In the same way, the stem that each `AM` names, or nothing.
    stem_aliases: Vec<&'a [u8]>,
    /// Characters that count for nothing in a word.
    ignored: &'a str,
    /// Characters that stand in the files for other text, as `ĳ` does for `ij` in Dutch.
    stand_ins: Vec<(char, &'a str)>,
}

impl<'a> Settings<'a> {
    pub fn read(statements: &[Statement<'a>], was_utf8: bool) -> Result<Self, Diagnostic> {
        let mut settings = Self {
            notation: notation(statements, was_utf8)?,
            ..Self::default()
        };
        let (mut rare, mut forbids_rare, mut typed) = (None, false, Vec::new());
        for statement in statements {
            let (line, value) = (&statement.line, statement.field(1));
            let flag = || match settings.notation.first(value) {
                None => Err(line.mistake("names no flag")),
                flag => Ok(flag),
            };
            match statement.field(0) {
                b"NEEDAFFIX" | b"PSEUDOROOT" => settings.needs_affix = flag()?,
                b"FORBIDDENWORD" => settings.forbidden = flag()?,
                b"CIRCUMFIX" => settings.circumfix = flag()?,
                b"ONLYINCOMPOUND" => settings.only_in_compound = flag()?,
                b"WARN" => rare = flag()?,
                b"FORBIDWARN" => forbids_rare = true,
                b"COMPLEXPREFIXES" => settings.complex_prefixes = true,
                b"FULLSTRIP" => settings.full_strip = true,
                b"AF" => settings.flag_aliases.push(value),
                b"AM" => settings.stem_aliases.push(stem_field(statement.fields())),
                b"IGNORE" => settings.ignored = word(line, value)?,
                b"ICONV" => typed.push((statement.field(2), value)),
                b"COMPOUNDFLAG" | b"COMPOUNDBEGIN" | b"COMPOUNDRULE" if value != b"0" => {
                    settings.compounding.get_or_insert(line.span());
                }
                _ => {}
            }
        }
        settings.rare = rare.filter(|_| forbids_rare);
        for statement in statements {
            if let [b"OCONV", stored, shown, ..] = *statement.fields()
                && let Ok(Ok(character @ '\u{80}'..)) = str::from_utf8(stored).map(str::parse)
                && typed.contains(&(stored, shown))
            {
                let shown = word(&statement.line, shown)?;
                settings.stand_ins.push((character, shown));
            }
        }
        Ok(settings)
    }

    /// The flags that `written` stands for.
    pub fn flags(&self, line: &Line, written: &'a [u8]) -> Result<&'a [u8], Diagnostic> {
        if self.flag_aliases.is_empty() || written.is_empty() {
            return Ok(written);
        }
        let alias = number(written).filter(|&alias| alias > 0);
        let run = alias.and_then(|alias| self.flag_aliases.get(alias));
        run.copied().ok_or_else(|| {
            let count = self.flag_aliases.len() - 1;
            line.mistake("has flags that are not the number of an alias")
                .note(format!("the `.aff` file numbers {count} with `AF`"))
        })
    }

    /// The stem that the fields behind a word name, or nothing.
    pub fn stem(&self, fields: &[&'a [u8]]) -> &'a [u8] {
        let alias = fields.first().and_then(|first| number(first));
        match alias.and_then(|alias| self.stem_aliases.get(alias)) {
            Some(stem) => stem,
            None => stem_field(fields),
        }
    }

    pub fn without_ignored(&self, text: &str) -> String {
        if self.ignored.is_empty() {
            return text.into();
        }
        text.replace(|character| self.ignored.contains(character), "")
    }

    /// A word, or a part of one, as people type it.
    pub fn as_typed<'t>(&self, text: &'t str) -> Cow<'t, str> {
        let mut text = Cow::Borrowed(text);
        for &(character, typed) in self.stand_ins.as_slice() {
            text = Cow::Owned(text.replace(character, typed));
        }
        text
    }

    /// The end of a word that takes only one affix.
    pub fn prefix_end(&self) -> End {
        if self.complex_prefixes {
            End::Back
        } else {
            End::Front
        }
    }
}

/// `FLAG` may stand below the settings that depend on it.
fn notation(statements: &[Statement], was_utf8: bool) -> Result<Notation, Diagnostic> {
    let mut notation = Notation {
        width: Width::One,
        // Every other encoding of Hunspell's has a byte for each character.
        counts_characters: !was_utf8,
    };
    for statement in statements {
        match (statement.field(0), statement.field(1)) {
            (b"FLAG", b"long") => notation.width = Width::Two,
            (b"FLAG", b"num") => notation.width = Width::Number,
            (b"FLAG", b"UTF-8") => notation.counts_characters = true,
            (b"FLAG", _) => {
                let error = statement.line.mistake("names an unknown type of flag");
                return Err(error.help("the types are `long`, `num` and `UTF-8`"));
            }
            _ => {}
        }
    }
    Ok(notation)
}

fn stem_field<'a>(fields: &[&'a [u8]]) -> &'a [u8] {
    for field in fields {
        if let Some(stem) = field.strip_prefix(b"st:") {
            return stem;
        }
    }
    &[]
}
