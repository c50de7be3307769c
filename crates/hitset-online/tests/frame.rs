//! The solver and the wrappers, driven by algorithms that misbehave on purpose.

use hitset_online::{
    Algorithm, Error, Guarded, Lean, Nearest, Range, SiteId, Sites, Solver, Space, Status, Turn,
};
use hitset_testkit::{any_range, inside, layouts, rng};
use rand::RngExt;

struct Rule(fn(&mut Turn));

impl Algorithm for Rule {
    fn name(&self) -> &str {
        "rule"
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        self.0(turn);
        Ok(())
    }
}

fn line(count: u32) -> Sites {
    Sites::plane((0..count).map(|x| (f64::from(x), 0.0))).unwrap()
}

#[test]
fn a_wrong_proposal_is_repaired_and_counted() {
    let mut solver = Solver::new(line(4), Rule(|turn| turn.pick([0, 0, 99].map(SiteId::new))));
    let decision = solver.serve(&Range::interval(3.0, 5.0).unwrap()).unwrap();
    assert_eq!(decision.opened(), [0, 3].map(SiteId::new));
    assert_eq!(decision.site(), Some(&SiteId::new(3)));
    assert_eq!((solver.tally().fallbacks(), solver.tally().opened()), (1, 2));
}

#[test]
fn served_and_unreachable_requests_never_reach_the_algorithm() {
    let mut open = hitset_online::SiteSet::new(line(2));
    open.insert(SiteId::new(1));
    let mut solver = Solver::with_open(open, Rule(|_| panic!("asked")));
    assert_eq!(
        solver.serve(&Range::interval(0.0, 1.0).unwrap()).unwrap().status(),
        Status::Covered
    );
    assert_eq!(
        solver.serve(&Range::interval(5.0, 6.0).unwrap()).unwrap().status(),
        Status::Unreachable
    );
    assert!(solver.serve(&Range::cap(0.0, 0.0, 1.0).unwrap()).is_err());
    assert_eq!((solver.tally().requests(), solver.tally().cost()), (2, 0.0));
}

#[test]
fn lean_opens_one_virtual_site_and_asks_only_when_none_is_inside() {
    let evens = Rule(|turn| {
        assert!(turn.open().members().is_empty(), "asked twice");
        turn.pick(turn.sites().ids().step_by(2));
    });
    let mut solver = Solver::new(line(9), Lean::new(evens));
    for (low, high, site) in [(0.0, 1.0, 0), (3.0, 8.0, 6), (3.0, 5.0, 4)] {
        assert_eq!(
            solver.serve(&Range::interval(low, high).unwrap()).unwrap().opened(),
            [SiteId::new(site)]
        );
    }
}

/// The invariant behind τ + c, against strikes counted site by site.
#[test]
fn no_site_is_struck_past_its_credit_and_none_is_handed_over_early() {
    let mut rng = rng(1);
    let mut handed_over = 0;
    for (round, (_, points)) in layouts(&mut rng, 64, 16.0).into_iter().cycle().take(28).enumerate()
    {
        let costs: Vec<f64> =
            (0..64).map(|_| f64::from(rng.random_range(1..=1 + round as u32 % 2 * 9))).collect();
        let sites = Sites::new(Space::Plane, points).unwrap().with_costs(costs.clone()).unwrap();
        let rightmost = Rule(|turn| {
            turn.pick(turn.sites().least_in(turn.range(), |p| -p.x(), |b| -b.max()[0]))
        });
        let mut solver = Solver::new(sites.clone(), Guarded::new(rightmost, Nearest::new()));
        let mut credit: Vec<f64> = costs.iter().map(|cost| 6.0 * cost).collect();
        for step in 0..200 {
            let nested = Range::interval(0.0, 16.0 - f64::from(step) / 6.0);
            let range = nested.unwrap_or_else(|_| any_range(&mut rng, 16.0));
            let before = solver.algorithm().handed_over();
            let decision = solver.serve(&range).unwrap();
            let [opened] = decision.opened() else { continue };
            let members = inside(sites.points(), &range);
            let least =
                |values: &[f64]| members.iter().map(|&i| values[i]).fold(f64::INFINITY, f64::min);
            let is_free = solver.algorithm().handed_over() == before;
            assert_eq!(is_free, least(&costs) <= least(&credit));
            if is_free {
                members.iter().for_each(|&i| credit[i] -= costs[opened.index()]);
                assert!(least(&credit) >= 0.0);
            }
        }
        handed_over += solver.algorithm().handed_over();
    }
    assert!(handed_over > 50);
}

#[test]
fn a_replay_opens_what_was_recorded_whatever_the_algorithm_would_do() {
    let mut solver = Solver::new(line(9), Guarded::new(Nearest::new(), Nearest::new()));
    let range = Range::interval(0.0, 8.0).unwrap();
    assert!(solver.replay(&range, &[SiteId::new(77)]).is_err());
    solver.replay(&range, &[SiteId::new(8)]).unwrap();
    assert_eq!(solver.open().members(), [SiteId::new(8)]);
}
