use std::collections::BTreeMap;

use hitset_online::{SiteId, SiteSet, Space, Template};
use sha2::{Digest, Sha256};

use crate::{StoreError, StoreErrorKind};

const SITES: &str = "sites";

/// What must stay the same for a plan to go on: the sites, and any named options.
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
            digest.update((id.as_ref().len() as u64).to_le_bytes());
            digest.update(id.as_ref());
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
        self.values.insert(format!("--{name}"), value.to_string());
        self
    }

    /// Adds the template, which the plan's homothets then need not each repeat.
    pub fn with_template(self, template: &Template) -> Self {
        Self { template: Some(template.clone()), ..self.with("template", template) }
    }

    pub(crate) fn check_against(
        &self,
        stored: &BTreeMap<String, String>,
    ) -> Result<(), StoreError> {
        let Some(name) = [SITES]
            .into_iter()
            .chain(stored.keys().chain(self.values.keys()).map(String::as_str))
            .find(|&name| stored.get(name) != self.values.get(name))
        else {
            return Ok(());
        };
        let shown = |value: Option<&String>| {
            value.map_or("not given".to_owned(), |value| value.chars().take(80).collect())
        };
        let change = match name {
            SITES => "the sites have changed since this plan began (in number, order, id, place, cost or the open column)".to_owned(),
            _ => format!("the options have changed: {name} was {} and is now {}", shown(stored.get(name)), shown(self.values.get(name))),
        };
        Err(StoreError::new(
            StoreErrorKind::Changed,
            format!("{change}; go back to them, or start a new state file"),
        ))
    }
}
