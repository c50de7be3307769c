//! Leaves out the requests beyond the area, and finds the district of each of the others.

use hitset_crs::Frame;
use hitset_formats::Shape;
use hitset_message::figures::{counted_in_groups, grouped, json_number, rounded};
use hitset_message::{Fault, FaultKind, mention};
use hitset_model::Total;
use hitset_online::{Point, Range, Reach, Space};
use serde_json::json;

use super::account::Account;
use crate::outlines::Outlines;
use crate::reading::Detail;

/// Where a request lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Location {
    Outside,
    /// With the number of its district, if it is in one.
    Inside(Option<usize>),
}

/// The outlines, and what the requests so far have come to among them.
#[derive(Debug, Default)]
pub(super) struct AreaFilter {
    outlines: Outlines,
    inside: u64,
    outside: u64,
    weight_outside: Total,
    in_no_district: u64,
    in_several_districts: u64,
}

impl AreaFilter {
    pub fn new(outlines: &Outlines) -> Self {
        Self { outlines: outlines.clone(), ..Self::default() }
    }

    #[inline]
    pub fn is_idle(&self) -> bool {
        self.outlines.is_empty()
    }

    /// A district's name, or `None` if there are no districts.
    #[inline]
    pub fn name(&self, district: Option<usize>) -> Option<&str> {
        self.outlines.districts.as_ref().map(|districts| districts.name(district))
    }

    /// Locates a request by its centre.
    pub fn locate_reach(
        &mut self,
        reach: &Reach,
        frame: &Frame,
        weight: f64,
    ) -> Result<Location, Fault> {
        let place = centre_of(reach, frame).ok_or_else(|| {
            let setting = mention(if self.outlines.area.is_some() { "area" } else { "districts" });
            format!("the request has no place that can be read, and {setting} needs one")
        })?;
        Ok(self.locate(place, weight))
    }

    #[inline]
    pub fn locate(&mut self, place: Point, weight: f64) -> Location {
        if !self.outlines.admits(place) {
            self.outside += 1;
            self.weight_outside.add(weight);
            return Location::Outside;
        }
        self.inside += 1;
        let Some(districts) = &self.outlines.districts else { return Location::Inside(None) };
        let holding = districts.polygons.sites_serving(place);
        self.in_no_district += u64::from(holding.is_empty());
        self.in_several_districts += u64::from(holding.len() > 1);
        Location::Inside(holding.iter().min().map(|first| first.index()))
    }

    /// Refuses an input that has ended with nothing in the area.
    pub fn check_any_left(&self) -> Result<(), Fault> {
        match (self.inside, self.outside) {
            (0, 1..) => Err(nothing_inside()),
            _ => Ok(()),
        }
    }

    /// `noun` is what has been located.
    pub fn tell(&self, noun: &str, has_weights: bool, account: &mut Account) {
        if self.outside > 0 {
            let weight = self.weight_outside.value();
            let weighing = if has_weights {
                format!(", with a weight of {}", grouped(rounded(weight)))
            } else {
                String::new()
            };
            let words =
                format!("outside the area: {}{weighing}", counted_in_groups(self.outside, noun));
            let fields = [
                ("outside_area", json!(self.outside)),
                ("weight_outside_area", json_number(weight)),
            ];
            account.details.push(Detail::new(words, fields));
        }
        if self.in_no_district == self.inside && self.inside > 0 {
            account.warnings.push(format!("no {noun} lies in any district; are the two files of the same place, and in the systems that were read?"));
        }
        if self.in_several_districts > 0 {
            account.notes.push(format!(
                "districts overlap or touch at {}; each counts in the first of its districts",
                counted_in_groups(self.in_several_districts, noun)
            ));
        }
    }
}

pub(super) fn nothing_inside() -> Fault {
    let cause = "no request lies in the area; are the two of the same place, and in the coordinate systems that are meant?";
    Fault::new(FaultKind::Content, cause)
}

/// A request's place, which for a polygon is its centroid and not the middle of its box.
pub(crate) fn centre_of(reach: &Reach, frame: &Frame) -> Option<Point> {
    let Reach::Shape(Range::Polygon(polygon)) = reach else { return reach.place() };
    let vertices = |ring: &[Point]| ring.iter().map(|vertex| vertex.xy()).collect();
    let parts = polygon.parts().map(|rings| rings.map(vertices).collect()).collect();
    let centroid = Shape::Polygons(parts).centre(frame.space() == Space::Sphere).ok();
    centroid.and_then(|at| frame.point(at).ok()).or(reach.place())
}
