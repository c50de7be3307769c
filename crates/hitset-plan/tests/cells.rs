//! Cells that are merged, or taken in blocks, against brute force on every cell.

mod common;

use std::fmt::Write;
use std::time::Duration;

use common::{FORMS, Form, Places, bits, check_curve, check_most_weight};
use hitset_plan::io::{Input, Sources};
use hitset_plan::{Instance, PlanError, PlanOptions, Question, Thresholds};
use rand::RngExt;
use tempfile::NamedTempFile;

/// Some sites among the cells of a grid, whose centres have whole coordinates.
struct Gridded {
    places: Places,
    file: NamedTempFile,
}

impl Gridded {
    fn new(seed: u64, side: i32) -> Self {
        let (mut places, mut random) = (Places::new(seed, 10, side), hitset_testkit::rng(seed));
        (places.requests, places.weights) = Default::default();
        let mut text =
            format!("ncols {side}\nnrows {side}\nxllcenter 0\nyllcenter 0\ncellsize 1\n");
        for [x, y] in (0..side).rev().flat_map(|y| (0..side).map(move |x| [x, y])) {
            let weight = f64::from(random.random_range(-8..30).max(0));
            write!(text, "{weight} ").unwrap();
            if weight > 0.0 {
                places.requests.push([x, y]);
                places.weights.push(weight);
            }
        }
        places.needs = vec![1 + seed as usize / 2 % 2; places.requests.len()];
        let file = NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        Self { places, file }
    }

    fn sources(&self, form: Form) -> Sources {
        let sources = self.places.sources(form).with_requests(Input::open(&self.file).unwrap());
        let options = sources.options().clone().with_need(Some(self.places.needs[0]));
        sources.with_options(options)
    }

    fn instance(&self, form: Form, thresholds: Thresholds) -> Result<Instance, PlanError> {
        Instance::read_with_thresholds(self.sources(form), &thresholds, &mut |_| {})
    }
}

fn unhurried() -> Question {
    Question::new().with_time_limit(Duration::from_secs(3600)).with_curve(true)
}

#[test]
fn merging_cells_with_the_same_sites_changes_no_answer() {
    for (seed, form) in (0..16).zip([FORMS[0], FORMS[2], FORMS[2]].into_iter().cycle()) {
        let gridded = Gridded::new(seed, 16);
        let instance = gridded.instance(form, Thresholds::default()).unwrap();
        let (places, case) = (&gridded.places, format!("{seed} {form:?}"));
        let choices: Vec<_> = places.choices().collect();
        let cover = instance.optimum(&unhurried(), &mut |_| {}).unwrap();
        let answer = cover.findings().answer();
        assert!(answer.is_optimal() && answer.cost() == places.cheapest_by_brute_force(), "{case}");
        assert_eq!(answer.count().requests(), places.requests.len() as u64);
        assert!(2 * answer.demand()[0].reaches().len() < places.requests.len(), "{case}");
        let best = instance.optimum(&unhurried().with_budget(Some(5.0)), &mut |_| {}).unwrap();
        check_most_weight(&best, &choices, true, &case);
        assert!(best.findings().answer().is_optimal(), "{case}");
    }
}

#[test]
fn blocks_give_a_true_cover_and_true_bounds() {
    let (mut in_blocks, mut with_a_gap, mut informative) = (0, 0, 0);
    for seed in 0..40 {
        let gridded = Gridded::new(seed, 9 + seed as i32 % 7);
        let instance = gridded
            .instance(Form::Disks, Thresholds { pairs_of_blocks: 1, ..Thresholds::default() })
            .unwrap();
        let (places, case) = (&gridded.places, seed.to_string());
        let (choices, least) =
            (places.choices().collect::<Vec<_>>(), places.cheapest_by_brute_force());
        let cover = instance.optimum(&unhurried(), &mut |_| {}).unwrap();
        let answer = cover.findings().answer();
        assert!(
            choices.iter().any(|choice| choice.bits == bits(cover.sites()) && choice.is_cover),
            "{case}"
        );
        assert!(
            answer.bound() <= least && (!answer.is_optimal() || answer.cost() == least),
            "{case}"
        );
        check_curve(&cover, &choices, answer.candidates().sites().costs_differ(), &case);
        let best = instance.optimum(&unhurried().with_budget(Some(5.0)), &mut |_| {}).unwrap();
        check_most_weight(&best, &choices, true, &case);

        let has_note =
            cover.notes().iter().any(|note| note.message().to_string().contains("in blocks"));
        assert_eq!(instance.system().is_err(), has_note, "{case}");
        in_blocks += usize::from(has_note);
        with_a_gap += usize::from(answer.cost() > least);
        let first_step = &best.findings().answer().curve().unwrap().steps()[1];
        informative +=
            usize::from(has_note && first_step.upper_bound < answer.count().reachable_weight());
    }
    assert!(
        in_blocks >= 30 && with_a_gap > 0 && informative >= 15,
        "{in_blocks} {with_a_gap} {informative}"
    );
}

#[test]
fn other_reaches_with_too_many_pairs_are_refused_with_a_size_that_fits() {
    let (gridded, thresholds) =
        (Gridded::new(4, 16), Thresholds { most_merged_pairs: 400, ..Thresholds::default() });
    let refusal = gridded.instance(Form::SiteRadii, thresholds).unwrap_err().to_string();
    let size =
        refusal.split_once("`cell ").and_then(|(_, rest)| rest.split_once('`')).expect(&refusal).0;
    let coarser = gridded.sources(Form::SiteRadii).with_cell(size.parse().ok());
    let instance = Instance::read_with_thresholds(coarser, &thresholds, &mut |_| {}).unwrap();
    let total = instance
        .optimum(&unhurried(), &mut |_| {})
        .unwrap()
        .findings()
        .answer()
        .count()
        .total_weight();
    assert_eq!(total, gridded.places.weights.iter().sum::<f64>());
}

#[test]
fn the_algorithms_are_compared_on_every_cell() {
    let gridded = Gridded::new(1, 16);
    let opened = |instance: Instance| {
        let best = instance.optimum(&unhurried(), &mut |_| {}).unwrap();
        let comparison = instance.compare(&best, &PlanOptions::new(), &mut |_| {}).unwrap();
        comparison.rows().iter().map(|row| row[..4].to_vec()).collect::<Vec<_>>()
    };
    let as_rows = Instance::read(gridded.places.with_requests(Form::Disks), &mut |_| {}).unwrap();
    let in_blocks =
        gridded.instance(Form::Disks, Thresholds { pairs_of_blocks: 1, ..Thresholds::default() });
    assert_eq!(opened(in_blocks.unwrap()), opened(as_rows));
}

#[test]
fn a_raster_that_changes_during_the_search_gives_no_answer() {
    let gridded = Gridded::new(0, 12);
    let instance = gridded.instance(Form::Disks, Thresholds::default()).unwrap();
    std::fs::copy(&Gridded::new(5, 12).file, &gridded.file).unwrap();
    let refusal = instance.optimum(&unhurried(), &mut |_| {}).unwrap_err();
    assert!(refusal.to_string().contains("the file changed"), "{refusal}");
}
