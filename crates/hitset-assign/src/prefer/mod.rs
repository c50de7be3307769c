//! Chooses among sites that are equally good at covering: the nearer ones, or those with more backup.
//!
//! Starting from an answer, it minimises the *drawback* over all choices that cost no more and cover no less:
//!
//! ```text
//! near:     Σ { weight_i · (the trip to i's nearest open site) : request i is covered }
//! backup:  −Σ { weight_i : request i has more open sites in reach than it needs }
//! ```
//!
//! Among few sites, [every choice is tried](enumerate). Among many, they are [swapped](anneal) for a set amount of work.

mod anneal;
mod enumerate;
mod state;

use std::str::FromStr;

use hitset_cover::{Limit, Search};
use hitset_model::{Candidates, Claim, Demand, Objective};
use hitset_online::{Error, ErrorKind, SiteId};

use self::state::PreferenceState;
use crate::effort::{Effort, Thresholds};
use crate::goal::{Aim, Goal};
use crate::model::{Model, Vicinity};
use crate::problem::{Priority, Problem};
use crate::solver::check_demand;

/// What decides between answers that are equally good.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preference {
    /// The least weighted sum of the trips to the nearest site.
    #[default]
    Near,
    /// The most weight that has one more open site in reach than it needs.
    Backup,
}

impl FromStr for Preference {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "near" => Ok(Self::Near),
            "backup" => Ok(Self::Backup),
            _ => Err(Error::new(ErrorKind::Value, "expected near or backup")),
        }
    }
}

impl Preference {
    /// A claim about covering, with sites that are as good by its objective and no worse by this preference.
    /// It lists every pair in reach, and ignores capacities.
    pub fn apply(
        self,
        claim: Claim,
        candidates: &Candidates,
        demand: &[Demand],
        search: &Search,
    ) -> Result<Claim, Error> {
        if claim.sites().is_empty() {
            return Ok(claim);
        }
        check_demand(candidates, demand)?;
        let (priority, limit) = match claim.objective() {
            Objective::CheapestCover => {
                (Priority::Everyone, Limit::Cost(candidates.cost_of(claim.sites())))
            }
            Objective::MostWeightWithSites(_) => {
                (Priority::Weight, Limit::Sites(claim.sites().len()))
            }
            _ => (Priority::Weight, Limit::Cost(candidates.cost_of(claim.sites()))),
        };
        let problem = Problem::new(candidates, demand, true, priority)?;
        let goal = Goal::new(Aim::Travel { counts_costs: false }, Some(limit));
        let model = Model::new(
            &problem,
            goal,
            problem.all_sites(),
            vec![f64::INFINITY; problem.request_count()],
        );
        let vicinity = Vicinity::of_sites(&model, &vec![true; model.site_count()]);
        let needs: Vec<_> =
            demand.iter().flat_map(Demand::requests).map(|request| request.need).collect();
        let start: Vec<_> =
            claim.sites().iter().map(|site| model.positions[site.index()]).collect();
        let mut state = PreferenceState::new(&model, &vicinity, &needs, self, &start);
        let effort = Effort::of(search, Thresholds::default());
        if !enumerate::try_all(&mut state) {
            anneal::swap(&mut state, &effort);
        }
        state.open.check(|request| model.pairs.get(request), &state.needs);
        let mut sites: Vec<_> = state
            .best_sites()
            .iter()
            .map(|&own| SiteId::new(model.sites[own as usize] as usize))
            .collect();
        sites.sort_unstable();
        // A cost that is no short decimal was rounded down to whole units, so the limit is checked again.
        let keeps_limit =
            matches!(limit, Limit::Sites(_)) || candidates.cost_of(&sites) <= limit.amount();
        Ok(if keeps_limit { claim.with_sites(sites) } else { claim })
    }
}
