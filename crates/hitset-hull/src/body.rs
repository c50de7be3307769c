//! What the layers and tiles need to know of a shape, and how it is seen from each side of a tile.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use hitset_online::geom::Frame;
use hitset_online::{Point, Template};

use crate::chart::Chart;
use crate::convex::ConvexCap;
use crate::outline::{Outline, is_sliver};
use crate::pair::GoodPair;
use crate::ranking::depth_limit;
use crate::widening::Widening;

/// One of the four directions in which a range can reach past its tile.
///
/// Seen from a side, the line is horizontal, the sites lie above it, and whatever a range holds
/// above the line, it also holds straight below that, down to the line.
#[derive(Clone, Debug)]
pub(crate) struct Side {
    axis: usize,
    sign: f64,
    shear: f64,
    /// `None` for a disk.
    pub cap: Option<ConvexCap>,
}

impl Side {
    pub const UP: Self = Self { axis: 1, sign: 1.0, shear: 0.0, cap: None };

    fn all() -> [Self; 4] {
        [(1, 1.0), (1, -1.0), (0, 1.0), (0, -1.0)].map(|(axis, sign)| Self {
            axis,
            sign,
            ..Self::UP
        })
    }

    /// Chart coordinates as (along, up).
    #[inline]
    pub fn view(&self, at: [f64; 2]) -> [f64; 2] {
        [at[1 - self.axis] - self.shear * at[self.axis], self.sign * at[self.axis]]
    }

    /// (along, up) as chart coordinates.
    pub fn unview(&self, [along, up]: [f64; 2]) -> [f64; 2] {
        let mut at = [self.sign * up; 2];
        at[1 - self.axis] = along + self.shear * self.sign * up;
        at
    }
}

/// What the layers and tiles need to know of a shape.
#[derive(Clone, Debug)]
pub(crate) struct Body {
    pub frame: Frame,
    /// Only for a sliver. It comes before the frame.
    pub widening: Option<Widening>,
    /// In the template's coordinates, or from its first vertex after any widening.
    pub centre: [f64; 2],
    /// The side, in the chart, of a tile that a range of size 1 covers from any centre in it.
    pub tile: f64,
    /// How many tiles a range of size 2 reaches from its centre, rounded up with room for error.
    pub reach: f64,
    pub sides: [Side; 4],
}

impl Body {
    pub fn disk() -> Self {
        Self::round(Frame::IDENTITY)
    }

    fn round(frame: Frame) -> Self {
        let reach = (2.0 * SQRT_2).ceil();
        Self {
            frame,
            widening: None,
            centre: [0.0; 2],
            tile: frame.unit() * FRAC_1_SQRT_2,
            reach,
            sides: Side::all(),
        }
    }

    /// `None` unless the template is convex.
    pub fn of(template: &Template) -> Option<Self> {
        match template.as_ellipse() {
            Some([u, v]) => Some(Self::round(Frame::squaring(u, v))),
            None => Self::convex(template.convex_outline()?),
        }
    }

    fn convex(vertices: &[Point]) -> Option<Self> {
        /// Twice the 24 tiles that the proof allows, with room for rounding.
        const PROVED_REACH: f64 = 49.0;
        let of = |widening| Self::of_outline(&Outline::new(vertices, widening));
        let plain = if is_sliver(vertices) { None } else { of(None) };
        // Only rounding can leave a polygon farther out than that, and only if it is nearly a sliver.
        plain.filter(|body| body.reach <= PROVED_REACH).or_else(|| of(Some(Widening::of(vertices))))
    }

    fn of_outline(outline: &Outline) -> Option<Self> {
        /// The usual pair does this well on all but odd polygons, and then saves a quadratic search.
        const GOOD_REACH: f64 = 12.0;
        let diameters = outline.diameters();
        let usual = diameters.usual_pair().and_then(|pair| Self::with_pair(outline, &pair));
        if usual.as_ref().is_some_and(|body| body.reach <= GOOD_REACH) {
            return usual;
        }
        let proved =
            diameters.proved_pairs().into_iter().filter_map(|pair| Self::with_pair(outline, &pair));
        usual.into_iter().chain(proved).min_by(|a, b| a.reach.total_cmp(&b.reach))
    }

    pub fn with_pair(outline: &Outline, pair: &GoodPair) -> Option<Self> {
        /// A layer's ranges are up to twice as large as its smallest, and the rest is room for rounding.
        const LARGEST_SIZE: f64 = 2.01;
        let Outline { vertices, widening, ref images } = *outline;
        let frame = Frame::squaring(pair.spans[0], pair.spans[1]);
        let in_tiles = |&[x, y]: &[f64; 2]| {
            frame.map([x - pair.centre[0], y - pair.centre[1]]).map(|v| v / frame.unit())
        };
        let mut sides = Side::all();
        let mut extent: f64 = 0.0;
        for side in &mut sides {
            // Lines across this axis run along the other chord.
            let [from, to] = pair.tangents[1 - side.axis];
            let edge =
                widening.map_or([to[0] - from[0], to[1] - from[1]], |map| map.map([from, to]));
            let tangent = frame.map(edge);
            side.shear = tangent[1 - side.axis] / tangent[side.axis];
            let seen = images.iter().flat_map(|image| side.view(in_tiles(image)));
            extent = seen.fold(extent, |most, v| most.max(v.abs()));
            let rises = side.view(tangent)[1] > 0.0;
            let left_of_edge_is_later = side.view(frame.map([-edge[1], edge[0]]))[0] > 0.0;
            let up = if rises { [from, to] } else { [to, from] };
            side.cap = Some(ConvexCap::new(vertices, up, rises != left_of_edge_is_later)?);
        }
        let reach = (LARGEST_SIZE * extent).ceil();
        reach.is_finite().then_some(Self {
            frame,
            widening,
            centre: pair.centre,
            tile: frame.unit(),
            reach,
            sides,
        })
    }

    pub fn chart(&self) -> Chart {
        self.widening
            .map_or(Chart::Linear(self.frame), |widening| Chart::Widened(widening, self.frame))
    }

    /// How many tiles long the stretches are into which each line is cut. The centres of one
    /// layer's ranges round a site then fall in at most two stretches of a line.
    pub fn stretch(&self) -> f64 {
        2.0 * self.reach + 2.0
    }

    /// The most sites that `ranked-hull` opens for the ranges of one layer that share a site.
    ///
    /// Each tile near the site is used once. Otherwise the site lies beyond a side of the range's
    /// tile, on one of 4·reach lines and two stretches of each. Each stretch takes at most `depth`
    /// such steps, and a step opens at most `picks` sites.
    pub fn layer_limit(&self, sites: usize, picks: usize) -> f64 {
        (2.0 * self.reach + 1.0).powi(2)
            + 4.0 * self.reach * 2.0 * depth_limit(sites) * picks as f64
    }
}
