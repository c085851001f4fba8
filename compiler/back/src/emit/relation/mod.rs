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
    let (relation, widths, cutter) = (&plan.relation, plan.widths, plan.relation.cutter(&[]));
    let numbers: [u64; 7] = [
        cutter.other_character.into(),
        cutter.other_byte.into(),
        widths.arc_bytes.into(),
        widths.guard_bits.into(),
        widths.effect_bits.into(),
        relation.features.into(),
        relation.weight_unit,
    ];
    let [
        other_character,
        other_byte,
        arc_bytes,
        guard_bits,
        effect_bits,
        features,
        weight_unit,
    ] = numbers.map(number);
    let (joins_marks, is_weighted, match_capitals) =
        (cutter.joins_marks, plan.is_weighted(), plan.match_capitals);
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
            guard_bits: #guard_bits,
            effect_bits: #effect_bits,
            features: #features,
            weight_unit: #weight_unit,
            is_weighted: #is_weighted,
            match_capitals: #match_capitals,
        };
    };
    Generated {
        module,
        ..Generated::default()
    }
}
