//! Rust for a planned transducer.

mod code;
#[cfg(feature = "report")]
mod report;

use fst_runtime::__private::transducer as rt;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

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
    let is_one_pass = plan.passes.len() == 1;
    let (entry, functions) = code::generate(plan, target);
    let mut tables = Tables {
        target,
        prefix: "DOMAIN".into(),
        statics: TokenStream::new(),
    };
    let domain = plan.domain().map(|view| domain(&view, &mut tables));
    let mut passes = Vec::new();
    for (index, plan) in plan.passes.iter().enumerate() {
        tables.prefix = format!("PASS_{index}");
        passes.push(pass(&plan.view(), &mut tables));
    }
    let statics = tables.statics;
    let module = quote! {
        impl rt::Compiled for Machine {
            const NEW: Self = Self;
        }

        impl rt::Machine for Machine {
            const ONE_PASS: bool = #is_one_pass;

            #[inline]
            fn passes(&self) -> &[rt::Pass<'_>] {
                PASSES
            }

            #domain
            #entry
        }

        #functions

        const PASSES: &[rt::Pass<'static>] = &[#(#passes),*];
        #statics
    };
    Generated {
        module,
        user_scope: actions
            .map(|actions| values(actions, target))
            .unwrap_or_default(),
    }
}

/// The description of the passes is a constant, so that it folds into the runtime's code in any
/// crate and any unit of compilation. Its tables are statics, so that they are not copied with it.
struct Tables<'a> {
    target: &'a mut Target,
    prefix: String,
    statics: TokenStream,
}

impl Tables<'_> {
    /// Declares a table, and returns a reference to it.
    fn add(&mut self, name: &str, table: &[u8]) -> TokenStream {
        let name = format_ident!("{}_{name}", self.prefix);
        let (len, bytes) = (number(table.len()), self.target.bytes(table));
        self.statics
            .extend(quote!(static #name: [u8; #len] = *#bytes;));
        quote!(&#name)
    }
}

fn byte_set(set: &rt::ByteSet) -> TokenStream {
    let mut ranges: Vec<(u8, u8)> = Vec::new();
    for byte in 0..=u8::MAX {
        match ranges.last_mut() {
            _ if !set.contains(byte) => {}
            Some((_, last)) if *last + 1 == byte => *last = byte,
            _ => ranges.push((byte, byte)),
        }
    }
    byte_ranges(&ranges)
}

/// A constant expression for the set of the bytes in `ranges`.
fn byte_ranges(ranges: &[(u8, u8)]) -> TokenStream {
    let ranges = ranges.iter().map(|&(first, last)| {
        let (first, last) = (
            Literal::byte_character(first),
            Literal::byte_character(last),
        );
        quote!((#first, #last))
    });
    quote!(rt::ByteSet::new(&[#(#ranges),*]))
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

fn pass(pass: &rt::Pass, tables: &mut Tables) -> TokenStream {
    let (start, initial) = (number(pass.start), number(pass.initial));
    let first_code_state = number(pass.first_code_state);
    let packed = packed(&pass.packed, tables);
    let dense = optional(pass.dense.map(|view| dense(&view, tables)));
    let lookahead = optional(pass.lookahead.map(|lookahead| {
        let (label_width, barriers) =
            (number(lookahead.label_width), byte_set(&lookahead.barriers));
        quote!(rt::Lookahead { label_width: #label_width, barriers: #barriers })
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

fn packed(packed: &rt::Packed, tables: &mut Tables) -> TokenStream {
    let index = tables.add("INDEX", packed.index);
    let records = tables.add("RECORDS", packed.records);
    let outputs = tables.add("OUTPUTS", packed.outputs);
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

fn dense(dense: &rt::Dense, tables: &mut Tables) -> TokenStream {
    let columns = tables.add("COLUMNS", dense.columns);
    let line_columns = tables.add("LINE_COLUMNS", dense.line_columns);
    let entries = tables.add("ENTRIES", dense.entries);
    let pool = tables.add("POOL", dense.pool);
    let (store, row_size) = (number(dense.store), number(dense.row_size));
    let [states, plain_states] = [dense.states, dense.plain_states].map(number);
    let copies = dense.copies;
    let lanes = match dense.lanes {
        rt::UseLanes::Never => quote!(Never),
        rt::UseLanes::Always => quote!(Always),
        rt::UseLanes::IfRunsAreShort { exits, least } => {
            let (exits, least) = (byte_set(&exits), number(least));
            quote!(IfRunsAreShort { exits: #exits, least: #least })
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

fn domain(domain: &rt::Domain, tables: &mut Tables) -> TokenStream {
    let (index, arcs) = (
        tables.add("INDEX", domain.index),
        tables.add("ARCS", domain.arcs),
    );
    let target_width = number(domain.target_width);
    quote! {
        fn domain(&self) -> Option<rt::Domain<'_>> {
            Some(rt::Domain { index: #index, arcs: #arcs, target_width: #target_width })
        }
    }
}
