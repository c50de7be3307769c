//! Whether the sites' service areas are used, and the areas that are.

use hitset_message::{Message, mention};
use hitset_online::{Areas, Point, Range, SiteId, Space};

use super::places::Area;
use super::rows::{Purpose, SiteRows};
use crate::InputError;
use crate::columns::{Content, Role};
use crate::error::{Fault, quoted};
use crate::place::{Conversion, Frame, Shape, System};
use crate::reach::Size;

/// Columns of areas that no setting names are used only where nothing else gives a reach.
pub(super) fn uses_areas(rows: &mut SiteRows, size: Size) -> Result<bool, InputError> {
    let are_only_outlines =
        rows.options.takes_centroids && matches!(size, Size::Ground | Size::Planar);
    let is_used = match (rows.purpose, rows.contours.first_bare_polygon) {
        (Purpose::Table, _) => false,
        (Purpose::Points, Some(row)) => {
            return Err(rows.error_at(row, "a site must be a Point, not a polygon"));
        }
        (Purpose::Points, None) => false,
        (_, Some(_)) if are_only_outlines => false,
        (_, Some(row)) if rows.options.gives_size() => {
            let cause = format!(
                "the site is a polygon, which is its service area and leaves no use for {}; leave that out, or take sites and requests at their centroids with {}",
                mention(if rows.options.radius.is_some() { "radius" } else { "template" }),
                mention("centroids")
            );
            return Err(rows.error_at(row, cause));
        }
        (_, Some(_)) => true,
        _ if size == Size::Unsized => {
            !rows.contours.all.is_empty() || rows.contours.fault.is_some()
        }
        _ if size == Size::Listed => {
            !rows.contours.all.is_empty() && rows.contours.all.len() == rows.lines.len()
        }
        _ => false,
    };
    let is_named = rows.purpose == Purpose::Any && rows.names_areas();
    match rows.contours.fault.take() {
        Some(fault) if is_used || is_named => Err(fault),
        _ => Ok(is_used || is_named),
    }
}

pub(super) fn check_limit(rows: &SiteRows, has_areas: bool) -> Result<(), Fault> {
    let (within, levels) = (mention("within"), Content::Sites.naming("within", "HEADER"));
    let has_levels = has_areas && rows.table.named(Role::Within).is_some();
    match (rows.purpose, rows.options.within.is_some(), has_levels) {
        (Purpose::Any, true, false) if has_areas => {
            Err(format!("{within} needs the column with each contour's time or distance; name it with {levels}").into())
        }
        (Purpose::Any, true, false) => Err(format!(
            "{within} is a limit for {}, or for sites with service areas; for a distance round each request, use {}",
            mention("table"),
            mention("radius")
        )
        .into()),
        (_, false, true) => Err(format!("{levels} needs a limit; give one with {within}").into()),
        _ => Ok(()),
    }
}

pub(super) fn unused_areas(rows: &SiteRows) -> Option<String> {
    let layout = &rows.table.layout;
    let has_polygons =
        rows.contours.all.iter().any(|contour| matches!(contour.area, Area::Polygon(_)));
    let radius = Role::RADII.into_iter().find_map(|role| Some((role, layout.header(role)?)));
    match (radius, rows.contours.first_bare_polygon) {
        (_, Some(_)) => Some(
            "the sites' polygons only say where they are, and are not used as service areas"
                .to_owned(),
        ),
        (Some((_, header)), _) if rows.purpose == Purpose::Table => Some(format!(
            "the column {} is ignored, because the table says what is in reach",
            quoted(header)
        )),
        (Some((role, header)), _) => Some(format!(
            "the column {} is ignored, because the requests have a reach; if it is each site's own radius, use {}",
            quoted(header),
            Content::Sites.naming(role.name(), header)
        )),
        _ => layout.header(Role::Wkt).filter(|_| has_polygons).map(|header| {
            format!(
                "the column {} is ignored: service areas serve only requests that are bare points",
                quoted(header)
            )
        }),
    }
}

/// Polygons that name no system share that of the coordinates beside them.
pub(super) fn system_of_areas(rows: &SiteRows) -> System {
    let is_beside_its_place = rows
        .contours
        .all
        .iter()
        .any(|contour| matches!(&contour.area, Area::Polygon(polygon) if !polygon.is_centroid));
    match rows.contours.system.system(&rows.table) {
        Some(system) if !(system.is_unstated() && is_beside_its_place) => system,
        _ => rows.system(),
    }
}

pub(super) fn size_of_areas(rows: &SiteRows) -> Size {
    let own = rows.contours.all.iter().find_map(|contour| match contour.area {
        Area::Radius(radius) => Some(radius),
        Area::Polygon(_) => None,
    });
    own.or(rows.options.radius).map_or(Size::Outlined, Size::of)
}

/// Sites that have been placed, and what leads from their contours' rows to them.
pub(super) struct Sited<'a> {
    pub site_of: Vec<usize>,
    pub row_lines: Vec<u64>,
    pub points: &'a [Point],
    pub conversion: &'a Conversion,
    pub frame: &'a Frame,
}

impl Sited<'_> {
    fn range(&self, site: usize, area: Area) -> Result<Range, Fault> {
        let is_on_the_globe = self.frame.space() == Space::Sphere;
        match area {
            Area::Polygon(polygon) => Ok(Shape::polygon(polygon.parts, self.conversion, self.frame)?.into()),
            Area::Radius(radius) if radius.is_on_the_ground() == is_on_the_globe => {
                Ok(radius.around(self.points[site].xy())?)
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

    pub(super) fn areas(
        &self,
        rows: &mut SiteRows,
        messages: &mut Vec<Message>,
    ) -> Result<Areas, InputError> {
        let label = rows.table.label.clone();
        let (mut kept, mut counts) = (Vec::new(), vec![0_usize; self.points.len()]);
        // By site: the level of the contour whose columns are written.
        let mut widest = vec![f64::NEG_INFINITY; self.points.len()];
        for contour in std::mem::take(&mut rows.contours.all) {
            let (site, line) = (self.site_of[contour.row], Some(self.row_lines[contour.row]));
            counts[site] += 1;
            if contour.level.zip(rows.options.within).is_some_and(|(level, limit)| level > limit) {
                continue;
            }
            if let Some((own_columns, level)) = rows.own_columns.as_mut().zip(contour.level)
                && level > widest[site]
            {
                (own_columns.rows[site], widest[site]) = (contour.row, level);
            }
            let range = self.range(site, contour.area).map_err(|fault| label.error(line, fault))?;
            kept.push((SiteId::new(site), range));
        }
        if rows.options.within.is_some() && kept.is_empty() && !counts.is_empty() {
            let cause = format!(
                "no contour is in the limit of {}; is it in the same unit?",
                mention("within")
            );
            messages.push(label.note(None, cause));
        } else if rows.options.within.is_none() && counts.iter().any(|&count| count > 1) {
            let (levels, within) = (Content::Sites.naming("within", "HEADER"), mention("within"));
            let cause = format!(
                "some sites have several contours, and all were used; to keep the nearer ones, use {levels} and {within}"
            );
            messages.push(label.note(None, cause));
        }
        for site in (0..counts.len()).filter(|&site| counts[site] == 0) {
            let radius = rows.options.radius.ok_or_else(|| {
                Fault::from("the site has no radius or service area, but others have")
            });
            let range = radius.and_then(|radius| self.range(site, Area::Radius(radius)));
            kept.push((SiteId::new(site), range.map_err(|fault| rows.error_at(site, fault))?));
        }
        Areas::new(self.points.len(), kept).map_err(|error| label.error(None, error))
    }
}
