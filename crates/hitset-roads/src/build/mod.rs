//! Makes a network of some ways, in three steps.
//!
//! 1. [`contract`] keeps the nodes where something happens as junctions, and the chains between them as edges.
//! 2. [`parts`] finds which edges can hold a place, and which are only for the ends of a trip.
//! 3. [`assemble`] lays the edges out for searching.

mod assemble;
mod components;
mod contract;
mod delay;
mod parts;

use hitset_online::{Error, ErrorKind};

use crate::grouped::Grouped;
use crate::network::Footing;
use crate::{Mode, Network, Position, Road, Ways};

/// The shape of an edge that has no vertex between its junctions.
const STRAIGHT: u32 = u32::MAX;

/// A stretch of road from one junction to another.
#[derive(Clone, Copy, Debug)]
struct Edge {
    ends: [u32; 2],
    length: u32,
    /// These two are positions in the draft's own lists.
    road: u32,
    shape: u32,
    is_for_ends: bool,
    footing: Footing,
}

/// A network while it is made.
struct Draft {
    /// By junction.
    positions: Vec<Position>,
    /// The junctions that have signals or a stop sign.
    halts: Vec<u32>,
    edges: Vec<Edge>,
    roads: Vec<Road>,
    /// The vertices between an edge's junctions.
    shapes: Grouped<Position>,
}

impl Draft {
    fn road(&self, edge: &Edge) -> &Road {
        &self.roads[edge.road as usize]
    }
}

impl Network {
    /// The network of some ways, which are for one mode. It is an error if none of them can hold a place.
    /// `progress` is told the share that is done.
    pub fn new(mode: Mode, ways: Ways, progress: &mut dyn FnMut(f64)) -> Result<Self, Error> {
        let mut draft = contract::contract(ways);
        progress(0.3);
        let lengths = parts::classify(&mut draft);
        if draft.edges.iter().all(|edge| edge.footing == Footing::None) {
            let message = "it has no road that a place can get onto, as none can onto a motorway, a tunnel or a ferry";
            return Err(Error::new(ErrorKind::Value, message));
        }
        progress(0.6);
        let network = assemble::assemble(draft, mode, lengths);
        progress(1.0);
        Ok(network)
    }
}
