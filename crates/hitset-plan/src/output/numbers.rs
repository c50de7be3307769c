//! Numbers as results give them, for a front end's own lines.

use hitset_message::figures;
use serde_json::Value;

/// A number as JSON, without a fraction if it has none.
pub fn json_number(value: f64) -> Value {
    figures::json_number(value)
}

/// A cost, to six digits or to the unit.
pub fn rounded(value: f64) -> Value {
    figures::rounded(value)
}
