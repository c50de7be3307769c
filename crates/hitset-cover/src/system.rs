use hitset_online::{Error, ErrorKind, Region, SiteSet, Sites};

/// Lists of numbers, end to end in one vector.
#[derive(Clone, Debug)]
pub(crate) struct Lists {
    ends: Vec<usize>,
    items: Vec<u32>,
}

impl Lists {
    pub fn new() -> Self {
        Self { ends: vec![0], items: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.ends.len() - 1
    }

    pub fn total(&self) -> usize {
        self.items.len()
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = u32>) {
        self.items.extend(list);
        self.ends.push(self.items.len());
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u32] {
        &self.items[self.ends[index]..self.ends[index + 1]]
    }

    #[inline]
    pub fn of(&self, index: usize) -> impl Iterator<Item = usize> + Clone {
        self.get(index).iter().map(|&item| item as usize)
    }

    /// For each number below `count`, the lists that hold it, in order.
    pub fn transposed(&self, count: usize) -> Self {
        let mut ends = vec![0; count + 2];
        self.items.iter().for_each(|&item| ends[item as usize + 2] += 1);
        (2..ends.len()).for_each(|i| ends[i] += ends[i - 1]);
        let mut items = vec![0; self.items.len()];
        for list in 0..self.len() {
            for item in self.of(list) {
                items[ends[item + 1]] = list as u32;
                ends[item + 1] += 1;
            }
        }
        ends.pop();
        Self { ends, items }
    }
}

/// Sites with costs, numbered from 0, and the sets of them that must each be hit. It takes four
/// bytes for each member of each set.
#[derive(Clone, Debug)]
pub struct SetSystem {
    pub(crate) costs: Vec<f64>,
    pub(crate) sets: Lists,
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
        Ok(Self { costs: checked_costs(costs)?, sets: Lists::new() })
    }

    /// A system over some sites, for [`push_range`](Self::push_range).
    pub fn over(sites: &Sites) -> Self {
        Self { costs: sites.ids().map(|site| sites.cost(site)).collect(), sets: Lists::new() }
    }

    /// Adds a set, and says whether it can be hit. An empty one is left out.
    pub fn push(&mut self, members: impl IntoIterator<Item = usize>) -> Result<bool, Error> {
        let members = checked_set(members, self.costs.len())?;
        if self.sets.total() + members.len() > Self::MAX_MEMBERS {
            let message = format!(
                "the requests hold more than {} sites between them, which is the limit",
                Self::MAX_MEMBERS
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        if !members.is_empty() {
            self.sets.push(members.iter().map(|&site| site as u32));
        }
        Ok(!members.is_empty())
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
}
