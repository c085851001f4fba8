//! The Rust inside a grammar: values, types, paths and attributes.
//!
//! It goes to rustc as it was written. A parser for all of Rust would be a tenth of a user's first
//! build, so only `fstc`, which has no rustc behind it, uses one. Elsewhere a few rules on the
//! outermost tokens catch the usual slips, and rustc reports the rest.

use fst_base::diagnostic::Source;
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

use super::grammar::Tokens;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rust {
    Expression,
    Type,
    Path,
    Attribute,
}

/// The words that may stand directly beside a name or a literal.
const KEYWORDS: &str = "as async break const dyn else extern fn for if impl in let loop match move \
                        mut raw ref return static unsafe while";

impl Rust {
    pub fn name(self) -> &'static str {
        match self {
            Self::Expression => "a Rust expression",
            Self::Type => "a type",
            Self::Path => "a path",
            Self::Attribute => "an attribute",
        }
    }

    /// The tokens as generated code needs them, or what is wrong with them.
    pub fn accept(self, written: &[TokenTree]) -> Result<TokenStream, String> {
        let trees = match self {
            Self::Expression => with_fragments_grouped(written),
            _ => without_fragments(written),
        };
        if let Some(stray) = self.stray_token(&trees) {
            return Err(format!("unexpected `{stray}`"));
        }
        let has_comma = trees.iter().any(|tree| is_mark(tree, ","));
        let tokens = TokenStream::from_iter(trees);
        #[cfg(feature = "full-syntax")]
        self.parse(tokens.clone())
            .map_err(|error| error.to_string())?;
        // Values go into an array, where a comma that is no part of one would shift the others.
        Ok(if has_comma && self == Self::Expression {
            parenthesized(tokens).into()
        } else {
            tokens
        })
    }

    /// As [`accept`](Self::accept), for a cell of a table or the value of an option.
    pub fn parse_text(self, text: &str) -> Option<TokenStream> {
        Tokens::from_source(&Source::new("", text))
            .ok()?
            .rust(self)
            .ok()
    }

    fn stray_token(self, trees: &[TokenTree]) -> Option<&TokenTree> {
        let (first, last) = (trees.first()?, trees.last()?);
        let is_path = |tree: &&TokenTree| matches!(tree, TokenTree::Ident(_)) || is_mark(tree, ":");
        match self {
            Self::Attribute => return Some(first).filter(|first| !is_path(first)),
            Self::Path if !trees.iter().all(|tree| is_path(&tree)) => {
                return trees.iter().find(|tree| !is_path(tree));
            }
            _ if is_mark(first, "=/%^+?@>$~") => return Some(first),
            _ if is_mark(last, ",:-*/%^+&|<=#@$~") => return Some(last),
            _ => {}
        }
        let (mut may_have_comma, mut after_operand) = (false, false);
        for (at, tree) in trees.iter().enumerate() {
            let follows = |marks| at > 0 && is_mark(&trees[at - 1], marks);
            let is_atom = match tree {
                TokenTree::Ident(_) => !is_keyword(tree) && !follows("'"),
                TokenTree::Literal(_) => true,
                _ => false,
            };
            // Only generic arguments and a closure's parameters have commas outside brackets.
            may_have_comma |= is_mark(tree, "<|");
            let ends_it = is_mark(tree, ";") || (is_mark(tree, ",") && !may_have_comma);
            if ends_it || (is_atom && after_operand) {
                return Some(tree);
            }
            after_operand = is_atom || is_group(tree, Delimiter::Parenthesis);
        }
        None
    }

    #[cfg(feature = "full-syntax")]
    fn parse(self, tokens: TokenStream) -> syn::Result<()> {
        match self {
            Self::Expression => syn::parse2::<syn::Expr>(tokens).map(drop),
            Self::Type => syn::parse2::<syn::Type>(tokens).map(drop),
            Self::Path => syn::parse2::<syn::Path>(tokens).map(drop),
            Self::Attribute => syn::parse2::<syn::Meta>(tokens).map(drop),
        }
    }
}

pub fn is_mark(tree: &TokenTree, marks: &str) -> bool {
    matches!(tree, TokenTree::Punct(mark) if marks.contains(mark.as_char()))
}

pub fn is_group(tree: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(tree, TokenTree::Group(group) if group.delimiter() == delimiter)
}

pub fn is_keyword(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Ident(word) if KEYWORDS.split(' ').any(|keyword| word == keyword))
}

pub fn trees_of(stream: TokenStream) -> Vec<TokenTree> {
    Vec::from_iter(stream)
}

fn parenthesized(tokens: TokenStream) -> TokenTree {
    Group::new(Delimiter::Parenthesis, tokens).into()
}

/// Opens the invisible groups that `macro_rules!` puts around fragments.
pub fn without_fragments(trees: &[TokenTree]) -> Vec<TokenTree> {
    let mut opened = Vec::new();
    for tree in trees {
        match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                opened.append(&mut without_fragments(&trees_of(group.stream())));
            }
            _ => opened.push(tree.clone()),
        }
    }
    opened
}

/// rustc ignores an invisible group that comes back from a macro like ours, so `$e * 2` with
/// `1 + 1` would be 3. This gives real parentheses to each such operand, at any depth.
fn with_fragments_grouped(trees: &[TokenTree]) -> Vec<TokenTree> {
    let separates = |tree: Option<&TokenTree>| tree.is_none_or(|tree| is_mark(tree, ",;"));
    let mut grouped = Vec::new();
    for (at, tree) in trees.iter().enumerate() {
        let TokenTree::Group(group) = tree else {
            grouped.push(tree.clone());
            continue;
        };
        let mut inside = with_fragments_grouped(&trees_of(group.stream()));
        let is_alone = separates(trees[..at].last()) && separates(trees.get(at + 1));
        if group.delimiter() == Delimiter::None && is_alone && trees.len() == 1 {
            grouped.append(&mut inside);
        } else if group.delimiter() == Delimiter::None && !is_alone && is_compound(&inside) {
            grouped.push(parenthesized(TokenStream::from_iter(inside)));
        } else {
            let mut rebuilt = Group::new(group.delimiter(), TokenStream::from_iter(inside));
            rebuilt.set_span(group.span());
            grouped.push(rebuilt.into());
        }
    }
    grouped
}

/// Whether a fragment may come apart beside an operator. Parentheses do a type or a pattern no
/// harm, but they would spoil a path, an item or a statement.
fn is_compound(trees: &[TokenTree]) -> bool {
    const ITEMS: [&str; 13] = [
        "let",
        "pub",
        "fn",
        "use",
        "mod",
        "struct",
        "enum",
        "union",
        "trait",
        "impl",
        "type",
        "extern",
        "macro_rules",
    ];
    let is_item = match trees {
        [] | [_] => return false,
        [TokenTree::Ident(word), next, ..]
            if word == "const" || word == "unsafe" || word == "static" =>
        {
            !is_group(next, Delimiter::Brace)
        }
        [TokenTree::Ident(word), ..] => ITEMS.iter().any(|item| word == item),
        [first, ..] => is_mark(first, "#'"),
    };
    !is_item && !is_mark(&trees[trees.len() - 1], ";") && !is_path(trees)
}

/// Names and `::`, with generic arguments that are closed. `a < b` is none.
fn is_path(trees: &[TokenTree]) -> bool {
    let (mut depth, mut expects_name) = (0, true);
    for (at, tree) in trees.iter().enumerate() {
        let is_arrow = at > 0
            && matches!(&trees[at - 1], TokenTree::Punct(mark) if mark.as_char() == '-' && mark.spacing() == Spacing::Joint);
        match tree {
            _ if is_mark(tree, "<") => depth += 1,
            _ if is_mark(tree, ">") && !is_arrow && depth > 0 => {
                (depth, expects_name) = (depth - 1, false)
            }
            _ if depth > 0 => {}
            _ if is_mark(tree, ":") => expects_name = true,
            TokenTree::Ident(_) if expects_name => expects_name = false,
            _ => return false,
        }
    }
    depth == 0
}

/// Whether two expressions with this same text can have different values.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum PlaceMatters {
    No,
    /// It calls a function, which may ask for its caller's location.
    Unlikely,
    /// It calls a macro, such as `line!`, or names a `$crate`.
    Likely,
}

pub fn place_matters(expression: &TokenStream) -> PlaceMatters {
    let trees = trees_of(expression.clone());
    let mut most = PlaceMatters::No;
    for (at, tree) in trees.iter().enumerate() {
        most = most.max(match (tree, &trees[at + 1..]) {
            (TokenTree::Group(group), _) => place_matters(&group.stream()),
            (TokenTree::Ident(word), _) if word == "$crate" => PlaceMatters::Likely,
            (TokenTree::Ident(_), [bang, TokenTree::Group(_), ..]) if is_mark(bang, "!") => {
                PlaceMatters::Likely
            }
            (TokenTree::Ident(word), [next, ..])
                if is_group(next, Delimiter::Parenthesis)
                    && !word.to_string().starts_with(char::is_uppercase) =>
            {
                PlaceMatters::Unlikely
            }
            _ => PlaceMatters::No,
        });
    }
    most
}

#[cfg(test)]
mod tests {
    use super::*;

    fn accepts(text: &str) -> bool {
        Rust::Expression
            .accept(&trees_of(text.parse().unwrap()))
            .is_ok()
    }

    #[test]
    fn expressions_pass_and_the_usual_slips_do_not() {
        for good in [
            "-1",
            "..",
            "1..=2",
            "A | B",
            "|a, b| a",
            "Pair::<A, B>::NEW",
            "&raw const X",
            "x as &'static str",
            "if A { 1 } else { 2 }",
            "f as extern \"C\" fn(u8) -> u8",
            "<Vec<u8>>::new()",
            "m!(a b; c)",
            "const { 1 }",
        ] {
            assert!(accepts(good), "{good}");
        }
        for bad in [
            "dark red", "1, 2", "1; 2", "1 +", "= 1", "f(1) 2", "1 \"b\"", "#", "12%",
        ] {
            assert!(!accepts(bad), "{bad}");
        }
    }
}
