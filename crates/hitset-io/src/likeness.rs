//! Finds the id that one which matches nothing was probably meant to be.

use std::collections::HashMap;

use hitset_message::quoted;
use hitset_model::Texts;

/// How many stray ids are tried for a likeness.
pub(crate) const MOST_TRIED: usize = 100;

/// An id without what spreadsheets and data frames add to it or take from it.
fn essence(id: &str) -> String {
    let id = id.trim().to_lowercase();
    // R puts an X before a header that starts with a digit.
    let id = id
        .strip_prefix('x')
        .filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        .unwrap_or(&id);
    let id = match id.split_once(['.', ',']) {
        Some((whole, fraction)) if fraction.bytes().all(|b| b.is_ascii_digit()) => {
            format!("{whole}.{}", fraction.trim_end_matches('0'))
        }
        _ => id.replace(['.', '_', '-'], " "),
    };
    id.trim_end_matches('.').trim_start_matches('0').to_owned()
}

/// One of some stray ids beside the known one that it was probably meant to be, and how they differ.
pub(crate) fn likeness<'a>(strays: impl Iterator<Item = &'a str>, known: &Texts) -> Option<String> {
    let strays: HashMap<_, _> = strays.take(MOST_TRIED).map(|id| (essence(id), id)).collect();
    let (stray, meant) = known.iter().find_map(|id| Some((*strays.get(&essence(id))?, id)))?;
    let difference = if stray.trim_start_matches('0') == meant.trim_start_matches('0') {
        "one has lost its leading zeros"
    } else if stray.parse::<f64>().is_ok() && meant.parse::<f64>().is_ok() {
        "one was saved as a decimal number"
    } else {
        "their spelling differs"
    };
    Some(format!(
        "{} is probably {}, but {difference}, and ids must match as text",
        quoted(stray),
        quoted(meant)
    ))
}
