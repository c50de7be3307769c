//! The sum of costs or weights as their owner would work it out, whatever their order.

/// Terms with up to nine decimals are summed as the decimals that they were written as.
const UNITS_IN_ONE: i64 = 1_000_000_000;
/// No two decimals of up to fifteen digits are the same `f64`.
const FIFTEEN_DIGITS: f64 = 1e15;
/// Whole numbers up to this are all `f64` values.
const LARGEST_WHOLE: i128 = 1 << f64::MANTISSA_DIGITS;
/// Ordinary sums take two or three. With more sizes of term than this, the very least are rounded.
const MOST_PARTIALS: usize = 12;

/// A sum that is rounded only once, when it is read. So 0.1 and 0.2 come to 0.3, the order of the terms
/// does not matter, and taking a huge term off again leaves the small ones whole.
///
/// ```
/// use hitset_model::Total;
///
/// let mut total: Total = [0.1, 1e100, 0.2].into_iter().collect();
/// total.add(-1e100);
/// assert_eq!(total.value(), 0.3);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Total {
    /// The terms that are short decimals, in billionths.
    units: i128,
    /// The other terms, as numbers that share no bit's place, the least first. The method is that of
    /// Shewchuk, *Adaptive Precision Floating-Point Arithmetic and Fast Robust Geometric Predicates*.
    partials: [f64; MOST_PARTIALS],
    partial_count: usize,
}

/// The rounded sum, and what the rounding lost.
#[inline]
fn sum_and_error(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let of_b = sum - a;
    (sum, (a - (sum - of_b)) + (b - of_b))
}

/// A term in billionths, if it is a decimal of up to fifteen digits and nine places.
#[inline]
fn in_units(term: f64) -> Option<i128> {
    let is_short = |&scale: &i64| term.abs() * (scale as f64) < FIFTEEN_DIGITS;
    let mut scales =
        std::iter::successors(Some(UNITS_IN_ONE), |&scale| (scale > 1).then_some(scale / 10));
    let scale = scales.find(is_short)?;
    let digits = (term * scale as f64 + 0.5_f64.copysign(term)) as i64;
    (digits as f64 / scale as f64 == term)
        .then(|| i128::from(digits) * i128::from(UNITS_IN_ONE / scale))
}

impl Total {
    /// Adds a finite term, which may be negative.
    #[inline]
    pub fn add(&mut self, term: f64) {
        match in_units(term) {
            Some(units) => self.units += units,
            None => self.add_partial(term),
        }
    }

    fn add_partial(&mut self, mut carried: f64) {
        let mut kept = 0;
        for position in 0..self.partial_count {
            let error;
            (carried, error) = sum_and_error(carried, self.partials[position]);
            self.partials[kept] = error;
            kept += usize::from(error != 0.0);
        }
        if kept == MOST_PARTIALS {
            self.partials[1] += self.partials[0];
            self.partials.copy_within(1.., 0);
            kept -= 1;
        }
        self.partials[kept] = carried;
        self.partial_count = kept + 1;
    }

    /// The sum, rounded.
    pub fn value(&self) -> f64 {
        let (mut all, one) = (*self, i128::from(UNITS_IN_ONE));
        // Decimals that an `f64` can count are rounded by this one division.
        let whole = if self.units.abs() < LARGEST_WHOLE { 0 } else { self.units / one };
        all.add_partial((self.units - whole * one) as f64 / one as f64);
        all.add_partial(whole as f64);
        all.add_partial((whole - whole as f64 as i128) as f64);
        all.rounded_partials()
    }

    fn rounded_partials(&self) -> f64 {
        let mut rest = self.partials[..self.partial_count].iter().rev();
        let (mut sum, mut error) = (0.0, 0.0);
        while error == 0.0
            && let Some(&partial) = rest.next()
        {
            (sum, error) = sum_and_error(sum, partial);
        }
        // What looked like a tie is none if the lesser partials lean the same way as the error.
        let leans_on = rest.next().is_some_and(|next| next.signum() == error.signum());
        let beyond = sum + 2.0 * error;
        if leans_on && beyond - sum == 2.0 * error { beyond } else { sum }
    }
}

impl FromIterator<f64> for Total {
    fn from_iter<I: IntoIterator<Item = f64>>(terms: I) -> Self {
        let mut total = Self::default();
        terms.into_iter().for_each(|term| total.add(term));
        total
    }
}
