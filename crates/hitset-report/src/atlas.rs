//! Places and shapes as the report's map takes them: in longitude and latitude wherever those are known.

use hitset_io::SiteTable;
use hitset_message::figures::json_number;
use hitset_online::{Bounds, Point, Range, Space};
use hitset_places::KM_IN_A_DEGREE;
use hitset_plot::rings;
use serde_json::{Value, json};

use crate::packed;
use crate::subject::radius_of;

/// About a metre.
const DECIMALS_OF_DEGREES: i32 = 5;
/// In the plane, the digits that are kept of the sites' whole span.
const DIGITS_OF_SPAN: i32 = 6;
/// A script's numbers hold every whole number up to this, and the step between any two such.
const MOST_STEPS: f64 = 1e15;

type Way = Box<dyn Fn([f64; 2]) -> Option<[f64; 2]>>;

pub(crate) struct Atlas {
    space: Space,
    /// Only for a plan that is planar in a known system.
    to_globe: Option<Way>,
    /// A planar length in the map's unit, which on the globe is the kilometre.
    unit: f64,
    /// How many steps of a rounded coordinate make one.
    scale: f64,
    /// The middle of the sites on the map, from which lines count their steps.
    origin: [f64; 2],
    /// Where shapes without end are cut off.
    window: Bounds,
}

/// Of longitude and of latitude, at some latitude.
pub(crate) fn km_in_a_degree(latitude: f64) -> [f64; 2] {
    [KM_IN_A_DEGREE * latitude.to_radians().cos().max(f64::EPSILON), KM_IN_A_DEGREE]
}

/// In the middle of the sites, if the plan is planar in a known system.
pub(crate) fn km_in_a_unit(site_table: &SiteTable) -> Option<f64> {
    let (way, [x, y]) = (site_table.way_to_the_globe()?, site_table.sites().bounds().centre().xy());
    let [from, to] = [way([x, y])?, way([x + 1.0, y])?].map(|[lon, lat]| Point::clamped(lon, lat));
    Some(Space::Sphere.distance(from, to))
}

impl Atlas {
    /// `None` if the sites have no coordinates.
    pub fn of(site_table: &SiteTable) -> Option<Self> {
        let (space, bounds) = (site_table.sites().space(), site_table.sites().bounds());
        let span = Some(bounds.size()[0].max(bounds.size()[1]))
            .filter(|span| span.is_normal() && *span > 0.0)
            .unwrap_or(1.0);
        let unit = km_in_a_unit(site_table);
        let to_globe = unit.and(site_table.way_to_the_globe()).map(|way| Box::new(way) as Way);
        let decimals = match space == Space::Sphere || to_globe.is_some() {
            true => DECIMALS_OF_DEGREES,
            false => DIGITS_OF_SPAN - span.log10().floor() as i32,
        };
        let middle = bounds.centre().xy();
        site_table.has_places().then(|| Self {
            space,
            origin: to_globe.as_ref().and_then(|way| way(middle)).unwrap_or(middle),
            to_globe,
            unit: unit.unwrap_or(1.0),
            scale: 10_f64.powi(decimals).min(f64::MAX),
            window: Bounds::new(bounds.min().map(|v| v - span), bounds.max().map(|v| v + span)),
        })
    }

    pub fn is_globe(&self) -> bool {
        self.space == Space::Sphere || self.to_globe.is_some()
    }

    /// What the script needs to unpack [lines](Self::line).
    pub fn packing(&self) -> Value {
        json!({"origin": self.origin, "scale": self.scale})
    }

    fn on_the_map(&self, at: [f64; 2]) -> Option<[f64; 2]> {
        self.to_globe.as_ref().map_or(Some(at), |way| way(at))
    }

    /// A place's two coordinates, rounded, unless it is off the globe.
    pub fn place(&self, at: Point) -> Option<[Value; 2]> {
        let rounded = |v: f64| {
            Some((v * self.scale).round() / self.scale).filter(|v| v.is_finite()).unwrap_or(v)
        };
        Some(self.on_the_map(at.xy())?.map(|v| json_number(rounded(v))))
    }

    /// A width and a height in the plan's coordinates, as the map's have them.
    pub fn sides(&self, sides: [f64; 2]) -> [f64; 2] {
        let km_in_a_degree = km_in_a_degree(self.origin[1]);
        let in_degrees = [0, 1].map(|axis| sides[axis] * self.unit / km_in_a_degree[axis]);
        if self.to_globe.is_some() { in_degrees } else { sides }
    }

    /// A range's radius in the map's unit, if it is round.
    pub fn radius(&self, range: &Range) -> Option<f64> {
        radius_of(range).map(|radius| radius * self.unit)
    }

    /// A line, packed.
    pub fn line(&self, vertices: impl Iterator<Item = [f64; 2]>) -> String {
        let in_steps = |at: [f64; 2]| {
            let steps = |axis: usize| ((at[axis] - self.origin[axis]) * self.scale).round();
            [0, 1].map(|axis| steps(axis).clamp(-MOST_STEPS, MOST_STEPS) as i64)
        };
        packed::line(vertices.filter_map(|at| self.on_the_map(at)).map(in_steps))
    }

    /// A range's borders as packed lines, with about so many vertices between them.
    pub fn outline(&self, range: &Range, vertices: usize) -> Vec<String> {
        const FEWEST_IN_A_RING: usize = 8;
        let mut rings = rings(range, self.space, &self.window);
        let stride = rings.iter().map(Vec::len).sum::<usize>().div_ceil(vertices).max(1);
        // Where there is no room for all, the specks go first.
        rings.sort_by_key(|ring| std::cmp::Reverse(ring.len()));
        rings.truncate(vertices.div_ceil(FEWEST_IN_A_RING));
        let thinned = |ring: Vec<[f64; 2]>| {
            let stride = stride.min(ring.len() / FEWEST_IN_A_RING).max(1);
            self.line(ring.into_iter().step_by(stride))
        };
        rings.into_iter().map(thinned).collect()
    }
}
