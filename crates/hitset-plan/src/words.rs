//! Numbers as results give them.

use serde_json::{Value, json};

/// A number as JSON, without a fraction if it has none.
pub fn json_number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 1e15 { json!(value as i64) } else { json!(value) }
}

/// A cost, to six digits or to the unit.
pub fn rounded(value: f64) -> Value {
    json_number(if value >= 1e5 {
        value.round()
    } else {
        format!("{value:.5e}").parse().unwrap_or(value)
    })
}

/// A count with its noun, such as "1 site" or "2 sites".
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
