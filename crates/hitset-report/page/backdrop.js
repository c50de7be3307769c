// Draws what says where the plan is: the main roads, the borders, and the lines of longitude and latitude.

import { flatten, latitudeAt } from "./camera.js";
import { data } from "./data.js";
import { roundBelow } from "./dom.js";
import { unpackedLine } from "./packed.js";

/** Each layer's lines on the flat map, with the box round each. */
const flatBackdrop = data.backdrop.map((layer) => ({
  ...layer,
  lines: layer.lines.map((text) => {
    const vertices = unpackedLine(text, data.packing);
    const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
    for (let index = 0; index < vertices.length; index += 2) {
      const [x, y] = flatten(vertices[index], vertices[index + 1], index ? vertices[index - 2] : undefined);
      [vertices[index], vertices[index + 1]] = [x, y];
      [box.left, box.right] = [Math.min(box.left, x), Math.max(box.right, x)];
      [box.top, box.bottom] = [Math.min(box.top, y), Math.max(box.bottom, y)];
    }
    return { vertices, ...box };
  }),
}));

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {import("./camera.js").Camera} camera
 * @param {Set<string>} hidden the labels of the layers that are turned off
 */
export function drawBackdrop(pen, camera, hidden) {
  for (const { colour, width, lines } of flatBackdrop.filter(({ label }) => !hidden.has(label))) {
    [pen.strokeStyle, pen.lineWidth] = [colour, width];
    for (const { vertices, left, top, right, bottom } of lines) {
      const isAcross = camera.column(right) > 0 && camera.column(left) < camera.width;
      if (!isAcross || camera.row(bottom) < 0 || camera.row(top) > camera.height) continue;
      pen.beginPath();
      for (let index = 0; index < vertices.length; index += 2) {
        pen.lineTo(camera.column(vertices[index]), camera.row(vertices[index + 1]));
      }
      pen.stroke();
    }
  }
}

const DEGREES = new Intl.NumberFormat("en", { maximumFractionDigits: 6 });

/**
 * Such as "50.1° N".
 * @param {number} degrees
 * @param {"NS" | "EW"} hemispheres
 */
export function degreesInWords(degrees, hemispheres) {
  return `${DEGREES.format(Math.abs(degrees))}° ${hemispheres[degrees < 0 ? 1 : 0]}`;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {import("./camera.js").Camera} camera
 */
export function drawGraticule(pen, camera) {
  const MOST_PIXELS_APART = 320;
  /** In pixels. The controls and the scale are in the corners. */
  const CORNER = 56;
  const step = Math.min(30, roundBelow((360 * MOST_PIXELS_APART) / camera.scale));
  /** @type {(from: number, to: number) => number[]} */
  const multiples = (from, to) => {
    const first = Math.ceil(from / step);
    return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, count) => (first + count) * step);
  };
  const [halfWidth, halfHeight] = [camera.width, camera.height].map((side) => side / 2 / camera.scale);
  [pen.font, pen.textAlign, pen.textBaseline] = ["11px system-ui, sans-serif", "right", "bottom"];
  /** @type {(line: [number, number, number, number], text: string, x: number, y: number) => void} */
  const draw = (line, text, x, y) => {
    pen.fillStyle = "rgba(0, 0, 0, 0.07)";
    pen.fillRect(...line);
    pen.fillStyle = "#565e69";
    if (x > CORNER + pen.measureText(text).width && y < camera.height - CORNER / 2) pen.fillText(text, x, y);
  };
  for (const longitude of multiples(360 * (camera.x - halfWidth - 0.5), 360 * (camera.x + halfWidth - 0.5))) {
    const [column, onTheGlobe] = [
      camera.column(longitude / 360 + 0.5),
      longitude - 360 * Math.round(longitude / 360),
    ];
    draw([column, 0, 1, camera.height], degreesInWords(onTheGlobe, "EW"), column - 3, 15);
  }
  for (const latitude of multiples(latitudeAt(camera.y + halfHeight), latitudeAt(camera.y - halfHeight))) {
    const row = camera.row(flatten(0, latitude)[1]);
    if (row > CORNER / 2)
      draw([0, row, camera.width, 1], degreesInWords(latitude, "NS"), camera.width - 4, row - 1);
  }
}
