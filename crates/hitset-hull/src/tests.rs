//! Peeling against its definition, and the invariants that the ratio rests on.

use hitset_online::{Bounds, ConvexBody, Range, Region, SiteId, Sites, Status, Template};
use hitset_testkit::{Rng, convex_templates, coordinate, inside, layouts, rng};
use rand::RngExt;

use crate::body::{Body, Side};
use crate::curved::CurvedCap;
use crate::outline::Outline;
use crate::ranking::{Ranking, depth_limit};
use crate::{HalfPlaneRanking, Hull, Peeling, Solver};

fn lattice_sites(rng: &mut Rng, count: usize, height: i32) -> Sites {
    let mut place =
        || (f64::from(rng.random_range(-9..=9)), f64::from(rng.random_range(0..=height)));
    Sites::plane((0..count).map(|_| place())).unwrap()
}

/// The squared radius of the largest disk, centred on or below the axis, that touches `q` and has
/// no site inside: from the corners of the region of such centres, in integers.
fn largest_empty_disk(sites: &[[i128; 2]], q: [i128; 2]) -> Option<f64> {
    const FAR: i128 = 1_000_000;
    let power = |p: [i128; 2]| p[0] * p[0] + p[1] * p[1];
    // Each is a·x + b·y ≤ c.
    let mut limits = vec![[0, 1, 0], [0, -1, FAR], [1, 0, FAR], [-1, 0, FAR]];
    limits
        .extend(sites.iter().map(|&p| [2 * (p[0] - q[0]), 2 * (p[1] - q[1]), power(p) - power(q)]));
    let corner = |u: &[i128; 3], v: &[i128; 3]| {
        let [x, y, w] =
            [u[2] * v[1] - u[1] * v[2], u[0] * v[2] - u[2] * v[0], u[0] * v[1] - u[1] * v[0]];
        (w > 0 && limits.iter().all(|l| l[0] * x + l[1] * y <= l[2] * w))
            .then(|| power([x - q[0] * w, y - q[1] * w]) as f64 / (w * w) as f64)
    };
    let largest =
        limits.iter().flat_map(|u| limits.iter().filter_map(|v| corner(u, v))).reduce(f64::max)?;
    Some(if largest > 1e10 { f64::INFINITY } else { largest })
}

#[test]
fn peeling_agrees_with_its_definition() {
    let mut rng = rng(1);
    let mut finite = 0;
    for round in 0..1500 {
        let sites = lattice_sites(&mut rng, 1 + round % 14, 1 + round as i32 % 9);
        let whole: Vec<_> = sites.points().iter().map(|p| p.xy().map(|v| v as i128)).collect();
        let peeling = Peeling::above_axis(&sites);
        let chain: Vec<_> = peeling.chain().map(|site| whole[site.index()]).collect();
        for &q in &whole {
            assert_eq!(
                chain.contains(&q),
                largest_empty_disk(&whole, q).is_some(),
                "{whole:?} {q:?}"
            );
        }
        let radii: Vec<_> = chain.iter().map(|&q| largest_empty_disk(&whole, q).unwrap()).collect();
        for (i, j) in (0..chain.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
            assert_eq!(
                peeling.lifetimes[i].cmp(&peeling.lifetimes[j]),
                radii[i].total_cmp(&radii[j]),
                "{whole:?}"
            );
        }
        finite += radii.iter().filter(|radius| radius.is_finite()).count();
    }
    assert!(finite > 1500);
}

/// Whether the chain's sites in a range are connected by the triangles' edges; `None` if it has none.
fn is_connected(peeling: &Peeling, holds: impl Fn(SiteId) -> bool) -> Option<bool> {
    let members: Vec<_> = peeling.chain().filter(|&site| holds(site)).collect();
    let mut reached = vec![*members.first()?];
    for _ in 0..members.len() {
        for triangle in peeling.triangles() {
            if triangle.iter().any(|site| reached.contains(site)) {
                let new: Vec<_> = triangle
                    .into_iter()
                    .filter(|s| members.contains(s) && !reached.contains(s))
                    .collect();
                reached.extend(new);
            }
        }
    }
    Some(reached.len() == members.len() || peeling.chain.len() == 2)
}

#[test]
fn a_disks_sites_are_connected_in_the_triangulation() {
    let mut rng = rng(2);
    for round in 0..300 {
        let sites = lattice_sites(&mut rng, 3 + round % 25, 1 + round as i32 % 5);
        let peeling = Peeling::above_axis(&sites);
        for _ in 0..40 {
            let (x, y) = (coordinate(&mut rng, -12.0, 12.0), coordinate(&mut rng, -40.0, 0.0));
            let disk = Range::disk(x, y, coordinate(&mut rng, 0.0, 6.0) - y).unwrap();
            let connected = is_connected(&peeling, |site| disk.contains(sites.point(site)));
            assert_eq!(
                connected,
                sites.any_in(&disk).map(|_| true),
                "{disk:?} {:?}",
                sites.points()
            );
        }
    }
}

#[test]
fn a_convex_bodys_sites_are_connected_on_every_side() {
    let mut rng = rng(3);
    let mut several = 0;
    for template in convex_templates().iter().cycle().take(240) {
        let (body, sites) = (Body::of(template).unwrap(), lattice_sites(&mut rng, 60, 18));
        for side in &body.sides {
            let place = |site| side.view(body.frame.apply(sites.point(site)));
            let line = side.view(body.frame.map([0.0, 9.0]))[1];
            let beyond = |site| place(site)[1] >= line;
            let placed = sites.ids().filter(|&site| beyond(site)).map(|site| {
                (site, if side.cap.is_some() { sites.point(site).xy() } else { place(site) })
            });
            let peeling = Peeling::new(placed.collect(), side, line, None);
            for _ in 0..20 {
                let [x, y, scale] = [(-20.0, 20.0), (-10.0, 30.0), (2.0, 25.0)]
                    .map(|(a, b)| rng.random_range(a..b));
                let range = Range::homothet(template, x, y, scale).unwrap();
                let centre = [x + scale * body.centre[0], y + scale * body.centre[1]];
                if side.view(body.frame.map(centre))[1] <= line {
                    let holds = |site| range.contains(sites.point(site));
                    let count = sites.ids().filter(|&site| beyond(site) && holds(site)).count();
                    assert_eq!(
                        is_connected(&peeling, holds),
                        (count > 0).then_some(true),
                        "{range:?}"
                    );
                    several += usize::from(count > 2);
                }
            }
        }
    }
    assert!(several > 1000, "{several}");
}

#[test]
fn a_tile_fits_in_its_body_and_few_tiles_span_it() {
    let thin =
        Template::polygon(&[vec![[0.0, 0.0], [1e-100, 1e-100], [1e-100, 1.00001e-100]]]).unwrap();
    for template in
        convex_templates().into_iter().chain([thin, Template::regular(1001, 0.0).unwrap()])
    {
        let body = Body::of(&template).unwrap();
        let range = Range::homothet(&template, 0.0, 0.0, 1.0).unwrap();
        for signs in [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]] {
            let [x, y] = body.frame.unmap(signs.map(|sign| sign * body.tile * 0.9999));
            assert!(
                range.contains(hitset_testkit::point(body.centre[0] + x, body.centre[1] + y)),
                "{template}"
            );
        }
        assert!(body.reach <= 12.0, "{template}: {}", body.reach);
    }
}

#[test]
fn one_of_the_proved_pairs_keeps_any_polygon_within_24_tiles() {
    let (mut rng, mut polygons, mut greatest) = (rng(6), 0, 0.0_f64);
    for round in 0..3000 {
        // Triangles whose sides bulge a little, anywhere along them, are the hard case.
        let corners = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];
        let bulge = 0.5_f64.powi(round % 14);
        let side = |side: usize| {
            let (a, b, c): ([f64; 2], [f64; 2], [f64; 2]) =
                (corners[side], corners[(side + 1) % 3], corners[(side + 2) % 3]);
            let share = rng.random_range(0.0..1.0_f64).powi(1 + round % 5);
            let out = bulge * rng.random_range(0.0..1.0) * share.min(1.0 - share);
            [a, [0, 1].map(|i| a[i] + share * (b[i] - a[i]) + out * ((a[i] + b[i]) / 2.0 - c[i]))]
        };
        let Ok(template) = Template::polygon(&[(0..3).flat_map(side).collect()]) else { continue };
        let Some(vertices) = template.as_convex() else { continue };
        let outline = Outline::new(vertices, None);
        let pairs = outline.diameters().proved_pairs();
        let reach = pairs
            .iter()
            .filter_map(|pair| Some(Body::with_pair(&outline, pair)?.reach))
            .fold(f64::INFINITY, f64::min);
        (polygons, greatest) = (polygons + 1, greatest.max(reach));
    }
    assert!(polygons > 2000 && greatest <= 49.0, "{polygons} {greatest}");
}

#[test]
fn a_sliver_thinner_than_its_own_rounding_has_few_tiles_and_keeps_its_bound() {
    let (mut rng, mut slivers, mut crowded) = (rng(7), 0, 0);
    for round in 0..200 {
        // Whole numbers along (1, 1) times 2^k, and across it, are all exact.
        let length = 2_f64.powi(36 + round % 10);
        let at = |along: f64, across: f64| [along * length + across, along * length];
        let radii = [0; 7].map(|_| rng.random_range(6.0..8.0));
        let vertex = |corner: usize| {
            let (sin, cos) = (-0.9 * corner as f64).sin_cos();
            at((radii[corner] * cos).round(), (radii[corner] * sin).round())
        };
        let Ok(template) = Template::polygon(&[(0..7).map(vertex).collect()]) else { continue };
        let Some(body) = Body::of(&template) else { continue };
        assert!(body.widening.is_some() && body.reach <= 49.0, "{template}: {}", body.reach);
        slivers += 1;

        let mut whole = |most: i32| f64::from(rng.random_range(-most..=most));
        let sites = Sites::plane((0..300).map(|_| at(whole(20), whole(20))).map(|[x, y]| (x, y)));
        let mut solver = Solver::new(sites.unwrap(), Hull::ranked());
        for _ in 0..20 {
            let [x, y] = at(whole(25), whole(25));
            let range = Range::homothet(&template, x, y, 2.0 + whole(1)).unwrap();
            let picks = solver.serve(&range).unwrap().opened().len();
            assert!(picks <= 4, "{template}: {picks}");
            crowded += usize::from(picks > 0 && inside(solver.sites().points(), &range).len() > 12);
        }
        assert_eq!(solver.guarantee().reason(), None, "{template}");
    }
    assert!(slivers > 50 && crowded > 100, "{slivers} {crowded}");
}

/// The ball |x|³ + |y|³ ≤ 1, as a body that only answers for points.
struct Cubic;

impl ConvexBody for Cubic {
    fn contains(&self, point: [f64; 2]) -> bool {
        point.iter().map(|v| v.abs().powi(3)).sum::<f64>() <= 1.0
    }

    fn bounds(&self) -> Bounds {
        Bounds::new([-1.0; 2], [1.0; 2])
    }
}

#[test]
fn a_curved_bodys_own_keys_connect_the_sites_that_its_outline_does_not() {
    let (mut rng, mut mended) = (rng(8), 0);
    let balls = [1.5, 3.0, 4.0, 7.0].map(|exponent| (Template::lp(exponent).unwrap(), exponent));
    let bodies = balls.into_iter().chain([(Template::convex(Cubic).unwrap(), 3.0)]);
    for ((template, exponent), round) in bodies.cycle().zip(0..60) {
        // Whole-numbered sites on either side of a stretch of border, far shorter than an edge of the outline.
        let radius = 10_f64.powi(9 + round % 4);
        let start = rng.random_range(0.0..std::f64::consts::TAU);
        let mut near_the_border = || {
            let (sin, cos) = (start + rng.random_range(0.0..1e-4)).sin_cos();
            let norm = (sin.abs().powf(exponent) + cos.abs().powf(exponent)).powf(1.0 / exponent);
            let distance = radius * (1.0 + rng.random_range(-1e-10..1e-10)) / norm;
            ((distance * cos).round(), (distance * sin).round())
        };
        let sites = Sites::plane((0..80).map(|_| near_the_border())).unwrap();
        let range = Range::homothet(&template, 0.0, 0.0, radius).unwrap();

        let body = Body::of(&template).unwrap();
        let height = |side: &&Side| side.view(body.frame.apply(sites.points()[0]))[1];
        let side = body.sides.iter().max_by(|a, b| height(a).total_cmp(&height(b))).unwrap();
        let outline = side.cap.as_ref().unwrap();
        let curved = CurvedCap { template: &template, centre: body.centre, outline };
        let [by_outline, by_body] = [None, Some(curved)].map(|keys| {
            let placed = sites.ids().map(|site| (site, sites.point(site).xy())).collect();
            let peeling = Peeling::new(placed, side, 0.0, keys);
            is_connected(&peeling, |site| range.contains(sites.point(site)))
        });
        assert_eq!(by_body, Some(true), "{template} at {radius} and {start}");
        mended += usize::from(by_outline == Some(false));
    }
    assert!(mended > 10, "{mended}");
}

#[test]
fn the_ranking_is_shallow_and_every_edge_joins_a_vertex_to_an_ancestor() {
    let mut rng = rng(4);
    for (round, count) in [3, 4, 5, 9, 60, 2000].into_iter().cycle().take(36).enumerate() {
        let mut left: Vec<usize> = (0..count).collect();
        let peel = |_| {
            let at = [1, left.len() / 2, rng.random_range(1..left.len() - 1)][round / 6 % 3];
            [left[at - 1], left.remove(at), left[at]]
        };
        let triangles: Vec<_> = (2..count).map(peel).collect();
        let ranking = Ranking::new(count, &triangles);
        assert!((0..count).all(|v| ranking.path(v).count() as f64 <= depth_limit(count)));
        let above = |a, b| ranking.path(a).any(|v| v == b);
        for (a, b) in triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (a, c)]) {
            assert!(above(a, b) || above(b, a));
        }
    }
}

#[test]
fn a_disk_can_lack_the_lowest_point_property() {
    let sites = Sites::plane([(0.0, 3.0), (1.0, 3.0), (3.0, 2.0), (4.0, 1.0)]).unwrap();
    // The squared radii are ∞, 25/2, 25 and ∞, so (3, 2) is the lowest point of the middle pair.
    assert_eq!(Peeling::above_axis(&sites).lifetimes, [u32::MAX, 1, 2, u32::MAX]);
    let disk = Range::disk(-2.0, -5.0, 73_f64.sqrt().next_up()).unwrap();
    assert_eq!(inside(sites.points(), &disk), [0, 1, 3]);
}

#[test]
fn no_site_lies_in_more_unserved_ranges_than_the_ranking_is_deep() {
    let mut rng = rng(5);
    for (name, points) in layouts(&mut rng, 400, 1.0) {
        let sites = Sites::plane(points.iter().map(|p| (400.0 * p.x(), p.y()))).unwrap();
        let mut disks = Solver::new(sites.clone(), Hull::ranked().above_axis());
        let mut halves = Solver::new(sites.clone(), HalfPlaneRanking::new());
        let mut steps = vec![[0.0; 2]; sites.len()];
        for round in 0..3000 {
            let (x, depth) =
                (rng.random_range(0.0..400.0), 2_f64.powf(rng.random_range(0.0..16.0)));
            let height = 0.998_f64.powi(round);
            let disk = Range::disk(x, -depth, depth + height).unwrap();
            let (sin, cos) = x.sin_cos();
            let half =
                Range::half_plane(cos / 400.0, sin, (cos + sin) / 2.0 + height - 0.5).unwrap();
            let statuses = [disks.serve(&disk), halves.serve(&half)]
                .map(|decision| decision.unwrap().status());
            for (kind, range) in
                [disk, half].iter().enumerate().filter(|&(i, _)| statuses[i] == Status::Opened)
            {
                inside(sites.points(), range).iter().for_each(|&site| steps[site][kind] += 1.0);
            }
        }
        let limits =
            [disks.guarantee(), halves.guarantee()].map(|guarantee| guarantee.ratio().unwrap());
        assert!(steps.iter().all(|steps| steps[0] <= limits[0] && steps[1] <= limits[1]), "{name}");
        assert_eq!(disks.tally().fallbacks() + halves.tally().fallbacks(), 0, "{name}");
    }
}
