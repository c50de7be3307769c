//! Made-up maps, written as OpenStreetMap extracts.

use hitset_geom::EARTH_RADIUS_KM;

use crate::pbf::{self, block, bytes_field, differences, number_field, zigzag};

/// The longitude and latitude at so many kilometres east and north of 10° E on the equator.
pub fn lon_lat([east, north]: [f64; 2]) -> [f64; 2] {
    let degrees = |km: f64| (km / EARTH_RADIUS_KM).to_degrees();
    [10.0 + degrees(east), degrees(north)].map(|own| (own * 1e7).round() / 1e7)
}

#[derive(Clone, Debug)]
struct Node {
    at: [f64; 2],
    tags: String,
    is_absent: bool,
}

/// Places are [in kilometres](lon_lat), and tags are `key=value` with spaces between them. An underscore
/// after a digit stands for a space. Each kind of element has its ids from 1, in the order of its coming.
#[derive(Clone, Debug, Default)]
pub struct Map {
    nodes: Vec<Node>,
    /// Each with the ids of its parts.
    ways: Vec<(String, Vec<i64>)>,
    relations: Vec<(String, Vec<i64>)>,
}

fn pairs(tags: &str) -> impl Iterator<Item = (&str, String)> {
    let spaced = |value: &str| match value.starts_with(|first: char| first.is_ascii_digit()) {
        true => value.replace('_', " "),
        false => value.to_owned(),
    };
    tags.split_whitespace()
        .filter_map(|tag| tag.split_once('='))
        .map(move |(key, value)| (key, spaced(value)))
}

impl Map {
    fn node_at(&mut self, at: [f64; 2]) -> usize {
        self.nodes.iter().position(|node| node.at == at).unwrap_or_else(|| {
            self.nodes.push(Node { at, tags: String::new(), is_absent: false });
            self.nodes.len() - 1
        })
    }

    /// Adds a way. It shares its node with any other that has one at the same place.
    pub fn way(mut self, tags: &str, places: &[[f64; 2]]) -> Self {
        let nodes = places.iter().map(|&at| self.node_at(at) as i64 + 1).collect();
        self.ways.push((tags.to_owned(), nodes));
        self
    }

    /// Gives the node at a place some tags.
    pub fn node(mut self, tags: &str, at: [f64; 2]) -> Self {
        let node = self.node_at(at);
        self.nodes[node].tags = tags.to_owned();
        self
    }

    /// Leaves the node at a place out of the file, as clipping does.
    pub fn without_node(mut self, at: [f64; 2]) -> Self {
        let node = self.node_at(at);
        self.nodes[node].is_absent = true;
        self
    }

    /// Adds a relation of some ways.
    pub fn relation(mut self, tags: &str, ways: &[i64]) -> Self {
        self.relations.push((tags.to_owned(), ways.to_vec()));
        self
    }

    fn present_nodes(&self) -> impl Iterator<Item = (i64, &Node)> {
        (1..).zip(&self.nodes).filter(|(_, node)| !node.is_absent)
    }

    /// The extract as XML.
    pub fn xml(&self) -> String {
        let tags = |tags: &str| -> String {
            pairs(tags).map(|(key, value)| format!(r#"<tag k="{key}" v="{value}"/>"#)).collect()
        };
        let mut xml = "<?xml version=\"1.0\"?>\n<osm version=\"0.6\">\n".to_owned();
        for (id, node) in self.present_nodes() {
            let [lon, lat] = lon_lat(node.at);
            xml += &format!(
                "<node id=\"{id}\" lon=\"{lon}\" lat=\"{lat}\">{}</node>\n",
                tags(&node.tags)
            );
        }
        for (kind, part, all) in
            [("way", "nd", &self.ways), ("relation", "member type=\"way\"", &self.relations)]
        {
            for (id, (own_tags, parts)) in (1..).zip(all) {
                let parts: String =
                    parts.iter().map(|id| format!("<{part} ref=\"{id}\"/>")).collect();
                xml += &format!("<{kind} id=\"{id}\">{parts}{}</{kind}>\n", tags(own_tags));
            }
        }
        xml + "</osm>\n"
    }

    /// The extract as PBF that is not packed, with a block for each element. The header needs some features
    /// beside the usual one, and comes first.
    pub fn pbf_blocks(&self, features: &[&str]) -> Vec<Vec<u8>> {
        let mut blocks = vec![pbf::header(features)];
        for (id, node) in self.present_nodes() {
            let [lon, lat] = lon_lat(node.at).map(|degrees| zigzag((degrees * 1e7).round() as i64));
            let fields = [number_field(1, zigzag(id)), number_field(8, lat), number_field(9, lon)];
            blocks.push(block(pbf::NODE, pairs(&node.tags), [fields.concat()]));
        }
        for (id, (tags, nodes)) in (1..).zip(&self.ways) {
            blocks.push(block(pbf::WAY, pairs(tags), [pbf::way(id, nodes)]));
        }
        for (id, (tags, ways)) in (1..).zip(&self.relations) {
            let [roles, types] = [(8, 0), (10, 1)]
                .map(|(number, each)| bytes_field(number, &vec![each; ways.len()]));
            blocks.push(block(
                pbf::RELATION,
                pairs(tags),
                [[number_field(1, id), roles, differences(9, ways), types].concat()],
            ));
        }
        blocks
    }
}

/// One block of PBF with so many roads, which all join the first two nodes of a [`Map`].
pub fn block_of_roads(count: u64) -> Vec<u8> {
    block(pbf::WAY, pairs("highway=service"), (1..=count).map(|id| pbf::way(1000 + id, &[1, 2])))
}

/// The blocks of a PBF file with a square of streets, `side` by `side` junctions. They are a thousandth of a
/// degree apart, from 10° E on the equator, and every twentieth street is a primary road.
pub fn grid_blocks(side: i64) -> impl Iterator<Item = Vec<u8>> {
    const STEP: i64 = 10_000;
    const WEST: i64 = 10_000 * STEP;
    const SEGMENTS_IN_A_WAY: i64 = 20;
    let id = move |column: i64, row: i64| 1 + row * side + column;
    let nodes = (0..side).map(move |row| {
        let each = |value: &dyn Fn(i64) -> i64| (0..side).map(value).collect::<Vec<_>>();
        let columns = [
            differences(1, &each(&|column| id(column, row))),
            differences(8, &each(&|_| row * STEP)),
            differences(9, &each(&|column| WEST + column * STEP)),
        ];
        block(pbf::DENSE_NODES, pairs(""), [columns.concat()])
    });
    let mut way_count = 0;
    let ways = (0..side).map(move |line| {
        let mut ways = Vec::new();
        for start in (0..side - 1).step_by(SEGMENTS_IN_A_WAY as usize) {
            let steps = start..=(start + SEGMENTS_IN_A_WAY).min(side - 1);
            let (eastwards, northwards): (Vec<_>, Vec<_>) =
                steps.map(|step| (id(step, line), id(line, step))).unzip();
            ways.extend([
                pbf::way(way_count + 1, &eastwards),
                pbf::way(way_count + 2, &northwards),
            ]);
            way_count += 2;
        }
        let tags = if line % 20 == 0 { "highway=primary" } else { "highway=residential" };
        block(pbf::WAY, pairs(tags), ways)
    });
    [pbf::header(&["DenseNodes"])].into_iter().chain(nodes).chain(ways)
}
