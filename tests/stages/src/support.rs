//! Grammars that are compiled in this process, and run as tables.

use std::{fs, path::Path};

use fst_build::__private::{Plan, Planned, Setting, load};
use fst_runtime::__private::transducer::{Engine, Loaded};
use fst_runtime::Transducer;

pub fn compile_file(path: &Path) -> Result<Planned, String> {
    let built = load(path, None, &[Setting::new("strategy", ["table"])]);
    Ok(built
        .map_err(|it| it.to_string())?
        .remove(0)
        .plan()
        .unwrap())
}

/// The first static of `grammar`, which may use the parts of the combinations, or the error.
pub fn compile(grammar: &str) -> Result<Planned, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("g.fst");
    fs::write(
        &path,
        format!(
            "{grammar}\n{}",
            crate::combination::definitions(folder.path())
        ),
    )
    .unwrap();
    compile_file(&path)
}

pub fn transducer(planned: &Planned) -> Transducer<Loaded<'_, ()>> {
    let Plan::Transducer(plan) = &planned.plan else {
        panic!("no transducer")
    };
    plan.load(&[(); 16]).unwrap()
}

/// Every output of a relation, in order.
pub fn outputs(planned: &Planned, input: &str) -> Vec<String> {
    let Plan::Relation(plan) = &planned.plan else {
        panic!("no relation")
    };
    plan.load()
        .outputs(input)
        .map(|it| it.to_string())
        .collect()
}

/// The output for the whole text, and that of a stream in chunks of this size.
pub fn both_ways(
    transducer: &Transducer<impl Engine>,
    text: &str,
    size: usize,
) -> [Option<Vec<u8>>; 2] {
    let (mut stream, mut output) = (transducer.stream(), Vec::new());
    let fed = (text.as_bytes().chunks(size)).try_for_each(|chunk| stream.feed(chunk, &mut output));
    let streamed = fed.and_then(|()| stream.finish(&mut output));
    let whole = transducer.apply_bytes(text);
    assert_eq!(transducer.accepts(text), whole.is_ok(), "{text:?}");
    [whole.ok(), streamed.ok().map(|()| output)]
}

/// The output for `text`, which must be the same from a stream.
pub fn apply(planned: &Planned, text: &str) -> Option<String> {
    let [whole, streamed] = both_ways(&transducer(planned), text, 3);
    assert_eq!(whole, streamed, "{text:?}");
    whole.map(|it| String::from_utf8(it).unwrap())
}
