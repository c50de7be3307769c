//! The answer in plain words, with which a report opens.

use hitset_io::RoadReach;
use hitset_message::figures::{counted_in_groups, grouped, percent, rounded};
use hitset_model::{Measure, Objective, Standing};

use crate::nouns::file_name;
use crate::subject::Subject;
use crate::verdict::{Closeness, Timing, is_priced};
use crate::vocabulary::Vocabulary;

pub(crate) struct Words {
    /// What was asked.
    pub question: String,
    pub headline: String,
    /// Each with its label.
    pub figures: Vec<(String, String)>,
    pub sentences: Vec<String>,
    /// What it means to be reached.
    pub meaning: String,
    /// A line for each input.
    pub inputs: Vec<String>,
    pub credit: String,
}

pub(crate) fn of(subject: &Subject) -> Words {
    let on_closeness = subject.verdict.closeness.sentence.clone();
    let mut sentences: Vec<_> = on_sites(subject).into_iter().chain(on_demand(subject)).collect();
    // An online plan is far enough from the best for that to be the first thing to know.
    let leads_with_closeness = matches!(subject.verdict.timing, Timing::Online { .. });
    sentences.insert(if leads_with_closeness { 0 } else { sentences.len() }, on_closeness);
    let account =
        |own: &hitset_io::Reading| format!("{}: {}", file_name(own.name()), own.account());
    let of_roads = subject.site_table.roads().and_then(RoadReach::credit);
    Words {
        question: subject.verdict.question.clone(),
        headline: headline(subject),
        figures: figures(subject),
        sentences,
        meaning: meaning(subject),
        inputs: subject.readings.iter().map(account).collect(),
        credit: format!(
            "Made by hitset.{}",
            of_roads.map_or(String::new(), |credit| format!(" The roads are {credit}."))
        ),
    }
}

/// How many sites the answer is about, and the word that goes before their noun.
fn sites_in_question(subject: &Subject) -> (u64, &'static str) {
    match (subject.is_today(), subject.given()) {
        (true, given) => (given as u64, "open "),
        (false, 0) => (subject.answer.chosen().len() as u64, ""),
        (false, _) => (subject.answer.chosen().len() as u64, "new "),
    }
}

fn share_of(subject: &Subject, weight: f64) -> String {
    percent(subject.answer.count().share(weight))
}

/// Such as ", up from 53%".
fn change_of_share(subject: &Subject) -> String {
    let now = share_of(subject, subject.answer.count().covered_weight());
    match subject.weight_before().map(|weight| (weight, share_of(subject, weight))) {
        Some((weight, before))
            if before != now && weight < subject.answer.count().covered_weight() =>
        {
            format!(", up from {before}")
        }
        Some((_, before)) if before == now => ", as before".to_owned(),
        _ => String::new(),
    }
}

/// What must be within reach, where one open site is not enough: such as " of 2 depots".
fn need_in_words(subject: &Subject) -> String {
    let (site, mut readings) = (subject.vocabulary.site, subject.readings.iter());
    let need = match subject.site_table.options().need() {
        _ if subject.answer.allocation().is_some() => return " of one with room".to_owned(),
        _ if readings.any(|own| own.is_of_requests() && own.header("need").is_some()) => {
            format!("as many {} as each needs", site.plural)
        }
        Some(need @ 2..) => site.counted(need as u64, ""),
        _ => return String::new(),
    };
    let where_short =
        if subject.answer.count().short() > 0 { " (or of all there are)" } else { "" };
    format!(" of {need}{where_short}")
}

pub(crate) fn headline(subject: &Subject) -> String {
    let (Vocabulary { site, demand, reach, .. }, count) =
        (&subject.vocabulary, subject.answer.count());
    if count.requests() == 0 {
        return "There are no requests".to_owned();
    }
    let (site_count, adjective) = sites_in_question(subject);
    let (sites, share) =
        (site.counted(site_count, adjective), share_of(subject, count.covered_weight()));
    let reached = format!("{share} of the {demand} {reach}{}", need_in_words(subject));
    let verb = if site_count == 1 { "brings" } else { "bring" };
    let on_reach = match site_count {
        0 if subject.given() > 0 => {
            format!("With no new {}, those that are open bring {reached}", site.singular())
        }
        _ => format!("{sites} {verb} {reached}{}", change_of_share(subject)),
    };
    match minimised_travel(subject) {
        Some(travel) if count.of(Standing::Covered) == count.requests() => {
            format!("With {sites}, {travel}")
        }
        Some(travel) => format!("{on_reach}; for those, {travel}"),
        None => on_reach,
    }
}

/// Such as "the mean trip is 9.31 km, down from 14 km", if travel is the question.
fn minimised_travel(subject: &Subject) -> Option<String> {
    let Subject { answer, vocabulary, .. } = subject;
    let Objective::LeastTravel { measure, .. } = answer.objective()? else { return None };
    let (label, is_a_trip) = match measure {
        Measure::Worst => ("longest trip", true),
        Measure::Mean => ("mean trip", true),
        _ if answer.candidates().sites().has_costs() => ("total of trips and sites", false),
        _ => ("total of the trips", false),
    };
    let mode =
        subject.site_table.roads().map(|roads| format!(" {}", roads.profile().mode().in_words()));
    let in_words =
        |value: f64| if is_a_trip { vocabulary.trip(value) } else { grouped(rounded(value)) };
    let value = answer.travel()?;
    // The trips of fewer people would be no fair comparison.
    let with_no_new_site = answer.curve().and_then(|curve| curve.steps().first()).filter(|step| {
        step.site_count == 0 && step.weight >= answer.count().covered_weight() * (1.0 - 1e-9)
    });
    let before = with_no_new_site.and_then(|step| step.travel).filter(|&own| own > value);
    let change = before.map_or(String::new(), |own| format!(", down from {}", in_words(own)));
    Some(format!("the {label}{} is {}{change}", mode.unwrap_or_default(), in_words(value)))
}

/// The sites that the page's own were chosen from. A plan cannot choose those that were open already.
fn candidate_count(subject: &Subject) -> u64 {
    let unchoosable = if subject.is_today() { 0 } else { subject.given() };
    (subject.site_table.sites().len() - unchoosable) as u64
}

fn figures(subject: &Subject) -> Vec<(String, String)> {
    let Subject { answer, vocabulary, .. } = subject;
    let ((site_count, adjective), site) = (sites_in_question(subject), vocabulary.site);
    let noun = if site_count == 1 { site.singular() } else { site.plural.to_owned() };
    let candidates = counted_in_groups(candidate_count(subject), "candidate");
    let mut figures = vec![(grouped(site_count), format!("{adjective}{noun}, of {candidates}"))];
    if is_priced(answer) && !subject.is_today() {
        figures.push((grouped(rounded(answer.cost())), "cost".to_owned()));
    }
    figures.push((
        share_of(subject, answer.count().covered_weight()),
        format!("of the {} reached{}", vocabulary.demand, change_of_share(subject)),
    ));
    if let Some(journeys) = subject.journeys() {
        let is_of_all = answer.count().of(Standing::Covered) == answer.count().requests();
        let whose = if is_of_all { "" } else { " of those reached" };
        for (value, label) in [(journeys.mean(), "mean trip"), (journeys.worst(), "longest trip")] {
            let label = format!("{label}{whose}");
            figures.extend(value.map(|own| (vocabulary.trip(own), label)));
        }
    }
    let Closeness { figure, label, .. } = &subject.verdict.closeness;
    figures.push((figure.clone(), (*label).to_owned()));
    figures
}

/// Whether trips are straight lines, and not the values of roads, a table or lists.
pub(crate) fn is_by_line(subject: &Subject) -> bool {
    let has_lists = subject.readings.iter().any(|own| own.header("sites").is_some());
    subject.site_table.candidates().routes().is_none()
        && subject.site_table.travel().is_none()
        && !has_lists
}

fn on_sites(subject: &Subject) -> Vec<String> {
    let (answer, given) = (subject.answer, subject.given());
    if subject.is_today() {
        return Vec::new();
    }
    let price =
        is_priced(answer).then(|| format!(", at a cost of {}", grouped(rounded(answer.cost()))));
    let beside = (given > 0).then(|| format!(", beside {} open already", grouped(given)));
    let mut sentences = vec![format!(
        "The plan opens {} of {}{}{}.",
        grouped(answer.chosen().len()),
        counted_in_groups(candidate_count(subject), "candidate site"),
        price.unwrap_or_default(),
        beside.unwrap_or_default()
    )];
    if let Timing::Online { earlier_sites: earlier @ 1.. } = subject.verdict.timing {
        sentences.push(format!(
            "Earlier runs opened {} of them. Only this run's requests are counted here.",
            grouped(earlier)
        ));
    }
    sentences
}

fn on_demand(subject: &Subject) -> Vec<String> {
    let (count, Vocabulary { request, demand, .. }) = (subject.answer.count(), &subject.vocabulary);
    let weight = count.has_weights().then(|| {
        let [covered, total] =
            [count.covered_weight(), count.total_weight()].map(|own| grouped(rounded(own)));
        format!(", which have {covered} of {total} of the {demand}")
    });
    let mut sentences = vec![format!(
        "It reaches {} of {}{}.",
        grouped(count.of(Standing::Covered)),
        request.counted(count.requests(), ""),
        weight.unwrap_or_default()
    )];
    let lacking = [
        (count.full(), "The open sites lack room for all or part of", ""),
        (
            count.of(Standing::Uncovered) - count.full(),
            "Opening more sites could reach another",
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
        sentences.push(format!("{start} {}{end}.", request.counted(requests, "")));
    }
    sentences
}

fn meaning(subject: &Subject) -> String {
    let Subject { site_table, answer, vocabulary, .. } = subject;
    let (site, request, reach) =
        (vocabulary.site.singular(), vocabulary.request.singular(), &vocabulary.reach);
    let (is_unlimited, has_table) =
        (site_table.options().has_unlimited_reach(), site_table.travel().is_some());
    let lacking_unit = if vocabulary.unit.is_none() { ", which states no unit" } else { "" };
    let condition = match site_table.roads() {
        Some(_) if is_unlimited => format!("any road joins it to an open {site}"),
        Some(_) => format!("an open {site} is {reach}"),
        None if has_table && vocabulary.has_limit() => {
            format!("an open {site} is {reach} by the table{lacking_unit}")
        }
        None if has_table => format!("the table pairs it with an open {site}"),
        None if site_table.areas().is_some() => {
            format!("it is in the service area of an open {site}")
        }
        None if vocabulary.has_limit() => format!("an open {site} is {reach} in a straight line"),
        None if is_unlimited => format!("any {site} is open, unless it has a reach of its own"),
        None => format!("an open {site} is in its own reach"),
    };
    let article = if request.starts_with(['a', 'e', 'i', 'o']) { "An" } else { "A" };
    let need = need_in_words(subject);
    let enough = match answer.allocation().map(|own| own.may_split()) {
        Some(true) => {
            format!("That {site} must have room, and the {request} may be shared among several.")
        }
        Some(false) => format!("That {site} must have room for all of it."),
        None if need.is_empty() => "It goes to the nearest.".to_owned(),
        None => format!("It must be in reach{need}, and goes to the nearest."),
    };
    let trips = match site_table.roads() {
        Some(roads) => format!(" Trips are {}, with no traffic.", roads.travel_in_words()),
        None if site_table.areas().is_some() => {
            " Trips are measured in a straight line.".to_owned()
        }
        None => String::new(),
    };
    format!("{article} {request} counts as reached if {condition}. {enough}{trips}")
}
