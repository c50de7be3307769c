//! Signs of polynomials in `f64` values, without rounding, overflow or underflow.
//!
//! [`sign!`](crate::sign) evaluates a formula in [`Approx`], which carries an error bound, and
//! again in [`Exact`] only if that bound leaves the sign open. Floating-point expansions would be
//! quicker in the rare second step, but they overflow and underflow inside the accepted range.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use num_bigint::{BigInt, Sign};

/// The exact sign of a formula, as an [`Ordering`] against zero. The formula wraps each `f64` in
/// the function that it is given.
///
/// ```
/// use hitset_geom::sign;
///
/// assert!(sign!(|n| n(1e100) + n(1e-100) - n(1e100)).is_gt());
/// ```
#[macro_export]
macro_rules! sign {
    (|$n:ident| $formula:expr) => {{
        let $n = <$crate::exact::Approx as $crate::exact::Number>::of;
        $crate::exact::Approx::sign($formula).unwrap_or_else(|| {
            let $n = <$crate::exact::Exact as $crate::exact::Number>::of;
            $crate::exact::Exact::sign(&$formula)
        })
    }};
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Approx {}
    impl Sealed for super::Exact {}
}

/// The arithmetic that [`Approx`] and [`Exact`] share, so that a formula is written once.
pub trait Number:
    sealed::Sealed + Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// A finite `f64`, exactly.
    fn of(value: f64) -> Self;

    /// The number times itself.
    #[inline]
    fn square(self) -> Self {
        self.clone() * self
    }
}

/// Whether `a`, `b`, `c` turn anticlockwise (`Greater`), clockwise (`Less`) or lie on a line.
#[inline]
pub fn orientation(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> Ordering {
    turn([a, b], [a, c])
}

/// The vector from one point to another, kept as the two points so that it is never rounded.
pub type Arrow = [[f64; 2]; 2];

/// The cross product of two arrows, for a formula of [`sign!`](crate::sign).
#[inline]
pub fn cross<N: Number>(n: impl Fn(f64) -> N, [a, b]: Arrow, [c, d]: Arrow) -> N {
    (n(b[0]) - n(a[0])) * (n(d[1]) - n(c[1])) - (n(b[1]) - n(a[1])) * (n(d[0]) - n(c[0]))
}

/// Whether the second arrow points to the left of the first (`Greater`), to its right or along it.
#[inline]
pub fn turn(first: Arrow, second: Arrow) -> Ordering {
    let ([a, b], [c, d]) = (first, second);
    // Points along an axis are common in gridded data, and the error bound cannot prove a zero.
    if (a[0] == b[0] || c[1] == d[1]) && (a[1] == b[1] || c[0] == d[0]) || first == second {
        return Ordering::Equal;
    }
    sign!(|n| cross(n, first, second))
}

/// A finite `value` as (m, e) with value = m·2^e. Zero and the subnormals have e = −1074.
#[inline]
pub fn decompose(value: f64) -> (i64, i32) {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    const LEADING_ONE: i64 = 1 << FRACTION_BITS;
    /// IEEE 754's own, and the bits that make the fraction a whole number.
    const BIAS: i32 = 1023 + FRACTION_BITS as i32;
    let bits = value.abs().to_bits() as i64;
    let (biased, fraction) = ((bits >> FRACTION_BITS) as i32, bits & (LEADING_ONE - 1));
    // A subnormal number has no leading 1, and the exponent of the least normal one.
    let magnitude = if biased == 0 { fraction } else { fraction | LEADING_ONE };
    (if value < 0.0 { -magnitude } else { magnitude }, biased.max(1) - BIAS)
}

/// The largest power of two that is at most a positive, finite `value`.
pub fn power_of_two_below(value: f64) -> f64 {
    libm::scalbn(1.0, libm::ilogb(value))
}

/// A rounded value with a bound on its distance from the true one.
#[derive(Clone, Copy, Debug)]
pub struct Approx {
    value: f64,
    error: f64,
}

impl Approx {
    /// The sign, if the error bound settles it.
    #[inline]
    pub fn sign(self) -> Option<Ordering> {
        // Doubling covers the rounding of the bound itself. After an overflow the test is false.
        (self.value.abs() > 2.0 * self.error).then_some(if self.value > 0.0 {
            Ordering::Greater
        } else {
            Ordering::Less
        })
    }

    #[inline]
    fn rounded(value: f64, inherited: f64) -> Self {
        Self { value, error: inherited + value.abs() * f64::EPSILON }
    }
}

impl Number for Approx {
    #[inline]
    fn of(value: f64) -> Self {
        Self { value, error: 0.0 }
    }
}

impl Add for Approx {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::rounded(self.value + other.value, self.error + other.error)
    }
}

impl Sub for Approx {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::rounded(self.value - other.value, self.error + other.error)
    }
}

impl Mul for Approx {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let spread =
            self.value.abs() * other.error + (other.value.abs() + other.error) * self.error;
        // The last term is what underflow can lose.
        Self::rounded(self.value * other.value, spread + f64::MIN_POSITIVE)
    }
}

/// An integer of any size times a power of two.
#[derive(Clone, Debug)]
pub struct Exact {
    mantissa: BigInt,
    exponent: i32,
}

impl Exact {
    /// The sign, as an ordering against zero.
    pub fn sign(&self) -> Ordering {
        self.mantissa.sign().cmp(&Sign::NoSign)
    }

    /// The quotient by another number, to within a few of its last bits. It may be infinite or no number.
    pub fn over(&self, other: &Self) -> f64 {
        let [(mine, my_exponent), (theirs, their_exponent)] = [self, other].map(Self::leading_bits);
        libm::scalbn(mine / theirs, my_exponent - their_exponent)
    }

    /// About the number, as m·2^e for an m that no `f64` overflows on.
    fn leading_bits(&self) -> (f64, i32) {
        let dropped = self.mantissa.bits().saturating_sub(u64::from(i64::BITS) - 2);
        let leading = i64::try_from(&self.mantissa >> dropped).unwrap_or(0);
        (leading as f64, self.exponent + dropped as i32)
    }

    fn aligned(self, other: Self, combine: fn(BigInt, BigInt) -> BigInt) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let shifted = |number: Self| number.mantissa << (number.exponent - exponent);
        Self { mantissa: combine(shifted(self), shifted(other)), exponent }
    }
}

impl Number for Exact {
    fn of(value: f64) -> Self {
        let (mantissa, exponent) = decompose(value);
        if mantissa == 0 {
            return Self { mantissa: BigInt::ZERO, exponent: 0 };
        }
        let zeros = mantissa.trailing_zeros();
        Self { mantissa: (mantissa >> zeros).into(), exponent: exponent + zeros as i32 }
    }
}

impl Add for Exact {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.aligned(other, BigInt::add)
    }
}

impl Sub for Exact {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.aligned(other, BigInt::sub)
    }
}

impl Mul for Exact {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self { mantissa: self.mantissa * other.mantissa, exponent: self.exponent + other.exponent }
    }
}
