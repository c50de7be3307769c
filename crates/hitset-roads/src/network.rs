//! A network of roads, laid out for searching.

use std::fmt;
use std::ops::Range;

use hitset_online::Point;

use crate::cost::{Cost, Measure, Pace};
use crate::grouped::Grouped;
use crate::position::point_at;
use crate::snap::Index;
use crate::{Position, Prominence};

/// What a junction's number is moved by for its copies, if it has a road for the ends of a trip.
pub(crate) const LEAVING: u32 = 1;
pub(crate) const ARRIVING: u32 = 2;

/// Which way an arc is travelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    /// From its own junction to its head. A search that goes so starts where trips do.
    Forward,
    /// From its head to its own junction. A search that goes so starts where trips end.
    Backward,
}

impl Direction {
    pub fn reversed(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }
}

/// Whether an arc can hold a place. Of the arcs for one edge, only one does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Footing {
    #[default]
    None,
    /// It is in a small part, which holds only the places that are far from a large one.
    Small,
    Large,
}

/// What many arcs have in common.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Kind {
    /// These two are by direction. The delay is at the junction that is come to.
    pub paces: [Option<Pace>; 2],
    pub delays: [u32; 2],
    pub footing: Footing,
    pub is_leaving_copy: bool,
    /// Of the arcs for one edge, only one is drawn.
    pub prominence: Option<Prominence>,
}

impl Kind {
    /// For the same edge, as its other junction has it.
    pub fn reversed(self) -> Self {
        let ([along, against], [at_head, at_tail]) = (self.paces, self.delays);
        Self { paces: [against, along], delays: [at_tail, at_head], ..Self::default() }
    }

    /// The cost of going some length along such an arc, unless it is shut in that direction.
    #[inline]
    pub fn cost(
        &self,
        measure: Measure,
        direction: Direction,
        length: u32,
        comes_to_junction: bool,
    ) -> Option<Cost> {
        let time = self.paces[direction as usize]?.time_for(length);
        let delay = if comes_to_junction { self.delays[direction as usize] } else { 0 };
        Some(measure.cost(time.saturating_add(delay), length))
    }
}

/// An edge, as one of its two junctions has it. Both have it, whichever way it may be travelled.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Arc {
    pub head: u32,
    pub length: u32,
    pub kind: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lengths {
    pub all_km: f64,
    /// Of the roads that could hold a place, but are in no large part.
    pub apart_km: f64,
}

/// An edge with its shape. Unless it is only to be drawn, it can hold a place.
#[derive(Clone, Copy)]
pub(crate) struct Street<'a> {
    pub tail: u32,
    /// Its position among all the arcs.
    pub number: u32,
    pub arc: Arc,
    pub ends: [Position; 2],
    pub between: &'a [Position],
}

impl Street<'_> {
    pub fn vertices(&self) -> impl Iterator<Item = Position> + Clone {
        let [first, last] = self.ends;
        [first].into_iter().chain(self.between.iter().copied()).chain([last])
    }
}

/// The roads of one mode, ready to be searched. It takes about 12 bytes for each junction, 24 for each
/// edge between two junctions, and 8 for each vertex along an edge.
pub struct Network {
    /// These two are by junction.
    pub(crate) positions: Vec<Position>,
    pub(crate) arcs: Grouped<Arc>,
    pub(crate) kinds: Vec<Kind>,
    pub(crate) shapes: Grouped<Position>,
    /// One arc of each edge that is not straight, in order, each with the number of its shape.
    pub(crate) shape_of_arc: Vec<(u32, u32)>,
    pub(crate) lengths: Lengths,
    pub(crate) index: Index,
}

impl Network {
    /// With the copies of those on private roads.
    pub(crate) fn junction_count(&self) -> usize {
        self.positions.len()
    }

    /// The length of all its roads.
    pub fn length_km(&self) -> f64 {
        self.lengths.all_km
    }

    /// The length of those that lie in scraps and small parts, and lead to no large one and back.
    pub fn length_apart_km(&self) -> f64 {
        self.lengths.apart_km
    }

    /// The places where roads meet or end, from south to north. Those that only a motorway, a ferry or
    /// another road that holds no place leads to are left out.
    pub fn junctions(&self) -> Vec<Point> {
        let mut is_on_a_street = vec![false; self.junction_count()];
        if !is_on_a_street.is_empty() {
            self.for_each_street(self.all_junctions(), |street| {
                is_on_a_street[street.tail as usize] = true;
                is_on_a_street[street.arc.head as usize] = true;
            });
        }
        let on_streets = self.positions.iter().zip(is_on_a_street).filter(|&(_, is_kept)| is_kept);
        let mut positions: Vec<_> = on_streets.map(|(&position, _)| position).collect();
        positions.sort_unstable_by_key(|&[lon, lat]| (lat, lon));
        positions.dedup();
        positions.into_iter().map(point_at).collect()
    }

    #[inline]
    pub(crate) fn kind(&self, arc: Arc) -> &Kind {
        &self.kinds[arc.kind as usize]
    }

    /// Visits the streets that some junctions have, of which there is at least one.
    pub(crate) fn for_each_street<'a>(
        &'a self,
        junctions: Range<u32>,
        visit: impl FnMut(Street<'a>),
    ) {
        self.for_each_edge(junctions, |kind| kind.footing != Footing::None, visit);
    }

    /// The same for the arcs of any wanted kinds, each of which must be the arc that has its edge's shape.
    #[inline]
    pub(crate) fn for_each_edge<'a>(
        &'a self,
        junctions: Range<u32>,
        is_wanted: impl Fn(&Kind) -> bool,
        mut visit: impl FnMut(Street<'a>),
    ) {
        let first_arc = self.arcs.span(junctions.start).start;
        let mut shapes =
            &self.shape_of_arc[self.shape_of_arc.partition_point(|&(arc, _)| arc < first_arc)..];
        for tail in junctions {
            for (number, &arc) in self.arcs.span(tail).zip(self.arcs.get(tail)) {
                let between = match shapes {
                    [(bent, shape), later @ ..] if *bent == number => {
                        shapes = later;
                        self.shapes.get(*shape)
                    }
                    _ => &[],
                };
                if is_wanted(self.kind(arc)) {
                    let ends = [tail, arc.head].map(|junction| self.positions[junction as usize]);
                    visit(Street { tail, number, arc, ends, between });
                }
            }
        }
    }

    pub(crate) fn all_junctions(&self) -> Range<u32> {
        0..self.junction_count() as u32
    }

    /// At most so many places on the streets, one on each of an even sample. Where many people live, the
    /// streets are short.
    pub(crate) fn sample_places(&self, most: usize) -> Vec<Point> {
        let mut count = 0_usize;
        self.for_each_street(self.all_junctions(), |_| count += 1);
        let (stride, mut places, mut seen) = (count.div_ceil(most.max(1)), Vec::new(), 0);
        self.for_each_street(self.all_junctions(), |street| {
            if seen % stride == 0 && places.len() < most {
                let middle = street.between.get(street.between.len() / 2);
                places.push(point_at(middle.copied().unwrap_or(street.ends[0])));
            }
            seen += 1;
        });
        places
    }
}

impl fmt::Debug for Network {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Network")
            .field("junctions", &self.junction_count())
            .finish_non_exhaustive()
    }
}
