//! A candidate site at each request, with the request's id and columns.

use hitset_message::figures::grouped;
use hitset_message::{mention, quoted};
use hitset_model::Dictionary;
use hitset_online::Point;

use super::{MOST_SITES, Made, Order};
use crate::error::InputError;
use crate::own_columns::OwnColumns;
use crate::requests::centre_of;
use crate::sites::is_left_to_the_plan;
use crate::stage::Stage;

/// The sites so far.
#[derive(Default)]
struct Roster {
    ids: Dictionary,
    places: Vec<Option<Point>>,
    first_renamed: Option<String>,
}

impl Roster {
    /// Adds a site, unless one has its id and its place already, and says whether it did.
    fn add(&mut self, id: &str, place: Option<Point>) -> bool {
        let mut own_id = id.to_owned();
        while let Some(earlier) = self.ids.find(&own_id) {
            if self.places[earlier] == place {
                return false;
            }
            own_id = format!("{own_id}#{}", self.places.len() + 1);
            self.first_renamed.get_or_insert_with(|| own_id.clone());
        }
        self.ids.number(&own_id);
        self.places.push(place);
        true
    }
}

pub(super) fn make(order: &Order, progress: &mut dyn FnMut(Stage)) -> Result<Made, InputError> {
    if order.occasion.is_online && order.demand.is_none() {
        return Err(order.refusal(format!(
            "an online plan cannot know where later requests will be; put the sites at those of {}, or on {} in {}",
            mention("forecast FILE"),
            mention("candidates grid:SIZE"),
            mention("area FILE")
        )));
    }
    let (mut roster, mut count) = (Roster::default(), 0);
    let mut own_columns = order.keeps_columns.then(|| OwnColumns::starting_with(&[]));
    let requests = order.survey(1.0, progress, |batch| {
        count += batch.ranges().len();
        let mut copying = own_columns
            .as_mut()
            .zip(batch.own_columns())
            .map(|(all, own)| (all.copier(own, is_left_to_the_plan), all, own));
        // Past the limit they are only counted, to find the size that would fit.
        for (index, reach) in batch.ranges().iter().enumerate().filter(|_| count <= MOST_SITES) {
            let is_new =
                roster.add(batch.id(index), centre_of(reach, &order.scene.coordinates.frame));
            if let Some((copier, all, own)) = copying.as_mut().filter(|_| is_new) {
                all.push_copy(&[], own, copier, index);
            }
        }
        Ok(())
    })?;
    if count > MOST_SITES {
        let cells = requests.and_then(|mut own| own.take_cell_source().zip(own.cell_size()));
        let larger =
            cells.map(|(source, size)| source.size_for(MOST_SITES as u64, size, count as u64));
        let larger = larger.transpose()?.flatten();
        let by_cells = larger
            .map_or(String::new(), |size| format!("{} or ", mention(&format!("cell {size}"))));
        let (count, limit, grid) =
            (grouped(count), grouped(MOST_SITES), mention("candidates grid:SIZE"));
        return Err(order.refusal(format!(
            "there are {count} requests, and the limit is {limit} sites; use {by_cells}{grid}"
        )));
    }
    let on_ids = roster.first_renamed.map(|id| {
        format!(
            "requests at different places share an id, so their sites are told apart as in {}",
            quoted(&id)
        )
    });
    Ok(Made {
        places: roster.places.into_iter().collect(),
        ids: roster.ids.texts().clone(),
        own_columns,
        account: format!(
            "one at each {}request",
            if order.occasion.is_online { "forecast " } else { "" }
        ),
        notes: on_ids.into_iter().collect(),
        stand_ins: None,
    })
}
