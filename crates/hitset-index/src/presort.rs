//! Makes most of a k-d tree's splits on coordinates of 16 bits, which move three times as fast.
//!
//! A tree's boxes are taken from the true places afterwards, so rounding here can only make it a
//! little less tight. Where it would be much less, the split is left to the tree.

use hitset_geom::{Bounds, Point};

use crate::SiteId;

/// How many of a node's sites show its longer axis, nearly as well as all of them would.
pub(crate) const SAMPLE: usize = 32;
/// A split is too coarse if more than one sampled site in this many is level with the median.
const MOST_TIED: usize = 8;

#[derive(Clone, Copy)]
pub(crate) struct RoughSite {
    at: [u16; 2],
    pub site: SiteId,
}

/// The sites in steps from a corner, which are as long on both axes.
pub(crate) fn rough_sites(points: &[Point]) -> Vec<RoughSite> {
    let bounds = Bounds::around(points.iter().map(|point| point.xy()));
    let per_unit = f64::from(u16::MAX) / bounds.size()[0].max(bounds.size()[1]);
    let rough = |(index, point): (usize, &Point)| RoughSite {
        at: [0, 1].map(|i| ((point.xy()[i] - bounds.min()[i]) * per_unit) as u16),
        site: SiteId::new(index),
    };
    points.iter().enumerate().map(rough).collect()
}

/// Puts the lowest on the longer axis before `middle`, and says whether that split will do.
pub(crate) fn split(sites: &mut [RoughSite], middle: usize) -> bool {
    let stride = sites.len() / SAMPLE + 1;
    let (mut low, mut high) = ([u16::MAX; 2], [0; 2]);
    for RoughSite { at, .. } in sites.iter().step_by(stride) {
        low = [low[0].min(at[0]), low[1].min(at[1])];
        high = [high[0].max(at[0]), high[1].max(at[1])];
    }
    let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
    let median = match axis {
        0 => sites.select_nth_unstable_by_key(middle, |site| site.at[0]).1.at[0],
        _ => sites.select_nth_unstable_by_key(middle, |site| site.at[1]).1.at[1],
    };
    let sample = sites.iter().step_by(stride);
    let most_tied = sample.len() / MOST_TIED;
    sample.filter(|site| site.at[axis] == median).count() <= most_tied
}

#[cfg(test)]
mod tests {
    use hitset_geom::{Range, Region, Space};
    use hitset_testkit::{point, rng};
    use rand::RngExt;

    use crate::Sites;

    #[test]
    fn a_presorted_tree_finds_what_a_scan_does() {
        let mut rng = rng(1);
        // Spread out; tied on a grid; and all in one step of 16 bits, because of one far site.
        for (steps, far) in [(1_000_000, 1.0), (30, 1.0), (1_000_000, 1e12)] {
            let mut draw = || f64::from(rng.random_range(0..steps)) / f64::from(steps);
            let mut points: Vec<_> = (0..60_000).map(|_| point(draw(), draw())).collect();
            points.push(point(far, far));
            let sites = Sites::new(Space::Plane, points.clone()).unwrap();
            for _ in 0..20 {
                let disk = Range::disk(draw(), draw(), 0.05).unwrap();
                let expected = points.iter().filter(|&&at| disk.contains(at)).count();
                assert_eq!(sites.count_in(&disk, usize::MAX), expected);
            }
            let leaves = &sites.tree.boxes[sites.tree.boxes.len() / 2..];
            let area: f64 = leaves
                .iter()
                .filter(|leaf| leaf.max()[0] < 2.0)
                .map(|leaf| leaf.size()[0] * leaf.size()[1])
                .sum();
            assert!(area < 1.1, "the leaves overlap: {area}");
        }
    }
}
