//! Finds which edges can hold a place, and which are only for the ends of a trip.
//!
//! A part is a strongly connected component, so every trip within one has a route. A place goes on a large
//! part, such as each island has, and never on a scrap, such as a car park whose entrance is not mapped.
//!
//! A part's core is its largest piece that is strongly connected by public roads alone. The rest of it is
//! private, or lies behind something that is, and may only start or end a trip.

use super::components::strong_components;
use super::{Draft, Edge};
use crate::cost::{ticks, value_of};
use crate::grouped::Grouped;
use crate::network::{Footing, Lengths};

/// A part with so many kilometres of road is large, and so is one with this share of the largest's.
const LARGE_KM: f64 = 20.0;
const LARGE_SHARE: f64 = 0.25;
/// One that is not large, and has fewer than these, is a scrap.
const LEAST_KM: f64 = 1.0;

/// The components that some of the edges make.
struct Components {
    /// By junction.
    numbers: Vec<u32>,
    /// By component: the length of its edges that could hold a place, or 42,000 km if that is less.
    lengths: Vec<u32>,
}

impl Components {
    fn of(draft: &Draft, is_included: impl Fn(&Edge) -> bool + Copy) -> Self {
        let edges = draft.edges.iter().filter(move |edge| is_included(edge));
        let arcs = edges.clone().flat_map(|edge| {
            let ([tail, head], [along, against]) = (edge.ends, draft.road(edge).paces);
            [along.map(|_| (tail, head)), against.map(|_| (head, tail))].into_iter().flatten()
        });
        let numbers = strong_components(&Grouped::of(draft.positions.len(), arcs));
        let mut components = Self { lengths: vec![0; numbers.len()], numbers };
        for edge in edges.filter(|edge| draft.road(edge).holds_places) {
            if let Some(component) = components.holding(edge) {
                components.lengths[component] =
                    components.lengths[component].saturating_add(edge.length);
            }
        }
        components
    }

    /// The component that has both ends of an edge, if one has.
    fn holding(&self, edge: &Edge) -> Option<usize> {
        let [tail, head] = edge.ends.map(|junction| self.numbers[junction as usize]);
        (tail == head).then_some(tail as usize)
    }
}

pub(super) fn classify(draft: &mut Draft) -> Lengths {
    let parts = Components::of(draft, |_| true);
    if draft.edges.iter().any(|edge| edge.is_for_ends) {
        keep_to_the_cores(draft, &parts);
    }
    let largest = parts.lengths.iter().copied().max().unwrap_or(0);
    let large = f64::from(ticks(LARGE_KM)).min(LARGE_SHARE * f64::from(largest));
    let mut lengths = Lengths::default();
    for edge in &mut draft.edges {
        let holds_places = draft.roads[edge.road as usize].holds_places;
        edge.footing = match parts.holding(edge).map_or(0, |part| parts.lengths[part]) {
            _ if !holds_places => Footing::None,
            // Where no road leads back to where it began, this takes in every edge.
            length if f64::from(length) >= large => Footing::Large,
            length if length >= ticks(LEAST_KM) => Footing::Small,
            _ => Footing::None,
        };
        lengths.all_km += value_of(edge.length);
        if holds_places && edge.footing != Footing::Large {
            lengths.apart_km += value_of(edge.length);
        }
    }
    lengths
}

/// Marks the edges of each part that are not in its core.
fn keep_to_the_cores(draft: &mut Draft, parts: &Components) {
    let public = Components::of(draft, |edge| !edge.is_for_ends);
    // A component is numbered by one of its junctions, so each part starts with a piece of its own.
    let mut cores = public.numbers.clone();
    for (&part, &piece) in parts.numbers.iter().zip(&public.numbers) {
        let core = &mut cores[part as usize];
        if public.lengths[piece as usize] > public.lengths[*core as usize] {
            *core = piece;
        }
    }
    for edge in &mut draft.edges {
        let is_outside_core = |part: usize| public.holding(edge) != Some(cores[part] as usize);
        edge.is_for_ends |= parts.holding(edge).is_some_and(is_outside_core);
    }
}
