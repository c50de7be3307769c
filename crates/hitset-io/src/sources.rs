//! Reads a plan's inputs together, since each can say how the others are meant.

use std::panic::AssertUnwindSafe;

use hitset_message::mention;
use hitset_model::Candidates;
use hitset_online::Space;

use crate::columns::Role;
use crate::error::{InputError, Label};
use crate::input::Input;
use crate::occasion::Occasion;
use crate::options::RequestOptions;
use crate::roads::Roads;
use crate::site_table::SiteTable;
use crate::sites::Purpose;
use crate::steps::{
    DemandInputs, OpenDemand, Opened, ReachInput, SiteSource, Stage, TableInput, build_reach,
    choose_frame, obtain_sites, read_demand,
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
    sites: SiteSource,
    keeps_site_columns: bool,
    demand: DemandInputs,
    /// Requests that are given later may have a column of needs.
    expects_needs: bool,
    table: Option<Input>,
    roads: Option<Roads>,
    /// Only what [`resuming`](Self::resuming) and [`watching`](Self::watching) have said.
    preset: Occasion,
}

impl Sources {
    /// Sites alone.
    pub fn new(sites: Input) -> Self {
        Self::of(SiteSource::Rows(sites))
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
        Self::of(SiteSource::Model(AssertUnwindSafe(candidates)))
    }

    fn of(sites: SiteSource) -> Self {
        Self {
            sites,
            keeps_site_columns: false,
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

    /// Whether a setting names a column of the requests' needs.
    pub fn has_need_column(&self) -> bool {
        let mut named = self.demand.requests.iter().flat_map(|input| &input.columns);
        self.expects_needs || named.any(|name| name.role == Role::Need && !name.is_denial())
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
    pub fn try_out_in_stages(self, progress: impl FnMut(Stage)) -> Result<(), InputError> {
        let trial = Occasion { is_trial: true, ..Occasion::default() };
        let Opened { forecast, .. } = self.read_for(trial, progress)?;
        forecast.into_iter().flatten().try_for_each(|batch| batch.map(drop))
    }

    /// As [`read`](Self::read), with what the caller knows besides, and the progress of every stage.
    pub fn read_for(
        self,
        occasion: Occasion,
        mut progress: impl FnMut(Stage),
    ) -> Result<Opened, InputError> {
        self.check()?;
        self.check_roads(&occasion)?;
        let (input_names, sites_again) =
            (self.input_names(), self.sites.input().and_then(Input::again));
        let occasion = &occasion.or(self.preset);
        let (purpose, reach) = match (self.table, &self.roads) {
            (Some(input), _) => {
                let table = TableInput { input, sites_again, occasion };
                (Purpose::Table, Some(ReachInput::Table(Box::new(table))))
            }
            (None, Some(roads)) => (Purpose::Roads, Some(ReachInput::Roads(roads))),
            (None, None) => (Purpose::Any, None),
        };
        let source = self.sites.load(purpose, &self.demand.options, self.keeps_site_columns)?;

        let demand = read_demand(self.demand, &source, occasion)?;
        let obtained = obtain_sites(demand, source)?;
        let framed = choose_frame(obtained)?;
        build_reach(framed, reach, input_names, &mut progress)
    }

    fn input_names(&self) -> Vec<String> {
        let DemandInputs { requests, forecast, .. } = &self.demand;
        let inputs =
            [self.sites.input(), requests.as_ref(), self.table.as_ref(), forecast.as_ref()];
        let names = inputs.into_iter().flatten().map(|input| input.name.clone());
        names.chain(self.roads.iter().flat_map(Roads::input_names).cloned()).collect()
    }

    /// Refuses settings that do not go with roads.
    fn check_roads(&self, occasion: &Occasion) -> Result<(), InputError> {
        let (Some(roads), options) = (&self.roads, &self.demand.options) else { return Ok(()) };
        let rivals = [
            ("table", self.table.is_some()),
            ("radius", options.radius.is_some()),
            ("template", options.template.is_some()),
        ];
        let cause = match rivals.into_iter().find(|&(_, is_given)| is_given) {
            Some((rival, _)) => format!(
                "the roads say what is in reach, so {} has no use; their limit is {}",
                mention(rival),
                mention("within")
            ),
            None if options.within.is_none() && !occasion.needs_no_limit => format!(
                "roads need a limit, such as {} or {}",
                mention("within 15min"),
                mention("within 2km")
            ),
            None => return roads.trips(options.within).map(drop),
        };
        Err(roads.label().bad_setting(cause))
    }

    /// Refuses settings that no input could make sense of.
    fn check(&self) -> Result<(), InputError> {
        let DemandInputs { requests, options, .. } = &self.demand;
        let refuse = |input: &Option<Input>, cause: String| {
            let label = input.as_ref().map(|input| Label::of_text(&input.name));
            Err(label.unwrap_or_else(|| self.sites.label()).bad_setting(cause))
        };
        let within = mention("within");
        if options.need == Some(0) {
            return refuse(requests, format!("{} is 0, but must be 1 or more", mention("need")));
        }
        if self.table.is_some() && options.gives_size() {
            let shape = mention(if options.radius.is_some() { "radius" } else { "template" });
            let cause = format!(
                "the table says what is in reach, so {shape} has no use; its limit is {within}"
            );
            return refuse(&self.table, cause);
        }
        match options.within.filter(|limit| !(0.0..=f64::MAX).contains(&limit.number)) {
            Some(limit) => {
                refuse(&self.table, format!("{within} is {limit}, but must be a number, 0 or more"))
            }
            None => Ok(()),
        }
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
        let source = SiteSource::Rows(input).load(Purpose::Points, &options, keeps_columns)?;
        let framed = choose_frame(obtain_sites(OpenDemand::none(), source)?)?;
        Ok(build_reach(framed, None, Vec::new(), &mut |_| {})?.sites)
    }
}
