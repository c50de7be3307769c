//! Where room is lacking and by how much, as a field, a line and notes.

use hitset_assign::{Shortfall, shortfalls};
use hitset_message::figures::{counted_in_groups, grouped, json_number, rounded, rounded_up};
use hitset_message::{mention, quoted};
use hitset_model::{Answer, Demand, Objective, Total};
use serde_json::{Value, json};

use super::Wording;
use crate::{Note, NoteKind};

/// The notes tell of so many places, and each names so many sites and requests. The field names more.
const MOST_PLACES_TOLD: usize = 3;
const MOST_NAMES_TOLD: usize = 3;
const MOST_REQUESTS_IN_A_FIELD: usize = 20;

pub(crate) struct Shortfalls(Vec<Shortfall>);

fn request_ids(answer: &Answer) -> Vec<&str> {
    answer.demand().iter().flat_map(Demand::requests).map(|request| request.id).collect()
}

/// Such as `"mill", "dock" and 4 more`.
fn some_of<'a>(ids: impl ExactSizeIterator<Item = &'a str>) -> String {
    let more = ids.len().saturating_sub(MOST_NAMES_TOLD);
    let named = ids.take(MOST_NAMES_TOLD).map(quoted).collect::<Vec<_>>().join(", ");
    if more > 0 { format!("{named} and {} more", grouped(more)) } else { named }
}

impl Shortfalls {
    pub fn of(answer: &Answer) -> Self {
        Self(shortfalls(answer))
    }

    fn lacking(&self) -> f64 {
        self.0.iter().map(|own| own.lacking).collect::<Total>().value()
    }

    pub fn add_to(&self, wording: &mut Wording, answer: &Answer) {
        if answer.allocation().is_none() {
            return;
        }
        let ids = request_ids(answer);
        let object = |own: &Shortfall| {
            json!({
                "sites": own.sites.iter().map(|&site| answer.candidates().id(site)).collect::<Vec<_>>(),
                "capacity": json_number(own.capacity),
                "requests": own.requests.len(),
                "first_requests": own.requests.iter().take(MOST_REQUESTS_IN_A_FIELD).map(|&request| ids[request]).collect::<Vec<_>>(),
                "too_large": own.too_large,
                "lacking_load": json_number(own.lacking),
            })
        };
        wording.fields["full"] = json!(answer.count().full());
        wording.fields["lacking_load"] = json_number(self.lacking());
        wording.fields["shortfalls"] = self.0.iter().map(object).collect::<Value>();
        if !self.0.is_empty() {
            let requests = counted_in_groups(
                self.0.iter().map(|own| own.requests.len() as u64).sum(),
                "request",
            );
            let places = counted_in_groups(self.0.len() as u64, "place");
            wording.lines.push(format!(
                "room is lacking for a load of {} of {requests}, in {places}",
                grouped(rounded(self.lacking()))
            ));
        }
    }

    /// A limit or a target leaves some out on purpose, so only then are they no warnings.
    pub fn notes(&self, answer: &Answer) -> Vec<Note> {
        let is_for_everyone = matches!(
            answer.objective(),
            Some(Objective::CheapestCover | Objective::LeastTravel { .. })
        );
        let (kind, ids) =
            (if is_for_everyone { NoteKind::Warning } else { NoteKind::Note }, request_ids(answer));
        let on_place = |own: &Shortfall| {
            let sites = some_of(own.sites.iter().map(|&site| answer.candidates().id(site)));
            let requests = some_of(own.requests.iter().map(|&request| ids[request]));
            let [capacity, lacking] =
                [own.capacity, own.lacking].map(|amount| grouped(rounded(amount)));
            format!(
                "at {sites}, with a capacity of {capacity}, room is lacking for a load of {lacking}: {requests}"
            )
        };
        let too_large: usize = self.0.iter().map(|own| own.too_large).sum();
        let on_size = (too_large > 0).then(|| {
            format!(
                "no one site is large enough for {}; to share a request among sites, use {}",
                counted_in_groups(too_large as u64, "request"),
                mention("split")
            )
        });
        let covered = answer.count().covered_weight();
        let unproved =
            answer.weight_bound().filter(|&most| is_for_everyone && most > covered * (1.0 + 1e-8));
        let on_proof = unproved.map(|most| {
            format!(
                "it is not proved that no more fit, but no plan serves a weight above {}",
                grouped(rounded_up(most))
            )
        });
        let texts = self.0.iter().take(MOST_PLACES_TOLD).map(on_place).chain(on_size);
        texts
            .map(|text| Note::new(kind, text))
            .chain(on_proof.map(|text| Note::new(NoteKind::Note, text)))
            .collect()
    }
}
