//! Sites and demand that a program makes give what the same ones give from a table.

mod common;

use std::time::Duration;

use common::{FORMS, Form, Places, RADIUS};
use hitset::{Areas, Range, Reach, SiteId, SiteList, Sites};
use hitset_plan::io::{RequestOptions, Sources};
use hitset_plan::model::{Candidates, Demand, Dictionary, Ids, PairTable, Pairs};
use hitset_plan::{FaultKind, Instance, Plan, PlanError, PlanOptions, Question};

fn disk([x, y]: [i32; 2]) -> Range {
    Range::disk(x.into(), y.into(), RADIUS.into()).unwrap()
}

/// A request's sites, each with its squared distance.
fn pairs_of(places: &Places, request: usize) -> impl Iterator<Item = (u32, f64)> {
    let in_reach =
        (0..places.sites.len()).filter(move |site| places.reach(request) >> site & 1 == 1);
    in_reach.map(move |site| (site as u32, places.squared_distance(site, request).into()))
}

fn candidates(places: &Places, form: Form) -> Candidates {
    let count = places.sites.len();
    let sites = Sites::plane(places.sites.iter().map(|&[x, y]| (x.into(), y.into()))).unwrap();
    let ids: Ids = (0..count).map(|site| format!("s{site}")).collect();
    // A file's open site takes the last site's cost, since its own plays no part.
    let costs = [&places.costs[count - 1..], &places.costs[1..]].concat();
    let candidates = Candidates::new(sites, ids).unwrap().with_costs(costs).unwrap();
    let candidates = candidates.with_open([SiteId::new(0)]).unwrap();
    match form {
        Form::Disks => Ok(candidates),
        Form::SiteRadii => {
            let contours = (0..count).map(|site| (SiteId::new(site), disk(places.sites[site])));
            candidates.with_areas(Areas::new(count, contours.collect()).unwrap())
        }
        Form::Table => {
            let (mut requests, mut pairs) = (Dictionary::default(), Pairs::with_values());
            for request in 0..places.requests.len() {
                requests.number(&format!("r{request}"));
                pairs.push_valued(pairs_of(places, request));
            }
            candidates.with_table(PairTable::new(requests, pairs).unwrap())
        }
    }
    .unwrap()
}

fn demand(places: &Places, form: Form) -> Demand {
    let reach = |(request, &at): (usize, &[i32; 2])| match form {
        Form::Disks => Reach::Shape(disk(at)),
        Form::SiteRadii => Reach::Place(hitset_testkit::point(at[0].into(), at[1].into())),
        Form::Table => {
            let pairs =
                pairs_of(places, request).map(|(site, value)| (SiteId::new(site as usize), value));
            SiteList::by_value(pairs).into()
        }
    };
    let ids = (0..places.requests.len()).map(|request| format!("r{request}")).collect();
    let demand = Demand::new(places.requests.iter().enumerate().map(reach).collect(), ids).unwrap();
    demand.with_weights(places.weights.clone()).unwrap().with_needs(places.needs.clone()).unwrap()
}

#[test]
fn an_instance_of_a_model_has_the_optimum_and_sends_each_request_to_its_nearest_site() {
    for (seed, form) in (0..8).flat_map(|seed| FORMS.map(|form| (seed, form))) {
        let places = Places::new(seed, 11, 16).needing(1 + seed as usize % 3);
        let instance = Instance::new(candidates(&places, form), demand(&places, form)).unwrap();
        let question = Question::new().with_time_limit(Duration::from_secs(60));
        let findings = instance.optimum(&question, &mut |_| {}).unwrap().into_findings();
        drop(instance);
        let answer = findings.answer();
        assert_eq!(answer.cost(), places.cheapest_by_brute_force(), "{seed} {form:?}");
        assert_eq!(answer.assignments().count(), 44);
        for (request, assignment) in answer.assignments().enumerate() {
            let distance = |site: &SiteId| places.squared_distance(site.index(), request);
            let in_reach = |distance: &i32| *distance <= RADIUS * RADIUS;
            let least = answer.open_in_order().iter().map(distance).filter(in_reach).min();
            assert_eq!(assignment.site.as_ref().map(distance).filter(in_reach), least);
        }
        assert!(findings.report(None).contains(r#"["r43","#), "{seed} {form:?}");
    }
}

#[test]
fn a_plan_among_made_sites_decides_as_among_read_ones() {
    for (seed, form) in (0..4).flat_map(|seed| FORMS.map(|form| (seed, form))) {
        let places = Places::new(seed, 30, 25);
        let radius = RADIUS.to_string().parse().ok().filter(|_| matches!(form, Form::Disks));
        let made = Sources::of_candidates(candidates(&places, form))
            .with_options(RequestOptions::default().with_radius(radius))
            .with_requests(places.requests(0..120));
        let [made, read] = [made, places.with_requests(form)].map(|sources| {
            let plan = Plan::open(sources, &PlanOptions::new(), &mut |_| {}).unwrap();
            let plan = plan.run(|_, _, _| Ok::<(), PlanError>(())).unwrap();
            // Made sites were not read, and so are not among the inputs.
            let mut fields = plan.findings().unwrap().to_json();
            fields["inputs"].take();
            // A made table has no pairs beyond the limit.
            matches!(form, Form::Table).then(|| fields["first_unreachable"].take());
            (fields, format!("{:?}", plan.open_sites()))
        });
        assert_eq!(made, read, "{seed} {form:?}");
    }
}

#[test]
fn what_does_not_suit_made_sites_is_refused() {
    let places = Places::new(0, 5, 10);
    let bare_places =
        Instance::new(candidates(&places, Form::Disks), demand(&places, Form::SiteRadii));
    let refusal = bare_places.unwrap_err();
    assert!(
        refusal.kind() == FaultKind::Content && refusal.to_string().contains("\"r0\""),
        "{refusal}"
    );

    let radius = RequestOptions::default().with_radius("3".parse().ok());
    let within = RequestOptions::default().with_within(Some(3.0));
    for (form, options) in
        [(Form::Table, &radius), (Form::SiteRadii, &radius), (Form::Disks, &within)]
    {
        let sources =
            Sources::of_candidates(candidates(&places, form)).with_options(options.clone());
        let refusal = sources.read(|_, _| {}).unwrap_err();
        assert!(refusal.kind() == FaultKind::Setting && refusal.cause().contains("has no use"));
    }
}
