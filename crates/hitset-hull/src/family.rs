//! Serves the ranges of one shape, layer by layer, and checks at each step what the proof needs of it.
//!
//! The proof needs every site of an unserved range to be charged: to an unused tile near it, to a new
//! vertex on its path in a stretch near it, or else by being opened itself. With exact predicates one
//! pick for each side does that. Charts and outlines round, so every site is looked at, and whatever
//! further picks it takes are made and counted in the ratio.

use hitset_online::geom::exact::power_of_two_below;
use hitset_online::{Point, Range, Region, SiteId, Sites, Template};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Peeling;
use crate::body::{Body, Side};
use crate::chart::Chart;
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
    lines: FxHashMap<(usize, [i64; 2]), Line>,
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
            Range::Homothet(copy) => {
                let [x, y] = copy.place(body.centre);
                (Point::clamped(x, y), copy.scale())
            }
            _ => return None,
        };
        Some(Self {
            chart: Chart::Linear(body.frame),
            anchor,
            centre: body.frame.apply(anchor),
            size,
        })
    }
}

impl Family {
    pub fn new(template: Option<Template>, body: Body) -> Self {
        Self { template, body, layers: Vec::new(), most_picks: USUAL_PICKS }
    }

    /// The most that `ranked-hull` has opened for the ranges that hold any one site.
    pub fn ratio(&self, sites: usize) -> f64 {
        // The last term is for the one step that may open the site itself.
        self.layers.len() as f64 * self.body.layer_limit(sites, self.most_picks)
            + self.most_picks as f64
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
        let mut picks = Picks::default();
        match Tile::new(placed.centre, &grid) {
            None => sites.for_each_in(range, |site, _| picks.strays.push(site)),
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
                let step = Step { range, sites, body: &self.body, tile };
                picks = self.layers[position].serve(&step, placed.anchor, rule);
            }
        }
        let picks = picks.into_sites(sites);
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
    body: &'a Body,
    tile: Tile,
}

impl Layer {
    fn place(&self, point: Point) -> [f64; 2] {
        self.grid.place(self.chart.apply(point))
    }

    fn serve(&mut self, step: &Step, anchor: Point, rule: Rule) -> Picks {
        let Step { range, sites, body, tile } = step;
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
            return Picks { tops: vec![nearest.unwrap_or(in_tile)], strays: Vec::new() };
        }

        let is_overlooked = |place| body.sides.iter().any(|side| tile.overlooks(place, body, side));
        let strays =
            inside.iter().filter(|&&(_, place)| !is_overlooked(place)).map(|&(site, _)| site);
        let mut picks = Picks { tops: Vec::new(), strays: strays.collect() };
        for (index, side) in body.sides.iter().enumerate() {
            let beyond = inside.iter().filter(|&&(_, place)| tile.overlooks(place, body, side));
            let beyond: Vec<_> = beyond.map(|&(site, _)| site).collect();
            if beyond.is_empty() {
                continue;
            }
            let stretch = tile.stretch(body, side);
            if !self.lines.contains_key(&(index, stretch.key)) {
                self.lines.insert(
                    (index, stretch.key),
                    Line::new(self.peel(sites, side, &stretch), rule),
                );
            }
            self.lines[&(index, stretch.key)].pick(
                &beyond,
                |site| range.contains(sites.point(site)),
                &mut picks,
            );
        }
        picks
    }

    /// Peels the sites in a stretch's window.
    fn peel(&self, sites: &Sites, side: &Side, stretch: &Stretch) -> Peeling {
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
        Peeling::new(placed, side, stretch.window.min()[1] * self.grid.side)
    }
}
