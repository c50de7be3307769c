//! The time that is lost on coming to each junction.

use super::{Draft, STRAIGHT};
use crate::road::{Delays, ticks_in_seconds};
use crate::{Mode, Position};

const NO_NEIGHBOUR: u32 = u32::MAX;

/// It tells nearby positions apart, in half their memory, and is never [`NO_NEIGHBOUR`].
fn mark_of([lon, lat]: Position) -> u32 {
    (lon.cast_unsigned().rotate_left(16) ^ lat.cast_unsigned()).min(NO_NEIGHBOUR - 1)
}

#[derive(Clone, Copy)]
struct Junction {
    /// Marks of the first two vertices next to it that differ. Counting edges would not do, since a layer
    /// may have each road twice, once for each direction.
    neighbours: [u32; 2],
    /// It has a third.
    is_fork: bool,
    has_halt: bool,
    lowest_rank: u8,
    highest_rank: u8,
}

pub(super) struct JunctionDelays {
    junctions: Vec<Junction>,
    delays: Delays,
}

impl JunctionDelays {
    pub fn new(draft: &Draft, mode: Mode) -> Self {
        let alone = Junction {
            neighbours: [NO_NEIGHBOUR; 2],
            is_fork: false,
            has_halt: false,
            lowest_rank: u8::MAX,
            highest_rank: 0,
        };
        let mut junctions = vec![alone; draft.positions.len()];
        draft.halts.iter().for_each(|&halt| junctions[halt as usize].has_halt = true);
        for edge in &draft.edges {
            let ([tail, head], rank) = (edge.ends, draft.road(edge).rank);
            let between = if edge.shape == STRAIGHT { &[] } else { draft.shapes.get(edge.shape) };
            let ends = [(tail, between.first(), head), (head, between.last(), tail)];
            for (own, next_vertex, other_end) in ends {
                let neighbour =
                    mark_of(*next_vertex.unwrap_or(&draft.positions[other_end as usize]));
                let junction = &mut junctions[own as usize];
                junction.lowest_rank = junction.lowest_rank.min(rank);
                junction.highest_rank = junction.highest_rank.max(rank);
                match junction
                    .neighbours
                    .iter_mut()
                    .find(|known| [neighbour, NO_NEIGHBOUR].contains(known))
                {
                    Some(slot) => *slot = neighbour,
                    None => junction.is_fork = true,
                }
            }
        }
        Self { junctions, delays: Delays::of(mode) }
    }

    /// In ticks, for those who come on a road of some rank.
    pub fn on_coming_to(&self, junction: u32, rank: u8) -> u32 {
        let Junction { is_fork, has_halt, lowest_rank, highest_rank, .. } =
            self.junctions[junction as usize];
        let at_fork = match is_fork {
            false => 0.0,
            true if rank < highest_rank => self.delays.giving_way,
            true if rank > lowest_rank => self.delays.with_priority,
            true => self.delays.among_equals,
        };
        ticks_in_seconds(at_fork + if has_halt { self.delays.at_a_halt } else { 0.0 })
    }
}
