// The examples in this crate's documentation include this block, which puts them in a temporary
// package as Cargo would a build script.
{
    let package = tempfile::tempdir().unwrap();
    let grammar = r#"pub static SPELL: Transducer = replace { "ph" => "f" };"#;
    for (name, text) in [
        ("words.txt", "cat\ndog\n"),
        ("corpus.txt", "the cat and the dog\n"),
        ("lemmas.tsv", "mice\tmouse\n"),
        ("mime.tsv", "html\ttext/html\n"),
        ("tags.inr", "Main = ('mice', 'cats');\n"),
        ("english.att", "0\t1\ta\tb\n1\n"),
        ("src/text.fst", grammar),
        ("en/rules.fst", grammar),
        ("fr/rules.fst", grammar),
    ] {
        let path = package.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    std::env::set_current_dir(&package).unwrap();
    // SAFETY: each example is a process of its own, with one thread.
    unsafe { std::env::set_var("OUT_DIR", package.path()) };
    package
}
