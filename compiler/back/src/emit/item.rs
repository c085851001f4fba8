//! The static that the user sees, around the code that a back end generates for it.

use fst_base::head::Head;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::{Generated, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Set,
    Map,
    ScalarMap,
    Transducer,
    Relation,
    Lexer,
}

pub struct Item<'a> {
    pub head: &'a Head,
    pub kind: ItemKind,
    pub runtime_path: Option<&'a TokenStream>,
}

impl Item<'_> {
    /// `file_stem` starts the names of table files; without one, tables stay in the source.
    pub fn target(&self, file_stem: Option<String>) -> Target {
        let (module, runtime, support) = (self.module(), self.runtime(), self.support());
        Target::new(
            quote!(#module::Machine),
            quote!(#runtime::__private),
            &support,
            file_stem,
        )
    }

    pub fn declare(&self, generated: Generated) -> TokenStream {
        let Head {
            name,
            visibility,
            attributes,
            ..
        } = self.head;
        let (conditions, others) = (&attributes.conditions, &attributes.others);
        let (module, runtime, support) = (self.module(), self.runtime(), self.support());
        let (ty, constructor, summary) = match self.kind {
            ItemKind::Set => (
                quote!(Set),
                quote!(set),
                " A set of keys, compiled at build time.",
            ),
            ItemKind::ScalarMap => (
                quote!(ScalarMap),
                quote!(scalar_map),
                " A map, compiled at build time.",
            ),
            ItemKind::Map => (quote!(Map), quote!(map), " A map, compiled at build time."),
            ItemKind::Relation => (
                quote!(Relation),
                quote!(relation),
                " A relation, compiled at build time.",
            ),
            ItemKind::Lexer => (
                quote!(Lexer),
                quote!(lexer),
                " A lexer, compiled at build time.",
            ),
            ItemKind::Transducer => (
                quote!(Transducer),
                quote!(transducer),
                " A transducer, compiled at build time.",
            ),
        };
        let summary = (!attributes.documented).then(|| quote!(#[doc = #summary]));
        let (imports, inner_runtime) = self.runtime_from_module();
        let inner_visibility = visibility_from_module(visibility);
        let Generated {
            module: items,
            user_scope,
        } = generated;
        let user_scope =
            (!user_scope.is_empty()).then(|| quote!(#conditions const _: () = { #user_scope };));
        quote! {
            #summary #others #conditions
            #visibility static #name: #runtime::#ty<#module::Machine> = #runtime::__private::#support::#constructor();

            #conditions
            mod #module {
                #imports
                use #inner_runtime::__private::#support as rt;

                #[doc(hidden)]
                #[derive(Clone, Copy, Debug)]
                #inner_visibility struct Machine;

                #items
            }

            #user_scope
        }
    }

    fn module(&self) -> Ident {
        let name = self.head.name.to_string().to_lowercase();
        format_ident!("__fst_{}", name.trim_start_matches("r#"))
    }

    fn runtime(&self) -> TokenStream {
        self.runtime_path
            .cloned()
            .unwrap_or_else(|| quote!(::fst_runtime))
    }

    fn support(&self) -> TokenStream {
        if self.kind == ItemKind::Transducer {
            quote!(transducer)
        } else if self.kind == ItemKind::Relation {
            quote!(relation)
        } else if self.kind == ItemKind::Lexer {
            quote!(lexer)
        } else {
            quote!(dictionary)
        }
    }

    /// The runtime's path as seen from one module further in, and any item that it needs there.
    fn runtime_from_module(&self) -> (TokenStream, TokenStream) {
        let runtime = self.runtime();
        match first_word(&runtime).as_deref() {
            None | Some("crate" | "$crate") => (quote!(), runtime),
            Some("self" | "super") => (quote!(), one_module_further(&runtime)),
            // A crate, or a name in the user's module: only rustc knows. The glob finds either, and
            // a module of its own keeps the user's other names out of the generated code.
            Some(_) => {
                let finder = quote! {
                    mod runtime {
                        #[allow(unused_imports, clippy::wildcard_imports)]
                        use super::super::*;
                        pub(super) use #runtime::__private;
                    }
                };
                (finder, quote!(self::runtime))
            }
        }
    }
}

fn first_word(path: &TokenStream) -> Option<String> {
    match path.clone().into_iter().next()? {
        TokenTree::Ident(word) => Some(word.to_string()),
        _ => None,
    }
}

fn one_module_further(path: &TokenStream) -> TokenStream {
    match first_word(path).as_deref() {
        Some("self") => {
            let rest = without_first(path);
            quote!(super #rest)
        }
        Some("super") => quote!(super::#path),
        _ => path.clone(),
    }
}

/// The machine's type is exactly as visible as the static, so that a private static may have values
/// of a private type.
fn visibility_from_module(visibility: &TokenStream) -> TokenStream {
    let Some(TokenTree::Group(restriction)) = visibility.clone().into_iter().nth(1) else {
        return if visibility.is_empty() {
            quote!(pub(super))
        } else {
            visibility.clone()
        };
    };
    let mut path = restriction.stream();
    match first_word(&path).as_deref() {
        Some("crate") => return visibility.clone(),
        Some("in") => path = without_first(&path),
        _ => {}
    }
    let path = one_module_further(&path);
    quote!(pub(in #path))
}

fn without_first(tokens: &TokenStream) -> TokenStream {
    let mut trees = tokens.clone().into_iter();
    trees.next();
    trees.collect()
}
