//! A site's key on a curved body itself, for sites that its outline is too coarse to tell apart.

use hitset_online::Template;
use hitset_online::geom::Rim;
use hitset_online::geom::exact::orientation;
use ordered_float::OrderedFloat;

use crate::convex::ConvexCap;

type Vector = [f64; 2];

/// The part of a curved body that faces up, extended downwards between the walls of its outline's cap.
#[derive(Clone, Copy)]
pub(crate) struct CurvedCap<'a> {
    pub template: &'a Template,
    /// A point well inside the body.
    pub centre: Vector,
    pub outline: &'a ConvexCap,
}

/// The least and the greatest size at which the three sites are tried, where the body's is 1.
const SIZES: [f64; 2] = [1e-24, 1e18];

fn distance(a: Vector, b: Vector) -> f64 {
    libm::hypot(a[0] - b[0], a[1] - b[1])
}

impl<'a> CurvedCap<'a> {
    /// The border above a position on the outline's cap, which counts its corners from the right.
    fn rim(&self, position: f64) -> Option<Rim<'a>> {
        self.template.rim(self.centre, self.outline.point_at(position))
    }

    fn holds(&self, rim: &Rim, step: Vector) -> bool {
        rim.holds_after(step) || self.outline.has_below(rim.after(step))
    }

    /// As [`ConvexCap::key`], to the precision of the body's own answers.
    ///
    /// It seeks the greatest shrinking of the three sites at which they fit, with the middle one on the border.
    /// Each trial halves either the range of that shrinking, or the stretch of border where it is found.
    pub fn key(&self, sites: [Vector; 3]) -> Option<OrderedFloat<f64>> {
        let [right, middle, left] = self.outline.in_face_order(sites);
        if orientation(right, middle, left).is_lt() {
            return None;
        }
        let mut stretch = [0.0, self.outline.edge_count() as f64];
        let [right_end, left_end] = stretch.map(|position| self.outline.point_at(position));
        let to_body_size = distance(right_end, left_end) / distance(right, left);
        let [least, greatest] = SIZES.map(|size| (size * to_body_size).min(f64::MAX));
        let mut shrinking = [0.0, greatest];
        let mut position = stretch[0].midpoint(stretch[1]);
        let mut rim = self.rim(position)?;
        loop {
            // Coming from above, no trial is much smaller than the answer, where rounding could mislead it.
            let factor = shrinking[0].midpoint(shrinking[1]);
            if !(shrinking[0].max(least) < factor && factor < shrinking[1]) {
                break;
            }
            let fits = [right, left]
                .map(|site| self.holds(&rim, [0, 1].map(|i| factor * (site[i] - middle[i]))));
            match fits {
                [true, true] => shrinking[0] = factor,
                [false, false] => shrinking[1] = factor,
                // The middle site must slide away from the one that does not fit.
                [fits_on_the_right, _] => {
                    stretch[usize::from(fits_on_the_right)] = position;
                    let next = stretch[0].midpoint(stretch[1]);
                    if next - stretch[0] > f64::EPSILON && next < stretch[1] {
                        (position, rim) = (next, self.rim(next)?);
                    } else {
                        shrinking[1] = factor;
                    }
                }
            }
        }
        Some(1.0 / shrinking[0]).filter(|scale| scale.is_finite()).map(OrderedFloat)
    }
}
