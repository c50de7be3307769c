//! `close-to-center`, the deterministic algorithm on the lattice.
//!
//! For an object that arrives unserved, with the centre c and a width w ≥ 1:
//!
//! ```text
//! s    = 2^(⌊log₂ w⌋ + 1)
//! pick = the point of (sZ)^d that is nearest to c
//! ```

use hitset_online::{Algorithm, Error, Guarantee, Turn};

use crate::Lattice;

/// `close-to-center`: for an object of width 2^i up to 2^(i+1), open the point nearest its centre
/// whose coordinates are multiples of 2^(i+1).
///
/// - **Preconditions:** cubes, balls or α-fat objects, with d up to
///   [`MAX_DIMENSION`](crate::MAX_DIMENSION). A ball has α = 1/√d.
/// - **Ratio:** ⌊2/α + 2⌋^d·(⌊log₂ M⌋ + 1) for widths in [1, M], deterministic, so against any
///   adversary. Widths below 1 count as one more layer.
/// - **Time and memory:** O(d) for a pick, and no state.
/// - **Source:** De, Mandal and Singh, *New Lower Bound and Algorithms for Online Geometric Hitting
///   Set Problem*, section 5.
/// - **Departures:** an object narrower than 1 gets the nearest integer point, if it holds any.
///
/// The [crate's example](crate) runs it.
#[derive(Clone, Debug, Default)]
pub struct CloseToCenter {
    /// One bit for each layer used.
    layers: u64,
    /// The largest 1/α seen.
    thinness: f64,
}

impl CloseToCenter {
    /// The algorithm.
    pub fn new() -> Self {
        Self::default()
    }
}

impl Algorithm<Lattice> for CloseToCenter {
    fn name(&self) -> &str {
        "close-to-center"
    }

    fn propose(&mut self, turn: &mut Turn<Lattice>) -> Result<(), Error> {
        let range = turn.range();
        let spacing = range.layer_spacing();
        // A spacing is a power of two, and so its layer's own bit.
        self.layers |= spacing as u64;
        self.thinness = self.thinness.max(1.0 / range.fatness());
        let point =
            if spacing > 1 { Some(range.rounded_centre(spacing)) } else { range.any_point() };
        turn.pick(point.map(Into::into));
        Ok(())
    }

    fn guarantee(&self, open: &Lattice) -> Guarantee {
        // The nudge keeps 2√d + 2 from rounding to just under a whole number.
        let per_axis = (2.0 * self.thinness + 2.0 + 1e-9).floor();
        let ratio = libm::pow(per_axis, open.dimension() as f64)
            * f64::from(self.layers.count_ones().max(1));
        Guarantee::new("⌊2/α + 2⌋^d (⌊log₂ M⌋ + 1)").with_ratio(ratio)
    }
}
