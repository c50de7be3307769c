//! What a picture holds, layer by layer.

use hitset_geom::{Point, Range, Space};

use crate::{Colour, Symbol};

/// A colour. These stay apart for readers with colour blindness.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ink {
    /// For the background.
    Grey,
    /// For the main subject.
    Blue,
    /// For a second subject.
    Orange,
    /// For a third.
    Green,
    /// For what went wrong.
    Red,
}

impl From<Ink> for Colour {
    fn from(ink: Ink) -> Self {
        Self::new(match ink {
            Ink::Grey => 0x9aa0a6,
            Ink::Blue => 0x0b5cad,
            Ink::Orange => 0xe69f00,
            Ink::Green => 0x009e73,
            Ink::Red => 0xd1350f,
        })
    }
}

/// A symbol's place, size and name.
#[derive(Clone, Debug)]
pub struct Placed {
    pub(crate) point: Point,
    pub(crate) size: f64,
    pub(crate) name: String,
}

impl Placed {
    /// `size` is half the symbol's width in pixels.
    pub fn new(point: Point, size: f64, name: impl Into<String>) -> Self {
        Self { point, size, name: name.into() }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
    Dots(Vec<Point>),
    Marks(Vec<(Point, String)>),
    Crosses(Vec<(Point, String)>),
    Ranges(Vec<Range>),
    Lines(Vec<Vec<Point>>),
    Symbols(Symbol, Vec<Placed>),
    /// Their centres, and the width and the height of each.
    Cells(Vec<Point>, [f64; 2]),
    /// With their width in pixels.
    Backdrop(Vec<Vec<Point>>, f64),
    Names(Vec<Placed>),
}

#[derive(Clone, Debug)]
pub(crate) struct Layer {
    pub label: String,
    pub colour: Colour,
    pub content: Content,
}

/// A picture, as layers that are drawn in the order given. Each layer has a label in the legend,
/// unless that label is empty.
///
/// The plane is drawn with equal scales on both axes. Longitude and latitude are drawn in the
/// azimuthal equidistant projection about their middle, or on a plain grid if they span the globe.
#[derive(Clone, Debug)]
pub struct Picture {
    pub(crate) title: String,
    pub(crate) space: Space,
    pub(crate) layers: Vec<Layer>,
}

impl Picture {
    /// An empty picture.
    pub fn new(title: impl Into<String>, space: Space) -> Self {
        Self { title: title.into(), space, layers: Vec::new() }
    }

    fn add(
        &mut self,
        label: impl Into<String>,
        colour: impl Into<Colour>,
        content: Content,
    ) -> &mut Self {
        self.layers.push(Layer { label: label.into(), colour: colour.into(), content });
        self
    }

    /// Adds small dots. The picture always shows all dots and marks.
    pub fn dots(
        &mut self,
        label: impl Into<String>,
        ink: Ink,
        points: impl IntoIterator<Item = Point>,
    ) -> &mut Self {
        self.add(label, ink, Content::Dots(points.into_iter().collect()))
    }

    /// Adds larger dots, with names that show on hovering unless there are thousands.
    pub fn marks<S: Into<String>>(
        &mut self,
        label: impl Into<String>,
        ink: Ink,
        marks: impl IntoIterator<Item = (Point, S)>,
    ) -> &mut Self {
        self.add(label, ink, Content::Marks(named(marks)))
    }

    /// Adds named crosses. One that is far from all dots and marks is drawn at the picture's edge.
    pub fn crosses<S: Into<String>>(
        &mut self,
        label: impl Into<String>,
        ink: Ink,
        crosses: impl IntoIterator<Item = (Point, S)>,
    ) -> &mut Self {
        self.add(label, ink, Content::Crosses(named(crosses)))
    }

    /// Adds ranges, outlined and lightly filled. A custom range is drawn as its bounding box.
    pub fn ranges(
        &mut self,
        label: impl Into<String>,
        ink: Ink,
        ranges: impl IntoIterator<Item = Range>,
    ) -> &mut Self {
        self.add(label, ink, Content::Ranges(ranges.into_iter().collect()))
    }

    /// Adds open chains of straight lines.
    pub fn lines(
        &mut self,
        label: impl Into<String>,
        ink: Ink,
        lines: impl IntoIterator<Item = Vec<Point>>,
    ) -> &mut Self {
        self.add(label, ink, Content::Lines(lines.into_iter().collect()))
    }

    /// Adds symbols, each of its own size. Their names show on hovering unless there are thousands.
    pub fn symbols(
        &mut self,
        label: impl Into<String>,
        symbol: Symbol,
        all: Vec<Placed>,
    ) -> &mut Self {
        self.add(label, symbol.stroke(), Content::Symbols(symbol, all))
    }

    /// Adds filled cells of a surface. `sides` are the width and the height of each, in the coordinates' unit.
    pub fn cells(
        &mut self,
        label: impl Into<String>,
        colour: Colour,
        centres: Vec<Point>,
        sides: [f64; 2],
    ) -> &mut Self {
        self.add(label, colour, Content::Cells(centres, sides))
    }

    /// Adds lines of a width in pixels, such as roads or borders. All their vertices are drawn, but the view
    /// is not widened for them.
    pub fn backdrop(
        &mut self,
        label: impl Into<String>,
        colour: Colour,
        width: f64,
        lines: Vec<Vec<Point>>,
    ) -> &mut Self {
        self.add(label, colour, Content::Backdrop(lines, width))
    }

    /// Writes names below their symbols, from the first on and as far as they have room.
    pub fn names(&mut self, colour: Colour, all: Vec<Placed>) -> &mut Self {
        self.add("", colour, Content::Names(all))
    }
}

fn named<S: Into<String>>(items: impl IntoIterator<Item = (Point, S)>) -> Vec<(Point, String)> {
    items.into_iter().map(|(point, name)| (point, name.into())).collect()
}
