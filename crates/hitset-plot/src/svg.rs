//! Writes a picture as SVG.

use std::collections::BTreeSet;

use hitset_geom::{Bounds, Point, Range, Space};

use crate::outline::rings;
use crate::picture::{Content, Layer};
use crate::view::{Projection, View, WIDTH};
use crate::xml::{chain, escaped, tooltip};
use crate::{Glyph, Picture, map_layers};

const TITLE_HEIGHT: f64 = 36.0;
const ROW_HEIGHT: f64 = 22.0;
/// Of more named points, ranges or lines than this in a layer, names are dropped or a sample drawn.
const MOST_ITEMS: usize = 4000;
/// A layer's ranges or lines share about this many vertices.
const MOST_VERTICES: usize = 100_000;

/// At most `MOST_ITEMS`, evenly spread.
fn sample<T>(items: &[T]) -> impl ExactSizeIterator<Item = &T> {
    items.iter().step_by(items.len().div_ceil(MOST_ITEMS).max(1))
}

/// The points that must be in view.
fn core(picture: &Picture) -> impl Iterator<Item = Point> {
    picture.layers.iter().flat_map(|layer| -> Box<dyn Iterator<Item = Point>> {
        match &layer.content {
            Content::Dots(points) => Box::new(points.iter().copied()),
            Content::Marks(marks) => Box::new(marks.iter().map(|mark| mark.0)),
            Content::Symbols(symbol, all) if symbol.glyph() != Glyph::Cross => {
                Box::new(all.iter().map(|own| own.point))
            }
            Content::Cells(centres, _) => Box::new(centres.iter().copied()),
            _ => Box::new(std::iter::empty()),
        }
    })
}

fn view(picture: &Picture) -> View {
    let extra = picture.layers.iter().flat_map(|layer| -> Box<dyn Iterator<Item = [f64; 2]>> {
        match &layer.content {
            Content::Crosses(crosses) => Box::new(sample(crosses).map(|cross| cross.0.xy())),
            Content::Symbols(_, all) => Box::new(sample(all).map(|own| own.point.xy())),
            Content::Lines(lines) => Box::new(sample(lines).flatten().map(|point| point.xy())),
            Content::Ranges(ranges) => {
                let bounded = sample(ranges).filter(|range| !matches!(range, Range::HalfPlane(_)));
                Box::new(
                    bounded
                        .flat_map(|range| rings(range, picture.space, &Bounds::EVERYTHING))
                        .flatten(),
                )
            }
            _ => Box::new(std::iter::empty()),
        }
    });
    let projection = Projection::for_points(picture.space, core(picture));
    let flat = Bounds::around(core(picture).map(|point| projection.flatten(point.xy())));
    View::new(projection, flat, extra.map(|at| projection.flatten(at)))
}

impl Picture {
    /// The picture as a standalone SVG document.
    pub fn to_svg(&self) -> String {
        render(self)
    }
}

fn render(picture: &Picture) -> String {
    let view = view(picture);
    let layers: String =
        picture.layers.iter().map(|layer| draw(layer, picture.space, &view)).collect();
    let (legend, rows) = legend(&picture.layers);
    let (title, map_height) = (escaped(&picture.title, 200), view.height);
    let (legend_top, (bar, length)) = (TITLE_HEIGHT + map_height + 20.0, view.scale_bar());
    let title_size = title_size(&picture.title);
    let (height, bar_start) = (legend_top + ROW_HEIGHT * rows, WIDTH - 16.0 - bar);
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13" stroke-linecap="round" stroke-linejoin="round">
<title>{title}</title>
<rect width="{WIDTH}" height="{height}" fill="#fff"/>
<text x="16" y="24" font-size="{title_size}" font-weight="bold">{title}</text>
<svg y="{TITLE_HEIGHT}" width="{WIDTH}" height="{map_height}">
{layers}</svg>
<g id="legend" transform="translate(16 {legend_top})">
{legend}</g>
<g id="scale" transform="translate({bar_start:.1} {legend_top})"><path d="M0 -4v6h{bar:.1}v-6" fill="none" stroke="#000"/><text x="{bar:.1}" y="17" text-anchor="end">{length}</text></g>
</svg>
"##
    )
}

/// A long title is set smaller, so that it fits.
fn title_size(title: &str) -> f64 {
    /// A bold letter's mean width, as a share of the font's size.
    const LETTER: f64 = 0.6;
    (WIDTH / (LETTER * title.chars().count() as f64)).floor().clamp(8.0, 16.0)
}

fn marks(all: &[(Point, String)], view: &View) -> String {
    let radius = if all.len() < 300 { 4.0 } else { 1.8 };
    let mark = |(point, text): &(Point, String)| {
        let [x, y] = view.pixel(point.xy());
        format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\">{}</circle>\n", tooltip(text))
    };
    all.iter().map(mark).collect()
}

/// A cross that lies outside the view is drawn at its edge.
fn crosses(all: &[(Point, String)], view: &View) -> String {
    const INSET: f64 = 4.0;
    let cross = |(point, text): &(Point, String)| {
        let [x, y] = view.pixel(point.xy());
        let (x, y) = (x.clamp(INSET, WIDTH - INSET), y.clamp(INSET, view.height - INSET));
        format!("<path d=\"M{x:.1} {y:.1}{CROSS}\">{}</path>\n", tooltip(text))
    };
    sample(all).map(cross).collect()
}

fn lines(all: &[Vec<Point>], view: &View) -> String {
    let share = MOST_VERTICES / sample(all).len().max(1);
    let line = |line: &Vec<Point>| {
        let vertices = line.iter().map(|point| point.xy()).step_by(line.len() / share + 1);
        format!("<path d=\"{}\"/>\n", chain(vertices, view))
    };
    sample(all).map(line).collect()
}

fn draw(layer: &Layer, space: Space, view: &View) -> String {
    let colour = layer.colour;
    let (style, body): (String, String) = match &layer.content {
        Content::Dots(points) => (
            format!(r#"stroke="{colour}""#),
            dots(points.iter().copied(), if points.len() < 500 { 5.0 } else { 1.6 }, view),
        ),
        Content::Marks(marks) if marks.len() > MOST_ITEMS => {
            (format!(r#"stroke="{colour}""#), dots(marks.iter().map(|mark| mark.0), 1.9, view))
        }
        Content::Marks(all) => (format!(r#"fill="{colour}""#), marks(all, view)),
        Content::Crosses(all) => {
            (format!(r#"stroke="{colour}" stroke-width="1.6""#), crosses(all, view))
        }
        Content::Ranges(ranges) => {
            let share = MOST_VERTICES / sample(ranges).len().max(1);
            let opacity = if ranges.len() < 300 { 0.8 } else { 0.35 };
            let style = format!(
                r#"stroke="{colour}" stroke-opacity="{opacity}" stroke-width="0.8" fill="{colour}" fill-opacity="0.07" fill-rule="evenodd""#
            );
            (style, sample(ranges).map(|range| outline(range, space, share, view)).collect())
        }
        Content::Lines(all) => {
            (format!(r#"stroke="{colour}" stroke-width="1.4" fill="none""#), lines(all, view))
        }
        Content::Symbols(symbol, all) => {
            (map_layers::style_of(*symbol), map_layers::symbols(symbol.glyph(), all, view))
        }
        Content::Cells(centres, sides) => {
            (format!(r#"fill="{colour}""#), map_layers::cells(centres, *sides, view))
        }
        Content::Backdrop(lines, width) => (
            format!(r#"stroke="{colour}" stroke-width="{width}" fill="none""#),
            map_layers::backdrop(lines, view),
        ),
        Content::Names(all) => return map_layers::names(all, colour, view),
    };
    format!("<g {style}>\n{body}</g>\n")
}

const CROSS: &str = "m-3 -3l6 6m0 -6l-6 6";

/// One path of dots. A crowd is thinned on a grid that coarsens until the dots are few enough.
fn dots(points: impl Iterator<Item = Point>, width: f64, view: &View) -> String {
    let mut cells: BTreeSet<_> =
        points.map(|point| view.pixel(point.xy()).map(|v| v.round() as i32)).collect();
    for pitch in 2.. {
        if cells.len() <= 100_000 {
            break;
        }
        cells = cells.iter().map(|cell| cell.map(|v| v - v.rem_euclid(pitch))).collect();
    }
    let cells: Vec<_> = cells.iter().map(|[x, y]| format!("M{x} {y}h0")).collect();
    // Some XML parsers refuse very long attributes.
    cells
        .chunks(5000)
        .map(|chunk| format!("<path stroke-width=\"{width}\" d=\"{}\"/>\n", chunk.concat()))
        .collect()
}

fn outline(range: &Range, space: Space, most_vertices: usize, view: &View) -> String {
    if let Range::Disk(disk) = range {
        let ([x, y], radius) = (
            view.pixel(hitset_geom::Region::centre(disk).xy()),
            disk.radius() / view.units_per_pixel,
        );
        return format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{:.1}\"/>\n", radius.min(2e6));
    }
    let rings = rings(range, space, &view.window());
    let stride = rings.iter().map(Vec::len).sum::<usize>() / most_vertices + 1;
    let visible = rings.iter().filter(|ring| ring.len() > stride);
    format!(
        "<path d=\"{}\"/>\n",
        visible
            .map(|ring| chain(ring.iter().copied().step_by(stride), view) + "z")
            .collect::<String>()
    )
}

/// The legend, and how many rows it takes. It leaves room for the scale bar on the right.
fn legend(layers: &[Layer]) -> (String, f64) {
    let (mut out, mut x, mut row) = (String::new(), 0.0, 0.0);
    for layer in layers.iter().filter(|layer| !layer.label.is_empty()) {
        let colour = layer.colour;
        let (symbol, count) = match &layer.content {
            Content::Dots(_) => (format!(r#"<circle cx="6" r="2" fill="{colour}"/>"#), 0),
            Content::Marks(_) => (format!(r#"<circle cx="6" r="4" fill="{colour}"/>"#), 0),
            Content::Crosses(items) => (
                format!(r#"<path d="M6 0{CROSS}" stroke="{colour}" stroke-width="1.6"/>"#),
                items.len(),
            ),
            Content::Ranges(items) => (
                format!(
                    r#"<rect y="-6" width="12" height="12" rx="3" stroke="{colour}" fill="{colour}" fill-opacity="0.15"/>"#
                ),
                items.len(),
            ),
            Content::Lines(items) => {
                (format!(r#"<path d="M0 0h12" stroke="{colour}" stroke-width="2"/>"#), items.len())
            }
            Content::Symbols(symbol, all) => {
                let path = map_layers::traced(symbol.glyph(), [6.0, 0.0], 5.0);
                (format!(r#"<path d="{path}" {}/>"#, map_layers::style_of(*symbol)), all.len())
            }
            Content::Cells(..) => {
                (format!(r#"<rect y="-6" width="12" height="12" fill="{colour}"/>"#), 0)
            }
            Content::Backdrop(..) | Content::Names(_) => {
                (format!(r#"<path d="M0 0h12" stroke="{colour}" stroke-width="2"/>"#), 0)
            }
        };
        let most = match layer.content {
            Content::Symbols(..) => map_layers::MOST_SYMBOLS,
            _ => MOST_ITEMS,
        };
        let remark = if count > most {
            format!(" (1 in {} drawn)", count.div_ceil(most))
        } else {
            String::new()
        };
        let label = format!("{}{remark}", layer.label);
        let width = 40.0 + 7.0 * label.chars().count() as f64;
        if x > 0.0 && x + width > WIDTH - 190.0 {
            (x, row) = (0.0, row + 1.0);
        }
        out += &format!(
            "<g transform=\"translate({x} {})\">{symbol}<text x=\"18\" y=\"4\">{}</text></g>\n",
            row * ROW_HEIGHT,
            escaped(&label, 120)
        );
        x += width;
    }
    (out, row + 1.2)
}
