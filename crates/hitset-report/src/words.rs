//! The answer in plain words, with which a report opens.

use std::path::Path;

use hitset_io::{Reading, RoadReach};
use hitset_message::figures::{counted_in_groups as counted, grouped, percent, rounded};
use hitset_model::{Headcount, Measure, Objective, Standing};

use crate::subject::Subject;
use crate::verdict::{Closeness, Timing, is_priced};

pub(crate) struct Words {
    /// What was asked.
    pub question: String,
    pub headline: String,
    pub sentences: Vec<String>,
    /// Each with its label.
    pub figures: Vec<(String, String)>,
    /// The inputs, and what counts as in reach.
    pub basis: String,
}

pub(crate) fn of(subject: &Subject) -> Words {
    let Subject { answer, table, verdict, .. } = subject;
    let (given, candidates) = (subject.given(), table.sites().len() as u64);
    let (new, cost, count) = (answer.chosen().len() as u64, answer.cost(), answer.count());
    let (is_priced, is_today) = (is_priced(answer), verdict.timing == Timing::Never);
    let share = percent(count.share(count.covered_weight()));
    let demand = if count.has_weights() { "the demand" } else { "the requests" };

    let (sites, noun) = match is_today {
        true => (given as u64, "open site"),
        false => (new, if given > 0 { "new site" } else { "site" }),
    };
    let verb = if sites == 1 { "reaches" } else { "reach" };
    let travel = on_travel(subject);
    let headline = match (&travel, given > 0 && !is_today) {
        (Some((value, label)), _) if count.of(Standing::Covered) == count.requests() => {
            format!("With {}, the {label} is {value}", counted(sites, noun))
        }
        (Some((value, label)), _) => format!(
            "With {}, {share} of {demand} is reached, and the {label} is {value}",
            counted(sites, noun)
        ),
        (None, true) => format!("With {}, {share} of {demand} is reached", counted(sites, noun)),
        (None, false) => format!("{} {verb} {share} of {demand}", counted(sites, noun)),
    };
    let mut figures =
        vec![(grouped(sites), format!("{noun}s, of {}", counted(candidates, "candidate")))];
    let mut sentences = Vec::new();
    if !is_today {
        let price = if is_priced {
            format!(", at a cost of {}", grouped(rounded(cost)))
        } else {
            String::new()
        };
        let beside = if given > 0 {
            format!(", beside {} open already", grouped(given))
        } else {
            String::new()
        };
        sentences.push(format!(
            "The plan opens {} of {}{price}{beside}.",
            grouped(new),
            counted(candidates, "candidate site")
        ));
        figures.push((
            grouped(rounded(cost)),
            if is_priced { "cost" } else { "cost, at 1 a site" }.to_owned(),
        ));
    }
    let Closeness { figure, label, sentence: on_closeness } = verdict.closeness.clone();
    // An online plan is far enough from the best for that to be the first thing to know.
    let leads_with_closeness = matches!(verdict.timing, Timing::Online { .. });
    if let Timing::Online { earlier_sites: earlier @ 1.. } = verdict.timing {
        sentences.push(format!(
            "Earlier runs opened {} of them. Only this run's requests are counted here.",
            grouped(earlier)
        ));
    }
    sentences.extend(on_demand(count));
    figures.push((share, format!("of {demand} reached")));
    figures.extend(travel.map(|(value, label)| (value, label.to_owned())));
    figures.push((figure, label.to_owned()));
    sentences.insert(if leads_with_closeness { 0 } else { sentences.len() }, on_closeness);
    Words {
        question: verdict.question.clone(),
        headline,
        sentences,
        figures,
        basis: basis(subject),
    }
}

/// The value of the travel and its name, if that is the question.
fn on_travel(Subject { answer, verdict, .. }: &Subject) -> Option<(String, &'static str)> {
    let (Objective::LeastTravel { measure, .. }, value) =
        (answer.objective()?, grouped(rounded(answer.travel()?)))
    else {
        return None;
    };
    let with_unit = verdict.unit.as_ref().map_or(value.clone(), |unit| format!("{value} {unit}"));
    Some(match measure {
        Measure::Worst => (with_unit, "longest trip"),
        Measure::Mean => (with_unit, "mean trip"),
        _ if answer.candidates().sites().has_costs() => (value, "total of trips and sites"),
        _ => (value, "total of the trips"),
    })
}

fn on_demand(count: &Headcount) -> Vec<String> {
    let weight = match count.has_weights() {
        true => format!(
            ", with a weight of {} out of {}",
            grouped(rounded(count.covered_weight())),
            grouped(rounded(count.total_weight()))
        ),
        false => String::new(),
    };
    let mut sentences = vec![format!(
        "It covers {} of {}{weight}.",
        grouped(count.of(Standing::Covered)),
        counted(count.requests(), "request")
    )];
    let lacking = [
        (count.full(), "The open sites lack room for all or part of", ""),
        (
            count.of(Standing::Uncovered) - count.full(),
            "Opening more sites could cover another",
            "",
        ),
        (count.of(Standing::Unreachable), "No candidate at all is in reach of", ""),
        (
            count.short(),
            "Fewer candidates than needed are in reach of",
            ", for which all of those count as enough",
        ),
    ];
    for (requests, start, end) in lacking.into_iter().filter(|&(requests, ..)| requests > 0) {
        sentences.push(format!("{start} {}{end}.", counted(requests, "request")));
    }
    sentences
}

fn basis(Subject { table, answer, .. }: &Subject) -> String {
    // A page that is mailed should not tell how its author's folders are laid out.
    let names: Vec<_> = table.input_names().iter().map(|name| file_name(name)).collect();
    let options = table.options();
    let limit =
        options.limit().map_or(String::new(), |limit| format!(", up to a value of {limit}"));
    let reach = match (table.roads(), options.radius()) {
        (Some(roads), _) => format!(
            "{} {}, with no traffic ({})",
            options.limit().map_or("Trips are".to_owned(), |limit| format!("Reach is {limit}")),
            roads.travel_in_words(),
            roads.speeds_in_words()
        ),
        _ if table.travel().is_some() => format!("Reach is by the table{limit}"),
        _ if table.areas().is_some() => format!("Reach is each site's service area{limit}"),
        (None, Some(radius)) => format!("Reach is {radius}, unless a request has its own"),
        (None, None) if options.has_unlimited_reach() => {
            "Trips are straight lines, of any length unless a request has a reach of its own"
                .to_owned()
        }
        (None, None) => "Each request has its own reach".to_owned(),
    };
    let need = options
        .need()
        .filter(|&need| need > 1)
        .map_or(String::new(), |need| format!(" A request needs {need} open sites in reach."));
    let inputs =
        if names.is_empty() { String::new() } else { format!(" from {}", names.join(", ")) };
    let credit = table.roads().and_then(RoadReach::credit);
    let credit = credit.map_or(String::new(), |credit| format!(" The roads are {credit}."));
    let room = match answer.allocation().map(|own| own.may_split()) {
        Some(true) => " Sites have capacities, and a request may be shared among them.",
        Some(false) => " Sites have capacities, and each request goes whole to one.",
        None => "",
    };
    format!("{reach}.{need}{room} Made by hitset{inputs}.{credit}")
}

/// The page may be mailed, so it names no folder.
fn file_name(name: &str) -> String {
    Path::new(name).file_name().map_or(name.to_owned(), |own| own.to_string_lossy().into())
}

/// A line for each input.
pub(crate) fn on_inputs(readings: &[Reading]) -> Vec<String> {
    readings.iter().map(|own| format!("{}: {}", file_name(own.name()), own.account())).collect()
}
