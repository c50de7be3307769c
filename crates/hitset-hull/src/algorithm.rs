//! `hull` and `ranked-hull` as algorithms: what they take, and what they guarantee.
//!
//! Each range R belongs to one layer. Across a side L of its centre's tile, `ranked-hull` picks by a ranking of the sites
//! that are peeled from L:
//!
//! ```text
//! layer(R)   = ⌊log₂ size(R)⌋
//! pick(R, L) = the site p in R, of those peeled from L, with the greatest rank_L(p)
//! ```
//!
//! A ranking has O(log n) ranks, and sizes with the spread M fill O(log M) layers, so the ratio is O(log M log n).
//! `hull` picks by the order of peeling instead, and has no proved ratio.

use hitset_online::{
    Algorithm, Error, ErrorKind, Guarantee, Range, Region, SiteSet, Template, Turn, unsupported,
};

use crate::Peeling;
use crate::body::Body;
use crate::family::{Family, USUAL_PICKS};
use crate::line::{Line, Picks, Rule};
use crate::ranking::depth_limit;

/// `hull` and `ranked-hull`: online hitting set for disks, lon/lat disks, and homothets of any
/// convex body.
///
/// Layer j has the ranges of size 2^j up to 2^(j+1), for any integer j. Its tiles are so small that
/// a range covers the tile of its centre. If that tile holds a site, one is opened. Otherwise each
/// side of the tile separates the centre from some sites, which are [peeled](Peeling), and a site
/// is picked across each. The two algorithms differ in that pick alone.
///
/// - **Preconditions:** convex ranges. The spread M of their sizes need not be known.
/// - **Ratio:** for [`ranked`](Self::ranked), O(log M log n), deterministic, so against any
///   adversary; it declines a lon/lat disk larger than a hemisphere, and a range too fine to tile. For
///   [`published`](Self::published), none.
/// - **Time and memory:** an unserved request visits the sites in its range, and peels the m sites near
///   each side not yet seen in O(m log m), times log² k for a k-gon. A site is kept
///   for a constant number of sides in each layer.
/// - **Source:** De, Singh and Tóth, *Online Hitting Sets for Disks of Bounded Radii*, sections 3
///   to 5.
/// - **Departures:** the paper's Lemma 8 is false, and `ranked` replaces the pick that rests on it.
///   Only the four sides of the centre's tile are used, not every grid line that the range meets,
///   and lines are cut into stretches that are built when first needed.
///
/// ```
/// use hitset_hull::{Hull, Lean, Range, Sites, Solver};
///
/// let sites = Sites::plane([(0.0, 0.0), (3.0, 4.0)])?;
/// let mut solver = Solver::new(sites, Lean::new(Hull::ranked()));
/// assert_eq!(solver.serve(&Range::disk(6.0, 8.0, 5.0)?)?.opened()[0].index(), 1);
/// # Ok::<(), hitset_hull::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hull {
    rule: Rule,
    setting: Setting,
}

#[derive(Clone, Debug)]
enum Setting {
    /// The first family is the disks'.
    Tiled(Vec<Family>),
    AboveAxis(Option<Line>),
}

fn template_of(range: &Range) -> Option<&Template> {
    if let Range::Homothet(copy) = range { Some(copy.template()) } else { None }
}

impl Hull {
    /// `ranked-hull`: across a line, open the range's highest site in a ranking of the peeling's
    /// triangulation.
    pub fn ranked() -> Self {
        Self::tiled(Rule::Ranked)
    }

    /// `hull`: across a line, run the lowest-point algorithm with the order of peeling as height.
    pub fn published() -> Self {
        Self::tiled(Rule::LowestPoint)
    }

    fn tiled(rule: Rule) -> Self {
        Self { rule, setting: Setting::Tiled(vec![Family::new(None, Body::disk())]) }
    }

    /// The same rule in the paper's separated setting, without layers or tiles: all sites lie on or
    /// above the x-axis, and all disks are centred on or below it. `ranked` then has the ratio
    /// 2.47·log₂ n + 3 at any radii.
    pub fn above_axis(self) -> Self {
        Self { setting: Setting::AboveAxis(None), ..self }
    }

    /// The ratio of `ranked` for each layer of a template's homothets among some number of sites,
    /// or `None` if it cannot serve them.
    pub fn ratio_per_layer(template: &Template, sites: usize) -> Option<f64> {
        Body::of(template).map(|body| body.layer_limit(sites, USUAL_PICKS))
    }
}

impl Algorithm for Hull {
    fn name(&self) -> &str {
        match self.rule {
            Rule::LowestPoint => "hull",
            Rule::Ranked => "ranked-hull",
        }
    }

    fn admit(&mut self, range: &Range, open: &SiteSet) -> Result<(), Error> {
        match (&mut self.setting, range) {
            (Setting::AboveAxis(_), Range::Disk(disk))
                if disk.centre().y() <= 0.0 && open.sites().bounds().min()[1] >= 0.0 => {}
            (Setting::AboveAxis(_), _) => {
                let message =
                    "the separated setting needs sites above the x-axis and disks centred below it";
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
            (_, Range::Disk(_) | Range::Cap(_)) => {}
            (Setting::Tiled(families), _) => {
                let template = template_of(range);
                if !families[1..].iter().any(|family| family.template.as_ref() == template) {
                    let Some(body) = template.and_then(Body::of) else {
                        return Err(unsupported(
                            self.name(),
                            "disks and homothets of a convex template",
                            range,
                        ));
                    };
                    families.push(Family::new(template.cloned(), body));
                }
            }
        }
        Ok(())
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        let (range, sites) = (turn.range(), turn.sites());
        match &mut self.setting {
            Setting::AboveAxis(line) => {
                let line =
                    line.get_or_insert_with(|| Line::new(Peeling::above_axis(sites), self.rule));
                let (mut inside, mut picks) = (Vec::new(), Picks::default());
                sites.for_each_in(range, |site, _| inside.push(site));
                line.pick(&inside, |site| range.contains(sites.point(site)), &mut picks);
                turn.pick(picks.tops);
            }
            Setting::Tiled(families) => {
                let family = families
                    .iter_mut()
                    .find(|family| family.template.as_ref() == template_of(range));
                match family.map(|family| family.serve(range, sites, self.rule)) {
                    Some(Ok(picks)) => turn.pick(picks),
                    Some(Err(reason)) => {
                        turn.decline(reason);
                        turn.pick(sites.central_in(range));
                    }
                    None => {}
                }
            }
        }
        Ok(())
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        let sites = open.sites().len();
        match (&self.setting, self.rule) {
            (Setting::AboveAxis(_), Rule::Ranked) => {
                Guarantee::new("O(log n)").with_ratio(depth_limit(sites))
            }
            (Setting::Tiled(families), Rule::Ranked) => Guarantee::new("O(log M log n)")
                .with_ratio(families.iter().map(|family| family.ratio(sites)).sum()),
            (_, Rule::LowestPoint) => Guarantee::none(),
        }
    }
}
