//! Signs that a file is cut short. The format has no end mark, so some cuts cannot be seen.

use fst_base::diagnostic::Diagnostic;

use super::rows::{Row, Rows, number};

/// Looks at a last line that has no line end. Editors leave those too, so it has to look cut.
pub fn check_last_line(rows: &Rows) -> Result<(), Diagnostic> {
    let Some((last, earlier)) = rows.rows.split_last() else {
        return Ok(());
    };
    if rows.after_last_row().contains(&b'\n') || !looks_cut(last, earlier, rows) {
        return Ok(());
    }
    let error = rows.error(
        earlier.len(),
        "the file stops within this line: is it cut short?",
    );
    Err(error.help("if the line is complete, end it with a line feed"))
}

fn looks_cut(last: &Row, earlier: &[Row], rows: &Rows) -> bool {
    let weight = |row: &Row| row.weight().map(|field| rows.fields.get(field));
    // As HFST and lttoolbox write on every line.
    let has_six_decimals = |row: &Row| matches!(weight(row), Some([.., b'.', _, _, _, _, _, _]));
    if !earlier.is_empty() && earlier.iter().all(has_six_decimals) {
        return !has_six_decimals(last);
    }
    let begins = |part: &[u8], whole: &[u8]| whole.len() > part.len() && whole.starts_with(part);
    let name = |state| rows.state_name(state).to_string().into_bytes();
    match (last.target, last.fields) {
        _ if rows.after_last_row().starts_with(b"\t") => true,
        (None, [None, ..]) => {
            let own = name(last.state);
            (0..rows.state_count() as u32).any(|state| begins(&own, &name(state)))
        }
        // The weight may be the target of an arc.
        (None, [Some(field), ..]) => {
            number(rows.fields.get(field)).is_some()
                && earlier.iter().all(|row| row.weight().is_none())
        }
        (Some(_), [_, None, _]) => earlier.iter().any(|row| row.fields[2].is_some()),
        (Some(_), [_, Some(output), None]) => {
            let outputs = rows.column(1);
            outputs
                .iter()
                .any(|other| begins(rows.fields.get(output), rows.fields.get(other.0)))
        }
        (Some(_), _) => false,
    }
}

/// The writers give every state a line, so a state without one shows that lines are missing.
pub fn check_states(rows: &Rows) -> Result<(), Diagnostic> {
    let mut has_line = vec![false; rows.state_count()];
    for row in &rows.rows {
        has_line[row.state as usize] = true;
    }
    for (number, row) in rows.rows.iter().enumerate() {
        if let Some(target) = row.target.filter(|&target| !has_line[target as usize]) {
            let name = rows.state_name(target);
            return Err(rows
                .error(
                    number,
                    format!("state {name} has no arcs and is not final: is the file cut short?"),
                )
                .help(format!(
                    "if it is meant as a dead end, add the line `{name} Infinity`"
                )));
        }
    }
    match rows.sections.last() {
        Some(last)
            if rows.rows[last.first_row..]
                .iter()
                .all(|row| row.target.is_some()) =>
        {
            Err(rows.error(
                rows.rows.len() - 1,
                "the file ends without a final state: is it cut short?",
            ))
        }
        _ => Ok(()),
    }
}
