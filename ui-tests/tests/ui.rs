//! Bad grammars, each beside the errors that rustc shows. `TRYBUILD=overwrite` rewrites those.

#[test]
fn mistakes_are_reported_at_their_place() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
