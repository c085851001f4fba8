//! The runtime's descriptions of a scanner's tables, as constant expressions.

use fst_runtime::__private::{dictionary, scanner as rt};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::emit::Target;
use crate::emit::literals::{number, optional};

pub fn byte_set(set: &rt::ByteSet) -> TokenStream {
    let mut ranges = Vec::new();
    for first in (0..=u8::MAX).filter(|&it| set.contains(it) && (it == 0 || !set.contains(it - 1)))
    {
        let last = (first..u8::MAX).find(|&it| !set.contains(it + 1));
        let [first, last] = [first, last.unwrap_or(u8::MAX)].map(Literal::byte_character);
        ranges.push(quote!((#first, #last)));
    }
    quote!(rt::ByteSet::new(&[#(#ranges),*]))
}

pub fn starts(starts: &rt::Starts, target: &mut Target) -> TokenStream {
    let (first, previous) = (
        byte_set(&starts.first),
        optional(starts.previous.as_ref().map(byte_set)),
    );
    let required = optional(starts.required.map(|required| {
        let (bytes, leading) = (byte_set(&required.bytes), byte_set(&required.leading));
        quote!(rt::scanner::Required { bytes: #bytes, leading: #leading })
    }));
    let grams = optional(starts.grams.map(|grams| {
        let (exempt, ignore_case) = (byte_set(&grams.exempt), grams.ignore_case);
        let roles = target.table("START_GRAMS", grams.roles);
        let prefixes = target.table("START_PREFIXES", grams.prefixes);
        quote!(rt::scanner::Grams {
            exempt: #exempt, roles: #roles, prefixes: #prefixes, ignore_case: #ignore_case,
        })
    }));
    let backward = optional(starts.backward.map(|backward| {
        let classes = target.table("BACKWARD_CLASSES", backward.classes);
        let targets = target.table("BACKWARD_TARGETS", backward.targets);
        let last_start = number(backward.last_start);
        quote!(rt::scanner::Backward {
            classes: #classes,
            targets: #targets,
            rows: Some(const { &rt::scanner::Backward::rows(#classes, #targets) }),
            last_start: #last_start,
        })
    }));
    let lowest = Literal::byte_character(starts.lowest);
    quote!(rt::scanner::Starts {
        first: #first, previous: #previous, required: #required, grams: #grams, backward: #backward,
        lowest: #lowest,
    })
}

fn automata(automata: &rt::Automata, target: &mut Target) -> TokenStream {
    let words = target.table("STATES", automata.words);
    let columns = target.table("COLUMNS", automata.columns);
    let alphabet = optional(automata.alphabet.map(|alphabet| {
        let nodes = target.table("CLASS_NODES", alphabet.nodes);
        let leaves = target.table("CLASS_LEAVES", alphabet.leaves);
        quote!(rt::scanner::CharClasses { nodes: #nodes, leaves: #leaves })
    }));
    let first_list = number(automata.first_list);
    quote!(rt::scanner::Automata { words: #words, columns: #columns, first_list: #first_list, alphabet: #alphabet })
}

pub fn outputs(outputs: &rt::Outputs, target: &mut Target) -> TokenStream {
    let (words, texts) = (
        target.table("OUTPUTS", outputs.words),
        target.table("TEXTS", outputs.texts),
    );
    let splitters = optional(outputs.splitters.map(|it| automata(&it, target)));
    let has_tokens = outputs.has_tokens;
    quote!(rt::scanner::Outputs { words: #words, texts: #texts, splitters: #splitters, has_tokens: #has_tokens })
}

pub fn tables(tables: &rt::Tables, target: &mut Target) -> TokenStream {
    let automata = automata(&tables.automata, target);
    let left = optional(tables.left.map(|left| {
        let (start, resets) = (number(left.start), target.table("RESETS", left.resets));
        let has_layers = left.has_layers;
        quote!(rt::scanner::Left { start: #start, resets: #resets, has_layers: #has_layers })
    }));
    let keywords = optional(tables.keywords.map(|keywords| {
        let ([first, last], seed) = (keywords.hosts.map(number), number(keywords.seed));
let (case, texts) = (case(keywords.case), target.table("KEYWORD_TEXTS", keywords.texts));
        let slots = target.table("KEYWORD_SLOTS", keywords.slots);
        let entries = target.table("KEYWORDS", keywords.entries);
        quote!(rt::scanner::Keywords {
            hosts: [#first, #last], seed: #seed, slots: #slots, entries: #entries, case: #case, texts: #texts,
        })
    }));
    let starts = starts(&tables.starts, target);
    let (outputs, start) = (outputs(&tables.outputs, target), number(tables.start));
    let (trails, splits_characters) = (number(tables.trails), tables.splits_characters);

    quote! {
        rt::scanner::Tables {
            automata: #automata,
            start: #start,
            left: #left,
            keywords: #keywords,
            starts: #starts,
            outputs: #outputs,
            trails: #trails,
            splits_characters: #splits_characters,
        }
    }
}

fn case(case: dictionary::Case) -> TokenStream {
    let name = format_ident!("{}", format!("{case:?}"));
    quote!(rt::scanner::dictionary::Case::#name)
}

pub fn keys(keys: &rt::Keys, target: &mut Target) -> TokenStream {
    let walker = &keys.walker;
    let alphabet = match walker.alphabet {
        dictionary::CodeMap::Bytes => quote!(Bytes),
        dictionary::CodeMap::Classes(classes) => {
            let classes = target.table("KEY_CLASSES", classes);
            quote!(Classes(#classes))
        }
        dictionary::CodeMap::Characters { pages, codes } => {
            let (pages, codes) = (
                target.table("KEY_PAGES", pages),
                target.table("KEY_CODES", codes),
            );
            quote!(Characters { pages: #pages, codes: #codes })
        }
    };
    let units = target.table("KEY_UNITS", walker.units);
    let mut packed = |name, table: &dictionary::PackedInts| {
        let (bytes, bits) = (target.table(name, table.bytes), number(table.bits));
        quote!(rt::scanner::dictionary::PackedInts { bytes: #bytes, bits: #bits })
    };
    let ranks = optional(
        walker
            .ranks
            .as_ref()
            .map(|ranks| packed("KEY_RANKS", ranks)),
    );
    let values = packed("KEY_VALUES", &keys.values);
    let [unit_bytes, code_bits, base_shift, tag, context] = [
        walker.unit_bytes,
        walker.code_bits,
        walker.base_shift,
        keys.tag,
        keys.context,
    ]
    .map(number);
    let (start, case) = (number(walker.start), case(keys.case));
    quote! {
        rt::scanner::Keys {
            walker: rt::scanner::dictionary::DoubleArray {
                alphabet: rt::scanner::dictionary::CodeMap::#alphabet,
                units: #units,
                unit_bytes: #unit_bytes,
                code_bits: #code_bits,
                base_shift: #base_shift,
                start: #start,
                ranks: #ranks,
            },
            case: #case,
            tag: #tag,
            context: #context,
            values: #values,
        }
    }
}
