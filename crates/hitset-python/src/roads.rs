//! A network of roads, which is read once and used in many calls.

use hitset_plan::Progress;
use hitset_plan::io::{self, RoadOptions};
use pyo3::prelude::*;

use crate::errors::{parsed, raised};
use crate::source::Source;
use crate::watch::watched;

#[pyclass(frozen, from_py_object, module = "hitset._native")]
#[derive(Clone)]
pub struct Roads(pub io::Roads);

#[pymethods]
impl Roads {
    /// They are read when they are first needed.
    #[new]
    fn new(
        source: &Source,
        mode: &str,
        speeds: Option<&Source>,
        columns: Vec<String>,
    ) -> PyResult<Self> {
        let columns = columns.iter().map(|text| parsed("road_columns", text, str::parse));
        let options = RoadOptions::default()
            .with_mode(parsed("mode", mode, str::parse)?)
            .with_speeds(speeds.map(|own| own.input(false)).transpose().map_err(raised)?)
            .with_columns(columns.collect::<PyResult<Vec<_>>>()?);
        Ok(Self(io::Roads::new(source.input(false).map_err(raised)?, options)))
    }

    /// Reads them now, and gives their length in km.
    fn read(&self, show: &Bound<PyAny>) -> PyResult<f64> {
        watched(show, |watch| {
            Ok(self.0.read(&mut |done| watch.progress(Progress::Roads(done)))?.length_km())
        })
    }

    /// The same network, for trips of some kind.
    fn for_trips(&self, towards: &str, off_road_speed: Option<f64>) -> PyResult<Self> {
        let towards = parsed("towards", towards, str::parse)?;
        Ok(Self(self.0.clone().with_towards(towards).with_off_road_speed(off_road_speed)))
    }
}
