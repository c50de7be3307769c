//! The default algorithm, and which proved algorithm guards each shape.

use std::fmt;

use crate::bbd::Bbd;
use crate::cover::Reweighting;
use crate::geom::EARTH_RADIUS_KM;
use crate::hull::{HalfPlaneRanking, Hull};
use crate::intervals::{IntervalRanking, LowestPoint};
use crate::polygon::Parallelograms;
use crate::{
    Algorithm, Error, Guarantee, Guarded, Lookahead, Range, Region, SiteSet, Template, Turn,
};

/// Past this aspect ratio, `bbd`'s ratio is worse than that of `reweighting` on any real stream.
const THINNEST_RECTANGLE: f64 = 64.0;
/// The spread of sizes is not known in advance, so ratios are compared at the most layers that
/// sizes from the least `f64` up to 1e150 can fill.
const MOST_LAYERS: f64 = 1573.0;
/// A stream with more templates than this has, in effect, any polygons.
const MOST_TEMPLATES: usize = 16;

/// `auto`, the default: the [`Lookahead`] heuristic, [`Guarded`] by a proved algorithm for each
/// shape in the stream.
///
/// | ranges | proved algorithm |
/// |---|---|
/// | disks; lon/lat disks up to a hemisphere | `ranked-hull` |
/// | rectangles with aspect ratio up to 64 | `bbd` |
/// | bottomless rectangles | `lowest-point` |
/// | intervals; half-planes | `ranking` |
/// | homothets | `parallelograms` or `ranked-hull`, whichever has the lower ratio over all scales |
/// | anything else; backups; what those above decline; everything if costs differ | `reweighting` |
///
/// The ratio is ⌈log₂ n⌉ plus those of the algorithms that have taken a request. They build nothing until
/// the guard first hands them one, which ordinary streams seldom make it do.
///
/// The [crate's first example](crate) runs it.
#[derive(Debug)]
pub struct Auto(Guarded<Heuristic, ByShape>);

/// It is asked only about unserved requests, so the box costs a served one nothing.
struct Heuristic(Box<dyn Algorithm>);

impl Algorithm for Heuristic {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        self.0.propose(turn)
    }

    fn backs_up(&self) -> bool {
        self.0.backs_up()
    }
}

impl fmt::Debug for Heuristic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

impl Auto {
    /// The default algorithm, with the seed 0.
    pub fn new() -> Self {
        Self::with_seed(0)
    }

    /// The default algorithm with a seed, which only `reweighting` uses.
    pub fn with_seed(seed: u64) -> Self {
        Self::with_heuristic(Lookahead::new(), seed)
    }

    /// The same guards round another heuristic, which must take every range.
    pub fn with_heuristic(heuristic: impl Algorithm + 'static, seed: u64) -> Self {
        Self(Guarded::new(Heuristic(Box::new(heuristic)), ByShape { seed, ..ByShape::default() }))
    }

    /// The names of the proved algorithms for the shapes seen so far.
    pub fn guards(&self) -> impl Iterator<Item = &str> {
        self.0.proved().in_use().map(Algorithm::name)
    }

    /// How many requests have gone to a proved algorithm, replayed ones included.
    pub fn handed_over(&self) -> u64 {
        self.0.handed_over()
    }
}

impl Default for Auto {
    fn default() -> Self {
        Self::new()
    }
}

impl Algorithm for Auto {
    fn name(&self) -> &str {
        "auto"
    }

    #[inline]
    fn admit(&mut self, range: &Range, open: &SiteSet) -> Result<(), Error> {
        self.0.admit(range, open)
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        self.0.propose(turn)
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        self.0.guarantee(open)
    }

    fn uses_costs(&self) -> bool {
        true
    }

    fn backs_up(&self) -> bool {
        true
    }
}

#[derive(Clone, Copy, Debug)]
enum Choice {
    RankedHull,
    Bbd,
    LowestPoint,
    Intervals,
    HalfPlanes,
    Parallelograms,
    Reweighting,
}

const CHOICE_COUNT: usize = Choice::Reweighting as usize + 1;

/// Sends each range to the proved algorithm for its shape.
#[derive(Default)]
struct ByShape {
    seed: u64,
    /// By choice, once a range has called for it.
    algorithms: [Option<Box<dyn Algorithm>>; CHOICE_COUNT],
    /// By choice: whether the algorithm has taken a request.
    has_served: [bool; CHOICE_COUNT],
    templates: Vec<(Template, Choice)>,
}

impl ByShape {
    fn in_use(&self) -> impl Iterator<Item = &Box<dyn Algorithm>> {
        self.algorithms.iter().flatten()
    }

    #[inline]
    fn choose(&mut self, range: &Range, open: &SiteSet) -> Choice {
        let is_fat = |[width, height]: [f64; 2]| {
            (width <= THINNEST_RECTANGLE * height) & (height <= THINNEST_RECTANGLE * width)
        };
        match range {
            _ if open.sites().costs_differ() => Choice::Reweighting,
            Range::Disk(_) => Choice::RankedHull,
            Range::Cap(cap) if cap.radius_km() < std::f64::consts::FRAC_PI_2 * EARTH_RADIUS_KM => {
                Choice::RankedHull
            }
            Range::Rectangle(rectangle) if is_fat(rectangle.bounds().size()) => Choice::Bbd,
            Range::Bottomless(_) => Choice::LowestPoint,
            Range::Interval(_) => Choice::Intervals,
            Range::HalfPlane(_) => Choice::HalfPlanes,
            Range::Homothet(copy) => self.choose_for(copy.template(), range, open),
            _ => Choice::Reweighting,
        }
    }

    #[inline(never)]
    fn choose_for(&mut self, template: &Template, range: &Range, open: &SiteSet) -> Choice {
        if let Some(&(_, choice)) = self.templates.iter().find(|(known, _)| known == template) {
            return choice;
        }
        if self.templates.len() == MOST_TEMPLATES {
            return Choice::Reweighting;
        }
        let sites = open.sites().len();
        let choice = match (
            Parallelograms::ratio(template, sites),
            Hull::ratio_per_layer(template, sites),
        ) {
            (Some(pieces), Some(layer)) if pieces > MOST_LAYERS * layer => Choice::RankedHull,
            (Some(_), _) => Choice::Parallelograms,
            (None, Some(_)) => Choice::RankedHull,
            (None, None) => Choice::Reweighting,
        };
        // The algorithm learns the template when it admits the first copy.
        let choice =
            self.algorithm(choice).admit(range, open).map_or(Choice::Reweighting, |()| choice);
        self.templates.push((template.clone(), choice));
        choice
    }

    #[inline]
    fn algorithm(&mut self, choice: Choice) -> &mut Box<dyn Algorithm> {
        self.algorithms[choice as usize].get_or_insert_with(|| build(choice, self.seed))
    }
}

#[cold]
fn build(choice: Choice, seed: u64) -> Box<dyn Algorithm> {
    match choice {
        Choice::RankedHull => Box::new(Hull::ranked()),
        Choice::Bbd => Box::new(Bbd::new()),
        Choice::LowestPoint => Box::new(LowestPoint::new()),
        Choice::Intervals => Box::new(IntervalRanking::new()),
        Choice::HalfPlanes => Box::new(HalfPlaneRanking::new()),
        Choice::Parallelograms => Box::new(Parallelograms::new()),
        Choice::Reweighting => Box::new(Reweighting::new(seed)),
    }
}

impl Algorithm for ByShape {
    fn name(&self) -> &str {
        "by shape"
    }

    /// Takes every range, and notes its algorithm so that the guarantee can name it.
    #[inline]
    fn admit(&mut self, range: &Range, open: &SiteSet) -> Result<(), Error> {
        let choice = self.choose(range, open);
        self.algorithm(choice);
        Ok(())
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        // The closed sites of a backup's range are no shape, so no geometric proof applies.
        let choice = self.choose(turn.range(), turn.open());
        if !turn.is_backup() && turn.offer(self.algorithm(choice))? {
            self.has_served[choice as usize] = true;
            return Ok(());
        }
        self.has_served[Choice::Reweighting as usize] = true;
        self.algorithm(Choice::Reweighting).propose(turn)
    }

    fn backs_up(&self) -> bool {
        true
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        let each =
            self.algorithms.iter().zip(self.has_served).filter_map(|(algorithm, has_served)| {
                let guarantee = algorithm.as_ref()?.guarantee(open);
                Some(if has_served { guarantee } else { guarantee.unused() })
            });
        each.reduce(|sum, next| sum.plus(&next))
            .unwrap_or_else(|| Guarantee::new("0").with_ratio(0.0))
    }
}

impl fmt::Debug for ByShape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.in_use().map(Algorithm::name)).finish()
    }
}
