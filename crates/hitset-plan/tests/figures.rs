//! Every figure that is shown, as JSON, in a terminal, in a curve or on a page, against brute force.
//!
//! The cases go through each question and form of reach, with costs and weights from the plain to the extreme.

mod common;

use std::time::Duration;

use common::{Choice, FORMS, Form, Places, bits};
use hitset::Method;
use hitset_plan::{
    Coverage, Findings, Instance, Plan, PlanError, PlanOptions, Progress, Question, Thresholds,
};
use rand::seq::IndexedRandom;
use serde_json::Value;

const SITES: usize = 8;
/// How far the brute force's own sums may be out, where their terms are no tenths.
const ROUNDING: f64 = 1e-14;

const AMOUNTS: [&[f64]; 9] = [
    &[1.0],
    &[1.0, 2.0, 3.0, 5.0],
    &[0.1, 0.2, 0.3, 0.7],
    &[0.0, 0.0, 1.0, 2.5],
    &[1e-9, 2e7, 2e7, 3e7],
    &[50_000_000_000_001.0, 49_999_999_999_999.0, 90_000_000_000_000.0, 1.0],
    &[1e18, 1.0, 2.0, 900.0, 1e-4],
    &[1e-150, 3e-150, 1.0 / 3.0, 1e140],
    &[0.0],
];

struct Case {
    name: String,
    form: Form,
    places: Places,
    choices: Vec<Choice>,
}

/// Each kind of cost with each kind of weight, in each form.
fn cases() -> impl Iterator<Item = Case> {
    (0..AMOUNTS.len().pow(2) * FORMS.len()).map(|number| {
        let (seed, form) = (number as u64, FORMS[number / AMOUNTS.len().pow(2)]);
        let mut places =
            Places::new(seed, SITES, 12 + number as i32 % 5).needing(1 + number / 2 % 3);
        let mut random = hitset_testkit::rng(seed);
        let kinds = [number % AMOUNTS.len(), number / AMOUNTS.len() % AMOUNTS.len()];
        for (amounts, kind) in [&mut places.costs, &mut places.weights].into_iter().zip(kinds) {
            amounts.fill_with(|| *AMOUNTS[kind].choose(&mut random).unwrap());
        }
        let choices = places.choices().collect();
        Case { name: format!("{seed} {form:?} {:?}", places.costs), form, places, choices }
    })
}

fn is_at_most(one: f64, other: f64) -> bool {
    one <= other * (1.0 + ROUNDING)
}

fn is_about(one: f64, other: f64, share: f64) -> bool {
    (one - other).abs() <= share * other
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

/// The figure that follows some words in a text, if it has them.
fn after(words: &str, text: &str) -> Option<f64> {
    let (_, rest) = text.split_once(words)?;
    let figure = rest.split([' ', '%', ';', '<', '\n', ':']).next()?.replace(',', "");
    figure.trim_end_matches('.').parse().ok()
}

/// What a person is shown: the terminal's lines, and the head of the page.
fn words_of(findings: &Findings) -> [String; 2] {
    let page = findings.report(None);
    let head = page.split_once("<header>").unwrap().1.split_once("</header>").unwrap().0;
    [findings.lines().join("\n"), head.to_owned()]
}

impl Case {
    fn choice_of(&self, findings: &Findings) -> &Choice {
        let chosen = bits(findings.answer().chosen());
        self.choices.iter().find(|choice| choice.bits == chosen).unwrap()
    }

    /// The most weight that is surely within a limit, and the most that rounding could let in.
    fn most_weight(&self, is_cost: bool, limit: f64) -> [f64; 2] {
        let costs = &self.places.costs;
        let is_exact = !is_cost
            || costs.iter().all(|&cost| cost < 1e14 && (cost * 10.0).round() / 10.0 == cost);
        let slack = if is_exact { 0.0 } else { ROUNDING };
        [-slack, slack]
            .map(|slack| Places::most_weight(&self.choices, is_cost, limit * (1.0 + slack)))
    }

    /// Gives how many figures it found.
    #[track_caller]
    fn check_words_on_cost(&self, findings: &Findings, least: f64) -> usize {
        let (cost, mut found) = (self.choice_of(findings).cost, 0);
        for text in words_of(findings) {
            let claim = format!("{}: {least} in {text}", self.name);
            let mut check = |phrases: &[&str], holds: &dyn Fn(f64) -> bool| {
                for figure in phrases.iter().filter_map(|words| after(words, &text)) {
                    assert!(holds(figure), "{claim}");
                    found += 1;
                }
            };
            check(&["less than ", "fewer than "], &|bound| is_at_most(bound, least));
            check(&["at a cost of ", "it costs ", "less than its "], &|shown| {
                is_about(shown, cost, 1e-5)
            });
            check(&["this plan is at most ", "This plan is at most "], &|ratio| {
                is_at_most(cost, ratio * least)
            });
            check(&["this one is at most "], &|gap| {
                is_at_most(cost, (1.0 + gap / 100.0 + 1e-11) * least)
            });
            let claims_the_best = ["proved optimal", "proved the best", "is the best"]
                .iter()
                .any(|words| text.contains(words));
            assert!(!claims_the_best || is_at_most(cost, least), "{claim}");
        }
        found
    }

    /// Among a shortlist, a row's sites may reach more than the search saw.
    #[track_caller]
    fn check_curve(&self, findings: &Findings, is_thinned: bool) {
        let curve = findings.curve().unwrap();
        let (is_cost, rows) = (curve.columns()[0] == "budget", curve.rows());
        let page = findings.report(None);
        let data = page.split_once(r#"id="data">"#).unwrap().1.split_once("</script>").unwrap().0;
        let data: Value = serde_json::from_str(data).unwrap();
        let steps = data["curve"]["steps"].as_array().unwrap();
        assert_eq!(steps.len(), rows.len(), "{}", self.name);
        let plans = findings.answer().curve().unwrap().steps();
        for ((row, step), plan) in rows.iter().zip(steps).zip(plans) {
            let claim = format!("{}: {row:?}", self.name);
            let [.., cost, weight, share, bound, is_optimal] = &row[..] else { panic!("{claim}") };
            assert_eq!([&row[0], weight, bound], [0, 1, 2].map(|field| &step[field]), "{claim}");
            let [limit, cost, weight, share, bound] =
                [&row[0], cost, weight, share, bound].map(number);
            let [most, _] = self.most_weight(is_cost, limit);
            let is_real = |choice: &Choice| {
                choice.bits == bits(plan.sites.as_ref().unwrap())
                    && is_about(cost, choice.cost, ROUNDING)
                    && is_at_most(weight, choice.weight)
                    && (is_thinned || is_at_most(choice.weight, weight))
                    && (is_cost || choice.spent(false) <= limit)
            };
            assert!(!is_cost || cost <= limit, "{claim}");
            assert!(self.choices.iter().any(is_real), "its sites lack these figures: {claim}");
            assert!(is_at_most(most, bound), "{most} passes {claim}");
            assert!(is_optimal == false || is_at_most(most, weight), "{most} beats {claim}");
            let total: f64 = self.places.weights.iter().sum();
            assert!(is_at_most(share * total, weight) || total == 0.0, "{claim}");
        }
    }
}

const PATIENT: usize = 1;
const THINNED: usize = 2;

/// No time, so that there is a gap; all the time; and a few rounds among a shortlist of the sites.
fn questions() -> [Question; 3] {
    let mut thinned =
        Thresholds { pairs_in_no_time: 30, pairs_per_second: 0.0, ..Thresholds::default() };
    thinned.search.most_rounds = 3;
    let [hasty, patient] =
        [0, 3600].map(|seconds| Question::new().with_time_limit(Duration::from_secs(seconds)));
    [hasty, patient.clone(), patient.with_thresholds(thinned)]
}

/// The findings, and the best value and the bound each time that a progress bar would show them.
fn ask(instance: &Instance, question: &Question) -> (Findings, Vec<[f64; 2]>) {
    let mut shown = Vec::new();
    let mut show = |progress| {
        if let Progress::Search(best, bound) = progress {
            shown.push([best, bound]);
        }
    };
    (instance.optimum(question, &mut show).unwrap().into_findings(), shown)
}

fn read(case: &Case) -> Instance {
    let sources = case.places.with_requests(case.form).keeping_request_columns(true);
    Instance::read(sources, &mut |_| {}).unwrap()
}

#[test]
fn every_figure_of_a_cover_is_true() {
    let (mut figures, mut gaps) = (0, 0);
    for case in cases() {
        let (instance, least) = (read(&case), case.places.cheapest_by_brute_force());
        for (index, question) in questions().into_iter().enumerate() {
            let (findings, shown) = ask(&instance, &question);
            let (json, choice) = (findings.to_json(), case.choice_of(&findings));
            let claim = format!("{}: {least} for {json}", case.name);
            assert!(
                choice.is_cover && is_about(number(&json["best"]), choice.cost, ROUNDING),
                "{claim}"
            );
            assert!(is_at_most(number(&json["lower_bound"]), least), "{claim}");
            assert!(json["optimal"] == false || is_at_most(choice.cost, least), "{claim}");
            assert!(json["optimal"] == true || index != PATIENT, "{claim}");
            assert!(
                shown
                    .iter()
                    .all(|&[best, bound]| is_at_most(bound, least) && is_at_most(least, best)),
                "{claim}"
            );
            figures += case.check_words_on_cost(&findings, least);
            gaps += usize::from(json["optimal"] == false);
            if index == PATIENT {
                let is_spare = |site: usize| {
                    let without = choice.bits & !(1 << site);
                    case.choices.iter().any(|other| other.bits == without && other.is_cover)
                };
                let mut free = findings
                    .answer()
                    .chosen()
                    .iter()
                    .filter(|site| case.places.costs[site.index()] == 0.0);
                assert!(
                    !free.any(|site| is_spare(site.index())),
                    "a free site helps no one: {claim}"
                );
            }
            case.check_curve(&ask(&instance, &question.with_curve(true)).0, false);
        }
    }
    assert!(figures > 1000 && gaps > 50, "{figures} {gaps}");
}

#[test]
fn every_figure_of_a_budget_is_true() {
    let (mut figures, mut bars) = (0, 0);
    for case in cases() {
        let instance = read(&case);
        // This budget is just what some of the sites cost.
        let budget = common::sum(case.places.costs[1..4].iter().copied());
        for (index, question) in questions().into_iter().enumerate() {
            for (is_cost, limit) in [(true, budget), (false, 2.0)] {
                let question = question.clone().with_curve(true);
                let question = question
                    .with_budget(is_cost.then_some(limit))
                    .with_max_sites((!is_cost).then_some(2));
                let (findings, shown) = ask(&instance, &question);
                let (json, choice) = (findings.to_json(), case.choice_of(&findings));
                let [most, most_by_rounding] = case.most_weight(is_cost, limit);
                let claim = format!("{}: {most} within {limit} for {json}", case.name);
                let [cost, weight, bound] =
                    ["cost", "covered_weight", "upper_bound"].map(|field| number(&json[field]));
                assert!(
                    is_about(cost, choice.cost, ROUNDING)
                        && is_about(weight, choice.weight, ROUNDING),
                    "{claim}"
                );
                assert!(if is_cost { cost } else { choice.spent(false) } <= limit, "{claim}");
                assert!(is_at_most(weight, most_by_rounding) && is_at_most(most, bound), "{claim}");
                assert!(json["optimal"] == false || is_at_most(most, weight), "{claim}");
                assert!(json["optimal"] == true || index != PATIENT, "{claim}");
                let is_true = |&[best, bound]: &[f64; 2]| {
                    is_at_most(best, most_by_rounding) && is_at_most(most, bound)
                };
                assert!(shown.iter().all(is_true), "{shown:?}: {claim}");
                bars += shown.len();
                case.check_curve(&findings, index == THINNED);
                for text in words_of(&findings) {
                    let bounds =
                        ["reach more than ", "reaches more than "].map(|words| after(words, &text));
                    let gap = after("this one is at most ", &text);
                    assert!(
                        bounds.iter().flatten().all(|&bound| is_at_most(most, bound)),
                        "{text}: {claim}"
                    );
                    assert!(
                        gap.is_none_or(|gap| is_at_most(
                            most * (1.0 - gap / 100.0 - 1e-11),
                            weight
                        )),
                        "{text}: {claim}"
                    );
                    assert!(
                        !text.contains("proved") || is_at_most(most, weight),
                        "{text}: {claim}"
                    );
                    figures += bounds.iter().flatten().chain(&gap).count();
                }
            }
        }
    }
    assert!(figures > 500 && bars > 300, "{figures} {bars}");
}

#[test]
fn every_figure_of_a_run_is_true() {
    let (mut figures, mut ratios, mut beaten) = (0, 0, 0);
    for (case, seed) in cases().zip(0..) {
        let least = case.places.cheapest_by_brute_force();
        for method in [Method::AUTO, Method::NEAREST, Method::REWEIGHTING] {
            // Some runs keep so few of their requests that they take a sample.
            let most_witnesses = [8, 1000][seed as usize % 2];
            let options = PlanOptions::new()
                .with_method(method)
                .with_seed(seed)
                .with_effort(hitset::Effort::Quick);
            let options =
                options.with_thresholds(Thresholds { most_witnesses, ..Thresholds::default() });
            let plan =
                Plan::open(case.places.with_requests(case.form), &options, &mut |_| {}).unwrap();
            let findings = plan.run(|_, _, _| Ok::<(), PlanError>(())).unwrap().findings().unwrap();
            let (json, choice) = (findings.to_json(), case.choice_of(&findings));
            let claim = format!("{}: {least} for {json}", case.name);
            assert!(
                choice.is_cover && is_about(number(&json["cost"]), choice.cost, ROUNDING),
                "{claim}"
            );
            assert!(is_about(number(&json["covered_weight"]), choice.weight, ROUNDING), "{claim}");
            assert!(is_at_most(number(&json["lower_bound"]), least), "{claim}");
            for ratio in
                ["ratio_bound", "certified_ratio"].iter().filter_map(|field| json[field].as_f64())
            {
                assert!(is_at_most(choice.cost, ratio * least), "{claim}");
                ratios += 1;
            }
            assert!(json["ratio_bound"].is_number() || method == Method::NEAREST, "{claim}");
            figures += case.check_words_on_cost(&findings, least);
            beaten += usize::from(!is_at_most(choice.cost, least));
        }
    }
    assert!(figures > 1500 && ratios > 1300 && beaten > 100, "{figures} {ratios} {beaten}");
}

#[test]
fn every_figure_of_todays_coverage_is_true() {
    for case in cases() {
        let mut coverage =
            Coverage::open(case.places.with_requests(case.form), None, &mut |_| {}).unwrap();
        coverage.run(&mut |_| {}, |_, _| Ok::<(), PlanError>(())).unwrap();
        let (findings, total) = (coverage.findings(), case.places.weights.iter().sum());
        let (json, weight) = (findings.to_json(), case.choices[0].weight);
        let claim = format!("{}: {json}", case.name);
        assert!(is_about(number(&json["covered_weight"]), weight, ROUNDING), "{claim}");
        assert!(is_about(number(&json["total_weight"]), total, ROUNDING), "{claim}");
        for (words, text) in ["a weight of ", "which have "].into_iter().zip(words_of(&findings)) {
            assert!(is_about(after(words, &text).unwrap(), weight, 1e-5), "{text}");
        }
    }
}

#[test]
fn a_table_names_the_nearest_site_of_all_and_the_nearest_of_those_chosen() {
    let (mut unreachable, mut uncovered) = (0, 0);
    for seed in 0..30 {
        let places = Places::new(seed, SITES, 22);
        let nearest = |sites: u32, request: usize| {
            let open = (0..SITES).filter(|site| sites >> site & 1 == 1);
            open.map(|site| f64::from(places.squared_distance(site, request))).reduce(f64::min)
        };
        let sources = || places.with_requests(Form::Table).keeping_request_columns(true);
        let instance = Instance::read(sources(), &mut |_| {}).unwrap();
        let (findings, _) = ask(&instance, &Question::new().with_max_sites(Some(2)));
        let open = bits(findings.answer().open_in_order());
        for (request, assignment) in findings.answer().assignments().enumerate() {
            assert_eq!(assignment.distance, nearest(open, request), "{seed}");
            uncovered += usize::from(assignment.open_in_reach == 0);
        }
        let plan = Plan::open(places.with_requests(Form::Table), &PlanOptions::new(), &mut |_| {})
            .unwrap();
        let summary = plan.run(|_, _, _| Ok::<(), PlanError>(())).unwrap().summary().to_json();
        for entry in summary["first_unreachable"].as_array().unwrap() {
            let [request, site] = ["request", "nearest_site"]
                .map(|field| entry[field].as_str().unwrap()[1..].parse::<usize>().unwrap());
            let distances = [entry["distance"].as_f64(), nearest(1_u32 << site, request)];
            assert_eq!(distances, [nearest(u32::MAX, request); 2], "{seed}");
            unreachable += 1;
        }
    }
    assert!(unreachable > 50 && uncovered > 100, "{unreachable} {uncovered}");
}
