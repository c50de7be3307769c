//! For each two open sites, the request that is cheapest to move from the one to the other.
//!
//! A path in a flow then runs from site to site, however many requests each has. An edge keeps its
//! requests in a heap, in an order that does not depend on the prices. Those that have left stay in it until
//! they come to the top.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;
use rustc_hash::FxHashMap;

use super::ledger::{Ledger, SiteRate};
use crate::travel::trips_of;

/// A request that could move along an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Mover {
    /// What that would cost for each unit.
    pub extra: OrderedFloat<f64>,
    pub request: u32,
    /// What a unit costs at the edge's end.
    pub rate: OrderedFloat<f64>,
}

#[derive(Default)]
pub(super) struct Edge {
    pub ends: [u32; 2],
    movers: BinaryHeap<Reverse<Mover>>,
}

pub(super) struct Edges {
    pub all: Vec<Edge>,
    positions: FxHashMap<[u32; 2], u32>,
    vacant: Vec<u32>,
    /// By end, and then by site: the edges that start there, or end there.
    pub at: [Vec<Vec<u32>>; 2],
    /// By request, or none at all: it stays where it is.
    pub is_pinned: Vec<bool>,
    /// By site: how far it is in the current search, and by which edge. It is all unreached between searches.
    pub labels: Vec<(f64, u32)>,
}

impl Edges {
    pub const UNREACHED: (f64, u32) = (f64::INFINITY, u32::MAX);

    /// `site_count` includes nowhere.
    pub fn new(site_count: usize) -> Self {
        let (all, positions, vacant, is_pinned) = Default::default();
        Self {
            all,
            positions,
            vacant,
            is_pinned,
            at: [0, 1].map(|_| vec![Vec::new(); site_count]),
            labels: vec![Self::UNREACHED; site_count],
        }
    }

    fn between(&mut self, ends: [u32; 2]) -> usize {
        *self.positions.entry(ends).or_insert_with(|| {
            let position = self.vacant.pop().unwrap_or_else(|| {
                self.all.push(Edge::default());
                self.all.len() as u32 - 1
            });
            self.all[position as usize].ends = ends;
            (0..2).for_each(|end| self.at[end][ends[end] as usize].push(position));
            position
        }) as usize
    }

    fn remove_site(&mut self, site: usize) {
        for end in 0..2 {
            while let Some(position) = self.at[end][site].pop() {
                let edge = &mut self.all[position as usize];
                edge.movers.clear();
                self.at[1 - end][edge.ends[1 - end] as usize].retain(|&own| own != position);
                self.positions.remove(&edge.ends);
                self.vacant.push(position);
            }
        }
    }
}

impl Ledger<'_> {
    fn can_move(&self, edges: &Edges, [from, to]: [u32; 2], mover: &Mover) -> bool {
        let request = mover.request as usize;
        // A request's penalty may have changed since.
        self.portion(request, from)
            .is_some_and(|portion| mover.extra.0 == mover.rate.0 - portion.rate)
            && (to != self.nowhere || mover.rate.0 == self.penalty_rate(request))
            && edges.is_pinned.get(request) != Some(&true)
    }

    fn offer_move(&self, edges: &mut Edges, request: usize, source: SiteRate, target: SiteRate) {
        let (from, to) = (source.site, target.site);
        let position = edges.between([from, to]);
        if edges.all[position].movers.len() > 3 * self.members[from as usize].len() + 8 {
            let mut movers = std::mem::take(&mut edges.all[position].movers).into_vec();
            movers.retain(|Reverse(mover)| self.can_move(edges, [from, to], mover));
            movers.sort_unstable();
            movers.dedup();
            edges.all[position].movers = movers.into();
        }
        let mover = Mover {
            extra: OrderedFloat(target.rate - source.rate),
            request: request as u32,
            rate: OrderedFloat(target.rate),
        };
        edges.all[position].movers.push(Reverse(mover));
    }

    /// Puts a request that has come to a site on the edges from there. Without a load it takes no part in the flow.
    pub(super) fn offer_moves(&mut self, request: usize, site: u32, rate: f64) {
        let Some(mut edges) = self.edges.take_if(|_| self.loads[request] > 0) else { return };
        let mut count = 0;
        for choice in self.choices(request).filter(|choice| choice.site != site) {
            self.offer_move(&mut edges, request, SiteRate { site, rate }, choice);
            count += 1;
        }
        self.visits += 15 * count + self.vicinity.by_request.get(request).len() / 2;
        self.edges = Some(edges);
    }

    /// Makes the edges to a site that has opened, or removes all those of one that has closed.
    pub(super) fn relink(&mut self, site: usize) {
        let Some(mut edges) = self.edges.take() else { return };
        if self.is_open[site] {
            for (request, cost) in trips_of(&self.vicinity.by_site, site)
                .map(|trip| (trip.0 as usize, trip.1))
                .filter(|trip| self.loads[trip.0] > 0)
            {
                for portion in
                    self.portions[request].iter().filter(|portion| portion.site as usize != site)
                {
                    self.offer_move(
                        &mut edges,
                        request,
                        portion.site_rate(),
                        SiteRate { site: site as u32, rate: cost / self.units(request) as f64 },
                    );
                }
            }
            self.visits += 15 * self.vicinity.by_site.get(site).len();
        } else {
            edges.remove_site(site);
            self.visits += self.chosen.len() / 2;
        }
        self.edges = Some(edges);
    }

    /// The request that is cheapest to move along an edge, if any still can.
    #[inline]
    pub(super) fn cheapest_mover(&self, edges: &mut Edges, edge: u32) -> Option<Mover> {
        loop {
            let Edge { ends, movers } = &edges.all[edge as usize];
            let &Reverse(mover) = movers.peek()?;
            if self.can_move(edges, *ends, &mover) {
                return Some(mover);
            }
            edges.all[edge as usize].movers.pop();
        }
    }
}
