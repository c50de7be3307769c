//! Lays a draft's edges out as arcs by junction, with neighbours close together in memory.
//!
//! An edge that is for the ends of a trip is laid out twice. Its leaving copy leads into the public roads
//! and is never entered from them, and its arriving copy is entered from them and never leads back. So a
//! plain search cannot take a short cut through a private road.

use rustc_hash::FxHashMap;

use super::delay::JunctionDelays;
use super::{Draft, STRAIGHT};
use crate::cost::Pace;
use crate::grouped::Grouped;
use crate::network::{ARRIVING, Arc, Footing, Kind, LEAVING, Lengths, Network};
use crate::position::Extent;
use crate::snap::Index;
use crate::{Mode, Position};

/// The junctions under their final numbers.
struct Layout {
    /// By junction of the draft. Any copies come right after it.
    numbers: Vec<u32>,
    positions: Vec<Position>,
    /// The final numbers of those that have copies.
    copied: Vec<u32>,
}

impl Layout {
    fn of(draft: &Draft) -> Self {
        let mut has_copies = vec![false; draft.positions.len()];
        for edge in draft.edges.iter().filter(|edge| edge.is_for_ends) {
            edge.ends.into_iter().for_each(|junction| has_copies[junction as usize] = true);
        }
        let extent = draft.positions.iter().fold(Extent::EMPTY, |all, &own| all.with(own));
        let mut order: Vec<(u32, u32)> =
            draft.positions.iter().map(|&own| extent.hilbert_rank(own)).zip(0..).collect();
        order.sort_unstable();
        let (mut numbers, mut positions, mut copied) =
            (vec![0; order.len()], Vec::new(), Vec::new());
        for junction in order.into_iter().map(|(_, junction)| junction as usize) {
            numbers[junction] = positions.len() as u32;
            copied.extend(has_copies[junction].then_some(numbers[junction]));
            let count = if has_copies[junction] { 3 } else { 1 };
            positions.extend(std::iter::repeat_n(draft.positions[junction], count));
        }
        Self { numbers, positions, copied }
    }

    /// Each copy of each edge: the edge's number, what its junctions are moved by, and their final numbers.
    fn copies<'a>(&'a self, draft: &'a Draft) -> impl Iterator<Item = (usize, u32, [u32; 2])> + 'a {
        draft.edges.iter().enumerate().flat_map(move |(number, edge)| {
            let shifts = if edge.is_for_ends { LEAVING..=ARRIVING } else { 0..=0 };
            shifts.map(move |shift| {
                (number, shift, edge.ends.map(|end| self.numbers[end as usize] + shift))
            })
        })
    }

    /// The steps from a leaving copy to its junction, and from there to the arriving copy.
    fn links(&self) -> impl Iterator<Item = [u32; 2]> {
        self.copied.iter().flat_map(|&own| [[own + LEAVING, own], [own, own + ARRIVING]])
    }
}

pub(super) fn assemble(draft: Draft, mode: Mode, lengths: Lengths) -> Network {
    let (layout, delays) = (Layout::of(&draft), JunctionDelays::new(&draft, mode));
    let (mut kinds, mut kind_numbers, mut shape_of_arc) =
        (Vec::new(), FxHashMap::default(), Vec::new());
    let ends = layout.copies(&draft).map(|(.., ends)| ends).chain(layout.links());
    let arcs = Grouped::sorted(layout.positions.len(), ends.flatten(), |place| {
        let mut add = |[tail, head]: [u32; 2], length: u32, kind: Kind| {
            let [along, against] = [kind, kind.reversed()].map(|kind| {
                *kind_numbers.entry(kind).or_insert_with(|| {
                    kinds.push(kind);
                    kinds.len() as u32 - 1
                })
            });
            place(head, Arc { head: tail, length, kind: against });
            place(tail, Arc { head, length, kind: along })
        };
        for (number, shift, ends) in layout.copies(&draft) {
            let edge = &draft.edges[number];
            let (road, [tail, head]) = (draft.road(edge), edge.ends);
            let kind = Kind {
                paces: road.paces,
                delays: [head, tail].map(|end| delays.on_coming_to(end, road.rank)),
                footing: if shift == ARRIVING { Footing::None } else { edge.footing },
                is_leaving_copy: shift == LEAVING,
                prominence: road.prominence.filter(|_| shift != ARRIVING),
            };
            let arc = add(ends, edge.length, kind);
            if edge.shape != STRAIGHT && shift != ARRIVING {
                shape_of_arc.push((arc, edge.shape));
            }
        }
        let link = Kind { paces: [Some(Pace::FASTEST), None], ..Kind::default() };
        layout.links().for_each(|ends| _ = add(ends, 0, link));
    });
    shape_of_arc.sort_unstable();
    let (Draft { shapes, .. }, Layout { positions, .. }) = (draft, layout);
    let mut network =
        Network { positions, arcs, kinds, shapes, shape_of_arc, lengths, index: Index::default() };
    network.index = Index::of(&network);
    network
}
