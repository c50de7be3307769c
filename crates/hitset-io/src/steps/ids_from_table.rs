//! Takes the sites, and if need be the requests, from the ids that a table has.

use hitset_model::{Candidates, Ids, Texts};

use super::obtain_sites::LoadedSources;
use super::read_demand::DemandInputs;
use crate::error::InputError;
use crate::input::Input;
use crate::memory::Columns;
use crate::occasion::Occasion;
use crate::stage::Stage;
use crate::travel::{self, KnownIds, PairsBeyond};

fn input_of(ids: &Texts, table_name: &str) -> Input {
    let input = Input::from_columns(table_name, Columns::new().texts("id", ids.iter()));
    Input { made_from: Some("as the table names them"), ..input }
}

/// Adds the table's sites to those that exist, and with `lacks_requests` gives the demand its requests. It says
/// whether the table's sides could be told apart, which only a trial may fail to do.
pub(crate) fn take_ids_from_table(
    table: Input,
    sources: &mut LoadedSources,
    demand: &mut DemandInputs,
    lacks_requests: bool,
    occasion: &Occasion,
    progress: &mut dyn FnMut(Stage),
) -> Result<bool, InputError> {
    let (name, length) = (table.name.clone(), table.length());
    let existing = Ids::new(sources.distinct_ids());
    let known = Candidates::without_places(existing)
        .map_err(|error| InputError::new(&name, None, error))?;
    let requests =
        demand.requests.as_ref().filter(|_| demand.cell.is_none()).and_then(Input::again);
    let known_ids = KnownIds::new(known.ids(), None, requests, occasion).lacking_sites();
    let progress = &mut |bytes| progress(Stage::Table(bytes, length));
    let Some([sites, requests]) = travel::read_ids(
        table,
        demand.options.limit_of_table(),
        PairsBeyond::new(&known),
        &known_ids,
        progress,
    )?
    else {
        return Ok(false);
    };
    // Sites that are only ids would cost the existing ones their map.
    if !sources.has_any() || sites.iter().any(|id| known.find(id).is_none()) {
        sources.add_made(input_of(&sites, &name), &demand.options)?;
    }
    if lacks_requests {
        demand.requests = Some(input_of(&requests, &name));
    }
    Ok(true)
}
