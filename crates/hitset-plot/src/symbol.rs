//! Colours, and the symbols that stand for kinds of place.

use std::fmt;

/// A colour of the caller's own. It displays as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(u32);

impl Colour {
    /// From red, green and blue, as in `0x0b5cad`.
    pub const fn new(rgb: u32) -> Self {
        Self(rgb & 0xff_ff_ff)
    }

    /// The opaque colour that this one has on white, with an opacity from 0 to 1.
    pub fn paled(self, opacity: f64) -> Self {
        let [_, channels @ ..] = self.0.to_be_bytes();
        let [red, green, blue] =
            channels.map(|own| (255.0 - opacity * f64::from(255 - own)).round() as u8);
        Self(u32::from_be_bytes([0, red, green, blue]))
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "#{:06x}", self.0)
    }
}

/// The shape of a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Glyph {
    /// ●
    Dot,
    /// ◆
    Diamond,
    /// ■
    Square,
    /// ▲
    Triangle,
    /// ▼
    Wedge,
    /// ×. One that is far from all other symbols is drawn at the picture's edge.
    Cross,
    /// +
    Plus,
}

impl Glyph {
    /// Its strokes, as chains of corners in half-widths from the middle, with y downwards. A dot has none.
    pub fn strokes(self) -> &'static [&'static [[f64; 2]]] {
        match self {
            Self::Dot => &[],
            Self::Diamond => &[&[[0.0, -1.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]]],
            Self::Square => &[&[[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]]],
            Self::Triangle => &[&[[0.0, -1.1], [1.0, 0.7], [-1.0, 0.7], [0.0, -1.1]]],
            Self::Wedge => &[&[[0.0, 1.1], [-1.0, -0.7], [1.0, -0.7], [0.0, 1.1]]],
            Self::Cross => &[&[[-1.0, -1.0], [1.0, 1.0]], &[[-1.0, 1.0], [1.0, -1.0]]],
            Self::Plus => &[&[[-1.0, 0.0], [1.0, 0.0]], &[[0.0, -1.0], [0.0, 1.0]]],
        }
    }
}

/// A shape with its colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol {
    glyph: Glyph,
    fill: Option<Colour>,
    stroke: Colour,
}

impl Symbol {
    /// A shape that is outlined in one colour, and may be filled with another.
    pub const fn new(glyph: Glyph, fill: Option<Colour>, stroke: Colour) -> Self {
        Self { glyph, fill, stroke }
    }

    /// Its shape.
    pub fn glyph(self) -> Glyph {
        self.glyph
    }

    /// The colour inside it, if it is filled.
    pub fn fill(self) -> Option<Colour> {
        self.fill
    }

    /// The colour of its lines.
    pub fn stroke(self) -> Colour {
        self.stroke
    }
}
