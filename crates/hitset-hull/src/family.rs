//! Serves the ranges of one shape, layer by layer, and checks at each step what the proof needs of it.
//!
//! The proof needs every site of an unserved range to be charged: to an unused tile near it, to a new
//! vertex on its path in a stretch near it, or else by being opened itself. With exact predicates one
//! pick for each side does that. Charts and outlines round, so every site is looked at, and whatever
//! further picks it takes are made and counted in the ratio. If a curved body's outline would take too
//! many, the step is made again on peelings by the body itself.

use hitset_online::geom::Homothet;
use hitset_online::geom::exact::power_of_two_below;
use hitset_online::{Point, Range, Region, SiteId, Sites, Template};
use ordered_float::OrderedFloat;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Peeling;
use crate::body::{Body, Side};
use crate::chart::Chart;
use crate::curved::CurvedCap;
use crate::line::{Line, Picks, Rule};
use crate::tile::{Grid, Stretch, Tile};

/// One for each side of a tile.
pub(crate) const USUAL_PICKS: usize = 4;
/// A step that would take more is declined. The published rule takes up to two for each side.
const MOST_PICKS: usize = 12;

const BEYOND_A_HEMISPHERE: &str = "a lon/lat disk was larger than a hemisphere";
const TOO_FINE: &str =
    "a request's sites lie closer to its border or to each other than its tiles can resolve";

#[derive(Clone, Debug)]
pub(crate) struct Family {
    /// `None` for disks.
    pub template: Option<Template>,
    body: Body,
    layers: Vec<Layer>,
    most_picks: usize,
}

#[derive(Clone, Debug)]
struct Layer {
    chart: Chart,
    /// Of its smallest ranges.
    size: f64,
    grid: Grid,
    used_tiles: FxHashSet<[i64; 2]>,
    /// By side and stretch.
    lines: FxHashMap<(usize, [i64; 2], Keys), Line>,
}

/// What a line's peeling goes by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Keys {
    /// The disk or the polygon, which for a curved body is its outline.
    Exact,
    /// The curved body itself. It takes many times as long.
    Curved,
}

/// A range as its chart shows it.
struct Placed {
    chart: Chart,
    /// The body's centre, among the sites.
    anchor: Point,
    centre: [f64; 2],
    size: f64,
}

impl Placed {
    fn new(range: &Range, body: &Body) -> Option<Self> {
        let (anchor, size) = match range {
            Range::Cap(cap) => {
                let (chart, centre, size) = Chart::for_cap(cap)?;
                return Some(Self { chart, anchor: cap.centre(), centre, size });
            }
            Range::Disk(disk) => (disk.centre(), disk.radius()),
            Range::Homothet(copy) if body.widening.is_some() => return Self::of_sliver(copy, body),
            Range::Homothet(copy) => {
                let [x, y] = copy.place(body.centre);
                (Point::clamped(x, y), copy.scale())
            }
            _ => return None,
        };
        Some(Self { chart: body.chart(), anchor, centre: body.frame.apply(anchor), size })
    }

    /// No point of the plane need be near enough to a sliver's centre, so that is worked out in the chart.
    fn of_sliver(copy: &Homothet, body: &Body) -> Option<Self> {
        let (widening, size) = (body.widening?, copy.scale());
        let first_vertex = *copy.template().convex_outline()?.first()?;
        let [offset, vertex] = [copy.offset(), first_vertex].map(|point| widening.apply(point));
        let centre = [0, 1].map(|i| offset[i] + size * (vertex[i] + body.centre[i]));
        let [x, y] = widening.unmap(centre).0;
        let anchor = Point::clamped(x, y);
        Some(Self { chart: body.chart(), anchor, centre: body.frame.map(centre), size })
    }
}

impl Family {
    pub fn new(template: Option<Template>, body: Body) -> Self {
        Self { template, body, layers: Vec::new(), most_picks: USUAL_PICKS }
    }

    /// The most that `ranked-hull` has opened for the ranges that hold any one site.
    pub fn ratio(&self, sites: usize) -> f64 {
        let of_layer = |layer: &Layer| {
            let has_two_peelings = layer.lines.keys().any(|&(.., keys)| keys == Keys::Curved);
            self.body.layer_limit(sites, self.most_picks * (1 + usize::from(has_two_peelings)))
        };
        // The last term is for the one step that may open the site itself.
        self.layers.iter().map(of_layer).sum::<f64>() + self.most_picks as f64
    }

    /// The sites to open for an unserved range, or why the proof cannot pay for any.
    pub fn serve(
        &mut self,
        range: &Range,
        sites: &Sites,
        rule: Rule,
    ) -> Result<Vec<SiteId>, &'static str> {
        let placed = Placed::new(range, &self.body).ok_or(BEYOND_A_HEMISPHERE)?;
        let size = power_of_two_below(placed.size);
        let grid = Grid::new(size * self.body.tile, placed.chart.magnitude(sites));
        let picks = match Tile::new(placed.centre, &grid) {
            None => {
                let mut picks = Picks::default();
                sites.for_each_in(range, |site, _| picks.strays.push(site));
                picks.into_sites(sites)
            }
            Some(tile) => {
                let known = self
                    .layers
                    .iter()
                    .position(|layer| layer.size == size && layer.chart == placed.chart);
                let position = known.unwrap_or_else(|| {
                    let (used_tiles, lines) = Default::default();
                    self.layers.push(Layer { chart: placed.chart, size, grid, used_tiles, lines });
                    self.layers.len() - 1
                });
                let template = self.template.as_ref();
                let step = Step { range, sites, template, body: &self.body, tile, rule };
                self.layers[position].serve(&step, placed.anchor)
            }
        };
        if picks.len() > MOST_PICKS {
            return Err(TOO_FINE);
        }
        self.most_picks = self.most_picks.max(picks.len());
        Ok(picks)
    }
}

/// One unserved range, with its tile.
struct Step<'a> {
    range: &'a Range,
    sites: &'a Sites,
    template: Option<&'a Template>,
    body: &'a Body,
    tile: Tile,
    rule: Rule,
}

impl Layer {
    fn place(&self, point: Point) -> [f64; 2] {
        self.grid.place(self.chart.apply(point))
    }

    fn serve(&mut self, step: &Step, anchor: Point) -> Vec<SiteId> {
        let Step { range, sites, body, tile, .. } = step;
        let mut inside = Vec::new();
        sites.for_each_in(*range, |site, point| inside.push((site, self.place(point))));

        // A range covers its tile, so the tile's site serves every later range that is centred there.
        if let Some(&(in_tile, _)) = inside.iter().find(|&&(_, place)| tile.holds(place))
            && inside.iter().all(|&(_, place)| tile.is_near(place, body))
            && self.used_tiles.insert(tile.key())
        {
            let nearest = sites
                .nearest_in(*range, anchor)
                .filter(|&site| tile.holds(self.place(sites.point(site))));
            return vec![nearest.unwrap_or(in_tile)];
        }

        let picks = self.across_sides(step, &inside, Keys::Exact);
        let is_curved = step.template.is_some_and(|template| template.as_polygon().is_none());
        if picks.len() > MOST_PICKS
            && is_curved
            && step.rule == Rule::Ranked
            && body.sides[0].cap.is_some()
        {
            return self.across_sides(step, &inside, Keys::Curved);
        }
        picks
    }

    /// The picks that charge all of a range's sites, which are given with their places.
    fn across_sides(
        &mut self,
        step: &Step,
        inside: &[(SiteId, [f64; 2])],
        keys: Keys,
    ) -> Vec<SiteId> {
        let Step { range, sites, body, tile, rule, .. } = step;
        let (mut picks, mut by_side) = (Picks::default(), [const { Vec::new() }; 4]);
        for &(site, place) in inside {
            let mut overlooking = (0..by_side.len())
                .filter(|&side| tile.overlooks(place, body, &body.sides[side]))
                .peekable();
            let height = |&side: &usize| OrderedFloat(tile.height_of(place, &body.sides[side]));
            let charge = |side: usize| by_side[side].push(site);
            match keys {
                _ if overlooking.peek().is_none() => picks.strays.push(site),
                Keys::Exact => overlooking.for_each(charge),
                // One charge is enough. The side that a site is farthest beyond has it away from the walls,
                // where a curved body bulges past its outline's.
                Keys::Curved => overlooking.max_by_key(height).into_iter().for_each(charge),
            }
        }
        for (index, beyond) in by_side.iter().enumerate().filter(|(_, beyond)| !beyond.is_empty()) {
            let (side, stretch) = (&body.sides[index], tile.stretch(body, &body.sides[index]));
            let key = (index, stretch.key, keys);
            if !self.lines.contains_key(&key) {
                let curved = step.template.zip(side.cap.as_ref()).filter(|_| keys == Keys::Curved);
                let curved = curved.map(|(template, outline)| CurvedCap {
                    template,
                    centre: body.centre,
                    outline,
                });
                self.lines.insert(key, Line::new(self.peel(sites, side, &stretch, curved), *rule));
            }
            self.lines[&key].pick(beyond, |site| range.contains(sites.point(site)), &mut picks);
        }
        picks.into_sites(sites)
    }

    /// Peels the sites in a stretch's window.
    fn peel(
        &self,
        sites: &Sites,
        side: &Side,
        stretch: &Stretch,
        curved: Option<CurvedCap>,
    ) -> Peeling {
        let in_chart = |corner| side.unview(corner).map(|v| v * self.grid.side);
        let mut placed = Vec::new();
        self.chart.for_each_near(sites, stretch.window.corners().map(in_chart), |site, at| {
            if stretch.window.holds(side.view(self.grid.place(at))) {
                // A polygon's predicates take the sites' own coordinates, and so are exact.
                placed.push((
                    site,
                    if side.cap.is_some() { sites.point(site).xy() } else { side.view(at) },
                ));
            }
        });
        Peeling::new(placed, side, stretch.window.min()[1] * self.grid.side, curved)
    }
}
