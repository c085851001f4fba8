//! The options that errors and warnings name.

use super::{Read, assert_refused, options, outcome, read, table, words};

/// The error, or else the warnings.
fn said(reader: Read, path: &str, text: &str, settings: &str) -> String {
    let (result, warnings) = outcome(reader, path, text, options(settings));
    result.err().unwrap_or(warnings)
}

/// The options that the advice names, in the form that [`options`] reads.
fn advised(message: &str) -> String {
    let (_, advice) = message.split_once("set the option").expect(message);
    let quoted = advice.split('`').skip(1).step_by(2);
    Vec::from_iter(quoted.map(|setting| setting.replace([' ', '"'], ""))).join(" ")
}

#[test]
fn following_the_advice_gives_the_right_entries_and_no_more_advice() {
    let cases: [(Read, &str, &str, &str); 22] = [
        (words, "w.txt", "teh->the\nadn->and\n", "teh|adn"),
        (table, "t.txt", "teh => the\n", "teh=the"),
        (words, "w.txt", " | Stop words\nau | a + le\nce\n", "au|ce"),
        (words, "w.txt", "// a # b c\nac\n*.ck\n", "ac|*.ck"),
        (words, "w.txt", "red # warm\nblue\n", "red|blue"),
        (words, "w.txt", "#old\nred\nblue\n", "red|blue"),
        (words, "w.txt", "cat 12\ndog 7\n", "cat|dog"),
        (words, "w.txt", "cat K AE T\nox AA K S IH # x\n", "cat|ox"),
        (words, "w.txt", "cat;chat\n", "cat"),
        (words, "w.txt", "cat | chat\ndog | chien\n", "cat|dog"),
        (words, "w.txt", "2\ncat\ndog\n", "cat|dog"),
        (
            words,
            "w.txt",
            "a\nb\nc  d\ne  f\ng  h\n",
            "a|b|c|d|e|f|g|h",
        ),
        (words, "w.txt", "# key\tvalue\n干\t幹 乾\n", "干"),
        (words, "w.csv", "Word\ncat\n", "cat"),
        (words, "w.tsv", "cat,chat\n", "cat"),
        (
            table,
            "t.csv",
            "Some verbs,\nwent,go\nis,be\n",
            "went=go|is=be",
        ),
        (table, "t.tsv", "# pairs\ncat\tchat\n", "cat=chat"),
        (
            table,
            "t.csv",
            "wich,which,witch\nteh,the\n",
            "wich=which\twitch|teh=the",
        ),
        (table, "t.csv", "Verbs\n\nform,lemma\nwent,go\n", "went=go"),
        (
            table,
            "t.csv",
            "city,size\nOslo,7\nBern,1\n",
            "Oslo=7|Bern=1",
        ),
        (
            table,
            "t",
            "# types\na/b\nc/d\t\te f\ng/h\t\t\ti\n",
            "a/b=|c/d=e f|g/h=i",
        ),
        (table, "t", "# 5\" x\n1F600 ; full # face\n", "1F600=full"),
    ];
    for (reader, path, text, expected) in cases {
        let settings = advised(&said(reader, path, text, ""));
        let (entries, warnings) = outcome(reader, path, text, options(&settings));
        assert_eq!(
            (entries.as_deref(), &*warnings),
            (Ok(expected), ""),
            "{settings}"
        );
    }
}

#[test]
fn ordinary_lists_and_tables_get_no_warning() {
    let cases: [(Read, &str, &str); 11] = [
        (words, "w.txt", "ice cream\nNew York\nhot dog\n"),
        (words, "w.txt", "#rust\n#go\n#zig\n"),
        (words, "w.txt", "#\n//\n|\n||\n;\n--\n!=\n[\n]\n"),
        (words, "w.txt", "C#\nF#\nTCP/IP\nvitamin C\n"),
        (words, "w.txt", "word\n3\n1st\n"),
        (words, "w.txt", "3\n5\n7\n11\n"),
        (words, "w.dic", "cat\ndog\n"),
        (words, "w.csv", "\"Smith, J\"\n\"Jones, K\"\n"),
        (table, "t.tsv", "#\t&num;\n|\ta | b\n_\t \n"),
        (table, "t.csv", "cat, chat\ndog , chien\n"),
        (table, "t.csv", "one,1\ntwo,2\nthree,3\n"),
    ];
    for (reader, path, text) in cases {
        assert_eq!(said(reader, path, text, ""), "", "{text}");
    }
}

#[test]
fn formats_that_no_option_reads_are_named() {
    let cases: [(Read, &str, &str, &str); 6] = [
        (words, "w.json", "[\"cat\",\"dog\"]\n", "JSON"),
        (table, "t.txt", "{\n  \"cat\": 1\n}\n", "JSON"),
        (words, "w.dic", "2\ncat\ndog\n", "Hunspell"),
        (words, "w.txt", "2\ncat/S\ndog\n", "Hunspell"),
        (table, "w.dic", "2\ncat/S\ndog\n", "`.aff`"),
        (words, "w.aff", "SET UTF-8\n", "`.dic`"),
    ];
    for (reader, path, text, name) in cases {
        assert!(said(reader, path, text, "").contains(name), "{text}");
    }
    assert_eq!(
        said(words, "w.dic", "2\ncat/S\ndog\n", "skip_lines=1 comment=/"),
        ""
    );
}

#[test]
fn a_break_inside_quotes_is_not_taken_for_a_title() {
    for (text, entries) in [
        ("\"a\nb\"\t1\nc\t2\n", "a\nb=1|c=2"),
        ("\"a\tb\"\t1\nc\t2\n", "a\tb=1|c=2"),
        ("a\t\"1\n2\"\nc\t3\n", "a=1\n2|c=3"),
    ] {
        let refused = read(table, "t.tsv", text, options(""));
        assert_refused(refused, &["inside quotes", "end its name in `.csv`"]);
        assert_eq!(read(table, "t.csv", text, options("")).unwrap(), entries);
    }
}

#[test]
fn a_cell_that_loses_meaningful_spaces_gets_a_warning() {
    for (path, text) in [
        ("t.tsv", "&\t and \n"),
        ("t.tsv", "a \tb\n"),
        ("t.csv", "&, and \n"),
    ] {
        assert!(
            said(table, path, text, "").contains("`keep_spaces`"),
            "{text}"
        );
    }
    assert_eq!(said(table, "t.tsv", "a\tb\t c\n", "value_columns=2"), "");
    assert_eq!(said(table, "t.tsv", "&\t\" and \"\n", ""), "");
}
