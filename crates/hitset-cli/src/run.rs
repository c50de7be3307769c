//! `hitset run`.

use std::collections::HashMap;
use std::path::Path;

use hitset::{
    Algorithm, Auto, Decision, Error, ErrorKind, Lean, Method, OpenSet, Range, SiteId, Solver,
    Status,
};
use hitset_io::{DecisionWriter, Requests, SiteTable, write_open_sites};
use hitset_store::{Opening, Settings, Store};
use serde_json::json;

use crate::arguments::Run;
use crate::failure::{Failure, Result, note, save};
use crate::pipeline::{Audience, Server, stream};
use crate::summary::Summary;
use crate::unreachable::Unreachable;
use crate::{picture, progress};

pub fn run(arguments: Run) -> Result {
    let (method, seed) = (arguments.algorithm, arguments.instance.seed);
    if method.name() == "auto" {
        // Not boxed, so that the test for a served request is compiled into the loop.
        let guard =
            |auto: &Auto| Some((auto.guards().map(str::to_owned).collect(), auto.handed_over()));
        run_with(&arguments, Auto::with_seed(seed), guard)
    } else {
        run_with(&arguments, build(method, arguments.lean, seed), |_| None)
    }
}

/// `auto` opens one site at a time already, and has no other lean form.
pub fn build(method: Method, lean: bool, seed: u64) -> Box<dyn Algorithm> {
    if lean && method.name() != "auto" {
        Box::new(Lean::new(method.build(seed)))
    } else {
        method.build(seed)
    }
}

impl<A: Algorithm + 'static> Server for Solver<A> {
    type Range = Range;
    type Site = SiteId;

    #[inline(always)]
    fn serve(&mut self, range: &Range) -> std::result::Result<Decision, Error> {
        Solver::serve(self, range)
    }

    fn explain(&self, range: &Range, error: &Error) -> String {
        if error.kind() != ErrorKind::Unsupported || self.open().admit(range).is_err() {
            return error.to_string();
        }
        format!(
            "{error}; {}",
            alternatives(self.algorithm().name(), |method| method
                .fits(std::slice::from_ref(range), self.open()))
        )
    }
}

pub fn alternatives(refused: &str, fits: impl Fn(Method) -> bool) -> String {
    let names: Vec<_> = Method::all()
        .filter(|&method| method.name() != refused && fits(method))
        .map(Method::name)
        .collect();
    format!("the algorithms that fit are {}", names.join(", "))
}

/// `auto`'s proved algorithms, and how many requests they were handed.
type Guards = (Vec<String>, u64);

fn run_with<A: Algorithm + 'static>(
    arguments: &Run,
    algorithm: A,
    guard: fn(&A) -> Option<Guards>,
) -> Result {
    let Run { instance, open_sites, summary, plot, state, .. } = arguments;
    instance.check_outputs(&[open_sites, summary, plot, state])?;
    let (options, input) = (instance.options()?, instance.reading.requests(&instance.requests)?);
    let table = if open_sites.is_some() { SiteTable::read_with_columns } else { SiteTable::read }(
        instance.sites()?,
    )?;
    table.notes().iter().for_each(|text| note(text));
    if table.sites().costs_differ() && !algorithm.uses_costs() {
        note(&format!(
            "{} ignores the sites' costs, and its bound is on their number; auto and reweighting weigh costs",
            algorithm.name()
        ));
    }
    let mut solver = Solver::with_open(table.open_at_start(), algorithm);
    let (mut store, mut openings) = (None, Vec::new());
    if let Some(path) = state {
        (store, openings) = resume(path, arguments, &table, &mut solver)
            .map(|(store, history)| (Some(store), history))?;
    }
    let open_before = solver.open().members().len();

    let bar = progress::for_file(input.length());
    let requests = Requests::among(&table, input, options)?;
    let mut writer = DecisionWriter::new(std::io::stdout().lock(), arguments.format);
    let mut audience = Audience::new(open_sites.is_some() || summary.is_some() || plot.is_some());
    audience.write(|| writer.write_header())?;
    let mut unreachable = Unreachable::default();
    let keeps_openings = open_sites.is_some() || plot.is_some();
    let solver = stream(requests, solver, |batch, decisions| {
        let mut new = Vec::new();
        for (index, (range, decision)) in batch.ranges().iter().zip(decisions).enumerate() {
            match decision.status() {
                Status::Opened if keeps_openings || store.is_some() => {
                    new.push(Opening::new(batch.id(index), range.clone(), decision.opened()))
                }
                Status::Unreachable => unreachable.add(batch.id(index), range),
                _ => {}
            }
        }
        // No site is announced before it is on disk.
        store.iter_mut().try_for_each(|store| store.append(&new, |site| table.id(site)))?;
        openings.extend(new.into_iter().filter(|_| keeps_openings));
        bar.set_position(batch.bytes_read());
        audience.write(|| writer.write(batch, decisions, &table))
    })?;
    bar.finish_and_clear();

    let open = solver.open().members();
    let mut report = Summary::new(&solver, arguments.lean && solver.algorithm().name() != "auto");
    report.among(table.sites(), open.len(), open_before);
    if let Some((guards, handed_over)) = guard(solver.algorithm()) {
        report.guarded(&guards, handed_over);
    }
    report.add("seed", json!(instance.seed));
    report.add("first_unreachable", unreachable.first_as_json(&table));
    report.tell();
    unreachable.tell(&table, solver.tally().requests());
    report.save(summary.as_deref())?;
    if let Some(path) = open_sites {
        let causes: HashMap<_, _> = openings
            .iter()
            .flat_map(|opening| opening.sites().iter().map(|&site| (site, opening.request())))
            .collect();
        save(path, |out| {
            write_open_sites(
                out,
                path,
                &table,
                open.iter().map(|site| (*site, causes.get(site).copied())),
            )
        })?;
    }
    let ranges = openings.iter().map(|opening| opening.range().clone());
    picture::save_as(
        plot.as_deref(),
        &report.title(),
        &table,
        open,
        ("ranges that opened a site", ranges),
        &unreachable,
    )
}

/// Opens the plan, and brings the solver up to its last opening.
fn resume(
    path: &Path,
    arguments: &Run,
    table: &SiteTable,
    solver: &mut Solver<impl Algorithm>,
) -> Result<(Store, Vec<Opening>)> {
    let Run { algorithm, lean, instance, .. } = arguments;
    let mut settings = Settings::new(solver.open(), |site| table.id(site))
        .with("algorithm", algorithm)
        .with("lean", *lean && algorithm.name() != "auto")
        .with("seed", instance.seed);
    if let Some(radius) = instance.radius {
        settings = settings.with("radius", radius);
    }
    if let Some(template) = instance.template()? {
        settings = settings.with_template(&template);
    }
    let store = Store::open(path, settings)?;
    let history = store.history()?;
    for opening in &history {
        let damaged = |error| {
            Failure::Input(format!(
                "{}: the state file is damaged at request {:?}: {error}",
                path.display(),
                opening.request()
            ))
        };
        solver.replay(opening.range(), opening.sites()).map_err(damaged)?;
    }
    Ok((store, history))
}
