//! Every query against a scan of all sites.

use hitset_geom::{Range, Region, Space};
use hitset_index::{AreaSet, Areas, SiteId, SiteSet, SiteValues, Sites};
use hitset_testkit::{Rng, any_cap, any_range, inside, layouts, rng};
use rand::RngExt;

fn check(sites: &Sites, rng: &mut Rng, draw: impl Fn(&mut Rng) -> Range) {
    let mut set = SiteSet::new(sites.clone());
    let mut values = SiteValues::new(sites, |site| (site.index() % 7) as f64);
    let mut plain: Vec<f64> = (0..sites.len()).map(|i| (i % 7) as f64).collect();
    for _ in 0..250 {
        let range = draw(rng);
        let expected: Vec<_> =
            inside(sites.points(), &range).into_iter().map(SiteId::new).collect();
        let is_right = |found: Option<SiteId>, among: &[SiteId]| {
            found.map_or(among.is_empty(), |s| among.contains(&s))
        };

        let mut all = Vec::new();
        sites.for_each_in(&range, |site, _| all.push(site));
        all.sort();
        assert_eq!(all, expected, "{range:?}");
        assert!(is_right(sites.any_in(&range), &expected));

        let ruler = sites.space().ruler(range.centre());
        let far = |site: &SiteId| ruler.to(sites.point(*site));
        let nearest = sites.nearest_in(&range, range.centre());
        assert_eq!(nearest.as_ref().map(far), expected.iter().map(far).reduce(f64::min));

        let mut sample = Vec::new();
        sites.sample_in(&range, 20, |site, _| sample.push(site));
        assert!(sample.len() <= 20 && sample.iter().all(|site| expected.contains(site)));
        sample.clear();
        sites.sample_in(&range, sites.len(), |site, _| sample.push(site));
        assert_eq!(sample.len(), expected.len());

        let members: Vec<_> = expected.iter().copied().filter(|&site| set.contains(site)).collect();
        assert!(is_right(set.any_in(&range), &members), "{range:?}");
        let mut count = 0;
        set.for_each_in(&range, |_, _| count += 1);
        assert_eq!(count, members.len());
        let site = SiteId::new(rng.random_range(0..=sites.len()));
        let is_new = site.index() < sites.len() && !set.members().contains(&site);
        assert_eq!(set.insert(site), is_new);

        let least = values.least_in(&range);
        assert_eq!(
            least.map(|(_, value)| value),
            expected.iter().map(|s| plain[s.index()]).reduce(f64::min)
        );
        assert!(least.is_none_or(|(site, value)| plain[site.index()] == value));
        values.add_in(&range, -1.0);
        expected.iter().for_each(|site| plain[site.index()] -= 1.0);
        assert_eq!(values.least(), plain.iter().copied().fold(f64::INFINITY, f64::min));
    }
}

#[test]
fn in_the_plane() {
    let mut rng = rng(1);
    for count in [0, 1, 17, 500] {
        for (_, points) in layouts(&mut rng, count, 32.0) {
            check(&Sites::new(Space::Plane, points).unwrap(), &mut rng, |rng| any_range(rng, 32.0));
        }
    }
}

#[test]
fn on_the_globe() {
    let mut rng = rng(2);
    let points = (0..2000).map(|_| any_cap(&mut rng).centre()).collect();
    check(&Sites::new(Space::Sphere, points).unwrap(), &mut rng, any_cap);
}

/// The grid knows its members' places only roughly, and not at all far from the crowd.
#[test]
fn a_member_just_outside_a_range_is_never_found() {
    let mut rng = rng(3);
    for (offset, unit) in [(0.0, 1.0), (1e15, 1.0), (0.0, 1e-300), (-1e149, 1e140)] {
        let mut place = |spread: f64| {
            (offset + unit * spread * rng.random::<f64>(), unit * spread * rng.random::<f64>())
        };
        let places: Vec<_> = (0..300).map(|i| place(if i % 30 == 7 { 1e9 } else { 1e3 })).collect();
        let mut set = SiteSet::new(Sites::plane(places.clone()).unwrap());
        (0..places.len()).for_each(|site| _ = set.insert(SiteId::new(site)));
        for (&(x, y), size) in
            places.iter().flat_map(|at| [0.0, 0.01, 4.0, 30.0].map(|size| (at, size * unit)))
        {
            for left in [x.next_down(), x, x.next_up()] {
                let square = Range::rectangle(left, y - size, left + 2.0 * size, y + size);
                for range in [square.unwrap(), Range::disk(left + size, y, size).unwrap()] {
                    let expected = inside(set.sites().points(), &range);
                    let found = set.any_in(&range).map(SiteId::index);
                    assert!(
                        found.map_or(expected.is_empty(), |site| expected.contains(&site)),
                        "{range:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn bad_sites_are_named() {
    assert!(
        Sites::lon_lat([(0.0, 0.0), (0.0, 91.0)])
            .unwrap_err()
            .to_string()
            .contains("index 1: latitude")
    );
    let sites = Sites::plane([(0.0, 0.0)]).unwrap();
    assert!(sites.clone().with_costs(vec![-1.0]).is_err() && sites.with_costs(vec![]).is_err());
}

#[test]
fn service_areas_agree_with_a_scan() {
    let mut rng = rng(7);
    let contours: Vec<_> =
        (0..300).map(|index| (SiteId::new(index % 120), any_range(&mut rng, 40.0))).collect();
    let mut open = AreaSet::new(Areas::new(120, contours.clone()).unwrap());
    for count in 0..120 {
        for _ in 0..40 {
            let [x, y] = [0; 2].map(|_| hitset_testkit::coordinate(&mut rng, 0.0, 40.0));
            let point = hitset_testkit::point(x, y);
            let mut expected: Vec<_> = contours
                .iter()
                .filter(|(_, area)| area.contains(point))
                .map(|&(site, _)| site)
                .collect();
            expected.sort();
            expected.dedup();
            assert_eq!(open.areas().sites_serving(point), expected);
            expected.retain(|site| site.index() < count);
            assert!(
                open.any_serving(point)
                    .map_or(expected.is_empty(), |site| expected.contains(&site))
            );
        }
        open.insert(SiteId::new(count));
    }
}
