//! Lists and tables, however they are saved.

use fst_base::options::{Column, TableOptions};

use super::{assert_refused, read, table, words};

fn pairs(path: &str, text: &str) -> Result<String, String> {
    read(table, path, text, TableOptions::default())
}

fn named(key: &str, values: &[&str]) -> TableOptions {
    let column = |name: &&str| Column::Name(name.to_string());
    TableOptions {
        key_column: Some(column(&key)),
        value_columns: values.iter().map(column).collect(),
        ..TableOptions::default()
    }
}

#[test]
fn word_lists_read_the_same_however_they_are_saved() {
    for text in [
        "ice cream\n\"a\",b\n#c\n",
        "\u{FEFF}ice cream\r\n\"a\",b\r\n#c",
        "\n  ice cream \r\r\"a\",b\t\n \t \n\u{FEFF}#c\n\n\u{FEFF}",
    ] {
        let keys = read(words, "w.txt", text, TableOptions::default());
        assert_eq!(keys.unwrap(), "ice cream|\"a\",b|#c");
    }
}

#[test]
fn a_set_takes_one_column_but_never_by_accident() {
    let text = "a\t10\nb\t7\n";
    let keys = |path, options| read(words, path, text, options);
    assert_eq!(keys("w.TSV", TableOptions::default()).unwrap(), "a|b");
    assert_eq!(keys("w.txt", named("10", &[])).unwrap(), "7");
    let unasked = keys("w.txt", TableOptions::default());
    assert_refused(unasked, &["line 1 ", "`key_column`"]);
}

#[test]
fn csv_reads_the_same_however_it_is_saved() {
    for text in [
        "went,go\n\"a, b\",\"5\"\" disk\"\n",
        "went;go\r\na, b;5\" disk\r\n;\r\n",
        "went\tgo\ra, b\t\"5\"\" disk\"",
        "sep=|\nwent|go\na, b|5\" disk\n",
        " \"went\" , go ,\n\n\"\",\"\"\n\"a, b\", \"5\"\" disk\"\n",
    ] {
        assert_eq!(pairs("t.csv", text).unwrap(), "went=go|a, b=5\" disk");
    }
    assert_eq!(pairs("t.csv", "a,\"x\r\ny\"\r\n").unwrap(), "a=x\ny");
    assert_eq!(pairs("t.csv", "\"\",\" \"\n").unwrap(), "= ");
    assert_eq!(pairs("t.csv", "").unwrap(), "");
}

#[test]
fn tsv_keeps_stray_quotes_and_lone_spaces() {
    let text = "“\t\"\n”\t\"\n\"\t&quot;\n_\t \n \t+\nь\t\n\"a \"\t\"b\" c\n";
    let expected = "“=\"|”=\"|\"=&quot;|_= | =+|ь=|a =\"b\" c";
    assert_eq!(pairs("t.tsv", text).unwrap(), expected);
}

#[test]
fn columns_are_chosen_by_name_or_number() {
    let text = "Tag,Lemma ,form\nV,go,went\n,be,is\n";
    let chosen = |options| read(table, "t.csv", text, options);
    let by_name = chosen(named("form", &["lemma", "tag"]));
    assert_eq!(by_name.unwrap(), "went=go\tV|is=be\t");
    assert_eq!(chosen(named("form", &[])).unwrap(), "went=V\tgo|is=\tbe");
    let by_number = |number| TableOptions {
        key_column: Some(Column::Number(number)),
        value_columns: vec![Column::Number(3)],
        header: true,
        ..TableOptions::default()
    };
    assert_eq!(chosen(by_number(2)).unwrap(), "go=went|be=is");
    assert_refused(chosen(by_number(0)), &["from 1"]);
    assert_refused(chosen(by_number(1)), &["line 3 ", "no key"]);
    assert_refused(chosen(by_number(4)), &["no column 4"]);
    assert_refused(chosen(named("from", &[])), &["did you mean `form`"]);
}

#[test]
fn doubtful_tables_are_refused() {
    for (path, text, parts) in [
        ("t.csv", "a,b\nc,\"d\ne,f\n", ["line 2 ", "never closed"]),
        ("t.csv", "a,b\n\"c\"d,e\n", ["line 2 ", "after its closing"]),
        ("t.csv", "a,b\nc,d, e\n", ["line 2 ", "3 columns"]),
        ("t.csv", "a;1,5\nb;2,5\n", ["semicolons", "`delimiter`"]),
        ("t.tsv", "a\tb\nc d\n", ["line 2 ", "1 column,"]),
        ("t.tsv", "a\t\"b\nc\"\n", ["line 2 ", "only in CSV"]),
        ("t.tsv", "a,b\n", ["no column 2", "`delimiter`"]),
    ] {
        assert_refused(pairs(path, text), &parts);
    }
    let header = TableOptions {
        header: true,
        ..TableOptions::default()
    };
    let titled = read(table, "t.csv", "Verbs,\nform,lemma\nwent,go\n", header);
    assert_refused(titled, &["line 1 ", "no name for column 2"]);
}

#[test]
fn any_cells_survive_quoting() {
    let mut random = fastrand::Rng::with_seed(5);
    let alphabet = ['a', 'é', ',', ';', '"', ' ', '\n', '\t'];
    for _ in 0..300 {
        let mut cell = || -> String {
            let len = random.usize(1..5);
            (0..len).map(|_| random.choice(alphabet).unwrap()).collect()
        };
        let rows: Vec<_> = (0..3).map(|_| (cell(), cell())).collect();
        let quote = |cell: &str| format!("\"{}\"", cell.replace('"', "\"\""));
        let lines = rows
            .iter()
            .map(|(k, v)| format!("{};{}", quote(k), quote(v)));
        let expected: Vec<_> = rows.iter().map(|(k, v)| format!("{k}={v}")).collect();
        let text = lines.collect::<Vec<_>>().join("\r\n");
        assert_eq!(pairs("t.csv", &text), Ok(expected.join("|")), "{text:?}");
    }
}
