//! Exact look-ups, maps and fuzzy search beside the peers.

mod fuzzy;
mod sets;
mod sizes;

fn main() {
    let mut suite = harness::Suite::from_args("lookup");
    sets::tables(&mut suite);
    sizes::tables(&mut suite);
    for distance in [1, 2] {
        let title = format!("`fuzzy` at distance {distance}");
        suite.table(&format!("fuzzy-{distance}"), &title, |table| {
            fuzzy::race(table, distance)
        });
    }
    suite.finish();
}
