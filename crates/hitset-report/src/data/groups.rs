//! The rows of the groups, the worst served first.

use hitset_message::figures::json_number;
use hitset_model::Group;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::Subject;
use crate::sheet::{bytes_of, shortened};

const MOST_GROUPS: usize = 4000;
const BYTES_FOR_GROUPS: usize = 400_000;

/// Adds as many as there is room for to the data, and gives the position of each by its name.
pub(super) fn add<'a>(subject: &Subject<'a>, data: &mut Value) -> FxHashMap<&'a str, usize> {
    let groups = subject.answer.groups().ranked();
    let row = |own: &Group| {
        let [total, before, after] =
            [own.total_weight, own.covered_weight_before, own.covered_weight].map(json_number);
        json!([shortened(own.name), total, before, after])
    };
    let mut bytes = 0;
    let has_room = |row: &Value| {
        bytes += bytes_of(row);
        bytes <= BYTES_FOR_GROUPS
    };
    let rows: Vec<_> = groups.iter().take(MOST_GROUPS).map(row).take_while(has_room).collect();
    let positions = groups.iter().map(|own| own.name).zip(0..rows.len()).collect();
    data["groups"] = json!({"total": groups.len(), "rows": rows});
    positions
}
