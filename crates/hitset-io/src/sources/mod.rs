//! Reads a plan's inputs together, since each can say how the others are meant.

mod checks;
mod pace;

use std::panic::AssertUnwindSafe;
use std::time::Duration;

use hitset_model::Candidates;
use hitset_online::Space;

use crate::columns::Role;
use crate::error::{InputError, Label};
use crate::generator::Generator;
use crate::input::Input;
use crate::occasion::Occasion;
use crate::options::RequestOptions;
use crate::roads::Roads;
use crate::site_table::SiteTable;
use crate::sites::Purpose;
use crate::spacing::Spacing;
use crate::stage::Stage;
use crate::steps::{
    DemandInputs, Generation, LoadedSources, OpenDemand, Opened, ReachInput, SiteSource,
    TableInput, build_reach, choose_frame, join_sites, obtain_sites, read_demand,
    take_ids_from_table,
};

/// A plan's sites, its requests and any travel-time table or roads, before they are read.
///
/// ```
/// use hitset_io::{Input, RequestOptions, Sources};
///
/// let opened = Sources::new(Input::new("depots", &b"id\nmill\nquarry\n"[..]))
///     .with_requests(Input::new("towns", &b"id\nAsh\n"[..]))
///     .with_table(Some(Input::new("times", &b"from,to,minutes\nAsh,mill,31\nAsh,quarry,12\n"[..])))
///     .with_options(RequestOptions::default().with_within(Some(25.0)))
///     .read(|_, _| {})?;
/// let depots = opened.sites;
/// let in_reach = depots.travel().unwrap().reach_of("Ash").unwrap();
/// assert!(in_reach.sites().eq(depots.find("quarry")));
/// assert_eq!(opened.requests.unwrap().count(), 1);
/// # Ok::<(), hitset_io::InputError>(())
/// ```
#[derive(Debug)]
pub struct Sources {
    sites: Option<SiteSource>,
    existing: Vec<Input>,
    generator: Option<Generator>,
    /// Without an input of their own, the requests are those that the table names.
    takes_requests_of_table: bool,
    keeps_site_columns: bool,
    keeps_cells: bool,
    demand: DemandInputs,
    /// Requests that are given later may have a column of needs.
    expects_needs: bool,
    table: Option<Input>,
    roads: Option<Roads>,
    /// Only what has been said beforehand, as by [`resuming`](Self::resuming).
    preset: Occasion,
}

impl Sources {
    /// Sites alone.
    pub fn new(sites: Input) -> Self {
        Self::of(Some(SiteSource::Rows(sites)))
    }

    /// Sites that a program has made. They are in longitude and latitude, or in a plane without a name.
    ///
    /// ```
    /// use hitset_io::{Input, Sources};
    /// use hitset_model::{Candidates, Ids, Sites};
    ///
    /// let grid = Sites::lon_lat((0..9).map(|cell| (f64::from(cell % 3), f64::from(cell / 3))))?;
    /// let opened = Sources::of_candidates(Candidates::new(grid, Ids::numbered(9))?)
    ///     .with_requests(Input::new("towns", &b"lon,lat,radius_km\n1,1,80\n"[..]))
    ///     .read(|_, _| {})?;
    /// assert_eq!(opened.sites.sites().len(), 9);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_candidates(candidates: Candidates) -> Self {
        Self::of(Some(SiteSource::Model(AssertUnwindSafe(candidates))))
    }

    /// No input of candidates. The sites come from a [generator](Self::with_generator), from those that
    /// [exist](Self::with_existing), or from the ids in a [table](Self::with_table). With none of those,
    /// the [requests](Self::with_requests) may be a `.hgr` or `.gr` file of the PACE challenge, which has both.
    ///
    /// ```
    /// use hitset_io::{Input, Sources};
    ///
    /// let opened = Sources::without_sites()
    ///     .with_generator(Some("grid:10".parse()?))
    ///     .with_existing([Input::new("today", &b"id,x,y\nmill,0,0\n"[..])])
    ///     .with_requests(Input::new("towns", &b"x,y,radius\n12,3,8\n"[..]))
    ///     .read(|_, _| {})?;
    /// let sites = opened.sites;
    /// let named = sites.sites().ids().map(|site| (sites.id(site), sites.source(site).unwrap()));
    /// assert!(named.eq([("x15_y5", "grid:10"), ("mill", "today")]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn without_sites() -> Self {
        Self::of(None)
    }

    fn of(sites: Option<SiteSource>) -> Self {
        Self {
            sites,
            existing: Vec::new(),
            generator: None,
            takes_requests_of_table: false,
            keeps_site_columns: false,
            keeps_cells: false,
            demand: DemandInputs::default(),
            expects_needs: false,
            table: None,
            roads: None,
            preset: Occasion::default(),
        }
    }

    /// Adds the requests, the first of which shows the form of reach and the coordinates to use.
    pub fn with_requests(mut self, requests: Input) -> Self {
        self.demand.requests = Some(requests);
        self
    }

    /// Takes the requests from the ids in the table, unless they have an input of their own.
    pub fn with_requests_of_table(self) -> Self {
        Self { takes_requests_of_table: true, ..self }
    }

    /// Adds inputs whose sites are all open. Each may be in a format and a coordinate system of its own.
    pub fn with_existing(mut self, existing: impl IntoIterator<Item = Input>) -> Self {
        self.existing.extend(existing);
        self
    }

    /// Has the candidates made by a rule, in place of an input of them. In hindsight the requests are then
    /// read twice, so a stream of them is first read to its end.
    pub fn with_generator(self, generator: Option<Generator>) -> Self {
        Self { generator, ..self }
    }

    /// Adds polygons outside which requests and generated sites are left out.
    pub fn with_area(mut self, area: Option<Input>) -> Self {
        self.demand.area = area;
        self
    }

    /// Adds polygons that give each request its [group](hitset_model::Demand::group).
    pub fn with_districts(mut self, districts: Option<Input>) -> Self {
        self.demand.districts = districts;
        self
    }

    /// Names the column with the groups' names: in the districts if there are any, or else in the requests.
    pub fn grouping_by(mut self, header: Option<String>) -> Self {
        self.demand.by = header;
        self
    }

    /// Cuts requests that are polygons into cells of a size, and sums a raster into such cells.
    pub fn with_cell(mut self, size: Option<Spacing>) -> Self {
        self.demand.cell = size;
        self
    }

    /// Whether a raster holds a number per km², and not per cell.
    pub fn with_density(mut self, is_density: bool) -> Self {
        self.demand.is_density = is_density;
        self
    }

    /// Adds a table of travel times or distances.
    pub fn with_table(self, table: Option<Input>) -> Self {
        Self { table, ..self }
    }

    /// Adds roads, by which the sites reach any place within the options' [limit](RequestOptions::with_limit).
    pub fn with_roads(self, roads: Option<Roads>) -> Self {
        Self { roads, ..self }
    }

    /// Adds requests that may come. With them, the real requests need not have a named column of weights.
    pub fn with_forecast(mut self, forecast: Option<Input>) -> Self {
        self.demand.forecast = forecast;
        self
    }

    /// Says what requests share.
    pub fn with_options(mut self, options: RequestOptions) -> Self {
        self.demand.options = options;
        self
    }

    /// Whether to keep the sites' other columns, for [`write_open_sites`](crate::write_open_sites).
    pub fn keeping_columns(self, keeps_columns: bool) -> Self {
        Self { keeps_site_columns: keeps_columns, ..self }
    }

    /// Whether each [`Batch`](crate::Batch) keeps its requests' own columns too, as a report needs.
    pub fn keeping_request_columns(mut self, keeps_request_columns: bool) -> Self {
        self.demand.keeps_columns = keeps_request_columns;
        self
    }

    /// Says whether requests that are given later may have a column of needs.
    pub fn expecting_needs(self, expects_needs: bool) -> Self {
        Self { expects_needs, ..self }
    }

    /// Says beforehand what [`Occasion::resuming`] says at the reading.
    pub fn resuming(self, space: Space, has_areas: bool) -> Self {
        Self { preset: self.preset.resuming(space, has_areas), ..self }
    }

    /// Says beforehand what [`Occasion::watching`] says at the reading.
    pub fn watching(self, open_ids: Vec<String>) -> Self {
        Self { preset: self.preset.watching(open_ids), ..self }
    }

    /// Says how long a search will have. With more time, more sites stand [for all places](Generator::Anywhere).
    pub fn searching_for(mut self, time: Duration) -> Self {
        self.preset.search_time = time;
        self
    }

    /// Whether cells are each kept as a request, for a question that merging them would falsify.
    pub fn keeping_cells(self, keeps_cells: bool) -> Self {
        Self { keeps_cells, ..self }
    }

    /// Whether [cells are kept](Self::keeping_cells), as they must be among capacities.
    pub fn keeps_cells(&self) -> bool {
        self.keeps_cells || self.has_capacities()
    }

    /// Whether a setting names a column of the requests' needs.
    pub fn has_need_column(&self) -> bool {
        self.expects_needs || self.demand.requests.iter().any(|input| input.names(Role::Need))
    }

    /// The same for their loads.
    pub fn has_load_column(&self) -> bool {
        self.demand.requests.iter().any(|input| input.names(Role::Load))
    }

    /// Whether the sites will have capacities, by a setting or by a column that one names.
    pub fn has_capacities(&self) -> bool {
        let mut inputs = self.sites.iter().filter_map(SiteSource::input).chain(&self.existing);
        self.demand.options.capacity.is_some()
            || inputs.any(|input| input.names(Role::Capacity))
            || matches!(&self.sites, Some(SiteSource::Model(own)) if own.capacities().is_some())
    }

    /// Whether there are [roads](Self::with_roads).
    pub fn has_roads(&self) -> bool {
        self.roads.is_some()
    }

    /// The options.
    pub fn options(&self) -> &RequestOptions {
        &self.demand.options
    }

    /// Reads the sites and the table or the roads, and the requests as far as the first. While the table
    /// is read, `progress` is told its bytes so far and in all.
    pub fn read(self, progress: impl FnMut(u64, Option<u64>)) -> Result<Opened, InputError> {
        self.read_for(Occasion::default(), of_the_table(progress))
    }

    /// Reads the sources before there are any requests, for the faults that none could mend.
    pub fn try_out(self, progress: impl FnMut(u64, Option<u64>)) -> Result<(), InputError> {
        self.try_out_in_stages(of_the_table(progress))
    }

    /// As [`try_out`](Self::try_out), with the progress of every stage.
    pub fn try_out_in_stages(self, mut progress: impl FnMut(Stage)) -> Result<(), InputError> {
        let trial = Occasion { is_trial: true, ..Occasion::default().online() };
        let forecast = self.take_steps(trial, &mut progress)?.and_then(|opened| opened.forecast);
        forecast.into_iter().flatten().try_for_each(|batch| batch.map(drop))
    }

    /// As [`read`](Self::read), with what the caller knows besides, and the progress of every stage.
    pub fn read_for(
        self,
        occasion: Occasion,
        mut progress: impl FnMut(Stage),
    ) -> Result<Opened, InputError> {
        let label = self.label();
        self.take_steps(occasion, &mut progress)?
            .ok_or_else(|| label.error(None, "the table's sides cannot be told apart"))
    }

    /// Only a trial can come to nothing, if it takes the requests to tell which of a table's ids are the sites.
    fn take_steps(
        mut self,
        occasion: Occasion,
        progress: &mut dyn FnMut(Stage),
    ) -> Result<Option<Opened>, InputError> {
        self.take_any_pace_file()?;
        self.check(&occasion)?;
        let (input_names, occasion) = (self.input_names(), &occasion.or(self.preset.clone()));
        self.keep_what_is_read_twice(occasion)?;
        let purpose = match (&self.table, &self.roads) {
            (Some(_), _) => Purpose::Table,
            (None, Some(_)) => Purpose::Roads,
            (None, None) => Purpose::Any,
        };
        let naming_table =
            self.table.as_ref().filter(|_| self.takes_sites_of_table()).and_then(Input::again);
        let lacks_requests = self.lacks_requests();
        let Self {
            sites,
            existing,
            generator,
            keeps_site_columns: keeps_columns,
            mut demand,
            table,
            roads,
            ..
        } = self;
        let sites_again = sites.as_ref().and_then(SiteSource::input).and_then(Input::again);
        let mut sources =
            LoadedSources::load(sites, existing, purpose, &demand.options, keeps_columns)?;
        if occasion.is_for_coverage {
            sources.open_a_plans_sites();
        }
        if let Some(table) = naming_table
            && !take_ids_from_table(
                table,
                &mut sources,
                &mut demand,
                lacks_requests,
                occasion,
                progress,
            )?
        {
            return Ok(None);
        }

        let demand = read_demand(demand, &sources, occasion)?;
        let framed = choose_frame(obtain_sites(demand, sources)?)?;
        let generation = generator.map(|generator| Generation {
            generator,
            roads: roads.as_ref(),
            occasion,
            keeps_columns,
        });
        let joined = join_sites(framed, generation, progress)?;
        let table = table
            .map(|input| ReachInput::Table(Box::new(TableInput { input, sites_again, occasion })));
        build_reach(joined, table.or(roads.as_ref().map(ReachInput::Roads)), input_names, progress)
            .map(Some)
    }

    /// Whether the table must supply the requests.
    fn lacks_requests(&self) -> bool {
        self.takes_requests_of_table && self.demand.requests.is_none()
    }

    fn takes_sites_of_table(&self) -> bool {
        self.sites.is_none() && self.generator.is_none()
    }

    fn keep_what_is_read_twice(&mut self, occasion: &Occasion) -> Result<(), InputError> {
        let (is_generated, names_sites) = (self.generator.is_some(), self.takes_sites_of_table());
        let inputs = [
            (&mut self.demand.requests, is_generated && !occasion.is_online),
            (&mut self.demand.forecast, is_generated && occasion.is_online),
            (&mut self.table, names_sites),
        ];
        for (input, _) in inputs.into_iter().filter(|&(_, is_read_twice)| is_read_twice) {
            *input = input.take().map(Input::kept).transpose()?;
        }
        Ok(())
    }

    fn input_names(&self) -> Vec<String> {
        let DemandInputs { requests, forecast, area, districts, .. } = &self.demand;
        let of_sites = self.sites.iter().filter_map(SiteSource::input).chain(&self.existing);
        let others = [requests, &self.table, forecast, area, districts].into_iter().flatten();
        let names = of_sites.chain(others).map(|input| input.name.clone());
        names.chain(self.roads.iter().flat_map(Roads::input_names).cloned()).collect()
    }

    /// That of the first input, for a fault that is no one input's.
    fn label(&self) -> Label {
        let first =
            || Label::of_text(self.input_names().first().map_or("the inputs", String::as_str));
        self.sites.as_ref().map_or_else(first, SiteSource::label)
    }
}

/// A report of progress that passes on the table's alone.
fn of_the_table(mut progress: impl FnMut(u64, Option<u64>)) -> impl FnMut(Stage) {
    move |stage| {
        if let Stage::Table(bytes, length) = stage {
            progress(bytes, length);
        }
    }
}

impl SiteTable {
    /// Reads a whole file of sites that are points.
    pub fn read(input: Input) -> Result<Self, InputError> {
        Self::read_points(input, false)
    }

    /// Reads it and keeps every column, for [`write_open_sites`](crate::write_open_sites).
    pub fn read_with_columns(input: Input) -> Result<Self, InputError> {
        Self::read_points(input, true)
    }

    fn read_points(input: Input, keeps_columns: bool) -> Result<Self, InputError> {
        let options = RequestOptions::default();
        let source = Some(SiteSource::Rows(input));
        let sources =
            LoadedSources::load(source, Vec::new(), Purpose::Points, &options, keeps_columns)?;
        let joined = join_sites(
            choose_frame(obtain_sites(OpenDemand::none(), sources)?)?,
            None,
            &mut |_| {},
        )?;
        Ok(build_reach(joined, None, Vec::new(), &mut |_| {})?.sites)
    }
}
