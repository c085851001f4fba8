//! Building a `Relation`, and the options that came with it.

use std::rc::Rc;

use fst_back::emit::item::ItemKind;
use fst_base::diagnostic::Diagnostic;
use fst_base::files::Files;
use fst_front::lower::Lowering;
use fst_front::syntax::grammar::tree::{Form, Function};
use fst_front::syntax::grammar::{Body, Expr, Kind, Static};

use crate::{About, Automaton, Built, corpus};

impl Built {
    /// The static's relation, if it is declared as one or `fstc` is asked for all outputs.
    pub(crate) fn relation(item: &Static, files: &dyn Files) -> Result<Option<Self>, Diagnostic> {
        let Static { head, options, .. } = item;
        let expr = match &item.body {
            Body::Expr(expr) if options.all_outputs || matches!(item.kind, Kind::Relation) => expr,
            _ => return refuse_options(item).map(|()| None),
        };
        let (relation, costs) =
            Lowering::new(options, files).whole_relation(&oriented(item, expr))?;
        Ok(Some(Self {
            corpus: corpus(options, files)?,
            automaton: Automaton::Relation(Box::new(relation)),
            about: About {
                head: head.clone(),
                options: options.clone(),
                kind: ItemKind::Relation,
                actions: None,
                costs,
            },
        }))
    }
}

/// The static's name with its body, which is inside `invert(..)` if that option is set.
pub(crate) fn oriented(item: &Static, expr: &Rc<Expr>) -> Rc<Expr> {
    if !item.options.invert {
        return Rc::clone(expr);
    }
    let body = expr.definition();
    let inverse = Expr::new(
        Form::Call(Function::Invert),
        vec![Rc::clone(body)],
        body.span.clone(),
    );
    Expr::named(&item.head, inverse)
}

/// For a static that is no relation.
fn refuse_options(item: &Static) -> Result<(), Diagnostic> {
    let (message, help) = if item.options.match_capitals {
        (
            "the option `match_capitals` is only for a `Relation`",
            "declare the static as one, whose `best` gives one output, or use `ignore_case`",
        )
    } else if item.options.invert && !matches!(item.kind, Kind::Transducer { .. }) {
        (
            "the option `invert` is only for a `Transducer` or a `Relation`",
            "to look a table up by its values, set `key_column`, or give `fstc` the flag `--all`",
        )
    } else {
        return Ok(());
    };
    Err(Diagnostic::new(message).help(help))
}
