//! The plan of a whole transducer: that of each node of its tree.

use std::rc::Rc;

use fst_automata::tree::{Machine, Node, Tree};
use fst_base::diagnostic::Diagnostic;
use fst_base::options::{Options, Strategy};
use fst_runtime::__private::transducer as rt;
use fst_runtime::Transducer;

use super::scanner::{self, Outputs};
use super::transducer::{PackedDomain, PassPlan, Planner};
use crate::profile::{self, corpus::Corpus};

#[derive(Clone, Debug)]
pub struct Plan {
    /// Each comes after its parts, so the root is last. A part that is used twice is here once.
    pub nodes: Vec<NodePlan>,
    pub domain: Option<PackedDomain>,
    has_transitions: bool,
}

#[derive(Clone, Debug)]
pub struct NodePlan {
    pub tree: Rc<Tree>,
    pub tables: Tables,
    /// As indices of nodes.
    pub parts: Vec<usize>,
}

#[derive(Clone, Debug)]
pub enum Tables {
    /// One, or the two of a bimachine.
    Passes(Vec<PassPlan>),
    Scanner(Box<scanner::Plan>),
    Split(Box<Outputs>),
    None,
}

pub fn plan(
    machine: &Machine,
    corpus: Option<&Corpus>,
    options: &Options,
) -> Result<Plan, Diagnostic> {
    let mut nodes = Vec::new();
    list(&machine.root, &mut nodes);
    let mut traffic = profile::transducer::traffic(machine, corpus);
    let mut planner = Planner::new(traffic.pass_count(), options);
    for NodePlan { tree, tables, .. } in &mut nodes {
        *tables = match &tree.node {
            Node::Automaton { stage, .. } => {
                Tables::Passes(planner.plan(stage, traffic.of(stage))?)
            }
            Node::Scanner(rules, _) => {
                Tables::Scanner(scanner::plan(rules, corpus, options)?.into())
            }
            Node::Split(split, _) => Tables::Split(Outputs::of_split(split, options)?.into()),
            _ => Tables::None,
        };
    }
    Ok(Plan {
        nodes,
        domain: machine.domain.as_ref().map(PackedDomain::new),
        has_transitions: options.strategy != Strategy::Code,
    })
}

/// Adds the nodes of `tree` that are not there yet, and returns the index of its root.
fn list(tree: &Rc<Tree>, nodes: &mut Vec<NodePlan>) -> usize {
    if let Some(known) = nodes.iter().position(|it| Rc::ptr_eq(&it.tree, tree)) {
        return known;
    }
    let parts = Vec::from_iter(tree.parts().iter().map(|part| list(part, nodes)));
    nodes.push(NodePlan {
        tree: Rc::clone(tree),
        tables: Tables::None,
        parts,
    });
    nodes.len() - 1
}

/// Joins one or more things two at a time, by halves, so that the depth is logarithmic.
pub fn in_pairs<T>(items: &[usize], one: &dyn Fn(usize) -> T, pair: &dyn Fn(T, T) -> T) -> T {
    match items.split_at(items.len() / 2) {
        ([], only) => one(only[0]),
        (first, second) => pair(in_pairs(first, one, pair), in_pairs(second, one, pair)),
    }
}

impl Plan {
    pub fn root(&self) -> &NodePlan {
        &self.nodes[self.nodes.len() - 1]
    }

    pub fn passes(&self) -> impl Iterator<Item = &PassPlan> {
        self.nodes.iter().flat_map(|node| match &node.tables {
            Tables::Passes(passes) => &passes[..],
            _ => &[],
        })
    }

    pub fn scanners(&self) -> impl Iterator<Item = &scanner::Plan> {
        self.nodes.iter().filter_map(|node| match &node.tables {
            Tables::Scanner(scanner) => Some(&**scanner),
            _ => None,
        })
    }

    /// The root in a few words.
    pub fn layout(&self) -> String {
        let NodePlan { tree, parts, .. } = self.root();
        match (&tree.node, parts.len()) {
            (_, 0) => tree.form().into(),
            (Node::Pipeline(_), stages) => format!("pipeline of {stages} stages"),
            (_, 1) => format!("{} with 1 part", tree.form()),
            (_, parts) => format!("{} with {parts} parts", tree.form()),
        }
    }

    /// A few words for the header of a generated file.
    pub fn form(&self) -> String {
        let (mut states, mut as_code, mut in_bulk) = (0, 0, 0);
        for pass in self.passes() {
            states += pass.automaton.states.len();
            as_code += pass.code.functions().count();
            in_bulk += usize::from(pass.view().bulk.is_some());
        }
        let mut forms = Vec::from_iter(self.scanners().map(scanner::Plan::form));
        if self.nodes.len() > 1 || forms.is_empty() {
            let layout = self.layout();
            forms.insert(
                0,
                format!("{layout} (states: {states}, functions: {as_code}, bulk loops: {in_bulk})"),
            );
        }
        forms.join("; ")
    }

    /// The plan's tables, ready to run without rustc, with a value for each `ActionId`.
    ///
    /// `None` under `Strategy::Code`, whose tables have no transitions.
    pub fn load<A>(&self, actions: &'static [A]) -> Option<Transducer<rt::Loaded<'_, A>>> {
        self.has_transitions.then(|| {
            rt::load(rt::Loaded {
                root: self.load_node(self.nodes.len() - 1),
                domain: self.domain.as_ref().map(PackedDomain::view),
                actions,
            })
        })
    }

    #[inline]
    fn load_node(&self, node: usize) -> rt::LoadedNode<'_> {
        let NodePlan {
            tree,
            tables,
            parts,
        } = &self.nodes[node];
        let load = |part| self.load_node(part);
        let all = || parts.iter().copied().map(load).collect();
        let joined = |join: fn(_) -> _| in_pairs(parts, &load, &|a, b| join(Box::new([a, b])));
        match (tables, &tree.node) {
            (Tables::Passes(passes), _) => match &passes[..] {
                [labeller, writer] => {
                    rt::LoadedNode::Bimachine([labeller.view(), writer.view()].into())
                }
                only => rt::LoadedNode::OnePass(only[0].view().into()),
            },
            (Tables::Scanner(scanner), _) => rt::LoadedNode::Scanner(scanner.load().into(), all()),
            (Tables::Split(outputs), _) => rt::LoadedNode::Split(outputs.view().into(), all()),
            (_, Node::Pipeline(_)) => joined(rt::LoadedNode::Pipeline),
            (_, Node::Fallback(_)) => joined(rt::LoadedNode::Fallback),
            (_, Node::Shortest(_)) => joined(rt::LoadedNode::Shortest),
            (_, &Node::Reversal(reversal)) => rt::LoadedNode::Reversal(reversal),
            _ => rt::LoadedNode::Inputs(load(parts[0]).into()),
        }
    }
}
