//! The weight that is reached in each group of requests, such as a district, before a plan and after it.

use crate::{Dictionary, Request, Standing, Total};

#[derive(Clone, Debug, Default)]
struct Sums {
    requests: u64,
    covered_before: Total,
    covered: Total,
    total: Total,
}

/// The figures of one group.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Group<'a> {
    /// What it is called.
    pub name: &'a str,
    /// How many requests it has.
    pub requests: u64,
    /// The weight that was covered before any site was chosen.
    pub covered_weight_before: f64,
    /// The weight that is covered now.
    pub covered_weight: f64,
    /// The weight of all its requests.
    pub total_weight: f64,
}

impl Group<'_> {
    /// What part of the group's total a weight is. With no weight at all, nothing is missed.
    pub fn share(&self, weight: f64) -> f64 {
        if self.total_weight > 0.0 { weight / self.total_weight } else { 1.0 }
    }
}

/// Requests, counted by the [group](crate::Demand::with_groups) that each names.
#[derive(Clone, Debug, Default)]
pub struct Groups {
    names: Dictionary,
    /// By the name's number.
    sums: Vec<Sums>,
}

impl Groups {
    fn sums_of(&mut self, name: &str) -> &mut Sums {
        let number = self.names.number(name);
        self.sums.resize_with(self.names.texts().len(), Sums::default);
        &mut self.sums[number]
    }

    /// Makes sure that a group is listed, even if no request names it.
    pub fn include(&mut self, name: &str) {
        self.sums_of(name);
    }

    /// Counts a request, if it has a group. `before` is asked how it stood before any site was chosen only if
    /// it is covered now, since sites never close.
    #[inline]
    pub fn add(&mut self, request: &Request, now: Standing, before: impl FnOnce() -> Standing) {
        if request.group.is_some() {
            let is_covered = now == Standing::Covered;
            let was_covered = is_covered && before() == Standing::Covered;
            let [now, before] =
                [is_covered, was_covered].map(|is_so| if is_so { request.weight } else { 0.0 });
            self.add_weights(request, now, before);
        }
    }

    /// The same by how much of its weight is covered now, and was before.
    pub(crate) fn add_weights(&mut self, request: &Request, now: f64, before: f64) {
        let Some(name) = request.group else { return };
        let sums = self.sums_of(name);
        sums.requests += 1;
        sums.total.add(request.weight);
        sums.covered.add(now);
        sums.covered_before.add(before);
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.sums.is_empty()
    }

    /// All of them, the worst served first: by the share that is covered now, then by the share before, and
    /// then the heavier first.
    pub fn ranked(&self) -> Vec<Group<'_>> {
        let group = |(name, sums): (_, &Sums)| Group {
            name,
            requests: sums.requests,
            covered_weight_before: sums.covered_before.value(),
            covered_weight: sums.covered.value(),
            total_weight: sums.total.value(),
        };
        let mut groups: Vec<_> = self.names.texts().iter().zip(&self.sums).map(group).collect();
        let rank = |own: &Group| {
            [own.share(own.covered_weight), own.share(own.covered_weight_before), -own.total_weight]
        };
        groups.sort_by(|one, other| {
            rank(one).partial_cmp(&rank(other)).unwrap_or(std::cmp::Ordering::Equal)
        });
        groups
    }
}
