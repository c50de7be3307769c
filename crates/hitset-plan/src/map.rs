//! Draws open sites with the reach that called for each.

use hitset::{Point, Range, Reach, SiteId};
use hitset_io::SiteTable;
use hitset_plot::{Ink, Picture};

use crate::PlanError;
use crate::unreachable::Unreachable;

pub(crate) struct Map<'a> {
    table: &'a SiteTable,
    ranges_label: &'static str,
    ranges: Vec<Range>,
    /// From a listed request to its site.
    links: Vec<Vec<Point>>,
}

impl<'a> Map<'a> {
    pub fn new(table: &'a SiteTable, ranges_label: &'static str) -> Result<Self, PlanError> {
        if !table.has_places() {
            return Err(PlanError::input(
                "the sites have no coordinates, so there is no map to draw",
            ));
        }
        let ranges_label =
            if table.areas().is_some() { "their service areas" } else { ranges_label };
        Ok(Self { table, ranges_label, ranges: Vec::new(), links: Vec::new() })
    }

    /// Adds a request, and the sites that were opened for it.
    pub fn add(&mut self, reach: &Reach, sites: &[SiteId]) {
        match (reach, self.table.areas()) {
            (Reach::Shape(range), _) => self.ranges.push(range.clone()),
            (_, Some(_)) => self.add_areas(sites),
            _ => {
                let link =
                    |&site: &SiteId| Some(vec![reach.place()?, self.table.sites().point(site)]);
                self.links.extend(sites.iter().filter_map(link));
            }
        }
    }

    /// Adds the service areas of some sites, if sites have any.
    pub fn add_areas(&mut self, sites: &[SiteId]) {
        if let Some(areas) = self.table.areas() {
            self.ranges.extend(sites.iter().flat_map(|&site| areas.of(site).cloned()));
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
        if self.table.travel().is_none() {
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
