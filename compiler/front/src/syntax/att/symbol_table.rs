//! OpenFst's symbol tables: a name and a number on each line.

use std::rc::Rc;

use fst_base::diagnostic::{Diagnostic, Source};
use rustc_hash::FxHashMap;

use super::rows::number;

pub struct SymbolTable {
    pub file: String,
    pub names: FxHashMap<u64, Vec<u8>>,
    pub numbers: FxHashMap<Vec<u8>, u64>,
}

pub fn parse(source: Rc<Source>) -> Result<SymbolTable, Diagnostic> {
    let mut table = SymbolTable {
        file: source.name.clone(),
        names: FxHashMap::default(),
        numbers: FxHashMap::default(),
    };
    let mut start = 0;
    for whole in source.bytes.split(|&byte| byte == b'\n') {
        let line = whole.trim_ascii_end();
        let place = source.span(start..start + line.len());
        start += whole.len() + 1;
        if line.is_empty() {
            continue;
        }
        let Some((name, number)) = entry(line) else {
            return Err(Diagnostic::new("expected a symbol's name and its number").at(&place));
        };
        let known_name = table.names.entry(number).or_insert_with(|| name.to_vec());
        if known_name != name || *table.numbers.entry(name.to_vec()).or_insert(number) != number {
            let message = "an earlier line pairs this name or this number differently";
            return Err(Diagnostic::new(message).at(&place));
        }
    }
    Ok(table)
}

fn entry(line: &[u8]) -> Option<(&[u8], u64)> {
    let gap = line.iter().rposition(|byte| matches!(byte, b'\t' | b' '))?;
    let name = match &line[..gap] {
        b" " => b" ",
        padded => padded.trim_ascii(),
    };
    (!name.is_empty()).then_some((name, number(&line[gap + 1..])?))
}
