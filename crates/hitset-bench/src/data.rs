//! Seeded inputs: one site for each unit of area, and sizes log-uniform in [3, 48].

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Places in a square of some area.
pub struct Places {
    rng: ChaCha8Rng,
    side: f64,
    /// Each cluster's centre and width. Without any, places are uniform.
    clusters: Vec<[f64; 3]>,
}

impl Places {
    pub fn uniform(area: usize) -> Self {
        Self { rng: ChaCha8Rng::seed_from_u64(0), side: (area as f64).sqrt(), clusters: Vec::new() }
    }

    /// Two hundred bell-shaped clusters of very different widths, in a square ten times as wide.
    pub fn clustered(area: usize) -> Self {
        let Self { mut rng, side, .. } = Self::uniform(area);
        let cluster = |_| {
            [
                10.0 * side * rng.random::<f64>(),
                10.0 * side * rng.random::<f64>(),
                side / 200.0 * 16_f64.powf(rng.random()),
            ]
        };
        Self { clusters: (0..200).map(cluster).collect(), rng, side }
    }

    pub fn place(&mut self) -> [f64; 2] {
        if self.clusters.is_empty() {
            return [0; 2].map(|_| self.side * self.rng.random::<f64>());
        }
        let [x, y, width] = self.clusters[self.rng.random_range(0..self.clusters.len())];
        [x, y].map(|centre| {
            centre + width * (0..3).map(|_| self.rng.random_range(-1.0..1.0)).sum::<f64>()
        })
    }

    pub fn sites(&mut self, count: usize) -> Vec<[f64; 2]> {
        (0..count).map(|_| self.place()).collect()
    }

    /// A centre and a size.
    pub fn request(&mut self) -> [f64; 3] {
        let [x, y] = self.place();
        [x, y, 3.0 * 16_f64.powf(self.rng.random())]
    }

    pub fn requests(&mut self, count: usize) -> Vec<[f64; 3]> {
        (0..count).map(|_| self.request()).collect()
    }
}
