//! Chooses `auto`'s heuristics, by the forecast, the form of reach and the effort.

use hitset::forecast::{Forecast, Planner};
use hitset::{Algorithm, Effort, ListedSet, Lookahead, Reach, SiteList};
use hitset_io::SiteTable;
use hitset_model::OpenSites;

use super::PlanOptions;
use super::among_areas::AmongAreas;
use crate::Progress;
use crate::routed::{self, SampleSize};

/// Bounds the memory for a table's rows. Past it, an even sample of them stands for all.
const MOST_ROWS: usize = 400_000;

/// The most service areas that get a draft with no forecast. Among more, the work that an effort allows
/// is spread so thin that it gains little for its seconds.
fn most_areas_drafted(effort: Effort) -> usize {
    match effort {
        Effort::Quick => 2000,
        Effort::Best => usize::MAX,
        _ => 30_000,
    }
}

/// The same for the sites of shapes. The quick effort takes no time for a draft.
fn most_sites_drafted(effort: Effort) -> usize {
    match effort {
        Effort::Quick => 0,
        Effort::Best => usize::MAX,
        _ => 50_000,
    }
}

/// How many places on the roads stand for a table's rows.
fn most_sampled_by_road(effort: Effort, site_count: usize) -> SampleSize {
    const FEWEST_PLACES: usize = 5000;
    let [places_per_site, pairs] = match effort {
        Effort::Quick => [1, 500_000],
        Effort::Best => [40, 16_000_000],
        _ => [10, 4_000_000],
    };
    SampleSize { places: (places_per_site * site_count).clamp(FEWEST_PLACES, MOST_ROWS), pairs }
}

pub(crate) struct Heuristics {
    pub for_shapes: Box<dyn Algorithm>,
    pub for_lists: Box<dyn Algorithm<ListedSet>>,
    /// A forecast or a table is too large for the effort.
    pub is_short_of_work: bool,
}

impl Heuristics {
    /// Those that expect nothing.
    pub fn plain() -> Self {
        Self {
            for_shapes: Box::new(Lookahead::new()),
            for_lists: Box::new(Planner::new(Forecast::new())),
            is_short_of_work: false,
        }
    }

    /// Makes the first drafts too.
    pub fn new(
        site_table: &SiteTable,
        forecast: &Forecast,
        open: &OpenSites,
        options: &PlanOptions,
        progress: &mut dyn FnMut(Progress),
    ) -> Self {
        let likely_lists = likely_lists(site_table, options.effort, progress);
        let progress = &mut |done| progress(Progress::Draft(done));
        let is_shape = |reach: &Reach| matches!(reach, Reach::Shape(_));
        let mut heuristics = Self::plain();
        heuristics.choose_for_shapes(
            site_table,
            forecast.filtered(is_shape),
            open,
            options,
            progress,
        );

        let lists = forecast.filtered(|reach| !is_shape(reach));
        let too_many_areas = site_table
            .areas()
            .filter(|areas| areas.site_count() > most_areas_drafted(options.effort));
        if let Some(areas) = too_many_areas.filter(|_| lists.is_empty()) {
            heuristics.for_lists = Box::new(AmongAreas::new(site_table.sites(), areas));
        } else if let Some(mut planner) =
            planner_for_lists(site_table, lists, likely_lists, options)
        {
            planner.prepare(open.for_lists(), progress);
            heuristics.is_short_of_work |= planner.is_short_of_work();
            heuristics.for_lists = Box::new(planner);
        }
        heuristics
    }

    fn choose_for_shapes(
        &mut self,
        site_table: &SiteTable,
        shapes: Forecast,
        open: &OpenSites,
        options: &PlanOptions,
        progress: &mut dyn FnMut(f64),
    ) {
        self.for_shapes = if !shapes.is_empty() {
            let mut planner = planner(shapes, options).with_sites(site_table.sites().clone());
            planner.prepare(open.for_shapes(), progress);
            self.is_short_of_work |= planner.is_short_of_work();
            Box::new(planner)
        } else if site_table.sites().len() > most_sites_drafted(options.effort) {
            Box::new(Lookahead::new().with_effort(options.effort))
        } else if options.effort == Effort::Best {
            Box::new(planner(shapes, options))
        } else {
            Box::new(planner(shapes, options).cautious())
        };
    }
}

fn planner(forecast: Forecast, options: &PlanOptions) -> Planner {
    Planner::new(forecast)
        .with_effort(options.effort)
        .with_seed(options.seed)
        .with_need(options.common_need.unwrap_or(1))
}

/// The reach of places that may ask: the rows of a table, or a sample of places on the roads.
fn likely_lists(
    site_table: &SiteTable,
    effort: Effort,
    progress: &mut dyn FnMut(Progress),
) -> Vec<SiteList> {
    match site_table.travel() {
        Some(table) => {
            let stride = table.rows().len().div_ceil(MOST_ROWS).max(1);
            table.rows().step_by(stride).map(|(_, list)| list).collect()
        }
        None => {
            let most = most_sampled_by_road(effort, site_table.sites().len());
            routed::likely_lists(site_table.candidates(), most, progress)
        }
    }
}

/// The planner for requests that are lists, unless nothing is known of those to come.
fn planner_for_lists(
    site_table: &SiteTable,
    forecast: Forecast,
    likely_lists: Vec<SiteList>,
    options: &PlanOptions,
) -> Option<Planner> {
    Some(match site_table.areas() {
        Some(areas) => {
            planner(forecast, options).with_areas(site_table.sites().clone(), areas.clone())
        }
        None if !forecast.is_empty() => planner(forecast, options).with_table(likely_lists),
        None if likely_lists.is_empty() => return None,
        // A table is its own forecast, since it lists the places that may ask.
        None if site_table.travel().is_some() => {
            planner(likely_lists.into_iter().collect(), options)
        }
        // Places on the roads are like those that will, since people live along them.
        None => planner(likely_lists.into_iter().collect::<Forecast>().into_sample(), options),
    })
}
