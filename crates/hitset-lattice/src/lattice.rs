//! Z^d as the sites of a solver.

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use hitset_online::{Error, ErrorKind, OpenSet};

use crate::LatticeRange;
use crate::index::PointIndex;
use crate::range::check_dimension;

/// A point of Z^d. Clones are cheap. It displays as `[1,-2,3]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LatticePoint(Arc<[i64]>);

impl LatticePoint {
    /// The coordinates.
    pub fn coordinates(&self) -> &[i64] {
        &self.0
    }
}

impl From<Vec<i64>> for LatticePoint {
    fn from(coordinates: Vec<i64>) -> Self {
        Self(coordinates.into())
    }
}

impl fmt::Display for LatticePoint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coordinates: Vec<_> = self.0.iter().map(i64::to_string).collect();
        write!(out, "[{}]", coordinates.join(","))
    }
}

/// All of Z^d as sites, and which of them are open. The open ones are kept in k-d trees.
#[derive(Clone, Debug)]
pub struct Lattice {
    dimension: usize,
    order: Vec<LatticePoint>,
    members: HashSet<LatticePoint>,
    index: PointIndex,
}

impl Lattice {
    /// Z^d with every point closed.
    pub fn new(dimension: usize) -> Result<Self, Error> {
        check_dimension(dimension)?;
        Ok(Self {
            dimension,
            order: Vec::new(),
            members: HashSet::new(),
            index: PointIndex::default(),
        })
    }

    /// d.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The open points, in the order in which they were opened.
    pub fn members(&self) -> &[LatticePoint] {
        &self.order
    }
}

impl OpenSet for Lattice {
    type Site = LatticePoint;
    type Range = LatticeRange;

    fn admit(&self, range: &LatticeRange) -> Result<(), Error> {
        if range.centre().len() == self.dimension {
            return Ok(());
        }
        let message = format!(
            "the request has {} coordinates, but the dimension is {}",
            range.centre().len(),
            self.dimension
        );
        Err(Error::new(ErrorKind::Unsupported, message))
    }

    fn open_site_in(&self, range: &LatticeRange) -> Option<LatticePoint> {
        self.index
            .find(|block| range.may_meet(block), |point| range.contains(point))
            .cloned()
            .map(LatticePoint)
    }

    fn any_site_in(&self, range: &LatticeRange) -> Option<LatticePoint> {
        range.any_point().map(LatticePoint::from)
    }

    fn lies_in(&self, site: &LatticePoint, range: &LatticeRange) -> bool {
        range.contains(&site.0)
    }

    fn open(&mut self, site: &LatticePoint) -> bool {
        let is_new = site.0.len() == self.dimension && self.members.insert(site.clone());
        if is_new {
            self.order.push(site.clone());
            self.index.insert(site.0.clone());
        }
        is_new
    }
}
