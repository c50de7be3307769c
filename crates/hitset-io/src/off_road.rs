//! How far some places are from their roads.

use std::collections::BTreeMap;

use hitset_message::figures::{counted_in_groups, grouped, json_number};
use hitset_message::quoted;
use hitset_online::Point;
use hitset_roads::{Network, Trips};
use serde_json::{Value, json};

/// A place with more metres than this to its road is far from it.
const FAR: f64 = 500.0;
/// If more than this share of the places are far, that is many.
const MANY_FAR: f64 = 0.1;
/// The same for those outside the roads' extent, which is harder to explain.
const MANY_OUTSIDE: f64 = 0.01;

/// It takes bounded memory, however many places come.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct OffRoad {
    /// By the metres, to three digits.
    counts: BTreeMap<u32, u64>,
    far: u64,
    /// Those of the far ones that are outside the box round the roads.
    outside: u64,
    /// Those of these that would not be far with their coordinates swapped.
    swapped: u64,
    /// Its metres and its id.
    farthest: Option<(f64, String)>,
}

/// What to tell the user, and whether it is a warning.
pub(crate) struct Finding {
    pub text: String,
    pub is_warning: bool,
}

fn to_three_digits(metres: f64) -> u32 {
    let whole = metres.round() as u32;
    let step = 10_u32.pow(whole.max(1).ilog10().saturating_sub(2));
    (whole + step / 2) / step * step
}

fn in_words(metres: u32) -> String {
    match metres {
        ..1000 => format!("{metres} m"),
        _ => format!("{} km", grouped(json_number(f64::from(metres) / 1000.0))),
    }
}

impl OffRoad {
    /// `id` gives that of a place by its position among these.
    pub fn add<'a>(&mut self, network: &Network, places: &[Point], id: impl Fn(usize) -> &'a str) {
        let mut swapped = Vec::new();
        for (index, (&place, metres)) in
            places.iter().zip(network.metres_to_road(places)).enumerate()
        {
            *self.counts.entry(to_three_digits(metres)).or_default() += 1;
            if metres <= FAR {
                continue;
            }
            self.far += 1;
            if !network.spans(place) {
                self.outside += 1;
                swapped.extend(Point::lon_lat(place.y(), place.x()));
            }
            if self.farthest.as_ref().is_none_or(|(most, _)| metres > *most) {
                self.farthest = Some((metres, id(index).to_owned()));
            }
        }
        self.swapped +=
            network.metres_to_road(&swapped).iter().filter(|&&metres| metres <= FAR).count() as u64;
    }

    /// Takes in the counts of some more places.
    pub fn absorb(&mut self, more: &Self) {
        more.counts
            .iter()
            .for_each(|(&metres, count)| *self.counts.entry(metres).or_default() += count);
        (self.far, self.outside) = (self.far + more.far, self.outside + more.outside);
    }

    fn median_and_greatest(&self) -> Option<[u32; 2]> {
        let (total, mut seen) = (self.counts.values().sum::<u64>(), 0);
        let is_past_half = |&(_, count): &(&u32, &u64)| {
            seen += count;
            2 * seen >= total
        };
        Some([*self.counts.iter().find(is_past_half)?.0, *self.counts.last_key_value()?.0])
    }

    /// A clause for the line that says how the places were read.
    pub fn account(&self) -> Option<String> {
        let [median, greatest] = self.median_and_greatest()?.map(in_words);
        Some(format!("to a road: median {median}, at most {greatest}"))
    }

    pub fn to_json(&self) -> Value {
        let (median, greatest) = self.median_and_greatest().map(<(u32, u32)>::from).unzip();
        json!({"median_m": median, "max_m": greatest, "far": self.far, "outside": self.outside})
    }

    /// `noun` is what the places are.
    pub fn finding(&self, noun: &str, trips: &Trips) -> Option<Finding> {
        let is_free = trips.off_road_speed().is_infinite();
        let (metres, id) = self.farthest.as_ref()?;
        let total = self.counts.values().sum::<u64>();
        let (far, verb) = (grouped(self.far), if self.far == 1 { "is" } else { "are" });
        let outside = match self.outside {
            0 => String::new(),
            count => format!(", {} of them outside the extract", grouped(count)),
        };
        let advice = match (2 * self.swapped > self.outside, is_free) {
            (true, _) => "longitude and latitude look swapped",
            (false, true) => "the way to the road is free, so such a place may seem well served",
            (false, false) => "the way to the road counts as a straight line",
        };
        let text = format!(
            "{far} of {} {verb} more than {FAR} m from a road{outside}; the farthest, {}, is {} from one; {advice}",
            counted_in_groups(total, noun),
            quoted(id),
            in_words(to_three_digits(*metres)),
        );
        let is_many = |count: u64, share: f64| count as f64 > share * total as f64;
        // One place that is moved onto the roads for nothing is enough to spoil a plan.
        let is_warning = is_many(self.far, MANY_FAR)
            || is_many(self.outside, if is_free { 0.0 } else { MANY_OUTSIDE });
        Some(Finding { text, is_warning })
    }
}
