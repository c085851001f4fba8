//! The hot part of a pass, as SVG.

use std::fmt::{self, Display, Formatter};

use fst_back::report::Pass;

use super::Text;
use super::layout::{Edge, Layout, Node, Point, RADIUS};
use crate::explain::figures::{Percent, counted, heat, shade, shortened};

const MARGIN: f64 = 16.0;
/// A wide drawing shrinks this far before it scrolls.
const SMALLEST_SCALE: f64 = 0.7;

pub fn write(f: &mut Formatter<'_>, id: &str, pass: &Pass) -> fmt::Result {
    let Layout {
        nodes,
        edges,
        bounds,
    } = Layout::of(pass);
    let (left, top) = (bounds.min.x - MARGIN, bounds.min.y - MARGIN);
    let (width, height) = (bounds.max.x + MARGIN - left, bounds.max.y + MARGIN - top);
    writeln!(
        f,
        r#"<figure class="card"><div><svg viewBox="{left:.0} {top:.0} {width:.0} {height:.0}"
style="max-width:{width:.0}px;min-width:{:.0}px" aria-label="The busiest states">
<marker id="{id}-arrow" viewBox="0 0 10 10" refX="8" refY="5" markerWidth="11" markerHeight="11"
markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L10 5L0 10z"/></marker>"#,
        width * SMALLEST_SCALE,
    )?;
    let busiest_edge = edges.first().map_or(0.0, |edge| edge.traffic);
    for edge in edges.iter().rev() {
        write_edge(f, id, edge, heat(edge.traffic, busiest_edge))?;
    }
    for (text, Point { x, y }) in edges.iter().filter_map(|edge| edge.label.as_ref()) {
        writeln!(
            f,
            r#"<text class="label" x="{x:.0}" y="{y:.0}">{}</text>"#,
            Text(text)
        )?;
    }
    for node in &nodes {
        write_node(f, id, node, heat(node.state.traffic, pass.most_traffic()))?;
    }
    let share = Percent(nodes.iter().map(|node| node.state.traffic).sum());
    writeln!(
        f,
        "</svg></div><figcaption>{} with {} of the visits, and the busiest arcs between them. \
         Darker and thicker means more traffic; a double ring accepts. \
         Point at an arc to read it, or click a state.</figcaption></figure>",
        counted(nodes.len(), "state"),
        Text(&share.to_string()),
    )
}

fn write_edge(f: &mut Formatter<'_>, id: &str, edge: &Edge, heat: f64) -> fmt::Result {
    let [start, near, far, end] = edge.curve.0;
    let arcs = edge.arcs.iter().take(20);
    let arcs =
        arcs.map(|arc| format!("{}   {}", shortened(&arc.label(), 80), Percent(arc.traffic)));
    writeln!(
        f,
        r#"<path class="edge" d="M{start}C{near} {far} {end}" stroke-width="{:.1}" opacity="{:.2}"
marker-end="url(#{id}-arrow)"><title>{}</title></path>"#,
        1.0 + 3.0 * heat,
        0.35 + 0.65 * heat,
        Text(&Vec::from_iter(arcs).join("\n")),
    )
}

fn write_node(f: &mut Formatter<'_>, id: &str, node: &Node, heat: f64) -> fmt::Result {
    let (state, centre) = (node.state, node.centre);
    let (number, share) = (state.number, Percent(state.traffic).to_string());
    writeln!(
        f,
        r##"<a href="#{id}-s{number}"><g transform="translate({centre})"><title>{}</title>
<circle r="{RADIUS}" fill="{}"/>"##,
        Text(&format!("state {number}: {}", state.format)),
        shade(heat),
    )?;
    if state.accepting {
        writeln!(f, r#"<circle r="{}" fill="none"/>"#, RADIUS - 3.0)?;
    }
    if state.is_start {
        let from = -2.0 * RADIUS - 2.0;
        writeln!(
            f,
            r#"<path class="edge" d="M{from} 0h{RADIUS}" marker-end="url(#{id}-arrow)"/>"#
        )?;
    }
    let share = Text(&share);
    writeln!(
        f,
        r#"<text y="-4">{number}</text><text class="small" y="8">{share}</text></g></a>"#
    )
}

impl Display for Point {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1} {:.1}", self.x, self.y)
    }
}
