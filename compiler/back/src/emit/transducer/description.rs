//! What the runtime is told about each pass.
//!
//! The description is a constant, so that it folds into the runtime's code in any crate and any unit
//! of compilation. Its tables are statics, so that they are not copied with it.

use fst_runtime::__private::transducer as rt;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::emit::Target;
use crate::emit::literals::{number, optional};

pub fn pass(pass: &rt::Pass, target: &mut Target) -> TokenStream {
    let (start, initial) = (number(pass.start), number(pass.initial));
    let first_code_state = number(pass.first_code_state);
    let packed = packed(&pass.packed, target);
    let dense = optional(pass.dense.map(|view| dense(&view, target)));
    let bulk = optional(pass.bulk.as_ref().map(|view| bulk(view, target)));
    let restarts_at_line_ends = pass.restarts_at_line_ends;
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
            bulk: #bulk,
            restarts_at_line_ends: #restarts_at_line_ends,
            lookahead: #lookahead,
        }
    }
}

fn packed(packed: &rt::Packed, target: &mut Target) -> TokenStream {
    let index = target.table("INDEX", packed.index);
    let records = target.table("RECORDS", packed.records);
    let outputs = target.table("OUTPUTS", packed.outputs);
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
    let columns = target.table("COLUMNS", dense.columns);
    let line_columns = target.table("LINE_COLUMNS", dense.line_columns);
    let entries = target.table("ENTRIES", dense.entries);
    let pool = target.table("POOL", dense.pool);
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

fn bulk(bulk: &rt::Bulk, target: &mut Target) -> TokenStream {
    let (exits, changes) = (byte_set(&bulk.exits), byte_set(&bulk.changes));
    let mut map = quote!(IDENTITY);
    if bulk.exits != bulk.changes {
        let images: [u8; 256] = std::array::from_fn(|byte| bulk.map.image(byte as u8));
        let images = target.table("IMAGES", &images);
        map = quote!(new(#images));
    }
    let (cells, pool) = (
        target.table("CELLS", bulk.cells),
        target.table("TEXTS", bulk.pool),
    );
    let (state, initial, ending) = (
        number(bulk.state),
        number(bulk.initial.0),
        number(bulk.ending.0),
    );
    quote! {
        rt::Bulk {
            state: #state,
            exits: #exits,
            changes: #changes,
            map: rt::ByteMap::#map,
            cells: #cells,
            pool: #pool,
            initial: rt::Cell(#initial),
            ending: rt::Cell(#ending),
        }
    }
}

pub fn domain(domain: &rt::Domain, target: &mut Target) -> TokenStream {
    let (index, arcs) = (
        target.table("DOMAIN_INDEX", domain.index),
        target.table("DOMAIN_ARCS", domain.arcs),
    );
    let (target_width, is_deterministic) = (number(domain.target_width), domain.is_deterministic);
    quote! {
        #[inline]
        fn domain(&self) -> Option<rt::Domain<'_>> {
            Some(rt::Domain { index: #index, arcs: #arcs, target_width: #target_width, is_deterministic: #is_deterministic })
        }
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
pub fn byte_ranges(ranges: &[(u8, u8)]) -> TokenStream {
    let ranges = ranges.iter().map(|&(first, last)| {
        let (first, last) = (
            Literal::byte_character(first),
            Literal::byte_character(last),
        );
        quote!((#first, #last))
    });
    quote!(rt::ByteSet::new(&[#(#ranges),*]))
}
