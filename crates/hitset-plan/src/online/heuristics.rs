//! Chooses `auto`'s heuristics, by the forecast, the form of reach and the effort.

use hitset::forecast::{Forecast, Planner};
use hitset::{Algorithm, Effort, ListedSet, Lookahead, Reach};
use hitset_io::SiteTable;
use hitset_model::OpenSites;

use super::PlanOptions;
use super::among_areas::AmongAreas;
use crate::{Progress, routed};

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

/// The most places on the roads that stand for a table's rows, and the most pairs of those.
fn most_sampled_by_road(effort: Effort, site_count: usize) -> [usize; 2] {
    const FEWEST_PLACES: usize = 5000;
    let [places_per_site, pairs] = match effort {
        Effort::Quick => [1, 500_000],
        Effort::Best => [40, 16_000_000],
        _ => [10, 4_000_000],
    };
    [(places_per_site * site_count).clamp(FEWEST_PLACES, MOST_ROWS), pairs]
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
        table: &SiteTable,
        forecast: &Forecast,
        open: &OpenSites,
        options: &PlanOptions,
        progress: &mut dyn FnMut(Progress),
    ) -> Self {
        let planner = |forecast| {
            Planner::new(forecast)
                .with_effort(options.effort)
                .with_seed(options.seed)
                .with_need(options.common_need.unwrap_or(1))
        };
        let rows = match table.travel() {
            Some(travel) => {
                let stride = travel.rows().len().div_ceil(MOST_ROWS).max(1);
                travel.rows().step_by(stride).map(|(_, list)| list).collect()
            }
            None => {
                let most = most_sampled_by_road(options.effort, table.sites().len());
                routed::likely_lists(table.candidates(), most, progress)
            }
        };
        let progress = &mut |done| progress(Progress::Draft(done));
        let is_shape = |reach: &Reach| matches!(reach, Reach::Shape(_));

        let shapes = forecast.filtered(is_shape);
        let mut is_short_of_work = false;
        let for_shapes: Box<dyn Algorithm> = if !shapes.is_empty() {
            let mut planner = planner(shapes).with_sites(table.sites().clone());
            planner.prepare(open.for_shapes(), progress);
            is_short_of_work = planner.is_short_of_work();
            Box::new(planner)
        } else if table.sites().len() > most_sites_drafted(options.effort) {
            Box::new(Lookahead::new().with_effort(options.effort))
        } else if options.effort == Effort::Best {
            Box::new(planner(shapes))
        } else {
            Box::new(planner(shapes).cautious())
        };

        let lists = forecast.filtered(|reach| !is_shape(reach));
        let mut planner = match table.areas() {
            Some(areas)
                if lists.is_empty() && areas.site_count() > most_areas_drafted(options.effort) =>
            {
                let for_lists = Box::new(AmongAreas::new(table.sites(), areas));
                return Self { for_shapes, for_lists, is_short_of_work };
            }
            Some(areas) => planner(lists).with_areas(table.sites().clone(), areas.clone()),
            None if !lists.is_empty() => planner(lists).with_table(rows),
            None if rows.is_empty() => {
                return Self { for_shapes, is_short_of_work, ..Self::plain() };
            }
            // A table is its own forecast, since it lists the places that may ask.
            None if table.travel().is_some() => planner(rows.into_iter().collect()),
            // Places on the roads are like those that will, since people live along them.
            None => planner(rows.into_iter().collect::<Forecast>().into_sample()),
        };
        planner.prepare(open.for_lists(), progress);
        is_short_of_work |= planner.is_short_of_work();
        Self { for_shapes, for_lists: Box::new(planner), is_short_of_work }
    }
}
