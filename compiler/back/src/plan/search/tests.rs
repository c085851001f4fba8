use fst_base::options::Optimize;

use super::optimal::TABLE_CASES;
use super::*;
use crate::plan::cost::*;

/// Segments with distinct neighbours, few outcomes, skewed probabilities and many single bytes.
pub fn random_segments(random: &mut fastrand::Rng, count: usize) -> Vec<Segment> {
    let outcomes = random.u32(2..count as u32 + 2);
    let most_skew = random.i32(1..12);
    let (mut last, mut outcome) = (random.usize(..=(256 - count).min(100)), 0);
    let segment = |index| {
        let room = 255 - last - (count - 1 - index);
        last += if index + 1 == count { room } else { 0 };
        outcome = (outcome + random.u32(1..outcomes)) % outcomes;
        let segment = Segment {
            last: last as u8,
            outcome,
            probability: random.f64().powi(random.i32(1..=most_skew)),
        };
        last += 1 + if random.bool() {
            0
        } else {
            random.usize(..=room.min(9))
        };
        segment
    };
    (0..count).map(segment).collect()
}

pub fn random_weights(random: &mut fastrand::Rng) -> Weights {
    Weights {
        time: 1.0,
        space: 0.5f64.powi(random.i32(0..18)),
    }
}

/// Every tree of the shapes that the programme is meant to consider.
fn all_trees(cases: &[Case]) -> Vec<Tree> {
    let found = |outcome| Tree::Found {
        outcome,
        probability: f64::NAN,
    };
    let test = |case, otherwise| Tree::Test {
        case,
        otherwise: Box::new(otherwise),
    };
    let splits = |low: &[Case], high: &[Case]| {
        let (last, highs) = (low[low.len() - 1].last, all_trees(high));
        let mut trees = Vec::new();
        for low in all_trees(low) {
            trees.extend(highs.iter().map(|high| Tree::Split {
                last,
                low: Box::new(low.clone()),
                high: Box::new(high.clone()),
            }));
        }
        trees
    };
    if let [only] = cases {
        return vec![found(only.outcome)];
    }
    let mut trees = Vec::new();
    for cut in 1..cases.len() {
        trees.extend(splits(&cases[..cut], &cases[cut..]));
        if cut + 1 < cases.len() {
            let around = splits(&cases[..cut], &cases[cut + 1..]);
            trees.extend(around.into_iter().map(|split| test(cases[cut], split)));
        }
    }
    for default in [cases[0].outcome, cases[cases.len() - 1].outcome] {
        let mut tested = Vec::from_iter(cases.iter().filter(|case| case.outcome != default));
        tested.sort_by(|a, b| a.probability.total_cmp(&b.probability));
        let before = |rest, case: &&Case| test(**case, rest);
        trees.push(tested.iter().fold(found(default), before));
        trees.push(tested.iter().rfold(found(default), before));
    }
    if cases.len() >= TABLE_CASES {
        trees.push(Tree::Table(cases.to_vec()));
    }
    trees
}

/// The cycles and bytes of `tree`, found by sending the cases down it. Checks where they arrive.
fn simulate(tree: &Tree, arriving: &[Case]) -> (f64, f64) {
    let share = |cases: &[Case]| cases.iter().map(|case| case.probability).sum::<f64>();
    let mispredicted = |ways: &[Vec<Case>]| {
        let likeliest = ways.iter().map(|way| share(way)).fold(0.0, f64::max);
        (share(arriving) - likeliest) * MISPREDICTION_CYCLES
    };
    let branch = |cycles, bytes, yes: &Tree, no: &Tree, holds: &dyn Fn(u8) -> bool| {
        assert!(
            arriving
                .iter()
                .all(|case| holds(case.first) == holds(case.last))
        );
        let ways: [Vec<Case>; 2] = arriving
            .iter()
            .partition::<Vec<_>, _>(|c| holds(c.first))
            .into();
        let (yes, no) = (simulate(yes, &ways[0]), simulate(no, &ways[1]));
        let own = share(arriving) * cycles + mispredicted(&ways);
        (own + yes.0 + no.0, bytes + yes.1 + no.1)
    };
    match tree {
        Tree::Found { outcome, .. } => {
            assert!(arriving.iter().all(|case| case.outcome == *outcome));
            (0.0, 0.0)
        }
        Tree::Split { last, low, high } => {
            branch(TEST_CYCLES, TEST_BYTES, low, high, &|byte| byte <= *last)
        }
        Tree::Test { case, otherwise } => {
            let (cycles, bytes) = match case.width() {
                1 => (TEST_CYCLES, TEST_BYTES),
                _ => (RANGE_TEST_CYCLES, RANGE_TEST_BYTES),
            };
            let found = Tree::chain(&[], case.outcome);
            let holds = |byte| (case.first..=case.last).contains(&byte);
            branch(cycles, bytes, &found, otherwise, &holds)
        }
        Tree::Table(cases) | Tree::PlainMatch(cases) => {
            assert_eq!(cases, arriving);
            let entries = match cases.as_slice() {
                [first, inner @ .., last] if first.outcome == last.outcome => inner,
                all => all,
            };
            let entries: usize = entries.iter().map(Case::width).sum();
            (
                share(cases) * JUMP_TABLE_CYCLES + mispredicted(&by_outcome(cases)),
                JUMP_TABLE_BYTES + entries as f64 * JUMP_TABLE_ENTRY_BYTES,
            )
        }
    }
}

fn cost(tree: &Tree, cases: &[Case], weights: Weights) -> f64 {
    let (cycles, bytes) = simulate(tree, cases);
    weights.cost(cycles, bytes)
}

#[test]
fn no_tree_is_cheaper_than_the_one_found() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut roots = std::collections::HashSet::new();
    for round in 0..200 {
        let count = if round < 10 { 6 } else { 2 + round % 4 };
        let segments = random_segments(&mut random, count);
        let (cases, weights) = (cases(&segments), random_weights(&mut random));
        let trees = all_trees(&cases);
        let least = trees.iter().map(|tree| cost(tree, &cases, weights));
        let least = least.fold(f64::INFINITY, f64::min);
        let search = best(&segments, weights, SearchMethod::Optimal);
        assert!(
            (cost(&search.tree, &cases, weights) - least).abs() < 1e-9,
            "{segments:?}"
        );
        roots.insert(match &search.tree {
            Tree::Test { otherwise, .. } if matches!(**otherwise, Tree::Split { .. }) => "ternary",
            Tree::Test { .. } => "linear",
            Tree::Split { .. } => "binary",
            _ => "table",
        });
    }
    assert!(
        ["binary", "ternary", "linear"]
            .iter()
            .all(|shape| roots.contains(shape))
    );
}

#[test]
fn searches_of_any_size_are_right_and_cost_what_they_say() {
    let mut random = fastrand::Rng::with_seed(2);
    for count in (1..=256).step_by(5) {
        let segments = random_segments(&mut random, count);
        let (cases, weights) = (cases(&segments), random_weights(&mut random));
        let methods = [
            SearchMethod::Optimal,
            SearchMethod::PlainMatch,
            SearchMethod::Linear,
        ];
        let [optimal, table, linear] = methods.map(|method| {
            let search = best(&segments, weights, method);
            let (cycles, bytes) = simulate(&search.tree, &cases);
            assert!((search.cycles - cycles).abs() < 1e-9 && search.bytes == bytes);
            weights.cost(cycles, bytes)
        });
        assert!(optimal <= table.min(linear) + 1e-9, "{count} segments");
    }
}

#[cfg(feature = "report")]
#[test]
fn a_dominant_byte_is_tested_first_even_among_256() {
    let segment = |last| Segment {
        last,
        outcome: u32::from(last),
        probability: if last == b'e' { 1e5 } else { 1.0 },
    };
    let segments = Vec::from_iter((0..=255).map(segment));
    let search = best(
        &segments,
        Weights::of(Optimize::Speed),
        SearchMethod::Optimal,
    );
    let step = search.explain(|outcome| format!("to {outcome}"));
    assert_eq!(
        (&*step.text, &*step.below[0].text),
        ("is it 'e'?", "yes: to 101")
    );
    assert!(step.below[0].probability > 0.99 && search.mispredictions < 0.01);
}

#[test]
fn many_equally_likely_bytes_get_a_jump_table() {
    let segment = |last: u8| Segment {
        last,
        outcome: if last.is_ascii_lowercase() {
            u32::from(last)
        } else {
            0
        },
        probability: f64::from(last.is_ascii_lowercase()),
    };
    let segments = Vec::from_iter((0..=255).map(segment));
    let search = best(
        &segments,
        Weights::of(Optimize::Speed),
        SearchMethod::Optimal,
    );
    assert!(matches!(search.tree, Tree::Table(_)), "{search:?}");
}

#[test]
fn a_state_without_traffic_gets_the_smallest_search() {
    let segments = [(9, 0), (20, 0), (21, 1), (255, 0)].map(|(last, outcome)| Segment {
        last,
        outcome,
        probability: 0.0,
    });
    let weights = Weights::of(Optimize::Speed).scaled(0.0);
    let search = best(&segments, weights, SearchMethod::Optimal);
    assert_eq!(
        (search.bytes, search.mispredictions),
        (TEST_BYTES, 1.0 / 256.0)
    );
}
