//! The last step: gives the sites their table or their roads, and hands over the requests.

use std::sync::Arc;

use hitset_online::Reach;

use super::join_sites::Joined;
use super::read_demand::OpenRequests;
use crate::error::InputError;
use crate::input::Input;
use crate::occasion::Occasion;
use crate::outline_rows::Account;
use crate::provenance::{Provenance, SourceKind};
use crate::requests::Requests;
use crate::roads::Roads;
use crate::scene::Scene;
use crate::site_table::SiteTable;
use crate::stage::Stage;
use crate::travel::{self, KnownIds, LoadedTable, PairsBeyond};

/// What [`Sources`](crate::Sources) give once they are read.
#[derive(Debug)]
#[non_exhaustive]
pub struct Opened {
    /// The sites, with any table, service areas or roads.
    pub sites: SiteTable,
    /// The requests, from the first on.
    pub requests: Option<Requests<Reach>>,
    /// The forecast's requests.
    pub forecast: Option<Requests<Reach>>,
}

/// What gives the sites their reach, and is still to be read.
pub(crate) enum ReachInput<'a> {
    Table(Box<TableInput<'a>>),
    Roads(&'a Roads),
}

pub(crate) struct TableInput<'a> {
    pub input: Input,
    /// The sites from their start, in case another of their columns has the table's ids.
    pub sites_again: Option<Input>,
    pub occasion: &'a Occasion,
}

pub(crate) fn build_reach(
    Joined { mut scene, mut provenance, mut requests, mut forecast, accounts }: Joined,
    reach: Option<ReachInput>,
    input_names: Vec<String>,
    progress: &mut dyn FnMut(Stage),
) -> Result<Opened, InputError> {
    match reach {
        Some(ReachInput::Roads(input)) => {
            let progress = &mut |share| progress(Stage::Roads(share));
            let reach = input.reach_of(
                &scene.candidates,
                scene.options().within,
                &mut provenance,
                progress,
            )?;
            let routed = scene.candidates.with_routes(Arc::new(reach.router().clone()));
            (scene.candidates, scene.roads) =
                (routed.map_err(|error| provenance.error(error))?, Some(reach));
        }
        Some(ReachInput::Table(table)) => {
            // The ids of a polygon's cells are not in its file.
            let again = requests.as_ref().filter(|_| scene.settings.cell.is_none());
            let again = again.and_then(|own| own.again.as_ref()?.again());
            match read_table(*table, again, &scene, &provenance, progress)? {
                Some(LoadedTable { pairs, reading, notes, warnings }) => {
                    provenance.readings.push(reading);
                    provenance.messages.extend(notes);
                    provenance.warnings.extend(warnings);
                    scene.candidates = scene
                        .candidates
                        .with_table(pairs)
                        .map_err(|error| provenance.error(error))?;
                }
                // A trial could not tell the table's sides, and without the table no request can be read.
                None => (requests, forecast) = (None, None),
            }
        }
        None => {}
    }
    for Account { reading, notes } in accounts {
        provenance.readings.push(reading);
        provenance.messages.extend(notes);
    }
    let [requests, forecast] = [requests, forecast].map(|own| {
        own.map(|OpenRequests { rows, again }| Requests::of_rows(&scene, rows, again)).transpose()
    });
    let (requests, forecast) = (requests?, forecast?.map(Requests::into_forecast));
    Ok(Opened { sites: SiteTable::new(scene, provenance, input_names), requests, forecast })
}

fn read_table(
    TableInput { input, sites_again, occasion }: TableInput,
    requests_again: Option<Input>,
    scene: &Scene,
    provenance: &Provenance,
    progress: &mut dyn FnMut(Stage),
) -> Result<Option<LoadedTable>, InputError> {
    let candidates = &scene.candidates;
    let existing =
        provenance.sources.iter().filter(|source| matches!(source.kind, SourceKind::Existing(_)));
    let existing = existing
        .flat_map(|source| source.sites.clone())
        .map(|site| candidates.ids().texts().get(site));
    let known_ids = KnownIds::new(candidates.ids(), sites_again, requests_again, occasion)
        .with_existing(existing.collect());
    let pairs_beyond = match &occasion.watched {
        Some(open_ids) => PairsBeyond::new(candidates).with_open(open_ids),
        // A page shows how far each request is from the sites that are chosen.
        None if scene.settings.keeps_columns => PairsBeyond::new(candidates).with_nearer_pairs(),
        None => PairsBeyond::new(candidates),
    };
    let length = input.length();
    travel::read(input, scene.options().limit_of_table(), pairs_beyond, &known_ids, &mut |bytes| {
        progress(Stage::Table(bytes, length))
    })
}
