//! Parses the commonest numbers, eight bytes at a time.
//!
//! It beats the general parser since no branch depends on where the point is.

const WORD: usize = size_of::<u64>();
const EACH_BYTE: u64 = u64::MAX / 0xff;
const TOP_BITS: u64 = 0x80 * EACH_BYTE;
/// Up to this length, the digits and their power of ten are both exact in an `f64`, so the one
/// division rounds correctly.
const LONGEST: usize = 15;
const POWERS_OF_TEN: [f64; LONGEST] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

/// The value of digits with at most one point after the first, and perhaps a minus sign.
#[inline(always)]
pub(crate) fn short_decimal(field: &[u8]) -> Option<f64> {
    let (sign, text) = field.strip_prefix(b"-").map_or((1.0, field), |rest| (-1.0, rest));
    if !text.first()?.is_ascii_digit() {
        return None;
    }
    let (digits, decimals) = match text.len() {
        length if length <= WORD => {
            let whole = Piece::of(text)?;
            (whole.digits, whole.decimals.unwrap_or(0))
        }
        length if length <= LONGEST => {
            let (head, tail) = text.split_at(length - WORD);
            let (head, tail) = (Piece::of(head)?, Piece::of(tail)?);
            match (head.decimals, tail.decimals) {
                (None, None) => (head.digits * 1e8 + tail.digits, 0),
                (None, Some(decimals)) => (head.digits * 1e7 + tail.digits, decimals),
                (Some(decimals), None) => (head.digits * 1e8 + tail.digits, decimals + WORD),
                (Some(_), Some(_)) => return None,
            }
        }
        _ => return None,
    };
    Some(sign * digits / POWERS_OF_TEN.get(decimals)?)
}

/// From one to eight bytes of a number.
struct Piece {
    /// As a whole number, without the point.
    digits: f64,
    /// How many stand after the point, if it is in this piece.
    decimals: Option<usize>,
}

impl Piece {
    #[inline(always)]
    fn of(text: &[u8]) -> Option<Self> {
        // Each digit becomes its value. The text moves to the top, which leaves zeros before it.
        let padding = u8::BITS * (WORD - text.len()) as u32;
        let mut values = (as_word(text) ^ (u64::from(b'0') * EACH_BYTE)) << padding;
        let over_nine = (((values & !TOP_BITS) + (0x80 - 10) * EACH_BYTE) | values) & TOP_BITS;
        let mut decimals = None;
        if over_nine != 0 {
            let bits_before = over_nine.trailing_zeros() + 1 - u8::BITS;
            let is_point = (values >> bits_before) as u8 == b'.' ^ b'0';
            if !is_point || !over_nine.is_power_of_two() {
                return None;
            }
            // The digits before the point move up into its place.
            let before = (1 << bits_before) - 1;
            values = ((values & before) << u8::BITS) | (values & (!before << u8::BITS));
            decimals = Some(WORD - 1 - (bits_before / u8::BITS) as usize);
        }
        // Neighbours are joined: into four numbers of two digits, two of four, and then one.
        let pairs = (values * 10 + (values >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        let eight = (fours * 10_000 + (fours >> 32)) as u32;
        Some(Self { digits: f64::from(eight), decimals })
    }
}

/// From one to eight bytes, the first lowest. Loads that overlap serve every length without a loop.
#[inline(always)]
fn as_word(text: &[u8]) -> u64 {
    let placed = |bytes: u32, at: usize| u64::from(bytes) << (u8::BITS * at as u32);
    match (text.first_chunk(), text.last_chunk()) {
        (Some(&first), Some(&last)) => {
            placed(u32::from_le_bytes(first), 0) | placed(u32::from_le_bytes(last), text.len() - 4)
        }
        _ => [0, text.len() / 2, text.len() - 1]
            .into_iter()
            .fold(0, |word, at| word | placed(text[at].into(), at)),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::{LONGEST, short_decimal};

    proptest! {
        #![proptest_config(Config { cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn short_decimals_are_what_the_standard_parser_reads(text in "-?[0-9]{1,15}[.]?[0-9]{0,14}") {
            let expected = text.parse::<f64>().ok().filter(|_| text.trim_start_matches('-').len() <= LONGEST);
            prop_assert_eq!(short_decimal(text.as_bytes()).map(f64::to_bits), expected.map(f64::to_bits));
        }
    }

    #[test]
    fn any_other_byte_anywhere_is_left_to_the_general_parser() {
        for number in ["123456789012345", "1.3456789012345", "1234567890.2345"] {
            for length in 1..=LONGEST {
                for (at, byte) in (0..length).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
                    let mut text = number.as_bytes()[..length].to_vec();
                    text[at] = byte;
                    let unsigned = text.strip_prefix(b"-").unwrap_or(&text);
                    let is_plain = unsigned.first().is_some_and(u8::is_ascii_digit)
                        && unsigned.iter().all(|byte| b"0123456789.".contains(byte));
                    let expected = String::from_utf8_lossy(&text).parse().ok().filter(|_| is_plain);
                    assert_eq!(short_decimal(&text), expected, "{text:?}");
                }
            }
        }
    }
}
