//! `algo-es`, for translates of a regular polygon.
//!
//! The extreme sites E(σ, a) of a tile σ for an apex a are ranked as a path. For a translate R that arrives unserved, and each
//! tile σ that has a site in R:
//!
//! ```text
//! a          = an apex of σ that lies in R
//! pick(R, σ) = the site of R ∩ E(σ, a) with the greatest rank
//! ```

use hitset_online::{
    Algorithm, Error, ErrorKind, Guarantee, Range, SiteSet, Template, Turn, unsupported,
};

use crate::tiles::{Tiles, decline, regular};

/// `algo-es`: online hitting set for translates of a regular k-gon.
///
/// The plane is cut into small tiles. A translate that meets a tile holds one of four *apexes* round
/// it, and meets the tile's extreme sites for that apex in a run. From each tile, the site of
/// highest rank in that run is opened.
///
/// - **Preconditions:** homothets of one [`Template::regular`] with k ≥ 4, all at one scale.
/// - **Ratio:** 4m·(⌊log₂ n⌋ + 1), where m is 81 for k = 5 or 6 and 25 otherwise; deterministic, so
///   against any adversary.
/// - **Time and memory:** an unserved request visits the sites in it. A tile of t sites takes
///   O(t log t + t·k²) at worst when first needed, and keeps 32 bytes a site at most.
/// - **Source:** De, Mandal and Singh, *New Lower Bound and Algorithms for Online Geometric Hitting
///   Set Problem*, section 6.1.
/// - **Departures:** the extreme sites come from an exact Graham scan, because the paper's can all
///   miss a range when sites coincide or line up. Tiles turn with the polygon, and m is larger.
///
/// ```
/// use hitset_kgon::{AlgoEs, Range, Sites, Solver, Template};
///
/// let hexagon = Template::regular(6, 0.0)?;
/// let mut solver = Solver::new(Sites::plane([(0.0, 0.0), (5.0, 0.0)])?, AlgoEs::new());
/// assert_eq!(solver.serve(&Range::homothet(&hexagon, 4.0, 0.0, 2.0)?)?.opened()[0].index(), 1);
/// # Ok::<(), hitset_kgon::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct AlgoEs {
    shape: Option<(Template, f64, Tiles)>,
}

impl AlgoEs {
    /// The algorithm. The first request fixes its polygon and scale.
    pub fn new() -> Self {
        Self::default()
    }
}

impl Algorithm for AlgoEs {
    fn name(&self) -> &str {
        "algo-es"
    }

    fn admit(&mut self, range: &Range, _: &SiteSet) -> Result<(), Error> {
        let (copy, vertices) = regular(range)
            .ok_or_else(|| unsupported("algo-es", "translates of regular:K with K ≥ 4", range))?;
        let (template, scale, _) = self.shape.get_or_insert_with(|| {
            (copy.template().clone(), copy.scale(), Tiles::new(vertices, copy.scale()))
        });
        if template == copy.template() && *scale == copy.scale() {
            return Ok(());
        }
        let message = format!(
            "algo-es serves translates of one polygon, but {} at scale {} follows {template} at scale {scale}",
            copy.template(),
            copy.scale()
        );
        Err(Error::new(ErrorKind::Unsupported, message))
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        if let Some((_, _, tiles)) = &mut self.shape {
            let Some(picks) = tiles.pick(turn.sites(), turn.range()) else { return decline(turn) };
            turn.pick(picks);
        }
        Ok(())
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        let ratio =
            self.shape.as_ref().map_or(1.0, |(_, _, tiles)| tiles.ratio(open.sites().len()));
        Guarantee::new("O(log n)").with_ratio(ratio)
    }
}
