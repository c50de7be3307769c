//! The one rule by which a bound is moved, so that rounding cannot have made it false.
//!
//! A bound is a floating-point sum. If it has n terms, whose absolute values add up to M, then in whatever order
//! it is summed it differs from the exact sum by less than n·ε·M, where ε = 2⁻⁵² is twice the unit roundoff.
//! Its margin is
//!
//! ```text
//! (n·ε + 10⁻¹²)·M
//! ```
//!
//! The constant allows for the products and quotients that the terms came from. A lower bound is lowered by its
//! margin, and an upper bound is raised by it. A sum of whole numbers that stays small is exact, and has none.

/// Below this, sums of whole numbers are exact.
pub const LARGEST_EXACT_SUM: f64 = 1e15;
/// The share of the magnitude that allows for the rounding of the terms themselves.
const FOR_ROUNDED_TERMS: f64 = 1e-12;

/// More than rounding can have moved one sum by.
#[derive(Clone, Copy, Debug)]
pub struct Margin {
    size: f64,
    magnitude: f64,
}

impl Margin {
    /// The margin of a sum of so many terms, whose absolute values add up to at most `magnitude`.
    pub fn of_sum(terms: usize, magnitude: f64) -> Self {
        Self { size: (terms as f64 * f64::EPSILON + FOR_ROUNDED_TERMS) * magnitude, magnitude }
    }

    /// No margin at all, if the terms are whole numbers and small enough to be summed exactly.
    pub fn unless_whole(self, are_whole: bool) -> Self {
        let is_exact = are_whole && self.magnitude < LARGEST_EXACT_SUM;
        if is_exact { Self { size: 0.0, ..self } } else { self }
    }

    /// A number that is surely not above the exact sum.
    pub fn lower(self, sum: f64) -> f64 {
        sum - self.size
    }

    /// A number that is surely not below the exact sum.
    pub fn raise(self, sum: f64) -> f64 {
        sum + self.size
    }

    /// How far a recount of the sum may be from a solver's bound on it, by rounding alone. A bound passes through
    /// several sums on its way, and each has added its own margin.
    pub fn tolerance(self) -> f64 {
        const MARGINS_ON_THE_WAY: f64 = 10.0;
        MARGINS_ON_THE_WAY * self.size
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Beside 2⁵³, each 1 is lost and each 3 is rounded up, so the errors all go one way and the exact sum is known.
    #[test]
    fn the_exact_sum_lies_within_the_margin_of_the_rounded_one() {
        const LARGE: i128 = 1 << 53;
        const TERMS: usize = 1_000_000;
        for small in [1, 3] {
            let rounded = (0..TERMS).fold(LARGE as f64, |sum, _| sum + small as f64);
            let exact = LARGE + small * TERMS as i128;
            assert!((rounded as i128 - exact).abs() >= TERMS as i128 / 2);
            let margin = Margin::of_sum(TERMS + 1, rounded).unless_whole(true);
            assert!(
                (margin.lower(rounded) as i128..=margin.raise(rounded) as i128).contains(&exact)
            );
        }
    }

    #[test]
    fn a_small_sum_of_whole_numbers_is_left_as_it_is() {
        assert_eq!(Margin::of_sum(500, 1035.0).unless_whole(true).lower(1035.0), 1035.0);
        assert!(Margin::of_sum(500, 1035.0).unless_whole(false).lower(1035.0) < 1035.0);
    }
}
