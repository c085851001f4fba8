//! Where the hot states of a pass, and the arcs between them, go in a drawing.
//!
//! States stand in columns by their distance from the start. Each edge takes the gentlest curve
//! that misses the other states, and each label the first free place along its edge.

use std::collections::VecDeque;

use fst_back::report::{Arc, Pass, State};
use fst_base::sort::Arrange;

use crate::explain::figures::shortened;

/// More states or edges than these no longer read as a drawing.
const MOST_STATES: usize = 24;
/// Not counting those that first reach a state.
const MOST_EDGES: usize = 28;
const MOST_ROWS: usize = 6;
const LONGEST_LABEL: usize = 16;

// In pixels, for the type sizes of style.css.
pub const RADIUS: f64 = 22.0;
const COLUMN_WIDTH: f64 = 160.0;
const ROW_HEIGHT: f64 = 108.0;
const CHARACTER_WIDTH: f64 = 6.8;
const LABEL_HEIGHT: f64 = 16.0;

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    fn shifted(self, x: f64, y: f64) -> Self {
        Self {
            x: self.x + x,
            y: self.y + y,
        }
    }

    fn distance(self, other: Self) -> f64 {
        ((self.x - other.x).powi(2) + (self.y - other.y).powi(2)).sqrt()
    }

    fn between(self, other: Self, share: f64) -> Self {
        self.shifted((other.x - self.x) * share, (other.y - self.y) * share)
    }

    fn towards(self, other: Self, distance: f64) -> Self {
        self.between(other, distance / self.distance(other))
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Copy, Default)]
pub struct Curve(pub [Point; 4]);

impl Curve {
    fn at(&self, share: f64) -> Point {
        let [a, b, c, d] = self.0;
        let [e, f, g] = [(a, b), (b, c), (c, d)].map(|(from, to)| from.between(to, share));
        e.between(f, share).between(f.between(g, share), share)
    }

    fn samples(&self) -> impl Iterator<Item = Point> {
        (0..=40).map(|step| self.at(f64::from(step) / 40.0))
    }

    /// From the rim of one state to the rim of another, bulging to the left by `bend`.
    fn arch(from: Point, to: Point, bend: f64) -> Self {
        let scale = bend / from.distance(to);
        let (x, y) = ((to.y - from.y) * scale, (from.x - to.x) * scale);
        let [near, far] = [0.3, 0.7].map(|share| from.between(to, share).shifted(x, y));
        Self([
            from.towards(near, RADIUS),
            near,
            far,
            to.towards(far, RADIUS + 2.0),
        ])
    }

    fn self_loop(centre: Point) -> Self {
        let [out, back] = [-26.0, 26.0].map(|x| centre.shifted(x, -54.0));
        Self([
            centre.towards(out, RADIUS),
            out,
            back,
            centre.towards(back, RADIUS + 2.0),
        ])
    }
}

#[derive(Clone, Copy)]
pub struct Rectangle {
    pub min: Point,
    pub max: Point,
}

impl Rectangle {
    fn around(centre: Point, width: f64, height: f64) -> Self {
        Self {
            min: centre.shifted(-width / 2.0, -height / 2.0),
            max: centre.shifted(width / 2.0, height / 2.0),
        }
    }

    fn overlaps(&self, other: &Self) -> bool {
        let across = self.min.x < other.max.x && other.min.x < self.max.x;
        across && self.min.y < other.max.y && other.min.y < self.max.y
    }

    fn union(self, other: Self) -> Self {
        let corner = |a: Point, b: Point, pick: fn(f64, f64) -> f64| Point {
            x: pick(a.x, b.x),
            y: pick(a.y, b.y),
        };
        Self {
            min: corner(self.min, other.min, f64::min),
            max: corner(self.max, other.max, f64::max),
        }
    }
}

pub struct Node<'a> {
    pub state: &'a State,
    pub centre: Point,
}

/// All the arcs from one node to another.
pub struct Edge<'a> {
    from: usize,
    to: usize,
    /// Busiest first.
    pub arcs: Vec<&'a Arc>,
    pub traffic: f64,
    pub curve: Curve,
    /// Absent if there is no room for it.
    pub label: Option<(String, Point)>,
}

pub struct Layout<'a> {
    pub nodes: Vec<Node<'a>>,
    /// Busiest first.
    pub edges: Vec<Edge<'a>>,
    pub bounds: Rectangle,
}

impl<'a> Layout<'a> {
    pub fn of(pass: &'a Pass) -> Self {
        let mut states = Vec::from_iter(&pass.states);
        states.arrange_by_key(|state| !state.is_start);
        states.truncate(MOST_STATES);
        let mut edges = edges(&states);
        let (columns, parents) = columns(states.len(), &edges);
        let mut others = 0..MOST_EDGES;
        edges.retain(|edge| parents[edge.to] == Some(edge.from) || others.next().is_some());
        let centres = centres(&columns, states.len());
        for edge in &mut edges {
            edge.curve = route(edge.from, edge.to, &centres);
        }
        let bounds = place_labels(&mut edges, &centres);
        let nodes = states.into_iter().zip(centres);
        Self {
            nodes: nodes
                .map(|(state, centre)| Node { state, centre })
                .collect(),
            edges,
            bounds,
        }
    }
}

fn edges<'a>(states: &[&'a State]) -> Vec<Edge<'a>> {
    let mut edges = Vec::new();
    for (from, source) in states.iter().enumerate() {
        for (to, target) in states.iter().enumerate() {
            let mut arcs =
                Vec::from_iter(source.arcs.iter().filter(|arc| arc.target == target.number));
            arcs.arrange_by(|a, b| b.traffic.total_cmp(&a.traffic));
            edges.extend((!arcs.is_empty()).then(|| Edge {
                from,
                to,
                traffic: arcs.iter().map(|arc| arc.traffic).sum(),
                arcs,
                curve: Curve::default(),
                label: None,
            }));
        }
    }
    edges.arrange_by(|a, b| b.traffic.total_cmp(&a.traffic));
    edges
}

/// The nodes of each column, breadth first, and the node that each was first reached from.
fn columns(count: usize, edges: &[Edge]) -> (Vec<Vec<usize>>, Vec<Option<usize>>) {
    let mut columns: Vec<Vec<usize>> = Vec::new();
    let (mut parents, mut seen) = (vec![None; count], vec![false; count]);
    for root in 0..count {
        let mut queue = VecDeque::from_iter((!seen[root]).then_some((root, root.min(1))));
        seen[root] = true;
        while let Some((node, mut column)) = queue.pop_front() {
            while columns
                .get(column)
                .is_some_and(|nodes| nodes.len() == MOST_ROWS)
            {
                column += 1;
            }
            columns.resize(columns.len().max(column + 1), Vec::new());
            columns[column].push(node);
            for edge in edges.iter().filter(|edge| edge.from == node) {
                if !std::mem::replace(&mut seen[edge.to], true) {
                    parents[edge.to] = Some(node);
                    queue.push_back((edge.to, column + 1));
                }
            }
        }
    }
    (columns, parents)
}

fn centres(columns: &[Vec<usize>], count: usize) -> Vec<Point> {
    let mut centres = vec![Point::default(); count];
    for (column, nodes) in columns.iter().enumerate() {
        for (row, &node) in nodes.iter().enumerate() {
            centres[node] = Point {
                x: column as f64 * COLUMN_WIDTH,
                y: (row as f64 - (nodes.len() - 1) as f64 / 2.0) * ROW_HEIGHT,
            };
        }
    }
    centres
}

/// Edges that do not go forward always bend, which parts them from their opposites.
fn route(from: usize, to: usize, centres: &[Point]) -> Curve {
    let (start, end) = (centres[from], centres[to]);
    if from == to {
        return Curve::self_loop(start);
    }
    // In pixels, the gentlest first: each clears one more state beside the straight line.
    let bends = [0.0, 34.0, -34.0, 62.0, -62.0, 90.0, -90.0, 125.0, -125.0];
    let curves = bends[usize::from(end.x <= start.x)..].iter();
    let collisions = |curve: &Curve| {
        let others = (0..centres.len()).filter(|&node| node != from && node != to);
        let hit = |&node: &usize| {
            curve
                .samples()
                .any(|at| at.distance(centres[node]) < RADIUS + 7.0)
        };
        others.filter(hit).count()
    };
    let curves = curves.map(|&bend| Curve::arch(start, end, bend));
    curves
        .min_by_key(collisions)
        .expect("there are bends to try")
}

/// Returns the bounds of the whole drawing.
fn place_labels(edges: &mut [Edge], centres: &[Point]) -> Rectangle {
    let node = |&centre| Rectangle::around(centre, 2.0 * RADIUS, 2.0 * RADIUS);
    let mut taken = Vec::from_iter(centres.iter().map(node));
    for edge in edges.iter_mut() {
        let text = label(&edge.arcs);
        let width = text.chars().count() as f64 * CHARACTER_WIDTH + 4.0;
        let lift = if edge.from == edge.to {
            LABEL_HEIGHT / 2.0
        } else {
            0.0
        };
        // Shares of the way along the edge, from its middle outwards.
        let places = [0.5, 0.62, 0.38, 0.72, 0.28, 0.8, 0.2].into_iter();
        let mut places = places.map(|share| edge.curve.at(share).shifted(0.0, -lift));
        let area = |place| Rectangle::around(place, width, LABEL_HEIGHT);
        let free = places.find(|&place| !taken.iter().any(|other| other.overlaps(&area(place))));
        taken.extend(free.map(area));
        edge.label = free.map(|place| (text, place));
    }
    let curves = edges.iter().flat_map(|edge| edge.curve.samples());
    let curves = curves.map(|at| Rectangle::around(at, 0.0, 0.0));
    let start_arrow = Rectangle::around(centres[0], 5.0 * RADIUS, 0.0);
    taken
        .into_iter()
        .chain(curves)
        .fold(start_arrow, Rectangle::union)
}

fn label(arcs: &[&Arc]) -> String {
    match arcs {
        [only] => shortened(&only.label(), LONGEST_LABEL),
        _ => format!(
            "{} +{}",
            shortened(&arcs[0].label(), LONGEST_LABEL - 3),
            arcs.len() - 1
        ),
    }
}
