//! The shapes of requests on the lattice, and their integer points.

use std::fmt;
use std::sync::Arc;

use hitset_online::geom::exact::{Number, power_of_two_below};
use hitset_online::geom::sign;
use hitset_online::{Error, ErrorKind};

use crate::block::Block;
use crate::{MAX_DIMENSION, MAX_MAGNITUDE};

/// The most points that are tried one by one in an object too narrow to be sure of holding any.
const MOST_TRIED: f64 = 1e6;

/// An α-fat object of your own: it holds the cube of half-side `width` about its centre, and lies
/// in the cube of half-side `width / α`.
pub trait FatObject {
    /// The centre.
    fn centre(&self) -> &[f64];

    /// Half the side of a cube about the centre that lies inside.
    fn width(&self) -> f64;

    /// α, above 0 and at most 1.
    fn fatness(&self) -> f64;

    /// Whether an integer point is inside.
    fn contains(&self, point: &[i64]) -> bool;
}

#[derive(Clone)]
enum Shape {
    Cube,
    Ball,
    Custom(Arc<dyn FatObject + Send + Sync>),
}

/// A closed region of R^d that must hold an open integer point. Membership is exact.
#[derive(Clone)]
pub struct LatticeRange {
    shape: Shape,
    centre: Vec<f64>,
    /// A width, or a ball's radius.
    size: f64,
    /// The integer points of the bounding cube.
    pub(crate) block: Block,
}

impl LatticeRange {
    /// The axis-aligned cube with a width, which is half its side.
    pub fn cube(centre: &[f64], width: f64) -> Result<Self, Error> {
        Self::new(Shape::Cube, centre, "width", width, width)
    }

    /// The Euclidean ball with a radius.
    pub fn ball(centre: &[f64], radius: f64) -> Result<Self, Error> {
        Self::new(Shape::Ball, centre, "radius", radius, radius)
    }

    /// An object of your own. One narrower than ½ is searched point by point, so at most a million
    /// integer points may lie in its outer cube.
    pub fn custom(object: impl FatObject + Send + Sync + 'static) -> Result<Self, Error> {
        let (centre, width, fatness) = (object.centre().to_vec(), object.width(), object.fatness());
        if !(fatness > 0.0 && fatness <= 1.0) {
            return Err(Error::new(
                ErrorKind::Value,
                format!("fatness is {fatness}, but must be above 0 and at most 1"),
            ));
        }
        let range = Self::new(
            Shape::Custom(Arc::new(object)),
            &centre,
            "width",
            width,
            (width / fatness).next_up(),
        )?;
        if width < 0.5 && range.block.volume() > MOST_TRIED {
            return Err(Error::new(
                ErrorKind::Limit,
                "the object is narrower than 1/2 and spans over a million points",
            ));
        }
        Ok(range)
    }

    fn new(shape: Shape, centre: &[f64], name: &str, size: f64, reach: f64) -> Result<Self, Error> {
        check_dimension(centre.len())?;
        let refuse = |name: &str, value: f64, rule: &str| {
            Err(Error::new(ErrorKind::Value, format!("{name} is {value:?}, but {rule}")))
        };
        if let Some(axis) = centre.iter().position(|v| v.is_nan() || v.abs() > MAX_MAGNITUDE) {
            return refuse(
                &format!("x{}", axis + 1),
                centre[axis],
                "the limit on a lattice is 1e15 in magnitude",
            );
        }
        if !(0.0..=MAX_MAGNITUDE).contains(&size) || reach > MAX_MAGNITUDE {
            return refuse(name, size, "must not be negative, and the limit on a lattice is 1e15");
        }
        // The sum rounds, perhaps up to an integer that is not reached.
        let last_within = |centre: f64| {
            let floor = (centre + reach).floor();
            let overshoots =
                floor == centre + reach && sign!(|n| n(floor) - n(centre) - n(reach)).is_gt();
            floor as i64 - i64::from(overshoots)
        };
        let block = Block::from_sides(centre.iter().map(|&v| (-last_within(-v), last_within(v))));
        Ok(Self { shape, centre: centre.to_vec(), size, block })
    }

    /// The centre. Its length is the dimension.
    pub fn centre(&self) -> &[f64] {
        &self.centre
    }

    /// The width, if this is a cube.
    pub fn cube_width(&self) -> Option<f64> {
        matches!(self.shape, Shape::Cube).then_some(self.size)
    }

    /// The radius, if this is a ball.
    pub fn ball_radius(&self) -> Option<f64> {
        matches!(self.shape, Shape::Ball).then_some(self.size)
    }

    /// Whether an integer point is inside.
    pub fn contains(&self, point: &[i64]) -> bool {
        point.len() == self.centre.len()
            && self.block.holds(point)
            && match &self.shape {
                Shape::Cube => true,
                Shape::Ball => sign!(|n| {
                    let squares = point
                        .iter()
                        .zip(&self.centre)
                        .map(|(&p, &c)| (n(p as f64) - n(c)).square());
                    squares.fold(n(0.0), |sum, square| sum + square) - n(self.size).square()
                })
                .is_le(),
                Shape::Custom(object) => object.contains(point),
            }
    }

    /// False only if no point of a block is inside.
    pub(crate) fn may_meet(&self, block: &Block) -> bool {
        let gap = |((low, high), &centre): ((i64, i64), &f64)| {
            (low as f64 - centre).max(centre - high as f64).max(0.0)
        };
        // The factor is far above the rounding of a sum of MAX_DIMENSION squares.
        let in_reach = |radius: f64| {
            block.sides().zip(&self.centre).map(|axis| gap(axis).powi(2)).sum::<f64>()
                <= radius * radius * (1.0 + 1e-9)
        };
        self.block.meets(&block.low, &block.high) && self.ball_radius().is_none_or(in_reach)
    }

    /// α.
    pub(crate) fn fatness(&self) -> f64 {
        match &self.shape {
            Shape::Cube => 1.0,
            Shape::Ball => 1.0 / (self.centre.len() as f64).sqrt(),
            Shape::Custom(object) => object.fatness(),
        }
    }

    /// 2^(i+1) for a width from 2^i up to 2^(i+1), and 1 for a width below 1.
    pub(crate) fn layer_spacing(&self) -> i64 {
        if self.ball_radius().is_none() {
            return (2.0 * power_of_two_below(self.size.max(0.5))) as i64;
        }
        // A ball's width is r/√d, which is compared without taking the root.
        let fits = |g: f64| {
            sign!(|n| n(self.centre.len() as f64) * n(g).square() - n(self.size).square()).is_le()
        };
        let mut spacing = 1;
        while fits(spacing as f64) {
            spacing *= 2;
        }
        spacing
    }

    /// The nearest point to the centre whose coordinates are multiples of a power of two.
    pub(crate) fn rounded_centre(&self, spacing: i64) -> Vec<i64> {
        let round = |v: f64| v.floor() as i64 + i64::from(v - v.floor() >= 0.5);
        self.centre.iter().map(|&v| round(v / spacing as f64) * spacing).collect()
    }

    /// An integer point inside, if there is any.
    pub(crate) fn any_point(&self) -> Option<Vec<i64>> {
        let nearest = Some(self.rounded_centre(1)).filter(|point| self.contains(point));
        match self.shape {
            Shape::Custom(_) if nearest.is_none() && self.size < 0.5 => {
                self.block.points().find(|p| self.contains(p))
            }
            _ => nearest,
        }
    }
}

pub(crate) fn check_dimension(dimension: usize) -> Result<(), Error> {
    if (1..=MAX_DIMENSION).contains(&dimension) {
        return Ok(());
    }
    Err(Error::new(
        ErrorKind::Limit,
        format!("the dimension is {dimension}, and the limit is 1 to {MAX_DIMENSION}"),
    ))
}

impl fmt::Debug for LatticeRange {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self.shape {
            Shape::Cube => "Cube",
            Shape::Ball => "Ball",
            Shape::Custom(_) => "Custom",
        };
        out.debug_tuple(name).field(&self.centre).field(&self.size).finish()
    }
}
