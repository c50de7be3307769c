//! The second step: gets the sites from their files, or from a program.

use std::panic::AssertUnwindSafe;

use hitset_message::mention;
use hitset_model::{Candidates, Dictionary, Texts};
use hitset_online::Space;

use super::read_demand::OpenDemand;
use crate::columns::{ColumnName, Role};
use crate::error::{InputError, Label};
use crate::input::Input;
use crate::options::RequestOptions;
use crate::provenance::{Provenance, SourceKind};
use crate::radius::Radius;
use crate::sites::{Purpose, SiteRows, StatedSites, settle};

/// Where a plan's candidates come from, if they are given.
#[derive(Debug)]
pub(crate) enum SiteSource {
    Rows(Input),
    /// Candidates never change, so a panic cannot leave them half done. Saying so keeps `Sources` safe
    /// to unwind across, though a service area may be a user's own type.
    Model(AssertUnwindSafe<Candidates>),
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
}

/// Sources that have done all that they can without the demand. A file is read at once, so that its
/// faults are told even while requests are waited for on a pipe.
pub(crate) struct LoadedSources {
    /// Any candidates first.
    all: Vec<(SourceKind, Loaded)>,
    pub(super) purpose: Purpose,
    keeps_columns: bool,
}

enum Loaded {
    Rows(Box<SiteRows>),
    Model(Candidates),
}

impl LoadedSources {
    pub fn load(
        candidates: Option<SiteSource>,
        existing: Vec<Input>,
        purpose: Purpose,
        options: &RequestOptions,
        keeps_columns: bool,
    ) -> Result<Self, InputError> {
        let mut sources = Self { all: Vec::new(), purpose, keeps_columns };
        match candidates {
            Some(SiteSource::Rows(input)) => sources.add(input, SourceKind::Candidates, options)?,
            Some(SiteSource::Model(AssertUnwindSafe(model))) => {
                sources.add_model(model, !existing.is_empty(), options)?
            }
            None => {}
        }
        for (position, mut input) in existing.into_iter().enumerate() {
            // What was said of the candidates' costs and states has no bearing on sites that are open.
            input
                .columns
                .retain(|name| !(name.is_optional && matches!(name.role, Role::Cost | Role::Open)));
            let input = Input {
                settings_noun: Some("existing"),
                ..input.with_columns([ColumnName::new(Role::Cost, "")])
            };
            sources.add(input, SourceKind::Existing(position), options)?;
        }
        Ok(sources)
    }

    fn add(
        &mut self,
        input: Input,
        kind: SourceKind,
        options: &RequestOptions,
    ) -> Result<(), InputError> {
        let rows = SiteRows::read(input, self.purpose, options, self.keeps_columns, kind)?;
        self.all.push((kind, Loaded::Rows(Box::new(rows))));
        Ok(())
    }

    /// For a question about the sites that are open: a list of a plan's open sites then has only such.
    pub fn open_a_plans_sites(&mut self) {
        for (_, loaded) in &mut self.all {
            if let Loaded::Rows(rows) = loaded {
                rows.open_a_plans_sites();
            }
        }
    }

    /// Puts candidates that were made from a table before the existing sites.
    pub(super) fn add_made(
        &mut self,
        input: Input,
        options: &RequestOptions,
    ) -> Result<(), InputError> {
        self.add(input, SourceKind::Made, options).map(|()| self.all.rotate_right(1))
    }

    fn add_model(
        &mut self,
        candidates: Candidates,
        has_existing: bool,
        options: &RequestOptions,
    ) -> Result<(), InputError> {
        let is_closed =
            has_existing && (candidates.table().is_some() || candidates.routes().is_some());
        let on_existing = is_closed.then(|| {
            format!("their own table or routes know none of the sites of {}", mention("existing"))
        });
        if let Some(cause) =
            on_existing.or_else(|| unusable_setting(&candidates, self.purpose, options))
        {
            return Err(Provenance::of_model().label.bad_setting(cause));
        }
        if candidates.table().is_some() {
            self.purpose = Purpose::Table;
        }
        self.all.push((SourceKind::Candidates, Loaded::Model(candidates)));
        Ok(())
    }

    pub(super) fn has_any(&self) -> bool {
        !self.all.is_empty()
    }

    /// The ids that the files have between them.
    pub(super) fn distinct_ids(&self) -> Texts {
        let mut ids = Dictionary::default();
        for (_, loaded) in &self.all {
            let own = match loaded {
                Loaded::Rows(rows) => rows.ids(),
                Loaded::Model(candidates) => candidates.ids().texts(),
            };
            own.iter().for_each(|id| _ = ids.number(id));
        }
        ids.texts().clone()
    }

    /// Whether the first source is in degrees, or sites that are still to be made will be.
    pub(super) fn is_geographic(&self, options: &RequestOptions) -> bool {
        match self.all.first() {
            Some((_, Loaded::Rows(rows))) => rows.system().is_geographic(),
            Some((_, Loaded::Model(candidates))) => candidates.sites().space() == Space::Sphere,
            None => {
                self.purpose != Purpose::Any || options.radius.is_some_and(Radius::is_on_the_ground)
            }
        }
    }

    pub(super) fn has_places(&self) -> bool {
        self.all.iter().all(|(_, loaded)| match loaded {
            Loaded::Rows(rows) => rows.has_places(),
            Loaded::Model(candidates) => candidates.has_places(),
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

/// The demand, and each source's sites in their own coordinates.
pub(crate) struct Obtained {
    pub(super) demand: OpenDemand,
    pub(super) sites: Vec<(SourceKind, StatedSites)>,
    pub(super) purpose: Purpose,
}

pub(crate) fn obtain_sites(
    demand: OpenDemand,
    sources: LoadedSources,
) -> Result<Obtained, InputError> {
    let stated = |(kind, loaded)| match loaded {
        Loaded::Rows(rows) => Ok((kind, settle(*rows, demand.preview.size)?)),
        Loaded::Model(candidates) => Ok((kind, StatedSites::of_model(&candidates))),
    };
    let sites = sources.all.into_iter().map(stated).collect::<Result<_, InputError>>()?;
    Ok(Obtained { demand, sites, purpose: sources.purpose })
}
