//! What the report's script is given, within the bytes that mail takes. `page/data.js` says what each field means.

mod curve;
mod groups;
mod pairs;
mod requests;
mod sites;

use hitset_message::figures::{grouped, json_number};
use hitset_online::Point;
use serde_json::{Value, json};

use crate::atlas::Atlas;
use crate::legend::{self, Kind};
use crate::sample::is_assigned;
use crate::sheet::{Fitted, bytes_of, fit, shortened};
use crate::verdict::{Timing, is_priced};
use crate::{Options, Subject, backdrop, surface, words};

/// The data stay below this, which leaves a page of 10 MB room for its words and its script. Each part has a
/// limit of its own, and the pairs get what the others leave.
const MOST_BYTES: usize = 9_600_000;
const BYTES_FOR_BACKDROP: usize = 900_000;
const BYTES_FOR_DISTRICT_NAMES: usize = 100_000;
/// A vertex takes about four bytes, and more where lines are few and long.
const MOST_BACKDROP_VERTICES: usize = 130_000;

/// What the parts of the data share.
struct Gatherer<'a> {
    subject: &'a Subject<'a>,
    atlas: Option<Atlas>,
    /// What the page must say of all that it leaves out.
    remarks: Vec<String>,
}

/// The data, and remarks on what they leave out.
pub(crate) fn gather(
    subject: &Subject,
    options: &Options,
    sole_weights: Option<&[f64]>,
) -> (Value, Vec<String>) {
    let mut gatherer =
        Gatherer { subject, atlas: Atlas::of(subject.site_table), remarks: Vec::new() };
    let mut data = gatherer.settings(options);
    let curve = subject.answer.curve().filter(|_| !options.is_map_alone).map(curve::Steps::of);
    let curve_sites = curve.as_ref().map(curve::Steps::sites).unwrap_or_default();
    let sites = gatherer.sites(&curve_sites, sole_weights, &mut data);
    let groups = groups::add(subject, &mut data);
    let requests = gatherer.requests(&sites, &groups, &mut data);
    data["curve"] = json!(curve.map(|own| own.to_json(subject.answer, &sites)));
    gatherer.backdrop(&mut data);
    let room = MOST_BYTES.saturating_sub(bytes_of(&data));
    data["pairs"] = json!(gatherer.pairs(&sites, &requests, room));
    (data, gatherer.remarks)
}

/// With a capital, as a column's header.
fn capitalised(text: &str) -> String {
    let mut letters = text.trim_matches(['“', '”']).chars();
    letters.next().map_or(String::new(), |first| first.to_uppercase().chain(letters).collect())
}

impl Gatherer<'_> {
    /// All that is not a list of sites, requests or lines.
    fn settings(&mut self, options: &Options) -> Value {
        let (subject, atlas) = (self.subject, self.atlas.as_ref());
        let Subject { answer, site_table, vocabulary, .. } = subject;
        let is_globe = atlas.is_some_and(Atlas::is_globe);
        if atlas.is_none() {
            self.remarks.push("The sites have no coordinates, so there is no map.".to_owned());
        } else if options.tiles.is_some() && !is_globe {
            self.remarks.push(
                "The coordinates are in no known system, so there is no base map.".to_owned(),
            );
        }
        let tiles = options.tiles.as_ref().filter(|_| is_globe);
        let measure = match (vocabulary.unit.as_deref(), site_table.roads()) {
            (Some(unit), Some(roads)) => format!("{unit} {}", roads.profile().mode().in_words()),
            (Some(unit), None) => unit.to_owned(),
            (None, _) if words::is_by_line(subject) => "distance".to_owned(),
            (None, _) => "table value".to_owned(),
        };
        json!({
            "space": atlas.map(|_| if is_globe { "globe" } else { "plane" }),
            "packing": atlas.map(Atlas::packing),
            "tiles": tiles.map(|own| json!({"url": own.url, "credit": own.credit})),
            "radius": atlas.zip(subject.common_circle).and_then(|(atlas, circle)| atlas.radius(circle)),
            "cell": atlas.zip(surface::cell_sides(subject)).map(|(atlas, sides)| atlas.sides(sides)),
            "words": {
                "site": vocabulary.site.singular(),
                "sites": vocabulary.site.plural,
                "request": vocabulary.request.singular(),
                "requests": vocabulary.request.plural,
                "demand": vocabulary.demand,
                "weight": capitalised(&vocabulary.demand),
                "unit": vocabulary.unit,
                "measure": measure,
            },
            "legend": legend(subject),
            "isMapAlone": options.is_map_alone,
            "isToday": subject.is_today(),
            "isPriced": is_priced(answer) && !subject.is_today(),
            "isAssigned": is_assigned(answer),
            "replays": matches!(subject.verdict.timing, Timing::Online { .. }),
            "maySplit": answer.allocation().map(|own| own.may_split()),
            "hasRoads": site_table.roads().is_some(),
            "hasWeights": answer.count().has_weights(),
            "hidesCandidates": subject.hides_candidates(),
            "meanWeight": json_number(subject.mean_weight()),
            "totalWeight": json_number(answer.count().total_weight()),
        })
    }

    fn backdrop(&self, data: &mut Value) {
        (data["backdrop"], data["districts"]) = (json!([]), json!([]));
        let (Some(atlas), subject) = (&self.atlas, self.subject) else { return };
        let as_json = |layer: backdrop::Layer| {
            let lines: Vec<_> =
                layer.lines.into_iter().map(|own| atlas.line(own.into_iter())).collect();
            json!({"label": layer.label, "colour": layer.colour.to_string(), "width": layer.width, "lines": lines})
        };
        let ever_fewer = std::iter::successors(Some(MOST_BACKDROP_VERTICES), |most| Some(most / 2));
        let mut tries = ever_fewer
            .map(|most| backdrop::layers(subject, most).into_iter().map(as_json).collect());
        data["backdrop"] =
            tries.find(|layers| bytes_of(layers) <= BYTES_FOR_BACKDROP).unwrap_or_default();
        data["roadCredit"] = json!(subject.site_table.roads().and_then(|roads| roads.credit()));

        let row = |(name, place): (&str, Point), _| json!(self.start_of_row(name, Some(place)));
        data["districts"] =
            json!(fit(BYTES_FOR_DISTRICT_NAMES, &backdrop::district_names(subject), 0, row).rows);
    }

    /// An id, and two coordinates or nulls.
    fn start_of_row(&self, id: &str, place: Option<Point>) -> Vec<Value> {
        let place = self.atlas.as_ref().zip(place).and_then(|(atlas, place)| atlas.place(place));
        let [x, y] = place.unwrap_or_default();
        vec![json!(shortened(id)), x, y]
    }

    /// Says what some rows lack of so many things.
    fn remark_on<T>(&mut self, fitted: &Fitted<T>, total: u64, noun: &str, how: &str) {
        if (fitted.rows.len() as u64) < total {
            let (shown, total) = (grouped(fitted.rows.len()), grouped(total));
            self.remarks.push(format!(
                "The {noun} are thinned: this page has {shown} of the {total}, {how}. Only those can be searched for."
            ));
        }
        if !fitted.has_columns {
            self.remarks
                .push(format!("The {noun} are too many to be shown with their own columns."));
        }
    }
}

/// A name, or 1 if it is the id itself.
fn name_field(name: Option<String>, id: &str) -> Value {
    if name.as_deref() == Some(id) { json!(1) } else { json!(name) }
}

/// A row without the nulls at its end.
fn trimmed(mut row: Vec<Value>) -> Value {
    while row.pop_if(|last| last.is_null()).is_some() {}
    Value::Array(row)
}

fn legend(subject: &Subject) -> Value {
    let kind = |kind: Kind| {
        let symbol = kind.symbol();
        json!({
            "kind": kind.key(),
            "label": kind.label(subject),
            "total": subject.count_of(kind),
            "size": kind.size(),
            "strokes": symbol.glyph().strokes(),
            "fill": symbol.fill().map(|own| own.to_string()),
            "stroke": symbol.stroke().to_string(),
        })
    };
    let band = |own: legend::Band| json!({"end": own.end, "label": own.label, "fill": own.colour.to_string()});
    json!({
        "kinds": Kind::ALL.map(kind),
        "bands": legend::bands(subject).into_iter().map(band).collect::<Vec<_>>(),
        "magnifications": legend::MAGNIFICATIONS,
        "cellWeights": legend::CELL_WEIGHTS,
        "cellOpacities": legend::CELL_OPACITIES,
    })
}
