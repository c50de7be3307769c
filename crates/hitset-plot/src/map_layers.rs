//! Writes the layers of a thematic map as SVG: symbols, cells, a backdrop of lines, and names.

use std::collections::HashSet;

use hitset_geom::Point;

use crate::picture::Placed;
use crate::view::{View, WIDTH};
use crate::xml::{chain, escaped, paths, tooltip};
use crate::{Colour, Glyph, Symbol};

/// Of more symbols than this in a layer, an even sample is drawn.
pub(crate) const MOST_SYMBOLS: usize = 20_000;
/// More symbols than this have no names to show on hovering.
const MOST_NAMED: usize = 4000;

pub(crate) fn style_of(symbol: Symbol) -> String {
    let (fill, width) = match symbol.fill() {
        Some(colour) => (colour.to_string(), 0.6),
        None => ("none".to_owned(), 1.1),
    };
    format!(r#"fill="{fill}" stroke="{}" stroke-width="{width}""#, symbol.stroke())
}

/// The path of a glyph at a pixel, with half its width.
pub(crate) fn traced(glyph: Glyph, [x, y]: [f64; 2], size: f64) -> String {
    if glyph == Glyph::Dot {
        // An arc that ends right by its start is a whole circle.
        return format!("M{x:.1} {:.1}a{size:.1} {size:.1} 0 1 0 .01 0z", y - size);
    }
    let corner =
        |[right, down]: &[f64; 2]| format!("{:.1} {:.1}", x + right * size, y + down * size);
    let stroke = |corners: &&[[f64; 2]]| {
        format!("M{}", corners.iter().map(corner).collect::<Vec<_>>().join(" "))
    };
    glyph.strokes().iter().map(stroke).collect()
}

pub(crate) fn symbols(glyph: Glyph, all: &[Placed], view: &View) -> String {
    const EDGE: f64 = 4.0;
    let path = |own: &Placed| {
        let [x, y] = view.pixel(own.point.xy());
        traced(glyph, [x.clamp(EDGE, WIDTH - EDGE), y.clamp(EDGE, view.height - EDGE)], own.size)
    };
    if all.len() <= MOST_NAMED {
        let named =
            |own: &Placed| format!("<path d=\"{}\">{}</path>\n", path(own), tooltip(&own.name));
        return all.iter().map(named).collect();
    }
    paths(all.iter().step_by(all.len().div_ceil(MOST_SYMBOLS)).map(path))
}

/// `sides` are a cell's width and height in the picture's coordinates.
pub(crate) fn cells(centres: &[Point], sides: [f64; 2], view: &View) -> String {
    /// In pixels. It leaves no hairline between two cells.
    const OVERLAP: f64 = 0.6;
    let mut taken = HashSet::new();
    let cell = |centre: &Point| {
        let [x, y] = centre.xy();
        let [column, row] = view.pixel([x, y]);
        let [width, height] = [[x + sides[0], y], [x, y + sides[1]]].map(|beside| {
            let [other_column, other_row] = view.pixel(beside);
            libm::hypot(other_column - column, other_row - row) + OVERLAP
        });
        let (left, top) = (column - width / 2.0, row - height / 2.0);
        let is_new = taken.insert([column, row].map(|own| (2.0 * own) as i64));
        is_new.then(|| format!("M{left:.1} {top:.1}h{width:.1}v{height:.1}h-{width:.1}z"))
    };
    paths(centres.iter().filter_map(cell))
}

pub(crate) fn backdrop(lines: &[Vec<Point>], view: &View) -> String {
    paths(lines.iter().map(|line| chain(line.iter().map(|point| point.xy()), view)))
}

/// Writes each name that has room beside those before it.
pub(crate) fn names(all: &[Placed], colour: Colour, view: &View) -> String {
    const MOST_WRITTEN: usize = 60;
    const LONGEST_NAME: usize = 30;
    /// In pixels: a letter's mean width, a line's height, and the room that is left round a name.
    const LETTER: f64 = 6.5;
    const LINE: f64 = 12.0;
    const ROOM: f64 = 10.0;
    let (mut boxes, mut texts) = (Vec::<[f64; 4]>::new(), String::new());
    for Placed { point, size, name } in all {
        let [x, y] = view.pixel(point.xy());
        let half_width = LETTER * name.chars().take(LONGEST_NAME).count() as f64 / 2.0;
        let baseline = y + size + LINE;
        let [left, top, right, bottom] =
            [x - half_width, baseline - LINE, x + half_width, baseline];
        let is_clear_of = |other: &[f64; 4]| {
            left > other[2] + ROOM
                || right < other[0] - ROOM
                || top > other[3] + ROOM
                || bottom < other[1] - ROOM
        };
        let is_in_view = left > 0.0 && top > 0.0 && right < WIDTH && bottom < view.height;
        if is_in_view && boxes.len() < MOST_WRITTEN && boxes.iter().all(is_clear_of) {
            boxes.push([left, top, right, bottom]);
            texts += &format!(
                "<text x=\"{x:.1}\" y=\"{baseline:.1}\">{}</text>\n",
                escaped(name, LONGEST_NAME)
            );
        }
    }
    format!(
        "<g font-size=\"11\" text-anchor=\"middle\" fill=\"{colour}\" stroke=\"#fff\" stroke-width=\"2.5\" paint-order=\"stroke\">\n{texts}</g>\n"
    )
}
