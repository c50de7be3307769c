//! Some of the sites and sets of a system, numbered afresh, and the ways to split them further.

use hitset_model::Pairs;
use hitset_model::solving::DisjointSets;

use crate::SetSystem;

/// Marks a number that has no counterpart.
pub(crate) const NONE: u32 = Pairs::DROPPED;

/// A set, and how many of its sites a subproblem must choose.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Requirement {
    pub set: u32,
    pub need: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Subproblem {
    /// Each site's number in whatever the subproblem was cut from.
    pub origins: Vec<u32>,
    pub costs: Vec<f64>,
    /// Each set's sites, ascending.
    pub sets: Pairs,
    /// By set: at least 1, and at most its size.
    pub needs: Vec<u32>,
}

impl Subproblem {
    pub fn whole(system: SetSystem) -> Self {
        let SetSystem { costs, sets, needs, .. } = system;
        Self { origins: (0..costs.len() as u32).collect(), costs, sets, needs }
    }

    pub fn site_count(&self) -> usize {
        self.costs.len()
    }

    #[inline]
    pub fn need(&self, set: usize) -> usize {
        self.needs[set] as usize
    }

    /// Each set with its need.
    pub fn requirements(&self) -> impl Iterator<Item = Requirement> {
        (0..).zip(&self.needs).map(|(set, &need)| Requirement { set, need })
    }

    /// Each site's sets, ascending. They take as much memory again, so they are made when needed.
    pub fn sets_by_site(&self) -> Pairs {
        self.sets.transposed(self.site_count())
    }

    pub fn cost_of(&self, sites: &[u32]) -> f64 {
        sites.iter().fold(0.0, |sum, &site| sum + self.costs[site as usize])
    }

    /// Whether some sites are distinct, and give every set its need.
    pub fn is_covered_by(&self, sites: &[u32]) -> bool {
        let mut is_chosen = vec![false; self.site_count()];
        let are_distinct =
            sites.iter().all(|&site| !std::mem::replace(&mut is_chosen[site as usize], true));
        let chosen_in = |set: usize| self.sets.of(set).filter(|&site| is_chosen[site]).count();
        are_distinct && (0..self.sets.len()).all(|set| chosen_in(set) >= self.need(set))
    }

    pub fn has_whole_costs(&self) -> bool {
        self.costs.iter().all(|cost| cost.fract() == 0.0)
    }

    pub fn retain_sets(&mut self, is_kept: impl Fn(usize) -> bool) {
        self.sets.retain(&is_kept, |site| site);
        retain_at(&mut self.needs, is_kept);
    }

    /// The caller must leave each set as many sites as it needs.
    pub fn retain_sites(&mut self, is_kept: impl Fn(usize) -> bool) {
        self.retain(|_| true, is_kept);
    }

    pub fn retain(&mut self, is_set_kept: impl Fn(usize) -> bool, is_kept: impl Fn(usize) -> bool) {
        let (mut numbers, mut count) = (vec![NONE; self.site_count()], 0);
        for site in (0..self.site_count()).filter(|&site| is_kept(site)) {
            numbers[site] = count;
            count += 1;
        }
        self.sets.retain(&is_set_kept, |site| numbers[site as usize]);
        retain_at(&mut self.needs, is_set_kept);
        retain_at(&mut self.origins, |site| numbers[site] != NONE);
        retain_at(&mut self.costs, |site| numbers[site] != NONE);
    }

    /// The connected components, which share no site, the largest first. Their origins are this subproblem's.
    pub fn into_components(mut self) -> Vec<Self> {
        let (split, by_component) = self.split_by_connection();
        let member_count = |label: &usize| -> usize {
            by_component[*label].iter().map(|own| self.sets.get(own.set as usize).len()).sum()
        };
        let Some(largest) = (0..by_component.len()).max_by_key(member_count) else {
            return Vec::new();
        };
        let mut is_in_largest = vec![false; self.sets.len()];
        by_component[largest].iter().for_each(|own| is_in_largest[own.set as usize] = true);
        let others = by_component.into_iter().enumerate().filter(|&(label, _)| label != largest);
        let mut components: Vec<_> = others
            .map(|(label, requirements)| split.subproblem(&self, label, requirements))
            .collect();
        for origin in components.iter_mut().flat_map(|component| &mut component.origins) {
            *origin = self.origins[*origin as usize];
        }
        // The largest is often nearly all, so it is made in place.
        self.retain(|set| is_in_largest[set], |site| split.labels[site] == largest as u32);
        components.push(self);
        components.sort_by_key(|component| std::cmp::Reverse(component.sets.total()));
        components
    }

    /// Groups the sites that a chain of sets connects, and lists each group's sets.
    fn split_by_connection(&self) -> (Split, Vec<Vec<Requirement>>) {
        let mut connected = DisjointSets::new(self.site_count());
        for members in self.sets.iter() {
            members.iter().for_each(|&site| connected.join(members[0] as usize, site as usize));
        }
        let mut label_of_root = vec![NONE; self.site_count()];
        let mut by_component: Vec<Vec<Requirement>> = Vec::new();
        for (members, requirement) in self.sets.iter().zip(self.requirements()) {
            let label = &mut label_of_root[connected.root(members[0] as usize)];
            if *label == NONE {
                *label = by_component.len() as u32;
                by_component.push(Vec::new());
            }
            by_component[*label as usize].push(requirement);
        }
        let labels =
            (0..self.site_count()).map(|site| label_of_root[connected.root(site)]).collect();
        (Split::new(labels, by_component.len()), by_component)
    }
}

/// Keeps the values at some positions.
pub(crate) fn retain_at<T>(values: &mut Vec<T>, is_kept: impl Fn(usize) -> bool) {
    let mut positions = 0..;
    values.retain(|_| positions.next().is_some_and(&is_kept));
}

/// A division of a subproblem's sites into groups, each of which can be made a subproblem of its own.
pub(crate) struct Split {
    /// By site: its group, or `NONE`.
    pub labels: Vec<u32>,
    /// By site: its number within its group.
    pub numbers: Vec<u32>,
    groups: Vec<Vec<u32>>,
}

impl Split {
    pub fn new(labels: Vec<u32>, group_count: usize) -> Self {
        let (mut numbers, mut groups) = (vec![NONE; labels.len()], vec![Vec::new(); group_count]);
        for (site, &label) in labels.iter().enumerate().filter(|&(_, &label)| label != NONE) {
            numbers[site] = groups[label as usize].len() as u32;
            groups[label as usize].push(site as u32);
        }
        Self { labels, numbers, groups }
    }

    /// One group's sites, with some of the sets and a need for each.
    pub fn subproblem(
        &self,
        whole: &Subproblem,
        label: usize,
        requirements: impl IntoIterator<Item = Requirement>,
    ) -> Subproblem {
        let origins = self.groups[label].clone();
        let costs = origins.iter().map(|&site| whole.costs[site as usize]).collect();
        let (mut sets, mut needs) = (Pairs::new(), Vec::new());
        for Requirement { set, need } in requirements {
            let is_member = |site: u32| self.labels[site as usize] == label as u32;
            sets.push_some(whole.sets.get(set as usize), is_member, |site| {
                self.numbers[site as usize]
            });
            needs.push(need);
        }
        Subproblem { origins, costs, sets, needs }
    }

    /// Some of a subproblem's sites with all its sets. It comes with each site's new number, or `NONE`.
    pub fn narrow(whole: &Subproblem, is_kept: impl Fn(usize) -> bool) -> (Subproblem, Vec<u32>) {
        let label = |site| if is_kept(site) { 0 } else { NONE };
        let split = Self::new((0..whole.site_count()).map(label).collect(), 1);
        (split.subproblem(whole, 0, whole.requirements()), split.numbers)
    }
}
