//! Draws the open sites, with the reach that called for each or the requests that still lack some.

use hitset::{Point, Range, Reach, SiteId};
use hitset_io::SiteTable;
use hitset_model::{Answer, Standing};
use hitset_places::Circle;
use hitset_plot::{Ink, Picture};
use hitset_report::Sample;

use super::Unreachable;
use crate::PlanError;

/// What a picture shows beside the sites and the unreachable requests.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Drawing {
    /// The reach of each request that called for a site, under this label.
    Openings(&'static str),
    /// The open sites' service areas, and the requests that are uncovered.
    Gaps,
}

pub(super) fn check(table: &SiteTable) -> Result<(), PlanError> {
    match table.has_places() {
        true => Ok(()),
        false => {
            Err(PlanError::setting("the sites have no coordinates, so there is no map to draw"))
        }
    }
}

/// Adds the uncovered requests of a sample.
pub(super) fn mark_gaps(picture: &mut Picture, answer: &Answer, sample: &Sample) {
    let uncovered = sample.requests(Standing::Uncovered);
    let crosses = uncovered.filter_map(|request| Some((request.reach.place()?, request.id)));
    let label = format!("uncovered requests ({})", answer.count().of(Standing::Uncovered));
    picture.crosses(label, Ink::Green, crosses);
}

pub(super) struct Map<'a> {
    table: &'a SiteTable,
    ranges_label: &'static str,
    ranges: Vec<Range>,
    /// From a listed request to its site.
    links: Vec<Vec<Point>>,
}

impl<'a> Map<'a> {
    pub fn new(table: &'a SiteTable, answer: &Answer, drawing: Drawing) -> Result<Self, PlanError> {
        check(table)?;
        let mut map = Self { table, ranges_label: "", ranges: Vec::new(), links: Vec::new() };
        match drawing {
            Drawing::Openings(label) => {
                map.ranges_label = label;
                answer.openings().iter().for_each(|each| map.add(each.reach(), each.sites()));
            }
            Drawing::Gaps => map.add_areas(answer.open_in_order().iter().copied()),
        }
        if table.areas().is_some() {
            map.ranges_label = "their service areas";
        }
        Ok(map)
    }

    /// Adds a request, and the sites that were opened for it.
    fn add(&mut self, reach: &Reach, sites: impl Iterator<Item = SiteId>) {
        match reach {
            Reach::Shape(range) if !Circle::is_endless(reach) => self.ranges.push(range.clone()),
            Reach::Place(_) | Reach::List(..) if self.table.areas().is_some() => {
                self.add_areas(sites)
            }
            Reach::Shape(_) | Reach::Place(_) | Reach::List(..) => {
                let link = |site| Some(vec![reach.place()?, self.table.sites().point(site)]);
                self.links.extend(sites.filter_map(link));
            }
        }
    }

    /// Adds the service areas of some sites, if sites have any.
    fn add_areas(&mut self, sites: impl Iterator<Item = SiteId>) {
        if let Some(areas) = self.table.areas() {
            self.ranges.extend(sites.flat_map(|site| areas.of(site).cloned()));
        }
    }

    pub fn picture(self, title: &str, open: &[SiteId], unreachable: &Unreachable) -> Picture {
        let sites = self.table.sites();
        let crosses: Vec<_> =
            unreachable.first.iter().filter_map(|(place, id)| Some(((*place)?, id))).collect();
        let remark = match crosses.len() as u64 {
            shown if shown < unreachable.count => format!(", the first {shown} drawn"),
            _ => String::new(),
        };
        let mut picture = Picture::new(title, sites.space());
        picture.dots(format!("sites ({})", sites.len()), Ink::Grey, sites.points().iter().copied());
        let is_all_links = self.ranges.is_empty() && !self.links.is_empty();
        if self.table.travel().is_none()
            && self.table.candidates().routes().is_none()
            && !is_all_links
        {
            picture.ranges(self.ranges_label, Ink::Orange, self.ranges);
        }
        if !self.links.is_empty() {
            picture.lines("from each site to its first request", Ink::Orange, self.links);
        }
        let marks = open.iter().map(|&site| (sites.point(site), self.table.id(site)));
        picture.marks(format!("open sites ({})", open.len()), Ink::Blue, marks).crosses(
            format!("unreachable requests ({}{remark})", unreachable.count),
            Ink::Red,
            crosses,
        );
        picture
    }
}
