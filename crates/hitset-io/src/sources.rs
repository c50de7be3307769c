//! Reads a plan's inputs together, since each can say how the others are meant.

use std::sync::Arc;

use hitset_message::mention;
use hitset_online::{Reach, Space};

use crate::columns::{Content, Role};
use crate::error::Label;
use crate::reach::{Preview, Size};
use crate::sites::{Purpose, SiteRows, settle};
use crate::travel::{self, Parties, Watch};
use crate::{Input, InputError, RequestOptions, Requests, SiteTable, read};

/// A plan's sites, its requests and any travel-time table, before they are read.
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
    sites: Input,
    requests: Option<Input>,
    table: Option<Input>,
    forecast: Option<Input>,
    options: RequestOptions,
    keeps_columns: bool,
    keeps_request_columns: bool,
    expects_needs: bool,
    /// The space of a plan that goes on, and whether it has service areas.
    earlier: Option<(Space, bool)>,
    watched: Option<Vec<String>>,
}

/// What [`Sources`] give once they are read.
#[derive(Debug)]
#[non_exhaustive]
pub struct Opened {
    /// The sites, with any table or service areas.
    pub sites: SiteTable,
    /// The requests, from the first on.
    pub requests: Option<Requests<Reach>>,
    /// The forecast's requests.
    pub forecast: Option<Requests<Reach>>,
}

impl Sources {
    /// Sites alone.
    pub fn new(sites: Input) -> Self {
        let options = RequestOptions::default();
        Self {
            sites,
            requests: None,
            table: None,
            forecast: None,
            options,
            keeps_columns: false,
            keeps_request_columns: false,
            expects_needs: false,
            earlier: None,
            watched: None,
        }
    }

    /// Adds the requests, the first of which shows the form of reach and the coordinates to use.
    pub fn with_requests(self, requests: Input) -> Self {
        Self { requests: Some(requests), ..self }
    }

    /// Adds a table of travel times or distances.
    pub fn with_table(self, table: Option<Input>) -> Self {
        Self { table, ..self }
    }

    /// Adds requests that may come. With them, the real requests need not have a named column of weights.
    pub fn with_forecast(self, forecast: Option<Input>) -> Self {
        Self { forecast, ..self }
    }

    /// Says what requests share.
    pub fn with_options(self, options: RequestOptions) -> Self {
        Self { options, ..self }
    }

    /// Whether to keep the sites' other columns, for [`write_open_sites`](crate::write_open_sites).
    pub fn keeping_columns(self, keeps_columns: bool) -> Self {
        Self { keeps_columns, ..self }
    }

    /// Whether each [`Batch`](crate::Batch) keeps its requests' own columns too, as a report needs.
    pub fn keeping_request_columns(self, keeps_request_columns: bool) -> Self {
        Self { keeps_request_columns, ..self }
    }

    /// Says whether requests that are given later may have a column of needs.
    pub fn expecting_needs(self, expects_needs: bool) -> Self {
        Self { expects_needs, ..self }
    }

    /// Says that a plan goes on, and how it was made. That stands in for the first request if there
    /// is none, and the new requests need not be in the table.
    pub fn resuming(self, space: Space, has_areas: bool) -> Self {
        Self { earlier: Some((space, has_areas)), ..self }
    }

    /// Has the table keep each request's nearest open site even if it is out of reach. These ids are
    /// open beside those that the sites' file marks.
    pub fn watching(self, open_ids: Vec<String>) -> Self {
        Self { watched: Some(open_ids), ..self }
    }

    /// Whether a setting names a column of the requests' needs.
    pub fn has_need_column(&self) -> bool {
        let mut named = self.requests.iter().flat_map(|input| &input.columns);
        self.expects_needs || named.any(|name| name.role == Role::Need)
    }

    /// The options.
    pub fn options(&self) -> &RequestOptions {
        &self.options
    }

    /// Reads the sites and the table, and the requests as far as the first. While the table is
    /// read, `progress` is told its bytes so far and in all.
    pub fn read(self, mut progress: impl FnMut(u64, Option<u64>)) -> Result<Opened, InputError> {
        self.read_as(false, &mut progress)
    }

    /// Reads the sources before there are any requests, for the faults that none could mend.
    pub fn try_out(self, mut progress: impl FnMut(u64, Option<u64>)) -> Result<(), InputError> {
        let Opened { forecast, .. } = self.read_as(true, &mut progress)?;
        forecast.into_iter().flatten().try_for_each(|batch| batch.map(drop))
    }

    fn read_as(
        self,
        is_trial: bool,
        progress: &mut dyn FnMut(u64, Option<u64>),
    ) -> Result<Opened, InputError> {
        self.check()?;
        let Self {
            sites,
            mut requests,
            table,
            forecast,
            options,
            keeps_columns,
            earlier,
            watched,
            ..
        } = self;
        let mut names = vec![sites.name.clone()];
        names.extend(
            [&requests, &table, &forecast].into_iter().flatten().map(|input| input.name.clone()),
        );
        if forecast.is_some() {
            requests = requests.map(|input| input.with_optional(Role::Weight));
        }
        let (purpose, content) = match table {
            Some(_) => (Purpose::Table, Content::TabledRequests),
            None => (Purpose::Any, Content::Requests),
        };
        // A table's ids are checked against both, which takes a second reading. A stream has none.
        let (sites_again, requests_again) =
            (sites.again(), requests.as_ref().and_then(Input::again));
        let rows = SiteRows::read(sites, purpose, &options, keeps_columns)?;
        let mut requests = requests.map(|input| read::open_requests(input, content)).transpose()?;

        let (is_stream, is_geographic) = (requests_again.is_none(), rows.system().is_geographic());
        let first = requests
            .as_mut()
            .and_then(|rows| Preview::of(rows, is_stream, &options, is_geographic));
        // The forecast is like the requests, so it may stand in for them, though not for those that
        // a stored plan has had.
        let mut forecast = forecast
            .map(|input| {
                read::open_requests(
                    input.with_optional(Role::Id).with_optional(Role::Need),
                    content,
                )
            })
            .transpose()?;
        let stand_in = forecast.as_mut().filter(|_| earlier.is_none());
        let first = first.or_else(|| Preview::of(stand_in?, false, &options, is_geographic));
        let mut preview = first.unwrap_or_else(|| {
            Preview::without_requests(&options, earlier.filter(|_| rows.has_places()))
        });
        if purpose == Purpose::Table {
            preview.size = Size::Listed;
        }
        let mut sites = settle(rows, preview)?;
        sites.scene.keeps_request_columns = self.keeps_request_columns;
        sites.scene.has_forecast = forecast.is_some();
        sites.input_names = names;

        if let Some(input) = table {
            let parties =
                Parties::new(&sites.scene.site_ids, sites_again, requests_again, earlier.is_some())
                    .on_trial(is_trial);
            let length = input.length();
            let watch = watched.map(|open_ids| Watch::new(&sites, open_ids));
            let found = travel::read(input, options.within, watch, &parties, &mut |bytes| {
                progress(bytes, length)
            })?;
            let Some((table, notes)) = found else {
                return Ok(Opened { sites, requests: None, forecast: None });
            };
            sites.scene.table = Some(Arc::new(table));
            sites.add_messages(notes);
        }
        let requests = requests.map(|rows| Requests::of_rows(&sites, rows));
        let forecast = forecast.map(|rows| Requests::of_rows(&sites, rows));
        Ok(Opened { sites, requests, forecast })
    }

    fn check(&self) -> Result<(), InputError> {
        let label = Label::of_text(&self.table.as_ref().unwrap_or(&self.sites).name);
        if self.options.need == Some(0) {
            let label = Label::of_text(&self.requests.as_ref().unwrap_or(&self.sites).name);
            return Err(
                label.error(None, format!("{} is 0, but must be 1 or more", mention("need")))
            );
        }
        if self.table.is_some() && self.options.gives_size() {
            let shape = mention(if self.options.radius.is_some() { "radius" } else { "template" });
            let cause = format!(
                "the table says what is in reach, so {shape} has no use; its limit is {}",
                mention("within")
            );
            return Err(label.error(None, cause));
        }
        match self.options.within.filter(|limit| !(0.0..=f64::MAX).contains(limit)) {
            Some(limit) => Err(label.error(
                None,
                format!("{} is {limit}, but must be a number, 0 or more", mention("within")),
            )),
            None => Ok(()),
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
        let rows = SiteRows::read(input, Purpose::Points, &options, keeps_columns)?;
        settle(rows, Preview::of_options(&options))
    }
}
