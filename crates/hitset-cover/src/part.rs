//! A piece of a set system, numbered afresh.

use hitset_model::Pairs;

use crate::SetSystem;

/// Marks a number that has no counterpart.
pub(crate) const NONE: u32 = Pairs::DROPPED;
/// Below this, sums of whole numbers are exact.
pub(crate) const LARGEST_EXACT_SUM: f64 = 1e15;

#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// Each site's number in what the part was cut from.
    pub origins: Vec<u32>,
    pub costs: Vec<f64>,
    /// Each set's sites, ascending.
    pub sets: Pairs,
    /// By set: at least 1, and at most its size.
    pub needs: Vec<u32>,
}

impl Part {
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

    /// Each site's sets, ascending. They take as much memory again, so they are made when needed.
    pub fn hits(&self) -> Pairs {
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

    /// The caller sees to it that each set keeps as many as it needs.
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

    /// The pieces that share no site, the largest first. Their origins are this part's.
    pub fn into_components(mut self) -> Vec<Self> {
        // A union-find forest over the sites.
        let mut parents: Vec<_> = (0..self.site_count() as u32).collect();
        for set in 0..self.sets.len() {
            let first = root(&mut parents, self.sets.get(set)[0]);
            for &site in self.sets.get(set) {
                let other = root(&mut parents, site);
                parents[other as usize] = first;
            }
        }
        let (mut label_of_root, mut duties) = (vec![NONE; self.site_count()], Vec::<Vec<_>>::new());
        for set in 0..self.sets.len() {
            let label = &mut label_of_root[root(&mut parents, self.sets.get(set)[0]) as usize];
            if *label == NONE {
                *label = duties.len() as u32;
                duties.push(Vec::new());
            }
            duties[*label as usize].push((set as u32, self.needs[set]));
        }
        let label = |site| label_of_root[root(&mut parents, site) as usize];
        let split = Split::new((0..self.site_count() as u32).map(label).collect(), duties.len());
        let size = |duty: &Vec<(u32, u32)>| {
            duty.iter().map(|&(set, _)| self.sets.get(set as usize).len()).sum::<usize>()
        };
        let Some(largest) = (0..duties.len()).max_by_key(|&label| size(&duties[label])) else {
            return Vec::new();
        };
        let mut is_in_largest = vec![false; self.sets.len()];
        duties[largest].iter().for_each(|&(set, _)| is_in_largest[set as usize] = true);
        let others = duties.into_iter().enumerate().filter(|&(label, _)| label != largest);
        let mut components: Vec<_> =
            others.map(|(label, duty)| split.part(&self, label, duty)).collect();
        for origin in components.iter_mut().flat_map(|component| &mut component.origins) {
            *origin = self.origins[*origin as usize];
        }
        // The largest is often nearly all, so it is made in place.
        self.retain(|set| is_in_largest[set], |site| split.labels[site] == largest as u32);
        components.push(self);
        components.sort_by_key(|component| std::cmp::Reverse(component.sets.total()));
        components
    }
}

/// Keeps the values at some positions.
pub(crate) fn retain_at<T>(values: &mut Vec<T>, is_kept: impl Fn(usize) -> bool) {
    let mut positions = 0..;
    values.retain(|_| positions.next().is_some_and(&is_kept));
}

/// The root of a union-find tree.
pub(crate) fn root(parents: &mut [u32], mut site: u32) -> u32 {
    while parents[site as usize] != site {
        // Halving the path keeps the trees flat.
        parents[site as usize] = parents[parents[site as usize] as usize];
        site = parents[site as usize];
    }
    site
}

/// A division of a part's sites into groups, each of which can be made a part of its own.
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
    pub fn part(
        &self,
        whole: &Part,
        label: usize,
        duty: impl IntoIterator<Item = (u32, u32)>,
    ) -> Part {
        let origins = self.groups[label].clone();
        let costs = origins.iter().map(|&site| whole.costs[site as usize]).collect();
        let (mut sets, mut needs) = (Pairs::new(), Vec::new());
        for (set, need) in duty {
            let is_member = |site: u32| self.labels[site as usize] == label as u32;
            sets.push_some(whole.sets.get(set as usize), is_member, |site| {
                self.numbers[site as usize]
            });
            needs.push(need);
        }
        Part { origins, costs, sets, needs }
    }

    /// Some of a part's sites with all its sets, and by site its number there.
    pub fn narrow(whole: &Part, is_kept: impl Fn(usize) -> bool) -> (Part, Vec<u32>) {
        let label = |site| if is_kept(site) { 0 } else { NONE };
        let split = Self::new((0..whole.site_count()).map(label).collect(), 1);
        (split.part(whole, 0, (0..).zip(whole.needs.iter().copied())), split.numbers)
    }
}
