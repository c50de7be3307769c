//! A curved body's own border, for where its outline is too coarse.

use crate::Template;
use crate::body::border;
use crate::template::Form;

type Vector = [f64; 2];

/// A point on the border of an `lp` ball, or of a body of your own.
#[derive(Clone, Copy, Debug)]
pub struct Rim<'a> {
    form: &'a Form,
    point: Vector,
}

impl Template {
    /// Where the ray from an inner point through another meets the border, unless the template's
    /// [outline](Self::outline) is the border itself, or it has none.
    #[doc(hidden)]
    pub fn rim(&self, inner: Vector, through: Vector) -> Option<Rim<'_>> {
        let point = match self.form() {
            // A ball's own centre serves as well as any inner point, and needs no search.
            Form::Lp { ball, .. } => ball.on_the_border(through),
            Form::Own { body, .. } => {
                border(&*body.0, inner, [0, 1].map(|i| through[i] - inner[i]))
            }
            Form::Polygon { .. } | Form::Ellipse { .. } => return None,
        };
        Some(Rim { form: self.form(), point })
    }
}

impl Rim<'_> {
    /// The point that a step from here leads to, rounded.
    pub fn after(&self, step: Vector) -> Vector {
        [0, 1].map(|i| self.point[i] + step[i])
    }

    /// Whether the body holds that point. A ball errs by a rounding of the step alone, however short that is.
    pub fn holds_after(&self, step: Vector) -> bool {
        match self.form {
            Form::Lp { ball, .. } => ball.rise(self.point, step) <= 0.0,
            Form::Own { body, .. } => {
                let point = self.after(step);
                body.0.bounds().holds(point) && body.0.contains(point)
            }
            Form::Polygon { .. } | Form::Ellipse { .. } => false,
        }
    }
}
