//! Rust for a planned transducer.

mod code;
mod description;
#[cfg(feature = "report")]
mod report;

use proc_macro2::TokenStream;
use quote::quote;

#[cfg(feature = "report")]
pub use self::report::report;

use super::{Generated, Target};
use crate::plan::transducer::Plan;

/// The type of a transducer's actions, and the expression for each `ActionId`.
pub struct Actions {
    pub ty: TokenStream,
    pub values: Vec<TokenStream>,
}

pub fn generate(plan: &Plan, actions: Option<&Actions>, target: &mut Target) -> Generated {
    let is_one_pass = plan.passes.len() == 1 && plan.scanners.is_empty();
    let is_two_passes = plan.passes.len() == 2 && plan.scanners.is_empty();
    let two_passes = is_two_passes.then(|| {
        quote!(
            const TWO_PASSES: bool = true;
        )
    });
    let (scan, scanners) = super::scanner::stages(&plan.scanners, plan.passes.len(), target);
    let (entry, functions) = code::generate(plan, target);
    let domain = plan.domain().map(|view| description::domain(&view, target));
    let mut passes = Vec::new();
    for plan in &plan.passes {
        passes.push(description::pass(&plan.view(), target));
    }
    let module = quote! {
        impl rt::Compiled for Machine {
            const NEW: Self = Self;
        }

        impl rt::Machine for Machine {
            const ONE_PASS: bool = #is_one_pass;
            #two_passes

            #[inline]
            fn passes(&self) -> &[rt::Pass<'_>] {
                PASSES
            }

            #domain
            #entry
            #scan
        }

        #functions
        #scanners

        const PASSES: &[rt::Pass<'static>] = &[#(#passes),*];
    };
    Generated {
        module,
        user_scope: actions
            .map(|actions| values(actions, target))
            .unwrap_or_default(),
    }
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
