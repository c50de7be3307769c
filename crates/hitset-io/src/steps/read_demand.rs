//! The first step: opens the requests and any forecast, looks at the first request, and reads any outlines.

use super::obtain_sites::LoadedSources;
use crate::columns::{Content, Role};
use crate::error::InputError;
use crate::input::Input;
use crate::occasion::Occasion;
use crate::options::{RequestOptions, WeightColumn};
use crate::outline_rows::OutlineRows;
use crate::preview::{Preview, Size};
use crate::reading::Subject;
use crate::rows::{RoleCursor, open_requests};
use crate::scene::RequestSettings;
use crate::sites::Purpose;
use crate::spacing::Spacing;

/// The inputs that hold requests or say where they are, and how to read them.
#[derive(Debug, Default)]
pub(crate) struct DemandInputs {
    pub requests: Option<Input>,
    pub forecast: Option<Input>,
    pub area: Option<Input>,
    pub districts: Option<Input>,
    pub options: RequestOptions,
    pub keeps_columns: bool,
    pub cell: Option<Spacing>,
    pub is_density: bool,
    /// The header of the groups' names: in the districts if there are any, or else in the requests.
    pub by: Option<String>,
}

/// An input of requests that stands before its first row.
pub(super) struct OpenRequests {
    pub rows: RoleCursor,
    /// The same from its start, unless it is a stream.
    pub again: Option<Input>,
}

impl OpenRequests {
    fn of(input: Input, content: Content) -> Result<Self, InputError> {
        Ok(Self { again: input.again(), rows: open_requests(input, content)? })
    }
}

/// Requests that can be read on only once there are sites, and outlines that are in their own coordinates.
pub(crate) struct OpenDemand {
    pub(super) requests: Option<OpenRequests>,
    pub(super) forecast: Option<OpenRequests>,
    pub(super) area: Option<OutlineRows>,
    /// With the header of their names, if a setting gives it.
    pub(super) districts: Option<(OutlineRows, Option<String>)>,
    pub(super) settings: RequestSettings,
    pub(super) preview: Preview,
    /// What the forecast shows of its own coordinates.
    pub(super) forecast_preview: Option<Preview>,
}

impl OpenDemand {
    /// For sites that are read on their own.
    pub fn none() -> Self {
        let settings = RequestSettings::default();
        let preview = Preview::of_options(&settings.options);
        Self {
            requests: None,
            forecast: None,
            area: None,
            districts: None,
            settings,
            preview,
            forecast_preview: None,
        }
    }
}

/// `sources` only say which columns to prefer, in a row that has both x and y and degrees, and whether
/// the requests are looked up in a table.
pub(crate) fn read_demand(
    inputs: DemandInputs,
    sources: &LoadedSources,
    occasion: &Occasion,
) -> Result<OpenDemand, InputError> {
    let DemandInputs {
        requests,
        forecast,
        area,
        districts,
        options,
        keeps_columns,
        cell,
        is_density,
        mut by,
    } = inputs;
    let area = area.map(|input| OutlineRows::read(input, Subject::Area)).transpose()?;
    let districts =
        districts.map(|input| OutlineRows::read(input, Subject::Districts)).transpose()?;
    let districts = districts.map(|rows| (rows, by.take()));
    let weights = match forecast {
        Some(_) => WeightColumn::OptionalBesideForecast,
        None => WeightColumn::Required,
    };
    let content =
        if sources.purpose == Purpose::Table { Content::TabledRequests } else { Content::Requests };
    // A polygon that is cut into cells comes to points, as it does at its centroid.
    let of_points = options.clone().with_centroids(options.takes_centroids || cell.is_some());
    let preview_of = |rows: &mut RoleCursor, is_stream: bool| {
        Preview::of(rows, is_stream, &of_points, sources.is_geographic(&of_points))
    };
    let settings = RequestSettings { options, weights, keeps_columns, cell, is_density, by };

    let mut requests =
        requests.map(|input| OpenRequests::of(settings.applied_to(input), content)).transpose()?;
    let first = requests.as_mut().and_then(|own| preview_of(&mut own.rows, own.again.is_none()));

    let forecast = forecast.map(|input| {
        [Role::Id, Role::Need, Role::Group].into_iter().fold(input, Input::with_optional)
    });
    let mut forecast = forecast.map(|input| OpenRequests::of(input, content)).transpose()?;
    let forecast_preview = forecast.as_mut().and_then(|own| preview_of(&mut own.rows, false));
    // The forecast is like the requests, so it may stand in for them, though not for those that a
    // stored plan has had.
    let stand_in = forecast_preview.clone().filter(|_| occasion.earlier.is_none());
    let mut preview = first.or(stand_in).unwrap_or_else(|| {
        Preview::without_requests(
            &settings.options,
            occasion.earlier.filter(|_| sources.has_places()),
        )
    });
    match sources.purpose {
        Purpose::Table => preview.size = Size::Listed,
        Purpose::Roads => preview.size = Size::Ground,
        Purpose::Points | Purpose::Any => {}
    }
    Ok(OpenDemand { requests, forecast, area, districts, settings, preview, forecast_preview })
}
