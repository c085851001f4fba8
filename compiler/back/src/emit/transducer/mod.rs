//! Rust for a planned transducer.

mod code;
#[cfg(feature = "report")]
mod report;

use fst_runtime::__private::transducer as rt;
use proc_macro2::TokenStream;
use quote::quote;

#[cfg(feature = "report")]
pub use self::report::report;

use super::literals::{number, optional};
use super::{Generated, Target};
use crate::plan::transducer::Plan;

/// The type of a transducer's actions, and the expression for each `ActionId`.
pub struct Actions {
    pub ty: TokenStream,
    pub values: Vec<TokenStream>,
}

pub fn generate(plan: &Plan, actions: Option<&Actions>, target: &mut Target) -> Generated {
    let count = number(plan.passes.len());
    let is_one_pass = plan.passes.len() == 1;
    let passes = Vec::from_iter(plan.passes.iter().map(|plan| pass(&plan.view(), target)));
    let domain = plan.domain().map(|view| domain(&view, target));
    let (entry, functions) = code::generate(plan, target);
    let module = quote! {
        impl rt::Compiled for Machine {
            const NEW: Self = Self;
        }

        impl rt::Machine for Machine {
            const ONE_PASS: bool = #is_one_pass;

            #[inline]
            fn passes(&self) -> &[rt::Pass<'_>] {
                static PASSES: [rt::Pass<'static>; #count] = [#(#passes),*];
                &PASSES
            }

            #domain
            #entry
        }

        #functions
    };
    Generated {
        module,
        user_scope: actions
            .map(|actions| values(actions, target))
            .unwrap_or_default(),
    }
}

fn values(
    Actions { ty, values }: &Actions,
    Target {
        machine, support, ..
    }: &Target,
) -> TokenStream {
    quote! {
        impl #support::Actions for #machine {
            type Action = #ty;

            fn actions(&self) -> &'static [Self::Action] {
                const { &[#(#values),*] }
            }
        }
    }
}

fn pass(pass: &rt::Pass, target: &mut Target) -> TokenStream {
    let (start, initial) = (number(pass.start), number(pass.initial));
    let first_code_state = number(pass.first_code_state);
    let packed = packed(&pass.packed, target);
    let dense = optional(pass.dense.map(|view| dense(&view, target)));
    let lookahead = optional(pass.lookahead.map(|lookahead| {
        let (label_width, barriers) = (
            number(lookahead.label_width),
            target.bytes(&lookahead.barriers.0),
        );
        quote!(rt::Lookahead { label_width: #label_width, barriers: rt::ByteSet(*#barriers) })
    }));
    quote! {
        rt::Pass {
            start: #start,
            first_code_state: #first_code_state,
            initial: #initial,
            packed: #packed,
            dense: #dense,
            lookahead: #lookahead,
        }
    }
}

fn packed(packed: &rt::Packed, target: &mut Target) -> TokenStream {
    let [index, records, outputs] =
        [packed.index, packed.records, packed.outputs].map(|table| target.bytes(table));
    let [index_width, target_width, output_width] =
        [packed.index_width, packed.target_width, packed.output_width].map(number);
    let fast_states = number(packed.fast_states);
    quote! {
        rt::Packed {
            index: #index,
            records: #records,
            outputs: #outputs,
            index_width: #index_width,
            target_width: #target_width,
            output_width: #output_width,
            fast_states: #fast_states,
        }
    }
}

fn dense(dense: &rt::Dense, target: &mut Target) -> TokenStream {
    let [columns, line_columns, entries, pool] =
        [dense.columns, dense.line_columns, dense.entries, dense.pool]
            .map(|table| target.bytes(table));
    let (store, row_size) = (number(dense.store), number(dense.row_size));
    let [states, plain_states] = [dense.states, dense.plain_states].map(number);
    let copies = dense.copies;
    let lanes = match dense.lanes {
        rt::UseLanes::Never => quote!(Never),
        rt::UseLanes::Always => quote!(Always),
        rt::UseLanes::IfRunsAreShort { exits, least } => {
            let (exits, least) = (target.bytes(&exits.0), number(least));
            quote!(IfRunsAreShort { exits: rt::ByteSet(*#exits), least: #least })
        }
    };
    quote! {
        rt::Dense {
            columns: #columns,
            line_columns: #line_columns,
            entries: #entries,
            pool: #pool,
            store: #store,
            copies: #copies,
            lanes: rt::UseLanes::#lanes,
            row_size: #row_size,
            states: #states,
            plain_states: #plain_states,
        }
    }
}

fn domain(domain: &rt::Domain, target: &mut Target) -> TokenStream {
    let (index, arcs) = (target.bytes(domain.index), target.bytes(domain.arcs));
    let target_width = number(domain.target_width);
    quote! {
        fn domain(&self) -> Option<rt::Domain<'_>> {
            Some(rt::Domain { index: #index, arcs: #arcs, target_width: #target_width })
        }
    }
}
