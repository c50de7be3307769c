//! Ends the third step: places the area and the districts, makes any generator's sites, and joins all sources.

use hitset_model::{Candidates, Ids};
use hitset_online::Sites;

use super::choose_frame::Framed;
use super::read_demand::{OpenDemand, OpenRequests};
use crate::error::InputError;
use crate::generate::{Order, generate};
use crate::generator::Generator;
use crate::occasion::Occasion;
use crate::outline_rows::Account;
use crate::outlines::Outlines;
use crate::provenance::Provenance;
use crate::roads::Roads;
use crate::scene::{Awaited, Coordinates, Scene};
use crate::sites::{PlacedSites, Purpose, join};
use crate::stage::Stage;

/// All the sites in the plan's coordinates, as yet without a table or roads.
pub(crate) struct Joined {
    pub(super) scene: Scene,
    pub(super) provenance: Provenance,
    pub(super) requests: Option<OpenRequests>,
    pub(super) forecast: Option<OpenRequests>,
    /// Of the area and the districts.
    pub(super) accounts: Vec<Account>,
}

/// What makes sites, and what it may need beside the demand.
#[derive(Clone, Copy)]
pub(crate) struct Generation<'a> {
    pub generator: Generator,
    pub roads: Option<&'a Roads>,
    pub occasion: &'a Occasion,
    pub keeps_columns: bool,
}

pub(crate) fn join_sites(
    Framed { demand, coordinates, doubts, mut sites, purpose }: Framed,
    generation: Option<Generation>,
    progress: &mut dyn FnMut(Stage),
) -> Result<Joined, InputError> {
    let OpenDemand { requests, forecast, area, districts, settings, .. } = demand;
    let (area, of_area) = area.map(|rows| rows.into_area(&coordinates)).transpose()?.unzip();
    let districts =
        districts.map(|(rows, header)| rows.into_districts(header.as_deref(), &coordinates));
    let (districts, of_districts) = districts.transpose()?.unzip();
    let outlines = Outlines { area, districts };

    if let Some(Generation { generator, roads, occasion, keeps_columns }) = generation {
        let no_sites = Sites::new(coordinates.frame.space(), Vec::new())
            .and_then(|own| Candidates::new(own, Ids::default()));
        let no_sites = no_sites.map_err(|error| Provenance::of_model().error(error))?;
        let mut scene = Scene::new(no_sites, coordinates.clone(), settings.clone());
        // Districts decide nothing about sites.
        scene.outlines.area.clone_from(&outlines.area);
        scene.awaited = Some(awaited(purpose, &sites));
        let known = if occasion.is_online { &forecast } else { &requests };
        let demand = known.as_ref().and_then(|own| own.again.as_ref());
        let order =
            Order { generator, scene, demand, roads, existing: &sites, occasion, keeps_columns };
        sites.insert(0, generate(order, progress)?);
    }
    let joined = join(sites, &coordinates.frame, &settings.options, purpose == Purpose::Table)?;
    let PlacedSites { candidates, system, mut provenance, .. } = joined;
    provenance.warnings.extend(doubts);
    let system = if candidates.has_places() { system } else { coordinates.system.clone() };
    let scene = Scene {
        outlines,
        ..Scene::new(candidates, Coordinates { system, ..coordinates }, settings)
    };
    Ok(Joined {
        scene,
        provenance,
        requests,
        forecast,
        accounts: of_area.into_iter().chain(of_districts).collect(),
    })
}

fn awaited(purpose: Purpose, existing: &[PlacedSites]) -> Awaited {
    match purpose {
        Purpose::Table => Awaited::Table,
        Purpose::Roads => Awaited::Routes,
        _ if existing.iter().any(|own| own.candidates.areas().is_some()) => Awaited::Areas,
        Purpose::Points | Purpose::Any => Awaited::ByRequest,
    }
}
