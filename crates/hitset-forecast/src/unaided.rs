//! Judges whether a draft suits a stream of shapes that has no forecast.
//!
//! A draft places each site to suit all the others, and pays only if those open too. In a short stream it is
//! better to serve as much as possible with each site. The first requests of the two look alike, so a cautious
//! planner goes by what else it knows.

use std::collections::VecDeque;

use hitset_online::{Bounds, Point, Range, Region};

use crate::budget::Budget;
use crate::shapes::{Shapes, box_round};
use crate::world::{SAME_PLACE, World};

/// Until so many requests have come, their sizes could be alike by chance.
const FEWEST_REQUESTS: usize = 5;
/// Sizes are learnt from so many. Later ones say less, since the larger ones are served by then.
const SIZES_LEARNT_FROM: usize = 32;
/// If the sizes' spread grows by this factor after that, they are drifting.
const DRIFT: f64 = 1.2;
/// Past this spread a few freak requests decide how many sites open, and a draft is no better than a smooth guess.
const WIDEST_SPREAD: f64 = 3.5;
/// A stream sweeps across the map if the box round so many of its latest requests
const RECENT: usize = 12;
/// holds less than this share of the sites.
const SWEPT_SHARE: f64 = 0.25;
/// Where sizes vary widely, a draft gains a percent or two at best. Among more sites, it loses as often.
const MOST_SITES_FOR_WIDE_SIZES: usize = 2500;
/// The budget must have room for so many imagined requests.
const FEWEST_SETS: usize = 8000;

/// With more caution than this, a draft needs one of two signs that it will not lose.
const MOST_BLIND_CAUTION: f64 = 0.5;
/// If half the requests hold no more sites than this, a stream can hardly be short beside the sites, and yet long
/// enough for its picks to matter.
const FEW_IN_REACH: usize = 12;
/// So many requests show either sign. A draft that starts later than that does more harm than good.
const SIGNS_SHOWN_BY: usize = 16;
/// If this share of the requests are at sites, then the sites are among the places that ask, and those are
/// no fewer. A smaller share could be there by chance.
const LEAST_SHARE_AT_SITES: f64 = 0.1;

/// What the requests that needed a site have shown.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unaided {
    count: usize,
    at_sites: usize,
    with_few_in_reach: usize,
    /// How many sites they hold between them.
    pairs: usize,
    recent: VecDeque<Point>,
    has_waited_too_long: bool,
    /// The count and the spread of sizes when requests were last imagined.
    imagined_at: Option<(usize, f64)>,
}

impl Unaided {
    /// Counts a request that holds `size` sites.
    pub fn count(&mut self, range: &Range, size: usize, world: &World) {
        let place = range.centre();
        let middle = box_round(range, place, SAME_PLACE);
        let site_there = world.sites.as_ref().and_then(|sites| sites.any_in(&middle));
        self.count += 1;
        self.pairs += size;
        self.with_few_in_reach += usize::from(size <= FEW_IN_REACH);
        self.at_sites += usize::from(site_there.is_some());
        if self.recent.len() == RECENT {
            self.recent.pop_front();
        }
        self.recent.push_back(place);
        self.has_waited_too_long |= self.count == SIGNS_SHOWN_BY && self.waits(world);
    }

    /// Whether a draft is ruled out for the rest of the run.
    pub fn has_given_up(&self, world: &World) -> bool {
        let spread = world.shapes.size_spread();
        let are_drifting = self
            .imagined_at
            .is_some_and(|(count, then)| count >= SIZES_LEARNT_FROM && spread > DRIFT * then);
        let are_too_wide = spread > WIDEST_SPREAD
            || (world.shapes.sizes_vary_widely() && world.site_count() > MOST_SITES_FOR_WIDE_SIZES);
        are_drifting || are_too_wide || self.has_waited_too_long
    }

    /// Whether it is time to imagine the requests, or to do so again with sizes that are known better.
    pub fn takes_turn_to_imagine(&mut self, shapes: &Shapes) -> bool {
        let is_due = self.imagined_at.is_none_or(|(count, _)| {
            count < SIZES_LEARNT_FROM && self.count >= (count + 1).next_power_of_two()
        });
        let is_first = self.imagined_at.is_none();
        if is_due {
            self.imagined_at = Some((self.count, shapes.size_spread()));
        }
        is_first || (is_due && shapes.sizes_vary())
    }

    /// Whether a draft is likely to beat the heuristic that needs none.
    pub fn suits_a_draft(&self, world: &World, budget: &Budget) -> bool {
        // Behind a sweep, a draft keeps planning for small requests that can no longer come.
        let is_misled = || world.shapes.sizes_vary_widely() && self.sweeps(world);
        let knows_sizes = self.count >= FEWEST_REQUESTS && !world.shapes.is_empty();
        knows_sizes
            && !self.has_given_up(world)
            && self.fits(world, budget)
            && !self.waits(world)
            && !is_misled()
    }

    /// Whether the budget can imagine enough requests to do better than a smooth guess.
    fn fits(&self, world: &World, budget: &Budget) -> bool {
        world.site_count() <= budget.most_sets
            && self.pairs / self.count.max(1) <= budget.most_pairs / FEWEST_SETS
    }

    /// Whether caution holds the draft back, since nothing speaks for a long stream yet.
    fn waits(&self, world: &World) -> bool {
        let share_at_sites = self.at_sites as f64 / self.count as f64;
        let has_few_in_reach =
            self.count == SIGNS_SHOWN_BY && 2 * self.with_few_in_reach >= self.count;
        let has_a_sign = share_at_sites >= LEAST_SHARE_AT_SITES || has_few_in_reach;
        world.caution() > MOST_BLIND_CAUTION && self.count <= SIGNS_SHOWN_BY && !has_a_sign
    }

    fn sweeps(&self, world: &World) -> bool {
        let corner = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| {
                self.recent.iter().map(|place| place.xy()[axis]).reduce(pick).unwrap_or(0.0)
            })
        };
        world.sites.as_ref().is_some_and(|sites| {
            let enough = (SWEPT_SHARE * sites.len() as f64) as usize;
            sites.count_in(&Bounds::new(corner(f64::min), corner(f64::max)), enough) < enough
        })
    }
}
