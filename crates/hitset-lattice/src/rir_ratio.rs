//! The constants in the ratio of one layer of RIR. The manual's departures have the proof.
//!
//! A layer *is whole* if its cores keep all the integer points of their cubes. Otherwise 2^d of its points
//! stand in for each point of the optimum.

use crate::reserve::Reserve;

/// How many points are drawn for a tripled core.
pub(crate) fn trials(dimension: usize) -> usize {
    (5 * dimension).div_ceil(2)
}

fn stand_ins(dimension: usize, is_whole: bool) -> f64 {
    if is_whole { 1.0 } else { libm::exp2(dimension as f64) }
}

/// A point starts at the weight 3^−(d+1), and is tripled only while it weighs less than 1.
fn most_triplings(dimension: usize) -> f64 {
    dimension as f64 + 1.0
}

/// The fewest integer points that can serve the cubes that a layer has had.
pub(crate) fn least_optimum(reserve: &Reserve, dimension: usize, is_whole: bool) -> f64 {
    reserve.least_optimum(stand_ins(dimension, is_whole) * most_triplings(dimension))
}

/// How many points a layer opens on average, at most, for the cubes that hold one integer point.
pub(crate) fn expected_ratio(dimension: usize, is_whole: bool) -> f64 {
    let (d, trials) = (dimension as f64, trials(dimension) as f64);
    // Of the cores that hold a point, C(d, j)·2^j·3^(d−j) have two points on j axes and three on the others.
    let (mut core_count, mut heavy_and_missed) = (libm::pow(3.0, d), 0.0);
    for short_axes in (0..=dimension).map(|count| count as f64) {
        let first_weight = libm::pow(2.0 / 3.0, short_axes) / 3.0;
        heavy_and_missed += core_count * libm::exp(-trials * (1.0 - first_weight) / 2.0);
        core_count *= 2.0 / 3.0 * (d - short_axes) / (short_axes + 1.0);
    }
    stand_ins(dimension, is_whole) * (trials * most_triplings(dimension) + heavy_and_missed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_heavy_cores_add_less_than_the_reserve_in_every_dimension_that_is_served() {
        // In one dimension: three cores of three points and two of two, with three draws each.
        let by_hand = 3.0 * 2.0 + 3.0 * (-1.0_f64).exp() + 2.0 * (-7.0_f64 / 6.0).exp();
        assert!((expected_ratio(1, true) - by_hand).abs() < 1e-12);
        for dimension in 1..=crate::MAX_RANDOMIZED_DIMENSION {
            let of_reserve = (trials(dimension) * (dimension + 1)) as f64;
            assert!(expected_ratio(dimension, true) < 2.0 * of_reserve, "{dimension}");
        }
    }
}
