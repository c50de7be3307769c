//! The ways that a network is made of, as a map has them.

use std::collections::HashMap;

use hitset_model::Pairs;
use hitset_online::{Error, ErrorKind, Point};

use crate::position::position_of;
use crate::{Passage, Position, Road};

/// Roads, each of which runs through some nodes. They join where they share a node, and never where they
/// only cross.
#[derive(Clone, Debug, Default)]
pub struct Ways {
    /// By way.
    pub(crate) roads: Vec<Road>,
    pub(crate) nodes: Pairs,
    /// By node.
    pub(crate) positions: Vec<Option<Position>>,
    pub(crate) passages: Vec<(u32, Passage)>,
    /// The nodes of the lines that were added.
    node_at: HashMap<Position, u32>,
}

impl Ways {
    /// The most nodes that the ways may have between them. Every number in a network then fits 32 bits.
    pub const MAX_NODES: usize = 1 << 28;

    /// `nodes` has a list for each road. A node without a position is one that a clipped extract lacks,
    /// and its ways end on both sides of it.
    pub fn new(
        roads: Vec<Road>,
        nodes: Pairs,
        positions: Vec<Option<Position>>,
        passages: Vec<(u32, Passage)>,
    ) -> Result<Self, Error> {
        let highest = nodes.iter().flatten().chain(passages.iter().map(|(node, _)| node)).max();
        if roads.len() != nodes.len()
            || highest.is_some_and(|&node| node as usize >= positions.len())
        {
            let message =
                "each road needs a list of nodes, and each node an entry among the positions";
            return Err(Error::new(ErrorKind::Value, message));
        }
        let ways = Self { roads, nodes, positions, passages, node_at: HashMap::new() };
        ways.check_size().map(|()| ways)
    }

    /// Adds a road by its longitudes and latitudes. It joins the other lines at every vertex that it shares
    /// with one, to a ten-millionth of a degree.
    pub fn add_line(
        &mut self,
        road: Road,
        vertices: impl IntoIterator<Item = [f64; 2]>,
    ) -> Result<(), Error> {
        let mut nodes = Vec::new();
        for [lon, lat] in vertices {
            let position = position_of(Point::lon_lat(lon, lat)?);
            nodes.push(*self.node_at.entry(position).or_insert_with(|| {
                self.positions.push(Some(position));
                self.positions.len() as u32 - 1
            }));
        }
        self.roads.push(road);
        self.nodes.push(nodes);
        self.check_size()
    }

    /// How many ways there are.
    pub fn len(&self) -> usize {
        self.roads.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.roads.is_empty()
    }

    /// How many of them have a node without a position.
    pub fn clipped_count(&self) -> usize {
        let is_absent = |&node: &u32| self.positions[node as usize].is_none();
        self.nodes.iter().filter(|nodes| nodes.iter().any(is_absent)).count()
    }

    fn check_size(&self) -> Result<(), Error> {
        if self.nodes.total() <= Self::MAX_NODES {
            return Ok(());
        }
        let message = format!("the roads have more than the limit of {} nodes", Self::MAX_NODES);
        Err(Error::new(ErrorKind::Limit, message))
    }
}
