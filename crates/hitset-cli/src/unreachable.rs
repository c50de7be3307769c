//! The requests that hold no site, and a guess at why.

use hitset::{Bounds, Point, Range, Region, SiteId, Sites, Space};
use hitset_io::SiteTable;
use serde_json::{Value, json};

use crate::failure::tell;
use crate::summary::rounded;

const MOST_KEPT: usize = 4000;
const MOST_LISTED: usize = 5;

#[derive(Default)]
pub struct Unreachable {
    pub count: u64,
    /// The centre and the id, cut short, of each of the first few thousand.
    pub first: Vec<(Point, String)>,
}

/// The site nearest to a point, and how far it is.
fn nearest(sites: &Sites, point: Point) -> Option<(SiteId, f64)> {
    let site = sites.nearest_in(&Bounds::EVERYTHING, point)?;
    Some((site, sites.space().distance(point, sites.point(site))))
}

impl Unreachable {
    pub fn add(&mut self, id: &str, range: &Range) {
        self.count += 1;
        if self.first.len() < MOST_KEPT {
            // A half-plane has no centre, so the point of its line nearest the origin stands in.
            let centre = match range {
                Range::HalfPlane(half) => {
                    let [a, b, c] = half.coefficients();
                    Point::clamped(a * c / (a * a + b * b), b * c / (a * a + b * b))
                }
                _ => range.centre(),
            };
            self.first.push((centre, id.chars().take(200).collect()));
        }
    }

    pub fn first_as_json(&self, table: &SiteTable) -> Value {
        let entry = |(centre, id): &(Point, String)| {
            let (site, distance) = nearest(table.sites(), *centre).unzip();
            json!({"request": id, "nearest_site": site.map(|site| table.id(site)), "distance": distance})
        };
        self.first.iter().take(MOST_LISTED).map(entry).collect()
    }

    pub fn tell(&self, table: &SiteTable, requests: u64) {
        let unit = if table.sites().space() == Space::Sphere { " km" } else { "" };
        for (centre, id) in self.first.iter().take(MOST_LISTED) {
            if let Some((site, distance)) = nearest(table.sites(), *centre) {
                tell(&format!(
                    "unreachable: request {id:?}; its nearest site, {:?}, is {}{unit} from its centre",
                    table.id(site),
                    rounded(distance)
                ));
            }
        }
        if 2 * self.count > requests {
            tell(&format!(
                "warning: most requests ({} of {requests}) are unreachable; {}",
                self.count,
                self.likely_cause(table.sites())
            ));
        }
    }

    fn likely_cause(&self, sites: &Sites) -> String {
        if sites.is_empty() {
            return "there are no sites".to_owned();
        }
        let median_distance = |place: fn(Point) -> Point| {
            let sample = self.first.iter().step_by(self.first.len() / 100 + 1);
            let mut distances: Vec<_> =
                sample.filter_map(|&(centre, _)| Some(nearest(sites, place(centre))?.1)).collect();
            distances.sort_by(f64::total_cmp);
            distances[distances.len() / 2]
        };
        let (distance, swapped) =
            (median_distance(|p| p), median_distance(|p| Point::clamped(p.y(), p.x())));
        let is_sphere = sites.space() == Space::Sphere;
        let [low, high] =
            [sites.bounds().min(), sites.bounds().max()].map(|[x, y]| Point::clamped(x, y));
        let typical = format!(
            "the nearest site is typically {}{} away",
            rounded(distance),
            if is_sphere { " km" } else { "" }
        );
        if 10.0 * swapped < distance {
            format!(
                "{} look swapped in one of the files",
                if is_sphere { "longitude and latitude" } else { "x and y" }
            )
        } else if distance > sites.space().distance(low, high) && sites.len() > 1 {
            format!("{typical}: do both files use the same coordinate system and unit?")
        } else {
            format!("{typical}: is the radius too small, or in another unit than meant?")
        }
    }
}
