//! A number that changes when the routes on a network would.

use hitset_model::split_mix;

use crate::{Network, Position, Trips};

/// A state that has taken in one more number.
fn mixed(state: u64, number: u64) -> u64 {
    split_mix(state ^ number)
}

fn packed([first, second]: [u32; 2]) -> u64 {
    u64::from(first) << 32 | u64::from(second)
}

fn of_position(position: Position) -> u64 {
    packed(position.map(i32::cast_unsigned))
}

impl Network {
    /// A digest of all that routes depend on. It ignores the format that the roads came in, their names,
    /// and whatever else the map has. It notices chance changes, and is no defence against a forger.
    pub(crate) fn digest_with(&self, trips: &Trips) -> u64 {
        // It is a sum, so that the junctions' numbers do not count.
        let mut sum = 0_u64;
        for tail in self.all_junctions() {
            for &arc in self.arcs.get(tail) {
                let kind = self.kind(arc);
                let [from, to] =
                    [tail, arc.head].map(|end| of_position(self.positions[end as usize]));
                let paces = packed(kind.paces.map(|pace| pace.map_or(0, |pace| pace.bits())));
                let length_and_footing = packed([arc.length, kind.footing as u32]);
                let numbers = [from, to, paces, packed(kind.delays), length_and_footing];
                sum = sum.wrapping_add(numbers.into_iter().fold(0, mixed));
            }
        }
        self.for_each_street(self.all_junctions(), |street| {
            sum = sum.wrapping_add(street.vertices().map(of_position).fold(0, mixed));
        });
        let limit = packed([trips.measure() as u32, trips.most_ticks()]);
        [limit, trips.towards() as u64, trips.off_road_speed().to_bits()]
            .into_iter()
            .fold(sum, mixed)
    }
}
