//! Makes service areas out of the contours that a file gives its sites.

use hitset_crs::{Conversion, Frame};
use hitset_formats::{RING_REPAIRED, Shape};
use hitset_message::{Fault, mention};
use hitset_online::{Areas, Point, Range, SiteId, Space};

use super::places::Area;
use super::rows::Contour;
use crate::columns::Content;
use crate::error::InputError;
use crate::options::RequestOptions;
use crate::preview::Size;
use crate::provenance::Provenance;

/// Contours in their file's coordinates, and what leads from their rows to the sites.
pub(crate) struct SiteContours {
    pub(super) all: Vec<Contour>,
    /// By row.
    pub(super) site_of: Vec<usize>,
    /// By row, since a bad contour is reported at its own line and not at its site's.
    pub(super) lines: Vec<u64>,
    /// In the unit of the contours' levels.
    pub(super) limit: Option<f64>,
}

/// Sites that have been placed in a frame, and the way that they came.
struct Placed<'a> {
    points: &'a [Point],
    conversion: &'a Conversion,
    frame: &'a Frame,
}

impl SiteContours {
    pub fn size(&self, options: &RequestOptions) -> Size {
        let own = self.all.iter().find_map(|contour| match contour.area {
            Area::Radius(radius) => Some(radius),
            Area::Polygon(_) => None,
        });
        own.or(options.radius).map_or(Size::Outlined, Size::of)
    }

    /// The areas within the limit, round sites that a conversion has brought to some points in a frame.
    pub fn into_areas(
        self,
        points: &[Point],
        conversion: &Conversion,
        frame: &Frame,
        options: &RequestOptions,
        provenance: &mut Provenance,
    ) -> Result<Areas, InputError> {
        let placed = Placed { points, conversion, frame };
        let (mut kept, mut counts) = (Vec::new(), vec![0_usize; points.len()]);
        let mut first_repaired = None;
        for contour in self.all {
            let (site, line) = (self.site_of[contour.row], Some(self.lines[contour.row]));
            counts[site] += 1;
            if contour.level.zip(self.limit).is_some_and(|(level, limit)| level > limit) {
                continue;
            }
            let (range, is_repaired) = placed
                .range(site, contour.area)
                .map_err(|fault| provenance.label.error(line, fault))?;
            kept.push((SiteId::new(site), range));
            first_repaired = first_repaired.or(line.filter(|_| is_repaired));
        }
        if first_repaired.is_some() {
            provenance.messages.push(provenance.label.note(first_repaired, RING_REPAIRED));
        }
        let (levels, within) = (Content::Sites.naming("within", "HEADER"), mention("within"));
        if options.within.is_some() && kept.is_empty() && !counts.is_empty() {
            provenance
                .note(format!("no contour is in the limit of {within}; is it in the same unit?"));
        } else if options.within.is_none() && counts.iter().any(|&count| count > 1) {
            provenance.note(format!(
                "some sites have several contours, and all were used; to keep the nearer ones, use {levels} and {within}"
            ));
        }
        for site in (0..counts.len()).filter(|&site| counts[site] == 0) {
            let radius = options.radius.ok_or_else(|| {
                Fault::from("the site has no radius or service area, but others have")
            });
            let range = radius.and_then(|radius| placed.range(site, Area::Radius(radius)));
            let (range, _) = range.map_err(|fault| provenance.error_at(site, fault))?;
            kept.push((SiteId::new(site), range));
        }
        Areas::new(points.len(), kept).map_err(|error| provenance.error(error))
    }
}

impl Placed<'_> {
    /// With whether its outline had to be repaired.
    fn range(&self, site: usize, area: Area) -> Result<(Range, bool), Fault> {
        let space = self.frame.space();
        let is_on_the_globe = space == Space::Sphere;
        match area {
            Area::Polygon(polygon) => {
                let checked = Shape::polygon(polygon.parts, space, |vertex| self.conversion.apply(vertex));
                checked.map(|(polygon, is_repaired)| (polygon.into(), is_repaired))
            }
            Area::Radius(radius) if radius.is_on_the_ground() == is_on_the_globe => {
                Ok((radius.around(self.points[site].xy())?, false))
            }
            Area::Radius(_) if is_on_the_globe => Err(format!(
                "a lon/lat radius needs a unit: call the column radius_km, radius_m or radius_mi, or use {}",
                Content::Sites.naming("radius_km", "HEADER")
            )
            .into()),
            Area::Radius(_) => Err(format!(
                "the radius has a unit, but planar x and y have none: give a bare radius in their unit, or name their system with {}",
                Content::Sites.naming_crs()
            )
            .into()),
        }
    }
}
