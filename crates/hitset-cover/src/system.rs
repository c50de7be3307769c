//! A set system: the input of every search in hindsight.

use hitset_model::solving::Deadline;
use hitset_model::{Demand, Pairs};
use hitset_online::{Error, ErrorKind, Region, SiteSet, Sites};

use crate::reduce::dominated_sets;
use crate::subproblem::retain_at;

/// Sites with costs, numbered from 0, and the sets of them that must each be hit, once or more. It
/// takes four bytes for each member of each set.
#[derive(Clone, Debug)]
pub struct SetSystem {
    pub(crate) costs: Vec<f64>,
    pub(crate) sets: Pairs,
    /// By set: how many of its members it needs, from 1 to all.
    pub(crate) needs: Vec<u32>,
    pub(crate) weights: Vec<f64>,
    /// The weight and the number of the sets that needed nothing.
    pub(crate) served_weight: f64,
    pub(crate) served_count: usize,
}

pub(crate) fn checked_costs(costs: Vec<f64>) -> Result<Vec<f64>, Error> {
    if costs.len() > Sites::MAX {
        return Err(Error::new(
            ErrorKind::Limit,
            format!("there are more than {} sites", Sites::MAX),
        ));
    }
    costs.iter().try_for_each(|&cost| Sites::check_cost(cost)).map(|()| costs)
}

/// The members in order and without repeats, if all are below `count`.
pub(crate) fn checked_set(
    members: impl IntoIterator<Item = usize>,
    count: usize,
) -> Result<Vec<usize>, Error> {
    let mut members: Vec<_> = members.into_iter().collect();
    members.sort_unstable();
    members.dedup();
    match members.last() {
        Some(last) if *last >= count => {
            Err(Error::new(ErrorKind::Value, format!("there is no site {last} among {count}")))
        }
        _ => Ok(members),
    }
}

impl SetSystem {
    /// The most members that all sets together may have.
    pub const MAX_MEMBERS: usize = 200_000_000;

    /// A system with a cost for each site, and no sets yet.
    pub fn new(costs: Vec<f64>) -> Result<Self, Error> {
        checked_costs(costs).map(Self::without_sets)
    }

    /// A system over some sites, for [`push_range`](Self::push_range).
    pub fn over(sites: &Sites) -> Self {
        Self::without_sets(sites.ids().map(|site| sites.cost(site)).collect())
    }

    fn without_sets(costs: Vec<f64>) -> Self {
        Self {
            costs,
            sets: Pairs::new(),
            needs: Vec::new(),
            weights: Vec::new(),
            served_weight: 0.0,
            served_count: 0,
        }
    }

    /// Refuses a count of members that is past the [limit](Self::MAX_MEMBERS).
    pub fn check_members(count: usize) -> Result<(), Error> {
        if count <= Self::MAX_MEMBERS {
            return Ok(());
        }
        let limit = Self::MAX_MEMBERS;
        let message =
            format!("the requests hold more than {limit} sites between them, which is the limit");
        Err(Error::new(ErrorKind::Limit, message))
    }

    /// Adds a set, and says whether it can be hit. An empty one is left out.
    pub fn push(&mut self, members: impl IntoIterator<Item = usize>) -> Result<bool, Error> {
        self.push_with(members, 1, 1.0)
    }

    /// Adds a set that needs several of its members, or all that it has, and says whether it can be
    /// served. Its weight counts only within a [`Limit`](crate::Limit). With a need of 0 it is served
    /// already, and only its weight is kept.
    pub fn push_with(
        &mut self,
        members: impl IntoIterator<Item = usize>,
        need: usize,
        weight: f64,
    ) -> Result<bool, Error> {
        Demand::check_weight(weight)?;
        let members = checked_set(members, self.costs.len())?;
        Self::check_members(self.sets.total() + members.len())?;
        if need == 0 {
            self.served_weight += weight;
            self.served_count += 1;
        } else if !members.is_empty() {
            self.sets.push(members.iter().map(|&site| site as u32));
            self.needs.push(need.min(members.len()) as u32);
            self.weights.push(weight);
        }
        Ok(need == 0 || !members.is_empty())
    }

    /// Adds the set of sites in a region, unless one of them is open already, and says whether the
    /// region holds any site.
    pub fn push_range(&mut self, open: &SiteSet, region: &impl Region) -> Result<bool, Error> {
        let (mut members, mut is_served) = (Vec::new(), false);
        open.sites().for_each_in(region, |site, _| {
            is_served |= open.contains(site);
            members.push(site.index());
        });
        if is_served { Ok(true) } else { self.push(members) }
    }

    /// Each site's cost.
    pub fn costs(&self) -> &[f64] {
        &self.costs
    }

    /// Each set's members, in ascending order.
    pub fn sets(&self) -> impl ExactSizeIterator<Item = impl Iterator<Item = usize>> {
        (0..self.sets.len()).map(|set| self.sets.of(set))
    }

    /// Moves in the sets of a system over the same sites.
    pub fn append(&mut self, other: Self) -> Result<(), Error> {
        if other.costs.len() != self.costs.len() {
            return Err(Error::new(ErrorKind::Value, "the two systems have different sites"));
        }
        Self::check_members(self.sets.total() + other.sets.total())?;
        (0..other.sets.len()).for_each(|set| self.sets.push(other.sets.get(set).iter().copied()));
        self.needs.extend(other.needs);
        self.weights.extend(other.weights);
        self.served_weight += other.served_weight;
        self.served_count += other.served_count;
        Ok(())
    }

    /// Drops each dominated set, which contains another with as great a need. The covers stay the same, but the
    /// dropped sets' weights are lost.
    pub fn drop_implied(&mut self) {
        let is_dominated =
            dominated_sets(&self.sets, &self.needs, self.costs.len(), Deadline::NEVER, 1);
        let is_kept = |set: usize| !is_dominated[set];
        self.sets.retain(is_kept, |site| site);
        retain_at(&mut self.needs, is_kept);
        retain_at(&mut self.weights, is_kept);
    }

    /// How many members each set needs.
    pub fn needs(&self) -> impl ExactSizeIterator<Item = usize> {
        self.needs.iter().map(|&need| need as usize)
    }

    /// Each set's weight.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The weight of the sets that needed nothing.
    pub fn served_weight(&self) -> f64 {
        self.served_weight
    }
}
