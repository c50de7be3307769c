//! What a picture holds, layer by layer.

use hitset_geom::{Point, Range, Space};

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

#[derive(Clone, Debug)]
pub(crate) enum Content {
    Dots(Vec<Point>),
    Marks(Vec<(Point, String)>),
    Crosses(Vec<(Point, String)>),
    Ranges(Vec<Range>),
    Lines(Vec<Vec<Point>>),
}

#[derive(Clone, Debug)]
pub(crate) struct Layer {
    pub label: String,
    pub ink: Ink,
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

    fn add(&mut self, label: impl Into<String>, ink: Ink, content: Content) -> &mut Self {
        self.layers.push(Layer { label: label.into(), ink, content });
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
}

fn named<S: Into<String>>(items: impl IntoIterator<Item = (Point, S)>) -> Vec<(Point, String)> {
    items.into_iter().map(|(point, name)| (point, name.into())).collect()
}
