//! Lattice algorithms against integer arithmetic, and within their bounds.

use hitset_lattice::{
    CloseToCenter, Core, FatObject, Lattice, LatticeRange, LatticeReweighting, LayeredRir, Rir,
    Solver,
};
use hitset_online::{Algorithm, Status};
use hitset_testkit::rng;
use rand::RngExt;

fn algorithms(max_width: f64, seed: u64) -> [Box<dyn Algorithm<Lattice>>; 3] {
    [
        Box::new(CloseToCenter::new()),
        Box::new(LayeredRir::new(seed)),
        Box::new(LatticeReweighting::new(max_width, seed).unwrap()),
    ]
}

/// Centres and sizes are in quarters, so integers can judge them.
#[test]
fn every_decision_agrees_with_integer_arithmetic() {
    let mut rng = rng(1);
    let mut seen = [0; 3];
    for dimension in [1, 2, 3, 5] {
        for (index, algorithm) in algorithms(8.0, 1).into_iter().enumerate() {
            let mut solver = Solver::with_open(Lattice::new(dimension).unwrap(), algorithm);
            for round in 0..600 {
                let centre: Vec<i64> = (0..dimension).map(|_| rng.random_range(-60..60)).collect();
                let (size, is_ball) =
                    (rng.random_range(0..=32 >> (round % 4)), index == 0 && round % 3 == 0);
                let holds = |point: &[i64]| {
                    let gaps = point.iter().zip(&centre).map(|(p, c)| (4 * p - c).pow(2));
                    (if is_ball { gaps.sum() } else { gaps.max().unwrap() }) <= size * size
                };
                let real: Vec<_> = centre.iter().map(|&c| c as f64 / 4.0).collect();
                let range = if is_ball { LatticeRange::ball } else { LatticeRange::cube }(
                    &real,
                    size as f64 / 4.0,
                )
                .unwrap();
                let nearest: Vec<_> = centre.iter().map(|c| (c + 2).div_euclid(4)).collect();
                let expected =
                    match solver.open().members().iter().any(|open| holds(open.coordinates())) {
                        true => Status::Covered,
                        false if holds(&nearest) => Status::Opened,
                        false => Status::Unreachable,
                    };
                let decision = solver.serve(&range).unwrap();
                assert_eq!(decision.status(), expected, "{range:?}");
                assert!(
                    decision
                        .site()
                        .into_iter()
                        .chain(decision.opened())
                        .all(|site| holds(site.coordinates()))
                );
                seen[expected as usize] += 1;
            }
            assert_eq!(solver.tally().fallbacks(), 0);
        }
    }
    assert!(seen.iter().all(|&count| count > 300), "{seen:?}");
}

#[test]
fn borders_are_exact_and_limits_are_enforced() {
    assert!(!LatticeRange::cube(&[-1e-30], 1.0).unwrap().contains(&[1]));
    assert!(LatticeRange::cube(&[1e15], 0.0).unwrap().contains(&[1_000_000_000_000_000]));
    let mut solver = Solver::with_open(Lattice::new(5).unwrap(), CloseToCenter::new());
    assert_eq!(
        solver.serve(&LatticeRange::ball(&[0.5; 5], 1.0).unwrap()).unwrap().status(),
        Status::Unreachable
    );
    assert_eq!(
        solver.serve(&LatticeRange::cube(&[1e15; 5], 1e15).unwrap()).unwrap().status(),
        Status::Opened
    );
    assert!(solver.serve(&LatticeRange::cube(&[0.0], 1.0).unwrap()).is_err());
    assert!(
        LatticeRange::cube(&[2e15], 1.0).is_err() && LatticeRange::ball(&[0.0], f64::NAN).is_err()
    );
    assert!(Lattice::new(0).is_err() && Lattice::new(257).is_err());
    for (index, algorithm) in algorithms(8.0, 0).into_iter().enumerate() {
        let served = Solver::with_open(Lattice::new(64).unwrap(), algorithm)
            .serve(&LatticeRange::cube(&[0.3; 64], 5.0).unwrap());
        assert_eq!(served.is_ok(), index == 0);
    }
}

/// The unit ball of the 1-norm, scaled.
struct Diamond(Vec<f64>, f64);

impl FatObject for Diamond {
    fn centre(&self) -> &[f64] {
        &self.0
    }

    fn width(&self) -> f64 {
        self.1 * self.fatness()
    }

    fn fatness(&self) -> f64 {
        1.0 / self.0.len() as f64
    }

    fn contains(&self, point: &[i64]) -> bool {
        point.iter().zip(&self.0).map(|(&p, c)| (p as f64 - c).abs()).sum::<f64>() <= self.1
    }
}

#[test]
fn close_to_center_stays_within_its_exact_bound() {
    let mut rng = rng(2);
    for (dimension, shape) in [1, 2, 3].into_iter().flat_map(|d| [(d, 0), (d, 1), (d, 2)]) {
        let thinness = [1.0, f64::sqrt(dimension as f64), dimension as f64][shape];
        let mut solver = Solver::with_open(Lattice::new(dimension).unwrap(), CloseToCenter::new());
        for round in 0..3000 {
            let size = thinness * 2_f64.powf(5.999 * (1.0 - f64::from(round) / 3000.0));
            let centre: Vec<_> =
                (0..dimension).map(|_| 21.0 + rng.random_range(-size..size)).collect();
            let range = match shape {
                0 => LatticeRange::cube(&centre, size),
                1 => LatticeRange::ball(&centre, size),
                _ => LatticeRange::custom(Diamond(centre, size)),
            };
            let range = range.unwrap();
            if range.contains(&vec![21; dimension]) {
                solver.serve(&range).unwrap();
            }
        }
        let bound = (2.0 * thinness + 2.0).floor().powi(dimension as i32) * 6.0;
        let (tally, claimed) = (solver.tally(), solver.guarantee().ratio().unwrap());
        assert!(
            tally.opened() > 2
                && tally.opened() as f64 <= claimed
                && claimed <= bound
                && tally.fallbacks() == 0
        );
    }
}

#[test]
fn a_core_holds_the_same_lattice_points_as_its_cube() {
    let mut rng = rng(3);
    for _ in 0..5000 {
        let [centre, width] =
            [rng.random_range(-200..200), rng.random_range(4..200)].map(|v| f64::from(v) / 4.0);
        let cube = LatticeRange::cube(&[centre], width).unwrap();
        let core = Core::of(&cube).unwrap();
        let mut expected: Vec<_> =
            (-101..=101).filter(|v| v % core.spacing() == 0 && cube.contains(&[*v])).collect();
        expected.truncate(if (1.5..2.0).contains(&width) { 3 } else { usize::MAX });
        assert_eq!(
            core.sides().next().unwrap().step_by(core.spacing() as usize).collect::<Vec<_>>(),
            expected
        );
        assert!((2..=3).contains(&expected.len()) && core.spacing() as f64 <= width);
    }
}

#[test]
fn rir_triples_only_light_cubes_and_opens_from_its_books() {
    let mut rng = rng(4);
    let mut solver = Solver::with_open(Lattice::new(3).unwrap(), Rir::new(2, 0).unwrap());
    let mut tripled = 0;
    for _ in 0..400 {
        let cube =
            LatticeRange::cube(&[0; 3].map(|_| f64::from(rng.random_range(0..16))), 2.0).unwrap();
        let points: Vec<_> = (0..1000)
            .map(|i| [i % 10, i / 10 % 10, i / 100].map(|v| 2 * v - 2))
            .filter(|p| cube.contains(p))
            .collect();
        let weight =
            |rir: &Rir| points.iter().map(|point| (rir.weight(point) * 81.0).round()).sum::<f64>();
        let booked = |rir: &Rir| {
            rir.bookkeeping().filter(|point| cube.contains(point.coordinates())).collect::<Vec<_>>()
        };
        let (before, was_booked) =
            (weight(solver.algorithm()), !booked(solver.algorithm()).is_empty());
        let decision = solver.serve(&cube).unwrap();
        let triples = decision.status() == Status::Opened && !was_booked && before < 81.0;
        assert_eq!(weight(solver.algorithm()), if triples { 3.0 * before } else { before });
        if triples || was_booked {
            assert!(
                decision.opened().iter().all(|point| booked(solver.algorithm()).contains(point))
            );
        }
        tripled += usize::from(triples);
    }
    assert!(tripled > 10);
}

/// Each cube holds one of a few points, so the optimum is no more than their number.
#[test]
fn a_randomized_ratio_holds_for_each_run_and_the_expected_one_on_average() {
    const SEEDS: u64 = 20;
    let mut informative = 0;
    for (dimension, hubs) in [(1, 1), (2, 1), (2, 30), (4, 1), (4, 30)] {
        let mut rng = rng(4);
        let cube = |index: i32| {
            let width = 2_f64.powf(3.0 * (1.0 - f64::from(index) / 400.0)) - 0.4;
            let hub = f64::from(2 + 100 * (index % hubs));
            let centre: Vec<_> =
                (0..dimension).map(|_| hub + rng.random_range(-width..width)).collect();
            LatticeRange::cube(&centre, width).unwrap()
        };
        let cubes: Vec<_> = (0..400).map(cube).collect();
        for index in [1, 2] {
            let (mut opened, mut expected) = (0.0, 0.0);
            for seed in 0..SEEDS {
                let algorithm = algorithms(8.0, seed).into_iter().nth(index).unwrap();
                let mut solver = Solver::with_open(Lattice::new(dimension).unwrap(), algorithm);
                cubes.iter().for_each(|cube| drop(solver.serve(cube).unwrap()));
                let (count, guarantee) = (solver.tally().opened() as f64, solver.guarantee());
                assert!(
                    count <= guarantee.ratio().unwrap() * f64::from(hubs),
                    "{dimension} {seed}"
                );
                informative += usize::from(guarantee.ratio().unwrap() < count);
                (opened, expected) =
                    (opened + count, expected + guarantee.expected_ratio().unwrap());
            }
            assert!(opened <= expected * f64::from(hubs), "{dimension}");
        }
    }
    assert!(informative > 40, "{informative}");
}
