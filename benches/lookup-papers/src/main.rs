//! The papers' experiments on dictionaries, one optimisation at a time.

use harness::{Race, Suite, Table, Unit};
use lookup_data::{Contender, Workload, contender, linked_bytes};

const LARGE: &str = "`contains` among 104,334 words, on the tokens of English text.";
const ESTIMATED: &str = "ours, by estimated traffic, no profile";

fn main() {
    let mut suite = Suite::from_args("lookup-papers");
    let by_traffic = contender!("ours, by traffic", "STATES_TRAFFIC", STATES_TRAFFIC);
    let estimated = contender!(ESTIMATED, "STATES_PLAIN", STATES_PLAIN);
    suite.table(
        "order-states",
        "State order, with states one after another",
        |table| {
            table.note(LARGE);
            table.note("The paper gained 4% from ordering by traffic.");
            race(
                table,
                &[
                    contender!("ours, shuffled", "STATES_SHUFFLED", STATES_SHUFFLED),
                    contender!(
                        "ours, alphabetical",
                        "STATES_ALPHABETICAL",
                        STATES_ALPHABETICAL
                    ),
                    by_traffic,
                    estimated,
                ],
            );
        },
    );
    let array = contender!("ours, by traffic", "ARRAY_TRAFFIC", ARRAY_TRAFFIC);
    suite.table("order-array", "State order in the double array", |table| {
        table.note(LARGE);
        race(
            table,
            &[
                contender!("ours, shuffled", "ARRAY_SHUFFLED", ARRAY_SHUFFLED),
                contender!(
                    "ours, alphabetical",
                    "ARRAY_ALPHABETICAL",
                    ARRAY_ALPHABETICAL
                ),
                array,
                contender!(ESTIMATED, "ARRAY_PLAIN", ARRAY_PLAIN),
            ],
        );
    });
    suite.table("formats", "A format for each state", |table| {
        table.note(LARGE);
        table.note("The paper gained 52% over linear search.");
        race(
            table,
            &[
                contender!(
                    "ours, alphabetical linear search",
                    "STATES_LINEAR",
                    STATES_LINEAR
                ),
                Contender {
                    row: "ours, a format for each state",
                    ..by_traffic
                },
                Contender {
                    row: "ours, a format for each state, no profile",
                    ..estimated
                },
                Contender {
                    row: "ours, double array",
                    ..array
                },
            ],
        );
    });
    suite.table(
        "search",
        "Searches in a dictionary that is all code",
        |table| {
            table
                .note("`contains` among the 1,000 commonest words, on the tokens of English text.");
            race(
                table,
                &[
                    contender!("ours, plain `match`", "CODE_PLAIN_MATCH", CODE_PLAIN_MATCH),
                    contender!("ours, linear search", "CODE_LINEAR", CODE_LINEAR),
                    contender!("ours, dynamic programme", "CODE_OPTIMAL", CODE_OPTIMAL),
                    contender!(
                        "ours, dynamic programme, no profile",
                        "CODE_UNPROFILED",
                        CODE_UNPROFILED
                    ),
                ],
            );
        },
    );
    suite.finish();
}

/// The first contender is the baseline.
fn race(table: &mut Table, ours: &[Contender]) {
    let workload = Workload::named("english");
    let queries = &workload.measured();
    let mut race = Race::new(Unit::NanosecondsPer("look-up", queries.len()));
    for one in ours {
        race.counter(one.row, move || (one.count)(queries));
    }
    race.run(table);
    for one in ours {
        let gain = 100.0 * (table.speedup(one.row, ours[0].row) - 1.0);
        table.set(one.row, "gain, %", gain.round());
        table.set(one.row, "bytes", linked_bytes(one.name));
    }
}
