//! The lines to draw are the network's own roads, each once, and the lesser kinds give way first.

use std::collections::BTreeSet;

use hitset_online::Bounds;
use hitset_roads::{Mode, Network, Profile, Prominence, Ways};

const SIDE: i32 = 9;
/// In degrees.
const BLOCK: f64 = 0.01;
const CLASSES: [(&str, Prominence); 3] = [
    ("primary", Prominence::Primary),
    ("residential", Prominence::Street),
    ("service", Prominence::Lane),
];

/// A block's side, by its ends in ascending order.
type Segment = (Prominence, [[i32; 2]; 2]);

/// A grid whose streets take the classes in turn. Some go one way, and each block's side is a way of its own.
fn town() -> (Network, BTreeSet<Segment>) {
    let (mut ways, mut segments) = (Ways::default(), BTreeSet::new());
    for (street, step) in (0..SIDE).flat_map(|street| (1..SIDE).map(move |step| (street, step))) {
        let (class, prominence) = CLASSES[street as usize % CLASSES.len()];
        let one_way = ["no", "yes", "no", "-1"][street as usize % 4];
        let road =
            Profile::new(Mode::Car).road(&[("highway", class), ("oneway", one_way)]).unwrap();
        for ends in [[[step - 1, street], [step, street]], [[street, step - 1], [street, step]]] {
            ways.add_line(road, ends.map(|end| end.map(|own| BLOCK * f64::from(own)))).unwrap();
            segments.insert((prominence, ends));
        }
    }
    (Network::new(Mode::Car, ways, &mut |_| {}).unwrap(), segments)
}

fn drawn(network: &Network, within: &Bounds, most_edges: usize) -> Vec<Segment> {
    let mut segments = Vec::new();
    for (prominence, line) in network.main_roads(within, most_edges) {
        for pair in line.windows(2) {
            let mut ends =
                [pair[0], pair[1]].map(|end| end.xy().map(|own| (own / BLOCK).round() as i32));
            ends.sort();
            segments.push((prominence, ends));
        }
    }
    segments.sort();
    segments
}

#[test]
fn each_road_is_drawn_once_as_far_as_its_kind_has_room() {
    let (network, all) = town();
    for (most_edges, least) in
        [(0, Prominence::Primary), (100, Prominence::Street), (1000, Prominence::Lane)]
    {
        let expected: Vec<_> = all.iter().copied().filter(|own| own.0 >= least).collect();
        assert_eq!(drawn(&network, &Bounds::EVERYTHING, most_edges), expected, "{most_edges}");
    }
    assert!(network.main_roads(&Bounds::EVERYTHING, 1000).len() < all.len() / 3);
}

#[test]
fn only_the_roads_that_touch_the_box_are_drawn() {
    let round_a_junction = Bounds::new([2.9 * BLOCK; 2], [3.1 * BLOCK; 2]);
    let (network, mut expected) = town();
    expected.retain(|own| own.1.contains(&[3, 3]));
    assert_eq!(drawn(&network, &round_a_junction, 1000), Vec::from_iter(expected));
}
