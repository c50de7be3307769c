//! Boxes of integer points.

use rand::{Rng, RngExt};

/// The integer points between two corners, both included.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub low: Vec<i64>,
    pub high: Vec<i64>,
}

impl Block {
    pub fn sides(&self) -> impl Iterator<Item = (i64, i64)> {
        self.low.iter().copied().zip(self.high.iter().copied())
    }

    pub fn from_sides(sides: impl Iterator<Item = (i64, i64)>) -> Self {
        let (low, high) = sides.unzip();
        Self { low, high }
    }

    pub fn meets(&self, low: &[i64], high: &[i64]) -> bool {
        self.sides()
            .zip(low.iter().zip(high))
            .all(|((from, to), (&low, &high))| from <= high && low <= to)
    }

    pub fn holds(&self, point: &[i64]) -> bool {
        self.meets(point, point)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self::from_sides(self.sides().zip(other.sides()).map(|(a, b)| (a.0.max(b.0), a.1.min(b.1))))
    }

    /// How many points it holds.
    pub fn volume(&self) -> f64 {
        self.sides().map(|(low, high)| (high - low + 1).max(0) as f64).product()
    }

    /// How many points it shares with another.
    pub fn shared_volume(&self, other: &Self) -> f64 {
        self.sides()
            .zip(other.sides())
            .map(|(a, b)| (a.1.min(b.1) - a.0.max(b.0) + 1).max(0) as f64)
            .product()
    }

    pub fn middle(&self) -> Vec<i64> {
        self.sides().map(|(low, high)| (low + high).div_euclid(2)).collect()
    }

    /// A uniform point of a block that is not empty.
    pub fn sample(&self, rng: &mut impl Rng) -> Vec<i64> {
        self.sides().map(|(low, high)| rng.random_range(low..=high)).collect()
    }

    /// Every point, for a block of modest volume.
    pub fn points(&self) -> impl Iterator<Item = Vec<i64>> {
        (0..self.volume() as i64).map(|mut rest| {
            let digit = |(low, high): (i64, i64)| {
                let value = low + rest % (high - low + 1);
                rest /= high - low + 1;
                value
            };
            self.sides().map(digit).collect()
        })
    }
}
