//! Unicode simple case folding.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

/// The characters that fold to the same one as `c`, in order and `c` among them.
pub fn variants(c: char) -> Vec<char> {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    class.case_fold_simple();
    class
        .iter()
        .flat_map(|range| range.start()..=range.end())
        .collect()
}
