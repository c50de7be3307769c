//! The boxes that come from halving a root square [−2^e, 2^e)² across x and y in turn.
//!
//! Their aspect ratio is 1 or 2, and each is sticky in any other that holds it. A box is known by
//! any point in it and by its *cut*, the next halving: cut 2k + 1 is across x into widths of 2^k,
//! and cut 2k across y into heights of 2^k. All of this is exact for any `f64`.
//!
//! The sides that a point takes, cut by cut, are its Morton code: the bits of x and y, interleaved. So
//! sorting by that code puts each box's points in one run.

use std::cmp::Ordering;

use hitset_online::Bounds;
use hitset_online::geom::exact::decompose;

/// Which halving: larger ones come first.
pub(crate) type Cut = i16;

/// The smallest exponent of a root, so that [`Root::prefix`] can scale by a finite power of two.
const LEAST_EXPONENT: i32 = -900;

/// The square [−2^e, 2^e)².
#[derive(Clone, Copy, Debug)]
pub(crate) struct Root {
    exponent: i32,
}

impl Root {
    pub fn around(points: impl Iterator<Item = [f64; 2]>) -> Self {
        let largest = points.flatten().fold(0.0, |most, v| v.abs().max(most));
        Self { exponent: (decompose(largest).1 + f64::MANTISSA_DIGITS as i32).max(LEAST_EXPONENT) }
    }

    /// The cut of the root itself.
    pub fn cut(self) -> Cut {
        (2 * self.exponent + 1) as Cut
    }

    /// The largest k for which two different numbers lie in different multiples of 2^k.
    #[inline]
    fn level(self, a: f64, b: f64) -> i32 {
        if (a < 0.0) != (b < 0.0) {
            // Zero is the first cut on either axis.
            return self.exponent;
        }
        let (a, b) = (decompose(a), decompose(b));
        // Both are put in one unit, finer than the larger's last bit, where their highest differing bit tells.
        const SPARE_BITS: i32 = 8;
        let unit = a.1.max(b.1) - SPARE_BITS;
        // An arithmetic shift rounds down, as the boxes do.
        let floor = |(mantissa, exponent): (i64, i32)| {
            (mantissa << SPARE_BITS) >> (unit + SPARE_BITS - exponent).min(63)
        };
        unit + (floor(a) ^ floor(b)).ilog2() as i32
    }

    /// The cut that parts two points, or `Cut::MIN` if they are the same.
    #[inline]
    pub fn parting(self, a: [f64; 2], b: [f64; 2]) -> Cut {
        let on = |i: usize| {
            if a[i] == b[i] { Cut::MIN } else { (2 * self.level(a[i], b[i]) + 1 - i as i32) as Cut }
        };
        on(0).max(on(1))
    }

    /// The order in which the halving lists points, and in which every box is one run.
    pub fn order(self, a: [f64; 2], b: [f64; 2]) -> Ordering {
        let axis = usize::from(self.parting(a, b) % 2 == 0);
        a[axis].total_cmp(&b[axis])
    }

    /// A function for the first 64 bits of a point's Morton code. It agrees with
    /// [`order`](Self::order) wherever it differs.
    pub fn prefix(self) -> impl Fn([f64; 2]) -> u64 {
        let scale = libm::scalbn(1.0, 31 - self.exponent);
        let spread = move |v: f64| {
            let scaled = v * scale;
            let whole = scaled as i64;
            // A tiny negative number can underflow to zero, but still lies left of it.
            let floor =
                (whole - i64::from(whole as f64 > scaled)).min(if v < 0.0 { -1 } else { i64::MAX });
            // Counted from the root's lower side, the position has 32 bits.
            let mut bits = (floor + (1 << 31)) as u64;
            // Each step moves the upper half of every group of bits away, until a 0 follows each bit.
            // The masks are 0x0000ffff0000ffff, 0x00ff00ff00ff00ff, and so on to 0x5555555555555555.
            for shift in [16, 8, 4, 2, 1] {
                bits = (bits | bits << shift) & (u64::MAX / ((1 << shift) + 1));
            }
            bits
        };
        move |[x, y]| spread(x) << 1 | spread(y)
    }

    /// The half-open box with a cut that holds a point. An upper side that is no `f64` is rounded
    /// up, which changes the side of no `f64` point.
    pub fn enclosing(self, point: [f64; 2], cut: Cut) -> Bounds {
        let cut = i32::from(cut);
        let [x, y] = [(point[0], (cut + 1) >> 1), (point[1], (cut + 2) >> 1)].map(|(v, level)| {
            let side = libm::scalbn(1.0, level);
            // Only the root is centred on zero.
            if level > self.exponent {
                return (-side / 2.0, side / 2.0);
            }
            let (mantissa, exponent) = decompose(v);
            let low = match level - exponent {
                // The box is no wider than the number's last bit, so the number is its lower side.
                ..=0 => v,
                shift => (mantissa >> shift.min(63)) as f64 * side,
            };
            (low, (low + side).max(low.next_up()))
        });
        Bounds::new([x.0, y.0], [x.1, y.1])
    }
}
