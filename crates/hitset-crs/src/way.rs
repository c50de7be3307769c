//! The steps between one system and WGS 84.

use proj_core::Transform;
use proj4rs::Proj;

use crate::datum::{Choice, MODERN_EQUATORIAL_RADIUS, Shift};
use crate::definition::Definition;
use crate::supplement::Supplement;

pub(crate) enum Step {
    Registered(Box<Transform>),
    /// From the first to the second.
    Supplemented(Box<[Proj; 2]>),
}

impl Step {
    pub fn apply(&self, [x, y]: [f64; 2]) -> Result<[f64; 2], String> {
        let western = |is_degrees: bool| if is_degrees && x > 180.0 { x - 360.0 } else { x };
        match self {
            Self::Registered(transform) => {
                let x = western(transform.source_crs().is_geographic());
                transform.convert((x, y)).map(Into::into).map_err(|error| error.to_string())
            }
            Self::Supplemented(ends) => {
                let [from, to] = &**ends;
                let at = [western(from.is_latlong()), y];
                let [x, y] = if from.is_latlong() { at.map(f64::to_radians) } else { at };
                let moved = proj4rs::adaptors::transform_xy(from, to, x, y);
                let at = <[f64; 2]>::from(moved.map_err(|error| error.to_string())?);
                match at.iter().all(|coordinate| coordinate.is_finite()) {
                    true => Ok(if to.is_latlong() { at.map(f64::to_degrees) } else { at }),
                    false => Err("it lies off the map".to_owned()),
                }
            }
        }
    }
}

pub(crate) struct Way<'a> {
    pub definition: &'a Definition,
    /// What it was parsed from.
    pub text: &'a str,
    pub is_to_wgs_84: bool,
}

impl Way<'_> {
    pub fn steps(&self, choice: Choice) -> Result<Vec<Step>, String> {
        let registered = self.definition.trusted().map(|own| self.shift(own).transform(choice));
        match (registered, &self.definition.supplement) {
            (Some(Ok(transform)), _) => Ok(vec![Step::Registered(Box::new(transform))]),
            (_, Some(supplement)) => self.supplemented(supplement, choice),
            (Some(Err(cause)), None) => Err(cause),
            (None, None) => Err("it has no definition".to_owned()),
        }
    }

    /// Every way that `proj-core` could take for some place, even one that is not trusted.
    pub fn rivals(&self) -> Vec<Vec<Step>> {
        let Some(own) = &self.definition.registered else { return Vec::new() };
        let shift = self.shift(own);
        let choices = shift.choices().into_iter().chain([Choice::Near(None)]);
        let transforms = choices.filter_map(|choice| shift.transform(choice).ok());
        transforms.map(|transform| vec![Step::Registered(Box::new(transform))]).collect()
    }

    fn shift<'a>(&'a self, own: &'a proj_core::CrsDef) -> Shift<'a> {
        Shift { own, text: self.text, is_to_wgs_84: self.is_to_wgs_84 }
    }

    /// `proj4rs` undoes the projection, and shifts the datum too if the string says how.
    fn supplemented(&self, supplement: &Supplement, choice: Choice) -> Result<Vec<Step>, String> {
        let own = supplement.projection().ok_or("its projection is unknown")?;
        let (equatorial_radius, polar_radius) = own.ellipse_parameters();
        // A sphere is a way to draw the world, and has no datum of its own.
        let needs_no_shift = supplement.states_shift()
            || equatorial_radius == MODERN_EQUATORIAL_RADIUS
            || equatorial_radius == polar_radius;
        let shift = match &supplement.base {
            _ if needs_no_shift => None,
            Some(base) => Some(self.shift(base).transform(choice)?),
            None => return Err("EPSG has no shift for its datum".to_owned()),
        };
        let degrees = Proj::from_proj_string("+proj=longlat +datum=WGS84")
            .map_err(|error| error.to_string())?;
        let ends = if self.is_to_wgs_84 { [own, degrees] } else { [degrees, own] };
        let mut steps = vec![Step::Supplemented(Box::new(ends))];
        steps.extend(shift.map(|transform| Step::Registered(Box::new(transform))));
        if !self.is_to_wgs_84 {
            steps.reverse();
        }
        Ok(steps)
    }
}
