//! Totals against whole numbers, in which every sum is exact.

use hitset_model::Total;
use hitset_testkit::rng;
use rand::RngExt;
use rand::seq::SliceRandom;

#[test]
fn decimals_come_to_what_they_do_on_paper() {
    let mut rng = rng(1);
    for round in 0..3000 {
        let (places, most) = (round % 10, 10_i64.pow(1 + round % 14));
        let digits: Vec<_> = (0..1 + round % 9).map(|_| rng.random_range(0..most)).collect();
        let read = |digits: i64| format!("{digits}e-{places}").parse::<f64>().unwrap();
        let total: Total = digits.iter().map(|&digits| read(digits)).collect();
        assert_eq!(total.value(), read(digits.iter().sum()), "{digits:?} with {places} places");
    }
}

#[test]
fn other_terms_are_rounded_once_in_any_order_and_can_be_taken_off_again() {
    /// So small a unit that no term is a short decimal.
    const UNIT: f64 = 1.0 / (1_u128 << 127) as f64 / (1_u128 << 100) as f64;
    let mut rng = rng(2);
    for _ in 0..3000 {
        // Few digits at many sizes make ties common.
        let mut term = || rng.random_range(1..8_i128) << rng.random_range(0..110);
        let (kept, passing) = ([0; 6].map(|_| term()), [0; 3].map(|_| term()));
        let mut terms = [&kept[..], &passing, &passing.map(|term| -term)].concat();
        terms.shuffle(&mut rng);
        let total: Total = terms.iter().map(|&term| term as f64 * UNIT).collect();
        assert_eq!(total.value(), kept.iter().sum::<i128>() as f64 * UNIT, "{terms:?}");
    }
}
