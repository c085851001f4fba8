//! Escapes standard input for HTML, in constant memory.

use std::io;

fst_macros::transducer! {
    static ESCAPE: Transducer = replace {
        "&" => "&amp;", "<" => "&lt;", ">" => "&gt;", '"' => "&quot;", "'" => "&#39;",
    };
}

fn main() -> io::Result<()> {
    ESCAPE.copy(io::stdin().lock(), io::stdout().lock())?;
    Ok(())
}

#[test]
fn agrees_with_chained_replacements() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..2000 {
        let pieces = [
            "&",
            "<",
            ">",
            "\"",
            "'",
            "a",
            "é",
            "&amp;",
            "\n",
            "a run of text with nothing to escape in it",
        ];
        let text: String = (0..random.usize(..20))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        let expected = text
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;")
            .replace('"', "&quot;")
            .replace('\'', "&#39;");
        assert_eq!(ESCAPE.apply(&text).unwrap(), expected);
    }
}
