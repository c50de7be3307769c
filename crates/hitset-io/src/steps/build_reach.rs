//! The last step: gives the sites their service areas, their table or their roads, and hands over the requests.

use std::sync::Arc;

use hitset_online::Reach;

use super::choose_frame::Framed;
use crate::error::InputError;
use crate::input::Input;
use crate::occasion::Occasion;
use crate::requests::Requests;
use crate::roads::Roads;
use crate::scene::Scene;
use crate::site_table::SiteTable;
use crate::sites::StatedService;
use crate::travel::{self, Parties, Table, Watch};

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

/// How far the reading of a large input has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Stage {
    /// The bytes read of the travel-time table, and its size if that is known.
    Table(u64, Option<u64>),
    /// The share that is done of reading the roads, from 0 to 1.
    Roads(f64),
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
    framed: Framed,
    reach: Option<ReachInput>,
    input_names: Vec<String>,
    progress: &mut dyn FnMut(Stage),
) -> Result<Opened, InputError> {
    let Framed { mut demand, candidates, coordinates, conversion, service, mut provenance } =
        framed;
    let options = &demand.settings.options;
    let with_service = match service {
        StatedService::Unstated => Ok(candidates),
        StatedService::Contours(contours) => {
            let (points, frame) = (candidates.sites().points(), &coordinates.frame);
            let areas =
                contours.into_areas(points, &conversion, frame, options, &mut provenance)?;
            candidates.with_areas(areas)
        }
        StatedService::Areas(areas) => candidates.with_areas(areas),
        StatedService::Table(table) => candidates.with_table(table),
        StatedService::Routes(routes) => candidates.with_routes(routes),
    };
    let mut candidates = with_service.map_err(|error| provenance.error(error))?;
    // No message names a site's line from here on, and the table needs the memory.
    provenance.lines = Vec::new();

    let mut roads = None;
    if let Some(ReachInput::Roads(input)) = reach {
        let progress = &mut |share| progress(Stage::Roads(share));
        let reach = input.reach_of(&candidates, options.within, &mut provenance, progress)?;
        let routed = candidates.with_routes(Arc::new(reach.router().clone()));
        (candidates, roads) = (routed.map_err(|error| provenance.error(error))?, Some(reach));
    } else if let Some(ReachInput::Table(table)) = reach {
        let TableInput { input, sites_again, occasion } = *table;
        let parties = Parties::new(candidates.ids(), sites_again, demand.requests_again, occasion);
        let watch = match &occasion.watched {
            Some(open_ids) => Watch::new(&candidates).with_open(open_ids),
            // A page shows how far each request is from the sites that are chosen.
            None if demand.settings.keeps_columns => Watch::new(&candidates).with_nearer_pairs(),
            None => Watch::new(&candidates),
        };
        let length = input.length();
        let progress = &mut |bytes| progress(Stage::Table(bytes, length));
        match travel::read(input, options.within, watch, &parties, progress)? {
            Some(Table { pairs: table, reading, notes, warnings }) => {
                provenance.readings.push(reading);
                provenance.messages.extend(notes);
                provenance.warnings.extend(warnings);
                candidates =
                    candidates.with_table(table).map_err(|error| provenance.error(error))?;
            }
            // A trial could not tell the table's sides, and without the table no request can be read.
            None => (demand.requests, demand.forecast) = (None, None),
        }
    }
    let scene = Scene { candidates, coordinates, roads, settings: demand.settings };
    let [requests, forecast] =
        [demand.requests, demand.forecast].map(|rows| Some(Requests::of_rows(&scene, rows?)));
    let forecast = forecast.map(Requests::into_forecast);
    Ok(Opened { sites: SiteTable::new(scene, provenance, input_names), requests, forecast })
}
