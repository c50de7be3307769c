//! What must stay the same from one run of a plan to the next.

use std::collections::BTreeMap;

use hitset_message::mention;
use hitset_online::{
    Areas, Point, Range, Reach, SiteId, SiteList, SiteSet, Sites, Space, Template,
};
use sha2::{Digest, Sha256};

use crate::shape::encode;
use crate::{StoreError, StoreErrorKind};

pub(crate) const SITES: &str = "sites";
const TABLE: &str = "table";
const ROADS: &str = "roads";
const SPEEDS: &str = "speeds";
pub(crate) const AREAS: &str = "areas";
pub(crate) const CONVERSION: &str = "conversion";
/// The row that says how many requests came before the last update.
pub(crate) const UPDATED: &str = "updated";
pub(crate) const SPHERE: &str = "sphere";
/// Starts the name of an option's row, whichever front end gave the option.
pub(crate) const OPTION_PREFIX: &str = "--";

/// What must stay the same for a plan to go on: the sites, any table, service areas or roads, and any
/// named options.
#[derive(Clone, Debug)]
pub struct Settings {
    pub(crate) values: BTreeMap<String, String>,
    pub(crate) template: Option<Template>,
    pub(crate) sites: Sites,
    has_places: bool,
    /// The sites that are open from the start, with their ids.
    pub(crate) given: Vec<(SiteId, String)>,
    /// Another value of the row for the sites that means the same.
    equivalent_sites: Option<String>,
}

impl Settings {
    /// For the sites, in order, with their ids, places and costs, and those open from the start.
    pub fn new<S: AsRef<str>>(open_at_start: &SiteSet, id: impl Fn(SiteId) -> S) -> Self {
        let sites = open_at_start.sites();
        Self::of_stated(open_at_start, sites.points(), |site| sites.cost(site), id)
    }

    /// As [`new`](Self::new), with each site's place and cost as its file states them. Those do not
    /// depend on how a release converts coordinates.
    pub fn of_stated<S: AsRef<str>>(
        open_at_start: &SiteSet,
        points: &[Point],
        cost: impl Fn(SiteId) -> f64,
        id: impl Fn(SiteId) -> S,
    ) -> Self {
        let sites = open_at_start.sites();
        let mut digest = Sha256::new();
        for (site, point) in sites.ids().zip(points) {
            add_text(&mut digest, id(site).as_ref());
            digest.update([point.x(), point.y(), cost(site)].map(f64::to_le_bytes).as_flattened());
            digest.update([u8::from(open_at_start.contains(site))]);
        }
        let space = if sites.space() == Space::Plane { "plane" } else { SPHERE };
        let value = format!("{} {space} {:x}", sites.len(), digest.finalize());
        Self {
            values: BTreeMap::from([(SITES.to_owned(), value)]),
            template: None,
            sites: sites.clone(),
            has_places: true,
            given: open_at_start
                .members()
                .iter()
                .map(|&site| (site, id(site).as_ref().to_owned()))
                .collect(),
            equivalent_sites: None,
        }
    }

    /// Also accepts a plan that was made with the sites of other settings.
    pub fn or_sites_of(self, mut other: Self) -> Self {
        Self { equivalent_sites: other.values.remove(SITES), ..self }
    }

    /// Says whether the sites' places mean anything, so that an update can compare them.
    pub fn with_places(self, has_places: bool) -> Self {
        Self { has_places, ..self }
    }

    pub(crate) fn place(&self, site: SiteId) -> Option<Point> {
        self.sites.points().get(site.index()).copied().filter(|_| self.has_places)
    }

    /// Adds the coordinate systems that the sites are converted between.
    pub fn with_conversion(mut self, conversion: &str) -> Self {
        self.values.insert(CONVERSION.to_owned(), conversion.to_owned());
        self
    }

    /// Adds an option.
    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.values.insert(format!("{OPTION_PREFIX}{name}"), value.to_string());
        self
    }

    /// Adds the template, which the plan's homothets then need not each repeat.
    pub fn with_template(self, template: &Template) -> Self {
        Self { template: Some(template.clone()), ..self.with("template", template) }
    }

    /// Adds a travel-time table, as each request's id and the sites in its reach. The order of the
    /// requests does not count, nor do those that no site reaches.
    pub fn with_table<'a>(mut self, rows: impl Iterator<Item = (&'a str, SiteList)>) -> Self {
        let of_row = |(request, list): (&str, SiteList)| {
            let mut digest = Sha256::new();
            add_text(&mut digest, request);
            for (site, value) in list.values() {
                digest.update((site.index() as u64 + 1).to_le_bytes());
                digest.update(value.unwrap_or(0.0).to_le_bytes());
            }
            digest.finalize()
        };
        let mut rows: Vec<_> = rows.filter(|(_, list)| !list.is_empty()).map(of_row).collect();
        rows.sort_unstable();
        let digest = rows.iter().fold(Sha256::new(), Digest::chain_update);
        self.values.insert(TABLE.to_owned(), format!("{:x}", digest.finalize()));
        self
    }

    /// Adds the sites' service areas. The order of one site's contours does not count.
    pub fn with_areas(mut self, areas: &Areas) -> Result<Self, StoreError> {
        let mut digest = Sha256::new();
        for contours in areas.contours().chunk_by(|a, b| a.0 == b.0) {
            // A radius is round the site's own place, which is among the settings already.
            let shapes = contours.iter().map(|(_, area)| match area {
                Range::Disk(disk) => Ok(format!("{:?}", disk.radius())),
                Range::Cap(cap) => Ok(format!("{:?}km", cap.radius_km())),
                _ => encode(&Reach::Shape(area.clone()), None),
            });
            let mut shapes = shapes.collect::<Result<Vec<_>, _>>()?;
            shapes.sort_unstable();
            for shape in shapes {
                digest.update((contours[0].0.index() as u64 + 1).to_le_bytes());
                add_text(&mut digest, &shape);
            }
        }
        self.values.insert(AREAS.to_owned(), format!("{:x}", digest.finalize()));
        Ok(self)
    }

    /// Adds roads, as a digest of all that their routes depend on. `speeds` is those that were set, in
    /// words, so that a refusal can say how they have changed.
    pub fn with_roads(mut self, digest: u64, speeds: &str) -> Self {
        self.values.insert(ROADS.to_owned(), format!("{digest:016x}"));
        self.values.insert(SPEEDS.to_owned(), speeds.to_owned());
        self
    }

    /// Whether only the sites differ, with any table, areas or roads, in a way that an update can take.
    pub(crate) fn could_update(&self, stored: &BTreeMap<String, String>) -> bool {
        self.check(stored, true).is_ok()
    }

    /// With `is_update`, the digests do not count, though the form of reach and the space still do.
    pub(crate) fn check(
        &self,
        stored: &BTreeMap<String, String>,
        is_update: bool,
    ) -> Result<(), StoreError> {
        let Some(name) = self.first_difference(stored, is_update) else { return Ok(()) };
        let change = self.change_in_words(name, stored, is_update);
        let update = match !is_update && self.could_update(stored) {
            true => format!("take the change with {}, ", mention("update-sites")),
            false => String::new(),
        };
        let cause = format!("{change}; {update}go back to how it was, or start a new state file");
        Err(StoreError::new(StoreErrorKind::Changed, cause))
    }

    /// The name of the first setting that keeps a stored plan from going on.
    fn first_difference<'a>(
        &'a self,
        stored: &'a BTreeMap<String, String>,
        is_update: bool,
    ) -> Option<&'a str> {
        let has_equivalent_sites =
            self.equivalent_sites.is_some() && stored.get(SITES) == self.equivalent_sites.as_ref();
        let is_on_the_globe = |value: &String| value.contains(SPHERE);
        let is_on_the_globe_now = self.sites.space() == Space::Sphere;
        let differs = |name: &&str| {
            let (before, now) = (stored.get(*name), self.values.get(*name));
            match *name {
                UPDATED => false,
                // On the globe, an update finds each open site by its place, whatever system its file is in.
                CONVERSION if is_update && is_on_the_globe_now => false,
                SITES | TABLE | AREAS if is_update => {
                    before.map(is_on_the_globe) != now.map(is_on_the_globe)
                }
                ROADS | SPEEDS if is_update => before.is_some() != now.is_some(),
                SITES if has_equivalent_sites => false,
                _ => before != now,
            }
        };
        // Causes come before their effects. Another limit changes the pairs in reach and the
        // contours, and another contour moves a site that stands at its centroid.
        let options = stored.keys().chain(self.values.keys()).map(String::as_str);
        let effects = [CONVERSION, AREAS, SITES, TABLE, SPEEDS, ROADS];
        let options = options.filter(|name| !effects.contains(name));
        // Without roads there is no mode either, which is the lesser thing to say.
        let form = (stored.contains_key(ROADS) != self.values.contains_key(ROADS)).then_some(ROADS);
        form.into_iter().chain(options).chain(effects).find(differs)
    }

    fn change_in_words(
        &self,
        name: &str,
        stored: &BTreeMap<String, String>,
        is_update: bool,
    ) -> String {
        let (before, now) = (stored.get(name), self.values.get(name));
        let shown = |value: Option<&String>| {
            value.map_or("not given".to_owned(), |value| value.chars().take(80).collect())
        };
        match (name, before, now) {
            (SITES, ..) if is_update => "the sites have changed between lon/lat and planar x and y".to_owned(),
            (SITES, ..) => "the sites have changed since this plan began (in number, order, id, place, cost or the open column)".to_owned(),
            (TABLE, None, _) => format!("the table has changed: this plan began without {}", mention("table")),
            (TABLE, _, None) => format!("the table has changed: this plan began with {}", mention("table")),
            (TABLE, ..) => "the table has changed since this plan began (in the pairs in reach, or their values)".to_owned(),
            (ROADS, None, _) => format!("the reach has changed: this plan began without {}", mention("roads")),
            (ROADS, _, None) => format!("the reach has changed: this plan began with {}", mention("roads")),
            (ROADS, ..) => "the roads have changed since this plan began".to_owned(),
            (SPEEDS, ..) => format!("the speeds have changed: they were {:?} and are now {:?}", shown(before), shown(now)),
            (CONVERSION, ..) => format!(
                "the coordinate systems have changed: the sites' conversion was {} and is now {}",
                shown(before),
                shown(now)
            ),
            (AREAS, ..) => "the sites' service areas have changed since this plan began".to_owned(),
            _ => {
                let option = mention(name.trim_start_matches(OPTION_PREFIX));
                let what = if name == "--within" { "limit has" } else { "options have" };
                format!("the {what} changed: {option} was {} and is now {}", shown(before), shown(now))
            }
        }
    }
}

/// The length goes first, so that no two runs of texts give the same bytes.
fn add_text(digest: &mut Sha256, text: &str) {
    digest.update((text.len() as u64).to_le_bytes());
    digest.update(text);
}
