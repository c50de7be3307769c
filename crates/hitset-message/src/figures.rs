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

/// A lower bound to six digits, which never makes it higher.
pub fn rounded_down(value: f64) -> Value {
    rounded_past(value, -1.0)
}

/// An upper bound to six digits, which never makes it lower.
pub fn rounded_up(value: f64) -> Value {
    rounded_past(value, 1.0)
}

fn rounded_past(value: f64, direction: f64) -> Value {
    let nearest = rounded(value).as_f64().unwrap_or(value);
    let last_digit = 10_f64.powf(value.log10().floor() - 5.0).min(1.0);
    let is_on_the_safe_side = (nearest - value) * direction >= 0.0;
    rounded(if is_on_the_safe_side { nearest } else { nearest + direction * last_digit })
}

/// A bound on a ratio to some decimals, which never makes it lower.
pub fn ratio_rounded_up(ratio: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    let nearest = (ratio * scale).round();
    (if nearest / scale < ratio { nearest + 1.0 } else { nearest }) / scale
}

/// How far a plan can be from the best, such as "at most 1.31 times the best".
pub fn times_the_best(ratio: f64) -> String {
    format!("at most {} times the best", grouped(json_number(ratio_rounded_up(ratio, 2))))
}

/// A share to a tenth of a percent. Only all is 100%, and only nothing is 0%.
pub fn percent(share: f64) -> String {
    let tenths = (share * 1000.0).round();
    let tenths = if share > 0.0 && share < 1.0 { tenths.clamp(1.0, 999.0) } else { tenths };
    format!("{}%", tenths / 10.0)
}

/// A number as [`rounded`] gives it, with commas between its thousands.
pub fn grouped(number: impl Into<Value>) -> String {
    let text = number.into().to_string();
    let (whole, fraction) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",") + fraction
}

/// A count with its noun, such as "1 site" or "2 sites".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The same with commas between the thousands, such as "1,019 sites".
pub fn counted_in_groups(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_never_makes_a_claim_stronger() {
        assert_eq!(
            [0.0, 7.0, 9.999_999_9, 123_456.7].map(rounded_down),
            [json!(0), json!(7), json!(9.99999), json!(123_456)]
        );
        assert_eq!(
            [0.0, 7.0, 1.000_000_1, 123_456.2].map(rounded_up),
            [json!(0), json!(7), json!(1.00001), json!(123_457)]
        );
        assert_eq!([1.0, 1.1, 1.100_01].map(|ratio| ratio_rounded_up(ratio, 2)), [1.0, 1.1, 1.11]);
        assert_eq!(
            [0.0, 1e-9, 0.875, 0.999_99, 1.0].map(percent),
            ["0%", "0.1%", "87.5%", "99.9%", "100%"]
        );
    }
}
