//! What each option does.

use super::{Read, assert_refused, options, outcome, read, table, words};

/// The file gives these entries and no warning, whichever line ends it has.
#[track_caller]
fn check(reader: Read, path: &str, text: &str, settings: &str, expected: &str) {
    for end in ["\n", "\r\n", "\r"] {
        let (entries, warnings) =
            outcome(reader, path, &text.replace('\n', end), options(settings));
        assert_eq!((entries.as_deref(), &*warnings), (Ok(expected), ""));
    }
}

#[test]
fn a_comment_runs_to_the_end_of_its_line() {
    let colours = "# colours\nred | warm\n  |\ta tab\nblue|cold";
    check(words, "w.txt", colours, "comment=# comment=|", "red|blue");
    check(words, "w.txt", "// a\nb/c // d\n/", "comment=//", "b/c|/");
    check(words, "w.txt", "é → e\n…\n", "comment=→", "é|…");
    check(
        table,
        "t.tsv",
        "# a\tb\tc\ncat\tchat # m\n\t# d",
        "comment=#",
        "cat=chat",
    );
    check(
        table,
        "t.txt",
        "; a\nb;c\n",
        "comment=; delimiter=; ragged",
        "b=",
    );
}

#[test]
fn quotes_hide_a_comment_and_a_comment_hides_quotes_and_delimiters() {
    let text = "# 5\" disk; or, not\n\"C#\",sharp # \"x\n\"a\",\"#\" # b,c\n";
    check(table, "t.csv", text, "comment=#", "C#=sharp|a=#");
}

#[test]
fn a_delimiter_may_be_several_signs() {
    let typos = "e-mial->e-mail\nwich->which, witch,\n\"a->b\" -> -\n";
    let first_fixes = "e-mial=e-mail|wich=which|a->b=-";
    check(table, "t.txt", typos, "delimiter=-> comment=,", first_fixes);
    check(table, "t.txt", "a…→b→-", "delimiter=→", "a…=b\t-");
    for unknown in ["tabs", "\\n", "é", "", "\"-"] {
        let setting = super::Setting::new("delimiter", [unknown]);
        assert!(setting.apply(&mut Default::default()).is_err(), "{unknown}");
    }
}

#[test]
fn skipped_lines_may_hold_anything() {
    check(words, "w.txt", "a\tb\n\ncat\n", "skip_lines=2", "cat");
    let titled = "\"Verbs\n\nsep=|\nform|lemma\nwent|go\n";
    check(table, "t.csv", titled, "skip_lines=2 header", "went=go");
    check(table, "t.csv", "a;b", "skip_lines=1", "");
    let too_many = read(words, "w.txt", "a\nb\n", options("skip_lines=3"));
    assert_refused(too_many, &["`skip_lines` is 3", "only 2"]);
}

#[test]
fn ragged_rows_keep_all_their_cells() {
    let text = "wich,which,witch\nteh,the\nxx\n";
    check(
        table,
        "t.csv",
        text,
        "ragged",
        "wich=which\twitch|teh=the|xx=",
    );
    check(
        table,
        "t.csv",
        text,
        "ragged value_columns=3",
        "wich=witch|teh=|xx=",
    );
    let keyless = read(table, "t.csv", text, options("ragged key_column=2"));
    assert_refused(keyless, &["line 3 ", "no column 2"]);
}

#[test]
fn a_range_of_columns_makes_an_entry_of_each_cell() {
    let text = "a,b,c\nd\ne,,f\n";
    check(table, "t.csv", text, "value_columns=2..", "a=b|a=c|e=f");
    check(table, "t.csv", text, "key_column=2..", "b=a|c=a|f=e");
    check(table, "t.csv", text, "key_column=3..", "c=a\tb|f=e\t");
    check(words, "t.csv", text, "key_column=1..", "a|b|c|d|e|f");
    let valueless = read(table, "t.csv", text, options("key_column=1.."));
    assert_refused(valueless, &["no column for values"]);
}

#[test]
fn whitespace_is_any_run_of_spaces_and_tabs() {
    let text = "  cat K\tAE  T \n\"ox\t\tAA K\n";
    check(
        table,
        "t",
        text,
        "delimiter=whitespace ragged",
        "cat=K AE T|\"ox=AA K",
    );
    check(
        table,
        "t",
        text,
        "delimiter=whitespace value_columns=2",
        "cat=K|\"ox=AA",
    );
    check(
        words,
        "t",
        "   7 cat\n  12 dog\n",
        "delimiter=whitespace key_column=2",
        "cat|dog",
    );
    let phrase = read(
        words,
        "t",
        "cat 1\nice cream 2\n",
        options("delimiter=whitespace"),
    );
    assert_refused(phrase, &["line 2 ", "`ragged`"]);
}

#[test]
fn spaces_are_kept_on_request() {
    check(table, "t.tsv", "&\t and \n  \n", "keep_spaces", "&= and ");
    check(
        table,
        "t.csv",
        " a ,  \n , \"b\"\n",
        "keep_spaces",
        " a =  | =b",
    );
    check(words, "w.txt", " a \t\n  \nb\n", "keep_spaces", " a |b");
}
