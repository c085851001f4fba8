//! Writing the file.

use std::fs;

use fst_build::{Map, Set};
use fst_runtime::paged::{Dictionary, Error};

use crate::support::written;

#[test]
#[cfg(unix)]
fn a_reader_keeps_the_old_file_while_it_is_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("words.paged");
    assert!(matches!(Dictionary::open(&path, 1024), Err(Error::Read(_))));

    Set::new("S").words(["old"]).write_paged(&path).unwrap();
    let old = Dictionary::open(&path, 1024).unwrap();
    Set::new("S").words(["new"]).write_paged(&path).unwrap();
    assert!(old.contains("old").unwrap());
    assert!(
        Dictionary::open(&path, 1024)
            .unwrap()
            .contains("new")
            .unwrap()
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_refusal_gives_its_reason_and_leaves_the_file_alone() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "old").unwrap();
    let set = |block_size| {
        Set::new("S")
            .words(["a"])
            .block_size(block_size)
            .write_paged(&file)
    };
    let expressions = Map::new("M").entries([("a", "'a'")]).value_type("char");
    for (result, reason) in [
        (set(0), "from 64 to 65536"),
        (set(65_537), "from 64 to 65536"),
        (
            expressions.write_paged(&file),
            "cannot hold Rust expressions",
        ),
    ] {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
    }
    assert_eq!(fs::read(&file).unwrap(), b"old");
}

#[test]
fn the_order_of_the_keys_does_not_change_the_file() {
    let mut keys: Vec<_> = (0..2000)
        .map(|number| format!("{:x}", number * 7919))
        .collect();
    let corpus = keys[..100].join(" ");
    let write = |keys: &[String]| {
        written(corpus.as_bytes(), |path, corpus| {
            Set::new("S").words(keys).profile(corpus).write_paged(path)
        })
    };
    let first = write(&keys);
    fastrand::Rng::with_seed(4).shuffle(&mut keys);
    assert!(write(&keys) == first);
}
