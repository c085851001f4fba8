//! Single bytes that become short texts.

use harness::{Suite, data};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::statics::*;
use crate::{Job, texts};

/// The escapers read up to 31 bytes past their input where no page ends there. We never do.
const NOTE: &str = "Both append to a buffer. The peer may read past the end of its input.";

pub fn tables(suite: &mut Suite) {
    let (prose, xml) = (data::english().measuring, data::xml().measuring);
    let cuts = [
        ("words", "a word at a time", texts::words(&prose), 0.9),
        ("lines", "a line at a time", texts::lines(&prose), 1.0),
        (
            "xml-lines",
            "a line of XML at a time",
            texts::lines(&xml),
            1.0,
        ),
        ("prose", "a file of prose", vec![&prose[..]], 1.0),
        ("xml", "a file of XML", vec![&xml[..]], 1.0),
    ];
    for (id, cut, pieces, times) in &cuts {
        suite.table(
            &format!("html-{id}"),
            &format!("HTML escaping: {cut}"),
            |table| {
                let job = Job {
                    peer: "`html-escape-simd`",
                    cost: HTML_COST,
                };
                job.appending(
                    table,
                    (pieces, *times),
                    |text, output| HTML.apply_into(text, output).unwrap(),
                    |text, output| html_escape_simd::escape_html_into(text, output).unwrap(),
                );
                table.note(NOTE);
            },
        );
    }
    for (id, cut, pieces, times) in &cuts {
        suite.table(
            &format!("json-{id}"),
            &format!("JSON escaping: {cut}"),
            |table| {
                let job = Job {
                    peer: "`json-escape-simd`",
                    cost: JSON_COST,
                };
                job.appending(
                    table,
                    (pieces, *times),
                    |text, output| JSON.apply_into(text, output).unwrap(),
                    |text, output| json_escape_simd::escape_into(text, output),
                );
                table.note(NOTE);
            },
        );
    }
    suite.table(
        "html-strings",
        "HTML escaping: a `String` for each line",
        |table| {
            let job = Job {
                peer: "`html-escape-simd`",
                cost: HTML_COST,
            };
            job.returning(
                table,
                (&cuts[1].2, 1.0),
                |text| HTML.apply(text).unwrap(),
                |text| html_escape_simd::escape_html(text).unwrap(),
            );
            table.note("Both allocate their answer, and ours checks that it is UTF-8.");
        },
    );
    for (id, cut, pieces, _) in [&cuts[1], &cuts[3]] {
        suite.table(
            &format!("percent-{id}"),
            &format!("Percent-encoding: {cut}"),
            |table| {
                let job = Job {
                    peer: "`percent-encoding`",
                    cost: PERCENT_COST,
                };
                job.appending(
                    table,
                    (pieces, 2.0),
                    |text, output| PERCENT.apply_into(text, output).unwrap(),
                    |text, output| {
                        for part in utf8_percent_encode(text, NON_ALPHANUMERIC) {
                            output.extend_from_slice(part.as_bytes());
                        }
                    },
                );
                table
                    .note("Every byte but letters and digits is encoded. Both append to a buffer.");
            },
        );
    }
}
