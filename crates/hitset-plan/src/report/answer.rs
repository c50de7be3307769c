//! The answer in plain words, with which a report opens.

use std::path::Path;

use hitset::OpenSet;
use hitset::cover::Limit;

use super::{Findings, Quality};
use crate::words::{grouped, percent, rounded, rounded_down, rounded_up};

pub(super) struct Answer {
    /// What was asked.
    pub question: &'static str,
    pub headline: String,
    pub sentences: Vec<String>,
    /// Each with its label.
    pub figures: Vec<(String, String)>,
    /// The inputs, and what counts as in reach.
    pub basis: String,
}

fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A gap as a percentage, never less than it is.
fn gap(share: f64) -> String {
    /// Keeps a gap of just 10% from becoming 10.1%.
    const ROUNDING: f64 = 1e-9;
    format!("{}%", grouped(rounded(((share * 1000.0 - ROUNDING).ceil() / 10.0).max(0.1))))
}

pub(super) fn of(findings: &Findings) -> Answer {
    let Findings { table, open, open_sites, count, quality, .. } = findings;
    let (given, candidates) = (findings.given(), table.sites().len() as u64);
    let new = (open_sites.len() - given) as u64;
    let cost = open_sites[given..].iter().fold(0.0, |sum, (site, _)| sum + open.cost(site));
    let is_priced = cost != new as f64 || table.sites().costs_differ();
    let share = percent(count.share(count.covered_weight));
    let demand = if count.has_weights { "the demand" } else { "the requests" };

    let (sites, noun) = match quality {
        Quality::Today => (given as u64, "open site"),
        _ => (new, if given > 0 { "new site" } else { "site" }),
    };
    let verb = if sites == 1 { "reaches" } else { "reach" };
    let headline = match quality {
        Quality::Today => format!("{} {verb} {share} of {demand}", counted(sites, noun)),
        _ if given > 0 => format!("With {}, {share} of {demand} is reached", counted(sites, noun)),
        _ => format!("{} {verb} {share} of {demand}", counted(sites, noun)),
    };
    let mut figures =
        vec![(grouped(sites), format!("{noun}s, of {}", counted(candidates, "candidate")))];
    let mut sentences = Vec::new();
    if !matches!(quality, Quality::Today) {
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
    if let Quality::Online { earlier_sites: earlier @ 1.., .. } = *quality {
        sentences.push(format!(
            "Earlier runs opened {} of them. Only this run's requests are counted here.",
            grouped(earlier)
        ));
    }
    sentences.extend(on_demand(findings));
    figures.push((share, format!("of {demand} reached")));
    let (figure, sentence) = on_the_best(findings, cost, is_priced);
    figures.push(figure);
    sentences.push(sentence);

    let question = match quality {
        Quality::Today => "Where do we stand today?",
        Quality::Online { .. } => "Which sites opened as the requests came?",
        Quality::Hindsight { limit: None, .. } if is_priced => {
            "What is the cheapest way to reach everyone?"
        }
        Quality::Hindsight { limit: None, .. } => "How few sites reach everyone?",
        Quality::Hindsight { .. } => "What does the budget buy?",
    };
    Answer { question, headline, sentences, figures, basis: basis(findings) }
}

fn on_demand(Findings { count, .. }: &Findings) -> Vec<String> {
    let weight = match count.has_weights {
        true => format!(
            ", with a weight of {} out of {}",
            grouped(rounded(count.covered_weight)),
            grouped(rounded(count.total_weight))
        ),
        false => String::new(),
    };
    let mut sentences = vec![format!(
        "It covers {} of {}{weight}.",
        grouped(count.covered),
        counted(count.requests, "request")
    )];
    let lacking = [
        (count.uncovered(), "Opening more sites could cover another", ""),
        (count.unreachable, "No candidate at all is in reach of", ""),
        (
            count.short,
            "Fewer candidates than needed are in reach of",
            ", for which all of those count as enough",
        ),
    ];
    for (requests, start, end) in lacking.into_iter().filter(|&(requests, ..)| requests > 0) {
        sentences.push(format!("{start} {}{end}.", counted(requests, "request")));
    }
    sentences
}

/// How far the answer can be from the best possible, as a figure with its label and as a sentence.
fn on_the_best(findings: &Findings, cost: f64, is_priced: bool) -> ((String, String), String) {
    let count = &findings.count;
    let proved = |sentence: &str| {
        (("Best".to_owned(), "possible, and proved so".to_owned()), sentence.to_owned())
    };
    match findings.quality {
        Quality::Today => {
            let most = percent(count.share(count.reachable_weight));
            let sentence = format!("The best possible, with every candidate open, is {most}.");
            ((most, "with every candidate open".to_owned()), sentence)
        }
        Quality::Hindsight { limit: Some(limit), bound, is_optimal, .. } => {
            let allowed = match limit {
                Limit::Sites(sites) => format!("with {}", counted(sites as u64, "new site")),
                _ => format!("within a budget of {}", grouped(rounded(limit.amount()))),
            };
            if is_optimal {
                return proved(&format!("This is proved the best possible {allowed}."));
            }
            let (gap, most) = (gap(1.0 - count.covered_weight / bound), grouped(rounded_up(bound)));
            let sentence = format!(
                "No plan {allowed} reaches more than {most}, so this one is at most {gap} short of the best possible."
            );
            ((format!("≤ {gap}"), "short of the best possible".to_owned()), sentence)
        }
        Quality::Hindsight { bound, .. } | Quality::Online { lower_bound: bound, .. } => {
            if bound >= cost
                || matches!(findings.quality, Quality::Hindsight { is_optimal: true, .. })
            {
                return proved(
                    "No plan does as much for less, so this is proved the best possible.",
                );
            }
            if bound <= 0.0 {
                return (
                    ("Unknown".to_owned(), "how far from the best".to_owned()),
                    "Nothing is proved of how far it is from the best possible.".to_owned(),
                );
            }
            let (gap, least) = (gap(cost / bound - 1.0), grouped(rounded_down(bound)));
            let floor = if is_priced {
                format!("for less than {least}")
            } else {
                format!("with fewer than {least} sites")
            };
            let caution = match findings.quality {
                Quality::Online { .. } => {
                    " That bound is a cautious one, and the true gap is usually much smaller."
                }
                _ => "",
            };
            let sentence = format!(
                "No plan does as much {floor}, so this one is at most {gap} above the best possible.{caution}"
            );
            ((format!("≤ {gap}"), "above the best possible".to_owned()), sentence)
        }
    }
}

fn basis(Findings { table, .. }: &Findings) -> String {
    // A page that is mailed should not tell how its author's folders are laid out.
    let file_name = |name: &String| {
        Path::new(name).file_name().map_or(name.clone(), |own| own.to_string_lossy().into())
    };
    let names: Vec<_> = table.input_names().iter().map(file_name).collect();
    let options = table.options();
    let limit =
        options.within().map_or(String::new(), |limit| format!(", up to a value of {limit}"));
    let reach = match options.radius() {
        _ if table.travel().is_some() => format!("Reach is by the table{limit}"),
        _ if table.areas().is_some() => format!("Reach is each site's service area{limit}"),
        Some(radius) => format!("Reach is {radius}, unless a request has its own"),
        None => "Each request has its own reach".to_owned(),
    };
    let need = options
        .need()
        .filter(|&need| need > 1)
        .map_or(String::new(), |need| format!(" A request needs {need} open sites in reach."));
    format!("{reach}.{need} Made by hitset from {}.", names.join(", "))
}
