//! The tree's invariants, and the lemma that the algorithm's bound rests on.

use std::collections::BTreeMap;

use hitset_bbd::{
    Activation, Bbd, BbdTree, Bounds, Cell, Division, Frame, Range, SiteId, Sites, Solver,
};
use hitset_online::{Region, Space, Status};
use hitset_testkit::{coordinate, inside, layouts, point, rng};

fn shifted_layouts(count: usize) -> impl Iterator<Item = (&'static str, Sites)> {
    [0.0, -16.0].into_iter().flat_map(move |shift| {
        layouts(&mut rng(count as u64), count, 32.0).into_iter().map(move |(name, points)| {
            let points = points.iter().map(|p| point(p.x() + shift, -p.y() - shift)).collect();
            (name, Sites::new(Space::Plane, points).unwrap())
        })
    })
}

#[test]
fn invariants_hold_and_the_depth_is_logarithmic() {
    let mut divisions = Vec::new();
    for count in [0, 1, 2, 3, 50, 4096] {
        for (name, sites) in shifted_layouts(count) {
            let tree = BbdTree::new(&sites);
            assert_eq!(tree.check(), Ok(()), "{name} {count}");
            assert!(
                tree.depth() as f64 <= 2.5 * (count.max(2) as f64).log2() + 1.0,
                "{name}: {}",
                tree.depth()
            );
            assert!(tree.cells().count() <= 4 * count + 1);
            let mut places: Vec<_> =
                sites.points().iter().map(|p| p.xy().map(f64::to_bits)).collect();
            places.sort_unstable();
            places.dedup();
            assert_eq!(tree.root().sites().count(), places.len());
            divisions.extend(tree.cells().filter_map(|cell| cell.division()));
        }
    }
    assert!(divisions.contains(&Division::Shrink) && divisions.contains(&Division::FairSplit));
}

#[test]
fn the_ends_of_f64_are_ordinary() {
    let values = [
        0.0,
        -0.0,
        5e-324,
        -5e-324,
        1e-300,
        1.0,
        1.0_f64.next_up(),
        -1.0,
        (-1.0_f64).next_up(),
        1e150,
        -1e150,
    ];
    for count in 1..=values.len() {
        let values = &values[..count];
        let sites =
            Sites::plane(values.iter().flat_map(|&x| values.iter().map(move |&y| (x, y)))).unwrap();
        assert_eq!(BbdTree::new(&sites).check(), Ok(()));
    }
    assert_eq!(BbdTree::new(&Sites::plane([(1.0, 0.0), (1.0, 1e-300)]).unwrap()).depth(), 1);
}

#[test]
fn extremal_sites_span_each_piece_of_their_cell() {
    for (name, sites) in shifted_layouts(700) {
        for cell in BbdTree::new(&sites).cells() {
            let inner = cell.inner().unwrap_or(Bounds::EVERYTHING);
            let spans = |chosen: &mut dyn Iterator<Item = SiteId>| {
                let mut pieces = BTreeMap::<_, Vec<_>>::new();
                for at in chosen.map(|site| sites.point(site).xy()) {
                    let sides = [0, 1].map(|i| (at[i] < inner.min()[i], at[i] < inner.max()[i]));
                    pieces.entry(sides).or_default().push(at);
                }
                pieces.into_values().map(Bounds::around).collect::<Vec<_>>()
            };
            assert_eq!(spans(&mut cell.extremal_sites()), spans(&mut cell.sites()), "{name}");
        }
    }
}

fn active_cells_at(activation: &Activation, at: [f64; 2]) -> usize {
    let mut cell = Some(activation.tree().root());
    let mut count = 0;
    while let Some(here) = cell.filter(|&here| activation.is_active(here)) {
        count += 1;
        cell =
            here.children().and_then(|children| children.into_iter().find(|child| child.holds(at)));
    }
    count
}

fn rectangle_near(rng: &mut hitset_testkit::Rng, sites: &Sites, round: usize) -> Range {
    let [x, y] = sites.points()[round * 7 % sites.len()].xy();
    let size = 0.5_f64.powi(round as i32 % 5 * (round as i32 % 3));
    let [a, b, c, d] = [0; 4].map(|_| coordinate(rng, -0.9, 4.0).max(0.0) * size);
    Range::rectangle(x - a, y - b, x + c, y + d).unwrap()
}

#[test]
fn an_unhit_rectangle_activates_exactly_the_next_cell_of_each_site_in_it() {
    let mut rng = rng(1);
    let mut checked = 0;
    for (name, sites) in [16, 100, 400, 1024].into_iter().flat_map(shifted_layouts) {
        let mut activation = Activation::new(&sites, Frame::IDENTITY);
        let mut taken: Vec<SiteId> = Vec::new();
        for round in 0..600 {
            let range = rectangle_near(&mut rng, &sites, round);
            if taken.iter().any(|&site| range.contains(sites.point(site))) {
                continue;
            }
            let places: Vec<_> =
                inside(sites.points(), &range).iter().map(|&i| sites.points()[i].xy()).collect();
            let before: Vec<_> =
                places.iter().map(|&at| active_cells_at(&activation, at) + 1).collect();
            let new = activation.advance(&range.bounds());
            let after: Vec<_> = places.iter().map(|&at| active_cells_at(&activation, at)).collect();
            assert_eq!(after, before, "{name} {range:?}");
            let [width, height] = range.bounds().size();
            assert!(
                new.len() as f64
                    <= Activation::step_limit((width / height).max(height / width).max(1.0))
            );
            taken.extend(new);
            checked += places.len();
        }
    }
    assert!(checked > 3000, "{checked}");
}

/// The paper's rule, applied to every cell of the whole tree with no pruning.
fn by_the_definition(
    cell: Cell<'_>,
    active: &[(Bounds, Option<Bounds>)],
    r: &Bounds,
) -> Vec<(Bounds, Option<Bounds>)> {
    fn triggers(cell: Cell<'_>, r: &Bounds) -> bool {
        let vertices: Vec<_> =
            [Some(cell.outer()), cell.inner()].iter().flatten().flat_map(Bounds::corners).collect();
        let probes =
            |i: usize| vertices.iter().map(|v| v[i]).chain([r.min()[i]]).collect::<Vec<_>>();
        let meets = probes(0)
            .iter()
            .any(|&x| probes(1).iter().any(|&y| r.holds([x, y]) && cell.holds([x, y])));
        let has_vertex =
            vertices.iter().any(|v| (0..2).all(|i| r.min()[i] < v[i] && v[i] <= r.max()[i]));
        r.corners().iter().any(|&corner| cell.holds(corner))
            || (meets && !has_vertex)
            || cell.children().into_iter().flatten().any(|child| triggers(child, r))
    }
    let key = |cell: Cell<'_>| (cell.outer(), cell.inner());
    match cell.children() {
        _ if active.is_empty() => vec![key(cell)],
        Some(pair) if active.contains(&key(pair[0])) => {
            pair.iter().flat_map(|&c| by_the_definition(c, active, r)).collect()
        }
        Some(pair) if triggers(cell, r) => pair.map(key).to_vec(),
        _ => Vec::new(),
    }
}

#[test]
fn the_pruned_search_activates_what_the_definition_does() {
    let mut rng = rng(2);
    for (name, sites) in shifted_layouts(150).filter(|(name, _)| *name != "exponential") {
        let whole = BbdTree::new(&sites);
        let mut solver = Solver::new(sites.clone(), Bbd::new());
        let mut expected = Vec::new();
        for round in 0..150 {
            let range = rectangle_near(&mut rng, &sites, round);
            if solver.serve(&range).unwrap().status() == Status::Opened {
                expected.extend(by_the_definition(whole.root(), &expected, &range.bounds()));
            }
            let activation = solver.algorithm().activation().unwrap();
            let active: Vec<_> =
                activation.tree().cells().filter(|&cell| activation.is_active(cell)).collect();
            assert_eq!(active.len(), expected.len(), "{name} {range:?}");
            assert!(active.iter().all(|cell| expected.contains(&(cell.outer(), cell.inner()))));
        }
    }
}
