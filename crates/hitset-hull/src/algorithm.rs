use hitset_intervals::Columns;
use hitset_online::geom::exact::power_of_two_below;
use hitset_online::{
    Algorithm, Error, ErrorKind, Guarantee, Point, Range, Region, SiteSet, Template, Turn,
    unsupported,
};
use rustc_hash::FxHashMap;

use crate::Peeling;
use crate::body::{Body, Side};
use crate::chart::Chart;
use crate::line::{Line, Rule};
use crate::ranking::depth_limit;
use crate::tile::Tile;

/// `hull` and `ranked-hull`: online hitting set for disks, lon/lat disks, and homothets of a convex
/// polygon or an ellipse.
///
/// Layer j has the ranges of size 2^j up to 2^(j+1), for any integer j. Its tiles are so small that
/// a range covers the tile of its centre. If that tile holds a site, one is opened. Otherwise each
/// side of the tile separates the centre from some sites, which are [peeled](Peeling), and a site
/// is picked across each. The two algorithms differ in that pick alone.
///
/// - **Preconditions:** convex ranges. The spread M of their sizes need not be known.
/// - **Ratio:** for [`ranked`](Self::ranked), O(log M log n), deterministic, so against any
///   adversary; it lapses once a lon/lat disk larger than a hemisphere goes unserved. For
///   [`published`](Self::published), none.
/// - **Time and memory:** a request with an empty tile visits the sites in its range, and peels the
///   m sites near each side not yet seen in O(m log m), times up to k² for a k-gon. A site is kept
///   for a constant number of sides in each layer.
/// - **Source:** De, Singh and Tóth, *Online Hitting Sets for Disks of Bounded Radii*, sections 3
///   to 5.
/// - **Departures:** the paper's Lemma 8 is false, and `ranked` replaces the pick that rests on it.
///   Only the four sides of the centre's tile are used, not every grid line that the range meets,
///   and lines are cut into stretches that are built when first needed.
///
/// ```
/// use hitset_hull::{Hull, Lean, Range, Sites, Solver};
///
/// let sites = Sites::plane([(0.0, 0.0), (3.0, 4.0)])?;
/// let mut solver = Solver::new(sites, Lean::new(Hull::ranked()));
/// assert_eq!(solver.serve(&Range::disk(6.0, 8.0, 5.0)?)?.opened()[0].index(), 1);
/// # Ok::<(), hitset_hull::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hull {
    rule: Rule,
    setting: Setting,
}

#[derive(Clone, Debug)]
enum Setting {
    /// The first family is the disks'.
    Tiled {
        families: Vec<Family>,
        beyond_hemisphere: bool,
    },
    AboveAxis(Option<Line>),
}

#[derive(Clone, Debug)]
struct Family {
    template: Option<Template>,
    body: Body,
    layers: Vec<Layer>,
}

#[derive(Clone, Debug)]
struct Layer {
    chart: Chart,
    tile: f64,
    /// By side and stretch.
    lines: FxHashMap<(usize, [u64; 2]), Line>,
}

fn template_of(range: &Range) -> Option<&Template> {
    if let Range::Homothet(copy) = range { Some(copy.template()) } else { None }
}

impl Hull {
    /// `ranked-hull`: across a line, open the range's highest site in a ranking of the peeling's
    /// triangulation.
    pub fn ranked() -> Self {
        Self::tiled(Rule::Ranked)
    }

    /// `hull`: across a line, run the lowest-point algorithm with the order of peeling as height.
    pub fn published() -> Self {
        Self::tiled(Rule::LowestPoint)
    }

    fn tiled(rule: Rule) -> Self {
        let disks = Family { template: None, body: Body::disk(), layers: Vec::new() };
        Self { rule, setting: Setting::Tiled { families: vec![disks], beyond_hemisphere: false } }
    }

    /// The same rule in the paper's separated setting, without layers or tiles: all sites lie on or
    /// above the x-axis, and all disks are centred on or below it. `ranked` then has the ratio
    /// 2.47·log₂ n + 3 at any radii.
    pub fn above_axis(self) -> Self {
        Self { setting: Setting::AboveAxis(None), ..self }
    }

    /// The ratio of `ranked` for each layer of a template's homothets among some number of sites,
    /// or `None` if it cannot serve them.
    pub fn ratio_per_layer(template: &Template, sites: usize) -> Option<f64> {
        Body::of(template).map(|body| body.layer_limit(sites))
    }
}

impl Algorithm for Hull {
    fn name(&self) -> &str {
        match self.rule {
            Rule::LowestPoint => "hull",
            Rule::Ranked => "ranked-hull",
        }
    }

    fn admit(&mut self, range: &Range, open: &SiteSet) -> Result<(), Error> {
        match (&mut self.setting, range) {
            (Setting::AboveAxis(_), Range::Disk(disk))
                if disk.centre().y() <= 0.0 && open.sites().bounds().min()[1] >= 0.0 => {}
            (Setting::AboveAxis(_), _) => {
                let message =
                    "the separated setting needs sites above the x-axis and disks centred below it";
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
            (_, Range::Disk(_) | Range::Cap(_)) => {}
            (Setting::Tiled { families, .. }, _) => {
                let template = template_of(range);
                if !families[1..].iter().any(|family| family.template.as_ref() == template) {
                    let Some(body) = template.and_then(Body::of) else {
                        return Err(unsupported(
                            self.name(),
                            "disks and homothets of a convex template",
                            range,
                        ));
                    };
                    families.push(Family { template: template.cloned(), body, layers: Vec::new() });
                }
            }
        }
        Ok(())
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        let (range, sites) = (turn.range(), turn.sites());
        match &mut self.setting {
            Setting::AboveAxis(line) => {
                let line =
                    line.get_or_insert_with(|| Line::new(Peeling::above_axis(sites), self.rule));
                let mut span = NO_SPAN;
                sites.for_each_in(range, |_, point| widen(&mut span, point.x()));
                turn.pick(line.pick(span, |site| range.contains(sites.point(site))));
            }
            Setting::Tiled { families, beyond_hemisphere } => {
                let family = families
                    .iter_mut()
                    .find(|family| family.template.as_ref() == template_of(range));
                match family.and_then(|family| Some((Placed::new(range, &family.body)?, family))) {
                    Some((placed, family)) => family.serve(&placed, self.rule, turn),
                    None => {
                        *beyond_hemisphere = true;
                        turn.pick(sites.central_in(range));
                    }
                }
            }
        }
        Ok(())
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        let sites = open.sites().len();
        match (&self.setting, self.rule) {
            (Setting::AboveAxis(_), Rule::Ranked) => {
                Guarantee::new("O(log n)").with_ratio(depth_limit(sites))
            }
            (Setting::Tiled { families, beyond_hemisphere: false }, Rule::Ranked) => {
                let ratio: f64 = families
                    .iter()
                    .map(|f| f.layers.len() as f64 * f.body.layer_limit(sites))
                    .sum();
                // The one is for ranges too small to tile, which hold a single place.
                Guarantee::new("O(log M log n)").with_ratio(ratio + 1.0)
            }
            _ => Guarantee::none(),
        }
    }
}

const NO_SPAN: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];

fn widen(span: &mut [f64; 2], along: f64) {
    *span = [span[0].min(along), span[1].max(along)];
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
    fn serve(&mut self, placed: &Placed, rule: Rule, turn: &mut Turn) {
        let (range, sites, chart) = (turn.range(), turn.sites(), placed.chart);
        let nearest = sites.nearest_in(range, placed.anchor);
        let tile_side = power_of_two_below(placed.size) * self.body.tile;
        let Some(tile) = Tile::new(placed.centre, tile_side) else { return turn.pick(nearest) };
        let known =
            self.layers.iter().position(|layer| layer.tile == tile_side && layer.chart == chart);
        let layer = known.unwrap_or_else(|| {
            self.layers.push(Layer { chart, tile: tile_side, lines: FxHashMap::default() });
            self.layers.len() - 1
        });
        if nearest.is_some_and(|site| tile.bounds.holds(chart.apply(sites.point(site)))) {
            return turn.pick(nearest);
        }

        let lines = self.body.sides.each_ref().map(|side| tile.line(side));
        let (mut in_tile, mut spans) = (None, [NO_SPAN; 4]);
        sites.for_each_in(range, |site, point| {
            let at = chart.apply(point);
            in_tile = in_tile.or(tile.bounds.holds(at).then_some(site));
            for (index, side) in self.body.sides.iter().enumerate() {
                let [along, up] = side.view(at);
                if up >= lines[index] {
                    widen(&mut spans[index], along);
                }
            }
        });
        if in_tile.is_some() {
            return turn.pick(in_tile);
        }

        for (index, side) in
            self.body.sides.iter().enumerate().filter(|&(index, _)| spans[index] != NO_SPAN)
        {
            let stretch = tile.stretch(&self.body, side);
            let line = self.layers[layer].lines.entry((index, stretch.key)).or_insert_with(|| {
                Line::new(peel_window(turn, chart, side, &stretch.window), rule)
            });
            turn.pick(line.pick(spans[index], |site| range.contains(sites.point(site))));
        }
    }
}

fn peel_window(turn: &Turn, chart: Chart, side: &Side, window: &hitset_online::Bounds) -> Peeling {
    let sites = turn.sites();
    let mut placed = Vec::new();
    chart.for_each_near(sites, window.corners().map(|corner| side.unview(corner)), |site, at| {
        placed.extend(Some((site, side.view(at))).filter(|(_, at)| window.holds(*at)));
    });
    Peeling::new(
        Columns::new(placed),
        |site| side.view(chart.apply(sites.point(site))),
        side,
        window.min()[1],
    )
}
