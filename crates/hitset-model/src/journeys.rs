//! How far the covered requests travel, and how much each open site takes.

use hitset_online::SiteId;
use rustc_hash::FxHashMap;

use crate::{Portion, Request, Total};

#[derive(Clone, Debug, Default)]
struct SiteSums {
    weight: Total,
    load: Total,
    sole_weight: Total,
}

/// The trips of the requests that have a site.
#[derive(Clone, Debug, Default)]
pub struct Journeys {
    /// Of the trips whose distance is known.
    measured_weight: Total,
    weighted_sum: Total,
    worst: Option<f64>,
    has_unmeasured: bool,
    backup_weight: Total,
    by_site: FxHashMap<SiteId, SiteSums>,
}

impl Journeys {
    pub(crate) fn add(&mut self, request: &Request, portion: Portion) {
        let (weight, sums) =
            (portion.of(request.weight), self.by_site.entry(portion.site).or_default());
        sums.weight.add(weight);
        sums.load.add(portion.of(request.load));
        let Some(distance) = portion.distance else {
            self.has_unmeasured = true;
            return;
        };
        self.measured_weight.add(weight);
        self.weighted_sum.add(weight * distance);
        self.worst = Some(self.worst.map_or(distance, |worst| worst.max(distance)));
    }

    /// Counts a weight that has more open sites than it needs.
    pub(crate) fn add_backup(&mut self, weight: f64) {
        self.backup_weight.add(weight);
    }

    /// Counts a weight that would be lost without a site.
    pub(crate) fn add_sole(&mut self, site: SiteId, weight: f64) {
        self.by_site.entry(site).or_default().sole_weight.add(weight);
    }

    /// The sum of each trip's weight times its distance, unless some trip's distance is not known.
    pub fn weighted_sum(&self) -> Option<f64> {
        (!self.has_unmeasured).then(|| self.weighted_sum.value())
    }

    /// The weighted mean of the distances, if they are known and weigh anything.
    pub fn mean(&self) -> Option<f64> {
        let weight = self.measured_weight.value();
        self.weighted_sum().filter(|_| weight > 0.0).map(|sum| sum / weight)
    }

    /// The greatest of the distances, whatever its weight.
    pub fn worst(&self) -> Option<f64> {
        self.worst.filter(|_| !self.has_unmeasured)
    }

    /// The weight that has more open sites in reach than it needs. It is not counted with capacities.
    pub fn backup_weight(&self) -> f64 {
        self.backup_weight.value()
    }

    /// The weight that goes to a site.
    pub fn assigned_weight(&self, site: SiteId) -> f64 {
        self.by_site.get(&site).map_or(0.0, |sums| sums.weight.value())
    }

    /// The load that goes to it.
    pub fn assigned_load(&self, site: SiteId) -> f64 {
        self.by_site.get(&site).map_or(0.0, |sums| sums.load.value())
    }

    /// The weight that would be uncovered without it. It is not counted with capacities.
    pub fn sole_weight(&self, site: SiteId) -> f64 {
        self.by_site.get(&site).map_or(0.0, |sums| sums.sole_weight.value())
    }
}
