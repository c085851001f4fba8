//! The explanation as one HTML page, which has no script and loads nothing.

mod diagram;
mod layout;
mod state;

use std::fmt::{self, Display, Formatter, Write};

use fst_back::report::{Pass, TreeLine};

use super::Explanation;
use super::figures::{Count, counted, heading};

const STYLE: &str = include_str!("style.css");

/// Displays the page for the statics of one file.
pub struct Page<'a> {
    pub title: &'a str,
    pub statics: &'a [Explanation<'a>],
}

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let title = Text(self.title);
        writeln!(
            f,
            r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
{STYLE}</style>
<nav><span>{title}</span>"#
        )?;
        for (index, item) in self.statics.iter().enumerate() {
            writeln!(f, r##"<a href="#m{index}">{}</a>"##, Text(&item.name))?;
        }
        writeln!(f, "</nav>\n<main>")?;
        for (index, item) in self.statics.iter().enumerate() {
            write_static(f, &format!("m{index}"), item)?;
        }
        writeln!(f, "</main>\n</html>")
    }
}

fn write_static(f: &mut Formatter<'_>, id: &str, item: &Explanation) -> fmt::Result {
    let (name, layout) = (Text(&item.name), Text(&item.report.layout));
    writeln!(
        f,
        r#"<h1 id="{id}">{name} <small>{layout}</small></h1><dl class="figures">"#
    )?;
    for (what, figure) in item.figures() {
        writeln!(f, "<div><dt>{what}</dt><dd>{}</dd></div>", Text(&figure))?;
    }
    writeln!(f, "</dl>")?;
    write_tree(f, &item.report.tree)?;
    write_definitions(f, item)?;
    for (index, pass) in item.report.passes.iter().enumerate() {
        write_pass(f, &format!("{id}-p{index}"), pass)?;
    }
    Ok(())
}

fn write_tree(f: &mut Formatter<'_>, tree: &[TreeLine]) -> fmt::Result {
    if tree.is_empty() {
        return Ok(());
    }
    let open = if tree.len() > 1 { " open" } else { "" };
    writeln!(
        f,
        r#"<details class="card"{open}><summary><b>The form of each part, and why</b></summary><table>"#
    )?;
    for TreeLine { depth, text, notes } in tree {
        write!(
            f,
            r#"<tr><td style="padding-left:{}em">{}<td>"#,
            2 * depth,
            Text(text)
        )?;
        notes
            .iter()
            .try_for_each(|note| writeln!(f, "{}<br>", Text(note)))?;
    }
    writeln!(f, "</table></details>")
}

fn write_definitions(f: &mut Formatter<'_>, item: &Explanation) -> fmt::Result {
    let Some(most) = item.definitions.iter().map(|each| each.work).max() else {
        return Ok(());
    };
    writeln!(
        f,
        r#"<details class="card"><summary><b>What each definition cost to build</b></summary>
<table><tr><th>definition<th class="number">states<th class="number">work<th>"#
    )?;
    for definition in item.definitions {
        writeln!(
            f,
            r#"<tr><td><code>{}</code><td class="number">{}<td class="number">{}<td>{}"#,
            Text(&definition.name),
            Count(definition.states),
            Count(definition.work as usize),
            Bar(definition.work as f64 / most.max(1) as f64),
        )?;
    }
    writeln!(f, "</table></details>")
}

fn write_pass(f: &mut Formatter<'_>, id: &str, pass: &Pass) -> fmt::Result {
    writeln!(f, r#"<h2>{}</h2><p class="formats">"#, Text(&heading(pass)))?;
    for &(format, states) in pass.formats.iter().filter(|(_, states)| *states > 0) {
        writeln!(
            f,
            r#"<span class="tag">{} <b>{}</b></span>"#,
            Text(format),
            Count(states)
        )?;
    }
    writeln!(f, "</p>")?;
    if pass.states.is_empty() {
        return Ok(());
    }
    diagram::write(f, id, pass)?;
    match pass.states.len() {
        listed if listed < pass.state_count => {
            writeln!(f, "<h3>The busiest {}</h3>", counted(listed, "state"))?;
        }
        _ => writeln!(f, "<h3>The states, busiest first</h3>")?,
    }
    (0..pass.states.len()).try_for_each(|rank| state::write(f, id, pass, rank))
}

/// The only way by which anything of the user's reaches the page.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            '"' => f.write_str("&quot;"),
            '\n' => f.write_char('\n'),
            _ if character.is_control() => write!(f, "{}", character.escape_debug()),
            _ => f.write_char(character),
        })
    }
}

/// A share from 0 to 1.
struct Bar(f64);

impl Display for Bar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let percent = (self.0 * 100.0).clamp(0.0, 100.0);
        write!(
            f,
            r#"<span class="bar"><i style="width:{percent:.1}%"></i></span>"#
        )
    }
}
