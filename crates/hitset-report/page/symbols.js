// How each kind of site and request is drawn. Their shapes differ, so colour is never needed.

/**
 * @typedef {object} Mark
 * @property {string} label
 * @property {number} size half its width in pixels, where there is room
 * @property {string} [fill]
 * @property {string} [stroke]
 * @property {(pen: CanvasRenderingContext2D, x: number, y: number, size: number) => void} trace
 */

export const REACH = { fill: "rgba(0, 114, 178, 0.13)", stroke: "rgba(0, 90, 150, 0.45)" };

/** @type {Mark["trace"]} */
function traceSquare(pen, x, y, size) {
  pen.rect(x - size, y - size, 2 * size, 2 * size);
}

/** @type {Mark["trace"]} */
function traceDot(pen, x, y, size) {
  // One this small looks the same as a square, which is drawn far faster.
  if (size < 1.5) return traceSquare(pen, x, y, size * 0.9);
  pen.moveTo(x + size, y);
  pen.arc(x, y, size, 0, 2 * Math.PI);
}

/**
 * @param {...[number, number][]} strokes in half-widths from the middle
 * @returns {Mark["trace"]}
 */
function traceLines(...strokes) {
  return (pen, x, y, size) => {
    for (const corners of strokes) {
      corners.forEach(([right, down], index) =>
        pen[index ? "lineTo" : "moveTo"](x + right * size, y + down * size),
      );
    }
  };
}

/** In the order of drawing. @type {Record<import("./data.js").Kind, Mark>} */
export const SYMBOLS = {
  candidate: {
    label: "Other candidates",
    size: 3,
    stroke: "#8a9099",
    trace: traceLines(
      [
        [-1, 0],
        [1, 0],
      ],
      [
        [0, -1],
        [0, 1],
      ],
    ),
  },
  covered: { label: "Covered requests", size: 2.2, fill: "#2f9e8b", trace: traceDot },
  uncovered: {
    label: "Uncovered requests",
    size: 3.6,
    fill: "#ffd68a",
    stroke: "#a85f00",
    trace: traceLines([
      [0, -1],
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ]),
  },
  given: { label: "Open already", size: 5, fill: "#1b1b1b", stroke: "#fff", trace: traceSquare },
  open: {
    label: "Opened sites",
    size: 7,
    fill: "#08427e",
    stroke: "#fff",
    trace: traceLines([
      [0, -1.1],
      [1, 0.7],
      [-1, 0.7],
      [0, -1.1],
    ]),
  },
  unreachable: {
    label: "Unreachable requests",
    size: 4.5,
    stroke: "#c1121f",
    trace: traceLines(
      [
        [-1, -1],
        [1, 1],
      ],
      [
        [-1, 1],
        [1, -1],
      ],
    ),
  },
};

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Mark} symbol
 * @param {[number, number][]} pixels
 * @param {number} size
 */
export function drawSymbols(pen, { fill, stroke, trace }, pixels, size) {
  // A browser takes more than linear time over one long path.
  const IN_A_PATH = 100;
  pen.lineWidth = fill ? Math.min(1, size / 4) : Math.max(0.6, size / 2.6);
  [pen.fillStyle, pen.strokeStyle] = [fill ?? "", stroke ?? ""];
  for (let first = 0; first < pixels.length; first += IN_A_PATH) {
    pen.beginPath();
    pixels.slice(first, first + IN_A_PATH).forEach(([x, y]) => trace(pen, x, y, size));
    if (fill) pen.fill();
    if (stroke) pen.stroke();
  }
}
