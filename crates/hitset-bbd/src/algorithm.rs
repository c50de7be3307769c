//! `bbd` as an algorithm: what it takes, and what it guarantees.
//!
//! A BBD tree over the n sites has depth O(log n). A rectangle R that arrives unserved activates one more cell on the
//! path of each of its sites, so with the aspect ratio ρ:
//!
//! ```text
//! |{ unserved R : p in R }|  ≤  depth + 1      for every site p
//! |sites opened for R|       =  O(ρ)
//! ```
//!
//! Every rectangle holds a site of the optimum, so the ratio is the product of the two.

use hitset_online::{Algorithm, Error, Guarantee, Range, Region, SiteSet, Turn, unsupported};

use crate::{Activation, BbdTree, Frame};

/// `bbd`: online hitting set for axis-aligned rectangles of any size.
///
/// An unserved rectangle activates the highest inactive cells at its corners and above each cell
/// that it crosses, with their siblings, and opens their extremal sites.
///
/// - **Preconditions:** rectangles with four sides. Their aspect ratio ρ need not be known.
/// - **Ratio:** O(ρ log n), deterministic, so against any adversary. Each site lies in at most
///   depth + 1 unserved rectangles.
/// - **Time and memory:** O(n log n) at the first unserved request and over all activations, and
///   O(ρ log² n) for each further one; O(n) memory.
/// - **Source:** De, Singh and Tóth, *Online Hitting Set for Axis-Aligned Squares*, section 4.
/// - **Departures:** cells are half-open, and a step's activations are all decided against the
///   state before it. The paper's arbitrary last site is the one nearest the centre.
///
/// ```
/// use hitset_bbd::{Bbd, Lean, Range, Sites, Solver};
///
/// let sites = Sites::plane([(0.0, 0.0), (1.0, 2.0), (5.0, 5.0)])?;
/// let mut solver = Solver::new(sites, Lean::new(Bbd::new()));
/// let decision = solver.serve(&Range::rectangle(4.0, 4.0, 6.0, 6.0)?)?;
/// assert_eq!(decision.opened()[0].index(), 2);
/// # Ok::<(), hitset_bbd::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Bbd {
    activation: Option<Activation>,
    aspect_ratio: f64,
}

impl Bbd {
    /// The algorithm, with nothing built yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The tree and its active cells, once a request has needed them.
    pub fn activation(&self) -> Option<&Activation> {
        self.activation.as_ref()
    }
}

impl Algorithm for Bbd {
    fn name(&self) -> &str {
        "bbd"
    }

    fn admit(&mut self, range: &Range, _: &SiteSet) -> Result<(), Error> {
        match range {
            Range::Rectangle(_) => Ok(()),
            _ => Err(unsupported("bbd", "axis-aligned rectangles", range)),
        }
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        let (range, sites) = (turn.range(), turn.sites());
        let [width, height] = range.bounds().size();
        self.aspect_ratio = self.aspect_ratio.max(width / height).max(height / width);
        let activation =
            self.activation.get_or_insert_with(|| Activation::new(sites, Frame::IDENTITY));
        turn.pick(activation.advance(&range.bounds()));
        // The step has made progress for every site in the rectangle, but need not have hit it.
        if !turn.picks().iter().any(|&site| range.contains(sites.point(site))) {
            turn.pick(sites.central_in(range));
        }
        Ok(())
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        // Each unserved rectangle round a site of the optimum activates one more cell on that site's
        // path, and opens one step's sites and perhaps one more.
        let steps = BbdTree::depth_limit(open.sites().len()) + 1;
        let each = Activation::step_limit(self.aspect_ratio.max(1.0)) + 1.0;
        Guarantee::new("O(ρ log n)").with_ratio(steps as f64 * each)
    }
}
