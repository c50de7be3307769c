//! The games do what their proofs say.

use hitset_adversary::{Game, LatticeGame, Shape};
use hitset_lattice::{CloseToCenter, LatticeRange, LatticeReweighting, LayeredRir};
use hitset_online::Nearest;

#[test]
fn every_path_of_the_cube_tree_has_a_common_point_and_siblings_share_none() {
    for (dimension, levels) in [(1, 4), (2, 3), (3, 3), (5, 2)] {
        let steps = dimension * levels;
        let path = |turns: usize| {
            LatticeGame::cube_path(dimension, levels, |step| turns >> step & 1 == 1).unwrap()
        };
        let side = |cube: &LatticeRange, axis: usize, sign: f64| {
            cube.centre()[axis] + sign * cube.cube_width().unwrap()
        };
        for turns in 0..1 << steps {
            let game = path(turns);
            assert_eq!(game.requests().len(), steps);
            assert!(game.requests().iter().all(|cube| cube.contains(game.witness().coordinates())));
            for step in (0..steps - 1).filter(|step| turns >> step & 1 == 0) {
                let other = path(turns | 1 << step);
                let (lower, upper) = (&game.requests()[step + 1], &other.requests()[step + 1]);
                assert!(
                    (0..dimension).any(|axis| side(lower, axis, 1.0) < side(upper, axis, -1.0))
                );
            }
        }
    }
}

#[test]
fn no_algorithm_beats_the_cube_trees_bound_on_average() {
    for (dimension, levels) in [(1, 5), (2, 4), (4, 3)] {
        let mut means = [0.0; 3];
        for seed in 0..200 {
            let game = LatticeGame::cube_tree(dimension, levels, seed).unwrap();
            let reweighting = LatticeReweighting::new(game.max_width(), !seed).unwrap();
            let outcomes = [
                game.play(CloseToCenter::new()),
                game.play(LayeredRir::new(!seed)),
                game.play(reweighting),
            ];
            means
                .iter_mut()
                .zip(outcomes)
                .for_each(|(mean, outcome)| *mean += outcome.unwrap().opened() as f64 / 200.0);
        }
        assert!(
            means.iter().all(|&mean| mean >= (1 + dimension * levels) as f64 / 2.0),
            "{means:?}"
        );
    }
}

#[test]
fn the_orthants_defeat_layered_rir_but_not_its_repair() {
    for seed in 0..3 {
        let game = LatticeGame::orthants(9, seed).unwrap();
        assert_eq!(game.play(LayeredRir::new(seed)).unwrap().opened(), 512);
        assert!(game.play(LatticeReweighting::new(4.0, seed).unwrap()).unwrap().opened() <= 128);
    }
}

#[test]
fn nearest_meets_each_planar_bound_exactly() {
    let shapes = [Shape::Intervals, Shape::Squares, Shape::Disks];
    let sized = |n| {
        shapes.into_iter().flat_map(move |shape| [Game::halving(shape, n), Game::nested(shape, n)])
    };
    for game in
        [1, 2, 7, 480].into_iter().flat_map(sized).chain([3, 4, 50, 100_000].map(Game::star))
    {
        let outcome = game.unwrap().play(Nearest::new()).unwrap();
        assert_eq!(outcome.opened() as f64, outcome.lower_bound());
    }
    assert!(Game::nested(Shape::Disks, 481).is_err() && LatticeGame::cube_tree(2, 0, 0).is_err());
}
