//! Places with few decimals, which read well and survive being written to a file.

use hitset_online::Point;

/// Powers of ten up to this are exact, so that rounding gives the nearest `f64` to a decimal.
pub(crate) const MOST_DECIMALS: i32 = 22;

/// The decimals whose last is worth no more than some step.
pub(crate) fn decimals_for(step: f64) -> i32 {
    (-libm::log10(step)).ceil().max(0.0) as i32
}

pub(crate) fn rounded(place: [f64; 2], decimals: i32) -> Point {
    /// A number this large has no fraction left to round.
    const WHOLE: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
    let scale = (0..decimals.min(MOST_DECIMALS)).fold(1.0, |scale, _| scale * 10.0);
    let [x, y] =
        place.map(|value| match decimals <= MOST_DECIMALS && (value * scale).abs() < WHOLE {
            // Adding 0 makes −0 the same as 0.
            true => (value * scale).round() / scale + 0.0,
            false => value,
        });
    Point::clamped(x, y)
}
