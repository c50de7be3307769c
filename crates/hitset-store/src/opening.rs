use hitset_online::{Range, SiteId, Template};
use serde::{Deserialize, Serialize};

use crate::{StoreError, StoreErrorKind};

/// A request, and the sites that were opened for it.
#[derive(Clone, Debug)]
pub struct Opening {
    request: String,
    range: Range,
    pub(crate) sites: Vec<SiteId>,
}

impl Opening {
    /// The record of a request with an id.
    pub fn new(request: impl Into<String>, range: Range, sites: &[SiteId]) -> Self {
        Self { request: request.into(), range, sites: sites.to_vec() }
    }

    /// The request's id.
    pub fn request(&self) -> &str {
        &self.request
    }

    /// The request's range.
    pub fn range(&self) -> &Range {
        &self.range
    }

    /// The sites opened, in order.
    pub fn sites(&self) -> &[SiteId] {
        &self.sites
    }
}

/// A homothet of the plan's own template.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Short {
    Copy { x: f64, y: f64, scale: f64 },
}

pub(crate) fn encode(range: &Range, template: Option<&Template>) -> Result<String, StoreError> {
    let json = match range {
        Range::Homothet(copy) if Some(copy.template()) == template => {
            serde_json::to_string(&Short::Copy {
                x: copy.offset().x(),
                y: copy.offset().y(),
                scale: copy.scale(),
            })
        }
        _ => serde_json::to_string(range),
    };
    json.map_err(|error| StoreError::new(StoreErrorKind::Unstorable, error.to_string()))
}

pub(crate) fn decode(json: &str, template: Option<&Template>) -> Result<Range, StoreError> {
    match (serde_json::from_str(json), template) {
        (Ok(Short::Copy { x, y, scale }), Some(template)) => {
            Range::homothet(template, x, y, scale).map_err(StoreError::damaged)
        }
        _ => serde_json::from_str(json).map_err(StoreError::damaged),
    }
}
