//! Amounts as whole numbers of a small unit, so that their sums are exact and can be undone.

use hitset_model::solving::Margin;

/// Amounts with up to so many decimals are counted as they were written.
const MOST_DECIMALS: i32 = 9;
/// Whole numbers below this are `f64` values, and so are their sums of two.
const LARGEST_EXACT: f64 = (1_u64 << 52) as f64;
/// Other amounts divide their total into 2 to this power, which leaves room in an `i64`.
const BITS: i32 = 60;

/// How many units make 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    per_one: f64,
    /// Every amount is a whole number of units.
    pub is_exact: bool,
}

impl Scale {
    /// The coarsest decimal scale that holds some amounts, or else a fine binary one. No sum passes `total`.
    pub fn of(amounts: impl Iterator<Item = f64> + Clone, total: f64) -> Self {
        let holds_all = |&per_one: &f64| {
            total * per_one < LARGEST_EXACT
                && amounts.clone().all(|amount| (amount * per_one).round() / per_one == amount)
        };
        match (0..=MOST_DECIMALS).map(|decimals| 10_f64.powi(decimals)).find(holds_all) {
            Some(per_one) => Self { per_one, is_exact: true },
            None => {
                let per_one = libm::ldexp(1.0, BITS - libm::frexp(total).1).min(f64::MAX);
                Self { per_one, is_exact: false }
            }
        }
    }

    pub fn down(self, amount: f64) -> i64 {
        let units = amount * self.per_one;
        (if self.is_exact { units.round() } else { units.floor() }) as i64
    }

    pub fn up(self, amount: f64) -> i64 {
        let units = amount * self.per_one;
        (if self.is_exact { units.round() } else { units.ceil() }) as i64
    }

    pub fn amount(self, units: i64) -> f64 {
        units as f64 / self.per_one
    }
}

/// It is 0 if all are.
pub(crate) fn greatest_common_divisor(numbers: impl Iterator<Item = i64>) -> i64 {
    numbers.fold(0, |mut common, mut number| {
        while number != 0 {
            (common, number) = (number, common % number);
        }
        common
    })
}

/// The step that every sum of some amounts is a multiple of, if they are short decimals.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    scale: Scale,
    units: i64,
}

impl Step {
    pub const ONE: Self = Self { scale: Scale { per_one: 1.0, is_exact: true }, units: 1 };

    pub fn of(amounts: impl Iterator<Item = f64> + Clone) -> Option<Self> {
        let scale = Scale::of(amounts.clone(), amounts.clone().sum());
        let units =
            scale.is_exact.then(|| greatest_common_divisor(amounts.map(|own| scale.down(own))))?;
        Some(Self { scale, units: units.max(1) })
    }

    pub fn size(self) -> f64 {
        self.scale.amount(self.units)
    }

    /// The multiple that is nearest to an amount.
    pub fn nearest(self, amount: f64) -> f64 {
        (amount / self.size()).round() * self.units as f64 / self.scale.per_one
    }

    /// The least multiple that is not below a lower bound, however the division is rounded.
    pub fn at_least(self, bound: f64) -> f64 {
        let steps = bound / self.size();
        self.nearest(Margin::of_sum(1, steps.abs()).lower(steps).ceil() * self.size())
    }
}
