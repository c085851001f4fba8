//! Tables as statics, and the runtime's descriptions of them as constant expressions.

use fst_base::collections::Strings;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::emit::Target;
use crate::emit::literals::{number, optional};
use crate::plan::dictionary::buckets::Buckets;
use crate::plan::dictionary::hash::{KeyHash, WordSlots};
use crate::plan::dictionary::label_codes;
use crate::plan::dictionary::label_codes::LabelCodes;
use crate::plan::dictionary::ordered::Graph;
use crate::plan::dictionary::packed::PackedVec;
use crate::plan::dictionary::table::{Layout, Table};

/// Smaller tables are not worth the padding that starts them on a cache line.
const ALIGNED_BYTES: usize = 512;

/// Each table is a static of its own, which the linker drops if no query uses it.
pub struct Tables<'a> {
    pub target: &'a mut Target,
    pub statics: TokenStream,
}

impl Tables<'_> {
    /// An expression that borrows the table.
    pub fn bytes(&mut self, name: &str, table: &[u8]) -> TokenStream {
        if table.is_empty() {
            return quote!(&[]);
        }
        let (name, len, bytes) = (
            format_ident!("{name}"),
            number(table.len()),
            self.target.bytes(table),
        );
        if table.len() < ALIGNED_BYTES {
            self.statics
                .extend(quote!(static #name: [u8; #len] = *#bytes;));
            quote!(&#name)
        } else {
            self.statics
                .extend(quote!(static #name: rt::Aligned<#len> = rt::Aligned(*#bytes);));
            quote!(&#name.0)
        }
    }

    pub fn packed(&mut self, name: &str, table: &PackedVec) -> TokenStream {
        let (bytes, bits) = (self.bytes(name, &table.bytes), number(table.bits));
        quote!(rt::PackedInts { bytes: #bytes, bits: #bits })
    }

    /// `joined` is an expression for all of `texts`, end to end.
    pub fn texts(&mut self, name: &str, joined: &TokenStream, texts: &Strings) -> TokenStream {
        let bounds = self.packed(name, &PackedVec::bounds(texts.iter().map(<[u8]>::len)));
        quote!(rt::Texts { joined: #joined, bounds: #bounds })
    }

    pub fn graph(&mut self, graph: &Graph) -> TokenStream {
        let states = self.packed("GRAPH_STATES", &graph.states);
        let labels = self.bytes("GRAPH_LABELS", &graph.labels);
        let targets = self.packed("GRAPH_TARGETS", &graph.targets);
        quote!(rt::Graph { states: #states, labels: #labels, targets: #targets })
    }

    /// The type of the walker, the walker, and for a map the same counting ranks.
    pub fn walkers(&mut self, table: &Table) -> [TokenStream; 3] {
        let alphabet = self.alphabet(&table.alphabet);
        let unranked = quote!(<Self as rt::SetMachine>::WALKER);
        match &table.layout {
            Layout::DoubleArray(array) => {
                let units = self.bytes("UNITS", &array.units);
                let [unit_bytes, code_bits, base_shift] = [
                    array.unit.bytes,
                    array.unit.code_bits,
                    array.unit.base_shift,
                ]
                .map(number);
                let start = number(array.cursor(fst_automata::StateId::START));
                let ranks = optional(
                    array
                        .ranks
                        .as_ref()
                        .map(|ranks| self.packed("UNIT_RANKS", ranks)),
                );
                let walker = quote!(rt::DoubleArray {
                    alphabet: #alphabet,
                    units: #units,
                    unit_bytes: #unit_bytes,
                    code_bits: #code_bits,
                    base_shift: #base_shift,
                    start: #start,
                    ranks: None,
                });
                [
                    quote!(rt::DoubleArray<'static>),
                    walker,
                    quote!(rt::DoubleArray { ranks: #ranks, ..#unranked }),
                ]
            }
            Layout::States(states) => {
                let bytes = self.bytes("STATES", &states.bytes);
                let [offset_bytes, rank_bytes] =
                    [states.link.offset_bytes, states.link.rank_bytes].map(number);
                let walker = quote!(rt::States {
                    alphabet: #alphabet,
                    bytes: #bytes,
                    offset_bytes: #offset_bytes,
                    rank_bytes: #rank_bytes,
                });
                [quote!(rt::States<'static>), walker, unranked]
            }
        }
    }

    fn alphabet(&mut self, alphabet: &LabelCodes) -> TokenStream {
        match &alphabet.tables {
            label_codes::Tables::Bytes => quote!(rt::CodeMap::Bytes),
            label_codes::Tables::Classes(classes) => {
                let classes = self.bytes("CLASSES", &classes[..]);
                quote!(rt::CodeMap::Classes(#classes))
            }
            label_codes::Tables::Characters { pages, codes } => {
                let (pages, codes) = (self.bytes("PAGES", pages), self.bytes("CODES", codes));
                quote!(rt::CodeMap::Characters { pages: #pages, codes: #codes })
            }
        }
    }

    pub fn hash(&mut self, hash: &KeyHash, ignore_case: bool) -> TokenStream {
        let one_word = self.word_slots("ONE_WORD", hash.one_word.as_ref());
        let two_words = self.word_slots("TWO_WORD", hash.two_words.as_ref());
        let long = optional(
            hash.long
                .as_ref()
                .map(|buckets| self.buckets("LONG_PILOTS", buckets)),
        );
        let spans = self.bytes("LONG_SPANS", &hash.spans);
        let text = self.bytes("LONG_KEYS", &hash.text);
        let (chunks, has_empty) = (number(hash.chunks), hash.has_empty);
        quote!(rt::KeyHash {
            one_word: #one_word,
            two_words: #two_words,
            long: #long,
            spans: #spans,
            text: #text,
            chunks: #chunks,
            has_empty: #has_empty,
            ignore_case: #ignore_case,
        })
    }

    fn word_slots(&mut self, name: &str, table: Option<&WordSlots>) -> TokenStream {
        let Some(table) = table else {
            return quote!(None);
        };
        let buckets = self.buckets(&format!("{name}_PILOTS"), &table.buckets);
        let words = self.bytes(&format!("{name}_KEYS"), &table.words);
        quote!(Some(rt::WordSlots { buckets: #buckets, words: #words }))
    }

    fn buckets(&mut self, name: &str, buckets: &Buckets) -> TokenStream {
        let (seed, pilots, range) = (
            number(buckets.seed),
            self.bytes(name, &buckets.pilots),
            number(buckets.range),
        );
        quote!(rt::Buckets { seed: #seed, pilots: #pilots, range: #range })
    }
}
