//! Packed pairs against plain lists.

use hitset_model::Pairs;
use rand::RngExt;

const ITEMS: u32 = 9;

fn unpacked(pairs: &Pairs) -> Vec<Vec<(u32, f64)>> {
    let list = |list| {
        pairs.get(list).iter().copied().zip(pairs.values(list).unwrap().iter().copied()).collect()
    };
    (0..pairs.len()).map(list).collect()
}

#[test]
fn values_stay_with_their_pairs_through_a_transpose_and_a_renumbering() {
    let mut rng = hitset_testkit::rng(1);
    for count in 0..40 {
        let mut list = |_| -> Vec<_> {
            let items: Vec<_> = (0..ITEMS).filter(|_| rng.random_bool(0.3)).collect();
            items.into_iter().map(|item| (item, rng.random())).collect()
        };
        let lists: Vec<_> = (0..count).map(&mut list).collect();
        let mut pairs = Pairs::with_values();
        lists.iter().for_each(|list| pairs.push_valued(list.iter().copied()));
        assert_eq!(unpacked(&pairs), lists);

        let holders = |item| -> Vec<_> {
            let value_in =
                |list: &Vec<(u32, f64)>| Some(list.iter().find(|pair| pair.0 == item)?.1);
            (0..).zip(&lists).filter_map(|(index, list)| Some((index, value_in(list)?))).collect()
        };
        let transposed = unpacked(&pairs.transposed(ITEMS as usize));
        assert_eq!(transposed, (0..ITEMS).map(holders).collect::<Vec<_>>());

        pairs.retain(|list| list % 2 == 0, |item| item.checked_sub(3).unwrap_or(Pairs::DROPPED));
        let kept = |list: &Vec<(u32, f64)>| -> Vec<_> {
            list.iter().filter(|pair| pair.0 >= 3).map(|&(item, value)| (item - 3, value)).collect()
        };
        assert_eq!(unpacked(&pairs), lists.iter().step_by(2).map(kept).collect::<Vec<_>>());
    }
}

#[test]
fn a_list_can_be_thinned_and_renumbered_as_it_is_added() {
    let mut pairs = Pairs::new();
    pairs.push_some(&[1, 2, 3, 4], |item| item % 2 == 0, |item| item * 10);
    pairs.push_some(&[5], |_| false, |item| item);
    pairs.push_valued([(7, 0.5)]);
    assert_eq!(pairs.iter().collect::<Vec<_>>(), [&[20, 40][..], &[], &[7]]);
    assert_eq!((pairs.total(), pairs.values(2)), (3, None));
}
