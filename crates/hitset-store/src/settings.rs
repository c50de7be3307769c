//! What must stay the same from one run of a plan to the next.

use std::collections::BTreeMap;

use hitset_message::mention;
use hitset_online::{Areas, Reach, SiteId, SiteList, SiteSet, Space, Template};
use sha2::{Digest, Sha256};

use crate::shape::encode;
use crate::{StoreError, StoreErrorKind};

const SITES: &str = "sites";
const TABLE: &str = "table";
const AREAS: &str = "areas";
/// Starts the name of an option's row, whichever front end gave the option.
const OPTION_PREFIX: &str = "--";

/// What must stay the same for a plan to go on: the sites, any table or service areas, and any
/// named options.
#[derive(Clone, Debug)]
pub struct Settings {
    pub(crate) values: BTreeMap<String, String>,
    pub(crate) template: Option<Template>,
    pub(crate) site_count: usize,
}

impl Settings {
    /// For the sites, in order, with their ids, places and costs, and those open from the start.
    pub fn new<S: AsRef<str>>(open_at_start: &SiteSet, id: impl Fn(SiteId) -> S) -> Self {
        let sites = open_at_start.sites();
        let mut digest = Sha256::new();
        for site in sites.ids() {
            let (id, [x, y]) = (id(site), sites.point(site).xy());
            add_text(&mut digest, id.as_ref());
            digest.update([x, y, sites.cost(site)].map(f64::to_le_bytes).as_flattened());
            digest.update([u8::from(open_at_start.contains(site))]);
        }
        let space = if sites.space() == Space::Plane { "plane" } else { "sphere" };
        let value = format!("{} {space} {:x}", sites.len(), digest.finalize());
        Self {
            values: BTreeMap::from([(SITES.to_owned(), value)]),
            template: None,
            site_count: sites.len(),
        }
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
    pub fn with_table<'a>(mut self, rows: impl Iterator<Item = (&'a str, &'a SiteList)>) -> Self {
        let mut rows: Vec<_> = rows.filter(|(_, list)| !list.is_empty()).collect();
        rows.sort_unstable_by_key(|&(request, _)| request);
        let mut digest = Sha256::new();
        for (request, list) in &rows {
            add_text(&mut digest, request);
            digest.update((list.len() as u64).to_le_bytes());
            for (site, value) in list.values() {
                digest.update((site.index() as u64 + 1).to_le_bytes());
                digest.update(value.unwrap_or(0.0).to_le_bytes());
            }
        }
        self.values.insert(TABLE.to_owned(), format!("{:x}", digest.finalize()));
        self
    }

    /// Adds the sites' service areas. The order of one site's contours does not count.
    pub fn with_areas(mut self, areas: &Areas) -> Result<Self, StoreError> {
        let mut digest = Sha256::new();
        for contours in areas.contours().chunk_by(|a, b| a.0 == b.0) {
            let shapes = contours.iter().map(|(_, area)| encode(&Reach::Shape(area.clone()), None));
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

    pub(crate) fn check_against(
        &self,
        stored: &BTreeMap<String, String>,
    ) -> Result<(), StoreError> {
        let differs = |name: &&str| stored.get(*name) != self.values.get(*name);
        // Causes come before their effects. Another limit changes the pairs in reach and the
        // contours, and another contour moves a site that stands at its centroid.
        let options = stored.keys().chain(self.values.keys()).map(String::as_str);
        let options = options.filter(|name| ![AREAS, SITES, TABLE].contains(name));
        let Some(name) = options.chain([AREAS, SITES, TABLE]).find(differs) else { return Ok(()) };

        let (before, now) = (stored.get(name), self.values.get(name));
        let shown = |value: Option<&String>| {
            value.map_or("not given".to_owned(), |value| value.chars().take(80).collect())
        };
        let change = match (name, before, now) {
            (SITES, ..) => "the sites have changed since this plan began (in number, order, id, place, cost or the open column)".to_owned(),
            (TABLE, None, _) => format!("the table has changed: this plan began without {}", mention("table")),
            (TABLE, _, None) => format!("the table has changed: this plan began with {}", mention("table")),
            (TABLE, ..) => "the table has changed since this plan began (in the pairs in reach, or their values)".to_owned(),
            (AREAS, ..) => "the sites' service areas have changed since this plan began".to_owned(),
            _ => {
                let option = mention(name.trim_start_matches(OPTION_PREFIX));
                let what = if name == "--within" { "limit has" } else { "options have" };
                format!("the {what} changed: {option} was {} and is now {}", shown(before), shown(now))
            }
        };
        Err(StoreError::new(
            StoreErrorKind::Changed,
            format!("{change}; go back to how it was, or start a new state file"),
        ))
    }
}

/// The length goes first, so that no two runs of texts give the same bytes.
fn add_text(digest: &mut Sha256, text: &str) {
    digest.update((text.len() as u64).to_le_bytes());
    digest.update(text);
}
