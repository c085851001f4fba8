//! Unicode simple case folding.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// The characters that fold to the same one as `c`, in order and `c` among them.
pub fn variants(c: char) -> Vec<char> {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    class.case_fold_simple();
    class
        .iter()
        .flat_map(|range| range.start()..=range.end())
        .collect()
}

/// A character that has other cases.
pub struct Cased {
    pub utf8: Vec<u8>,
    /// Indices into [`cased`].
    pub others: Vec<usize>,
}

/// All the characters that have other cases, in order.
pub fn cased() -> &'static [Cased] {
    static CASED: LazyLock<Vec<Cased>> = LazyLock::new(|| {
        let class = changed_by_case_mapping();
        let candidates = class.iter().flat_map(|range| range.start()..=range.end());
        let mut all: Vec<_> = candidates.map(|c| (c, variants(c))).collect();
        all.retain(|(_, variants)| variants.len() > 1);
        let index = |c: &char| all.partition_point(|(other, _)| other < c);
        let cased = all.iter().map(|(c, variants)| Cased {
            utf8: c.to_string().into_bytes(),
            others: variants.iter().filter(|&v| v != c).map(index).collect(),
        });
        cased.collect()
    });
    &CASED
}

fn changed_by_case_mapping() -> ClassUnicode {
    match regex_syntax::parse(r"\p{Changes_When_Casemapped}").map(Hir::into_kind) {
        Ok(HirKind::Class(Class::Unicode(class))) => class,
        _ => unreachable!("regex-syntax is built with its Unicode tables"),
    }
}

#[test]
fn no_other_character_has_variants() {
    let mut others = changed_by_case_mapping();
    others.negate();
    for c in others.iter().flat_map(|range| range.start()..=range.end()) {
        if c.is_lowercase() || c.is_uppercase() {
            assert_eq!(variants(c), [c]);
        }
    }
    assert!(cased().len() > 2800);
}
