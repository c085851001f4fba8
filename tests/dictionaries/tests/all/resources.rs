//! What queries allocate, and what they link.

use std::{fs, process::Command};

use fst_runtime::{Map, dictionary::MapMachine};

fst_runtime::include_fst!("LINKED");

#[test]
fn look_ups_that_ignore_case_do_not_allocate() {
    fst_macros::transducer! {
        #[fst(ignore_case)]
        static CITIES: Map = { "Zürich" => "CH", "Paris" => "FR", "Αθήνα" => "GR" };
    }
    let keys = ["ZÜRICH", "pArIs", "ΑΘΉΝΑ", &"Ü".repeat(500)].map(String::from);
    let allocated = allocation_counter::measure(|| {
        let values = keys.each_ref().map(|key| CITIES.get(key));
        let prefixes = keys.each_ref().map(|key| CITIES.prefixes(key).count());
        let indices = keys.each_ref().map(|key| CITIES.index_of(key));
        assert_eq!(values, [Some("CH"), Some("FR"), Some("GR"), None]);
        assert_eq!(prefixes, [1, 1, 1, 0]);
        assert_eq!(indices, [Some(1), Some(0), Some(2), None]);
    });
    assert_eq!(allocated.count_total, 0);
}

/// Tables of the ordered queries and of the values.
fn unused_tables<M: MapMachine>(_: &Map<M>) -> [&'static [u8]; 3] {
    [M::GRAPH.targets.bytes, M::RANKS.bytes, b"value 4999"]
}

#[test]
fn a_program_links_only_the_tables_that_it_uses() {
    let program = env!("CARGO_BIN_EXE_exact-only");
    let output = Command::new(program)
        .args(["7919", "7918"])
        .output()
        .unwrap();
    assert_eq!(output.stdout, b"true\nfalse\n");
    let tables_in = |path: &std::path::Path| {
        let binary = fs::read(path).unwrap();
        unused_tables(&LINKED).map(|table| memchr::memmem::find(&binary, table).is_some())
    };
    assert_eq!(tables_in(&std::env::current_exe().unwrap()), [true; 3]);
    assert_eq!(tables_in(program.as_ref()), [false; 3]);
}
