//! Places and shapes as the report's map takes them: in longitude and latitude wherever those are known.

use hitset_io::SiteTable;
use hitset_message::figures::json_number;
use hitset_online::{Bounds, Point, Range, Space};
use hitset_plot::rings;
use serde_json::{Value, json};

/// About a metre.
const DECIMALS_OF_DEGREES: i32 = 5;
/// In the plane, the digits that are kept of the sites' whole span.
const DIGITS_OF_SPAN: i32 = 6;

type Way = Box<dyn Fn([f64; 2]) -> Option<[f64; 2]>>;

pub(crate) struct Atlas {
    space: Space,
    /// Only for a plan that is planar in a known system.
    to_globe: Option<Way>,
    /// A planar length in the map's unit, which on the globe is the kilometre.
    unit: f64,
    decimals: i32,
    /// Where shapes without end are cut off.
    window: Bounds,
}

impl Atlas {
    /// `None` if the sites have no coordinates.
    pub fn of(table: &SiteTable) -> Option<Self> {
        let (space, bounds) = (table.sites().space(), table.sites().bounds());
        let span = Some(bounds.size()[0].max(bounds.size()[1]))
            .filter(|span| span.is_normal() && *span > 0.0)
            .unwrap_or(1.0);
        let [x, y] = bounds.centre().xy();
        let measured = table.way_to_the_globe().and_then(|way| {
            let [from, to] =
                [way([x, y])?, way([x + 1.0, y])?].map(|[lon, lat]| Point::clamped(lon, lat));
            Some((Box::new(way) as Way, Space::Sphere.distance(from, to)))
        });
        let (to_globe, unit) = measured.unzip();
        let is_globe = space == Space::Sphere || to_globe.is_some();
        table.has_places().then(|| Self {
            space,
            to_globe,
            unit: unit.unwrap_or(1.0),
            decimals: if is_globe {
                DECIMALS_OF_DEGREES
            } else {
                DIGITS_OF_SPAN - span.log10().floor() as i32
            },
            window: Bounds::new(bounds.min().map(|v| v - span), bounds.max().map(|v| v + span)),
        })
    }

    pub fn is_globe(&self) -> bool {
        self.space == Space::Sphere || self.to_globe.is_some()
    }

    /// A place's two coordinates, rounded, unless it is off the globe.
    pub fn place(&self, at: [f64; 2]) -> Option<[Value; 2]> {
        let at = self.to_globe.as_ref().map_or(Some(at), |way| way(at))?;
        let scale = 10_f64.powi(self.decimals);
        let rounded =
            |v: f64| Some((v * scale).round() / scale).filter(|v| v.is_finite()).unwrap_or(v);
        Some(at.map(|v| json_number(rounded(v))))
    }

    /// A range's radius in the map's unit, if it is round.
    pub fn radius(&self, range: &Range) -> Option<f64> {
        match range {
            Range::Cap(cap) => Some(cap.radius_km()),
            Range::Disk(disk) => Some(disk.radius() * self.unit),
            _ => None,
        }
    }

    /// A range's borders, each as x, y, x, y, …, with about so many vertices between them.
    pub fn outline(&self, range: &Range, vertices: usize) -> Vec<Value> {
        const FEWEST_IN_A_RING: usize = 8;
        let mut rings = rings(range, self.space, &self.window);
        let stride = rings.iter().map(Vec::len).sum::<usize>().div_ceil(vertices).max(1);
        // Where there is no room for all, the specks go first.
        rings.sort_by_key(|ring| std::cmp::Reverse(ring.len()));
        rings.truncate(vertices.div_ceil(FEWEST_IN_A_RING));
        let flat = |ring: Vec<[f64; 2]>| {
            let stride = stride.min(ring.len() / FEWEST_IN_A_RING).max(1);
            json!(
                ring.into_iter()
                    .step_by(stride)
                    .filter_map(|at| self.place(at))
                    .flatten()
                    .collect::<Vec<_>>()
            )
        };
        rings.into_iter().map(flat).collect()
    }
}
