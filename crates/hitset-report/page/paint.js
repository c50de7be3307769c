// Paints the sites, the requests and the reach that are in view.

import { flatCircle, flatten } from "./camera.js";
import { allItems, data, kindAt, openSites, requests } from "./data.js";
import { REACH, SYMBOLS, drawSymbols } from "./symbols.js";

/**
 * @typedef {import("./data.js").Item} Item
 * @typedef {import("./camera.js").Camera} View
 * @typedef {object} Scene
 * @property {number} openCount how many of the sites are open so far
 * @property {Set<string>} hidden the layers that the legend has turned off
 * @property {Item | null} selected
 */

const hasAreas = openSites.some((site) => site.outlines.length > 0);
/** Without a shape round each site, its reach is shown by lines to the requests that it serves. */
export const hasLinks = data.radius === null && !hasAreas;

/**
 * Adds an item's reach to the path, and says whether any of it can be seen.
 * @param {CanvasRenderingContext2D} pen
 * @param {View} camera
 * @param {Item} item
 */
function traceReach(pen, camera, item) {
  const radius = item.radius ?? data.radius;
  if (radius !== null) {
    const circle = flatCircle(item, radius);
    const [x, y, pixels] = [camera.column(circle.x), camera.row(circle.y), circle.radius * camera.scale];
    pen.arc(x, y, pixels, 0, 2 * Math.PI);
    return (
      pixels > 2 && x > -pixels && y > -pixels && x < camera.width + pixels && y < camera.height + pixels
    );
  }
  for (const ring of item.outlines.flat()) {
    for (let index = 0; index < ring.length; index += 2) {
      const [x, y] = flatten(ring[index], ring[index + 1], item.x);
      pen[index ? "lineTo" : "moveTo"](camera.column(x), camera.row(y));
    }
    pen.closePath();
  }
  return item.outlines.length > 0;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} camera
 * @param {Item[]} served
 */
function drawLinks(pen, camera, served) {
  for (const { x, y, nearest } of served) {
    if (!nearest) continue;
    const [fromX, fromY, toX, toY] = [
      camera.column(x),
      camera.row(y),
      camera.column(nearest.x),
      camera.row(nearest.y),
    ];
    const isInView =
      Math.max(fromX, toX) > 0 &&
      Math.min(fromX, toX) < camera.width &&
      Math.max(fromY, toY) > 0 &&
      Math.min(fromY, toY) < camera.height;
    if (isInView && Math.hypot(toX - fromX, toY - fromY) > 2) {
      pen.beginPath();
      pen.moveTo(fromX, fromY);
      pen.lineTo(toX, toY);
      pen.stroke();
    }
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} camera
 * @param {number} openCount
 */
function drawReach(pen, camera, openCount) {
  [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [REACH.fill, REACH.stroke, 0.7];
  if (hasLinks) {
    return drawLinks(
      pen,
      camera,
      requests.covered.filter(({ from, nearest }) => Math.max(from, nearest?.from ?? 0) <= openCount),
    );
  }
  for (const site of openSites.slice(0, openCount)) {
    pen.beginPath();
    if (traceReach(pen, camera, site)) {
      pen.fill();
      pen.stroke();
    }
  }
}

/**
 * By kind: the pixels of the items in view. Of several at one pixel, only one need be drawn.
 * @param {View} camera
 * @param {number} openCount
 */
function pixelsInView(camera, openCount) {
  const [width, height] = [Math.ceil(camera.width), Math.ceil(camera.height)];
  const layers = new Map(
    Object.keys(SYMBOLS).map((kind) => [
      kind,
      { pixels: /** @type {[number, number][]} */ ([]), isTaken: new Uint8Array(width * height) },
    ]),
  );
  for (const item of allItems) {
    const [x, y] = [camera.column(item.x), camera.row(item.y)];
    const layer = x >= 0 && y >= 0 && x < width && y < height && layers.get(kindAt(item, openCount));
    const pixel = Math.floor(y) * width + Math.floor(x);
    if (layer && !layer.isTaken[pixel]) {
      layer.isTaken[pixel] = 1;
      layer.pixels.push([x, y]);
    }
  }
  return layers;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} camera
 * @param {Item} item
 */
function drawSelected(pen, camera, item) {
  [pen.strokeStyle, pen.lineWidth] = ["#000", 1];
  drawLinks(pen, camera, item.nearest ? [item] : requests.covered.filter(({ nearest }) => nearest === item));
  pen.lineWidth = 2;
  pen.beginPath();
  if (traceReach(pen, camera, item)) pen.stroke();
  pen.beginPath();
  pen.arc(camera.column(item.x), camera.row(item.y), 11, 0, 2 * Math.PI);
  pen.stroke();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} camera
 * @param {Scene} scene
 */
export function paint(pen, camera, { openCount, hidden, selected }) {
  /** The symbols of one kind shrink until they would fill this share of the view. */
  const MOST_INK = 0.035;
  const SMALLEST = 0.35;
  if (!hidden.has("reach")) drawReach(pen, camera, openCount);
  const layers = pixelsInView(camera, openCount);
  for (const [kind, symbol] of Object.entries(SYMBOLS)) {
    const pixels = hidden.has(kind) ? [] : (layers.get(kind)?.pixels ?? []);
    const room = Math.sqrt((MOST_INK * camera.width * camera.height) / pixels.length) / 2;
    drawSymbols(pen, symbol, pixels, Math.max(SMALLEST * symbol.size, Math.min(symbol.size, room)));
  }
  if (selected) drawSelected(pen, camera, selected);
}
