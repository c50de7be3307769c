//! Fills a site's last room in a packing, by exchanging several of its members for several from elsewhere.
//!
//! Where room is tight, the most is served only if whole loads add up to the capacities, and moving one request
//! at a time seldom finds such sums. So this solves a knapsack exactly, over the requests that are cheapest to
//! move. It lists the subsets of each half in order of load, as in Horowitz and Sahni, *Computing Partitions with
//! Applications to the Knapsack Problem*.

use ordered_float::OrderedFloat;
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};
use rand_chacha::ChaCha8Rng;

use super::Ledger;
use super::ledger::SiteRate;
use crate::travel::trips_of;

/// So many requests may leave, and as many enter. That gives a million exchanges for two thousand subsets.
const HALF: usize = 10;
/// Room is gathered along a path of up to so many further sites.
const LONGEST_PATH: usize = 4;

/// A request that could move between two sites.
#[derive(Clone, Copy)]
struct Item {
    request: usize,
    /// What a unit of it would cost at the other site.
    rate: f64,
    /// What it is worth at the site that is filled, and by how much its move would lengthen the trips.
    worth: f64,
    detour: f64,
}

#[derive(Clone, Copy, Default)]
struct Subset {
    /// A bit for each item.
    members: u16,
    load: i64,
    worth: f64,
    detour: f64,
}

impl Subset {
    fn of(self, items: &[Item]) -> impl Iterator<Item = &Item> {
        items.iter().enumerate().filter(move |own| self.members >> own.0 & 1 == 1).map(|own| own.1)
    }
}

impl Ledger<'_> {
    /// Passes the room of some sites round a request on to one of its own.
    pub(super) fn gather_room_for(&mut self, request: usize, random: &mut ChaCha8Rng) {
        let (mut path, mut link) = (Vec::new(), Some(request));
        for _ in 0..=random.random_range(1..=LONGEST_PATH) {
            let Some(request) = link else { break };
            let sites = self.choices(request).map(|choice| choice.site);
            let further = sites.filter(|site| *site != self.nowhere && !path.contains(site));
            let Some(site) = further.take(LONGEST_PATH).choose(random) else { break };
            path.push(site);
            link = self.members[site as usize].choose(random).map(|&member| member as usize);
        }
        path.windows(2).rev().for_each(|pair| self.refill(pair[1], pair[0]));
        self.release(request);
    }

    /// Fills an open site as far as an exchange with another can, and of those that do takes the nearest. From
    /// nowhere it takes the most priority, and from a real site the most load.
    pub(super) fn refill(&mut self, site: u32, source: u32) {
        let room = self.room[site as usize];
        if room == 0 || !self.is_open[site as usize] {
            return;
        }
        let entering = self.cheapest_to_move(source, site);
        if entering.is_empty() {
            return;
        }
        let leaving = self.cheapest_to_move(site, source);
        let (gained, lost) = self.best_exchange(&entering, &leaving, room);
        // The worth of very large loads is rounded, so the source could have gained slightly.
        if lost.load - gained.load > self.room[source as usize] {
            return;
        }
        for (subset, items, from, to) in
            [(lost, &leaving, site, source), (gained, &entering, source, site)]
        {
            for item in subset.of(items) {
                self.shift(
                    item.request,
                    from,
                    SiteRate { site: to, rate: item.rate },
                    self.units(item.request),
                );
            }
        }
    }

    fn cheapest_to_move(&mut self, from: u32, to: u32) -> Vec<Item> {
        let is_about_serving = from == self.nowhere || to == self.nowhere;
        let item = |request: usize, cost: f64| {
            let (units, here) = (self.units(request) as f64, self.portions[request][0]);
            Item {
                request,
                rate: if to == self.nowhere { self.penalty_rate(request) } else { cost / units },
                worth: if is_about_serving {
                    self.model.problem.priorities[request]
                } else {
                    self.loads[request] as f64
                },
                detour: cost - if from == self.nowhere { 0.0 } else { here.rate * units },
            }
        };
        let mut items: Vec<_> = if to == self.nowhere {
            self.members[from as usize].iter().map(|&request| item(request as usize, 0.0)).collect()
        } else {
            let trips = trips_of(&self.vicinity.by_site, to as usize);
            let of_source = trips.filter(|trip| self.portions[trip.0 as usize][0].site == from);
            of_source.map(|(request, cost)| item(request as usize, cost)).collect()
        };
        self.visits += 2 * self.vicinity.by_site.get(to.min(from) as usize).len();
        items.retain(|item| self.loads[item.request] > 0);
        if items.len() > HALF {
            // Worth comes before travel, so the densest should enter and the least dense leave. Densities that
            // differ by rounding alone are equal as `f32`.
            let sign = if to == self.nowhere { 1.0 } else { -1.0 };
            items.select_nth_unstable_by_key(HALF, |item| {
                let load = self.loads[item.request] as f64;
                (
                    OrderedFloat((sign * item.worth / load) as f32),
                    OrderedFloat(item.detour / load),
                    item.request,
                )
            });
            items.truncate(HALF);
        }
        items
    }

    /// The subsets that enter and leave, such that the load grows by no more than the room.
    fn best_exchange(
        &mut self,
        entering: &[Item],
        leaving: &[Item],
        room: i64,
    ) -> (Subset, Subset) {
        let drawback = |gained: &Subset, lost: &Subset| {
            (OrderedFloat(lost.worth - gained.worth), OrderedFloat(gained.detour + lost.detour))
        };
        let (gains, mut losses) = (self.subsets(entering), self.subsets(leaving));
        let (mut best, mut least_loss) = (<(Subset, Subset)>::default(), None::<Subset>);
        // As less enters, ever more of the losses make enough room for it.
        for gained in gains.into_iter().rev() {
            while let Some(lost) = losses.pop_if(|lost| gained.load - lost.load <= room) {
                let both = least_loss.into_iter().chain([lost]);
                least_loss = both.min_by_key(|own| drawback(&gained, own));
            }
            let better = |lost: &Subset| drawback(&gained, lost) < drawback(&best.0, &best.1);
            best = least_loss.filter(better).map_or(best, |lost| (gained, lost));
        }
        best
    }

    /// Every subset of some items, in order of load.
    fn subsets(&mut self, items: &[Item]) -> Vec<Subset> {
        let mut all = Vec::with_capacity(1 << items.len());
        all.push(Subset::default());
        for (position, item) in items.iter().enumerate() {
            for earlier in 0..all.len() {
                let Subset { members, load, worth, detour } = all[earlier];
                all.push(Subset {
                    members: members | 1 << position,
                    load: load + self.loads[item.request],
                    worth: worth + item.worth,
                    detour: detour + item.detour,
                });
            }
            // The two halves are in order already, so this merges them.
            all.sort_by_key(|subset| subset.load);
        }
        self.visits += 12 * all.len();
        all
    }
}
