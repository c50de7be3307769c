//! The figures of each group of requests, as a field and as a short table.

use hitset_io::SiteTable;
use hitset_message::Message;
use hitset_message::figures::{grouped, json_number, percent, rounded};
use hitset_model::{Answer, Group};
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

const MOST_LISTED: usize = 15;
/// Where some group weighs this much, fractions would only clutter the columns.
const HEAVY: f64 = 1000.0;
const LONGEST_NAME: usize = 40;

/// The answer with the districts that have no request among its groups too.
pub(crate) fn with_all_districts(answer: Answer, site_table: &SiteTable) -> Answer {
    let mut groups = answer.groups().clone();
    site_table.district_names().for_each(|name| groups.include(name));
    answer.with_groups(groups)
}

/// The field `groups`, if there are any.
pub(crate) fn field(answer: &Answer) -> Option<(&'static str, Value)> {
    let object = |group: Group| {
        json!({
            "name": group.name,
            "requests": group.requests,
            "covered_weight_before": json_number(group.covered_weight_before),
            "covered_weight": json_number(group.covered_weight),
            "total_weight": json_number(group.total_weight),
        })
    };
    let groups = answer.groups();
    (!groups.is_empty()).then(|| ("groups", groups.ranked().into_iter().map(object).collect()))
}

/// A name that is fit for a terminal.
fn shown(name: &str) -> String {
    let start: String = name.chars().take(LONGEST_NAME).collect();
    format!("{}{}", Message::new(&start), if start.len() < name.len() { "…" } else { "" })
}

/// The worst served groups that have requests, in aligned lines.
pub(crate) fn lines(answer: &Answer) -> Vec<String> {
    let groups: Vec<_> =
        answer.groups().ranked().into_iter().filter(|own| own.requests > 0).collect();
    if groups.is_empty() {
        return Vec::new();
    }
    // Today's coverage has no before and after.
    let (has_before, total) = (
        answer.objective().is_some(),
        if answer.count().has_weights() { "weight" } else { "requests" },
    );
    let header = ["group", total, "before", if has_before { "after" } else { "share" }, "reached"]
        .map(str::to_owned);
    let is_heavy = groups.iter().any(|own| own.total_weight >= HEAVY);
    let figure = |weight: f64| grouped(rounded(if is_heavy { weight.round() } else { weight }));
    let row = |own: &Group| {
        let [before, after] = [own.covered_weight_before, own.covered_weight]
            .map(|weight| percent(own.share(weight)));
        [shown(own.name), figure(own.total_weight), before, after, figure(own.covered_weight)]
    };
    let rows: Vec<_> =
        [header].into_iter().chain(groups.iter().take(MOST_LISTED).map(row)).collect();
    let line = |row: &[String; 5]| {
        let padding = |column: usize| {
            let width = rows.iter().map(|other| other[column].width()).max().unwrap_or(0);
            " ".repeat(width - row[column].width())
        };
        let figures = [1, 2, 3, 4].into_iter().filter(|&column| has_before || column != 2);
        let figures: String =
            figures.map(|column| format!("  {}{}", padding(column), row[column])).collect();
        format!("  {}{}{figures}", row[0], padding(0))
    };
    let title = match groups.len() {
        count if count > MOST_LISTED => format!(
            "the {MOST_LISTED} worst served of {} groups; the JSON has them all:",
            grouped(count)
        ),
        _ => "by group, the worst served first:".to_owned(),
    };
    [title].into_iter().chain(rows.iter().map(line)).collect()
}
