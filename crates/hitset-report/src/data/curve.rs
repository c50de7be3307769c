//! The steps of the curve, with the sites of as many as there is room for.

use hitset_message::figures::json_number;
use hitset_model::{Answer, Curve, CurveAxis, CurveStep, Objective, SiteId};
use serde_json::{Value, json};

use super::sites::PageSites;
use crate::packed;

/// A chart has no more pixels across than this.
const MOST_STEPS: usize = 2000;
/// The plans of all steps list at most so many sites, at some 3 bytes each.
const MOST_LISTED_SITES: usize = 100_000;

/// The steps that the page has, each with its sites if the page has those too.
pub(super) struct Steps<'a> {
    axis: CurveAxis,
    steps: Vec<(&'a CurveStep, Option<&'a [SiteId]>)>,
}

impl<'a> Steps<'a> {
    pub fn of(curve: &'a Curve) -> Self {
        let all = curve.steps();
        let stride = all.len().div_ceil(MOST_STEPS).max(1);
        // A long curve keeps the sites of only some steps, and those steps must stay.
        let is_kept = |&(position, step): &(usize, &CurveStep)| {
            position.is_multiple_of(stride) || position + 1 == all.len() || step.sites.is_some()
        };
        let kept = all.iter().enumerate().filter(is_kept);
        let mut steps: Vec<_> = kept.map(|(_, step)| (step, step.sites.as_deref())).collect();
        while steps.iter().filter_map(|own| own.1).map(<[SiteId]>::len).sum::<usize>()
            > MOST_LISTED_SITES
        {
            // Every other plan goes, from the largest down.
            let plans = steps.iter_mut().rev().filter(|own| own.1.is_some());
            plans.step_by(2).for_each(|own| own.1 = None);
        }
        Self { axis: curve.axis(), steps }
    }

    /// The sites of all those plans, with repeats.
    pub fn sites(&self) -> Vec<SiteId> {
        self.steps.iter().filter_map(|own| own.1).flatten().copied().collect()
    }

    pub fn to_json(&self, answer: &Answer, sites: &PageSites) -> Value {
        let measure = match answer.objective() {
            Some(Objective::LeastTravel { measure, .. }) => Some(measure.as_str()),
            _ => None,
        };
        let figures = |step: &CurveStep| match measure {
            Some(_) => Some(
                [step.limit, step.travel?, step.lower_bound, step.weight].map(json_number).to_vec(),
            ),
            None => Some([step.limit, step.weight, step.upper_bound].map(json_number).to_vec()),
        };
        let packed_plan = |plan: &[SiteId]| {
            let mut text = String::new();
            for &site in plan {
                packed::push(&mut text, sites.position(site)? as u64);
            }
            Some(text).filter(|_| sites.has_all_open)
        };
        let with_plan = |&(step, plan): &(&CurveStep, Option<&[SiteId]>)| {
            Some((figures(step)?, plan.and_then(packed_plan)))
        };
        let (steps, plans): (Vec<_>, Vec<_>) = self.steps.iter().filter_map(with_plan).unzip();
        json!({"ofCosts": self.axis == CurveAxis::Cost, "travel": measure, "steps": steps, "plans": plans})
    }
}
