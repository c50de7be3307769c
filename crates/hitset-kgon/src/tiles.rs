//! The tiles for the translates of one regular polygon, and the pick from each.

use std::collections::BTreeMap;

use hitset_intervals::rank_count;
use hitset_online::geom::{Frame, Homothet};
use hitset_online::{Bounds, Error, Point, Range, Region, SiteId, Sites, Turn};
use rustc_hash::FxHashMap;

use crate::extreme::Reflection;

/// The proof needs an apex to see its tile under less than 45°, and it is 43.6° at most. Up to this many
/// tiles from the origin, rounding moves sites and apexes by a thousandth of a tile, or 0.1°.
const FARTHEST_TILE: f64 = 1e12;
/// Below this, rounding is no longer in proportion to a number.
const SMALLEST_TILE: f64 = 1e-290;
/// How far from its centre a tile's sites are sought: half a tile, and room for that rounding.
const SOUGHT_REACH: f64 = 0.51;

type TileId = [i64; 2];

/// The homothet and its vertices, if a range is a regular polygon that the algorithms serve.
pub(crate) fn regular(range: &Range) -> Option<(&Homothet, &[Point])> {
    let Range::Homothet(copy) = range else { return None };
    Some((copy, copy.template().as_regular().filter(|vertices| vertices.len() >= 4)?))
}

/// For a request whose translate cannot be [picked](Tiles::pick) for.
pub(crate) fn decline(turn: &mut Turn) -> Result<(), Error> {
    turn.decline("a request is too small, or too far from the origin for its size, to be tiled");
    turn.pick(turn.sites().central_in(turn.range()));
    Ok(())
}

/// The tiles, with their extreme sites.
#[derive(Clone, Debug)]
pub(crate) struct Tiles {
    reflection: Reflection,
    /// Lays the first edge along x. A square that is turned against its tiles can miss all four apexes.
    frame: Frame,
    /// A tile's side, in the frame.
    side: f64,
    /// How far on each axis the apexes lie from a tile's centre, in tiles.
    apex_offset: f64,
    /// How many tiles a translate can meet, or has met if rounding has made that more.
    most_met: usize,
    /// For a tile and an apex, the extreme sites in the order of their ids, with their ranks.
    ranks: FxHashMap<(TileId, usize), Vec<(SiteId, u32)>>,
}

/// Pentagons and hexagons have sharper corners for their size, and need smaller tiles.
fn needs_small_tiles(sides: usize) -> bool {
    (5..=6).contains(&sides)
}

impl Tiles {
    pub fn new(vertices: &[Point], scale: f64) -> Self {
        let [dx, dy] = [0, 1].map(|i| vertices[1].xy()[i] - vertices[0].xy()[i]);
        let [cos, sin] = [dx, dy].map(|v| v / libm::hypot(dx, dy));
        let frame = Frame::squaring([cos, sin], [-sin, cos]);
        // In circumradii. The apexes are the centres of the quarters of a larger square round the tile.
        let (side, super_square, most_met) =
            if needs_small_tiles(vertices.len()) { (0.25, 2.25, 81) } else { (0.5, 2.5, 25) };
        Self {
            reflection: Reflection::new(vertices, scale),
            frame,
            side: side * scale * frame.unit(),
            apex_offset: super_square / 4.0 / side,
            most_met,
            ranks: FxHashMap::default(),
        }
    }

    /// The ratio for translates: a site lies in 4·(⌊log₂ n⌋ + 1) unserved ones, and each opens a
    /// site in every tile that it meets.
    pub fn ratio(&self, sites: usize) -> f64 {
        (self.most_met * 4 * rank_count(sites)) as f64
    }

    fn tile_of(&self, point: Point) -> Option<TileId> {
        let index = self.frame.apply(point).map(|v| (v / self.side).floor());
        (self.side >= SMALLEST_TILE && index.iter().all(|i| i.abs() < FARTHEST_TILE))
            .then(|| index.map(|i| i as i64))
    }

    /// The corners of the square that reaches some tiles from a tile's centre.
    fn square(&self, tile: TileId, reach: f64) -> [[f64; 2]; 4] {
        let corner = |offset: [f64; 2]| {
            self.frame.unmap([0, 1].map(|i| (tile[i] as f64 + 0.5 + offset[i]) * self.side))
        };
        Bounds::new([-reach; 2], [reach; 2]).corners().map(corner)
    }

    /// From each tile with a site in the translate, its extreme site of the highest rank there.
    /// `None` if some tile has no such site, which takes more rounding than the proof allows for.
    pub fn pick(&mut self, sites: &Sites, translate: &impl Region) -> Option<Vec<SiteId>> {
        let mut by_tile = BTreeMap::<_, Vec<_>>::new();
        sites.for_each_in(translate, |site, point| {
            by_tile.entry(self.tile_of(point)).or_default().push(site)
        });
        self.most_met = self.most_met.max(by_tile.len());
        by_tile
            .into_iter()
            .map(|(tile, inside)| self.pick_in(tile?, &inside, sites, translate))
            .collect()
    }

    fn pick_in(
        &mut self,
        tile: TileId,
        inside: &[SiteId],
        sites: &Sites,
        translate: &impl Region,
    ) -> Option<SiteId> {
        let apexes = self.square(tile, self.apex_offset);
        let kind = apexes
            .iter()
            .position(|&[x, y]| Point::new(x, y).is_ok_and(|apex| translate.contains(apex)))?;
        if !self.ranks.contains_key(&(tile, kind)) {
            let ranks = self.ranked_extremes(tile, apexes[kind], sites);
            self.ranks.insert((tile, kind), ranks);
        }
        let ranks = &self.ranks[&(tile, kind)];
        let ranked = inside
            .iter()
            .filter_map(|site| ranks.binary_search_by_key(site, |&(site, _)| site).ok());
        ranked.map(|found| ranks[found]).max_by_key(|&(_, rank)| rank).map(|(site, _)| site)
    }

    fn ranked_extremes(&self, tile: TileId, apex: [f64; 2], sites: &Sites) -> Vec<(SiteId, u32)> {
        let mut members = Vec::new();
        sites.for_each_in(&Bounds::around(self.square(tile, SOUGHT_REACH)), |site, point| {
            members.extend((self.tile_of(point) == Some(tile)).then_some((site, point.xy())));
        });
        let extreme = self.reflection.extreme_sites(apex, members);
        let mut ranks: Vec<_> =
            extreme.into_iter().zip((1_u32..).map(u32::trailing_zeros)).collect();
        ranks.sort_unstable();
        ranks
    }
}
