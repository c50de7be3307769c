use std::collections::HashMap;

use hitset_bbd::{Activation, BbdTree, Frame};
use hitset_online::geom::{Homothet, Overlap};
use hitset_online::{
    Algorithm, Bounds, Error, Guarantee, Point, Range, Region, SiteSet, Template, Turn, unsupported,
};

use crate::{Parallelogram, decompose};

/// `parallelograms`: online hitting set for homothets of any polygon, at any scale.
///
/// The template is [decomposed](decompose). A linear map makes each piece a square, and an unserved
/// range feeds each of its pieces that holds a site to the rectangle algorithm under that map.
///
/// - **Preconditions:** homothets of polygons, which may be non-convex and have holes.
/// - **Ratio:** O(k² log n) for k vertices, deterministic, so against any adversary.
/// - **Time and memory:** a piece's tree is started when the piece first holds a site, in
///   O(n log n) time and 6 bytes a site, and grows only where requests fall. Pieces with the same
///   directions and proportions share a tree.
/// - **Source:** De, Singh and Tóth, *Online Hitting Set for Axis-Aligned Squares*, section 5.
/// - **Departures:** fewer pieces where that is easy. The maps round, so only the polygon itself
///   decides what is inside.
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
    /// Each template's pieces, with the position of each one's tree.
    templates: Vec<(Template, Vec<(Parallelogram, usize)>)>,
    trees: Vec<(Frame, Option<Activation>)>,
}

impl Parallelograms {
    /// The algorithm, with nothing built yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The ratio for a template's homothets among some number of sites, or `None` if it cannot
    /// serve them.
    pub fn ratio(template: &Template, sites: usize) -> Option<f64> {
        decompose(template).ok().map(|pieces| ratio_for(pieces.len(), sites))
    }

    fn learn(&mut self, template: &Template) -> Result<(), Error> {
        let mut trees = HashMap::new();
        let with_tree = |piece: Parallelogram| {
            let tree = trees.entry(proportions(&piece)).or_insert_with(|| {
                let [u, v] = piece.sides();
                self.trees.push((Frame::squaring(u, v), None));
                self.trees.len() - 1
            });
            (piece, *tree)
        };
        let pieces = decompose(template)?.into_iter().map(with_tree).collect();
        self.templates.push((template.clone(), pieces));
        Ok(())
    }
}

/// Each piece takes depth + 1 steps for a site in it, and a step feeds every piece.
fn ratio_for(pieces: usize, sites: usize) -> f64 {
    (pieces * pieces * (BbdTree::depth_limit(sites) + 1)) as f64
        * (Activation::step_limit(1.0) + 1.0)
}

/// The same for pieces that are homothets of each other, to twelve digits.
fn proportions(piece: &Parallelogram) -> [[i64; 2]; 2] {
    let sides = piece.sides();
    let largest = sides.as_flattened().iter().fold(0.0, |most, v| v.abs().max(most));
    let mut sides = sides.map(|side| {
        let side = side.map(|v| (v / largest * 1e12).round() as i64);
        side.max(side.map(i64::saturating_neg))
    });
    sides.sort_unstable();
    sides
}

impl Algorithm for Parallelograms {
    fn name(&self) -> &str {
        "parallelograms"
    }

    fn admit(&mut self, range: &Range, _: &SiteSet) -> Result<(), Error> {
        match range {
            Range::Homothet(copy)
                if self.templates.iter().any(|(known, _)| known == copy.template()) =>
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
        let pieces = self
            .templates
            .iter()
            .filter(|(known, _)| known == copy.template())
            .flat_map(|(_, pieces)| pieces);
        let mut added: HashMap<usize, Vec<_>> = HashMap::new();
        for &(piece, tree) in pieces {
            let (frame, activation) = &mut self.trees[tree];
            let placed = PlacedPiece::new(copy, &piece, *frame);
            let is_hit = |added: &[_]| added.iter().any(|&site| placed.contains(sites.point(site)));
            // Another piece may have just had the shared tree serve this one.
            if added.get(&tree).is_some_and(|added| is_hit(added)) {
                continue;
            }
            let Some(any) = sites.any_in(&placed) else { continue };
            let mut new = activation
                .get_or_insert_with(|| Activation::new(sites, *frame))
                .advance(&placed.square);
            if !is_hit(&new) {
                new.push(any);
            }
            added.entry(tree).or_default().extend(&new);
            turn.pick(new);
        }
        Ok(())
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        let ratios =
            self.templates.iter().map(|(_, pieces)| ratio_for(pieces.len(), open.sites().len()));
        Guarantee::new("O(k² log n)").with_ratio(ratios.sum::<f64>().max(1.0))
    }
}

/// The part of a range in one piece. The piece is a little too large, so that rounding loses no site.
struct PlacedPiece<'a> {
    whole: &'a Homothet,
    frame: Frame,
    square: Bounds,
    bounds: Bounds,
}

impl<'a> PlacedPiece<'a> {
    fn new(whole: &'a Homothet, piece: &Parallelogram, frame: Frame) -> Self {
        let corners = piece.corners().map(|corner| whole.place(corner));
        Self {
            whole,
            frame,
            square: frame.enclose(corners),
            bounds: Bounds::around(corners).padded(),
        }
    }
}

impl Region for PlacedPiece<'_> {
    fn contains(&self, point: Point) -> bool {
        self.square.holds(self.frame.apply(point)) && self.whole.contains(point)
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn overlap(&self, bounds: &Bounds) -> Overlap {
        let meets = self.bounds.intersects(bounds)
            && self.square.intersects(&self.frame.enclose(bounds.corners()));
        if meets { Overlap::Partial } else { Overlap::Outside }
    }
}
