//! How many requests are reached, in words and as fields.

use hitset_message::figures::{json_number, percent, rounded};
use hitset_model::{Headcount, Standing};
use serde_json::{Value, json};

/// Such as "7 of 8 requests (87.5%)".
pub(crate) fn reached(count: &Headcount) -> String {
    let (covered, total) = (rounded(count.covered_weight()), rounded(count.total_weight()));
    let share = percent(count.share(count.covered_weight()));
    match count.has_weights() {
        true => format!("a weight of {covered} of {total} ({share})"),
        false => format!("{covered} of {total} requests ({share})"),
    }
}

/// One object, with a question's own fields and those of its count.
pub(crate) fn with_fields<'a>(
    own: impl IntoIterator<Item = (&'a str, Value)>,
    count: &Headcount,
) -> Value {
    let of_count = [
        ("requests", json!(count.requests())),
        ("covered", json!(count.of(Standing::Covered))),
        ("uncovered", json!(count.of(Standing::Uncovered))),
        ("unreachable", json!(count.of(Standing::Unreachable))),
        ("short", json!(count.short())),
        ("covered_weight", json_number(count.covered_weight())),
        ("total_weight", json_number(count.total_weight())),
    ];
    own.into_iter().chain(of_count).collect()
}

/// The line for people about requests that are short, if any are.
pub(crate) fn short_line(short: u64) -> Option<String> {
    let (requests, verb) =
        if short == 1 { ("request has", "it needs") } else { ("requests have", "they need") };
    (short > 0).then(|| format!("short: {short} {requests} fewer sites in reach than {verb}"))
}
