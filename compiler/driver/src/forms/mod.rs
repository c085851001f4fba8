//! Chooses the form of a transducer, and of each of its parts.
//!
//! The forms of `written` keep an expression's operands apart, so they cost what those do together.
//! The one of `fused` multiplies them out, which is faster where it stays small. Each gives a tree
//! with its cost or says why it declines, and each try has a budget of its own.

mod cascade;
mod fused;
mod witness;
mod written;

use std::rc::Rc;

use fst_automata::machine::Domain;
use fst_automata::tree::{Machine, Node, Tree};
use fst_base::diagnostic::Diagnostic;
use fst_base::options::{Options, Passes};
use fst_front::lower::{Lowering, Shape, Term, TermKey, Witness};
use fst_front::syntax::grammar::Static;
use rustc_hash::FxHashMap;

/// All the work that the limits allow.
pub const ALL: u64 = u64::MAX;
/// Work that takes a third of a second unoptimised, and a tenth.
const SOME_WORK: u64 = 20_000_000;
pub const LITTLE_WORK: u64 = 5_000_000;
/// rustc compiles the runtime's loops anew for each node.
const MOST_NODES: usize = 1_000;

type Chosen = Result<Rc<Tree>, Declined>;
type Candidate = fn(&mut Chooser, &Task) -> Result<Tree, Declined>;

/// The first of these that gives a tree competes with the fused form.
const WRITTEN_FORMS: [(&str, Candidate); 6] = [
    ("scanner", written::scanner),
    ("pipeline", cascade::pipeline),
    ("fallback", written::fallback),
    ("shortest", written::shortest),
    ("split", written::split),
    ("inputs", written::inputs),
];
const FUSED_FORM: &str = "one automaton";

/// Why a form gives no tree.
#[derive(Clone)]
pub enum Declined {
    /// It is for another kind of expression.
    OtherShape,
    NotWorthTrying(&'static str),
    /// There is a mistake, or a limit is passed.
    Refused(Diagnostic),
    /// The term is no function, so no form can take it.
    Ambiguous(Witness),
    /// A part is no function, or an input can be cut in two ways, which may or may not show in the
    /// output. The texts are that part's or that cut's inputs.
    Doubtful(Box<Diagnostic>, Vec<Vec<u8>>),
}

impl From<Diagnostic> for Declined {
    fn from(error: Diagnostic) -> Self {
        Self::Refused(error)
    }
}

impl Declined {
    fn reason(&self) -> Option<String> {
        Some(match self {
            Self::OtherShape => return None,
            Self::NotWorthTrying(reason) => (*reason).into(),
            Self::Ambiguous(witness) => witness.finding(),
            Self::Doubtful(error, _) => error.notes.first().unwrap_or(&error.message).clone(),
            Self::Refused(error) => error.message.clone(),
        })
    }
}

/// Where a term stands in the tree.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Position {
    Root,
    /// In a cascade, which tries to fuse it with its neighbours.
    Stage,
    Part,
    /// A part that gets only inputs which its first stage is known to accept.
    CheckedPart,
}

struct Task<'a> {
    term: &'a Term,
    shape: Shape,
    position: Position,
}

pub struct Chooser<'a, 'b> {
    pub lowering: &'a mut Lowering<'b>,
    /// That of the static.
    name: String,
    options: &'a Options,
    /// A definition may be used any number of times. Each term is kept, so that its key stays its own.
    chosen: FxHashMap<(TermKey, Position), (Term, Chosen)>,
    /// Whether the caller needs to know why a term is refused.
    pub wants_witness: bool,
}

impl<'a, 'b> Chooser<'a, 'b> {
    pub fn new(lowering: &'a mut Lowering<'b>, item: &'a Static) -> Self {
        Self {
            lowering,
            name: item.head.name.to_string(),
            options: &item.options,
            chosen: FxHashMap::default(),
            wants_witness: true,
        }
    }

    /// The machine of a static.
    pub fn machine(&mut self, term: &Term) -> Result<Machine, Diagnostic> {
        let root = self
            .choose(term, Position::Root)
            .map_err(|declined| match declined {
                Declined::Ambiguous(witness) => {
                    (self.lowering).not_a_function(&format!("`{}`", self.name), witness)
                }
                Declined::Refused(error) => error,
                Declined::Doubtful(error, _) => *error,
                _ => unreachable!("the fused form gives a reason where no other has a tree"),
            })?;
        if let Some((node, reason)) = root.need_of_alloc().filter(|_| self.options.no_alloc) {
            let mut error = needs_alloc(&self.name, reason);
            error
                .notes
                .push(format!("that is the form of {}", node.label));
            for (form, outcome) in &node.candidates {
                let declined = outcome.as_ref().err();
                (error.notes).extend(declined.map(|why| format!("as {form}: {why}")));
            }
            return Err(error);
        }
        let domain = self.domain(term, &root)?;
        Ok(Machine { root, domain })
    }

    fn domain(&mut self, term: &Term, root: &Tree) -> Result<Option<Domain>, Diagnostic> {
        if root.is_one_pass() || root.accepts_everything() {
            return Ok(None);
        }
        let mut find = |is_exact, work| {
            self.lowering.start_over(work);
            let inputs = self.lowering.inputs_of(term, is_exact)?;
            Ok(Domain::of(&inputs, is_exact, self.lowering.budget())?)
        };
        // To trace a rejection back through a scanner takes its relation, which may be huge.
        let is_automaton = |tree: &Tree| tree.stage().is_some();
        let work = match is_automaton(root) || root.parts().iter().all(|it| is_automaton(it)) {
            true => ALL,
            false => SOME_WORK,
        };
        find(true, work).or_else(|_| find(false, ALL))
    }

    pub fn choose(&mut self, term: &Term, position: Position) -> Result<Rc<Tree>, Declined> {
        let key = (term.key(), position);
        if let Some((_, outcome)) = self.chosen.get(&key) {
            return outcome.clone();
        }
        let shape = term.shape();
        let outcome = self
            .best_form(&Task {
                term,
                shape,
                position,
            })
            .and_then(|tree| {
                if tree.node_count() <= MOST_NODES {
                    return Ok(Rc::new(tree));
                }
                let message = format!("it has more than the limit of {MOST_NODES} nodes");
                Err(Diagnostic::past_limit(message)
                    .blame_definition(&term.name)
                    .at(term.span())
                    .into())
            });
        self.chosen.insert(key, (term.clone(), outcome.clone()));
        outcome
    }

    fn best_form(&mut self, task: &Task) -> Result<Tree, Declined> {
        let mut candidates = Vec::new();
        let mut note = |form, outcome: &Result<Tree, Declined>| match outcome {
            Ok(tree) => candidates.push((form, Ok(tree.cost()))),
            Err(declined) => candidates.extend(declined.reason().map(|it| (form, Err(it)))),
        };
        let (only_fused, is_fused_first) = match self.options.experiments.passes {
            Passes::Bimachine | Passes::Pipeline | Passes::NoScanner => (true, true),
            Passes::AsWritten if task.position == Position::Root => (false, false),
            // Without stages, little is multiplied.
            _ => (false, !task.term.has_stages()),
        };

        let mut fused = Err(Declined::OtherShape);
        if is_fused_first {
            fused = fused::within(self, task, ALL);
            note(FUSED_FORM, &fused);
        }
        let is_past_limit = matches!(&fused, Err(Declined::Refused(error)) if error.is_past_limit);
        let mut written = Err(Declined::OtherShape);
        if !is_fused_first || (is_past_limit && !only_fused) {
            for (form, candidate) in WRITTEN_FORMS {
                let outcome = candidate(self, task);
                note(form, &outcome);
                if !matches!(outcome, Err(Declined::OtherShape)) {
                    written = outcome;
                }
                if written.is_ok() {
                    break;
                }
            }
        }
        if !is_fused_first {
            fused = match &mut written {
                Ok(tree) => fused::beside(self, task, tree),
                Err(declined) => fused::instead(self, task, declined),
            };
            note(FUSED_FORM, &fused);
        }

        let mut best = match (written, fused) {
            (Ok(written), Ok(fused)) if self.prefers(&written, &fused) => written,
            (_, Ok(tree)) | (Ok(tree), _) => tree,
            (_, Err(declined @ Declined::Ambiguous(_))) => return Err(declined),
            (Err(declined @ Declined::Doubtful(..)), _) => return Err(declined),
            (Err(declined @ Declined::Refused(_)), _) if !is_fused_first => return Err(declined),
            (_, Err(declined)) => return Err(declined),
        };
        // A tree that stands for a smaller term keeps what was found about that.
        candidates.append(&mut best.candidates);
        best.candidates = candidates;
        Ok(best)
    }

    fn prefers(&self, written: &Tree, fused: &Tree) -> bool {
        match [written, fused].map(|tree| tree.need_of_alloc().is_none()) {
            [is_free, other] if self.options.no_alloc && is_free != other => is_free,
            _ => written.beats(fused, self.options.optimize),
        }
    }

    /// The tree of a part, whose being no function need not be a fault of the whole.
    fn part(&mut self, term: &Term, position: Position) -> Result<Rc<Tree>, Declined> {
        self.choose(term, position)
            .map_err(|declined| match declined {
                Declined::Ambiguous(witness) => {
                    let mut error =
                        self.undecided(format!("a part of it is none: {}", witness.finding()));
                    error.labels = witness.labels;
                    Declined::Doubtful(error.into(), vec![witness.input])
                }
                other => other,
            })
    }

    fn parts(&mut self, terms: &[Term], position: Position) -> Result<Vec<Rc<Tree>>, Declined> {
        terms.iter().map(|term| self.part(term, position)).collect()
    }

    fn undecided(&self, doubt: String) -> Diagnostic {
        let message = format!(
            "it cannot be decided within the limits whether `{}` is a function",
            self.name
        );
        Diagnostic::new(message)
            .note(doubt)
            .note("it is too large to multiply out, and no input was found on which that shows in its output")
            .help("make the parts' inputs disjoint, choose with `||`, or declare a `Relation`")
    }
}

impl Task<'_> {
    /// A node is too large for one pass if a part is, since that part's machine would be inside its own.
    fn tree(&self, node: Node) -> Tree {
        let mut tree = Tree::new(node, self.term.label());
        tree.is_too_large_for_one_pass = tree.parts().iter().any(|it| it.is_too_large_for_one_pass);
        tree
    }
}

pub fn needs_alloc(name: &str, reason: &str) -> Diagnostic {
    Diagnostic::new(format!(
        "`{name}` needs the allocator, which the option `no_alloc` rules out"
    ))
    .note(reason)
}
