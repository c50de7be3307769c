//! `layered-es`, for homothets of a regular polygon.
//!
//! A homothet R of a regular k-gon is covered by at most k + 1 translates at the scale of its layer. They go in a random order
//! to that layer's `algo-es`, whose ratio is c:
//!
//! ```text
//! layer(R)        = ⌊log₂ scale(R)⌋
//! expected ratio  = Σ over the layers in use of (k + 1)²·c
//! ```

use hitset_online::geom::exact::power_of_two_below;
use hitset_online::{
    Algorithm, Error, Guarantee, Range, Region, SiteSet, Template, Turn, unsupported,
};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::shrunk::ShrunkCopy;
use crate::tiles::{Tiles, decline, regular};

/// `layered-es`: online hitting set for homothets of a regular k-gon.
///
/// An unserved range is replaced by its [`shrunk_set`](crate::shrunk_set), whose members go in a random order to
/// [`AlgoEs`](crate::AlgoEs) for their scale.
///
/// - **Preconditions:** homothets of a [`Template::regular`] with k ≥ 4. The spread M of the scales
///   need not be known.
/// - **Ratio:** O(k² log M log n) expected, against requests that do not depend on its choices. For
///   the run in hand it is n.
/// - **Time and memory:** those of `algo-es` for k + 1 translates a request, and for each layer.
/// - **Source:** De, Mandal and Singh, *New Lower Bound and Algorithms for Online Geometric Hitting
///   Set Problem*, section 6.2.
/// - **Departures:** those of `algo-es`; layers may have negative indices.
///
/// ```
/// use hitset_kgon::{LayeredEs, Range, Sites, Solver, Template};
///
/// let pentagon = Template::regular(5, 90.0)?;
/// let mut solver = Solver::new(Sites::plane([(0.0, 0.0), (9.0, 0.0)])?, LayeredEs::new(0));
/// assert_eq!(solver.serve(&Range::homothet(&pentagon, 8.0, 0.0, 3.0)?)?.opened()[0].index(), 1);
/// # Ok::<(), hitset_kgon::Error>(())
/// ```
#[derive(Debug)]
pub struct LayeredEs {
    rng: ChaCha8Rng,
    layers: Vec<(Template, f64, Tiles)>,
}

impl LayeredEs {
    /// The algorithm. The same seed and requests give the same run.
    pub fn new(seed: u64) -> Self {
        Self { rng: ChaCha8Rng::seed_from_u64(seed), layers: Vec::new() }
    }
}

impl Algorithm for LayeredEs {
    fn name(&self) -> &str {
        "layered-es"
    }

    fn admit(&mut self, range: &Range, _: &SiteSet) -> Result<(), Error> {
        regular(range)
            .map(drop)
            .ok_or_else(|| unsupported("layered-es", "homothets of regular:K with K ≥ 4", range))
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        let (Some((copy, vertices)), sites) = (regular(turn.range()), turn.sites()) else {
            return Ok(());
        };
        let scale = power_of_two_below(copy.scale());
        let known =
            self.layers.iter().position(|layer| layer.1 == scale && &layer.0 == copy.template());
        let layer = known.unwrap_or_else(|| {
            self.layers.push((copy.template().clone(), scale, Tiles::new(vertices, scale)));
            self.layers.len() - 1
        });
        let mut shrunk = ShrunkCopy::all_of(turn.range());
        shrunk.shuffle(&mut self.rng);
        for translate in &shrunk {
            // The whole range held no open site, so only this request's picks can serve a part.
            if !turn.picks().iter().any(|&site| translate.contains(sites.point(site))) {
                let Some(picks) = self.layers[layer].2.pick(sites, translate) else {
                    return decline(turn);
                };
                turn.pick(picks);
            }
        }
        Ok(())
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        // The translate with the optimum's site comes first once in k + 1 times, and all of them may open sites.
        let of_layer = |(template, _, tiles): &(Template, f64, Tiles)| {
            let copies = template.as_regular().map_or(0, <[_]>::len) + 1;
            (copies * copies) as f64 * tiles.ratio(open.sites().len())
        };
        let ratio: f64 = self.layers.iter().map(of_layer).sum();
        // An unlucky order has no bound but that no site opens twice.
        Guarantee::new("O(k² log M log n) expected")
            .with_ratio(open.sites().len().max(1) as f64)
            .with_expected_ratio(ratio.max(1.0), 0.0)
    }
}
