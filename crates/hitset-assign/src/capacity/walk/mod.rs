//! A walk that opens, closes and swaps sites among capacities, and undoes what does not pay.
//!
//! For travel, and for the most that is served, it is simulated annealing. For the least cost it keeps to
//! a budget below that of the best plan, and the penalty of a request grows while it is unserved, as the
//! weight of a row does in the search for a cover.

mod sites;

use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::Ledger;
use super::ledger::Totals;
use crate::bound::Task;
use crate::goal::{Aim, exceeds};
use crate::incumbent::Incumbent;
use crate::plan::Plan;

/// Room is sought at so many of a request's nearest open sites.
const NEAR_SITES: usize = 4;
/// The first temperature, as a share of the plan's value for each open site, and the share that it falls to.
const TEMPERATURE: f64 = 0.02;
const COOLING: f64 = 0.03;
/// In a packing, this share of the visits goes into moving requests alone.
const REPACKING_SHARE: f64 = 0.5;
/// And at most this share into refilling sites.
const REFILLING_SHARE: f64 = 0.5;
/// A plan is written out only after so many visits for each request, which take longer than that.
const VISITS_BETWEEN_PLANS: usize = 30;

pub(crate) struct Walk<'a> {
    pub ledger: Ledger<'a>,
    task: Task<'a>,
    /// By site, or none at all: how far it is open in the relaxation.
    openness: &'a [f64],
    random: ChaCha8Rng,
    limit: i64,
    temperature: f64,
    /// By site: its position among those that might open, or `u8::MAX`.
    slots: Vec<u8>,
    /// By request, if penalties grow: by how much at a time. It is 0 for those that had no site at first.
    raises: Vec<f64>,
    refilling_visits: usize,
}

impl<'a> Walk<'a> {
    pub fn new(
        ledger: Ledger<'a>,
        task: Task<'a>,
        openness: &'a [f64],
        random: ChaCha8Rng,
    ) -> Self {
        let (limit, slots) = (ledger.model.terms.limit, vec![u8::MAX; ledger.model.site_count()]);
        Self {
            ledger,
            task,
            openness,
            random,
            limit,
            temperature: 0.0,
            slots,
            raises: Vec::new(),
            refilling_visits: 0,
        }
    }

    pub fn into_random(self) -> ChaCha8Rng {
        self.random
    }

    fn aim(&self) -> Aim {
        self.ledger.model.goal.aim
    }

    fn serves_enough(&self) -> bool {
        let Self { ledger, task, .. } = self;
        let allowance = match self.aim() {
            Aim::Unserved { enough } => enough.unwrap_or(0.0),
            _ => task.allowance,
        };
        ledger.totals.unserved_count == 0
            || (allowance > 0.0
                && !exceeds(ledger.model.problem, ledger.totals.unserved, allowance))
    }

    /// How much worse the ledger has become since it was committed.
    fn worsening(&self) -> f64 {
        let (now, before): (Totals, Totals) = (self.ledger.totals, self.ledger.committed);
        if !matches!(self.aim(), Aim::Travel { .. }) {
            return now.penalty - before.penalty;
        }
        let unserved = |own: Totals| {
            if own.unserved_count > 0 { own.unserved.max(f64::MIN_POSITIVE) } else { 0.0 }
        };
        let serves_less =
            |one, other| exceeds(self.ledger.model.problem, unserved(one), unserved(other));
        match (serves_less(now, before), serves_less(before, now)) {
            (true, _) => f64::INFINITY,
            (_, true) => f64::NEG_INFINITY,
            _ => now.travel + now.opening - before.travel - before.opening,
        }
    }

    /// Settles the ledger, keeps what has changed if it worsens it by less than some amount, and says whether it did.
    fn keep_below(&mut self, tolerated: f64) -> bool {
        self.ledger.settle(self.random.random());
        self.refill_if_due();
        let is_kept = self.worsening() < tolerated
            && self.ledger.totals.spent <= self.limit.max(self.ledger.committed.spent);
        if is_kept {
            self.ledger.commit()
        } else {
            self.ledger.undo()
        }
        is_kept
    }

    fn may_refill(&self) -> bool {
        let is_due = self.refilling_visits as f64 <= REFILLING_SHARE * self.ledger.visits as f64;
        is_due && self.ledger.edges.is_none() && self.ledger.totals.unserved_count > 0
    }

    /// Refills the sites that a move has touched, in a packing that need not or cannot serve everyone.
    fn refill_if_due(&mut self) {
        let leaves_some_out =
            self.task.allowance > 0.0 || matches!(self.aim(), Aim::Unserved { .. });
        if leaves_some_out && self.may_refill() {
            let Self { ledger, refilling_visits, .. } = self;
            let before = ledger.visits;
            ledger.touched_sites().into_iter().for_each(|site| ledger.refill(site, ledger.nowhere));
            *refilling_visits += ledger.visits - before;
        }
    }

    /// Opens the site that gains most for its price, again and again, while any does.
    pub fn fill_up(&mut self) {
        let model = self.ledger.model;
        let merit = |ledger: &mut Ledger, site: usize| {
            let gain = ledger.gain_of(site)
                - if model.goal.counts_travel() { model.terms.opening[site] } else { 0.0 };
            OrderedFloat(gain / (model.terms.budget_costs[site] as f64).max(0.5))
        };
        let is_done = |walk: &Self| {
            walk.ledger.is_late() || (!model.goal.counts_travel() && walk.serves_enough())
        };
        if is_done(self) {
            return;
        }
        let closed: Vec<_> =
            (0..model.site_count()).filter(|&site| !self.ledger.is_open[site]).collect();
        let mut queue: BinaryHeap<_> =
            closed.into_iter().map(|site| (merit(&mut self.ledger, site), site)).collect();
        // Prices may promise a gain that is not there, and for travel the walk will find any that is.
        let mut failures_left = if model.goal.counts_travel() { 8 } else { usize::MAX };
        while let Some((earlier, site)) =
            queue.pop().filter(|(merit, _)| merit.0 > 0.0 && failures_left > 0 && !is_done(self))
        {
            if self.ledger.totals.spent + model.terms.budget_costs[site] > self.limit {
                continue;
            }
            match merit(&mut self.ledger, site) {
                now if now < earlier && queue.peek().is_some_and(|next| now < next.0) => {
                    queue.push((now, site))
                }
                now if now.0 > 0.0 => {
                    self.ledger.open(site);
                    failures_left -= usize::from(!self.keep_below(-self.noise()));
                }
                _ => {}
            }
        }
    }

    /// A change that is smaller than this may be rounding alone.
    fn noise(&self) -> f64 {
        let Totals { penalty, travel, .. } = self.ledger.committed;
        1e-13 * if matches!(self.aim(), Aim::Travel { .. }) { travel } else { penalty }
    }

    /// Walks for so many visits, and offers its best plans.
    pub fn run(&mut self, best: &mut Incumbent, visits: usize) {
        let spent = self.spent_by(&best.plan);
        self.walk(spent, visits, &mut |plan| {
            best.offer(plan);
            best.is_enough()
        });
    }

    /// The same for a packing whose sites stay as they are.
    pub fn repack_for(&mut self, best: &mut Incumbent, visits: usize) {
        let (start, first_temperature) = (
            self.ledger.visits,
            if self.ledger.model.goal.counts_travel() { self.prepare() } else { 0.0 },
        );
        let is_done = |walk: &Self| {
            walk.task.deadline.has_passed()
                || (!walk.ledger.model.goal.counts_travel() && walk.serves_enough())
        };
        while self.ledger.visits - start < visits && !is_done(self) {
            self.temperature = first_temperature
                * libm::pow(COOLING, (self.ledger.visits - start) as f64 / visits as f64);
            self.step(Self::repack);
        }
        best.offer(self.ledger.plan());
    }

    /// The same for a flow whose plans are not allowed, since requests must stay whole. It gives the best of them.
    pub fn run_apart(&mut self, best: &Incumbent, visits: usize) -> Option<Plan> {
        let mut last = None;
        self.walk(self.spent_by(&best.plan), visits, &mut |plan| {
            last = Some(plan);
            false
        });
        last
    }

    fn spent_by(&self, plan: &Plan) -> i64 {
        let model = self.ledger.model;
        model
            .open_in(plan)
            .iter()
            .zip(&model.terms.budget_costs)
            .filter(|(is_open, _)| **is_open)
            .map(|(_, price)| price)
            .sum()
    }

    /// `take` is given ever better plans, and says when to stop.
    fn walk(&mut self, best_spent: i64, visits: usize, take: &mut dyn FnMut(Plan) -> bool) {
        let (start, request_count) = (self.ledger.visits, self.ledger.loads.len());
        let first_temperature = self.prepare();
        if let Aim::Cost { .. } = self.aim() {
            self.limit = best_spent - 1;
        }
        let (mut record, mut recorded_at, mut repacking_visits) = (None::<Totals>, 0, 0);
        loop {
            let progress = (self.ledger.visits - start) as f64 / visits as f64;
            let is_over = progress >= 1.0 || self.task.deadline.has_passed();
            let is_due = is_over
                || record.is_none()
                || self.ledger.visits - recorded_at > VISITS_BETWEEN_PLANS * request_count;
            if self.is_record(record) && (is_due || matches!(self.aim(), Aim::Cost { .. })) {
                (record, recorded_at) = (Some(self.ledger.totals), self.ledger.visits);
                if take(self.ledger.plan()) {
                    return;
                }
                if let Aim::Cost { .. } = self.aim() {
                    self.limit = self.limit.min(self.ledger.totals.spent - 1);
                }
            }
            if is_over
                || self.limit < 0
                || (self.ledger.totals.unserved_count == 0
                    && matches!(self.aim(), Aim::Unserved { .. }))
            {
                return;
            }
            self.temperature = first_temperature * libm::pow(COOLING, progress);
            let before = self.ledger.visits;
            if self.ledger.totals.spent > self.limit {
                self.close_down_to_the_limit(None);
                self.ledger.settle(self.random.random());
                self.ledger.commit();
            } else if self.ledger.edges.is_none()
                && repacking_visits as f64 <= REPACKING_SHARE * (before - start) as f64
            {
                self.step(Self::repack);
                repacking_visits += self.ledger.visits - before;
            } else {
                self.step(Self::move_sites);
            }
        }
    }

    /// Sets the penalties where everyone must be served, and gives the first temperature.
    fn prepare(&mut self) -> f64 {
        let (problem, totals) = (self.ledger.model.problem, self.ledger.totals);
        let open_count = self.ledger.is_open.iter().filter(|&&own| own).count() as f64;
        let heat = TEMPERATURE * self.random.random_range(0.3..2.0) / open_count;
        match self.aim() {
            Aim::Travel { .. } => heat * (totals.travel + totals.opening),
            Aim::Cost { must_serve: true, .. } | Aim::Unserved { enough: Some(0.0) } => {
                let mean = problem.total_priority / problem.request_count() as f64;
                let raise = |request: usize| match self.ledger.portion(request, self.ledger.nowhere)
                {
                    Some(_) if self.task.allowance > 0.0 => 0.0,
                    _ => mean.max(problem.priorities[request]),
                };
                self.raises = (0..problem.request_count()).map(raise).collect();
                0.1 * mean
            }
            // These are free to choose whom they leave out, and so have no use for growing penalties.
            Aim::Cost { .. } | Aim::Unserved { .. } => {
                0.3 * heat * (problem.total_priority - totals.unserved)
            }
        }
    }

    fn is_record(&self, record: Option<Totals>) -> bool {
        let now = self.ledger.totals;
        match (self.aim(), record) {
            (Aim::Cost { .. }, _) => {
                self.serves_enough() && record.is_none_or(|record| now.spent < record.spent)
            }
            (_, None) => true,
            (Aim::Travel { .. }, Some(record))
                if !exceeds(self.ledger.model.problem, record.unserved, now.unserved) =>
            {
                now.travel + now.opening < record.travel + record.opening - self.noise()
            }
            (_, Some(record)) => now.unserved < record.unserved - self.noise(),
        }
    }

    /// Makes a move round some request, and keeps or undoes it.
    fn step(&mut self, make: fn(&mut Self, usize)) {
        let request = self.pick_request();
        make(self, request);
        // A site is added only for a gain, or the walk would drift to opening them all.
        let tolerated = match self.aim() {
            Aim::Cost { .. } | Aim::Unserved { .. }
                if self.ledger.totals.chosen_count > self.ledger.committed.chosen_count =>
            {
                -self.noise()
            }
            _ => self.noise() - self.temperature * libm::log(1.0 - self.random.random::<f64>()),
        };
        let earlier_penalty = self.ledger.committed.penalty;
        self.keep_below(tolerated);
        self.ledger.visits += 50;
        if !self.raises.is_empty() && self.ledger.totals.penalty >= earlier_penalty {
            self.raise_a_penalty();
        }
    }

    /// An unserved request that had a site at first, or failing that any that is unserved.
    fn pick_unserved(&mut self) -> Option<usize> {
        const DRAWS: usize = 64;
        let unserved = &self.ledger.members[self.ledger.nowhere as usize];
        let draws = (0..DRAWS)
            .map_while(|_| unserved.choose(&mut self.random))
            .map(|&request| request as usize);
        let mut last = None;
        draws
            .inspect(|&request| last = Some(request))
            .find(|&request| self.raises.get(request) != Some(&0.0))
            .or(last)
    }

    fn pick_request(&mut self) -> usize {
        let is_about_unserved =
            self.random.random_bool(if self.ledger.model.goal.counts_travel() { 0.2 } else { 0.9 });
        let unserved = is_about_unserved.then(|| self.pick_unserved()).flatten();
        let mut request =
            unserved.unwrap_or_else(|| self.random.random_range(0..self.ledger.loads.len()));
        // Room may also be made by moving the requests of a full site nearby.
        while unserved.is_some() && self.random.random_bool(0.3) {
            let near: Vec<_> = self
                .ledger
                .choices(request)
                .filter(|choice| choice.site != self.ledger.nowhere)
                .take(NEAR_SITES)
                .collect();
            let member = near.choose(&mut self.random).and_then(|choice| {
                self.ledger.members[choice.site as usize].choose(&mut self.random)
            });
            request = member.map_or(request, |&member| member as usize);
        }
        request
    }

    fn raise_a_penalty(&mut self) {
        let Some(request) = self.pick_unserved() else { return };
        let raise = self.raises[request].max(0.1 * self.ledger.model.problem.priorities[request]);
        self.ledger.set_penalty(request, self.ledger.penalties[request] + raise);
        match self.ledger.edges {
            Some(_) => self.ledger.send_to_cheapest(request, self.ledger.nowhere),
            None => self.ledger.release(request),
        }
        self.ledger.settle(self.random.random());
        self.ledger.commit();
    }

    fn repack(&mut self, request: usize) {
        let is_unserved = self.ledger.portion(request, self.ledger.nowhere).is_some();
        if is_unserved && self.may_refill() && self.random.random_bool(0.5) {
            let before = self.ledger.visits;
            self.ledger.gather_room_for(request, &mut self.random);
            self.refilling_visits += self.ledger.visits - before;
        } else {
            self.ledger.ruin_around(request, &mut self.random);
        }
    }
}
