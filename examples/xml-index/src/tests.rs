use xmlparser::{ElementEnd, Token, Tokenizer};

use super::{Element, rewrite};

const SHORT: [(&str, &str); 12] = [
    ("mime-type", "M"),
    ("comment", "C"),
    ("glob", "G"),
    ("magic", "B"),
    ("match", "K"),
    ("sub-class-of", "S"),
    ("generic-icon", "I"),
    ("alias", "A"),
    ("acronym", "N"),
    ("expanded-acronym", "E"),
    ("xml:lang", "l"),
    ("pattern", "p"),
];

fn short(name: &str) -> &str {
    SHORT
        .iter()
        .find(|(long, _)| *long == name)
        .map_or(name, |(_, short)| short)
}

/// The same job on an XML parser's tokens.
fn reference(xml: &str) -> (Vec<u8>, Vec<Element>) {
    let (mut text, mut open, mut index) = (String::new(), Vec::new(), Vec::new());
    let mut copied = 0;
    for token in Tokenizer::from(xml).map(Result::unwrap) {
        let span = token.span();
        match token {
            Token::ElementStart { .. } => {
                text += &xml[copied..span.start()];
                open.push((span.start(), text.len()));
                text += &format!("<{}>", short(&span[1..]));
            }
            Token::Attribute { local, value, .. } => {
                text += &format!("<{}>{value}</>", short(&xml[span.start()..local.end()]))
            }
            Token::ElementEnd {
                end: ElementEnd::Open,
                ..
            } => {}
            Token::ElementEnd { end, .. } => {
                if end != ElementEnd::Empty {
                    text += &xml[copied..span.start()];
                }
                text += "</>";
                let (input, output) = open.pop().unwrap();
                index.push(Element {
                    input: input..span.end(),
                    output: output..text.len(),
                });
            }
            _ => continue,
        }
        copied = span.end();
    }
    ((text + &xml[copied..]).into_bytes(), index)
}

#[test]
fn agrees_with_a_parser() {
    let xml = r#"<?xml version="1.0"?><!-- <glob> -->
        <mime-type type='text/x-é'><comment xml:lang = "de">a &lt; b</comment >
          <glob pattern="*.a>b" /><globe/><![CDATA[<match>]]></mime-type>"#;
    let (text, index) = rewrite(xml.as_bytes()).unwrap();
    assert!(String::from_utf8_lossy(&text).contains("<C><l>de</>a &lt; b</>"));
    assert_eq!((text, index), reference(xml));
}

#[test]
fn a_stray_closing_tag_stops_the_run() {
    assert_eq!(
        rewrite(b"<a/></b><c").unwrap_err().to_string(),
        "the tag before byte 8 closes nothing"
    );
}

#[test]
#[ignore = "needs Debian's shared-mime-info"]
fn agrees_with_a_parser_on_the_mime_database() {
    let xml = std::fs::read_to_string("/usr/share/mime/packages/freedesktop.org.xml").unwrap();
    let (rewritten, expected) = (rewrite(xml.as_bytes()).unwrap(), reference(&xml));
    assert!(expected.1.len() > 10_000);
    assert!(rewritten == expected);
}
