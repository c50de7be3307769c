//! Whole numbers as short text, for the lines and the pairs of a page. `page/packed.js` reads them.
//!
//! A number takes a character for each five of its bits, the lowest first. A sixth bit says that more follow.

/// None of these needs an escape in JSON or in HTML.
const DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-_";
const BASE: u64 = 32;

pub(crate) fn push(text: &mut String, mut number: u64) {
    while number >= BASE {
        text.push(DIGITS[(BASE + number % BASE) as usize].into());
        number /= BASE;
    }
    text.push(DIGITS[number as usize].into());
}

/// A line's vertices, each as its step from the one before. A step's lowest bit is its sign.
pub(crate) fn line(vertices: impl Iterator<Item = [i64; 2]>) -> String {
    let (mut text, mut last) = (String::new(), [0; 2]);
    for vertex in vertices {
        for step in [vertex[0] - last[0], vertex[1] - last[1]] {
            push(&mut text, 2 * step.unsigned_abs() + u64::from(step < 0));
        }
        last = vertex;
    }
    text
}
