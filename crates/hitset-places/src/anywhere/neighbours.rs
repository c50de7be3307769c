//! Finds the circles that meet another.

use std::collections::BTreeMap;

use hitset_online::{Error, Sites, Space};

use crate::Circle;

/// Circles whose radii are within a factor of two, indexed by their centres.
struct SizeClass {
    centres: Sites,
    /// By centre: the circle's position among all.
    positions: Vec<usize>,
    greatest_radius: f64,
}

/// Some circles. Each size has an index of its own, so that one wide circle does not widen every search.
pub(super) struct Neighbours {
    space: Space,
    circles: Vec<Circle>,
    classes: Vec<SizeClass>,
}

impl Neighbours {
    pub fn new(space: Space, circles: Vec<Circle>) -> Result<Self, Error> {
        /// Circles that are smaller than the widest by more halvings than this share a class.
        const MOST_HALVINGS: i32 = 16;
        let exponent = |radius: f64| libm::frexp(radius.max(f64::MIN_POSITIVE)).1;
        let widest = exponent(circles.iter().map(|circle| circle.radius).fold(0.0, f64::max));
        let mut by_size = BTreeMap::<_, Vec<_>>::new();
        for (position, circle) in circles.iter().enumerate() {
            by_size
                .entry(exponent(circle.radius).max(widest - MOST_HALVINGS))
                .or_default()
                .push(position);
        }
        let class = |positions: Vec<usize>| {
            let own = positions.iter().map(|&position| circles[position]);
            let greatest_radius = own.clone().map(|circle| circle.radius).fold(0.0, f64::max);
            let centres = Sites::new(space, own.map(|circle| circle.centre).collect())?;
            Ok(SizeClass { centres, positions, greatest_radius })
        };
        let classes = by_size.into_values().map(class).collect::<Result<_, Error>>()?;
        Ok(Self { space, circles, classes })
    }

    pub fn space(&self) -> Space {
        self.space
    }

    pub fn circles(&self) -> &[Circle] {
        &self.circles
    }

    /// At least as many as meet a circle, or `limit` if that is less.
    pub fn count_near(&self, circle: Circle, limit: usize) -> Result<usize, Error> {
        let mut count = 0;
        for class in &self.classes {
            count += class
                .centres
                .count_in(&circle.widened(class.greatest_radius).range(self.space)?, limit);
        }
        Ok(count.min(limit))
    }

    /// Visits each circle that comes within a gap of some circle, with its position and the distance between
    /// their centres.
    pub fn for_each_meeting(
        &self,
        circle: Circle,
        gap: f64,
        mut visit: impl FnMut(usize, f64),
    ) -> Result<(), Error> {
        for class in &self.classes {
            let near = circle.widened(class.greatest_radius + 2.0 * gap).range(self.space)?;
            class.centres.for_each_in(&near, |own, centre| {
                let (position, distance) =
                    (class.positions[own.index()], self.space.distance(circle.centre, centre));
                if distance <= circle.radius + self.circles[position].radius + gap {
                    visit(position, distance);
                }
            });
        }
        Ok(())
    }
}
