// Reads the whole numbers that `src/packed.rs` writes as short text.

const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-_";
const DIGIT_VALUES = new Map([...DIGITS].map((digit, value) => [digit, value]));
const BASE = 32;

/** @param {string} text */
export function unpacked(text) {
  const numbers = [];
  let [number, place] = [0, 1];
  for (const digit of text) {
    const value = DIGIT_VALUES.get(digit) ?? 0;
    number += (value % BASE) * place;
    place *= BASE;
    if (value < BASE) {
      numbers.push(number);
      [number, place] = [0, 1];
    }
  }
  return numbers;
}

/**
 * A line's vertices, as x, y, x, y, …
 * @param {string} text
 * @param {{origin: [number, number], scale: number}} packing
 */
export function unpackedLine(text, { origin, scale }) {
  const steps = [0, 0];
  return unpacked(text).map((number, index) => {
    const axis = index % 2;
    steps[axis] += (number % 2 ? -1 : 1) * Math.floor(number / 2);
    return origin[axis] + steps[axis] / scale;
  });
}
