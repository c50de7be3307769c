//! The heuristic for service areas that are too many for a draft.
//!
//! It shows [`Lookahead`] the sites that could serve a request as if they were a shape round it.

use hitset::{
    Algorithm, Areas, Bounds, Effort, Error, FiniteSet, ListedSet, Lookahead, Point, Range, Region,
    SiteId, SiteSet, Sites, Turn,
};

/// No more of a request's sites than this are weighed.
const MOST_CANDIDATES: usize = 36;

pub(crate) struct AmongAreas {
    lookahead: Lookahead,
    /// Its sites are priced lower the wider their areas are, since [`Lookahead`] takes all as equal.
    open: SiteSet,
    /// By site: the width and height of its area.
    sizes: Vec<[f64; 2]>,
}

/// Some sites' places, and a box of about the size of their areas.
struct Candidates {
    places: Vec<Point>,
    bounds: Bounds,
}

impl Region for Candidates {
    fn contains(&self, point: Point) -> bool {
        self.places.contains(&point)
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }
}

impl AmongAreas {
    pub fn new(sites: &Sites, areas: &Areas) -> Self {
        let size =
            |site| areas.of(site).fold(Bounds::EMPTY, |all, area| all.union(&area.bounds())).size();
        let sizes: Vec<_> = sites.ids().map(size).collect();
        let price = |site: SiteId| {
            let [width, height] = sizes[site.index()];
            let price = sites.cost(site) / (width.max(0.0) * height.max(0.0)).sqrt();
            // A site without an area is on no list.
            if Sites::check_cost(price).is_ok() { price } else { sites.cost(site) }
        };
        let priced = sites.clone().with_costs(sites.ids().map(price).collect());
        let open = SiteSet::new(priced.unwrap_or_else(|_| sites.clone()));
        Self { lookahead: Lookahead::new().with_effort(Effort::Quick), open, sizes }
    }
}

impl Algorithm<ListedSet> for AmongAreas {
    fn name(&self) -> &str {
        self.lookahead.name()
    }

    fn propose(&mut self, turn: &mut Turn<ListedSet>) -> Result<(), Error> {
        /// An area's box is about this much wider than a disk that holds as much.
        const BOX_OVER_DISK: f64 = 1.2;
        for &site in &turn.open().open_sites()[self.open.members().len()..] {
            self.open.insert(site);
        }
        let list = turn.range();
        let sample = list.sites().step_by(list.len().div_ceil(MOST_CANDIDATES).max(1));
        let places: Vec<_> = sample.clone().map(|site| self.open.sites().point(site)).collect();
        let mean_size = |axis: usize| {
            sample.clone().map(|site| self.sizes[site.index()][axis]).sum::<f64>()
                / places.len() as f64
        };
        let spanned = Bounds::around(places.iter().map(|place| place.xy()));
        let corner = |sign: f64| {
            [0, 1].map(|axis| {
                spanned.centre().xy()[axis] + sign * mean_size(axis) / BOX_OVER_DISK / 2.0
            })
        };
        let bounds = spanned.union(&Bounds::new(corner(-1.0), corner(1.0)));
        turn.delegate(
            &mut self.lookahead,
            &Range::custom(Candidates { places, bounds }),
            &self.open,
        )
    }

    fn backs_up(&self) -> bool {
        true
    }
}
