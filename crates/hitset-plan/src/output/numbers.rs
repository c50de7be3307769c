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

/// How a search stands, such as "best 112, bound 105". The bound is rounded away from the best answer,
/// where it stays true.
pub fn best_and_bound(best: f64, bound: f64) -> String {
    let bound =
        if bound < best { figures::rounded_down(bound) } else { figures::rounded_up(bound) };
    format!("best {}, bound {bound}", rounded(best))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_bound_is_never_rounded_towards_the_answer() {
        assert_eq!(super::best_and_bound(9.0, 7.999_999_9), "best 9, bound 7.99999");
        assert_eq!(super::best_and_bound(7.0, 8.000_000_1), "best 7, bound 8.00001");
    }
}
