//! `hitset lattice`.

use hitset::lattice::{
    CloseToCenter, Lattice, LatticePoint, LatticeRange, LatticeReweighting, LayeredRir,
};
use hitset::{Algorithm, Decision, Error, Solver};
use hitset_io::{DecisionWriter, Output, Outputs, Requests};
use hitset_plan::{Note, Progress, Server, Summary, save, stream_to_end};
use serde_json::json;

use crate::arguments::{self, LatticeMethod};
use crate::failure::Result;
use crate::output::{Audience, Stdout, note, tell, tell_notes};
use crate::progress::Bars;

type Boxed = Box<dyn Algorithm<Lattice>>;

pub fn build(
    method: LatticeMethod,
    max_width: f64,
    seed: u64,
) -> std::result::Result<Boxed, Error> {
    Ok(match method {
        LatticeMethod::CloseToCenter => Box::new(CloseToCenter::new()),
        LatticeMethod::LayeredRir => Box::new(LayeredRir::new(seed)),
        LatticeMethod::LatticeReweighting => Box::new(LatticeReweighting::new(max_width, seed)?),
    })
}

/// A solver whose dimension comes from the first request.
struct AnyDimension {
    solver: Solver<Boxed, Lattice>,
    /// For the real solver, until that request comes.
    spare: Option<Boxed>,
}

impl Server for AnyDimension {
    type Range = LatticeRange;
    type Site = LatticePoint;

    fn serve(
        &mut self,
        range: &LatticeRange,
        _need: usize,
    ) -> std::result::Result<Decision<LatticePoint>, Error> {
        if let Some(algorithm) = self.spare.take() {
            self.solver = Solver::with_open(Lattice::new(range.centre().len())?, algorithm);
        }
        self.solver.serve(range)
    }
}

pub fn run(arguments: &arguments::Lattice) -> Result {
    let arguments::Lattice { requests, algorithm, max_width, seed, format, summary, reading } =
        arguments;
    summary
        .iter()
        .try_for_each(|path| Outputs::apart_from(&[requests]).claim_for(Output::Summary, path))?;
    if max_width.is_some() && *algorithm != LatticeMethod::LatticeReweighting {
        note("--max-width has no effect: only lattice-reweighting needs it");
    }
    let fresh = || build(*algorithm, max_width.unwrap_or(1.0), *seed);
    let server = AnyDimension {
        solver: Solver::with_open(Lattice::new(1)?, fresh()?),
        spare: Some(fresh()?),
    };
    let input = reading.requests(requests)?;
    let mut bars = Bars::for_requests(input.length());
    let requests = Requests::on_lattice(input)?;
    let (mut writer, mut audience) =
        (DecisionWriter::new(Stdout::lock(), *format), Audience::new(summary.is_some()));
    audience.write(|| writer.write_header())?;
    let (AnyDimension { solver, spare }, requests) =
        stream_to_end(requests, server, |batch, decisions| {
            bars.show(Progress::Requests(batch.bytes_read()));
            audience.write(|| writer.write_lattice(batch, decisions))
        })?;
    bars.clear();
    reading.tell(&[requests.reading()]);
    tell_notes(&Note::on_requests(&requests));
    let mut outcome =
        Summary::new(solver.algorithm().name(), false, solver.tally(), solver.guarantee());
    outcome.add("dimension", json!(spare.is_none().then(|| solver.open().dimension())));
    outcome.add("inputs", json!([requests.reading().to_json()]));
    outcome.add("seed", json!(seed));
    outcome.lines().iter().for_each(|line| tell(line));
    Ok(summary.iter().try_for_each(|path| save::json(path, &outcome.to_json()))?)
}
