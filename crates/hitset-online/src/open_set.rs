//! What a solver needs of its sites.

use std::fmt::Debug;

use crate::{Error, ErrorKind, FiniteSet, Range, Region, SiteId, SiteSet, Space};

/// The sites that a [`Solver`](crate::Solver) chooses from, and which of them are open.
///
/// [`SiteSet`] is the one for shapes among a finite list of sites, and
/// [`ListedSet`](crate::ListedSet) the one for lists. The integer lattice has another.
pub trait OpenSet: Send {
    /// What names a site.
    type Site: Clone + Debug + PartialEq + Send;
    /// What a request asks for.
    type Range;

    /// Refuses a range that means nothing among these sites.
    fn admit(&self, range: &Self::Range) -> Result<(), Error>;

    /// Some open site in an admitted range.
    fn open_site_in(&self, range: &Self::Range) -> Option<Self::Site>;

    /// Some site in an admitted range, open or not.
    fn any_site_in(&self, range: &Self::Range) -> Option<Self::Site>;

    /// Whether a site exists and lies in a range, exactly.
    fn lies_in(&self, site: &Self::Site, range: &Self::Range) -> bool;

    /// Opens a site, and says whether it exists and was closed.
    fn open(&mut self, site: &Self::Site) -> bool;

    /// What opening a site costs.
    fn cost(&self, _site: &Self::Site) -> f64 {
        1.0
    }

    /// How many sites there are, and the greatest of their costs over the least, unless they are endless.
    fn count_and_cost_spread(&self) -> Option<(usize, f64)> {
        None
    }
}

/// [`OpenSet::count_and_cost_spread`] of any finite set.
pub(crate) fn count_and_cost_spread(open: &impl FiniteSet) -> (usize, f64) {
    let count = open.site_count();
    if !open.costs_differ() {
        return (count, 1.0);
    }
    let costs = (0..count).map(|site| open.cost(&SiteId::new(site)));
    (count, costs.clone().fold(0.0, f64::max) / costs.fold(f64::INFINITY, f64::min))
}

impl OpenSet for SiteSet {
    type Site = SiteId;
    type Range = Range;

    #[inline]
    fn admit(&self, range: &Range) -> Result<(), Error> {
        if range.fits(self.sites().space()) {
            Ok(())
        } else {
            Err(misfit(range, self.sites().space()))
        }
    }

    #[inline(always)]
    fn open_site_in(&self, range: &Range) -> Option<SiteId> {
        self.any_in(range)
    }

    fn any_site_in(&self, range: &Range) -> Option<SiteId> {
        hitset_geom::with_common_shape!(range, shape => self.sites().any_in(shape))
    }

    fn lies_in(&self, site: &SiteId, range: &Range) -> bool {
        self.sites().points().get(site.index()).is_some_and(|&point| range.contains(point))
    }

    fn open(&mut self, site: &SiteId) -> bool {
        self.insert(*site)
    }

    fn cost(&self, site: &SiteId) -> f64 {
        self.sites().cost(*site)
    }

    fn count_and_cost_spread(&self) -> Option<(usize, f64)> {
        Some(count_and_cost_spread(self))
    }
}

#[cold]
fn misfit(range: &Range, space: Space) -> Error {
    let message = match (space, range) {
        (Space::Plane, _) => "the request is in lon/lat, but the sites are planar (x, y)".to_owned(),
        (_, Range::Rectangle(_) | Range::Polygon(_)) => {
            "the sites are in lon/lat, but the request reaches past longitude ±180 or latitude ±90: \
             give it in degrees, not metres, and cut it in two if it crosses the date line"
                .to_owned()
        }
        _ => format!("the sites are in lon/lat, but {} are planar (x, y)", range.family()),
    };
    Error::new(ErrorKind::Unsupported, message)
}
