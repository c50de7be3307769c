//! A short name for a set of numbers, so that equal sets are found without keeping them.

/// 128 bits that stand for a set of numbers, by Zobrist's hashing: each number has random-looking bits, and a
/// set has their exclusive or. Among a billion sets, the chance that two share those is below 1 in 10²⁰.
///
/// ```
/// use hitset_model::Fingerprint;
///
/// let mut set = Fingerprint::from_iter([7, 2, 5]);
/// set.toggle(2);
/// assert_eq!(set, Fingerprint::from_iter([5, 7]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint([u64; 2]);

/// What SplitMix64 adds to its state at each step.
const INCREMENT: u64 = 0x9e37_79b9_7f4a_7c15;

/// The output that follows a state in SplitMix64, from Steele, Lea and Flood, *Fast Splittable Pseudorandom
/// Number Generators*.
#[inline]
pub fn split_mix(state: u64) -> u64 {
    let sum = state.wrapping_add(INCREMENT);
    let once = (sum ^ (sum >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let twice = (once ^ (once >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    twice ^ (twice >> 31)
}

impl Fingerprint {
    /// Adds a number to the set, or takes it out if it is there.
    #[inline]
    pub fn toggle(&mut self, number: usize) {
        for (half, bits) in (0..).zip(&mut self.0) {
            let position: u64 = (number as u64) << 1 | half;
            *bits ^= split_mix(position.wrapping_mul(INCREMENT));
        }
    }
}

/// The numbers must be distinct.
impl FromIterator<usize> for Fingerprint {
    fn from_iter<I: IntoIterator<Item = usize>>(numbers: I) -> Self {
        let mut set = Self::default();
        numbers.into_iter().for_each(|number| set.toggle(number));
        set
    }
}
