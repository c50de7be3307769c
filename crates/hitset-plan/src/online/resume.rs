//! Opens a stored plan, and brings a solver up to its last opening.

use std::cell::Cell;
use std::path::Path;

use hitset::{Reach, Region, SiteId};
use hitset_io::{Occasion, RequestOptions, RoadReach, SiteTable};
use hitset_message::mention;
use hitset_model::OpenSites;
use hitset_store::{OpenSite, Opening, Settings, Store};

use super::PlanOptions;
use super::engine::Engine;
use super::options::LEAN;
use crate::needs::Needs;
use crate::{Note, NoteKind, PlanError, Progress};

/// How many missing or moved sites a refusal names.
const MOST_NAMED: usize = 10;

/// What a stored plan, if there is one with openings, says about how to read its sites.
pub(crate) fn occasion(state: Option<&Path>) -> Occasion {
    match state.and_then(Store::form_of) {
        Some((space, has_areas)) => Occasion::default().resuming(space, has_areas),
        None => Occasion::default(),
    }
}

fn settings(
    path: &Path,
    site_table: &SiteTable,
    reach: &RequestOptions,
    options: &PlanOptions,
) -> Result<Settings, PlanError> {
    let open = site_table.open_at_start();
    let of_sites = |cost: &dyn Fn(SiteId) -> f64| {
        Settings::of_stated(&open, site_table.stated_points(), cost, |site| site_table.id(site))
    };
    let mut settings = of_sites(&|site| site_table.sites().cost(site))
        .with_places(site_table.has_places())
        .with("algorithm", options.method.name())
        .with(LEAN, options.is_lean())
        .with("seed", options.seed);
    // Version 1 took the costs of open sites as the file has them.
    if let Some(costs) = site_table.stated_costs() {
        settings = settings.or_sites_of(of_sites(&|site| costs[site.index()]));
    }
    if let Some(radius) = reach.radius() {
        settings = settings.with("radius", radius);
    }
    if let Some(limit) = reach.limit() {
        settings = settings.with("within", limit);
    }
    if let Some(template) = reach.template() {
        settings = settings.with_template(template);
    }
    // Each format has its own words for a system. Where those mean the same, the plan keeps its own.
    let is_the_same = |stored: &Option<String>| site_table.converts_like(stored.as_deref());
    if let Some(conversion) =
        Store::conversion_of(path).filter(is_the_same).unwrap_or_else(|| site_table.conversion())
    {
        settings = settings.with_conversion(&conversion);
    }
    if let Some(travel) = site_table.travel() {
        settings = settings.with_table(travel.rows());
    }
    if let Some(routes) = site_table.candidates().routes() {
        settings = settings
            .with_roads(routes.digest(), &site_table.roads().map_or(String::new(), set_speeds));
    }
    if let Some(roads) = site_table.roads() {
        settings = settings
            .with("mode", roads.profile().mode())
            .with("towards", roads.router().trips().towards());
    }
    Ok(match site_table.areas() {
        Some(areas) => settings.with_areas(areas)?,
        None => settings,
    })
}

/// The speeds that settings gave. A stored plan has this text, so its form must stay.
fn set_speeds(roads: &RoadReach) -> String {
    let of_classes =
        roads.profile().own_speeds().iter().map(|(class, kmh)| format!("{class} {kmh}"));
    let off_road = format!("off the road {}", roads.router().trips().off_road_speed());
    of_classes.chain([off_road]).collect::<Vec<_>>().join(", ")
}

/// Finds a plan's open sites by id, or says which are missing or have moved.
pub(crate) fn locate(
    open_sites: &[OpenSite],
    site_table: &SiteTable,
) -> Result<Vec<SiteId>, String> {
    let (mut found, mut faults) = (Vec::new(), Vec::new());
    for open_site in open_sites {
        match site_table.find(open_site.id()) {
            None => faults.push(format!("{:?} is missing", open_site.id())),
            Some(site) if has_moved(open_site, site, site_table) => {
                faults.push(format!("{:?} has moved", open_site.id()))
            }
            Some(site) => found.push(site),
        }
    }
    if faults.is_empty() {
        return Ok(found);
    }
    let more = match faults.len().saturating_sub(MOST_NAMED) {
        0 => String::new(),
        count => format!(", and {count} more are missing or have moved"),
    };
    faults.truncate(MOST_NAMED);
    Err(format!(
        "an open site stays open where it is, but {}{more}; keep each one in the sites with its id and place",
        faults.join(", ")
    ))
}

fn has_moved(open_site: &OpenSite, site: SiteId, site_table: &SiteTable) -> bool {
    match (open_site.place(), open_site.range()) {
        _ if !site_table.has_places() => false,
        (Some(place), _) => !site_table.stands_at(site, place),
        // Version 1 kept no places, so only a site that has left its request can be noticed.
        (None, Some(range)) => !range.contains(site_table.sites().point(site)),
        (None, None) => false,
    }
}

/// How many openings there are up to the last whose sites lie in its range only by another datum shift.
/// Those cannot be replayed, just as if the sites had been updated.
fn until_last_shifted(openings: &[Opening<Reach>], site_table: &SiteTable) -> usize {
    let is_shifted = |opening: &Opening<Reach>| {
        let (Reach::Shape(range), sites) = (opening.range(), opening.sites().iter()) else {
            return false;
        };
        !sites.clone().any(|&site| range.contains(site_table.sites().point(site)))
            && sites
                .flat_map(|&site| site_table.rival_places(site))
                .any(|place| range.contains(place))
    };
    openings.iter().rposition(is_shifted).map_or(0, |last| last + 1)
}

/// What a plan's earlier runs have left.
#[derive(Debug, Default)]
pub(crate) struct Past {
    pub openings: Vec<Opening<Reach>>,
    /// The open sites that no request opened.
    pub given: Vec<SiteId>,
    /// How many of the openings came before the sites were last updated.
    pub outdated: usize,
    /// The best that they proved on the plan's requests, or 0.
    pub lower_bound: f64,
}

impl Past {
    /// Opens the plan's file, and takes changed sites if the options allow it.
    pub fn read(
        path: &Path,
        site_table: &SiteTable,
        reach: &RequestOptions,
        needs: Needs,
        options: &PlanOptions,
        notes: &mut Vec<Note>,
    ) -> Result<(Store, Self), PlanError> {
        let settings = settings(path, site_table, reach, options)?;
        let lacks_places = Cell::new(false);
        let store = match options.updates_sites {
            false => Store::open(path, settings)?,
            true => Store::open_updating(path, settings, |open_sites| {
                lacks_places.set(
                    site_table.has_places() && open_sites.iter().any(|site| site.place().is_none()),
                );
                locate(open_sites, site_table)
            })?,
        };
        if lacks_places.get() {
            let text = format!(
                "{}: the plan had no record of where its open sites stood, so a small move would not have been noticed; it has one now",
                path.display()
            );
            notes.push(Note::new(NoteKind::Note, text));
        }
        let openings = store.reach_history()?;
        let (updated, shifted) =
            (store.updated_after()?.unwrap_or(0), until_last_shifted(&openings, site_table));
        // Sites that another datum shift has moved are in effect other sites.
        let lower_bound = if shifted > updated { 0.0 } else { store.lower_bound()? };
        let outdated = updated.max(shifted);
        let past = Self { openings, given: store.given_sites()?, outdated, lower_bound };
        // A forgotten setting would leave the new requests without backup, and nothing would show it.
        if let Some(last) =
            past.openings.last().filter(|last| last.need() > 1 && !needs.are_given())
        {
            let [again, single] = [last.need(), 1].map(|need| mention(&format!("need {need}")));
            return Err(PlanError::stored_plan(
                path,
                format!(
                    "this plan's requests have needed several sites; go on with {again}, or say {single}"
                ),
            ));
        }
        Ok((store, past))
    }

    /// The sites that cost the plan nothing.
    pub fn free_sites(&self, site_table: &SiteTable) -> OpenSites {
        OpenSites::at_start(site_table.candidates()).with(&self.given)
    }

    /// What a solver starts from. To its proof, the sites from before an update are open from the start.
    pub fn start(&self, site_table: &SiteTable) -> OpenSites {
        let outdated = &self.openings[..self.outdated];
        outdated
            .iter()
            .fold(self.free_sites(site_table), |open, opening| open.with(opening.sites()))
    }

    /// A solver that has been brought up to the last opening. `start` makes one for some options.
    pub fn resume(
        &self,
        options: &PlanOptions,
        start: impl Fn(&PlanOptions, &mut dyn FnMut(Progress)) -> Result<Engine, PlanError>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Engine, PlanError> {
        let mut resume_with = |options: &PlanOptions| {
            let mut engine = start(options, progress)?;
            options.state.iter().try_for_each(|path| self.replay(&mut engine, path, progress))?;
            Ok::<_, PlanError>(engine)
        };
        let has_lost_its_bound = |engine: &Engine| engine.guarantee().reason().is_some();
        let engine = resume_with(options)?;
        let is_of_lists = |opening: &Opening<Reach>| !matches!(opening.range(), Reach::Shape(_));
        if !(has_lost_its_bound(&engine) && self.openings.iter().any(is_of_lists)) {
            return Ok(engine);
        }
        // A plan from before lists had coins of their own fits only the coins that it began with. It loses
        // nothing by keeping those, since the bound on a run holds whatever its coins are.
        let mut earlier_options = options.clone();
        earlier_options.shares_coins = true;
        let earlier = resume_with(&earlier_options)?;
        Ok(if has_lost_its_bound(&earlier) { engine } else { earlier })
    }

    /// Brings a solver from the [start](Self::start) up to the last opening.
    fn replay(
        &self,
        engine: &mut Engine,
        path: &Path,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(), PlanError> {
        let openings = &self.openings[self.outdated..];
        openings.iter().enumerate().try_for_each(|(index, opening)| {
            progress(Progress::Replay(index as f64 / openings.len() as f64));
            engine.replay_needing(opening.range(), opening.need(), opening.sites()).map_err(
                |error| {
                    let request = opening.request();
                    PlanError::stored_plan(
                        path,
                        format!("the state file is damaged at request {request:?}: {error}"),
                    )
                },
            )
        })
    }
}
