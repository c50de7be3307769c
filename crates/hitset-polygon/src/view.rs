//! The sites in coordinates that make a piece a square, and that keep their exact order on both axes.
//!
//! A linear map rounds, and can merge or swap sites that are nearly in line along a piece's edge. Such
//! sites are moved apart by the last bits. A piece then has a rectangle that holds exactly its own sites,
//! which is all that the rectangle algorithm's proof asks.

use std::cmp::Ordering;
use std::sync::Arc;

use hitset_bbd::Frame;
use hitset_online::geom::exact::{Arrow, turn};
use hitset_online::{Bounds, SiteId, Sites};

use crate::piece::{Piece, PlacedPiece};

#[derive(Clone, Debug)]
pub(crate) struct View {
    pub frame: Frame,
    /// By axis: the direction along which its coordinate stays the same. It grows to the right of that.
    levels: [Arrow; 2],
    /// By axis: the sites in ascending order.
    orders: [Vec<SiteId>; 2],
    /// By site, unless the frame's own coordinates are in order as they are.
    pub places: Option<Arc<[[f64; 2]]>>,
}

impl View {
    pub fn new(piece: &Piece, sites: &Sites) -> Self {
        let ([u, v], [[u_from, u_to], v_side]) = (piece.rounded.sides(), piece.sides);
        let (frame, levels) = (Frame::squaring(u, v), [v_side, [u_to, u_from]]);
        let mut places: Option<Vec<_>> = None;
        let orders = [0, 1].map(|axis| {
            let mut sorted: Vec<_> =
                sites.ids().map(|site| (frame.apply(sites.point(site))[axis], site)).collect();
            sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            // Fetched in one go, so that the waits for memory overlap.
            let mut sorted: Vec<_> = sorted
                .into_iter()
                .map(|(value, site)| (value, site, sites.point(site).xy()))
                .collect();
            let exactly = |a: [f64; 2], b: [f64; 2]| turn([b, a], levels[axis]);
            if !sorted
                .windows(2)
                .all(|pair| exactly(pair[0].2, pair[1].2) == pair[0].0.total_cmp(&pair[1].0))
            {
                sorted.sort_by(|a, b| exactly(a.2, b.2));
                let places = places.get_or_insert_with(|| {
                    sites.points().iter().map(|&point| frame.apply(point)).collect()
                });
                let mut last = f64::NEG_INFINITY;
                for level in sorted.chunk_by(|a, b| exactly(a.2, b.2).is_eq()) {
                    last = level[0].0.max(last.next_up()) + 0.0;
                    level.iter().for_each(|&(_, site, _)| places[site.index()][axis] = last);
                }
            }
            sorted.iter().map(|&(_, site, _)| site).collect()
        });
        Self { frame, levels, orders, places: places.map(Arc::from) }
    }

    /// About how much memory this and a tree on it take.
    pub fn bytes(&self) -> usize {
        const PER_SITE: usize = 14;
        PER_SITE * self.orders[0].len() + self.places.as_deref().map_or(0, size_of_val)
    }

    /// A rectangle with exactly the sites of a piece that has some, and all but square.
    pub fn rectangle(&self, placed: &PlacedPiece, sites: &Sites) -> Bounds {
        let rough = self.frame.enclose(placed.rounded_corners());
        let [x, y] = [0, 1].map(|axis| {
            let order = &self.orders[axis];
            let count_up_to = |end: usize, most: Ordering| {
                order.partition_point(|&site| {
                    placed.side_of(sites.point(site).xy(), end, self.levels[axis]) <= most
                })
            };
            let first = count_up_to(0, Ordering::Less).min(count_up_to(1, Ordering::Less));
            let past = count_up_to(0, Ordering::Equal).max(count_up_to(1, Ordering::Equal));
            let value = |site: &SiteId| match &self.places {
                Some(places) => places[site.index()][axis],
                None => self.frame.apply(sites.point(*site))[axis],
            };
            // Each side is moved, if need be, into the gap between the sites within and those beyond.
            let least = order[..first].last().map_or(f64::MIN, |below| value(below).next_up());
            let most = order.get(past).map_or(f64::MAX, |above| value(above).next_down());
            let within = &order[first..past];
            let low = rough.min()[axis].max(least).min(within.first().map_or(f64::MAX, value));
            let high = rough.max()[axis].min(most).max(within.last().map_or(f64::MIN, value));
            [low + 0.0, high + 0.0]
        });
        Bounds::new([x[0], y[0]], [x[1], y[1]])
    }
}
