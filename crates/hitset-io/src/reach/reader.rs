//! Turns a row into its reach: a shape, a place among service areas or roads, or a list of sites.

use hitset_crs::System;
use hitset_formats::{Basis, Shape, json_fault};
use hitset_message::{Fault, Message, mention, quoted};
use hitset_online::geom::Polygon;
use hitset_online::{Point, Range, Reach, SiteList, Space};
use hitset_places::Circle;
use serde_json::value::RawValue;

use super::absentees::Absentees;
use super::placing::{Placing, planar_among_degrees};
use super::road_gauge::RoadGauge;
use super::routine::Routine;
use crate::columns::{Content, Role};
use crate::error::Label;
use crate::radius::Radius;
use crate::rows::{Outline, RoleCursor, list_column, outline};
use crate::scene::{Axes, Scene};

pub(crate) struct ReachReader {
    pub scene: Scene,
    /// The last row's.
    placing: Option<Placing>,
    routine: Option<Routine>,
    has_used_radius: bool,
    has_used_template: bool,
    has_used_centroids: bool,
    has_polygon_beside_radius: bool,
    has_polygon_beside_travel: bool,
    absentees: Absentees,
    /// Only if there are roads.
    pub gauge: Option<RoadGauge>,
}

impl ReachReader {
    pub fn new(scene: Scene) -> Self {
        Self {
            placing: None,
            routine: None,
            // Among service areas, the radius is for sites that have none of their own.
            has_used_radius: scene.has_areas(),
            has_used_template: false,
            has_used_centroids: false,
            has_polygon_beside_radius: false,
            has_polygon_beside_travel: false,
            absentees: Absentees::default(),
            gauge: scene.roads.clone().map(RoadGauge::new),
            scene,
        }
    }

    /// That of the last row with a place.
    pub fn system(&self) -> Option<&System> {
        self.placing.as_ref().map(|placing| &placing.system)
    }

    pub fn warning(&self, label: &Label) -> Option<Message> {
        // Beside points that have used it, the radius was plainly meant for those.
        let on_travel = self.has_polygon_beside_travel.then(|| {
            let text = format!(
                "the requests are polygons, so each can go only to a site inside it; to let them go to any, use {} or {}",
                mention("centroids"),
                mention("cell SIZE")
            );
            label.note(None, text)
        });
        on_travel.or_else(|| (self.has_polygon_beside_radius && !self.has_used_radius).then(|| {
            let text = format!(
                "the requests are polygons, so any site inside one serves it and the radius is not used; to measure the radius from each one's centre, use {}, or to reach all of their ground, {}",
                mention("centroids"),
                mention("cell SIZE")
            );
            label.note(None, text)
        }))
    }

    pub fn closing_notes(&self, label: &Label) -> impl Iterator<Item = Message> {
        let options = self.scene.options();
        let settings = [
            (
                options.radius.is_some() && !self.has_used_radius,
                "radius",
                "every request has a size of its own",
            ),
            (
                options.template.is_some() && !self.has_used_template,
                "template",
                "no request has x, y and scale",
            ),
            (
                options.takes_centroids && !self.has_used_centroids,
                "centroids",
                "no request is a polygon",
            ),
        ];
        let unused = settings.into_iter().filter(|&(is_unused, ..)| is_unused);
        let absentees =
            self.scene.candidates.table().and_then(|table| self.absentees.remark(table));
        unused
            .map(|(_, setting, cause)| {
                Message::new(format!("{} had no effect: {cause}", mention(setting)))
            })
            .chain(absentees.map(|remark| label.note(None, remark)))
    }

    #[inline(always)]
    pub fn push_reach(
        &mut self,
        row: &mut RoleCursor,
        reaches: &mut Vec<Reach>,
    ) -> Result<(), Fault> {
        if self.routine.as_ref().and_then(|routine| routine.push_reach(row, reaches)).is_none() {
            reaches.push(self.reach(row)?);
        }
        if let (Some(gauge), Some(&Reach::Place(place))) = (&mut self.gauge, reaches.last())
            && self.scene.outlines.admits(place)
        {
            gauge.add(place, &row.id());
        }
        Ok(())
    }

    pub fn reach(&mut self, row: &mut RoleCursor) -> Result<Reach, Fault> {
        if (row.layout.list.is_some() || self.scene.has_table())
            && let Some(list) = self.list(row)?
        {
            return Ok(Reach::List(list, self.place_to_show(row)));
        }
        self.check_sites_have_places()?;
        let reach = match outline(row, self.scene.coordinates.frame.space() == Space::Sphere)? {
            Outline::Shape(Shape::Point(at), basis) => self.at_point(row, at, basis)?,
            Outline::Shape(shape, basis) => self.of_polygon(row, shape, basis)?,
            _ if self.scene.has_areas() => {
                return Err("the sites have service areas, so each request must be a point".into());
            }
            _ if self.scene.has_routes() => {
                return Err("reach is by road, so each request must be a point or a polygon".into());
            }
            Outline::Rectangle => self.rectangle(row)?.into(),
            Outline::HalfPlane => {
                let [a, b, c] = [row.number(Role::A)?, row.number(Role::B)?, row.number(Role::C)?];
                self.check_unconverted(row, [f64::MAX; 2])?;
                Range::half_plane(a, b, c)?.into()
            }
        };
        if self.scene.coordinates.axes == Axes::XBesideUnknown
            && !matches!(reach, Reach::Shape(Range::Interval(_)))
        {
            let setting = Content::Sites.naming("y", "HEADER");
            return Err(format!(
                "the sites have x but no y column, and this is no interval; name it with {setting}"
            )
            .into());
        }
        if let Some(placing) =
            self.placing.as_ref().filter(|_| row.rows == 1 && !row.skips_bad_rows())
        {
            self.routine = Routine::of(&self.scene, row, placing);
        }
        Ok(reach)
    }

    fn check_sites_have_places(&self) -> Result<(), Fault> {
        if self.scene.candidates.has_places() {
            return Ok(());
        }
        let table = mention("table");
        Err(format!(
            "the sites have no coordinates, so a request needs a list of sites, or {table}"
        )
        .into())
    }

    /// The row's polygon in the plan's coordinates, if it is one. Any other row is left as it was.
    pub fn polygon(&mut self, row: &mut RoleCursor) -> Result<Option<Polygon>, Fault> {
        let is_on_the_globe = self.scene.coordinates.frame.space() == Space::Sphere;
        let is_polygon = |own: Outline| matches!(own, Outline::Shape(Shape::Polygons(_), _));
        if !row.peek(|row| outline(row, is_on_the_globe).is_ok_and(is_polygon)) {
            return Ok(None);
        }
        let Outline::Shape(shape, basis) = outline(row, is_on_the_globe)? else { return Ok(None) };
        let placing = self.placing(row, basis, shape.sample())?;
        let Shape::Polygons(parts) = shape else { return Ok(None) };
        placing.polygon(row, parts).map(Some)
    }

    /// The system that a raster is taken to be in, by some coordinates of it.
    pub fn system_of_raster(
        &mut self,
        row: &mut RoleCursor,
        sample: [f64; 2],
    ) -> Result<System, Fault> {
        Ok(self.placing(row, Basis::Bare, sample)?.system.clone())
    }

    /// Where a raster's coordinates are in the plan's.
    #[inline]
    pub fn place_of_cell(&mut self, row: &mut RoleCursor, at: [f64; 2]) -> Result<Point, Fault> {
        let placing = self.placing(row, Basis::Bare, at)?;
        placing.frame.point(placing.conversion.apply(at)?)
    }

    /// The reach of a cell of a raster or of the row's polygon, by its id and its centre in the plan's coordinates.
    #[inline]
    pub fn reach_of_cell(
        &mut self,
        row: &mut RoleCursor,
        id: &str,
        centre: Point,
    ) -> Result<Reach, Fault> {
        if let Some(list) = self.row_of_table(id) {
            return Ok(Reach::List(list, Some(centre)));
        }
        self.check_sites_have_places()?;
        if let Some(gauge) = &mut self.gauge {
            gauge.add(centre, id);
        }
        self.at_place(row, centre.xy(), self.scene.coordinates.frame.space(), Basis::Bare)
    }

    #[inline]
    fn placing(
        &mut self,
        row: &mut RoleCursor,
        basis: Basis,
        sample: [f64; 2],
    ) -> Result<&Placing, Fault> {
        if self.placing.as_ref().is_some_and(|placing| !placing.suits(row, basis)) {
            self.placing = None;
        }
        match &mut self.placing {
            Some(placing) => Ok(placing),
            unknown => Ok(unknown.insert(Placing::new(&self.scene, row, basis, sample)?)),
        }
    }

    /// The row's own list, or else the table's. A row with a shape of its own has neither.
    fn list(&mut self, row: &mut RoleCursor) -> Result<Option<SiteList>, Fault> {
        if let Some(column) = list_column(row) {
            if self.scene.has_routes() {
                row.remark("the list of sites is ignored, because the roads say what is in reach");
                return Ok(None);
            }
            if self.scene.has_table() || !self.has_shape(row) {
                row.used.list = true;
                return self.own_list(&row.text_at(column)).map(Some);
            }
            row.remark("the list of sites is ignored, because the request has a shape");
        }
        Ok(if self.scene.has_table() { self.row_of_table(&row.id()) } else { None })
    }

    /// `None` if there is no table.
    #[inline]
    fn row_of_table(&mut self, id: &str) -> Option<SiteList> {
        let Some(table) = self.scene.candidates.table() else {
            // While the table is awaited, no site is in reach yet.
            return self.scene.has_table().then(SiteList::default);
        };
        Some(table.reach_of(id).unwrap_or_else(|| {
            self.absentees.add(id);
            SiteList::default()
        }))
    }

    fn has_shape(&self, row: &mut RoleCursor) -> bool {
        let has_size = self.scene.options().gives_size()
            || Role::RADII.iter().any(|&role| row.is_filled(role));
        let has_shape = match row.peek(|row| outline(row, true)) {
            Ok(Outline::Shape(Shape::Point(_), _)) => has_size,
            Ok(_) => true,
            Err(_) => false,
        };
        has_shape && self.scene.candidates.has_places() && !self.scene.has_areas()
    }

    fn own_list(&self, json: &str) -> Result<SiteList, Fault> {
        let site = |entry: &RawValue| {
            // A number stays as it was typed.
            let id = serde_json::from_str(entry.get()).unwrap_or_else(|_| entry.get().to_owned());
            let site = self.scene.candidates.find(&id);
            site.ok_or_else(|| {
                Fault::from(format!("the listed site {} is not among the sites", quoted(&id)))
            })
        };
        let entries: Vec<&RawValue> =
            serde_json::from_str(json).map_err(|error| json_fault(&error))?;
        Ok(SiteList::new(entries.into_iter().map(site).collect::<Result<Vec<_>, _>>()?))
    }

    /// A listed request's place decides nothing, so one that cannot be read is only left off the map.
    fn place_to_show(&mut self, row: &mut RoleCursor) -> Option<Point> {
        if !(self.scene.candidates.has_places() || self.scene.locates_requests())
            || !(row.heading.has_geometry || row.layout.locates())
        {
            return None;
        }
        let is_on_the_globe = self.scene.coordinates.frame.space() == Space::Sphere;
        let Ok(Outline::Shape(shape, basis)) = outline(row, is_on_the_globe) else { return None };
        self.has_used_centroids |= matches!(shape, Shape::Polygons(_));
        let placing = self.placing(row, basis, shape.sample()).ok()?;
        let at = shape.centre(placing.system.is_geographic()).ok()?;
        placing.frame.point(placing.conversion.apply(at).ok()?).ok()
    }

    fn of_polygon(
        &mut self,
        row: &mut RoleCursor,
        shape: Shape,
        basis: Basis,
    ) -> Result<Reach, Fault> {
        let (has_areas, has_routes) = (self.scene.has_areas(), self.scene.has_routes());
        if has_routes && !self.scene.options().takes_centroids {
            row.remark("polygons are reached by road at their centroids");
        }
        let takes_centroids = self.scene.options().takes_centroids || has_routes;
        let placing = self.placing(row, basis, shape.sample())?;
        match shape {
            Shape::Polygons(_) if has_areas && !takes_centroids => Err(format!(
                "the sites have service areas, so each request must be a point; to take polygons at their centroids, use {}",
                mention("centroids")
            )
            .into()),
            Shape::Polygons(parts) if !takes_centroids => {
                let polygon = placing.polygon(row, parts)?;
                self.has_polygon_beside_radius |= self.scene.options().radius.is_some()
                    || Role::RADII.iter().any(|&role| row.is_filled(role));
                self.has_polygon_beside_travel |= self.scene.options().has_unlimited_reach();
                Ok(Reach::Shape(polygon.into()))
            }
            _ => {
                let centroid = shape.centre(placing.system.is_geographic()).map_err(|fault| row.placeless(fault))?;
                self.has_used_centroids = true;
                self.at_point(row, centroid, basis)
            }
        }
    }

    /// A place among service areas or roads, or else a homothet, a disk or a cap.
    #[inline]
    fn at_point(
        &mut self,
        row: &mut RoleCursor,
        at: [f64; 2],
        basis: Basis,
    ) -> Result<Reach, Fault> {
        let placing = self.placing(row, basis, at)?;
        let (at, space) = (placing.conversion.apply(at)?, placing.frame.space());
        self.at_place(row, at, space, basis)
    }

    /// The same for coordinates that are in the plan's already.
    #[inline]
    fn at_place(
        &mut self,
        row: &mut RoleCursor,
        [x, y]: [f64; 2],
        space: Space,
        basis: Basis,
    ) -> Result<Reach, Fault> {
        let (is_bare, has_areas) = (self.scene.takes_bare_places(), self.scene.has_areas());
        let is_on_the_globe = space == Space::Sphere;
        if is_bare {
            if Role::RADII.iter().any(|&role| row.is_filled(role)) {
                row.remark(match has_areas {
                    true => "the requests' radius is ignored, because the sites have service areas",
                    false => {
                        "the requests' radius is ignored, because the roads say what is in reach"
                    }
                });
            }
            return Ok(Reach::Place(if is_on_the_globe {
                Point::lon_lat(x, y)
            } else {
                Point::new(x, y)
            }?));
        }
        if let Some(template) = &self.scene.options().template
            && row.is_filled(Role::Scale)
        {
            if is_on_the_globe {
                return Err("a template needs planar x and y, not lon/lat; give each polygon in a wkt column".into());
            }
            self.has_used_template = true;
            return Ok(Range::homothet(template, x, y, row.number(Role::Scale)?)?.into());
        }
        let own = row.radius(is_on_the_globe)?;
        self.has_used_radius |= own.is_none();
        match own.or(self.scene.options().radius) {
            Some(radius) if radius.is_on_the_ground() == is_on_the_globe => {
                Ok(radius.around([x, y])?.into())
            }
            None if self.scene.options().has_unlimited_reach() => {
                Ok(Circle::endless(Point::new(x, y)?).range(space)?.into())
            }
            radius => Err(self.bad_size(row, radius, basis)),
        }
    }

    #[cold]
    fn bad_size(&self, row: &RoleCursor, radius: Option<Radius>, basis: Basis) -> Fault {
        let (template, is_projected) =
            (mention("template"), self.scene.coordinates.of_requests.projection().is_some());
        match radius.map(Radius::is_on_the_ground) {
            None if self.scene.options().template.is_some() => {
                format!("the scale is missing: with {template}, each row needs x, y and scale")
            }
            None if row.is_filled(Role::Scale) => format!("the row has a scale, but no {template} says of what"),
            None => format!(
                "the radius is missing: give a radius column (radius_km for lon/lat), {} for all, or travel times with {} or {}",
                mention("radius"),
                mention("roads"),
                mention("table")
            ),
            Some(_) if is_projected => "either every radius has a unit or none has; this one differs from the first request's".to_owned(),
            Some(false) if basis == Basis::Axes => return planar_among_degrees(),
            Some(false) => format!(
                "a lon/lat radius needs a unit: use {}, or a column radius_km, radius_m or radius_mi",
                mention("radius 50km")
            ),
            Some(true) => format!(
                "the radius has a unit, but planar x and y have none: give a bare radius in their unit, or name their system with {}",
                if self.scene.awaited.is_some() { Content::Requests } else { Content::Sites }.naming_crs()
            ),
        }
        .into()
    }

    /// Straight sides along the axes are neither in another system.
    fn check_unconverted(
        &mut self,
        row: &mut RoleCursor,
        sample: [f64; 2],
    ) -> Result<&Placing, Fault> {
        let placing = self.placing(row, Basis::Bare, sample)?;
        if placing.conversion.is_identity() {
            return Ok(placing);
        }
        Err("this shape cannot be taken into another coordinate system; give it as a polygon"
            .into())
    }

    /// A side is left out by having no column or key. A blank cell is a missing value.
    #[inline]
    fn rectangle(&mut self, row: &mut RoleCursor) -> Result<Range, Fault> {
        let (xmin, xmax) = (row.number(Role::Xmin)?, row.number(Role::Xmax)?);
        let (ymin, ymax) = match (row.layout.has(Role::Ymin), row.layout.has(Role::Ymax)) {
            (false, false) => (None, None),
            (false, true) => (None, Some(row.number(Role::Ymax)?)),
            (true, _) => (Some(row.number(Role::Ymin)?), Some(row.number(Role::Ymax)?)),
        };
        let placing = self.check_unconverted(row, [xmin, ymax.unwrap_or(f64::MAX)])?;
        let (Some(ymin), Some(ymax)) = (ymin, ymax) else {
            return Ok(ymax.map_or(Range::interval(xmin, xmax), |ymax| {
                Range::bottomless(xmin, xmax, ymax)
            })?);
        };
        let rectangle = Range::rectangle(xmin, ymin, xmax, ymax)?;
        if !(placing.is_on_the_globe() && xmax > 180.0 && xmax <= 360.0) {
            return Ok(rectangle);
        }
        if xmin > 180.0 {
            return Ok(Range::rectangle(xmin - 360.0, ymin, xmax - 360.0, ymax)?);
        }
        let ring = vec![[xmin, ymin], [xmax, ymin], [xmax, ymax], [xmin, ymax]];
        Ok(placing.polygon(row, vec![vec![ring]])?.into())
    }
}
