//! Goes once round each circle, to find the faces that no neighbouring face dominates.
//!
//! On the way round, the set of circles that hold the current point gains or loses one at each crossing. A
//! stretch between a gain and a loss is a *peak*. Any other stretch has a neighbour with one more circle, which
//! proves its set dominated. So the faces that are kept are the peaks whose set is nowhere any other stretch's.
//!
//! The way round a circle is a quarter of the margin outside it, and the others count as half the margin wider.
//! If some circles share a point, then the region that they share with a quarter's margin has an outline, which
//! lies on one of those ways and a quarter deep inside all the others. Rounding cannot hide that stretch.

use std::f64::consts::{PI, TAU};
use std::sync::atomic::{AtomicBool, Ordering};

use hitset_model::{Fingerprint, core_count, in_parallel};
use hitset_online::{Error, Point};
use rustc_hash::FxHashMap;

use super::RUN;
use super::neighbours::Neighbours;
use super::surface::{Compass, half_arc_inside, point_at};

/// A region whose points all lie in the same circles.
pub(super) struct Face {
    /// A point within half the margin of each of those circles.
    pub on_outline: Point,
    /// The mean of the middles of its arcs. A face is convex, so that lies inside it.
    pub middle: Point,
}

/// A part of the way round a circle between two crossings.
#[derive(Clone, Copy)]
struct Stretch {
    /// Of the circles that hold it.
    members: Fingerprint,
    circle: usize,
    /// To its middle from the circle's centre. It is NaN if no other circle crosses this one.
    direction: f64,
}

/// Where the way round enters or leaves another circle.
struct Crossing {
    direction: f64,
    is_leaving: bool,
    other: usize,
}

struct Sweep<'a> {
    index: &'a Neighbours,
    /// By circle.
    centres: Vec<[f64; 3]>,
    margin: f64,
}

pub(super) fn undominated_faces(index: &Neighbours, margin: f64) -> Result<Vec<Face>, Error> {
    let centres =
        index.circles().iter().map(|circle| index.space().position(circle.centre)).collect();
    let sweep = Sweep { index, centres, margin };
    let mut peaks = sweep.keep_stretches(|_, is_peak| is_peak)?;
    peaks.sort_unstable_by_key(|peak| (peak.members, peak.circle));

    // The other stretches are three times as many, so they are found again and not kept.
    let is_dominated: FxHashMap<_, _> =
        peaks.iter().map(|peak| (peak.members, AtomicBool::new(false))).collect();
    sweep.keep_stretches(|stretch, is_peak| {
        if !is_peak && let Some(flag) = is_dominated.get(&stretch.members) {
            flag.store(true, Ordering::Relaxed);
        }
        false
    })?;
    let outlines = peaks.chunk_by(|one, other| one.members == other.members);
    let kept = outlines.filter(|arcs| !is_dominated[&arcs[0].members].load(Ordering::Relaxed));
    let mut faces: Vec<_> = kept.map(|arcs| (arcs[0].circle, sweep.face_of(arcs))).collect();
    // Neighbours are then next to each other, where looking their circles up is quicker.
    faces.sort_by_key(|&(circle, _)| circle);
    Ok(faces.into_iter().map(|(_, face)| face).collect())
}

impl Sweep<'_> {
    /// Goes round every circle. `is_kept` is told each stretch, and whether it is a peak.
    fn keep_stretches(
        &self,
        is_kept: impl Fn(&Stretch, bool) -> bool + Sync,
    ) -> Result<Vec<Stretch>, Error> {
        let count = self.centres.len();
        let runs = in_parallel((0..count).step_by(RUN), core_count(), |first| {
            let mut kept = Vec::new();
            for circle in first..count.min(first + RUN) {
                self.go_round(circle, |stretch, is_peak| {
                    kept.extend(is_kept(&stretch, is_peak).then_some(stretch))
                })?;
            }
            Ok(kept)
        });
        Ok(runs.into_iter().collect::<Result<Vec<_>, Error>>()?.into_iter().flatten().collect())
    }

    fn go_round(&self, circle: usize, mut visit: impl FnMut(Stretch, bool)) -> Result<(), Error> {
        let (mut members, crossings) = self.crossings(circle)?;
        if crossings.is_empty() {
            visit(Stretch { members, circle, direction: f64::NAN }, true);
        }
        for (position, crossing) in crossings.iter().enumerate() {
            members.toggle(crossing.other);
            let (next, turn) =
                crossings.get(position + 1).map_or((&crossings[0], TAU), |next| (next, 0.0));
            let direction = (crossing.direction + next.direction + turn) / 2.0;
            visit(Stretch { members, circle, direction }, !crossing.is_leaving && next.is_leaving);
        }
        Ok(())
    }

    /// The circles that hold the start of the way round one, and the crossings on that way in their order.
    fn crossings(&self, circle: usize) -> Result<(Fingerprint, Vec<Crossing>), Error> {
        /// An arc that lacks less than this of a full turn could have its ends swapped by rounding.
        const LEAST_GAP: f64 = 1e-12;
        let (space, own) = (self.index.space(), self.index.circles()[circle]);
        let (compass, radius) = (Compass::at(space, own.centre), own.radius + self.margin / 4.0);
        let (mut at_start, mut crossings) = (Fingerprint::default(), Vec::new());
        // The circle meets itself too, and holds all of its own way round.
        self.index.for_each_meeting(own, self.margin, |other, distance| {
            let other_radius = self.index.circles()[other].radius + self.margin / 2.0;
            let half_arc = half_arc_inside(space, radius, other_radius, distance);
            if half_arc > PI - LEAST_GAP {
                at_start.toggle(other);
            } else if half_arc > 0.0 {
                let entering =
                    (compass.direction_to(self.centres[other]) - half_arc).rem_euclid(TAU);
                let mut leaving = entering + 2.0 * half_arc;
                if leaving >= TAU {
                    leaving -= TAU;
                    at_start.toggle(other);
                }
                crossings.push(Crossing { direction: entering, is_leaving: false, other });
                crossings.push(Crossing { direction: leaving, is_leaving: true, other });
            }
        })?;
        // No direction is negative, so their bits are in their own order.
        crossings
            .sort_unstable_by_key(|own| (own.direction.abs().to_bits(), own.is_leaving, own.other));
        Ok((at_start, crossings))
    }

    fn face_of(&self, arcs: &[Stretch]) -> Face {
        let space = self.index.space();
        let middle_of = |arc: &Stretch| {
            let circle = self.index.circles()[arc.circle];
            match arc.direction.is_nan() {
                true => self.centres[arc.circle],
                false => Compass::at(space, circle.centre)
                    .go(arc.direction, circle.radius + self.margin / 4.0),
            }
        };
        let share = 1.0 / arcs.len() as f64;
        let add =
            |sum: [f64; 3], own: [f64; 3]| [0, 1, 2].map(|axis| sum[axis] + share * own[axis]);
        let mean = arcs.iter().map(middle_of).fold([0.0; 3], add);
        Face { on_outline: point_at(space, middle_of(&arcs[0])), middle: point_at(space, mean) }
    }
}
