//! Rust for a planned relation.

#[cfg(feature = "report")]
mod report;

use quote::quote;

#[cfg(feature = "report")]
pub use self::report::report;
use super::literals::number;
use super::{Generated, Target};
use crate::plan::relation::Plan;

pub fn generate(plan: &Plan, target: &mut Target) -> Generated {
    let (names, tables) = (
        ["STATES", "EFFECTS", "GUARDS", "SYMBOLS", "TAGS"],
        plan.tables(),
    );
    let [states, effects, guards, trie, tags] =
        [0, 1, 2, 3, 4].map(|at| target.table(names[at], tables[at]));
    let view = plan.view([&[]; 5]);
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
    let [joins_marks, is_weighted, copies, match_capitals] = [
        cutter.joins_marks,
        view.is_weighted,
        view.copies,
        view.match_capitals,
    ];
    let module = quote! {
        impl rt::Compiled for Machine {
            const TABLES: &'static rt::Tables = &TABLES;
        }

        static TABLES: rt::Tables = rt::Tables {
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
            copies: #copies,
            match_capitals: #match_capitals,
        };
    };
    Generated {
        module,
        ..Generated::default()
    }
}
