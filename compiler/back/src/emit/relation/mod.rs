//! Rust for a planned relation.

#[cfg(feature = "report")]
mod report;

use fst_automata::relation::tree::Operator;
use fst_runtime::__private::relation as rt;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

#[cfg(feature = "report")]
pub use self::report::report;
use super::literals::{number, optional};
use super::{Generated, Target};
use crate::plan::relation::{Automaton, Part, Plan, Tables};

pub fn generate(plan: &Plan, target: &mut Target) -> Generated {
    let mut writer = Writer {
        target,
        items: TokenStream::new(),
        count: 0,
    };
    let mut otherwise = None;
    for (number, choice) in plan.choices.iter().enumerate().rev() {
        let tree = choice.tree.as_ref().map(|root| {
            let root = writer.part(root);
            quote!(&rt::Tree { root: #root, lattice: rt::lattice })
        });
        let view = plan.view(number, [&[]; 5]);
        otherwise = Some(writer.tables(&choice.automaton, &view, [tree, otherwise]));
    }
    let items = writer.items;
    Generated {
        module: quote! {
            impl rt::Compiled for Machine {
                const TABLES: &'static rt::Tables = #otherwise;
            }

            #items
        },
        ..Generated::default()
    }
}

struct Writer<'a> {
    target: &'a mut Target,
    items: TokenStream,
    /// How many of them have a name.
    count: usize,
}

impl Writer<'_> {
    fn name(&mut self, kind: &str) -> Ident {
        self.count += 1;
        format_ident!("{kind}_{}", self.count - 1)
    }

    /// Declares a static with these tables, and returns a reference to it.
    fn tables(
        &mut self,
        automaton: &Automaton,
        view: &rt::Tables,
        links: [Option<TokenStream>; 2],
    ) -> TokenStream {
        let (names, tables) = (
            ["STATES", "EFFECTS", "GUARDS", "SYMBOLS", "TAGS"],
            automaton.tables(),
        );
        let [states, effects, guards, trie, tags] =
            [0, 1, 2, 3, 4].map(|at| self.target.table(names[at], tables[at]));
        let (cutter, effect, target) = (view.cutter, view.effect_field, view.target_field);
        let [other_character, other_byte, arc_bytes, features] = [
            cutter.other_character,
            cutter.other_byte,
            view.arc_bytes.into(),
            view.features.into(),
        ]
        .map(number);
        let [effect_shift, effect_mask, target_shift, target_mask] =
            [effect.0, effect.1, target.0, target.1].map(number);
        let [guard_mask, weight_unit] = [view.guard_mask, view.weight_unit].map(number);
        let [joins_marks, is_weighted, keeps_text, match_capitals] = [
            cutter.joins_marks,
            view.is_weighted,
            view.keeps_text,
            view.match_capitals,
        ];
        let ([tree, otherwise], name) = (links.map(optional), self.name("TABLES"));
        self.items.extend(quote! {
            static #name: rt::Tables = rt::Tables {
                states: #states,
                effects: #effects,
                guards: #guards,
                cutter: rt::Cutter {
                    trie: #trie,
                    other_character: #other_character,
                    other_byte: #other_byte,
                    joins_marks: #joins_marks,
                },
                tags: #tags,
                arc_bytes: #arc_bytes,
                guard_mask: #guard_mask,
                effect_field: (#effect_shift, #effect_mask),
                target_field: (#target_shift, #target_mask),
                features: #features,
                weight_unit: #weight_unit,
                is_weighted: #is_weighted,
                keeps_text: #keeps_text,
                match_capitals: #match_capitals,
                tree: #tree,
                otherwise: #otherwise,
            };
        });
        quote!(&#name)
    }

    fn plain_tables(&mut self, automaton: &Automaton) -> TokenStream {
        self.tables(automaton, &automaton.view([&[]; 5]), [None, None])
    }

    fn part(&mut self, part: &Part) -> TokenStream {
        let operands = Vec::from_iter(part.operands.iter().map(|operand| self.part(operand)));
        let list = quote!(&[#(#operands),*]);
        match &part.tables {
            Tables::Automaton(automaton) => {
                let tables = self.plain_tables(automaton);
                quote!(rt::Part::Automaton(#tables))
            }
            Tables::Function(plan, domain) => {
                let module = self.module(&quote!(transducer), &mut |target| {
                    let items = super::transducer::generate(plan, None, target).module;
                    quote! {
                        pub(super) fn apply(text: &[u8], output: &mut super::rt::Vec<u8>) -> bool {
                            rt::Engine::append(&Machine, text, output).is_ok()
                        }
                        #items
                    }
                });
                let domain = self.plain_tables(domain);
                quote!(rt::Part::Function(#domain, &#module::apply))
            }
            Tables::Rules(plan) => {
                let module = self.module(&quote!(lexer), &mut |target| {
                    let items = super::scanner::scanner(plan, &format_ident!("Machine"), 0, target);
                    quote! {
                        pub(super) fn locate(text: &[u8]) -> rt::Located {
                            rt::locate(Machine, text)
                        }
                        #items
                    }
                });
                quote!(rt::Part::Rules(&#module::locate, #list))
            }
            Tables::Operator(Operator::Pipeline) => quote!(rt::Part::Pipeline(#list)),
            Tables::Operator(Operator::Union) => quote!(rt::Part::Union(#list)),
            Tables::Operator(Operator::Concat) => quote!(rt::Part::Concat(#list)),
            &Tables::Operator(Operator::Repeat(min, max)) => {
                let (min, max) = (
                    number(min),
                    optional(max.map(|max| {
                        let max = number(max);
                        quote!(#max)
                    })),
                );
                quote!(rt::Part::Repeat(&#(#operands)*, #min, #max))
            }
        }
    }

    /// Declares a module for a machine of another kind, with its own `rt`, `Machine` and tables.
    fn module(
        &mut self,
        support: &TokenStream,
        items: &mut dyn FnMut(&mut Target) -> TokenStream,
    ) -> Ident {
        self.items.extend(self.target.take_tables());
        let (name, items) = (self.name("part"), items(self.target));
        let tables = self.target.take_tables();
        self.items.extend(quote! {
            mod #name {
                use super::rt::#support as rt;
                struct Machine;
                #items
                #tables
            }
        });
        name
    }
}
