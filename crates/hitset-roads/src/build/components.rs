//! Strongly connected components, by Tarjan's algorithm without recursion.

use crate::grouped::Grouped;

const UNSEEN: u32 = u32::MAX;

/// By junction: the number of its component, which is that of some junction in it. `heads` has the
/// junctions that each leads to.
pub(super) fn strong_components(heads: &Grouped<u32>) -> Vec<u32> {
    let count = heads.group_count();
    let mut components = vec![UNSEEN; count];
    // By junction: the least position on the stack that it is known to lead to.
    let mut lowest = vec![UNSEEN; count];
    // The junctions that have no component yet, and the path of the search with each one's position among
    // those and its next arc.
    let (mut stack, mut path) = (Vec::new(), Vec::new());
    for root in 0..count as u32 {
        let mut entered = (lowest[root as usize] == UNSEEN).then_some(root);
        loop {
            if let Some(junction) = entered.take() {
                lowest[junction as usize] = stack.len() as u32;
                path.push((junction, stack.len() as u32, heads.span(junction).start));
                stack.push(junction);
            }
            let Some((junction, position, next_arc)) = path.last_mut() else { break };
            if *next_arc == heads.span(*junction).end {
                if lowest[*junction as usize] == *position {
                    stack
                        .drain(*position as usize..)
                        .for_each(|member| components[member as usize] = *junction);
                }
                path.pop();
                continue;
            }
            // An arc that enters a new junction is looked at again once the search has come back.
            let head = heads.item(*next_arc) as usize;
            if lowest[head] == UNSEEN {
                entered = Some(head as u32);
                continue;
            }
            if components[head] == UNSEEN {
                lowest[*junction as usize] = lowest[*junction as usize].min(lowest[head]);
            }
            *next_arc += 1;
        }
    }
    components
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn two_junctions_share_a_component_just_if_each_leads_to_the_other() {
        const COUNT: usize = 12;
        let mut random = hitset_testkit::rng(1);
        for arc_count in (0..30).cycle().take(300) {
            let arcs: Vec<(u32, u32)> = (0..arc_count)
                .map(|_| [0; 2].map(|_| random.random_range(0..COUNT as u32)).into())
                .collect();
            let mut leads: [[bool; COUNT]; COUNT] =
                std::array::from_fn(|from| std::array::from_fn(|to| from == to));
            for &(tail, head) in arcs.iter().cycle().take(COUNT * arc_count) {
                leads.iter_mut().for_each(|from| from[head as usize] |= from[tail as usize]);
            }
            let components = strong_components(&Grouped::of(COUNT, arcs.iter().copied()));
            for (one, other) in (0..COUNT * COUNT).map(|pair| (pair / COUNT, pair % COUNT)) {
                assert_eq!(
                    components[one] == components[other],
                    leads[one][other] && leads[other][one],
                    "{arcs:?}"
                );
            }
        }
    }
}
