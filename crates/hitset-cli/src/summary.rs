//! What a run came to, for people and as JSON.

use std::path::Path;

use hitset::{Algorithm, Guarantee, OpenSet, Sites, Solver, Tally};
use serde_json::{Map, Value, json};

use crate::failure::{Result, save, tell};

/// A number as JSON, without a fraction if it has none.
pub fn number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 1e15 { json!(value as i64) } else { json!(value) }
}

/// A cost, to six digits or to the unit.
pub fn rounded(value: f64) -> Value {
    number(if value >= 1e5 {
        value.round()
    } else {
        format!("{value:.5e}").parse().unwrap_or(value)
    })
}

/// A count with its noun, such as "1 site" or "2 sites".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub struct Summary {
    algorithm: String,
    tally: Tally,
    guarantee: Guarantee,
    /// What was opened, such as "2 of 9 sites".
    opened: String,
    remarks: Vec<String>,
    guard: String,
    fields: Map<String, Value>,
}

impl Summary {
    pub fn new<A: Algorithm<O>, O: OpenSet>(solver: &Solver<A, O>, lean: bool) -> Self {
        let (name, tally, guarantee) =
            (solver.algorithm().name(), solver.tally(), solver.guarantee());
        let fields = [
            ("algorithm", json!(name)),
            ("lean", json!(lean)),
            ("requests", json!(tally.requests())),
            ("covered", json!(tally.covered())),
            ("unreachable", json!(tally.unreachable())),
            ("opened", json!(tally.opened())),
            ("cost", number(tally.cost())),
            ("fallbacks", json!(tally.fallbacks())),
            ("guarantee", json!(guarantee.formula())),
            ("ratio_bound", guarantee.ratio().map_or(Value::Null, number)),
        ];
        Self {
            algorithm: format!("{name}{}", if lean { " (lean)" } else { "" }),
            tally,
            guarantee,
            opened: counted(tally.opened(), "point"),
            remarks: Vec::new(),
            guard: String::new(),
            fields: fields.into_iter().map(|(name, value)| (name.to_owned(), value)).collect(),
        }
    }

    pub fn add(&mut self, name: &str, value: Value) {
        self.fields.insert(name.to_owned(), value);
    }

    /// Adds what only a list of sites has.
    pub fn among(&mut self, sites: &Sites, open: usize, open_before: usize) {
        self.add("sites", json!(sites.len()));
        self.add("open", json!(open));
        self.opened = format!("{} of {}", self.tally.opened(), counted(sites.len() as u64, "site"));
        if self.tally.cost() != self.tally.opened() as f64 {
            self.remarks.push(format!("cost: {}", rounded(self.tally.cost())));
        }
        if open_before > 0 {
            self.remarks
                .push(format!("open: {open}, of which {open_before} were open before this run"));
        }
    }

    pub fn guarded(&mut self, guards: &[String], handed_over: u64) {
        self.add("guards", json!(guards));
        self.add("handed_over", json!(handed_over));
        if !guards.is_empty() {
            self.guard = format!(
                "; guarded by {}, which took {handed_over} of the requests",
                guards.join(" and ")
            );
        }
    }

    pub fn title(&self) -> String {
        let requests = counted(self.tally.requests(), "request");
        format!("{} opened {} for {requests}", self.algorithm, self.opened)
    }

    pub fn tell(&self) {
        let tally = self.tally;
        tell(&format!(
            "{}: {} covered already, {} unreachable, {}",
            self.title(),
            tally.covered(),
            tally.unreachable(),
            counted(tally.fallbacks(), "fallback")
        ));
        self.remarks.iter().for_each(|remark| tell(remark));
        match self.guarantee.formula() {
            Some(formula) => {
                tell(&format!("guarantee: ratio to the optimum {formula}{}", self.guard))
            }
            None => tell("guarantee: none is proved"),
        }
    }

    pub fn save(&self, path: Option<&Path>) -> Result {
        path.map_or(Ok(()), |path| {
            save(path, |out| writeln!(out, "{:#}", Value::Object(self.fields.clone())))
        })
    }
}
