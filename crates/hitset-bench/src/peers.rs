//! The obvious rule, as a user would write it: ask a tree of the open sites for one in range, and
//! if there is none, open the nearest of all sites.

use anyhow::{Result, anyhow};
use kiddo::{Chebyshev, ImmutableKdTree, MutableKdTree, SquaredEuclidean};
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

/// What serving a request came to.
#[derive(Clone, Copy)]
pub enum Answer {
    Covered(u32),
    Opened(u32),
    Unreachable,
}

/// A loop that serves balls, or squares, given by a centre and a radius or half-side.
pub trait Peer<const K: usize>: Sized {
    fn new(sites: &[[f64; K]]) -> Result<Self>;

    fn serve<const SQUARE: bool>(
        &mut self,
        sites: &[[f64; K]],
        centre: [f64; K],
        size: f64,
    ) -> Result<Answer>;
}

pub struct Kiddo<const K: usize> {
    all: ImmutableKdTree<f64, K>,
    open: MutableKdTree<f64, K>,
}

impl<const K: usize> Peer<K> for Kiddo<K> {
    fn new(sites: &[[f64; K]]) -> Result<Self> {
        Ok(Self {
            all: ImmutableKdTree::new_from_slice(sites).map_err(|error| anyhow!("{error:?}"))?,
            open: MutableKdTree::default(),
        })
    }

    #[inline]
    fn serve<const SQUARE: bool>(
        &mut self,
        sites: &[[f64; K]],
        centre: [f64; K],
        size: f64,
    ) -> Result<Answer> {
        macro_rules! nearest_in_range {
            ($tree:expr) => {{
                let query = $tree.query(&centre);
                let (found, limit) = match SQUARE {
                    true => (query.nearest_one::<Chebyshev<f64>>().execute(), size),
                    false => (query.nearest_one::<SquaredEuclidean<f64>>().execute(), size * size),
                };
                (found.distance <= limit).then_some(found.item)
            }};
        }
        if self.open.size() > 0
            && let Some(site) = nearest_in_range!(self.open)
        {
            return Ok(Answer::Covered(site));
        }
        let Some(site) = nearest_in_range!(self.all) else { return Ok(Answer::Unreachable) };
        self.open.add(&sites[site as usize], site).map_err(|error| anyhow!("{error:?}"))?;
        Ok(Answer::Opened(site))
    }
}

type Tree<const K: usize> = RTree<GeomWithData<[f64; K], u32>>;

pub struct Rstar<const K: usize> {
    all: Tree<K>,
    open: Tree<K>,
}

impl<const K: usize> Peer<K> for Rstar<K> {
    fn new(sites: &[[f64; K]]) -> Result<Self> {
        Ok(Self {
            all: RTree::bulk_load(
                sites.iter().zip(0..).map(|(&at, site)| GeomWithData::new(at, site)).collect(),
            ),
            open: RTree::new(),
        })
    }

    /// An R-tree can stop at the first site in range, which is quicker than finding the nearest.
    #[inline]
    fn serve<const SQUARE: bool>(
        &mut self,
        _: &[[f64; K]],
        centre: [f64; K],
        size: f64,
    ) -> Result<Answer> {
        let square = AABB::from_corners(centre.map(|v| v - size), centre.map(|v| v + size));
        let far =
            |at: &[f64; K]| at.iter().zip(centre).map(|(a, b)| (a - b) * (a - b)).sum::<f64>();
        let open = if SQUARE {
            self.open.locate_in_envelope(square).next()
        } else {
            self.open.locate_within_distance(centre, size * size).next()
        };
        if let Some(site) = open {
            return Ok(Answer::Covered(site.data));
        }
        let nearest =
            self.all.nearest_neighbor(centre).filter(|site| far(site.geom()) <= size * size);
        let Some(&site) =
            nearest.or_else(|| self.all.locate_in_envelope(square).next().filter(|_| SQUARE))
        else {
            return Ok(Answer::Unreachable);
        };
        self.open.insert(site);
        Ok(Answer::Opened(site.data))
    }
}
