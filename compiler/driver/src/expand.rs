//! The `transducer!` macro.

use std::path::{Path, PathBuf};

use fst_base::diagnostic::{Diagnostic, Span};
use fst_base::files::{Disk, Files};
use fst_front::syntax::grammar;
use fst_front::syntax::grammar::{Body, Static, Tokens};
use proc_macro2::TokenStream;
use quote::quote;

use crate::report::{for_rustc, warning_for_rustc};
use crate::{Built, Planned};

/// The statics that `input` declares, or errors and stand-ins for those that have mistakes.
pub fn expand(input: TokenStream) -> TokenStream {
    let call = Span::call_site();
    let tokens = match Tokens::from_macro(input.clone()) {
        Ok(tokens) => tokens,
        Err(error) => return for_rustc(&error, &call),
    };
    let (mut statics, mut reported) = grammar::parse(tokens);
    // Too many conditions on entries are among the mistakes, and only the macro has a way round.
    if !reported.is_empty()
        && let Some(calls) = grammar::settle_one_condition(&input)
    {
        return calls;
    }
    let mut output: TokenStream = reported
        .iter()
        .map(|error| for_rustc(error, &call))
        .collect();
    let files = Disk::new(std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from));
    for item in &mut statics {
        let planned = compile(item, &files).or_else(|error| {
            if !reported
                .iter()
                .any(|earlier| earlier.is_same_mistake(&error))
            {
                // rustc drops this with the static if its `#[cfg]` is false.
                let conditions = &item.head.attributes.conditions;
                output.extend([conditions.clone(), for_rustc(&error, &item.head.span)]);
                reported.extend(conditions.is_empty().then_some(error));
            }
            compile(&mut item.stand_in(), &files)
        });
        for warning in item.options.warnings.take() {
            output.extend([
                item.head.attributes.conditions.clone(),
                warning_for_rustc(&warning, &item.head.span),
            ]);
        }
        output.extend(planned.map(|planned| planned.rust(None).0));
    }
    output.extend(files.paths_read().iter().map(|path| watch(path)));
    let variables = grammar::text_macros::take_variables_read();
    output.extend(quote!(#(const _: () = { let _ = ::core::option_env!(#variables); };)*));
    output
}

fn compile(item: &mut Static, files: &dyn Files) -> Result<Planned, Diagnostic> {
    item.options.actions_by_place = true;
    let mut built = Built::from_static(item, files);
    // A grammar may be a function only because equal actions on two paths are one.
    if built.is_err() && matches!(&item.body, Body::Expr(body) if body.action.is_some()) {
        item.options.actions_by_place = false;
        built = Built::from_static(item, files);
    }
    built?.plan()
}

/// Makes rustc list the file among the crate's inputs. A constant would carry the file's contents
/// into a library's metadata, and a function that nothing calls does not.
fn watch(path: &Path) -> TokenStream {
    let written = path.to_string_lossy();
    let root = path
        .is_relative()
        .then(|| quote!(::core::env!("CARGO_MANIFEST_DIR"), "/",));
    quote!(
        const _: () = {
            fn _watch() {
                let _ = ::core::include_bytes!(::core::concat!(#root #written));
            }
        };
    )
}
