//! Sets and maps as Rust.

mod code;
#[cfg(feature = "report")]
mod report;
mod tables;
mod values;

use fst_automata::dictionary::Case;
use fst_base::collections::Strings;
use fst_base::key_type::KeyType;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

#[cfg(feature = "report")]
pub use self::report::report;
use self::tables::Tables;
use super::literals::{number, optional};
use super::{Generated, Target};
use crate::plan::dictionary::hash::KeyHash;
use crate::plan::dictionary::ordered::{Graph, ValueLists};
use crate::plan::dictionary::packed::PackedVec;
use crate::plan::dictionary::{Exact, Plan};

/// Implements the runtime's traits for `Machine`.
pub fn generate(plan: &Plan, target: &mut Target) -> Generated {
    let mut tables = Tables {
        target,
        statics: TokenStream::new(),
    };
    let lists = plan.values.as_ref().map(ValueLists::new);
    let LookUp {
        contains,
        find,
        first_value,
        items,
    } = look_up(plan, lists.as_ref(), &mut tables);
    let [walker_type, walker, ranked_walker] = tables.walkers(&plan.table);
    let keys = key_tables(plan, &walker_type, &walker, &contains, &mut tables);
    let lists = lists.map(|lists| {
        value_tables(
            plan,
            &lists,
            &ranked_walker,
            &find,
            &first_value,
            &mut tables,
        )
    });
    let Generated {
        module: values,
        user_scope,
    } = plan
        .values
        .as_ref()
        .map(|values| values::generate(values, &mut tables))
        .unwrap_or_default();
    let statics = tables.statics;
    Generated {
        module: quote!(#keys #lists #values #items #statics),
        user_scope,
    }
}

/// The exact look-ups of `key`.
struct LookUp {
    contains: TokenStream,
    /// For a map: the key's list of values.
    find: TokenStream,
    /// A method that overrides the way to the first value, if there is a shorter one.
    first_value: TokenStream,
    /// What those refer to.
    items: TokenStream,
}

fn look_up(plan: &Plan, lists: Option<&ValueLists>, tables: &mut Tables) -> LookUp {
    match &plan.exact {
        Exact::Table => by_table(),
        Exact::Code(code) => {
            let functions = code::Functions::new(plan, code);
            let entry = functions.entry();
            LookUp {
                contains: if lists.is_some() {
                    quote!(#entry.is_some())
                } else {
                    entry.clone()
                },
                find: quote!(Some(Self::LISTS.list(#entry?))),
                first_value: quote!(),
                items: functions.all(),
            }
        }
        Exact::Hash(hash) => by_hash(plan, hash, lists, tables),
    }
}

/// The attribute of an exact look-up. To fold all of Unicode, the runtime calls a hash once for each
/// size of key, and counts on each call shrinking to the code for that size.
fn inline(plan: &Plan) -> TokenStream {
    match (&plan.exact, plan.case) {
        (Exact::Hash(_), Case::Unicode) => always_inline(),
        _ => quote!(#[inline]),
    }
}

fn always_inline() -> TokenStream {
    quote!(#[allow(clippy::inline_always)] #[inline(always)])
}

fn by_table() -> LookUp {
    LookUp {
        contains: quote!(rt::Walker::find(&Self::WALKER, key).is_some()),
        find: quote!(Some(
            Self::LISTS.list(rt::Walker::find(&Self::RANKED_WALKER, key)?)
        )),
        first_value: quote!(),
        items: quote!(),
    }
}

fn by_hash(plan: &Plan, hash: &KeyHash, lists: Option<&ValueLists>, tables: &mut Tables) -> LookUp {
    let description = tables.hash(hash, plan.folds_ascii());
    let mut look_up = LookUp {
        contains: quote!(HASH.find(key).is_some()),
        find: quote!(Some(LIST_OF_SLOT.get(HASH.find(key)? as usize))),
        first_value: quote!(),
        items: quote!(const HASH: rt::KeyHash<'static> = #description;),
    };
    let (Some(lists), Some(values)) = (lists, &plan.values) else {
        return look_up;
    };
    let mut of_slot = Vec::with_capacity(hash.ranks.len());
    for &rank in &hash.ranks {
        of_slot.push(lists.of_rank.get(rank as usize).copied().unwrap_or(0));
    }
    let of_slot = tables.packed("SLOT_LISTS", &PackedVec::in_whole_bytes(&of_slot));
    look_up
        .items
        .extend(quote!(const LIST_OF_SLOT: rt::PackedInts<'static> = #of_slot;));
    if let Some(by_slot) = values::by_slot(values, &hash.ranks, tables) {
        look_up.items.extend(by_slot);
        let inline = always_inline();
        look_up.first_value = quote! {
            #inline
            fn first_value(key: &[u8]) -> Option<Self::Value> {
                HASH.get(key, &SLOT_VALUES)
            }
        };
    }
    look_up
}

fn key_tables(
    plan: &Plan,
    walker_type: &TokenStream,
    walker: &TokenStream,
    contains: &TokenStream,
    tables: &mut Tables,
) -> TokenStream {
    let len = number(plan.key_count());
    let case = format_ident!("{}", format!("{:?}", plan.case));
    let exact_by = match plan.exact {
        Exact::Hash(_) => quote!(Hash),
        Exact::Code(_) if plan.price.table_bytes == 0 => quote!(Code),
        Exact::Code(_) | Exact::Table => quote!(Table),
    };
    let inline = inline(plan);
    let longest = number(plan.keys.iter().map(<[u8]>::len).max().unwrap_or(0));
    let graph = Graph::new(&plan.bytes.automaton);
    let (ranks, graph) = (
        tables.packed("GRAPH_RANKS", &graph.ranks),
        tables.graph(&graph),
    );
    let spellings = optional(plan.spellings.as_ref().map(|spellings| {
        let pairs = spellings.iter().zip(plan.keys.iter());
        let changed: Strings = pairs
            .map(|(written, folded)| if written == folded { &[] } else { written })
            .collect();
        let joined = tables.bytes("SPELLINGS", changed.concatenated());
        tables.texts("SPELLING_BOUNDS", &joined, &changed)
    }));
    let key_type = match plan.key_type {
        Some(ty) => {
            let name = format_ident!("{}", ty.name);
            let check = needs_64_bits(plan, ty).then(|| {
                quote! {
                    #[cfg(not(target_pointer_width = "64"))]
                    ::core::compile_error!("a key is too large for this target");
                }
            });
            quote!(impl rt::ScalarMachine for Machine { type Key = #name; } #check)
        }
        None if plan.is_utf8 => quote!(impl rt::Utf8Keys for Machine {}),
        None => quote!(),
    };
    let starts =
        crate::plan::scanner::starts::Starts::of_keys(&plan.keys, plan.case != Case::Exact);
    let (starts, is_utf8) = (
        super::scanner::starts(&starts.view(), tables.target),
        plan.is_utf8,
    );
    quote! {
        impl rt::SetMachine for Machine {
            type Walker = #walker_type;
            const SHAPE: rt::Shape = rt::Shape { len: #len, longest: #longest, case: rt::Case::#case, exact_by: rt::ExactBy::#exact_by };
            const WALKER: Self::Walker = #walker;
            const GRAPH: rt::Graph<'static> = #graph;
            const RANKS: rt::PackedInts<'static> = #ranks;
            const SPELLINGS: Option<rt::Texts<'static, [u8]>> = #spellings;
            const STARTS: &'static rt::scanner::Starts<'static> = &#starts;
            const IS_UTF8: bool = #is_utf8;
            #inline
            fn contains(key: &[u8]) -> bool {
                #contains
            }
        }
        #key_type
    }
}

/// Whether the keys are `usize` or `isize`, and the least or the greatest has more than 32 bits.
fn needs_64_bits(plan: &Plan, ty: KeyType) -> bool {
    let fits = |rank| {
        let least = ty.zero() - (ty.zero() >> 32);
        ty.decode(plan.keys.get(rank)).wrapping_sub(least) >> 32 == 0
    };
    ty.name.ends_with("size") && !plan.keys.is_empty() && !(fits(0) && fits(plan.keys.len() - 1))
}

fn value_tables(
    plan: &Plan,
    lists: &ValueLists,
    walker: &TokenStream,
    find: &TokenStream,
    first_value: &TokenStream,
    tables: &mut Tables,
) -> TokenStream {
    let of_rank = optional(
        lists
            .table()
            .map(|table| tables.packed("RANK_LISTS", &table)),
    );
    let members = optional(
        lists
            .members
            .as_ref()
            .map(|table| tables.packed("LIST_MEMBERS", table)),
    );
    let inline = inline(plan);
    quote! {
        impl rt::MapMachine for Machine {
            const RANKED_WALKER: Self::Walker = #walker;
            const LISTS: rt::ValueLists<'static> = rt::ValueLists { of_rank: #of_rank, members: #members };
            #inline
            fn find(key: &[u8]) -> Option<u32> {
                #find
            }
            #first_value
        }
    }
}
