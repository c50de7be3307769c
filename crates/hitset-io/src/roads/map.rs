//! Reads a file of roads into a network, and notes what is doubtful about it.

use std::sync::Arc;

use hitset_message::figures::percent;
use hitset_message::{Fault, FaultKind, Message, listed, mention};
use hitset_roads::{Network, Profile, Ways};

use super::{RoadOptions, layer, speeds};
use crate::columns::{Content, RoadRole};
use crate::error::{InputError, Label};
use crate::input::Input;
use crate::reading::Reading;
use crate::road_reach::RoadFacts;
use crate::rows::open;

/// Reading the file is about this share of the work, and making the network is the rest.
const READING_SHARE: f64 = 0.5;
/// If more than this share of the roads' length leads to no large part, the roads are not joined up.
const MUCH_APART: f64 = 0.25;

/// What there is to say of a file of roads.
#[derive(Default)]
pub(super) struct Account {
    pub reading: Reading,
    pub notes: Vec<Message>,
    pub warnings: Vec<Message>,
}

/// What a file of roads comes to, in either of its forms.
pub(super) struct Found {
    pub ways: Ways,
    pub facts: RoadFacts,
    pub account: Account,
}

pub(super) struct RoadMap {
    pub network: Arc<Network>,
    pub facts: Arc<RoadFacts>,
    pub account: Account,
    pub speeds_reading: Option<Reading>,
}

impl RoadMap {
    pub fn read(
        mut input: Input,
        RoadOptions { mode, speeds, columns }: RoadOptions,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self, InputError> {
        let speeds = speeds.map(|input| speeds::read(input, mode)).transpose()?;
        let (profile, speeds_reading) = speeds.unzip();
        let profile = profile.unwrap_or_else(|| Profile::new(mode));
        for column in columns.iter().filter(|column| column.role == RoadRole::Wkt) {
            input.columns.extend(format!("wkt={}", column.header).parse());
        }
        let (length, rows) = (input.length(), open(input, Content::Roads)?);
        let label = rows.label.clone();
        let reading_progress = &mut |share: f64| progress(READING_SHARE * share);
        let found = match super::extract::read(&rows, &profile, &columns, reading_progress)? {
            Some(found) => found,
            None => layer::read(rows, length, profile, &columns, reading_progress)?,
        };
        let Found { ways, facts, mut account } = found;
        if ways.is_empty() {
            return Err(label.error(None, without_roads(&facts)));
        }
        account.reading.count = ways.len() as u64;
        let progress = &mut |share| progress(READING_SHARE + (1.0 - READING_SHARE) * share);
        let network =
            Network::new(mode, ways, progress).map_err(|error| label.error(None, error))?;

        let apart = network.length_apart_km() / network.length_km();
        if apart > MUCH_APART {
            let text = format!(
                "{} of the roads' length is in small pieces that lead nowhere, so places are moved off those, or lack routes; roads join only where they share a node or a vertex",
                percent(apart)
            );
            account.warnings.push(label.note(None, text));
        }
        account.warnings.extend(speeds_reading.as_ref().and_then(|own| idle_speeds(own, &facts)));
        Ok(Self { network: Arc::new(network), facts: Arc::new(facts), account, speeds_reading })
    }
}

fn without_roads(RoadFacts { profile, classes, .. }: &RoadFacts) -> Fault {
    let mode = profile.mode().in_words();
    let cause = match classes.is_empty() {
        true => format!(
            "it has no road to go {mode}, nor any other; is it cut off, or were its roads filtered out?"
        ),
        false => format!(
            "it has no road to go {mode}, only {}; choose another {}, or open a class with {}",
            listed(classes.keys()),
            mention("mode"),
            mention("speeds")
        ),
    };
    Fault::new(FaultKind::Content, cause)
}

/// A warning of speeds for classes that may be misspelt: no road has them, and OpenStreetMap does not either.
fn idle_speeds(
    speeds: &Reading,
    RoadFacts { profile, classes, .. }: &RoadFacts,
) -> Option<Message> {
    let usual = Profile::new(profile.mode());
    let is_idle = |class: &&String| !classes.contains_key(*class) && !usual.knows(class);
    let idle: Vec<_> =
        profile.own_speeds().iter().map(|(class, _)| class).filter(is_idle).collect();
    (!idle.is_empty()).then(|| {
        let text = format!(
            "no road is of the class {}; the roads have {}",
            listed(idle),
            listed(classes.keys())
        );
        Label::of_text(speeds.name()).note(None, text)
    })
}
