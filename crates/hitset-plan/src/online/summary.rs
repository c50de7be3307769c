//! What a run came to, for people and as JSON.

use hitset::{Guarantee, Sites, Tally};
use hitset_io::SiteTable;
use hitset_message::figures::{counted, json_number, rounded, rounded_down, times_the_best};
use hitset_model::{Answer, Headcount};
use hitset_report::is_priced;
use serde_json::{Map, Value, json};

use crate::Note;
use crate::output::counts::{reached, short_line};
use crate::output::{groups, groups_and_places};

#[derive(Clone, Debug)]
struct Handover {
    guards: String,
    requests: u64,
}

/// What a run came to, for people and as JSON.
#[derive(Clone, Debug)]
pub struct Summary {
    algorithm: String,
    tally: Tally,
    guarantee: Guarantee,
    /// What was opened, such as "2 of 9 sites".
    opened: String,
    remarks: Vec<String>,
    /// The proved algorithms behind a heuristic and the requests that they took, unless there is no heuristic.
    handover: Option<Handover>,
    /// Which sites the guarantee is about, unless it is all of them.
    scope: &'static str,
    certificate: Option<String>,
    /// The lines of the table of groups.
    groups: Vec<String>,
    fields: Map<String, Value>,
    pub(crate) notes: Vec<Note>,
}

impl Summary {
    /// The summary of any solver's run.
    pub fn new(name: &str, lean: bool, tally: Tally, guarantee: Guarantee) -> Self {
        let fields = [
            ("algorithm", json!(name)),
            ("lean", json!(lean)),
            ("requests", json!(tally.requests())),
            ("covered", json!(tally.covered())),
            ("unreachable", json!(tally.unreachable())),
            ("opened", json!(tally.opened())),
            ("cost", json_number(tally.cost())),
            ("fallbacks", json!(tally.fallbacks())),
            ("guarantee", json!(guarantee.formula())),
            ("ratio_bound", guarantee.ratio().map_or(Value::Null, json_number)),
            ("expected_ratio_bound", guarantee.expected_ratio().map_or(Value::Null, json_number)),
            ("ratio_bound_reason", json!(why_no_ratio(&guarantee))),
        ];
        Self {
            algorithm: format!("{name}{}", if lean { " (lean)" } else { "" }),
            tally,
            guarantee,
            opened: counted(tally.opened(), "point"),
            remarks: Vec::new(),
            handover: None,
            scope: "",
            certificate: None,
            groups: Vec::new(),
            notes: Vec::new(),
            fields: fields.into_iter().map(|(name, value)| (name.to_owned(), value)).collect(),
        }
    }

    /// Adds a field to the JSON.
    pub fn add(&mut self, name: &str, value: Value) {
        self.fields.insert(name.to_owned(), value);
    }

    /// Adds what only a list of sites has.
    pub(crate) fn among(&mut self, sites: &Sites, open: usize, open_before: usize) {
        self.add("sites", json!(sites.len()));
        self.add("open", json!(open));
        self.add("short", json!(self.tally.short()));
        self.remarks.extend(short_line(self.tally.short()));
        self.opened = format!("{} of {}", self.tally.opened(), counted(sites.len() as u64, "site"));
        if self.tally.cost() != self.tally.opened() as f64 {
            self.remarks.push(format!("cost: {}", rounded(self.tally.cost())));
        }
        if open_before > 0 {
            self.remarks
                .push(format!("open: {open}, of which {open_before} were open before this run"));
        }
    }

    pub(crate) fn since_update(&mut self, is_updated: bool) {
        self.add("guarantee_since", json!(if is_updated { "update" } else { "start" }));
        if is_updated {
            self.scope = "for the sites opened since the update, with those before it as given, ";
        }
    }

    pub(crate) fn weighed(&mut self, count: &Headcount) {
        if count.has_weights() {
            self.add("covered_weight", json_number(count.covered_weight()));
            self.add("total_weight", json_number(count.total_weight()));
            self.remarks.push(format!("reached: {}", reached(count)));
        }
    }

    /// Adds how far the whole plan, in all its runs, can be from the best.
    pub(crate) fn certified(&mut self, answer: &Answer) {
        let (cost, bound) = (answer.cost(), answer.bound());
        let ratio =
            Some(if cost == 0.0 { 1.0 } else { cost / bound }).filter(|ratio| ratio.is_finite());
        self.add("lower_bound", json_number(bound));
        self.add("certified_ratio", ratio.map_or(Value::Null, json_number));
        let (least, shown_cost) = (rounded_down(bound), rounded(cost));
        self.certificate = ratio.filter(|_| cost > 0.0).map(|ratio| {
            let verdict = match (ratio == 1.0, is_priced(answer)) {
                (true, _) => {
                    format!("the best possible; no cover costs less than its {shown_cost}")
                }
                (false, true) => format!(
                    "{}; it costs {shown_cost}, and no cover costs less than {least}",
                    times_the_best(ratio)
                ),
                (false, false) => format!(
                    "{}; it has {shown_cost} sites, and no cover has fewer than {least}",
                    times_the_best(ratio)
                ),
            };
            format!("certificate: this plan is {verdict}")
        });
    }

    /// Adds what [findings](crate::Findings) add for themselves.
    pub(crate) fn by_group_and_place(&mut self, answer: &Answer, site_table: &SiteTable) {
        self.groups = groups::lines(answer);
        for (name, value) in groups_and_places(answer, site_table) {
            self.add(name, value);
        }
    }

    pub(crate) fn guarded(&mut self, guards: &[&str], handed_over: u64) {
        self.add("guards", json!(guards));
        self.add("handed_over", json!(handed_over));
        self.handover = Some(Handover { guards: guards.join(" and "), requests: handed_over });
    }

    pub(crate) fn forecast(&mut self, foreseen: usize, openers: usize) {
        self.add("forecast_hits", json!(foreseen));
        self.add("forecast_misses", json!(openers - foreseen));
        let openers = counted(openers as u64, "request");
        self.remarks
            .push(format!("forecast: it had {foreseen} of the {openers} that opened a site"));
    }

    /// What was opened, in one line.
    pub fn title(&self) -> String {
        let requests = counted(self.tally.requests(), "request");
        format!("{} opened {} for {requests}", self.algorithm, self.opened)
    }

    /// A few lines for people.
    pub fn lines(&self) -> Vec<String> {
        let (title, tally) = (self.title(), self.tally);
        let (covered, unreachable, fallbacks) =
            (tally.covered(), tally.unreachable(), counted(tally.fallbacks(), "fallback"));
        let counts =
            format!("{title}: {covered} covered already, {unreachable} unreachable, {fallbacks}");

        [counts]
            .into_iter()
            .chain(self.certificate.clone())
            .chain(self.remarks.iter().cloned())
            .chain([format!("guarantee: {}", self.guarantee_in_words())])
            .chain(self.groups.iter().cloned())
            .collect()
    }

    /// The default's proof is told as a number, which is what a planner can use. Whoever names an algorithm is also
    /// given its formula. The JSON always has both.
    fn guarantee_in_words(&self) -> String {
        let Some(formula) = self.guarantee.formula() else {
            let withdrawn = |reason| format!("withdrawn, because {reason}");
            return self.guarantee.reason().map_or("none is proved".to_owned(), withdrawn);
        };
        let scope = self.scope;
        let Some(ratio) = self.guarantee.ratio() else {
            return format!("{scope}the method's proved ratio to the best is {formula}");
        };
        let detail = match &self.handover {
            Some(Handover { requests: 0, .. }) => String::new(),
            Some(Handover { guards, requests }) => {
                format!("; to keep that, {} went to {guards}", counted(*requests, "request"))
            }
            None => format!("; its proved ratio is {formula}"),
        };
        format!("{scope}by the method's proof alone, this run is {}{detail}", times_the_best(ratio))
    }

    /// The first unreachable requests, and a warning if most are.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Every field, as one object.
    pub fn to_json(&self) -> Value {
        Value::Object(self.fields.clone())
    }
}

fn why_no_ratio(guarantee: &Guarantee) -> Option<&str> {
    let reason = match guarantee.formula() {
        Some(_) => "the proof gives no number for this run's cost",
        None => guarantee.reason().unwrap_or("no bound is proved for this algorithm"),
    };
    guarantee.ratio().is_none().then_some(reason)
}
