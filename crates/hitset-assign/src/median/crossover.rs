//! Takes the better of two plans in each part of the map.
//!
//! The sites that only one plan has fall into groups that share no request, and each group can follow either
//! plan. That is the partition crossover of Whitley, Hains and Howe, *Tunneling between Optima*, for sites.

use hitset_model::solving::DisjointSets;
use rustc_hash::FxHashMap;

use crate::model::Model;
use crate::plan::Plan;

/// What it changes if a group follows the second plan.
#[derive(Clone, Copy, Debug, Default)]
struct Change {
    value: f64,
    spent: i64,
    is_barred: bool,
}

/// The first plan, with those of the second's groups that are better and keep the limit. It is `None` if
/// there are none.
pub(crate) fn crossover(model: &Model, first: &Plan, second: &Plan) -> Option<Plan> {
    let (in_first, in_second) = (model.open_in(first), model.open_in(second));
    let differs = |site: usize| in_first[site] != in_second[site];
    let mut trips = vec![[None; 2]; model.request_count()];
    for (side, plan) in [first, second].into_iter().enumerate() {
        plan.legs.iter().for_each(|leg| {
            trips[leg.request as usize][side] =
                Some((model.positions[leg.site as usize] as usize, leg.value))
        });
    }
    let differing = |trips: &[Option<(usize, f64)>; 2]| {
        trips.map(|trip| trip.map(|own| own.0).filter(|&site| differs(site)))
    };
    let mut groups = DisjointSets::new(model.site_count());
    for [one, other] in trips.iter().map(differing) {
        one.zip(other).into_iter().for_each(|(one, other)| groups.join(one, other));
    }
    let mut changes = FxHashMap::<usize, Change>::default();
    for (request, own) in trips.iter().enumerate() {
        let [one, other] = differing(own);
        let Some(site) = one.or(other) else { continue };
        let change = changes.entry(groups.root(site)).or_default();
        match *own {
            [Some((_, before)), Some((_, after))] => {
                change.value += model.factors[request] * (after - before)
            }
            [before, _] => change.is_barred |= before.is_some(),
        }
    }
    for site in (0..model.site_count()).filter(|&site| differs(site)) {
        let (change, sign) =
            (changes.entry(groups.root(site)).or_default(), if in_second[site] { 1 } else { -1 });
        change.value += sign as f64 * model.terms.opening[site];
        change.spent += sign * model.terms.budget_costs[site];
    }
    let mut changes: Vec<_> = changes.into_iter().filter(|(_, change)| !change.is_barred).collect();
    changes.sort_unstable_by_key(|&(group, _)| group);
    let spent: i64 = (0..model.site_count())
        .filter(|&site| in_first[site])
        .map(|site| model.terms.budget_costs[site])
        .sum();
    let taken = best_groups(&changes, model.terms.limit - spent);
    let mut follows_second = vec![false; model.site_count()];
    taken.iter().for_each(|&group| follows_second[group] = true);
    let is_open = |site: usize| {
        if follows_second[groups.root(site)] { in_second[site] } else { in_first[site] }
    };
    (!taken.is_empty())
        .then(|| model.plan_of(&(0..model.site_count()).map(is_open).collect::<Vec<_>>()))
}

/// The groups that lower the value most while they spend at most so much more. A table keeps the best
/// choice for each sum that is spent, as far as it stays small.
fn best_groups(changes: &[(usize, Change)], spare: i64) -> Vec<usize> {
    const MOST_SUMS: usize = 64;
    let is_neutral = |change: &Change| change.spent == 0 || spare > 1 << 60;
    let mut choices = vec![(0, 0.0, Vec::new())];
    for &(group, change) in changes.iter().filter(|(_, change)| !is_neutral(change)) {
        let with_it = |(spent, value, groups): &(i64, f64, Vec<usize>)| {
            (spent + change.spent, value + change.value, [groups, &[group][..]].concat())
        };
        choices.extend(choices.iter().map(with_it).collect::<Vec<_>>());
        choices.sort_by(|one, other| {
            (one.0.abs(), one.0).cmp(&(other.0.abs(), other.0)).then(one.1.total_cmp(&other.1))
        });
        choices.dedup_by_key(|choice| choice.0);
        choices.truncate(MOST_SUMS);
    }
    let best = choices
        .into_iter()
        .filter(|choice| choice.0 <= spare && choice.1 < 0.0)
        .min_by(|one, other| one.1.total_cmp(&other.1));
    let neutral = changes
        .iter()
        .filter(|(_, change)| is_neutral(change) && change.value < 0.0)
        .map(|&(group, _)| group);
    neutral.chain(best.into_iter().flat_map(|choice| choice.2)).collect()
}
