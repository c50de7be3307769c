//! Sites in their own coordinates, from whatever source.

use std::sync::Arc;

use hitset_crs::System;
use hitset_model::{Candidates, Ids, PairTable, Routes};
use hitset_online::{Areas, Point, SiteId};

use super::contours::SiteContours;
use crate::provenance::Provenance;
use crate::scene::Axes;

/// What every source of sites gives. The later steps know no more of the source than this.
pub(crate) struct StatedSites {
    pub ids: Arc<Ids>,
    /// `None` if the sites are known by their ids alone.
    pub points: Option<Vec<Point>>,
    pub system: System,
    pub axes: Axes,
    /// `None` if each costs 1.
    pub costs: Option<Vec<f64>>,
    /// Only if the source has its own.
    pub capacities: Option<Vec<f64>>,
    pub open: Vec<SiteId>,
    pub service: StatedService,
    pub provenance: Provenance,
}

/// What the source says that its sites serve.
pub(crate) enum StatedService {
    /// That is left to the requests, or to a table or roads that are still to be read.
    Unstated,
    /// Service areas that are still in the source's coordinates.
    Contours(SiteContours),
    Areas(Areas),
    Table(Arc<PairTable>),
    Routes(Arc<dyn Routes>),
}

impl StatedSites {
    pub fn of_model(candidates: &Candidates) -> Self {
        let sites = candidates.sites();
        let service = match (candidates.areas(), candidates.table(), candidates.routes()) {
            (Some(areas), ..) => StatedService::Areas(areas.clone()),
            (_, Some(table), _) => StatedService::Table(table.clone()),
            (.., Some(routes)) => StatedService::Routes(routes.clone()),
            (None, None, None) => StatedService::Unstated,
        };
        Self {
            ids: candidates.ids().clone(),
            points: candidates.has_places().then(|| sites.points().to_vec()),
            system: System::of_space(sites.space()),
            axes: Axes::Both,
            costs: sites.has_costs().then(|| sites.ids().map(|site| sites.cost(site)).collect()),
            capacities: candidates.capacities().map(<[f64]>::to_vec),
            open: candidates.open_at_start().to_vec(),
            service,
            provenance: Provenance::of_model(),
        }
    }
}
