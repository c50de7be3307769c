//! The planner's fitted constants. `cargo xtask bench fit planner` fits them.

/// Penalties and temperatures are in costs of a site, and lengths in radii of a request.
#[derive(Clone, Copy, Debug)]
pub struct PlannerTuning {
    /// The most that a missed set costs the draft. Just over 1 makes it cover a set that several
    /// requests share, and more makes the annealing stiffer.
    pub most_penalty: f64,
    /// Scales the chance of the forecast's own requests. Less suits a stream that ends early, and
    /// costs sites if all of the forecast comes.
    pub take_up: f64,
    /// Scales the number of requests expected beside the forecast's own. More closes gaps that may
    /// never be asked for.
    pub novelty: f64,
    /// With no forecast, the requests expected for each site. It trades the same.
    pub requests_per_site: f64,
    /// With no forecast, the most shapes that are expected at each site's own place.
    pub site_take_up: f64,
    /// How far copies of forecast requests are moved. More forgives a rough forecast, and blunts a
    /// good one.
    pub forecast_blur: f64,
    /// The same for requests imagined at the sites.
    pub site_blur: f64,
    /// With no forecast, shapes are mostly moved this share of the sites' spacing instead.
    pub spacing_blur: f64,
    /// A request is evidence for a source with places this near. More is steadier, but tells
    /// sources apart less.
    pub evidence_radius: f64,
    /// What a place nearby counts, beside one that matches. More trusts chance matches less.
    pub nearby_evidence: f64,
    /// The first and last temperatures of a whole draft. A wider span escapes more local optima, and
    /// leaves fewer moves for each.
    pub draft_heat: f64,
    /// See `draft_heat`.
    pub draft_chill: f64,
    /// The temperature of a repair. More weighs more drafts, and worse ones.
    pub repair_heat: f64,
    /// How many of the draft's sites a repair may move. More sees farther, with fewer moves for each.
    pub repair_sites: f64,
    /// How far a site that serves much now is preferred to one that is more often in the draft.
    /// More suits a stream that ends early.
    pub haste: f64,
    /// What a cautious planner's first site has instead of `haste`. More suits a stream that ends early,
    /// and costs a long one sites.
    pub early_haste: f64,
    /// The same for `repair_heat`.
    pub early_heat: f64,
    /// The requests expected round each one that comes from an unknown place. More keeps a site near
    /// its request, as the obvious rule does.
    pub echo: f64,
    /// How far round it they are.
    pub echo_blur: f64,
}

impl PlannerTuning {
    /// These constants, moved a share of the way to the early ones.
    pub(crate) fn early(&self, share: f64) -> Self {
        let between = |usual: f64, early: f64| usual + share * (early - usual);
        Self {
            haste: between(self.haste, self.early_haste),
            repair_heat: between(self.repair_heat, self.early_heat),
            ..*self
        }
    }
}

impl Default for PlannerTuning {
    fn default() -> Self {
        Self {
            most_penalty: 1.1,
            take_up: 0.65,
            novelty: 1.5,
            requests_per_site: 1.5,
            site_take_up: 0.8,
            forecast_blur: 0.2,
            site_blur: 0.2,
            spacing_blur: 0.4,
            evidence_radius: 0.4,
            nearby_evidence: 0.003,
            draft_heat: 0.2,
            draft_chill: 0.04,
            repair_heat: 0.075,
            repair_sites: 14.0,
            haste: 4.0,
            early_haste: 24.0,
            early_heat: 0.12,
            echo: 1.5,
            echo_blur: 0.4,
        }
    }
}
