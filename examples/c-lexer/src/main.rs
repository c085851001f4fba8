//! Prints the tokens of a program in a C-like language, which it reads from standard input.

use std::io::{self, Read, Write};
use std::process::ExitCode;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Keyword,
    Name,
    Integer,
    Real,
    String,
    Character,
    Directive,
    Operator,
    Punctuation,
}

fst_macros::transducer! {
    let digits = '0'..='9'+;
    let exponent = one_of("eE") one_of("+-")? digits;
    let quoted(mark) = mark (any - mark - one_of("\\\n") | "\\" any)* mark;

    static TOKENS: Lexer<Kind> = {
        // A keyword is as long as the same name, so it has to come first. `iffy` is longer, and a name.
        ["break", "char", "const", "else", "for", "if", "int", "return", "struct", "void", "while"]
            => Kind::Keyword,
        regex(r"[\p{XID_Start}_]\p{XID_Continue}*") => Kind::Name,
        digits | regex("0[xX][0-9a-fA-F]+") => Kind::Integer,
        digits ("." digits? exponent? | exponent) => Kind::Real,
        quoted('"') => Kind::String,
        quoted("'") => Kind::Character,
        regex(r"#[^\n]*") after ((start | "\n") one_of(" \t")*) => Kind::Directive,
        one_of("+-*/%&|^!=<>") "="? | ["++", "--", "&&", "||", "<<", ">>", "->"] => Kind::Operator,
        one_of("()[]{};,.?:~") => Kind::Punctuation,
        one_of(" \t\r\n")+ => _,
        regex(r"//[^\n]*") => _,
        regex(r"(?s)/\*.*?\*/") => _,
    };
}

fn main() -> io::Result<ExitCode> {
    // Bytes, so that what is not UTF-8 is reported with its place like any other mistake.
    let (mut source, mut output) = (Vec::new(), io::BufWriter::new(io::stdout().lock()));
    io::stdin().read_to_end(&mut source)?;
    let mut status = ExitCode::SUCCESS;
    for token in TOKENS.tokens(&source) {
        match token {
            Ok(token) => {
                let text = String::from_utf8_lossy(token.text());
                writeln!(output, "{:?}\t{:?}\t{text}", token.range(), token.value())?;
            }
            Err(error) => {
                eprintln!("{error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    output.flush()?;
    Ok(status)
}

#[test]
fn cuts_a_program_into_tokens() {
    use Kind::*;

    let source =
        "  #define N 1\nif (größe >= 1.5e3) /* a */ iffy = \"\\\"\"; /* b */ # 'x' 0xF // c";
    let tokens = TOKENS.tokens(source);
    let tokens = tokens.map(|token| {
        token
            .map(|it| (*it.value(), it.text()))
            .map_err(|it| &source[it.range()])
    });
    let expected = [
        Ok((Directive, "#define N 1")),
        Ok((Keyword, "if")),
        Ok((Punctuation, "(")),
        Ok((Name, "größe")),
        Ok((Operator, ">=")),
        Ok((Real, "1.5e3")),
        Ok((Punctuation, ")")),
        Ok((Name, "iffy")),
        Ok((Operator, "=")),
        Ok((String, "\"\\\"\"")),
        Ok((Punctuation, ";")),
        Err("#"),
        Ok((Character, "'x'")),
        Ok((Integer, "0xF")),
    ];
    assert_eq!(Vec::from_iter(tokens), expected);
}
