//! Rust for a planned transducer.

mod code;
mod description;
#[cfg(feature = "report")]
mod report;

use fst_automata::passes::Role;
use fst_automata::tree::Node;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

#[cfg(feature = "report")]
pub use self::report::report;

use super::{Generated, Target};
use crate::plan::transducer::PassPlan;
use crate::plan::tree::{NodePlan, Plan, Tables, in_pairs};

/// The type of a transducer's actions, and the expression for each `ActionId`.
pub struct Actions {
    pub ty: TokenStream,
    pub values: Vec<TokenStream>,
}

pub fn generate(plan: &Plan, actions: Option<&Actions>, target: &mut Target) -> Generated {
    let domain = (plan.domain.as_ref()).map(|it| description::domain(&it.view(), target));
    // Each node's value, which has no size, and the types and tables behind those.
    let (mut nodes, mut items) = (Vec::<TokenStream>::new(), TokenStream::new());
    for (
        index,
        NodePlan {
            tree,
            tables,
            parts,
        },
    ) in plan.nodes.iter().enumerate()
    {
        let joined = |join: TokenStream| {
            in_pairs(
                parts,
                &|it| nodes[it].clone(),
                &|a, b| quote!(rt::#join(#a, #b)),
            )
        };
        let alone = |part: usize| {
            let node = &nodes[part];
            quote!((#node,))
        };
        let listed = match parts[..] {
            [] => quote!(()),
            _ => in_pairs(parts, &alone, &|a, b| quote!((#a, #b))),
        };
        let node = match (tables, &tree.node) {
            (Tables::Passes(passes), _) => {
                let names =
                    Vec::from_iter(passes.iter().map(|it| pass(it, index, target, &mut items)));
                match &names[..] {
                    [only] => quote!(rt::OnePass(#only)),
                    two => quote!(rt::Bimachine(#(#two),*)),
                }
            }
            (Tables::Scanner(scanner), _) => {
                let name = format_ident!("Scanner{index}");
                let scanner = super::scanner::scanner(scanner, &name, index, target);
                items.extend(quote!(#[derive(Clone, Copy)] struct #name; #scanner));
                quote!(rt::scanner::Scanning(#name, #listed))
            }
            (Tables::Split(outputs), _) => {
                let (name, constant) = (
                    format_ident!("Split{index}"),
                    format_ident!("SPLIT_{index}"),
                );
                let outputs = super::scanner::outputs(&outputs.view(), target);
                items.extend(quote! {
                    #[derive(Clone, Copy)]
                    struct #name;
                    impl rt::SplitTables for #name {
                        #[inline]
                        fn outputs(&self) -> &rt::scanner::Outputs<'_> {
                            #constant
                        }
                    }
                    const #constant: &rt::scanner::Outputs<'static> = &#outputs;
                });
                quote!(rt::Split(#name, #listed))
            }
            (_, Node::Pipeline(_)) => joined(quote!(Pipeline)),
            (_, Node::Fallback(_)) => joined(quote!(Fallback)),
            (_, Node::Shortest(_)) => joined(quote!(Shortest)),
            (_, Node::Reversal(reversal)) => {
                let name = format_ident!("{}", format!("{reversal:?}"));
                quote!(rt::Reversal::#name)
            }
            _ => {
                let part = &nodes[parts[0]];
                quote!(rt::Inputs(#part))
            }
        };
        nodes.push(node);
    }
    let root = nodes.last();
    let module = quote! {
        impl rt::Compiled for Machine {
            const NEW: Self = Self;
        }

        impl rt::Machine for Machine {
            #[inline]
            fn root(&self) -> impl rt::Node {
                #root
            }

            #domain
        }

        #items
    };
    Generated {
        module,
        user_scope: actions
            .map(|actions| values(actions, target))
            .unwrap_or_default(),
    }
}

/// Adds a type for a pass of the node with this index to `items`, and returns its name.
fn pass(pass: &PassPlan, index: usize, target: &mut Target, items: &mut TokenStream) -> Ident {
    let kind = match pass.role {
        Role::Plain => "Pass",
        Role::Lookahead { .. } => "Labeller",
        Role::Writer => "Writer",
    };
    let name = format_ident!("{kind}{index}");
    let [module, constant] =
        [kind.to_lowercase(), kind.to_uppercase()].map(|it| format_ident!("{it}_{index}"));
    let (method, functions) = code::generate(pass, &module, target);
    let tables = description::pass(&pass.view(), target);
    items.extend(quote! {
        #[derive(Clone, Copy)]
        struct #name;

        impl rt::Automaton for #name {
            #[inline]
            fn pass(&self) -> &rt::Pass<'_> {
                #constant
            }

            #method
        }

        #functions

        const #constant: &rt::Pass<'static> = &#tables;
    });
    name
}

fn values(Actions { ty, values }: &Actions, target: &Target) -> TokenStream {
    let (machine, support, ty) = (&target.machine, &target.support, target.static_type(ty));
    quote! {
        impl #support::Actions for #machine {
            type Action = #ty;

            #[inline]
            fn actions(&self) -> &'static [Self::Action] {
                const { &[#(#values),*] }
            }
        }
    }
}
