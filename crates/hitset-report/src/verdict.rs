//! What was asked, and how far the answer can be from the best possible.

use hitset_message::figures::{
    grouped, json_number, percent, ratio_rounded_up, rounded_down, rounded_up, times_the_best,
};
use hitset_model::Answer;

/// When the sites were chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Timing {
    /// None were.
    Never,
    /// As the requests came. Some of the sites may have been opened by earlier runs of a stored plan.
    Online {
        earlier_sites: usize,
    },
    InHindsight,
}

/// The words of a page that depend on its question.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub(crate) timing: Timing,
    pub(crate) question: String,
    pub(crate) closeness: Closeness,
}

/// How the answer stands beside the best possible, as a figure with its label and as a sentence.
#[derive(Clone, Debug)]
pub(crate) struct Closeness {
    pub figure: String,
    pub label: &'static str,
    pub sentence: String,
}

/// Whether an answer's cost says more than its number of sites.
pub fn is_priced(answer: &Answer) -> bool {
    answer.cost() != answer.chosen().len() as f64 || answer.candidates().sites().costs_differ()
}

impl Verdict {
    /// For the sites that are open today.
    pub fn today(answer: &Answer) -> Self {
        let most = percent(answer.count().share(answer.count().reachable_weight()));
        let sentence = format!("The best possible, with every candidate open, is {most}.");
        Self {
            timing: Timing::Never,
            question: "Where do we stand today?".to_owned(),
            closeness: Closeness { figure: most, label: "with every candidate open", sentence },
        }
    }

    /// For an online plan, of whose chosen sites some were opened by earlier runs.
    pub fn online(answer: &Answer, earlier_sites: usize) -> Self {
        Self {
            timing: Timing::Online { earlier_sites },
            question: "Which sites opened as the requests came?".to_owned(),
            closeness: Closeness::of_cost(answer, Closeness::as_a_multiple),
        }
    }

    /// For an answer in hindsight whose bound is a least cost.
    pub fn on_cost(question: &str, answer: &Answer) -> Self {
        let closeness = Closeness::of_cost(answer, Closeness::as_a_gap);
        Self { timing: Timing::InHindsight, question: question.to_owned(), closeness }
    }

    /// For one whose bound is a least travel.
    pub fn on_travel(question: &str, answer: &Answer) -> Self {
        let closeness = Closeness::of_travel(answer);
        Self { timing: Timing::InHindsight, question: question.to_owned(), closeness }
    }

    /// For one whose bound is a greatest weight. `allowed` gives its limit, as "with 3 new sites" does.
    pub fn on_weight(question: &str, allowed: &str, answer: &Answer) -> Self {
        let closeness = Closeness::of_weight(answer, allowed);
        Self { timing: Timing::InHindsight, question: question.to_owned(), closeness }
    }
}

impl Closeness {
    fn proved(sentence: String) -> Self {
        Self { figure: "Best".to_owned(), label: "possible, and proved so", sentence }
    }

    fn of_weight(answer: &Answer, allowed: &str) -> Self {
        if answer.is_optimal() {
            return Self::proved(format!("This is proved the best possible {allowed}."));
        }
        let gap = gap(1.0 - answer.count().covered_weight() / answer.bound());
        let most = grouped(rounded_up(answer.bound()));
        let sentence = format!(
            "No plan {allowed} reaches more than {most}, so this one is at most {gap} short of the best possible."
        );
        Self { figure: format!("≤ {gap}"), label: "short of the best possible", sentence }
    }

    fn unknown() -> Self {
        let sentence = "Nothing is proved of how far it is from the best possible.".to_owned();
        Self { figure: "Unknown".to_owned(), label: "how far from the best", sentence }
    }

    fn of_travel(answer: &Answer) -> Self {
        let (travel, bound) = (answer.travel().unwrap_or(0.0), answer.bound());
        match travel / bound {
            _ if answer.is_optimal() || bound >= travel => {
                Self::proved("No plan that is allowed serves as much with less travel.".to_owned())
            }
            ratio if ratio.is_finite() => {
                Self::as_a_gap(ratio, &format!("for less than {}", grouped(rounded_down(bound))))
            }
            _ => Self::unknown(),
        }
    }

    /// `worded` is given the ratio to the bound, and the words for that bound.
    fn of_cost(answer: &Answer, worded: fn(f64, &str) -> Self) -> Self {
        let (cost, bound) = (answer.cost(), answer.bound());
        if answer.is_optimal() || bound >= cost {
            let sentence = "No plan does as much for less, so this is proved the best possible.";
            return Self::proved(sentence.to_owned());
        }
        if !(cost / bound).is_finite() {
            return Self::unknown();
        }
        let least = grouped(rounded_down(bound));
        let floor = if is_priced(answer) {
            format!("for less than {least}")
        } else {
            format!("with fewer than {least} sites")
        };
        worded(cost / bound, &floor)
    }

    /// An online plan is a good way from the best, and is compared with one that had hindsight.
    fn as_a_multiple(ratio: f64, floor: &str) -> Self {
        let sentence = format!(
            "This plan is {}: even with hindsight, no plan does as much {floor}.",
            times_the_best(ratio)
        );
        let figure = format!("≤ {}", grouped(json_number(ratio_rounded_up(ratio, 2))));
        Self { figure, label: "times the best possible", sentence }
    }

    fn as_a_gap(ratio: f64, floor: &str) -> Self {
        let gap = gap(ratio - 1.0);
        let sentence = format!(
            "No plan does as much {floor}, so this one is at most {gap} above the best possible."
        );
        Self { figure: format!("≤ {gap}"), label: "above the best possible", sentence }
    }
}

/// A gap as a percentage, never less than it is.
fn gap(share: f64) -> String {
    /// Keeps a gap of just 10% from becoming 10.1%.
    const ROUNDING: f64 = 1e-9;
    format!("{}%", grouped(rounded_up(((share * 1000.0 - ROUNDING).ceil() / 10.0).max(0.1))))
}
