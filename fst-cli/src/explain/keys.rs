//! What a dictionary holds, so that a file that was misread shows at a glance.

use fst_base::diagnostic::quoted;
use fst_driver::{Plan, Planned};

use super::figures::{counted, shortened};

const MOST_KEYS: usize = 5;
const LONGEST_TEXT: usize = 30;

/// Such as `2 keys: "cat", "dog"`. A transducer has none.
pub fn keys(planned: &Planned) -> Option<String> {
    let Plan::Dictionary(plan) = &planned.plan else {
        return None;
    };
    let keys = plan.spellings.as_ref().unwrap_or(&plan.keys);
    let (count, shown) = (keys.len(), keys.len().min(MOST_KEYS));
    let show = |text: &[u8]| match str::from_utf8(text) {
        Ok(text) => quoted(shortened(text, LONGEST_TEXT).as_bytes()),
        Err(_) => quoted(&text[..text.len().min(LONGEST_TEXT)]),
    };
    // Comments, counts and headers tend to sort first or last, so both ends are among these.
    let ranks = (0..shown).map(|index| index * (count - 1) / (shown - 1).max(1));
    let entries = ranks.map(|rank| {
        let key = match plan.key_type {
            Some(ty) => show(ty.text(ty.decode(keys.get(rank))).as_bytes()),
            None => show(keys.get(rank)),
        };
        match plan.values.as_ref().and_then(|all| all.texts(rank).next()) {
            Some(value) => format!("{key} => {}", show(value)),
            None => key,
        }
    });
    let opening = match count {
        0 => "",
        1..=MOST_KEYS => ": ",
        _ => ", such as ",
    };
    let entries = Vec::from_iter(entries).join(", ");
    Some(format!(
        "{}{opening}{entries}",
        counted(plan.key_count(), "key")
    ))
}
