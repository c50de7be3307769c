//! A shortcut for the commonest WKT: one polygon with two coordinates to a vertex.
//!
//! The general parser takes five times as long, which would be most of a run on polygon requests.

use super::rings::Ring;

/// The rings, or `None` for anything else, good or bad, which the general parser then judges.
pub(super) fn rings(text: &str) -> Option<Vec<Ring>> {
    let mut rest = after(text.as_bytes().strip_prefix(b"POLYGON")?, b'(')?;
    let mut rings = Vec::with_capacity(1);
    loop {
        let (ring, after_ring) = ring(after(rest, b'(')?)?;
        rings.push(ring);
        match after_ring.trim_ascii() {
            b")" => return Some(rings),
            _ => rest = after(after_ring, b',')?,
        }
    }
}

/// What follows a mark, if that comes next.
fn after(text: &[u8], mark: u8) -> Option<&[u8]> {
    text.trim_ascii_start().strip_prefix(&[mark])
}

/// The vertices up to a closing bracket, and what follows that.
fn ring(text: &[u8]) -> Option<(Ring, &[u8])> {
    let end = memchr::memchr(b')', text)?;
    let mut rest = &text[..end];
    let mut vertices = Vec::with_capacity(1 + memchr::memchr_iter(b',', rest).count());
    loop {
        let (x, after_x) = number(rest)?;
        let (y, after_y) = number(after_x.strip_prefix(b" ")?)?;
        vertices.push([x, y]);
        if after_y.is_empty() {
            return Some((vertices, &text[end + 1..]));
        }
        rest = after(after_y, b',')?;
    }
}

fn number(text: &[u8]) -> Option<(f64, &[u8])> {
    let text = text.trim_ascii_start();
    let (value, length) = fast_float2::parse_partial::<f64, _>(text).ok()?;
    value.is_finite().then(|| (value, &text[length..]))
}

#[cfg(test)]
mod tests {
    use std::str::FromStr;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use wkt::Wkt;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(0), ..Default::default() })]
        #[test]
        fn what_it_takes_the_general_parser_reads_alike(at in 7_usize..48, stray in "[ (),.e1-]{0,2}") {
            let mut text = "POLYGON((0 0,4.5 0, -4e1 4,0 0),(1 1,2 1,1 2,1 1))".to_owned();
            text.insert_str(at, &stray);
            let quick = super::rings(&text);
            prop_assert!(quick.is_some() || !stray.is_empty());
            if let Some(quick) = quick {
                let Ok(Wkt::Polygon(polygon)) = Wkt::<f64>::from_str(&text) else { panic!("{text}") };
                let vertices = |ring: &wkt::types::LineString| ring.coords().iter().map(|at| [at.x, at.y]).collect();
                prop_assert_eq!(quick, polygon.rings().iter().map(vertices).collect::<Vec<Vec<_>>>());
            }
        }
    }
}
