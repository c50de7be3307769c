//! The pieces of SVG that every layer is made of.

use crate::view::View;

/// Text that is safe in XML, cut to a length in characters.
pub(crate) fn escaped(text: &str, most: usize) -> String {
    let safe = |c: char| match c {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '"' => "&quot;".to_owned(),
        // XML has no way to write most control characters.
        '\u{fffe}' | '\u{ffff}' | '\0'..='\x1f' => '\u{fffd}'.into(),
        _ => c.into(),
    };
    text.chars().take(most).map(safe).collect()
}

/// A name that shows on hovering, unless it is empty.
pub(crate) fn tooltip(name: &str) -> String {
    const LONGEST: usize = 60;
    if name.is_empty() {
        String::new()
    } else {
        format!("<title>{}</title>", escaped(name, LONGEST))
    }
}

/// Many shapes as a few paths. Some XML parsers refuse very long attributes.
pub(crate) fn paths(shapes: impl Iterator<Item = String>) -> String {
    const IN_A_PATH: usize = 2000;
    let shapes: Vec<_> = shapes.collect();
    shapes.chunks(IN_A_PATH).map(|some| format!("<path d=\"{}\"/>\n", some.concat())).collect()
}

pub(crate) fn chain(points: impl Iterator<Item = [f64; 2]>, view: &View) -> String {
    let mut pixels: Vec<_> =
        points.map(|at| view.pixel(at)).map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
    pixels.dedup();
    if pixels.is_empty() { String::new() } else { format!("M{}", pixels.join(" ")) }
}
