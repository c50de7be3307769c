//! A false claim never becomes an answer, and a model that contradicts itself is refused.

use hitset_model::{
    Allocation, Answer, Candidates, Claim, Curve, CurveAxis, CurveStep, Demand, Dictionary,
    Headcount, Ids, Measure, Objective, OpenSites, Openings, PairTable, Pairs, Reach, SiteId,
    SiteList, Standing,
};

fn sites(indices: &[usize]) -> Vec<SiteId> {
    indices.iter().copied().map(SiteId::new).collect()
}

/// The sites a to d cost 1 to 4, and d is open.
fn depots() -> Candidates {
    let depots = Candidates::without_places(Ids::from_iter(["a", "b", "c", "d"])).unwrap();
    depots.with_costs(vec![1.0, 2.0, 3.0, 4.0]).unwrap().with_open(sites(&[3])).unwrap()
}

fn list(indices: &[usize]) -> Reach {
    SiteList::by_value(sites(indices).into_iter().zip((1..).map(f64::from))).into()
}

/// The cheapest cover is a and b. The last request reaches no site.
fn towns() -> Demand {
    let reaches = vec![list(&[0, 2]), list(&[1, 2, 3]), list(&[3]), list(&[])];
    let towns = Demand::new(reaches, ["Ash", "Elm", "Oak", "Yew"].into_iter().collect()).unwrap();
    towns.with_weights([10.0, 20.0, 40.0, 80.0]).unwrap().with_needs([1, 2, 1, 1]).unwrap()
}

fn recount(claim: Claim) -> Result<Answer, String> {
    Answer::recount(&depots(), [towns()].into(), claim).map_err(|fault| fault.to_string())
}

fn cover(chosen: &[usize], bound: f64) -> Claim {
    Claim::new(Objective::CheapestCover, sites(chosen), bound)
}

fn within_budget(budget: f64, chosen: &[usize], bound: f64) -> Claim {
    Claim::new(Objective::MostWeightWithBudget(budget), sites(chosen), bound)
}

fn curve(weights_and_bounds: &[(f64, f64)]) -> Option<Curve> {
    let step = |(limit, &(weight, upper_bound)): (u32, &(f64, f64))| {
        let mut step = CurveStep::default();
        (step.limit, step.weight, step.upper_bound) = (limit.into(), weight, upper_bound);
        step
    };
    Some(Curve::new(CurveAxis::Cost, (0..).zip(weights_and_bounds).map(step).collect()))
}

#[test]
fn an_answer_has_the_figures_of_its_sites() {
    let answer = recount(cover(&[0, 1], 3.0).optimal(true)).unwrap();
    assert_eq!((answer.cost(), answer.count().covered_weight()), (3.0, 70.0));
    let rows: Vec<_> = answer
        .assignments()
        .map(|row| (row.supply.standing(), row.site.map(SiteId::index), row.open_in_reach))
        .collect();
    let covered = |site, in_reach| (Standing::Covered, Some(site), in_reach);
    assert_eq!(
        rows,
        [covered(0, 1), covered(1, 2), covered(3, 1), (Standing::Unreachable, None, 0)]
    );
    let causes: Vec<_> = answer.open_with_causes().into_iter().map(|(_, cause)| cause).collect();
    assert_eq!(causes, [None, Some("Ash"), Some("Elm")]);
}

#[test]
fn a_curve_ends_with_the_recounted_figures() {
    let claim = within_budget(2.0, &[1], 60.0).with_curve(curve(&[
        (40.0, 40.0),
        (50.0, 55.0),
        (1.0, 70.0),
    ]));
    let answer = recount(claim).unwrap();
    let weights: Vec<_> = answer.curve().unwrap().steps().iter().map(|step| step.weight).collect();
    assert_eq!((weights, answer.is_optimal()), (vec![40.0, 50.0, 60.0], true));
}

#[test]
fn each_kind_of_false_claim_is_refused() {
    let with_sites =
        |limit| Claim::new(Objective::MostWeightWithSites(limit), sites(&[0, 1]), 70.0);
    let false_claims = [
        (cover(&[0], 1.0), "leave 1 requests uncovered"),
        (cover(&[0, 1, 1], 3.0), "\"b\" is open already"),
        (cover(&[0, 1, 3], 3.0), "\"d\" is open already"),
        (cover(&[0, 1, 4], 3.0), "no site 4"),
        (cover(&[0, 1], 3.001), "below its own bound"),
        (cover(&[0, 1], f64::NAN), "below its own bound"),
        (cover(&[0, 1], 2.999).optimal(true), "called optimal"),
        (with_sites(1), "the limit is 1"),
        (within_budget(1.999, &[1], 70.0), "the budget is 1.999"),
        (within_budget(2.0, &[1], 70.0).covering(60.001), "a weight of 60, and not 60.001"),
        (within_budget(2.0, &[1], 59.999), "above its own bound"),
        (within_budget(2.0, &[1], 60.001).optimal(true), "called optimal"),
        (
            within_budget(2.0, &[1], 70.0).with_curve(curve(&[(40.0, 40.0), (30.0, 39.0)])),
            "its curve",
        ),
    ];
    for (claim, cause) in false_claims {
        let refusal = recount(claim).unwrap_err();
        assert!(refusal.contains(cause), "{refusal}");
    }
    assert!(recount(with_sites(2)).is_ok());
}

#[test]
fn an_online_plan_is_held_to_its_decisions_and_its_certificate() {
    let open = OpenSites::at_start(&depots()).with(&sites(&[2, 0]));
    let answer = Answer::online(&open, &sites(&[2]), Openings::default(), Headcount::default());
    assert_eq!(answer.chosen(), sites(&[0]));
    assert!(answer.clone().certified(1.0).unwrap().is_optimal());
    assert!(answer.certified(1.001).is_err());
    let is_sound =
        |site| depots().recount_decision("Ash", &list(&[0, 2]), SiteId::new(site)).is_ok();
    assert_eq!([0, 1, 2, 9].map(is_sound), [true, false, true, false]);
    let is_served = |need| open.recount_need("Elm", &list(&[1, 2, 3]), need).is_ok();
    assert_eq!([2, 3].map(is_served), [true, false]);
}

#[test]
fn constructors_refuse_parts_that_do_not_fit() {
    let table = |site: u32, value: f64| {
        let (mut requests, mut pairs) = (Dictionary::default(), Pairs::with_values());
        requests.number("Ash");
        pairs.push_valued([(site, value)]);
        depots().with_table(PairTable::new(requests, pairs)?)
    };
    assert!(table(3, 0.0).is_ok());
    let refusals = [
        (Candidates::without_places(Ids::from_iter(["a", "b", "a"])).err(), "\"a\" is repeated"),
        (Candidates::new(depots().sites().clone(), Ids::numbered(3)).err(), "3 ids for 4 sites"),
        (depots().with_open(sites(&[4])).err(), "no site 4"),
        (table(4, 1.0).err(), "no site 4"),
        (table(3, f64::NAN).err(), "negative or no number"),
        (Demand::new(vec![list(&[])], Default::default()).err(), "0 ids for 1 requests"),
        (towns().with_weights([1.0]).err(), "1 weights for 4 requests"),
        (towns().with_weights([1.0, 1.0, 1.0, -1.0]).err(), "the weight is -1"),
        (towns().with_needs([1, 1, 1, 0]).err(), "the need is 0"),
    ];
    for (refusal, cause) in refusals {
        assert!(
            refusal.as_ref().is_some_and(|error| error.to_string().contains(cause)),
            "{refusal:?}"
        );
    }
}

/// Each of the sites a to d has room for 45, and three towns need one site each.
fn among_capacities(claim: Claim) -> Result<Answer, String> {
    let towns = Demand::new(
        vec![list(&[0, 2]), list(&[1, 2, 3]), list(&[3])],
        ["Ash", "Elm", "Oak"].into_iter().collect(),
    );
    let towns = towns.unwrap().with_weights([10.0, 20.0, 40.0]).unwrap();
    let depots = depots().with_capacities(vec![45.0; 4]).unwrap();
    Answer::recount(&depots, [towns].into(), claim).map_err(|fault| fault.to_string())
}

fn sending(claim: Claim, lists: [&[(u32, f64)]; 3], may_split: bool) -> Claim {
    let mut shares = Pairs::with_values();
    lists.into_iter().for_each(|list| shares.push_valued(list.iter().copied()));
    claim.allocating(Allocation::new(shares, may_split), None)
}

#[test]
fn an_allocation_is_held_to_the_reach_and_the_capacities() {
    let (to_c, to_d): (&[_], &[_]) = (&[(2, 1.0)], &[(3, 1.0)]);
    let mostly_to_c: &[_] = &[(2, 0.75), (3, 0.25)];
    let mean = |bound| {
        let objective =
            Objective::LeastTravel { measure: Measure::Mean, max_sites: Some(1), budget: None };
        Claim::new(objective, sites(&[2]), bound)
    };
    let answer = among_capacities(sending(mean(1.0), [to_c, mostly_to_c, to_d], true)).unwrap();
    assert_eq!(answer.travel(), Some((20.0 + 30.0 + 15.0 + 40.0) / 70.0));

    let with_c = || cover(&[2], 3.0);
    let false_claims = [
        (with_c(), "does not say who goes where"),
        (sending(with_c(), [to_c, to_d, to_d], false), "\"d\" takes 60, and has room for 45"),
        (sending(with_c(), [to_c, to_c, to_c], false), "\"c\" takes 70"),
        (sending(with_c(), [to_d, to_c, &[]], false), "out of its reach"),
        (sending(with_c(), [&[(0, 1.0)], to_c, to_d], false), "a closed site"),
        (sending(with_c(), [to_c, mostly_to_c, to_d], false), "a wrong share"),
        (sending(with_c(), [to_c, &[(2, 1.0), (3, 0.1)], to_d], true), "a wrong share"),
        (sending(with_c(), [to_c, &[], to_d], false), "leave 1 requests uncovered"),
        (
            sending(with_c().covering_at_most(69.0), [to_c, to_c, to_d], false),
            "above its own bound",
        ),
        (sending(mean(1.5), [to_c, to_c, to_d], false), "below its own bound"),
        (sending(mean(1.4).optimal(true), [to_c, to_c, to_d], false), "called optimal"),
    ];
    for (claim, cause) in false_claims {
        let fault = among_capacities(claim).unwrap_err();
        assert!(fault.contains(cause), "{fault}");
    }
}
