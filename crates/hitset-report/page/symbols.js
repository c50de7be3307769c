// Draws the symbols of sites and requests, in the shapes and colours that the data's legend gives.

import { MARKS, data } from "./data.js";

export const REACH = { fill: "rgba(0, 114, 178, 0.07)", stroke: "rgba(0, 90, 150, 0.35)" };
/** It rings the sites that the reader has switched. */
export const OWN_CHANGE = "#c2187a";

/**
 * The colour of a kind of item, which for a covered request goes by its trip.
 * @param {import("./data.js").Kind} kind
 * @param {number | null} distance
 */
export function fillOf(kind, distance) {
  if (kind !== "covered" || distance === null) return MARKS[kind].fill;
  return data.legend.bands.find(({ end }) => distance <= (end ?? Infinity))?.fill ?? MARKS.covered.fill;
}

/**
 * How much larger than usual an item is drawn, so that a request's area goes by its weight.
 * @param {import("./data.js").Item} item
 */
export function magnification({ isSite, weight }) {
  const [least, most] = data.legend.magnifications;
  return isSite || !(data.meanWeight > 0)
    ? 1
    : Math.max(least, Math.min(most, Math.sqrt(weight / data.meanWeight)));
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {import("./data.js").Mark} mark
 * @param {string | null} fill
 * @param {[x: number, y: number, size: number]} where in pixels, with half its width
 */
export function drawSymbol(pen, { strokes, stroke }, fill, [x, y, size]) {
  /** A filled symbol this small looks the same as a square, which is drawn far faster. */
  const SPECK = 1.5;
  if (fill) pen.fillStyle = fill;
  if (fill && size < SPECK) return pen.fillRect(x - 0.9 * size, y - 0.9 * size, 1.8 * size, 1.8 * size);
  pen.beginPath();
  if (strokes.length === 0) pen.arc(x, y, size, 0, 2 * Math.PI);
  for (const corners of strokes) {
    corners.forEach(([right, down], index) =>
      pen[index ? "lineTo" : "moveTo"](x + right * size, y + down * size),
    );
  }
  if (fill) pen.fill();
  pen.strokeStyle = stroke;
  pen.lineWidth = fill ? Math.min(1.2, size / 4) : Math.max(0.6, Math.min(2.5, size / 2.6));
  pen.stroke();
}
