use std::hash::BuildHasher;

use hashbrown::HashTable;
use hitset_online::{Point, SiteId, SiteSet, Sites, Space};
use rustc_hash::FxBuildHasher;

use crate::columns::{Content, Role};
use crate::error::{Fault, quoted};
use crate::geometry::Geometry;
use crate::open_sites::OwnColumns;
use crate::table::{Step, Table};
use crate::texts::Texts;
use crate::{Input, InputError};

/// A file of sites: their places and costs, their ids, and which are open from the start.
#[derive(Debug)]
pub struct SiteTable {
    sites: Sites,
    ids: Texts,
    open: Vec<SiteId>,
    notes: Vec<String>,
    pub(crate) own_columns: Option<OwnColumns>,
    /// There is x but no y, and another column that could be a y by another name.
    pub(crate) may_lack_y: bool,
}

impl SiteTable {
    /// Reads a whole file of sites.
    pub fn read(input: Input) -> Result<Self, InputError> {
        Self::read_keeping(input, None)
    }

    /// Reads it and keeps every column, for [`write_open_sites`](crate::write_open_sites).
    pub fn read_with_columns(input: Input) -> Result<Self, InputError> {
        Self::read_keeping(input, Some(OwnColumns::default()))
    }

    fn read_keeping(input: Input, own_columns: Option<OwnColumns>) -> Result<Self, InputError> {
        let mut table = Table::open(input, Content::Sites)?;
        if table.is_blank {
            return Err(InputError::new(
                &table.name,
                None,
                "the file is empty, without even a header",
            ));
        }
        let mut rows = Rows { own_columns, ..Rows::default() };
        rows.read(&mut table).map_err(|fault| table.error(fault))?;
        rows.finish(&table)
    }

    /// The sites, indexed.
    pub fn sites(&self) -> &Sites {
        &self.sites
    }

    /// A site's id as typed, or its row's number from 1.
    ///
    /// # Panics
    /// Like indexing, if the site is not one of these.
    #[inline]
    pub fn id(&self, site: SiteId) -> &str {
        self.ids.get(site.index())
    }

    /// The sites that the `open` column marks, to start a solver from.
    pub fn open_at_start(&self) -> SiteSet {
        let mut set = SiteSet::new(self.sites.clone());
        for &site in &self.open {
            set.insert(site);
        }
        set
    }

    /// What the reader assumed without being sure, for the user to see.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Axes {
    Line,
    Plane,
    Globe,
}

#[derive(Default)]
struct Rows {
    axes: Option<Axes>,
    points: Vec<Point>,
    ids: Texts,
    has_ids: bool,
    lines: Vec<u64>,
    /// Empty until a row has a cost; NaN for an open site without one.
    costs: Vec<f64>,
    line_without_cost: Option<u64>,
    open: Vec<SiteId>,
    own_columns: Option<OwnColumns>,
}

impl Rows {
    fn read(&mut self, table: &mut Table) -> Result<(), Fault> {
        while table.advance(true)? == Step::Row {
            let index = self.points.len();
            if index == Sites::MAX {
                return Err(format!("there are more sites than the limit of {}", Sites::MAX).into());
            }
            let (axes, point) = place(table)?;
            if *self.axes.get_or_insert(axes) != axes {
                return Err("this site has other kinds of coordinates than the first; use x,y or lon,lat throughout".into());
            }
            self.points.push(point);
            self.ids.push_id(table);
            self.has_ids |= table.layout.has(Role::Id);
            self.lines.push(table.line());
            let is_open = table.is_filled(Role::Open) && is_yes(&table.text(Role::Open))?;
            self.open.extend(is_open.then_some(SiteId::new(index)));
            self.read_cost(table, is_open)?;
            if let Some(own_columns) = &mut self.own_columns {
                own_columns.push(table);
            }
        }
        Ok(())
    }

    /// A site that is open already costs nothing, so its cost may be blank or 0.
    fn read_cost(&mut self, table: &mut Table, is_open: bool) -> Result<(), Fault> {
        if !table.is_filled(Role::Cost) {
            self.line_without_cost = self.line_without_cost.or((!is_open).then_some(table.line()));
            return Ok(());
        }
        let cost = table.number(Role::Cost)?;
        if !(is_open && cost == 0.0) {
            Sites::check_cost(cost)?;
            self.costs.resize(self.points.len() - 1, f64::NAN);
            self.costs.push(cost);
        }
        Ok(())
    }

    fn check_ids(&self, file: &str) -> Result<(), InputError> {
        let hash = |&index: &u32| FxBuildHasher.hash_one(self.ids.get(index as usize));
        let mut seen = HashTable::with_capacity(self.ids.len());
        for index in 0..self.ids.len() as u32 {
            let id = self.ids.get(index as usize);
            let first = *seen
                .entry(hash(&index), |&other| self.ids.get(other as usize) == id, hash)
                .or_insert(index)
                .get();
            if first != index {
                let cause = format!(
                    "the site id {} is repeated: line {} has it too",
                    quoted(id),
                    self.lines[first as usize]
                );
                return Err(InputError::new(file, Some(self.lines[index as usize]), cause));
            }
        }
        Ok(())
    }

    fn finish(mut self, table: &Table) -> Result<SiteTable, InputError> {
        if self.has_ids {
            self.check_ids(&table.name)?;
        }
        let is_globe = self.axes.map_or(table.layout.has(Role::Lon), |axes| axes == Axes::Globe);
        let mut sites =
            Sites::new(if is_globe { Space::Sphere } else { Space::Plane }, self.points);
        if let Some(&any_cost) = self.costs.last() {
            if self.line_without_cost.is_some() {
                return Err(InputError::new(
                    &table.name,
                    self.line_without_cost,
                    "the cost is missing, but other sites have one",
                ));
            }
            self.costs.resize(self.ids.len(), f64::NAN);
            let costs = self.costs.iter().map(|&cost| if cost.is_nan() { any_cost } else { cost });
            sites = sites.and_then(|sites| sites.with_costs(costs.collect()));
        }
        if let Some(own_columns) = self.own_columns.as_mut().filter(|_| table.rows == 0) {
            own_columns.learn(&table.layout);
        }
        Ok(SiteTable {
            sites: sites.map_err(|error| InputError::new(&table.name, None, error))?,
            ids: self.ids,
            open: self.open,
            notes: table.notes(),
            own_columns: self.own_columns,
            may_lack_y: self.axes == Some(Axes::Line)
                && table.layout.known() < table.layout.headers.len(),
        })
    }
}

fn place(table: &mut Table) -> Result<(Axes, Point), Fault> {
    match table.take_geometry() {
        Some((Geometry::Point([x, y]), true)) => return Ok((Axes::Plane, Point::new(x, y)?)),
        Some((Geometry::Point([lon, lat]), false)) => {
            return Ok((Axes::Globe, Point::lon_lat(lon, lat)?));
        }
        Some((Geometry::Polygons(_), _)) => {
            return Err("a site must be a Point, not a polygon".into());
        }
        None => {}
    }
    let layout = &table.layout;
    let is_globe = match (
        layout.has(Role::X) && layout.has(Role::Y),
        layout.has(Role::Lon) && layout.has(Role::Lat),
    ) {
        (true, true) if layout.is_flagged(Role::X) == layout.is_flagged(Role::Lon) => {
            return Err("the sites have both x,y and lon,lat; choose with --site-column x=HEADER or --site-column lon=HEADER".into());
        }
        (true, true) => layout.is_flagged(Role::Lon),
        (_, is_globe) => is_globe,
    };
    if is_globe {
        Ok((Axes::Globe, Point::lon_lat(table.number(Role::Lon)?, table.number(Role::Lat)?)?))
    } else if !layout.has(Role::X) {
        Err(format!("expected {}", Content::Sites.needs()).into())
    } else if layout.has(Role::Y) {
        Ok((Axes::Plane, Point::new(table.number(Role::X)?, table.number(Role::Y)?)?))
    } else {
        Ok((Axes::Line, Point::new(table.number(Role::X)?, 0.0)?))
    }
}

fn is_yes(text: &str) -> Result<bool, Fault> {
    match text.trim().to_lowercase().as_str() {
        "yes" | "y" | "true" | "t" | "1" | "1.0" | "x" | "open" | "ja" | "wahr" | "oui"
        | "vrai" => Ok(true),
        "" | "no" | "n" | "false" | "f" | "0" | "0.0" | "closed" | "nein" | "falsch" | "non"
        | "faux" => Ok(false),
        _ => Err(format!(
            "{} in column open is neither yes nor no (true, false, 1, 0 or blank)",
            quoted(text)
        )
        .into()),
    }
}
