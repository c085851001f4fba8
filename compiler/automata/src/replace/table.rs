//! Rules without contexts that amount to a list of pairs, built straight into one pass.
//!
//! A state is a prefix of a key. Where no key continues, the state *fails*: it writes what is settled
//! and goes on as the state for the rest would, as in Aho and Corasick's automaton.

use fst_base::sort::Arrange;

use super::Rule;
use crate::algebra::language::count_paths;
use crate::budget::{ARC_WORK, Budget, Limited, STATE_WORK};
use crate::graph::flat::{Edge, Graph, NONE};
use crate::graph::realtime::Realtime;
use crate::graph::text::{COPY, COPY_ONLY, EMPTY, Mark, Texts, substitute};

/// Any rule may be listed as this many rows, which is enough for every class of single bytes.
const FREE_ROWS: u64 = 256;
/// It may have this many more for each of its states and arcs. The minimal machine of a word list
/// has about one state or arc for each row. A wide class such as `\w` or `byte{2}` has from dozens
/// to thousands of rows for each, and is better left as ranges.
const ROWS_PER_PART: u64 = 16;

/// The machine, if the rules are of this kind.
pub fn replace(rules: &[Rule], budget: &Budget) -> Limited<Option<Realtime>> {
    let is_plain =
        |rule: &Rule| rule.after.is_empty() && rule.before.is_empty() && !rule.body.has_actions();
    if !rules.iter().all(is_plain) {
        return Ok(None);
    }
    let mut texts = Texts::default();
    let mut rows = Vec::new();
    for (rule, Rule { body, .. }) in rules.iter().enumerate() {
        let body = Realtime::of(body, budget)?;
        let most = FREE_ROWS + ROWS_PER_PART * body.graph.size() as u64;
        if body.forks() || count_paths(&body.graph).is_none_or(|paths| paths > most) {
            return Ok(None);
        }
        list_rows(&body, rule, &mut texts, &mut rows, budget)?;
    }
    rows.arrange();
    let conflict = |two: &[Row]| {
        two[0].rule == two[1].rule && two[0].output != two[1].output && two[0].key == two[1].key
    };
    if rows.windows(2).any(conflict) {
        return Ok(None);
    }
    rows.dedup_by(|later, earlier| later.key == earlier.key);
    let graph = with_failures(&rows, &mut texts, budget)?;
    let machine = Realtime {
        graph,
        texts,
        ..Realtime::default()
    };
    machine.minimized(budget).map(Some)
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Row {
    key: Vec<u8>,
    rule: usize,
    output: u32,
}

/// Adds a row for each path of an acyclic machine.
fn list_rows(
    body: &Realtime,
    rule: usize,
    texts: &mut Texts,
    rows: &mut Vec<Row>,
    budget: &Budget,
) -> Limited<()> {
    let (mut key, mut written) = (Vec::new(), Vec::<Mark>::new());
    let mut pending = Vec::new();
    let mut state = 0;
    loop {
        if body.graph.end(state) != NONE {
            let end = body.texts.get(body.graph.end(state));
            let output = texts.intern(&[&written, end].concat());
            let key = key.clone();
            rows.push(Row { key, rule, output });
        }
        for edge in body.graph.row(state) {
            for byte in edge.first..=edge.last {
                pending.push((key.len(), written.len(), byte, edge));
            }
        }
        budget.charge(STATE_WORK + texts.take_work())?;
        let Some((key_len, written_len, byte, edge)) = pending.pop() else {
            return Ok(());
        };
        key.truncate(key_len);
        key.push(byte as u8);
        written.truncate(written_len);
        written.extend_from_slice(body.texts.get(edge.output));
        substitute(&mut written[written_len..], COPY, byte.into());
        state = edge.target;
    }
}

/// A prefix that some longer key has.
#[derive(Clone, Copy)]
struct Prefix<'a> {
    len: usize,
    /// The rows with longer keys.
    rows: &'a [Row],
    /// What is written on failure.
    settled: u32,
    /// The state for the rest of the prefix.
    rest: u32,
}

/// Builds the states breadth first, so that the one that a state fails to is there before it.
fn with_failures(rows: &[Row], texts: &mut Texts, budget: &Budget) -> Limited<Graph> {
    let mut prefixes = vec![Prefix {
        len: 0,
        rows,
        settled: EMPTY,
        rest: 0,
    }];
    let mut graph = Graph::default();
    let (mut failing, mut continuing) = (vec![Edge::new(0, 255, COPY_ONLY, 0)], Vec::new());
    while let Some(&prefix) = prefixes.get(graph.len()) {
        let mut end = EMPTY;
        if prefix.len > 0 {
            failing.clear();
            failing.extend_from_slice(graph.row(prefix.rest));
            texts.prepend(prefix.settled, &mut failing);
            end = texts.concat(prefix.settled, graph.end(prefix.rest));
        }
        continuing.clear();
        let at = prefix.len;
        for rows in prefix.rows.chunk_by(|a, b| a.key[at] == b.key[at]) {
            let byte = rows[0].key[at].into();
            let (rows, settled, rest) = if rows[0].key.len() == at + 1 {
                (&rows[1..], rows[0].output, 0)
            } else {
                let edge = failing[failing.partition_point(|edge| edge.last < byte)];
                let settled = texts.substituted(edge.output, COPY, byte.into());
                (rows, settled, edge.target)
            };
            if rows.is_empty() {
                continuing.push(Edge::new(byte, byte, settled, 0));
                continue;
            }
            continuing.push(Edge::new(byte, byte, EMPTY, prefixes.len() as u32));
            prefixes.push(Prefix {
                len: at + 1,
                rows,
                settled,
                rest,
            });
        }
        overlay(&failing, &continuing, &mut graph.edges);
        graph.push_state(&[], end);
        budget.check_states(prefixes.len())?;
        budget.charge(2 * STATE_WORK + failing.len() * ARC_WORK + texts.take_work())?;
    }
    Ok(graph)
}

/// Adds the edges of `over`, each on one byte, and those of `under` for all other bytes.
fn overlay(under: &[Edge], over: &[Edge], edges: &mut Vec<Edge>) {
    let (mut at, mut next) = (0, 0);
    for &edge in over {
        copy_below(under, &mut at, next, edge.first, edges);
        edges.push(edge);
        next = edge.first + 1;
    }
    copy_below(under, &mut at, next, 256, edges);
}

/// Adds the part of a complete row from `first` to just below `end`. The search starts at `at`.
fn copy_below(row: &[Edge], at: &mut usize, first: u32, end: u32, edges: &mut Vec<Edge>) {
    if first == end {
        return;
    }
    while row[*at].last < first {
        *at += 1;
    }
    let (start, added) = (*at, edges.len());
    while row[*at].last < end - 1 {
        *at += 1;
    }
    edges.extend_from_slice(&row[start..*at + 1]);
    edges[added].first = first;
    edges[added + *at - start].last = end - 1;
}
