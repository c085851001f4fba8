//! Tokens as lines of text.
//!
//! A real formatter needs a parser for all of Rust, and the two would be a sixth of a user's first
//! build. This goes by the tokens alone, so it takes any Rust that a user can write. It only
//! chooses the space between tokens, and leaves none out where two could join into another.

use fst_front::syntax::rust::{is_group, is_keyword, is_mark, trees_of};
use proc_macro2::{Delimiter, Group, Literal, Spacing, TokenStream, TokenTree};

use super::FormatModule;

const WIDTH: usize = 100;
const INDENT: &str = "    ";

pub fn items(tokens: TokenStream, format_module: FormatModule) -> String {
    let mut page = Page {
        text: String::new(),
        line_start: 0,
        depth: 0,
        format_module,
    };
    page.write(&trees_of(tokens), true);
    page.text + "\n"
}

struct Page<'a> {
    text: String,
    line_start: usize,
    /// How many braces are open.
    depth: usize,
    format_module: FormatModule<'a>,
}

impl Page<'_> {
    fn new_line(&mut self) {
        self.text.push('\n');
        self.line_start = self.text.len();
        self.text += &INDENT.repeat(self.depth);
    }

    fn write(&mut self, trees: &[TokenTree], in_braces: bool) {
        // How many lists of generic arguments are open.
        let mut angles = 0;
        for (at, tree) in trees.iter().enumerate() {
            let earlier = &trees[..at];
            let opens = is_mark(tree, "<") && opens_generics(earlier);
            let closes = is_mark(tree, ">")
                && angles > 0
                && !earlier.last().is_some_and(|last| is_mark(last, "-="));
            if let Some(last) = earlier.last() {
                let is_full = self.text.len() - self.line_start > WIDTH
                    && is_mark(last, ",|")
                    && !is_joint(last);
                if is_full || (in_braces && angles == 0 && ends_line(earlier, tree)) {
                    self.new_line();
                } else if wants_space(earlier, tree, angles > 0)
                    && !closes
                    && !(opens && ends_name(last))
                {
                    self.text.push(' ');
                }
            }
            angles = if is_mark(tree, ";") {
                0
            } else {
                angles + usize::from(opens) - usize::from(closes)
            };
            match tree {
                TokenTree::Group(group) => self.group(group, earlier),
                TokenTree::Literal(literal) => self.text += &wrapped(literal, self.depth + 1),
                _ => self.text += &tree.to_string(),
            }
        }
    }

    fn group(&mut self, group: &Group, earlier: &[TokenTree]) {
        let (open, close) = match group.delimiter() {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace => ("{", "}"),
            Delimiter::None => ("", ""),
        };
        self.text += open;
        let is_module =
            self.depth == 0 && matches!(earlier, [.., TokenTree::Ident(word), _] if word == "mod");
        let inside = trees_of(group.stream());
        if is_module
            && let Some(lines) = (self.format_module)(with_literals_wrapped(group.stream()))
        {
            for line in lines.lines() {
                self.text += &format!("\n{}{line}", if line.is_empty() { "" } else { INDENT });
            }
            self.new_line();
        } else if open == "{" && is_short_struct(&inside) {
            self.text.push(' ');
            self.write(&inside, false);
            self.text.push(' ');
        } else if open == "{" && !inside.is_empty() {
            self.depth += 1;
            self.new_line();
            self.write(&inside, true);
            self.depth -= 1;
            self.new_line();
        } else {
            self.write(&inside, false);
        }
        self.text += close;
    }
}

/// Whether these are the fields of a struct, and few enough for one line.
fn is_short_struct(inside: &[TokenTree]) -> bool {
    inside.len() < 24 && matches!(inside, [_, colon, ..] if is_mark(colon, ":") && !is_joint(colon))
}

fn is_joint(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint)
}

fn ends_name(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Ident(_)) && !is_keyword(tree)
}

fn ends_path_separator(earlier: &[TokenTree]) -> bool {
    matches!(earlier, [.., first, last] if is_mark(first, ":") && is_joint(first) && is_mark(last, ":"))
}

/// Whether a `<` behind these is likelier to start generic arguments than to compare.
fn opens_generics(earlier: &[TokenTree]) -> bool {
    match earlier {
        [.., TokenTree::Ident(word), _] if word == "fn" => true,
        [.., TokenTree::Ident(name)] => {
            let name = name.to_string();
            name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
        }
        [.., last] => is_mark(last, ":=[&,") || is_keyword(last),
        [] => true,
    }
}

fn ends_line(earlier: &[TokenTree], next: &TokenTree) -> bool {
    match earlier {
        [.., hash, last] if is_mark(hash, "#") && is_group(last, Delimiter::Bracket) => true,
        [.., last] if is_group(last, Delimiter::Brace) => {
            !is_mark(next, ",;.?=") && !matches!(next, TokenTree::Ident(word) if word == "else")
        }
        [.., last] => is_mark(last, ",;"),
        [] => false,
    }
}

fn wants_space(earlier: &[TokenTree], next: &TokenTree, in_generics: bool) -> bool {
    let (last, before_last) = (
        &earlier[earlier.len() - 1],
        earlier.len().checked_sub(2).map(|at| &earlier[at]),
    );
    let is_prefix = before_last.is_none_or(|tree| {
        is_keyword(tree) || (matches!(tree, TokenTree::Punct(_)) && !is_joint(tree))
    });
    let is_arguments = is_group(next, Delimiter::Parenthesis) || is_group(next, Delimiter::Bracket);
    match (last, next) {
        _ if is_joint(last) || ends_path_separator(earlier) => false,
        (_, TokenTree::Punct(_)) if is_mark(next, ",;") => false,
        (TokenTree::Punct(_), TokenTree::Punct(_)) => !(is_mark(next, "'") && is_mark(last, "&<")),
        (TokenTree::Punct(_), _) => {
            !(is_mark(last, "#.!")
                || (is_prefix && is_mark(last, "&*-"))
                || (in_generics && is_mark(last, "<"))
                || (is_arguments && is_mark(last, ">") && before_last.is_some_and(ends_name)))
        }
        // `1.` and `..` would join into `1...`.
        (TokenTree::Literal(literal), _) => {
            !is_mark(next, ".") || literal.to_string().ends_with('.')
        }
        _ if is_keyword(last) => !(is_arguments && last.to_string() == "fn"),
        _ => !(is_arguments || is_mark(next, ":.?") || (is_mark(next, "!") && !is_joint(next))),
    }
}

/// A long string on several lines. Rust skips the line end behind a backslash, and the spaces
/// that follow it.
fn wrapped(literal: &Literal, depth: usize) -> String {
    let text = literal.to_string();
    if text.len() <= WIDTH
        || !(text.starts_with('"') || text.starts_with("b\""))
        || text.contains('\n')
    {
        return text;
    }
    let line_end = format!("\\\n{}", INDENT.repeat(depth));
    let (mut lines, mut rest) = (String::new(), &text[..]);
    // Starting full puts the first break directly behind the quote.
    let mut room = text.find('"').unwrap_or(0) + 1;
    while rest.len() > room + 1 {
        let mut end = 0;
        while end < room {
            end += match &rest.as_bytes()[end..] {
                [b'\\', b'x', ..] => 4,
                [b'\\', b'u', ..] => rest[end..].find('}').unwrap_or(0) + 1,
                [b'\\', ..] => 2,
                _ => rest[end..].chars().next().map_or(1, char::len_utf8),
            };
        }
        // The next line must not start with a space, and rustc warns of any other white space there.
        end = rest.len() - rest[end..].trim_start().len();
        if end + 1 >= rest.len() {
            break;
        }
        lines += &rest[..end];
        lines += &line_end;
        (rest, room) = (&rest[end..], WIDTH - 12);
    }
    lines + rest
}

fn with_literals_wrapped(tokens: TokenStream) -> TokenStream {
    let mut trees = trees_of(tokens);
    for tree in &mut trees {
        match tree {
            TokenTree::Literal(literal) => {
                *literal = wrapped(literal, 1)
                    .parse()
                    .expect("wrapping keeps a literal valid")
            }
            TokenTree::Group(group) => {
                *group = Group::new(group.delimiter(), with_literals_wrapped(group.stream()))
            }
            _ => {}
        }
    }
    TokenStream::from_iter(trees)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_reads_as_a_formatter_would_leave_it() {
        let code = "#[inline]\nfn find<S: rt::Sink>(key: &'static [u8]) -> Option<u32> {\n    if key.len() < 3 && !f(*key, -1) {\n        g!(1. ..2., a - b);\n    } else {\n        return None;\n    }\n    Some(T[0].get()?)\n}\n";
        assert_eq!(items(code.parse().unwrap(), &|_| None), code);
    }

    #[test]
    fn wrapping_keeps_every_byte_and_character() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let pieces = [
                " ", " ", "\\", "\"", "\n", "\0", "7", "é", "\u{a0}", "\u{202e}", "x",
            ];
            let text = String::from_iter(
                (0..random.usize(..400)).map(|_| pieces[random.usize(..pieces.len())]),
            );
            for literal in [
                Literal::string(&text),
                Literal::byte_string(text.as_bytes()),
            ] {
                let lines = wrapped(&literal, 1);
                assert!(lines.lines().all(|line| line.len() < 120), "{lines}");
                match syn::parse_str(&lines).unwrap() {
                    syn::Lit::Str(read) => assert_eq!(read.value(), text),
                    syn::Lit::ByteStr(read) => assert_eq!(read.value(), text.as_bytes()),
                    _ => panic!("{lines}"),
                }
            }
        }
    }
}
