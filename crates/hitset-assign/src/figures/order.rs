//! An order in which to build an answer's sites, so that each adds the most to those before it.
//!
//! A site adds first the weight that it serves, and among equals the travel that it saves. Neither grows as
//! other sites open, so a queue of earlier gains saves most of the counting, as in Minoux, *Accelerated Greedy
//! Algorithms for Maximizing Submodular Set Functions*.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hitset_model::solving::Deadline;
use hitset_model::{Answer, Demand, Pairs, SiteId};
use hitset_online::Error;
use ordered_float::OrderedFloat;

use super::{model_of_open, plan_of, problem_of};
use crate::capacity::{Ledger, penalties};
use crate::model::Vicinity;
use crate::problem::Problem;
use crate::travel::trips_of;

/// Where the pairs are more, the first sites are ranked on an even sample of the requests.
const MOST_PAIRS: f64 = 8e6;

/// The weight that a site adds, and the travel that it saves.
type Gain = [OrderedFloat<f64>; 2];

trait Builder {
    fn gain(&mut self, site: u32) -> Gain;
    fn build(&mut self, site: u32);
}

/// Moves the next `count` sites from those that are left to the order.
fn build_greedily(
    builder: &mut impl Builder,
    left: &mut Vec<u32>,
    order: &mut Vec<u32>,
    count: usize,
) {
    let mut queue: BinaryHeap<_> =
        left.iter().map(|&site| (builder.gain(site), Reverse(site))).collect();
    let end = order.len() + count;
    while let Some((_, Reverse(site))) = (order.len() < end).then(|| queue.pop()).flatten() {
        let now = (builder.gain(site), Reverse(site));
        if queue.peek().is_some_and(|next| now < *next) {
            queue.push(now);
        } else {
            builder.build(site);
            order.push(site);
        }
    }
    *left = queue.into_iter().map(|(_, Reverse(site))| site).collect();
}

/// The chosen sites of an answer in hindsight, in the order of building.
pub fn order_of_building(answer: &Answer) -> Result<Vec<SiteId>, Error> {
    let (problem, mut order) = (problem_of(answer)?, Vec::new());
    let mut left: Vec<_> = answer.chosen().iter().map(|site| site.index() as u32).collect();
    if problem.room.is_some() {
        let model = model_of_open(&problem, answer, &plan_of(&problem, answer));
        let vicinity = Vicinity::of_sites(&model, &vec![true; model.site_count()]);
        let ledger = Ledger::flowing(
            &model,
            &vicinity,
            penalties(&model, &vicinity, 0.0),
            &model.terms.is_given,
            Deadline::NEVER,
        );
        build_greedily(
            &mut WithRoom { ledger, answer },
            &mut left,
            &mut order,
            answer.chosen().len(),
        );
    }
    while !left.is_empty() {
        let (mut nearest, is_whole) = Nearest::new(&problem, answer, &order, &left);
        // The more sites there are, the nearer each request's are, and the fewer pairs can change anything.
        let count = if is_whole { left.len() } else { order.len() + 1 };
        build_greedily(&mut nearest, &mut left, &mut order, count);
    }
    Ok(order.into_iter().map(|site| SiteId::new(site as usize)).collect())
}

struct WithRoom<'a> {
    ledger: Ledger<'a>,
    answer: &'a Answer,
}

impl Builder for WithRoom<'_> {
    /// Sites that fill up add the same, so what each takes in the end tells them apart.
    fn gain(&mut self, site: u32) -> Gain {
        let before = self.ledger.totals.unserved;
        self.ledger.open(self.ledger.model.positions[site as usize] as usize);
        self.ledger.settle(0);
        let added = (before - self.ledger.totals.unserved) as f32;
        self.ledger.undo();
        [
            added.into(),
            self.answer
                .journeys()
                .map_or(0.0, |own| own.assigned_weight(SiteId::new(site as usize))),
        ]
        .map(OrderedFloat)
    }

    fn build(&mut self, site: u32) {
        self.ledger.open(self.ledger.model.positions[site as usize] as usize);
        self.ledger.settle(0);
        self.ledger.commit();
    }
}

/// One request of the sample.
struct Client {
    weight: f64,
    /// How many sites it needs, and how many of those it still lacks.
    need: usize,
    lack: usize,
    /// The value of its nearest built site. Before it has one, that of the longest trip of all.
    nearest: f64,
}

struct Nearest {
    clients: Vec<Client>,
    by_site: Pairs,
}

impl Nearest {
    /// With whether it has all the requests.
    fn new(problem: &Problem, answer: &Answer, built: &[u32], left: &[u32]) -> (Self, bool) {
        let requests: Vec<_> = answer.demand().iter().flat_map(Demand::requests).collect();
        let need_of = |&origin: &u32| {
            let own = requests[origin as usize];
            if own.need > 1 {
                hitset_online::CountedSet::count_in(answer.open(), own.reach, own.need)
            } else {
                1
            }
        };
        let needs: Vec<_> = problem.origins.iter().map(need_of).collect();
        let (travel, deepest) = (&problem.travel, needs.iter().copied().max().unwrap_or(1));
        let had = travel.nearest(
            &travel.among(&[&problem.given, built].concat()),
            &problem.all_requests(),
            deepest,
        );
        let lack = |request: usize| needs[request].saturating_sub(had.get(request).len());
        let nearest =
            |request: usize| trips_of(&had, request).next().map_or(f64::INFINITY, |trip| trip.1);
        let horizon = |request: usize| {
            (request as u32, if lack(request) > 0 { f64::INFINITY } else { nearest(request) })
        };
        let (all, among): (Vec<_>, _) =
            ((0..needs.len()).map(horizon).collect(), travel.among(left));
        let stride = (travel.estimated_pairs(&among, &all) / MOST_PAIRS).ceil().max(1.0) as usize;
        let sample: Vec<_> = all.into_iter().step_by(stride).collect();
        let pairs = travel.within(&among, &sample);
        let longest = (0..pairs.len())
            .filter_map(|list| trips_of(&pairs, list).next_back())
            .fold(0.0, |most, trip| trip.1.max(most));
        let client = |&(request, _): &(u32, f64)| {
            let request = request as usize;
            Client {
                weight: problem.weights[request],
                need: needs[request],
                lack: lack(request),
                nearest: nearest(request).min(longest),
            }
        };
        (
            Self {
                clients: sample.iter().map(client).collect(),
                by_site: pairs.transposed(problem.site_count()),
            },
            stride == 1,
        )
    }
}

impl Builder for Nearest {
    /// A request that needs several sites gives each of them its share.
    fn gain(&mut self, site: u32) -> Gain {
        let mut gain = [0.0; 2];
        for (client, value) in trips_of(&self.by_site, site as usize)
            .map(|trip| (&self.clients[trip.0 as usize], trip.1))
        {
            gain[0] += if client.lack > 0 { client.weight / client.need as f64 } else { 0.0 };
            gain[1] += client.weight * (client.nearest - value).max(0.0);
        }
        gain.map(OrderedFloat)
    }

    fn build(&mut self, site: u32) {
        for (client, value) in trips_of(&self.by_site, site as usize) {
            let client = &mut self.clients[client as usize];
            (client.lack, client.nearest) =
                (client.lack.saturating_sub(1), client.nearest.min(value));
        }
    }
}
