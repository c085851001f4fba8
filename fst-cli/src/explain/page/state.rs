//! One state's card: its arcs, its search and its code.

use std::fmt::{self, Formatter};

use fst_back::report::{Pass, SearchStep, State};
use fst_base::sort::Arrange;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Bar, Text};
use crate::explain::figures::{Percent, counted, heat, shade, shortened};

/// The busiest states' cards start open.
const OPEN_CARDS: usize = 3;
const MOST_ARCS: usize = 16;
const LONGEST_TEXT: usize = 120;

pub fn write(f: &mut Formatter<'_>, id: &str, pass: &Pass, rank: usize) -> fmt::Result {
    let state = &pass.states[rank];
    let roles = [(state.is_start, "start"), (state.accepting, "accepting")];
    let roles = roles
        .iter()
        .filter_map(|&(holds, role)| holds.then_some(role));
    // A link to something inside `details` opens it.
    writeln!(
        f,
        r#"<details class="card"{open}><summary>
<span class="state" style="background:{shade}">{number}</span><span class="tag">{format}</span>
<span class="quiet">{roles}</span><span class="share">{share} of visits {bar}</span></summary>
<div class="panels" id="{id}-s{number}">"#,
        open = if rank < OPEN_CARDS { " open" } else { "" },
        shade = shade(heat(state.traffic, pass.most_traffic())),
        number = state.number,
        format = Text(state.format),
        roles = Vec::from_iter(roles).join(", "),
        share = Text(&Percent(state.traffic).to_string()),
        bar = Bar(state.traffic),
    )?;
    write_arcs(f, id, pass, state)?;
    if let Some(search) = &state.search {
        writeln!(
            f,
            r#"<section><h4>Search</h4><table><tr><th>test<th class="number">reached
<th class="number">cycles<th class="number">bytes"#
        )?;
        write_step(f, search, 0)?;
        writeln!(f, "</table></section>")?;
    }
    if let Some(code) = &state.code {
        let code = formatted(code);
        writeln!(
            f,
            r#"<section class="code"><h4>Code</h4><pre>{}</pre></section>"#,
            Text(&code)
        )?;
    }
    writeln!(f, "</div></details>")
}

fn write_arcs(f: &mut Formatter<'_>, id: &str, pass: &Pass, state: &State) -> fmt::Result {
    let mut arcs = Vec::from_iter(&state.arcs);
    arcs.arrange_by(|a, b| b.traffic.total_cmp(&a.traffic));
    writeln!(f, "<section><h4>{}</h4>", counted(arcs.len(), "arc"))?;
    if arcs.is_empty() {
        return writeln!(f, "</section>");
    }
    let is_silent = arcs.iter().all(|arc| arc.output.is_empty());
    let writes = if is_silent { "" } else { "writes" };
    writeln!(
        f,
        r#"<table><tr><th>reads<th>{writes}<th class="number">to<th class="number">taken"#
    )?;
    for arc in arcs.iter().take(MOST_ARCS) {
        let target = match arc.target {
            target if pass.states.iter().any(|state| state.number == target) => {
                format!(r##"<a href="#{id}-s{target}">{target}</a>"##)
            }
            target => target.to_string(),
        };
        let taken = Percent(arc.traffic / state.traffic.max(f64::MIN_POSITIVE));
        writeln!(
            f,
            r#"<tr><td><code>{}</code><td><code>{}</code><td class="number">{target}<td class="number">{}"#,
            Text(&shortened(&arc.input, LONGEST_TEXT)),
            Text(&shortened(&arc.output, LONGEST_TEXT)),
            Text(&taken.to_string()),
        )?;
    }
    if arcs.len() > MOST_ARCS {
        let rest = arcs.len() - MOST_ARCS;
        writeln!(
            f,
            r#"<tr><td colspan="4" class="quiet">and {rest} with less traffic"#
        )?;
    }
    writeln!(f, "</table></section>")
}

fn write_step(f: &mut Formatter<'_>, step: &SearchStep, depth: usize) -> fmt::Result {
    write!(
        f,
        r#"<tr><td class="step" style="--depth:{depth}"><code>{}</code><td class="number">{}"#,
        Text(&shortened(&step.text, LONGEST_TEXT)),
        Text(&Percent(step.probability).to_string()),
    )?;
    if step.below.is_empty() {
        return writeln!(f, "<td><td>");
    }
    writeln!(
        f,
        r#"<td class="number">{:.1}<td class="number">{:.0}"#,
        step.cycles, step.bytes
    )?;
    step.below
        .iter()
        .try_for_each(|below| write_step(f, below, depth + 1))
}

/// A state's code is items, or statements that prettyplease takes only inside a function.
fn formatted(code: &TokenStream) -> String {
    if let Ok(items) = syn::parse2(code.clone()) {
        return prettyplease::unparse(&items);
    }
    let Ok(function) = syn::parse2(quote!(fn state() { #code })) else {
        return code.to_string();
    };
    let text = prettyplease::unparse(&function);
    let body = text.lines().filter_map(|line| line.strip_prefix("    "));
    Vec::from_iter(body).join("\n")
}
