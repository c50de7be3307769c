//! Makes candidate sites by a [`Generator`], in the plan's coordinates.

mod anywhere;
mod at_requests;
mod grid;
mod ids;

use std::sync::Arc;

use hitset_message::figures::grouped;
use hitset_message::{Fault, mention};
use hitset_model::{Candidates, Ids, Texts};
use hitset_online::{Point, Reach, Sites, Space};
use hitset_places::StandIns;
use hitset_roads::Network;
use serde_json::json;

use crate::columns::Content;
use crate::error::{InputError, Label};
use crate::generator::Generator;
use crate::input::Input;
use crate::occasion::Occasion;
use crate::own_columns::OwnColumns;
use crate::provenance::{Provenance, SourceKind};
use crate::reading::{Detail, Reading, Subject};
use crate::requests::{Batch, Requests};
use crate::roads::Roads;
use crate::scene::Scene;
use crate::sites::PlacedSites;
use crate::stage::Stage;

pub(crate) const MOST_SITES: usize = 5_000_000;

/// What is to be made, and all that it may go by.
pub(crate) struct Order<'a> {
    pub generator: Generator,
    /// It has no sites yet.
    pub scene: Scene,
    /// The requests, or for an online plan its forecast. It is no stream.
    pub demand: Option<&'a Input>,
    pub roads: Option<&'a Roads>,
    pub existing: &'a [PlacedSites],
    pub occasion: &'a Occasion,
    pub keeps_columns: bool,
}

/// What a generator has come to.
#[derive(Default)]
struct Made {
    /// `None` if some site has no place.
    places: Option<Vec<Point>>,
    ids: Texts,
    own_columns: Option<OwnColumns>,
    /// Where the sites are, for the line that says how the inputs were read.
    account: String,
    notes: Vec<String>,
    stand_ins: Option<StandIns>,
}

pub(crate) fn generate(
    order: Order,
    progress: &mut dyn FnMut(Stage),
) -> Result<PlacedSites, InputError> {
    let Made { places, ids, own_columns, account, notes, stand_ins } = match order.generator {
        Generator::Requests => at_requests::make(&order, progress)?,
        Generator::Grid(size) => grid::make(&order, size, progress)?,
        Generator::Junctions => junctions(&order, progress)?,
        Generator::Anywhere => anywhere::make(&order, progress)?,
    };
    let (system, mut provenance) =
        (order.scene.coordinates.frame.system(), Provenance::new(order.label()));
    let in_area = if order.scene.outlines.area.is_some() { ", inside the area" } else { "" };
    let on_a_map = places.as_ref().map_or(String::new(), |_| format!(" ({})", system.name()));
    provenance.readings.push(Reading {
        subject: Subject::Sites,
        name: format!("candidates {}", order.generator),
        count: ids.len() as u64,
        has_ids: true,
        system: places.as_ref().map(|_| system.name()),
        details: vec![Detail::new(
            format!("{account}{in_area}{on_a_map}"),
            [("generated", json!(order.generator.to_string()))],
        )],
        ..Reading::default()
    });
    notes.into_iter().for_each(|note| provenance.note(note));
    provenance.own_columns = own_columns.or_else(|| order.keeps_columns.then(OwnColumns::default));
    provenance.stand_ins = stand_ins;
    let candidates = match places {
        Some(places) => Sites::new(order.space(), places)
            .and_then(|sites| Candidates::new(sites, Ids::new(ids))),
        None => Candidates::without_places(Ids::new(ids)),
    };
    let candidates = candidates.map_err(|error| provenance.error(error))?;
    Ok(PlacedSites { kind: SourceKind::Made, candidates, system, provenance })
}

fn junctions(order: &Order, progress: &mut dyn FnMut(Stage)) -> Result<Made, InputError> {
    let network = order
        .network(progress)?
        .ok_or_else(|| order.refusal(format!("junctions need {}", mention("roads"))))?;
    let mut places = network.junctions();
    places.retain(|&place| order.scene.outlines.admits(place));
    if places.len() > MOST_SITES {
        return Err(order.refusal(format!(
            "the roads have {} junctions, and the limit is {} sites; keep to a part of them with {}, or use {}",
            grouped(places.len()),
            grouped(MOST_SITES),
            mention("area FILE"),
            mention("candidates grid:SIZE")
        )));
    }
    order.at(places, "where roads meet or end".to_owned())
}

impl Order<'_> {
    fn space(&self) -> Space {
        self.scene.coordinates.frame.space()
    }

    fn label(&self) -> Label {
        Label::of_rows(&self.generator.to_string())
    }

    fn refusal(&self, fault: impl Into<Fault>) -> InputError {
        Label::of_rows(&format!("candidates {}", self.generator)).bad_setting(fault)
    }

    /// The roads, if there are any.
    fn network(&self, progress: &mut dyn FnMut(Stage)) -> Result<Option<Arc<Network>>, InputError> {
        if self.roads.is_some() && self.space() != Space::Sphere {
            let setting = Content::Requests.naming_crs();
            return Err(self.refusal(format!("the requests are on no map, and so cannot be put on roads; name their coordinate system with {setting}")));
        }
        self.roads.map(|roads| roads.read(&mut |share| progress(Stage::Roads(share)))).transpose()
    }

    /// Shows `visit` the demand that is known, and gives its reader when that has ended. The share that is
    /// done ends at `last_share`.
    fn survey(
        &self,
        last_share: f64,
        progress: &mut dyn FnMut(Stage),
        mut visit: impl FnMut(&Batch<Reach>) -> Result<(), InputError>,
    ) -> Result<Option<Requests<Reach>>, InputError> {
        let Some(input) = self.demand else { return Ok(None) };
        let mut scene = self.scene.clone();
        scene.settings.keeps_columns = self.keeps_columns && self.generator == Generator::Requests;
        let mut requests = Requests::again(&scene, input)?;
        for batch in requests.by_ref() {
            let batch = batch?;
            let of_bytes =
                input.length().map(|length| batch.bytes_read() as f64 / length.max(1) as f64);
            let share = batch.share_of_cells().or(of_bytes).unwrap_or(0.0);
            progress(Stage::Sites(last_share * share.min(1.0)));
            visit(&batch)?;
        }
        Ok(Some(requests))
    }

    /// Sites at some places, each of which has its coordinates as its id.
    fn at(&self, mut places: Vec<Point>, account: String) -> Result<Made, InputError> {
        if places.is_empty()
            && self.scene.outlines.area.is_some()
            && self.generator != Generator::Anywhere
        {
            return Err(self.refusal("none of these sites lies in the area; is it too small for them, or of another place?"));
        }
        // A stored plan that is only looked at may have been made for another extent.
        let stored =
            self.occasion.watched.iter().flatten().filter_map(|id| ids::place_of(id, self.space()));
        places.extend(stored);
        places.sort_unstable_by(|one, other| {
            one.y().total_cmp(&other.y()).then(one.x().total_cmp(&other.x()))
        });
        places.dedup();
        let ids = places.iter().map(|&place| ids::id_of(place, self.space())).collect();
        Ok(Made { places: Some(places), ids, account, ..Made::default() })
    }
}
