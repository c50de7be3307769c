//! `parallelograms`, for homothets of any polygon.
//!
//! The template T is a union of m parallelograms, and a linear map f_i makes piece i a square. With c as the ratio of `bbd`
//! for squares:
//!
//! ```text
//! T     = P_1 ∪ … ∪ P_m,      f_i(P_i) a square
//! ratio = m²·c
//! ```
//!
//! One factor m is for the pieces that may hold a site of the optimum, and the other for the pieces that each step feeds.

use hitset_bbd::{Activation, BbdTree};
use hitset_online::{
    Algorithm, Error, Guarantee, Range, Region, SiteSet, Template, Turn, unsupported,
};

use crate::decompose::Pieces;
use crate::piece::PlacedPiece;
use crate::trees::Trees;

/// `parallelograms`: online hitting set for homothets of any polygon, at any scale.
///
/// The template is [decomposed](crate::decompose()). A linear map makes each piece a square, and an unserved
/// range feeds each of its pieces that holds a site to the rectangle algorithm under that map.
///
/// - **Preconditions:** homothets of polygons, which may be non-convex and have holes.
/// - **Ratio:** O(k² log n) for k vertices, deterministic, so against any adversary.
/// - **Time and memory:** a piece's tree is started when the piece first holds a site, in
///   O(n log n) time and 14 to 30 bytes a site, and grows only where requests fall. Pieces with the same
///   directions and proportions share a tree. Past 16 trees and 400 MiB, further ones are built anew
///   for each use.
/// - **Source:** De, Singh and Tóth, *Online Hitting Set for Axis-Aligned Squares*, section 5.
/// - **Departures:** fewer pieces where that is easy. Past 32 vertices the pieces are layered, and one is
///   passed over if larger ones hold all its sites. Sites that a map would merge or swap are moved apart.
///
/// ```
/// use hitset_polygon::{Lean, Parallelograms, Range, Sites, Solver, Template};
///
/// let ell = Template::polygon(&[vec![[0., 0.], [2., 0.], [2., 1.], [1., 1.], [1., 2.], [0., 2.]]])?;
/// let sites = Sites::plane([(15.0, 15.0), (5.0, 15.0)])?;
/// let mut solver = Solver::new(sites, Lean::new(Parallelograms::new()));
/// assert_eq!(solver.serve(&Range::homothet(&ell, 0.0, 0.0, 10.0)?)?.opened()[0].index(), 1);
/// # Ok::<(), hitset_polygon::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Parallelograms {
    shapes: Vec<Shape>,
    trees: Trees,
    /// The most sites that one piece has called for in one step.
    most_picks: usize,
}

#[derive(Clone, Debug)]
struct Shape {
    template: Template,
    pieces: Pieces,
    /// By piece: the position of its tree.
    trees: Vec<usize>,
}

impl Parallelograms {
    /// The algorithm, with nothing built yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The ratio for a template's homothets among some number of sites, or `None` if it cannot
    /// serve them.
    pub fn ratio(template: &Template, sites: usize) -> Option<f64> {
        Pieces::of(template).ok().map(|pieces| ratio_for(pieces.all.len(), sites, 0))
    }

    fn learn(&mut self, template: &Template) -> Result<(), Error> {
        let pieces = Pieces::of(template)?;
        let trees = pieces.all.iter().map(|piece| self.trees.find_or_add(piece)).collect();
        self.shapes.push(Shape { template: template.clone(), pieces, trees });
        Ok(())
    }
}

/// Each piece takes depth + 1 steps for a site in it, and a step feeds every piece. The limit on what a
/// piece then opens is for squares, so what has been seen counts too, in case rounding has made one thin.
fn ratio_for(pieces: usize, sites: usize, most_picks: usize) -> f64 {
    let picks = (Activation::step_limit(1.0) + 1.0).max(most_picks as f64);
    (pieces * pieces * (BbdTree::depth_limit(sites) + 1)) as f64 * picks
}

impl Algorithm for Parallelograms {
    fn name(&self) -> &str {
        "parallelograms"
    }

    fn admit(&mut self, range: &Range, _: &SiteSet) -> Result<(), Error> {
        match range {
            Range::Homothet(copy)
                if self.shapes.iter().any(|shape| shape.template == *copy.template()) =>
            {
                Ok(())
            }
            Range::Homothet(copy) if copy.template().as_polygon().is_some() => {
                self.learn(copy.template())
            }
            _ => Err(unsupported("parallelograms", "homothets of a polygon", range)),
        }
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        let (Range::Homothet(copy), sites) = (turn.range(), turn.sites()) else { return Ok(()) };
        let Some(shape) = self.shapes.iter().find(|shape| shape.template == *copy.template())
        else {
            return Ok(());
        };
        if !shape.pieces.is_exact {
            turn.decline("the template has detail too fine to cut into pieces exactly");
            turn.pick(sites.central_in(copy));
            return Ok(());
        }
        // The proof needs each site to be in a piece that takes a step, and no more than that.
        let mut unstepped = Vec::new();
        if shape.pieces.is_layered {
            sites.for_each_in(copy, |site, point| unstepped.push((site, point)));
        }
        for (piece, &tree) in shape.pieces.all.iter().zip(&shape.trees) {
            let placed = PlacedPiece { whole: copy, piece };
            let any = match shape.pieces.is_layered {
                true => unstepped
                    .extract_if(.., |(_, point)| placed.contains(*point))
                    .map(|(site, _)| site)
                    .min(),
                false => sites.any_in(&placed),
            };
            let Some(any) = any else { continue };
            let mut new = self.trees.advance(tree, &placed, sites);
            if !new.iter().any(|&site| placed.contains(sites.point(site))) {
                new.push(any);
            }
            self.most_picks = self.most_picks.max(new.len());
            turn.pick(new);
        }
        Ok(())
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        let ratio =
            |shape: &Shape| ratio_for(shape.pieces.all.len(), open.sites().len(), self.most_picks);
        Guarantee::new("O(k² log n)")
            .with_ratio(self.shapes.iter().map(ratio).sum::<f64>().max(1.0))
    }
}
