//! What the report's script is given. `page/data.js` says what each position in a row means.

use std::collections::HashMap;

use hitset_message::figures::{grouped, json_number, rounded};
use hitset_model::{
    Answer, Assignment, Curve, CurveAxis, CurveStep, Group, Objective, Request, Standing,
};
use hitset_online::{CountedSet, Point, Reach, SiteId, Space};
use hitset_places::Circle;
use serde_json::{Value, json};

use crate::Tiles;
use crate::atlas::Atlas;
use crate::sample::{Kept, STANDINGS, is_assigned};
use crate::sheet::{Headers, estimated_bytes, shortened, within};
use crate::subject::Subject;
use crate::verdict::Timing;

/// These bytes keep a page below the 10 MB that mail takes. Only the open sites are never thinned, and
/// lose their own columns instead.
const BYTES_FOR_OPEN_SITES: usize = 2_000_000;
const BYTES_FOR_CANDIDATES: usize = 2_000_000;
/// By standing.
const BYTES_FOR_REQUESTS: [usize; STANDINGS.len()] = [2_200_000, 1_000_000, 600_000];
/// The service areas share this many vertices, of some 20 bytes each.
const VERTICES_FOR_AREAS: usize = 80_000;
/// A request's own shape is drawn only when it is clicked.
const VERTICES_FOR_A_REQUEST: usize = 24;
/// A chart has no more pixels across than this.
const MOST_CURVE_STEPS: usize = 2000;
/// With names of the usual length, these take about 300 kB.
const MOST_GROUPS: usize = 4000;

struct Gatherer<'a> {
    subject: &'a Subject<'a>,
    atlas: Option<Atlas>,
    /// By open site: its position in the order of opening.
    ranks: HashMap<SiteId, usize>,
    /// The radius of all requests, if they have the same. The map then draws it round the sites.
    common_radius: Option<f64>,
    site_headers: Headers,
    request_headers: Headers,
    remarks: Vec<String>,
}

/// The data, and remarks on what it leaves out.
pub(crate) fn gather(subject: &Subject, tiles: Option<&Tiles>) -> (Value, Vec<String>) {
    let atlas = Atlas::of(subject.table);
    let mut gatherer = Gatherer {
        subject,
        ranks: subject.open_sites.iter().map(|&(site, _)| site).zip(0..).collect(),
        common_radius: atlas.as_ref().and_then(|atlas| common_radius(subject, atlas)),
        atlas,
        site_headers: Headers::default(),
        request_headers: Headers::default(),
        remarks: Vec::new(),
    };
    let groups = gatherer.groups();
    let (open, candidates) = (gatherer.open_sites(), gatherer.candidates());
    let [covered, uncovered, unreachable] = STANDINGS.map(|standing| gatherer.requests(standing));
    let Gatherer { atlas, common_radius, site_headers, request_headers, mut remarks, .. } =
        gatherer;
    let is_globe = atlas.as_ref().is_some_and(Atlas::is_globe);
    if atlas.is_none() {
        remarks.push("The sites have no coordinates, so there is no map.".to_owned());
    } else if tiles.is_some() && !is_globe {
        remarks.push("The coordinates are in no known system, so there is no base map.".to_owned());
    }
    let measure = match (subject.table.roads(), subject.table.sites().space()) {
        (Some(roads), _) => format!("{} by road", roads.unit()),
        _ if subject.table.travel().is_some() => "table value".to_owned(),
        (None, Space::Sphere) => "km".to_owned(),
        (None, _) => "distance".to_owned(),
    };
    let data = json!({
        "space": atlas.map(|_| if is_globe { "globe" } else { "plane" }),
        "tiles": tiles.filter(|_| is_globe).map(|tiles| json!({"url": tiles.url, "credit": tiles.credit})),
        "radius": common_radius,
        "measure": measure,
        "given": subject.given(),
        "replays": matches!(subject.verdict.timing, Timing::Online { .. }),
        "hasWeights": subject.answer.count().has_weights(),
        "siteHeaders": site_headers.names,
        "requestHeaders": request_headers.names,
        "isToday": subject.verdict.timing == Timing::Never,
        "isAssigned": is_assigned(subject.answer),
        "loads": loads(subject),
        "groups": groups,
        "open": open,
        "candidates": candidates,
        "covered": covered,
        "uncovered": uncovered,
        "unreachable": unreachable,
        "curve": subject.answer.curve().map(|own| curve(own, subject.answer)),
    });
    (data, remarks)
}

fn common_radius(subject: &Subject, atlas: &Atlas) -> Option<f64> {
    let mut radii = subject.sample.all().map(|request| match request.reach {
        Reach::Shape(range) if !Circle::is_endless(request.reach) => atlas.radius(range),
        Reach::Shape(_) | Reach::Place(_) | Reach::List(..) => None,
    });
    let first = radii.next()??;
    radii.all(|radius| radius == Some(first)).then_some(first)
}

/// By open site: its load and its capacity, if sites have capacities.
fn loads(Subject { answer, open_sites, .. }: &Subject) -> Option<Vec<[Value; 2]>> {
    let (journeys, capacities) = answer.journeys().zip(answer.candidates().capacities())?;
    Some(
        open_sites
            .iter()
            .map(|&(site, _)| [journeys.assigned_load(site), capacities[site.index()]].map(rounded))
            .collect(),
    )
}

fn curve(curve: &Curve, answer: &Answer) -> Value {
    let is_of_travel = answer.travel().is_some();
    let step = |row: &CurveStep| match is_of_travel {
        true => {
            Some([row.limit, row.travel?, row.lower_bound, row.weight].map(json_number).to_vec())
        }
        false => Some([row.limit, row.weight, row.upper_bound].map(json_number).to_vec()),
    };
    let (steps, stride) = (curve.steps(), curve.steps().len().div_ceil(MOST_CURVE_STEPS).max(1));
    let before_the_last = steps.iter().take(steps.len().saturating_sub(1)).step_by(stride);
    let travel = match answer.objective() {
        Some(Objective::LeastTravel { measure, .. }) => Some(measure.as_str()),
        _ => None,
    };
    json!({
        "ofCosts": curve.axis() == CurveAxis::Cost,
        "travel": travel,
        "total": answer.count().total_weight(),
        "steps": before_the_last.chain(steps.last()).filter_map(step).collect::<Vec<_>>(),
    })
}

impl Gatherer<'_> {
    /// What every row starts with.
    fn row(&self, id: &str, place: Option<Point>, cells: Value) -> Vec<Value> {
        let place =
            self.atlas.as_ref().zip(place).and_then(|(atlas, place)| atlas.place(place.xy()));
        let [x, y] = place.unwrap_or_default();
        vec![json!(shortened(id)), x, y, cells]
    }

    fn site_row(&mut self, site: SiteId, has_cells: bool) -> Vec<Value> {
        let table = self.subject.table;
        let cells = if has_cells { self.site_headers.cells(&table.row(site)) } else { json!([]) };
        self.row(table.id(site), Some(table.sites().point(site)), cells)
    }

    fn sheet(&mut self, rows: Vec<Value>, total: u64, noun: &str) -> Value {
        if (rows.len() as u64) < total {
            let (shown, total) = (grouped(rows.len()), grouped(total));
            self.remarks.push(format!(
                "The {noun} are thinned: this page has {shown} of the {total}, picked evenly."
            ));
        }
        json!({"total": total, "rows": rows})
    }

    /// By open site: the weight of the requests that have it in reach, if the sample has them all. Where
    /// the answer is about who goes where, the weight that goes there.
    fn weights_in_reach(&self) -> Option<Vec<f64>> {
        let Subject { sample, answer, open_sites, .. } = self.subject;
        if let Some(journeys) = answer.journeys().filter(|_| is_assigned(answer)) {
            return Some(
                open_sites.iter().map(|&(site, _)| journeys.assigned_weight(site)).collect(),
            );
        }
        let mut weights = vec![0.0; self.ranks.len()];
        (sample.all().count() as u64 == answer.count().requests()).then(|| {
            for request in sample.all() {
                answer.open().for_each_open_in(request.reach, |site| {
                    weights[self.ranks[&site]] += request.weight
                });
            }
            weights
        })
    }

    fn open_sites(&mut self) -> Value {
        let Subject { table, open_sites, .. } = self.subject;
        let bytes = estimated_bytes(open_sites, |&(site, _)| json!(self.site_row(site, true)));
        let has_cells = bytes <= BYTES_FOR_OPEN_SITES;
        if !has_cells {
            self.remarks
                .push("The open sites are too many to be shown with their own columns.".to_owned());
        }
        let weights = self.weights_in_reach();
        let mut rows = Vec::new();
        for (rank, &(site, request)) in open_sites.iter().enumerate() {
            let mut row = self.site_row(site, has_cells);
            let weight = weights.as_ref().map(|weights| rounded(weights[rank]));
            row.extend([json!(request.map(shortened)), json!(weight)]);
            if let Some((atlas, areas)) = self.atlas.as_ref().zip(table.areas()) {
                let vertices =
                    VERTICES_FOR_AREAS.div_ceil(open_sites.len() * areas.of(site).count().max(1));
                row.push(areas.of(site).map(|area| atlas.outline(area, vertices)).collect());
            }
            rows.push(json!(row));
        }
        self.sheet(rows, open_sites.len() as u64, "open sites")
    }

    /// The worst served, as far as there is room.
    fn groups(&self) -> Value {
        let groups = self.subject.answer.groups().ranked();
        let row = |own: &Group| {
            let [total, before, after] =
                [own.total_weight, own.covered_weight_before, own.covered_weight].map(json_number);
            json!([shortened(own.name), total, before, after])
        };
        json!({"total": groups.len(), "rows": groups.iter().take(MOST_GROUPS).map(row).collect::<Vec<_>>()})
    }

    fn candidates(&mut self) -> Value {
        let Subject { table, answer, .. } = self.subject;
        let is_shown = |site: &SiteId| self.atlas.is_some() && !answer.open().is_open(site);
        let closed: Vec<_> = table.sites().ids().filter(is_shown).collect();
        let rows = within(BYTES_FOR_CANDIDATES, &closed, |&site| json!(self.site_row(site, true)));
        self.sheet(rows, closed.len() as u64, "other candidate sites")
    }

    fn requests(&mut self, standing: Standing) -> Value {
        let Subject { sample, answer, .. } = self.subject;
        let total = answer.count().of(standing);
        // Covered requests are in no table, so without a map nothing would show them.
        if standing == Standing::Covered && self.atlas.is_none() {
            return json!({"total": total, "rows": []});
        }
        let most_bytes = BYTES_FOR_REQUESTS[standing as usize];
        let rows = within(most_bytes, sample.kept(standing), |request| {
            self.request_row(request, standing)
        });
        self.sheet(rows, total, &format!("{} requests", standing.as_str()))
    }

    /// A request's site with the distance to it, and the rank of the last site that it needs.
    fn site_of(
        &self,
        kept: &Kept,
        standing: Standing,
    ) -> (Option<SiteId>, Option<f64>, Option<usize>) {
        let (answer, request) = (self.subject.answer, kept.request());
        if is_assigned(answer) {
            let portions = answer.destination(kept.position, &request).portions.into_iter();
            let main = portions.max_by(|one, other| one.share.total_cmp(&other.share));
            return (main.map(|own| own.site), main.and_then(|own| own.distance), None);
        }
        let Assignment { site, distance, .. } = answer.open().assign(request);
        // It is covered once the last of the sites that it needs has opened.
        let mut ranks = Vec::new();
        answer.open().for_each_open_in(request.reach, |site| ranks.push(self.ranks[&site]));
        ranks.sort_unstable();
        let last_needed =
            ranks[..ranks.len().min(request.need)].last().filter(|_| standing == Standing::Covered);
        (site, distance, last_needed.copied())
    }

    fn request_row(&mut self, kept: &Kept, standing: Standing) -> Value {
        let (Request { id, reach, .. }, (site, distance, last_needed)) =
            (kept.request(), self.site_of(kept, standing));
        let cells = self.request_headers.cells(&kept.row);
        let mut row = self.row(id, reach.place(), cells);
        let shape =
            match (reach, &self.atlas) {
                (Reach::Shape(range), Some(atlas))
                    if self.common_radius.is_none() && !Circle::is_endless(reach) =>
                {
                    Some(atlas.radius(range).map_or_else(
                        || json!(atlas.outline(range, VERTICES_FOR_A_REQUEST)),
                        rounded,
                    ))
                }
                (Reach::Shape(_) | Reach::Place(_) | Reach::List(..), _) => None,
            };
        let nearest = site.and_then(|site| self.ranks.get(&site));
        row.extend([json!(nearest), json!(distance.map(rounded)), json!(last_needed)]);
        row.extend(shape);
        json!(row)
    }
}
