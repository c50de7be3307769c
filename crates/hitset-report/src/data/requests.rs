//! The rows of the requests, kind by kind.

use hitset_message::figures::{grouped, json_number, rounded};
use hitset_model::Request;
use hitset_online::{CountedSet, Reach};
use hitset_places::Circle;
use rustc_hash::FxHashMap;
use serde_json::{Map, Value, json};

use super::pairs::for_each_list;
use super::sites::PageSites;
use super::{Gatherer, name_field, trimmed};
use crate::Kind;
use crate::names::Names;
use crate::sample::HEAVIEST_KEPT;
use crate::sheet::{Headers, fit};
use crate::subject::Shown;

const BYTES_FOR_REQUESTS: usize = 4_200_000;
/// A request's own shape is drawn only when it is clicked.
const VERTICES_FOR_A_REQUEST: usize = 24;

/// What the rows refer to, and the columns that they have had so far.
struct Context<'a> {
    sites: &'a PageSites,
    groups: &'a FxHashMap<&'a str, usize>,
    /// For a replay, by a request's position in the demand: the position of the last site that it needs.
    last_needed: FxHashMap<usize, usize>,
    /// The column that the page shows as a figure anyway.
    weight_header: Option<&'a str>,
    headers: Headers,
    names: Names,
}

impl<'a> Gatherer<'a> {
    /// Adds the requests to the data, and gives those that are on the page in its order.
    pub(super) fn requests(
        &mut self,
        sites: &PageSites,
        groups: &FxHashMap<&str, usize>,
        data: &mut Value,
    ) -> Vec<&'a Shown<'a>> {
        let subject = self.subject;
        let of_requests = subject.readings.iter().find(|own| own.is_of_requests());
        let mut context = Context {
            sites,
            groups,
            last_needed: if data["replays"] == true {
                self.last_needed(sites)
            } else {
                FxHashMap::default()
            },
            weight_header: of_requests
                .filter(|own| own.cell_size().is_none())
                .and_then(|own| own.header("weight")),
            headers: Headers::default(),
            names: Names::default(),
        };
        let mut by_kind = Kind::OF_REQUESTS.map(|kind| {
            (kind, subject.shown.iter().filter(|own| own.kind == kind).collect::<Vec<_>>())
        });
        // The rarer kinds go first, so that the others get the bytes that those do not need.
        let mut order = [0, 1, 2, 3];
        order.sort_by_key(|&position| by_kind[position].1.len());
        let (mut bytes_left, mut rows_left) = (BYTES_FOR_REQUESTS, subject.shown.len());
        let are_merged = subject.sample.cells().sides().is_some();
        for (done, position) in order.into_iter().enumerate() {
            let (kind, shown) = &mut by_kind[position];
            let bytes = (bytes_left / (order.len() - done))
                .max(bytes_left * shown.len() / rows_left.max(1));
            let (count, pinned) = (shown.len(), heaviest_to_the_front(shown));
            let fitted = fit(bytes, shown, pinned, |own, has_columns| {
                self.request_row(own, has_columns && !are_merged, &mut context)
            });
            let (noun, how) = match pinned {
                0 => (format!("{} requests", kind.key()), "picked evenly"),
                _ => (
                    format!("{} requests", kind.key()),
                    "the heaviest and an even pick of the others",
                ),
            };
            let total = if are_merged { count as u64 } else { subject.count_of(*kind) };
            self.remark_on(&fitted, total, &noun, how);
            (bytes_left, rows_left) = (bytes_left - fitted.bytes, rows_left - count);
            (data[kind.key()], *shown) = (fitted.rows.into(), fitted.items);
        }
        if are_merged {
            self.remarks.push(format!(
                "The {} cells are merged into larger squares. A square has the weight of all its cells of one kind, and the trip of the heaviest.",
                grouped(subject.answer.count().requests())
            ));
        }
        data["requestHeaders"] = json!(context.headers.names);
        by_kind.into_iter().flat_map(|(_, shown)| shown).collect()
    }

    /// A covered request is so once the last of the sites that it needs has opened.
    fn last_needed(&self, sites: &PageSites) -> FxHashMap<usize, usize> {
        let Self { subject, .. } = self;
        let covered: Vec<_> =
            subject.shown.iter().filter(|own| own.kind == Kind::Covered).collect();
        let (mut requests, mut last_needed) = (covered.iter(), FxHashMap::default());
        for_each_list(subject.answer.open(), &covered, |list| {
            let Some(Shown { kept, .. }) = requests.next() else { return false };
            let mut ranks: Vec<_> = list.sites().filter_map(|site| sites.position(site)).collect();
            ranks.sort_unstable();
            ranks.truncate(kept.request().need);
            last_needed.extend(ranks.last().map(|&rank| (kept.position, rank)));
            true
        });
        last_needed
    }

    fn request_row(&self, shown: &Shown, has_columns: bool, context: &mut Context) -> Value {
        let Shown { kept, place, site, distance, .. } = *shown;
        let (request, rare_fields) = (kept.request(), self.rare_fields(shown, context));
        let mut row = self.start_of_row(request.id, place);
        let weight = if kept.shown_weight.fract() == 0.0 { json_number } else { rounded };
        row.extend([
            if has_columns {
                context.headers.cells(&kept.row, context.weight_header)
            } else {
                json!([])
            },
            name_field(context.names.of_request(self.subject, kept), request.id),
            weight(kept.shown_weight),
            json!(site.and_then(|site| context.sites.position(site))),
            json!(distance.map(rounded)),
            json!(request.group.and_then(|name| context.groups.get(name))),
            json!(context.last_needed.get(&kept.position)),
            json!(Some(rare_fields).filter(|own| !own.is_empty())),
        ]);
        trimmed(row)
    }

    /// What only the requests of some questions have.
    fn rare_fields(&self, Shown { kept, .. }: &Shown, context: &Context) -> Map<String, Value> {
        let (subject, Request { reach, need, weight, load, .. }) = (self.subject, kept.request());
        let needed = (need > 1).then(|| json!(subject.answer.open().count_in(reach, need).max(1)));
        let shape = match (reach, &self.atlas) {
            (Reach::Shape(range), Some(atlas))
                if subject.common_circle.is_none() && !Circle::is_endless(reach) =>
            {
                let outline = || json!(atlas.outline(range, VERTICES_FOR_A_REQUEST));
                Some(atlas.radius(range).map_or_else(outline, rounded))
            }
            (Reach::Shape(_) | Reach::Place(_) | Reach::List(..), _) => None,
        };
        let allocation = subject.answer.allocation();
        let portions = allocation.map(|own| own.portions(kept.position));
        let shares = portions.filter(|all| all.clone().any(|own| own.share < 1.0)).map(|all| {
            let share = |own: hitset_model::Portion| {
                Some(json!([
                    context.sites.position(own.site)?,
                    own.share,
                    own.distance.map(rounded)
                ]))
            };
            all.filter_map(share).collect()
        });
        let own_load = allocation.filter(|_| load != weight).map(|_| json_number(load));
        let fields = [("needed", needed), ("shape", shape), ("load", own_load), ("shares", shares)];
        fields.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
    }
}

/// Moves the requests that are among the heaviest to the front, and says how many those are. The others
/// keep their order, so that an even pick of them is one of the whole input.
fn heaviest_to_the_front(shown: &mut [&Shown]) -> usize {
    let mut weights: Vec<_> = shown.iter().map(|own| own.kept.shown_weight).collect();
    if weights.len() <= HEAVIEST_KEPT {
        return 0;
    }
    let (_, &mut light, _) =
        weights.select_nth_unstable_by(HEAVIEST_KEPT, |one, other| other.total_cmp(one));
    shown.sort_by_key(|own| own.kept.shown_weight <= light);
    shown.partition_point(|own| own.kept.shown_weight > light)
}
