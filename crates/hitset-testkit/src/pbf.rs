//! Writes the parts of an OpenStreetMap PBF file, without packing them.

/// The fields of a group in which each kind of element stands.
pub const NODE: u64 = 1;
pub const DENSE_NODES: u64 = 2;
pub const WAY: u64 = 3;
pub const RELATION: u64 = 4;

pub fn zigzag(number: i64) -> u64 {
    (number << 1 ^ number >> 63) as u64
}

fn varint(number: u64) -> impl Iterator<Item = u8> {
    let rests = std::iter::successors(Some(number), |rest| (*rest > 127).then_some(rest >> 7));
    rests.map(|rest| if rest > 127 { rest as u8 | 128 } else { rest as u8 })
}

pub fn number_field(field: u64, number: u64) -> Vec<u8> {
    varint(field << 3).chain(varint(number)).collect()
}

pub fn bytes_field(field: u64, bytes: &[u8]) -> Vec<u8> {
    varint(field << 3 | 2).chain(varint(bytes.len() as u64)).chain(bytes.iter().copied()).collect()
}

pub fn differences(field: u64, values: &[i64]) -> Vec<u8> {
    let steps = values.iter().zip([0].iter().chain(values)).map(|(own, last)| zigzag(own - last));
    bytes_field(field, &steps.flat_map(varint).collect::<Vec<_>>())
}

pub fn way(id: u64, nodes: &[i64]) -> Vec<u8> {
    [number_field(1, id), differences(8, nodes)].concat()
}

/// The first block, which says what features the file needs beside the usual one.
pub fn header(features: &[&str]) -> Vec<u8> {
    let features = ["OsmSchema-V0.6"].iter().chain(features);
    let fields: Vec<u8> = features.flat_map(|name| bytes_field(4, name.as_bytes())).collect();
    frame("OSMHeader", &fields)
}

/// A block with some elements of one kind, which all have the same tags.
pub fn block<'a>(
    kind: u64,
    tags: impl Iterator<Item = (&'a str, String)>,
    elements: impl IntoIterator<Item = Vec<u8>>,
) -> Vec<u8> {
    let mut strings = bytes_field(1, b"");
    let (mut keys, mut values) = (Vec::new(), Vec::new());
    for (key, value) in tags {
        strings.extend([key, &value].into_iter().flat_map(|text| bytes_field(1, text.as_bytes())));
        keys.push(2 * keys.len() as u8 + 1);
        values.push(2 * keys.len() as u8);
    }
    let tags = if keys.is_empty() {
        Vec::new()
    } else {
        [bytes_field(2, &keys), bytes_field(3, &values)].concat()
    };
    let tagged = |element: Vec<u8>| bytes_field(kind, &[&element[..], &tags].concat());
    let group: Vec<u8> = elements.into_iter().flat_map(tagged).collect();
    frame("OSMData", &[bytes_field(1, &strings), bytes_field(2, &group)].concat())
}

fn frame(kind: &str, content: &[u8]) -> Vec<u8> {
    let blob = bytes_field(1, content);
    let header = [bytes_field(1, kind.as_bytes()), number_field(3, blob.len() as u64)].concat();
    [&(header.len() as u32).to_be_bytes()[..], &header, &blob].concat()
}
