//! The first step: opens the requests and any forecast, and looks at the first request.

use super::obtain_sites::LoadedSource;
use crate::columns::{Content, Role};
use crate::error::InputError;
use crate::input::Input;
use crate::occasion::Occasion;
use crate::options::{RequestOptions, WeightColumn};
use crate::preview::{Preview, Size};
use crate::rows::{RoleCursor, open_requests};
use crate::scene::RequestSettings;

/// The inputs that hold requests, and how to read them.
#[derive(Debug, Default)]
pub(crate) struct DemandInputs {
    pub requests: Option<Input>,
    pub forecast: Option<Input>,
    pub options: RequestOptions,
    pub keeps_columns: bool,
}

/// Requests that stand before their first row. They can be read on only once there are sites.
pub(crate) struct OpenDemand {
    pub(super) requests: Option<RoleCursor>,
    /// The requests from their start, unless they are a stream. A table's ids are checked against them.
    pub(super) requests_again: Option<Input>,
    pub(super) forecast: Option<RoleCursor>,
    pub(super) settings: RequestSettings,
    pub(super) preview: Preview,
}

impl OpenDemand {
    /// For sites that are read on their own.
    pub fn none() -> Self {
        let settings = RequestSettings::default();
        let preview = Preview::of_options(&settings.options);
        Self { requests: None, requests_again: None, forecast: None, settings, preview }
    }
}

/// `source` only says which columns to prefer, in a row that has both x and y and degrees, and whether
/// the requests are looked up in a table.
pub(crate) fn read_demand(
    inputs: DemandInputs,
    source: &LoadedSource,
    occasion: &Occasion,
) -> Result<OpenDemand, InputError> {
    let DemandInputs { requests, forecast, options, keeps_columns } = inputs;
    let weights = match forecast {
        Some(_) => WeightColumn::OptionalBesideForecast,
        None => WeightColumn::Required,
    };
    let content = if source.is_for_a_table() { Content::TabledRequests } else { Content::Requests };
    let preview_of = |rows: &mut RoleCursor, is_stream: bool| {
        Preview::of(rows, is_stream, &options, source.is_geographic())
    };

    let requests = requests.map(|input| input.with_weight_column(weights));
    let requests_again = requests.as_ref().and_then(Input::again);
    let mut requests = requests.map(|input| open_requests(input, content)).transpose()?;
    let first = requests.as_mut().and_then(|rows| preview_of(rows, requests_again.is_none()));

    let forecast = forecast.map(|input| input.with_optional(Role::Id).with_optional(Role::Need));
    let mut forecast = forecast.map(|input| open_requests(input, content)).transpose()?;
    // The forecast is like the requests, so it may stand in for them, though not for those that a
    // stored plan has had.
    let stand_in = forecast.as_mut().filter(|_| occasion.earlier.is_none());
    let mut preview = first.or_else(|| preview_of(stand_in?, false)).unwrap_or_else(|| {
        Preview::without_requests(&options, occasion.earlier.filter(|_| source.has_places()))
    });
    if source.is_for_a_table() {
        preview.size = Size::Listed;
    } else if source.is_for_roads() {
        preview.size = Size::Ground;
    }
    let settings = RequestSettings { options, weights, keeps_columns };
    Ok(OpenDemand { requests, requests_again, forecast, settings, preview })
}
