//! What the tests of the imported formats share.

use fst_automata::{Budget, Nft, Output};
use fst_base::diagnostic::{Diagnostic, Span};
use fst_base::files::FileName;
use fst_base::options::Limits;

pub fn file_name(path: &str) -> FileName {
    FileName {
        path: path.into(),
        span: Span::described("the test"),
    }
}

/// The outputs, shortest first and with `|` between them, or `-` for none. `{0}` is action 0.
pub fn outputs(nft: &Nft, input: impl AsRef<[u8]>) -> String {
    let input = Vec::from_iter(input.as_ref().iter().map(|&byte| u32::from(byte)));
    let mut all = nft
        .outputs_for(&input, 1000, &Budget::new(Limits::default()))
        .unwrap();
    all.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    let spell = |piece: &Output| match piece {
        Output::Symbol(byte) => vec![u8::try_from(*byte).unwrap()],
        Output::Action(id) => format!("{{{}}}", id.0).into(),
        Output::Nothing | Output::Copy => unreachable!(),
    };
    let texts: Vec<Vec<u8>> = all
        .iter()
        .map(|output| output.iter().flat_map(spell).collect())
        .collect();
    match texts[..] {
        [] => "-".into(),
        _ => String::from_utf8(texts.join(&b'|')).unwrap(),
    }
}

/// All that an error says, with its places as `line:column`.
pub fn explain(error: &Diagnostic) -> String {
    let mut parts = vec![error.message.clone()];
    for label in &error.labels {
        if let Span::Text { source, range } = &label.span {
            let lines = Vec::from_iter(source.bytes[..range.start].split(|&byte| byte == b'\n'));
            parts.push(format!(
                "{}:{} {}",
                lines.len(),
                lines[lines.len() - 1].len() + 1,
                label.text
            ));
        }
    }
    parts.extend(error.notes.iter().map(|note| format!("note: {note}")));
    parts.extend(error.help.clone());
    parts.join("\n")
}
