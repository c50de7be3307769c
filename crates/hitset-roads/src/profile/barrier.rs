//! What stops or delays a mode at a node.

use super::access::{Access, access};
use super::{Tags, tag};
use crate::{Mode, Passage};

pub(super) fn passage(mode: Mode, tags: &Tags) -> Option<Passage> {
    let (barrier, highway) = (tag(tags, "barrier"), tag(tags, "highway"));
    // On a crossing, the access tags are about who may cross the road, and not who may follow it.
    let stated = access(mode, tags).filter(|_| barrier.is_some() || highway != Some("crossing"));
    match stated {
        Some((Access::Shut, _)) => Some(Passage::Blocked),
        Some((Access::ForEnds, _)) => Some(Passage::ForEnds),
        None if barrier.is_some_and(|kind| blocks(mode, kind, tags)) => Some(Passage::Blocked),
        Some((Access::Open, _)) | None => {
            let halts = mode != Mode::Foot && matches!(highway, Some("traffic_signals" | "stop"));
            halts.then_some(Passage::Halt)
        }
    }
}

fn blocks(mode: Mode, kind: &str, tags: &Tags) -> bool {
    match (mode, kind) {
        (Mode::Bike | Mode::Foot, _) => matches!(kind, "wall" | "fence" | "yes"),
        (_, "gate" | "lift_gate" | "swing_gate" | "sliding_gate" | "bump_gate") => false,
        (_, "toll_booth" | "border_control" | "cattle_grid") => false,
        (_, "no" | "entrance" | "sally_port" | "arch" | "height_restrictor") => false,
        (_, "bollard") => tag(tags, "bollard") != Some("rising"),
        // Kerbs are often mapped on the road's own node, where a footway crosses it.
        (_, "kerb") => tag(tags, "kerb") == Some("raised") && tag(tags, "highway").is_none(),
        _ => true,
    }
}
