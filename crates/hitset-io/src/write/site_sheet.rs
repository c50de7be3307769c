//! The columns of a list of open sites, chosen so that it reads back with the same ids and places.

use std::collections::HashMap;

use hitset_crs::{Frame, System};
use hitset_formats::{Declared, Shape, number_text, valid_union};
use hitset_online::geom::Polygon;
use hitset_online::{Point, Range, SiteId};

use super::site_figures::SiteFigures;
use crate::columns::{Content, Layout, OPENED_BY, Role};
use crate::own_columns::OwnColumns;
use crate::scene::Axes;
use crate::site_table::SiteTable;

/// A field's text, and whether it is JSON as it stands.
pub(super) type Cell = Option<(String, bool)>;

/// An id and coordinates if the file had none, then its own columns, and the request. Where an own
/// column would not read back as what was used, one that does follows at the end.
pub(super) struct Sheet<'a> {
    site_table: &'a SiteTable,
    own: &'a OwnColumns,
    pub headers: Vec<String>,
    pub system: System,
    has_polygons: bool,
    own_start: usize,
    /// The columns whose cells come from the plan, and not from the file.
    written: Vec<(Role, usize)>,
    /// With the column of each.
    figures: Option<(&'a SiteFigures, Vec<usize>)>,
}

/// Where the columns go that the plan writes itself.
#[derive(Default)]
struct Placement {
    /// New columns before the file's own.
    before: Vec<Role>,
    /// Columns of the file that would read back in that role.
    reused: Vec<(Role, usize)>,
    /// New columns at the end.
    after: Vec<Role>,
}

impl Placement {
    fn of(
        site_table: &SiteTable,
        own: &OwnColumns,
        system: &System,
        has_polygons: bool,
        has_geometry: bool,
    ) -> Self {
        // This is how the own columns would be read back without settings, before a new `opened_by`.
        let unmarked =
            |header: &String| if header == OPENED_BY { String::new() } else { header.clone() };
        let plain = Layout::new(own.headers.iter().map(unmarked).collect(), Content::Sites, &[]);
        let reads_back =
            |role: Role| own.column(role).filter(|&column| plain.sure_column(role) == Some(column));
        let coordinates = &site_table.scene.coordinates;
        let has_x_alone =
            coordinates.axes != Axes::Both && own.column(Role::X).is_some() && !plain.has(Role::Y);
        let axes: &[Role] = match system.is_geographic() {
            _ if !site_table.has_places() => &[],
            true => &[Role::Lon, Role::Lat],
            false if has_x_alone => &[Role::X],
            false => &[Role::X, Role::Y],
        };
        let has_own_axes = Role::AXES.iter().any(|&role| own.column(role).is_some());
        let is_stale = own.has_stale_place || (has_polygons && *system != coordinates.system);

        let mut placement = Self::default();
        for role in [Role::Id].into_iter().chain(axes.iter().copied()) {
            match reads_back(role).filter(|_| role == Role::Id || !is_stale) {
                Some(column) => placement.reused.push((role, column)),
                None if role == Role::Id && own.column(role).is_none() => {
                    placement.before.push(role)
                }
                None if role != Role::Id && !has_own_axes => placement.before.push(role),
                None => placement.after.push(role),
            }
        }
        if has_polygons && !has_geometry {
            match reads_back(Role::Wkt) {
                Some(column) => placement.reused.push((Role::Wkt, column)),
                None => placement.after.push(Role::Wkt),
            }
        }
        let has_lon_lat_too = !system.is_geographic() && plain.has_both(Role::Lon, Role::Lat);
        let states_system = !has_geometry && (system.named().is_some() || has_lon_lat_too);
        placement.after.extend(states_system.then_some(Role::Crs));
        placement
    }
}

impl<'a> Sheet<'a> {
    /// `has_geometry` says that the format has its own place for a shape and its system.
    pub fn new(site_table: &'a SiteTable, own: &'a OwnColumns, has_geometry: bool) -> Self {
        let contours = site_table.areas().map_or(&[][..], |areas| areas.contours());
        let has_polygons = contours.iter().any(|(_, area)| matches!(area, Range::Polygon(_)));
        let coordinates = &site_table.scene.coordinates;
        // Polygons are kept only as the plan has them.
        let system = match &coordinates.frame {
            Frame::Globe if has_polygons => System::LonLat,
            _ => coordinates.system.clone(),
        };
        let Placement { before, reused, after } =
            Placement::of(site_table, own, &system, has_polygons, has_geometry);

        // Repeated names would lose values as JSON keys. A list that is read back in as sites has
        // the added columns already.
        let added = before.iter().chain(&after).map(|role| role.name());
        let mut uses: HashMap<_, _> = added.chain([OPENED_BY]).map(|name| (name, 1)).collect();
        let mut headers: Vec<_> = before.iter().map(|role| role.name().to_owned()).collect();
        for header in own.headers.iter() {
            let count = *uses.entry(header).and_modify(|count| *count += 1).or_insert(1);
            headers.push(if count > 1 { format!("{header}_{count}") } else { header.clone() });
        }
        headers.push(OPENED_BY.to_owned());
        let own_start = before.len();
        let mut written: Vec<_> = before.into_iter().zip(0..).collect();
        written.extend(reused.into_iter().map(|(role, column)| (role, own_start + column)));
        written.extend(after.iter().copied().zip(headers.len()..));
        headers.extend(after.iter().map(|role| role.name().to_owned()));
        Self { site_table, own, headers, system, has_polygons, own_start, written, figures: None }
    }

    /// A user's column of the same name keeps that. One that an earlier list of open sites added is out of
    /// date, and so is written anew.
    pub fn with_figures(mut self, figures: &'a SiteFigures) -> Self {
        let earlier_list = self.own.headers.iter().position(|header| header == OPENED_BY);
        let mut columns = Vec::new();
        for name in figures.headers() {
            let is_stale = |&(column, header): &(usize, &String)| {
                header == name && earlier_list.is_some_and(|mark| column > mark)
            };
            if let Some((column, _)) = self.own.headers.iter().enumerate().find(is_stale) {
                columns.push(self.own_start + column);
                continue;
            }
            let mut names = std::iter::once(name.to_owned())
                .chain((2..).map(|count| format!("{name}_{count}")));
            columns.push(self.headers.len());
            self.headers.extend(
                names.find(|own| {
                    !self.headers.iter().any(|header| header.eq_ignore_ascii_case(own))
                }),
            );
        }
        Self { figures: Some((figures, columns)), ..self }
    }

    pub fn place(&self, site: SiteId) -> Option<[f64; 2]> {
        let points = if self.has_polygons {
            self.site_table.sites().points()
        } else {
            self.site_table.stated_points()
        };
        self.site_table.has_places().then(|| points[site.index()].xy())
    }

    /// A site's area if its contours are polygons, and otherwise its place. It is valid by OGC's rules,
    /// and each ring ends in its first vertex.
    pub fn shape(&self, site: SiteId) -> Option<Shape> {
        let contours = self.site_table.areas().into_iter().flat_map(|areas| areas.of(site));
        let polygons = contours.filter_map(|area| match area {
            Range::Polygon(polygon) => Some(polygon),
            _ => None,
        });
        let vertices = |ring: &[Point]| ring.iter().map(|vertex| vertex.xy()).collect();
        let parts: Vec<_> =
            polygons.flat_map(Polygon::parts).map(|part| part.map(vertices).collect()).collect();
        if parts.is_empty() {
            return self.place(site).map(Shape::Point);
        }
        let mut union = valid_union(parts);
        union.iter_mut().flatten().for_each(|ring| ring.extend(ring.first().copied()));
        Some(Shape::Polygons(union))
    }

    fn area_as_wkt(&self, site: SiteId) -> Option<String> {
        let Shape::Polygons(parts) = self.shape(site)? else { return None };
        let list = |items: Vec<String>| format!("({})", items.join(","));
        let ring =
            |ring: &Vec<[f64; 2]>| list(ring.iter().map(|[x, y]| format!("{x:?} {y:?}")).collect());
        let parts: Vec<_> =
            parts.iter().map(|rings| list(rings.iter().map(ring).collect())).collect();
        Some(match parts.as_slice() {
            [only] => format!("POLYGON{only}"),
            _ => format!("MULTIPOLYGON{}", list(parts)),
        })
    }

    /// Whether a column's texts may be numbers that their file could not mark as such. Ids are text.
    pub fn may_hide_numbers(&self, column: usize) -> bool {
        let is_own = (self.own_start..self.own_start + self.own.headers.len()).contains(&column);
        is_own && !self.own.has_types && self.own.column(Role::Id) != Some(column - self.own_start)
    }

    pub fn declared(&self) -> &Declared {
        &self.own.declared
    }

    pub fn row(&self, site: SiteId, request: Option<&str>) -> Vec<Cell> {
        let mut cells = vec![None; self.headers.len()];
        for (column, text, is_json) in self.own.fields(site.index()) {
            cells[self.own_start + column] = Some((text.into_owned(), is_json));
        }
        cells[self.own_start + self.own.headers.len()] =
            request.map(|request| (request.to_owned(), false));
        let coordinate = |axis: usize| self.place(site).map(|at| (number_text(at[axis]), true));
        for &(role, column) in &self.written {
            cells[column] = match role {
                Role::Id => Some((self.site_table.id(site).to_owned(), false)),
                Role::X | Role::Lon => coordinate(0),
                Role::Y | Role::Lat => coordinate(1),
                Role::Wkt => self.area_as_wkt(site).map(|area| (area, false)),
                _ => Some((self.system_name(), false)),
            };
        }
        if let Some((figures, columns)) = &self.figures {
            for (figure, &column) in figures.of(site).zip(columns) {
                cells[column] = figure.map(|own| (number_text(own), true));
            }
        }
        cells
    }

    fn system_name(&self) -> String {
        match &self.system {
            System::Named(crs) => crs.to_string(),
            System::LonLat => "EPSG:4326".to_owned(),
            _ => "none".to_owned(),
        }
    }
}
