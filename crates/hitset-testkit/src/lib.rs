//! Seeded inputs and brute-force answers that the workspace's tests share.

mod map;
mod pbf;

use hitset_geom::{Point, Range, Region, Template};
pub use map::{Map, block_of_roads, grid_blocks, lon_lat};
use rand::{RngExt, SeedableRng};
pub use rand_chacha::ChaCha8Rng as Rng;

/// A generator from a seed.
pub fn rng(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// A point that is known to be valid.
pub fn point(x: f64, y: f64) -> Point {
    Point::new(x, y).expect("a valid point")
}

/// About `count` sites in [0, side]², laid out in each of the ways that trouble geometric code.
pub fn layouts(rng: &mut Rng, count: usize, side: f64) -> Vec<(&'static str, Vec<Point>)> {
    let mut layout = |name, place: &dyn Fn(usize, f64, f64) -> [f64; 2]| {
        let sites = (0..count).map(|i| place(i, rng.random(), rng.random()));
        (name, sites.map(|[x, y]| point(x * side, y * side)).collect())
    };
    let row = count.isqrt().max(1);
    let pitch = 1.0 / row.next_power_of_two() as f64;
    vec![
        layout("uniform", &|_, u, v| [u, v]),
        layout("gridded", &|i, _, _| [(i % row) as f64 * pitch, (i / row) as f64 * pitch]),
        layout("duplicated", &|_, u, v| [(u * 4.0).floor() / 4.0, (v * 4.0).floor() / 4.0]),
        layout("collinear", &|_, u, _| [u, u]),
        layout("one column", &|_, u, _| [0.5, u]),
        layout("exponential", &|i, _, _| {
            [0.5_f64.powi(i as i32 % 1000), 0.5_f64.powi(i as i32 % 997)]
        }),
        layout("cocircular", &|_, u, _| [0.5 + (7.0 * u).cos() / 2.0, 0.5 + (7.0 * u).sin() / 2.0]),
    ]
}

/// A number in [low, high]; half the time a whole one, so that borders pass through grid sites.
pub fn coordinate(rng: &mut Rng, low: f64, high: f64) -> f64 {
    let value = rng.random_range(low..=high);
    if rng.random() { value.ceil() } else { value }
}

/// A non-convex template with a hole.
pub fn holed_template() -> Template {
    let outer = vec![[-1., -1.], [1., -1.], [1., 0.], [0.25, 0.25], [0., 1.], [-1., 1.]];
    let hole = vec![[-0.5, -0.5], [0., -0.5], [-0.5, 0.25]];
    Template::polygon(&[outer, hole]).expect("a valid template")
}

/// Convex templates: lopsided, thin, symmetric and round.
pub fn convex_templates() -> Vec<Template> {
    let templates = [
        Template::polygon(&[vec![[0., 0.], [2., 0.], [0., 1.]]]),
        Template::polygon(&[vec![[0., 0.], [1., 0.], [1., 1.], [0., 1.]]]),
        Template::polygon(&[vec![[-1., -1.], [0., -0.75], [2., 1.], [1.5, 1.25], [-1., -0.5]]]),
        Template::regular(6, 0.0),
        Template::regular(17, 10.0),
        Template::ellipse(2.0, 0.5, 30.0),
    ];
    templates.into_iter().map(|template| template.expect("a valid template")).collect()
}

/// A planar range of any family, somewhere in [0, side]².
pub fn any_range(rng: &mut Rng, side: f64) -> Range {
    let [x, y] = [0; 2].map(|_| coordinate(rng, 0.0, side));
    let [a, b] = [0; 2].map(|_| coordinate(rng, side / 100.0, side / 2.0));
    let range = match rng.random_range(0..8) {
        0 => Range::disk(x, y, a),
        1 => Range::rectangle(x, y, x + a, y + b),
        2 => Range::bottomless(x, x + a, y),
        3 => Range::interval(x, x + a),
        4 => Range::half_plane(x - side / 2.0, b, a * side / 4.0),
        5 => Range::homothet(&holed_template(), x, y, a),
        6 => Range::homothet(&convex_templates()[rng.random_range(0..6)], x, y, a),
        _ => Range::polygon(&[vec![[x, y], [x + a, y], [x + a / 2.0, y + b / 4.0], [x, y + b]]]),
    };
    range.expect("a valid range")
}

/// A cap of any size anywhere on the globe, often at a pole or on the date line.
pub fn any_cap(rng: &mut Rng) -> Range {
    let lon = coordinate(rng, -200.0, 200.0).clamp(-180.0, 180.0);
    let lat = coordinate(rng, -100.0, 100.0).clamp(-90.0, 90.0);
    Range::cap(lon, lat, 10_f64.powf(rng.random_range(1.5..4.4))).expect("a valid cap")
}

/// The positions of the points that lie in a region.
pub fn inside(points: &[Point], region: &impl Region) -> Vec<usize> {
    (0..points.len()).filter(|&i| region.contains(points[i])).collect()
}

/// The least cost of hitting every non-empty set, by trying each member of an unhit set in turn.
pub fn optimum(costs: &[f64], sets: &[Vec<usize>]) -> f64 {
    fn search(costs: &[f64], unhit: &[&Vec<usize>], spent: f64, best: &mut f64) {
        let Some(smallest) = unhit.iter().min_by_key(|set| set.len()) else {
            *best = spent;
            return;
        };
        for &site in *smallest {
            if spent + costs[site] < *best {
                let rest: Vec<_> =
                    unhit.iter().copied().filter(|set| !set.contains(&site)).collect();
                search(costs, &rest, spent + costs[site], best);
            }
        }
    }
    let mut best = f64::INFINITY;
    search(costs, &sets.iter().filter(|set| !set.is_empty()).collect::<Vec<_>>(), 0.0, &mut best);
    best
}

/// Every choice among a few sites, as a bit for each, with its cost and the weight of the sets that it
/// serves. A set is its members, how many of them it needs (or all that it has), and its weight.
pub fn choices(costs: &[f64], sets: &[(Vec<usize>, usize, f64)]) -> Vec<(u32, f64, f64)> {
    let bits = |members: &Vec<usize>| members.iter().fold(0_u32, |bits, site| bits | 1 << site);
    let choice = |chosen: u32| {
        let cost = (0..costs.len()).filter(|site| chosen >> site & 1 == 1).map(|site| costs[site]);
        let served = sets.iter().filter(|(members, need, _)| {
            let size = bits(members).count_ones();
            size > 0 && (bits(members) & chosen).count_ones() >= size.min(*need as u32)
        });
        (chosen, cost.fold(0.0, |a, b| a + b), served.fold(0.0, |sum, (.., weight)| sum + weight))
    };
    (0..1 << costs.len()).map(choice).collect()
}
