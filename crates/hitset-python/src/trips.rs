//! The table of trips by road, as arrays.

use hitset_plan::io::Reading;
use hitset_plan::{PlanError, TripTable};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use serde_json::Value;

use crate::errors::warnings;
use crate::request_columns::RequestColumns;
use crate::setup::Setup;
use crate::source::Source;
use crate::watch::watched;

/// A row for each pair, its minutes and its km, the inputs as JSON, and the warnings.
type Found<'py> = (RequestColumns, [Bound<'py, PyArray1<f64>>; 2], String, Vec<String>);

#[pyfunction]
pub fn table<'py>(
    show: &Bound<'py, PyAny>,
    setup: &Setup,
    requests: Option<&Source>,
) -> PyResult<Found<'py>> {
    let (rows, values, mut trip_table) = watched(show, |watch| {
        let progress = &mut |progress| watch.progress(progress);
        let mut trip_table = TripTable::open(setup.whole_sources(requests)?, progress)?;
        let (mut rows, mut minutes, mut km) =
            (RequestColumns::new(setup.names_requests(requests)), Vec::new(), Vec::new());
        trip_table.run(progress, |pairs, _| {
            for pair in pairs {
                rows.push(pair.request, pair.line, "", Some(pair.site), 0);
                minutes.push(pair.trip.map_or(f64::NAN, |trip| trip.minutes));
                km.push(pair.trip.map_or(f64::NAN, |trip| trip.km));
            }
            Ok::<(), PlanError>(())
        })?;
        Ok((rows.among(trip_table.sites()), [minutes, km], trip_table))
    })?;
    let inputs: Value = trip_table.take_readings().iter().map(Reading::to_json).collect();
    let values = values.map(|column| column.into_pyarray(show.py()));
    Ok((rows, values, inputs.to_string(), warnings(&trip_table.take_notes())))
}
