//! Grids, and the pieces of polygons, against plain geometry.

use hitset_online::geom::Polygon;
use hitset_online::{Bounds, Space};
use hitset_places::Grid;
use hitset_testkit::{point, rng};
use rand::RngExt;

#[test]
fn no_place_is_farther_from_its_cells_centre_than_the_grid_says() {
    let mut random = rng(1);
    for space in [Space::Plane, Space::Sphere] {
        for size in [0.013, 1.0, 37.0, 900.0] {
            let (grid, mut farthest) = (Grid::new(space, size).unwrap(), 0.0_f64);
            let corners = [[180.0, 90.0], [-180.0, -90.0], [180.0, 0.0], [0.0, 0.0]];
            let drawn = (0..4000)
                .map(|_| [random.random_range(-180.0..180.0), random.random_range(-90.0..90.0)]);
            for place in drawn.chain(corners).map(|[x, y]| point(x, y)) {
                let centre = grid.centre(grid.cell_of(place));
                farthest = farthest.max(space.distance(place, centre));
                assert!(grid.centres_in(&[Bounds::around([place.xy()])]).eq([centre]));
            }
            let share = farthest / grid.farthest_from_centre();
            assert!((0.9..=1.0).contains(&share), "{space:?} {size}: {share}");
        }
    }
}

#[test]
fn boxes_that_overlap_have_each_cell_once() {
    let grid = Grid::new(Space::Plane, 1.0).unwrap();
    let boxes = [Bounds::new([0.5, 0.5], [3.5, 1.5]), Bounds::new([2.5, 1.5], [5.5, 2.5])];
    assert_eq!((grid.count_in(&boxes), grid.centres_in(&boxes).count()), (14.0, 14));
}

#[test]
fn a_grid_that_is_too_fine_is_coarsened_until_it_just_fits() {
    let boxes = [Bounds::new([-20.0, 30.0], [40.0, 70.0])];
    for space in [Space::Plane, Space::Sphere] {
        for size in [1e-300, 1e-9, 0.01] {
            let fitting =
                Grid::new(space, size).unwrap().coarsened_to(10_000, |own| own.count_in(&boxes));
            let count = fitting.centres_in(&boxes).count();
            assert!((7000..=10_000).contains(&count), "{space:?} {size}: {count}");
        }
    }
}

/// Sutherland and Hodgman's clipping of a ring to a cell.
fn clipped(ring: &[[f64; 2]], [column, row]: [i64; 2]) -> Vec<[f64; 2]> {
    let sides = [(0, column, 1.0), (0, column + 1, -1.0), (1, row, 1.0), (1, row + 1, -1.0)];
    sides.into_iter().fold(ring.to_vec(), |ring, (axis, line, sign)| {
        let depth = |at: &[f64; 2]| sign * (at[axis] - line as f64);
        let mut kept = Vec::new();
        for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            kept.extend((depth(from) >= 0.0).then_some(*from));
            if depth(from) * depth(to) < 0.0 {
                let along = depth(from) / (depth(from) - depth(to));
                kept.push([0, 1].map(|axis| from[axis] + along * (to[axis] - from[axis])));
            }
        }
        kept
    })
}

fn area(ring: &[[f64; 2]]) -> f64 {
    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
    edges.map(|(from, to)| from[0] * to[1] - to[0] * from[1]).sum::<f64>().abs() / 2.0
}

fn polygon(rings: &[&[[f64; 2]]]) -> Polygon {
    Polygon::new(&rings.iter().map(|ring| ring.to_vec()).collect::<Vec<_>>()).unwrap()
}

#[test]
fn each_piece_has_the_area_that_clipping_gives() {
    let (mut random, grid) = (rng(2), Grid::new(Space::Plane, 1.0).unwrap());
    for case in 0..60 {
        // Every other star has its vertices on the grid's lines.
        let mut star: Vec<_> = (0..9)
            .map(|step| {
                let (angle, radius) = (f64::from(step) * 0.698, random.random_range(4.0..9.0));
                [angle.cos(), angle.sin()]
                    .map(|own| radius * own)
                    .map(|own| if case % 2 == 0 { own.round() } else { own })
            })
            .collect();
        if case % 3 == 0 {
            star.reverse();
        }
        let hole = [[-1.0, -1.3], [1.4, -1.0], [0.2, 1.5]];
        let (whole, total) = (polygon(&[&star, &hole]), area(&star) - area(&hole));
        let pieces: Vec<_> = grid.cut(&whole).collect();
        for cell in (-10..10).flat_map(|column| (-10..10).map(move |row| [column, row])) {
            let expected = (area(&clipped(&star, cell)) - area(&clipped(&hole, cell))) / total;
            let found: f64 =
                pieces.iter().filter(|own| own.cell == cell).map(|own| own.share).sum();
            assert!((found - expected).abs() < 1e-9, "{case} {cell:?}: {found} for {expected}");
        }
        assert!(pieces.iter().all(|piece| grid.cell_of(piece.centre) == piece.cell), "{case}");
        let estimate = grid.estimated_pieces(&whole) / pieces.len() as f64;
        assert!((0.8..1.5).contains(&estimate), "{case}: {estimate}");
    }
}

#[test]
fn a_polygon_within_one_cell_is_one_piece_at_its_centroid() {
    let triangle = polygon(&[&[[1.0, 1.0], [4.0, 1.0], [1.0, 7.0]]]);
    let pieces: Vec<_> = Grid::new(Space::Plane, 100.0).unwrap().cut(&triangle).collect();
    assert_eq!((pieces.len(), pieces[0].share), (1, 1.0));
    assert!(Space::Plane.distance(pieces[0].centre, point(2.0, 3.0)) < 1e-3);
}

#[test]
fn on_the_globe_shares_go_by_the_ground() {
    let strip = polygon(&[&[[0.0, 0.0], [10.0, 0.0], [10.0, 80.0], [0.0, 80.0]]]);
    let pieces = Grid::new(Space::Sphere, 20.0).unwrap().cut(&strip);
    let southern: f64 = pieces.filter(|own| own.centre.y() < 30.0).map(|own| own.share).sum();
    assert!((southern - 0.5 / 80_f64.to_radians().sin()).abs() < 2e-3, "{southern}");
}
