//! Rewrites the freedesktop.org MIME database in one pass: tags get short names, attributes become
//! elements, and actions build an index of where each element lies in the input and in the output.
//!
//! `xml-index FILE` prints the new text, and `xml-index --index FILE` the index.

use std::error::Error;
use std::io::{self, Write};
use std::ops::{ControlFlow, Range};

use fst_runtime::Rejected;

#[cfg(test)]
mod tests;

#[derive(Clone, Copy, Debug)]
enum Edge {
    Open,
    Close,
}

fst_macros::transducer! {
    let blank = one_of(" \t\r\n");
    let name = (byte - (blank | one_of("<>/=\"'!?")))+;
    let quoted(mark) = delete(mark) (byte - mark)* delete(mark);

    // A finite machine cannot repeat a name of any length, so an element ends with `</>`.
    let short = "mime-type" => "M" | "comment" => "C" | "glob" => "G" | "magic" => "B" | "match" => "K"
              | "sub-class-of" => "S" | "generic-icon" => "I" | "alias" => "A"
              | "acronym" => "N" | "expanded-acronym" => "E" | "xml:lang" => "l" | "pattern" => "p"
              || name;
    let attribute = (blank+ => "<") short (blank* "=" blank* => ">") (quoted('"') | quoted("'")) insert("</>");
    let opening = @(Edge::Open) "<" short insert(">") attribute* delete(blank*)
                  (delete(">") | ("/>" => "</>") @(Edge::Close));
    let closing = "</" delete(name blank*) ">" @(Edge::Close);

    let until(stop) = (byte* stop) - (byte* stop byte+);
    let kept = "<!--" until("-->") | "<![CDATA[" until("]]>") | "<?" until("?>")
             | "<!" 'A'..='Z' until(one_of(">["));

    static REWRITE: Transducer<Edge> = (byte - "<" | opening | closing | kept)*;
}

#[derive(Debug, PartialEq)]
struct Element {
    input: Range<usize>,
    output: Range<usize>,
}

/// The new text, and the elements in the order in which they end.
fn rewrite(xml: &[u8]) -> Result<(Vec<u8>, Vec<Element>), Box<dyn Error>> {
    let (mut text, mut open, mut index) = (Vec::new(), Vec::new(), Vec::new());
    let outcome: Result<_, Rejected> = REWRITE.apply_with(xml, &mut text, |edge, at| {
        match edge {
            Edge::Open => open.push(at),
            Edge::Close => match open.pop() {
                Some(start) => index.push(Element {
                    input: start.input..at.input,
                    output: start.output..at.output,
                }),
                None => return ControlFlow::Break(at.input),
            },
        }
        ControlFlow::Continue(())
    });
    match (outcome?, open.last()) {
        (ControlFlow::Break(offset), _) => {
            Err(format!("the tag before byte {offset} closes nothing").into())
        }
        (_, Some(start)) => {
            Err(format!("the element at byte {} is never closed", start.input).into())
        }
        (ControlFlow::Continue(()), None) => Ok((text, index)),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (path, wants_index) = match &arguments[..] {
        [path] => (path, false),
        [flag, path] if flag == "--index" => (path, true),
        _ => return Err("usage: xml-index [--index] FILE".into()),
    };
    let (text, index) = rewrite(&std::fs::read(path)?)?;
    let mut out = io::BufWriter::new(io::stdout().lock());
    if wants_index {
        index
            .iter()
            .try_for_each(|element| writeln!(out, "{:?}\t{:?}", element.input, element.output))?;
    } else {
        out.write_all(&text)?;
    }
    Ok(out.flush()?)
}
