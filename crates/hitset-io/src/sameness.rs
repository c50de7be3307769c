//! Whether sites are where a stored plan had them, though their file was saved again.

use hitset_crs::{Conversion, Crs, Frame, System};
use hitset_online::{Point, Region, SiteId, Space};

use crate::site_table::SiteTable;

/// What a stored plan calls WGS 84, and what stands between its two systems.
const DEGREES: &str = "lon/lat";
const INTO: &str = " to ";

/// A gap in metres, in the coordinates of a space. A plane on a map is in metres or in feet.
fn in_coordinates(metres: f64, space: Space) -> f64 {
    const METRES_IN_A_DEGREE: f64 = 111_000.0;
    if space == Space::Sphere { metres / METRES_IN_A_DEGREE } else { metres }
}

impl SiteTable {
    /// If the plan is made in another system than the file's, both, as `FROM to INTO`.
    pub fn conversion(&self) -> Option<String> {
        let into = match &self.scene.coordinates.frame {
            Frame::Plane(Some(crs)) => crs.to_string(),
            _ => DEGREES.to_owned(),
        };
        let from =
            self.scene.coordinates.system.named().map_or(DEGREES.to_owned(), ToString::to_string);
        self.provenance().stated_points.as_ref().map(|_| format!("{from}{INTO}{into}"))
    }

    /// Whether an earlier [conversion](Self::conversion) would put the sites where they are now. Each
    /// format has its own words for one system, so the words cannot tell.
    pub fn converts_like(&self, earlier: Option<&str>) -> bool {
        /// Definitions of one system may differ in a datum shift of about this many metres.
        const TOLERANCE: f64 = 3.0;
        let (stated, placed) = (self.stated_points(), self.sites().points());
        let tolerance = in_coordinates(TOLERANCE, self.sites().space());
        let is_alike = |conversion: &Conversion| {
            let is_near = |site: usize| {
                let then = conversion.apply(stated[site].xy());
                then.is_ok_and(|then| {
                    (0..2).all(|axis| (then[axis] - placed[site].xy()[axis]).abs() <= tolerance)
                })
            };
            !stated.is_empty() && [0, stated.len() / 2, stated.len() - 1].into_iter().all(is_near)
        };
        let Some(earlier) = earlier else { return is_alike(&Conversion::default()) };
        let system =
            |text: &str| if text == DEGREES { System::LonLat } else { Crs::stated(text).into() };
        // A definition may have the same word in it.
        earlier.match_indices(INTO).any(|(at, _)| {
            let (from, into) =
                (system(&earlier[..at]), Frame::of(&system(&earlier[at + INTO.len()..])));
            into.space() == self.sites().space()
                && Conversion::new(&from, &into, self.scene.coordinates.anchor)
                    .is_ok_and(|own| is_alike(&own))
        })
    }

    /// Whether a site is where it once stood. One at the centroid of its service area has no place
    /// of its own, and has not moved for as long as the old one is among its contours.
    pub fn stands_at(&self, site: SiteId, place: Point) -> bool {
        /// Relative to a coordinate. It forgives the last digits that saving a file again may change.
        const TOLERANCE: f64 = 1e-9;
        /// In metres. GeoJSON and KML are often rounded to seven decimals of a degree, or to six.
        const ROUNDING: f64 = 0.1;
        let Some(&now) = self.sites().points().get(site.index()) else { return false };
        if self.provenance().stands_at_centroid.get(site.index()) == Some(&true) {
            let mut areas = self.areas().into_iter().flat_map(|areas| areas.of(site));
            return areas.any(|area| area.bounds().holds(place.xy()));
        }
        let least = match self.sites().space() {
            Space::Sphere => in_coordinates(ROUNDING, Space::Sphere),
            _ => 0.0,
        };
        let is_there = |own: Point| {
            let mut axes = own.xy().into_iter().zip(place.xy());
            axes.all(|(a, b)| (a - b).abs() <= least.max(TOLERANCE * a.abs().max(b.abs())))
        };
        is_there(now) || self.rival_places(site).any(is_there)
    }

    /// Where each other shift of its datum would put a site. The sites' median chooses the shift, so a
    /// plan may have been stored with another.
    pub fn rival_places(&self, site: SiteId) -> impl Iterator<Item = Point> {
        let coordinates = &self.scene.coordinates;
        let rivals = self.rival_conversions.get_or_init(|| {
            Conversion::rivals(&coordinates.system, &coordinates.frame, coordinates.anchor)
        });
        let stated = self.stated_points().get(site.index());
        rivals
            .iter()
            .filter_map(move |rival| coordinates.frame.point(rival.apply(stated?.xy()).ok()?).ok())
    }
}
