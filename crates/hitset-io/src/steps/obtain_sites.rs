//! The second step: gets the sites from their source.

use std::panic::AssertUnwindSafe;

use hitset_message::mention;
use hitset_model::Candidates;
use hitset_online::Space;

use super::read_demand::OpenDemand;
use crate::error::{InputError, Label};
use crate::input::Input;
use crate::options::RequestOptions;
use crate::provenance::Provenance;
use crate::sites::{Purpose, SiteRows, StatedSites, settle};

/// Where a plan's sites come from.
#[derive(Debug)]
pub(crate) enum SiteSource {
    Rows(Input),
    /// Candidates never change, so a panic cannot leave them half done. Saying so keeps `Sources` safe
    /// to unwind across, though a service area may be a user's own type.
    Model(AssertUnwindSafe<Candidates>),
}

/// A source that has done all that it can without the demand. A file is read at once, so that its
/// faults are told even while requests are waited for on a pipe.
pub(crate) struct LoadedSource {
    sites: Loaded,
    purpose: Purpose,
}

enum Loaded {
    Rows(Box<SiteRows>),
    Model(Candidates),
}

impl SiteSource {
    pub fn label(&self) -> Label {
        match self {
            Self::Rows(input) => Label::of_text(&input.name),
            Self::Model(_) => Provenance::of_model().label,
        }
    }

    /// The input, if there is one.
    pub fn input(&self) -> Option<&Input> {
        match self {
            Self::Rows(input) => Some(input),
            Self::Model(_) => None,
        }
    }

    pub fn load(
        self,
        purpose: Purpose,
        options: &RequestOptions,
        keeps_columns: bool,
    ) -> Result<LoadedSource, InputError> {
        let label = self.label();
        Ok(match self {
            Self::Rows(input) => {
                let rows = SiteRows::read(input, purpose, options, keeps_columns)?;
                LoadedSource { sites: Loaded::Rows(Box::new(rows)), purpose }
            }
            Self::Model(AssertUnwindSafe(candidates)) => {
                if let Some(cause) = unusable_setting(&candidates, purpose, options) {
                    return Err(label.bad_setting(cause));
                }
                let purpose = if candidates.table().is_some() { Purpose::Table } else { purpose };
                LoadedSource { sites: Loaded::Model(candidates), purpose }
            }
        })
    }
}

/// A model's own table, areas or routes are complete, so a setting that would shape them must not be passed over.
fn unusable_setting(
    candidates: &Candidates,
    purpose: Purpose,
    options: &RequestOptions,
) -> Option<String> {
    let has_own_reach = candidates.table().is_some()
        || candidates.areas().is_some()
        || candidates.routes().is_some();
    let setting = match purpose {
        Purpose::Table if has_own_reach => "table",
        Purpose::Roads if has_own_reach => "roads",
        Purpose::Table | Purpose::Roads => return None,
        _ if options.within.is_some() => "within",
        _ if has_own_reach && options.radius.is_some() => "radius",
        _ if has_own_reach && options.template.is_some() => "template",
        _ => return None,
    };
    let cause = match has_own_reach {
        true => "they say themselves what is in reach",
        false => "there is no table for it to limit",
    };
    Some(format!("{} has no use, because {cause}", mention(setting)))
}

impl LoadedSource {
    pub(super) fn is_for_a_table(&self) -> bool {
        self.purpose == Purpose::Table
    }

    pub(super) fn is_for_roads(&self) -> bool {
        self.purpose == Purpose::Roads
    }

    pub(super) fn is_geographic(&self) -> bool {
        match &self.sites {
            Loaded::Rows(rows) => rows.system().is_geographic(),
            Loaded::Model(candidates) => candidates.sites().space() == Space::Sphere,
        }
    }

    pub(super) fn has_places(&self) -> bool {
        match &self.sites {
            Loaded::Rows(rows) => rows.has_places(),
            Loaded::Model(candidates) => candidates.has_places(),
        }
    }
}

/// The demand, and the sites in their own coordinates.
pub(crate) struct Obtained {
    pub(super) demand: OpenDemand,
    pub(super) sites: StatedSites,
}

pub(crate) fn obtain_sites(
    demand: OpenDemand,
    source: LoadedSource,
) -> Result<Obtained, InputError> {
    let sites = match source.sites {
        Loaded::Rows(rows) => settle(*rows, demand.preview.size)?,
        Loaded::Model(candidates) => StatedSites::of_model(&candidates),
    };
    Ok(Obtained { demand, sites })
}
