// Paints all that is in view: the demand, the backdrop, the reach, the sites and their names.

import { drawBackdrop, drawGraticule } from "./backdrop.js";
import { flatCell, flatCircle, flatten } from "./camera.js";
import { MARKS, data, heaviestFirst, isOpen, kindAt, requests, sites } from "./data.js";
import { drawLabels } from "./labels.js";
import { knowsRequests, plan } from "./plan.js";
import { OWN_CHANGE, REACH, drawSymbol, fillOf, magnification } from "./symbols.js";

/**
 * @typedef {import("./data.js").Item} Item
 * @typedef {import("./camera.js").Camera} View
 * @typedef {object} Scene
 * @property {number} openCount in a replay, how many of the sites are open so far
 * @property {Set<string>} hidden the layers that the legend has turned off
 * @property {Item | null} selected
 */

const hasAreas = sites.some((site) => site.outlines.length > 0);
/** Without a shape round each site, its reach is shown by lines to the requests that it serves. */
export const hasLinks = data.radius === null && !hasAreas;

/**
 * @param {Item} item
 * @param {Scene} scene
 */
export function isDrawn(item, { openCount, hidden }) {
  if (plan.switched.has(item)) return true;
  return (
    !hidden.has(kindAt(item, openCount)) && (item.isSite || knowsRequests() || item.kind === "unreachable")
  );
}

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
  for (const { x, y, site } of served) {
    if (!site) continue;
    const [fromX, fromY, toX, toY] = [
      camera.column(x),
      camera.row(y),
      camera.column(site.x),
      camera.row(site.y),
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
    /** @param {Item} request */
    const isServed = ({ kind, from, site }) =>
      kind === "covered" && Math.max(from, site?.from ?? 0) <= openCount;
    return drawLinks(pen, camera, knowsRequests() ? requests.filter(isServed) : []);
  }
  for (const site of sites.filter((own) => isOpen(own) && own.from <= openCount)) {
    pen.beginPath();
    if (!traceReach(pen, camera, site)) continue;
    // A fill would change the colours of a surface.
    if (!data.cell) pen.fill();
    pen.stroke();
  }
}

/** @type {Map<string, string>} */
const paledColours = new Map();

/**
 * A colour as it looks on white through so much opacity. Cells overlap, and so must be opaque.
 * @param {string} colour as #rrggbb
 * @param {number} opacity
 */
export function paled(colour, opacity) {
  const key = colour + opacity;
  if (!paledColours.has(key)) {
    const channels = [1, 3, 5].map((start) => parseInt(colour.slice(start, start + 2), 16));
    paledColours.set(key, `rgb(${channels.map((own) => Math.round(255 - opacity * (255 - own))).join(" ")})`);
  }
  return paledColours.get(key) ?? colour;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} camera
 * @param {Scene} scene
 */
function drawSurface(pen, camera, scene) {
  const { cellWeights, cellOpacities } = data.legend;
  // Merged cells weigh more than the cells that were read.
  const meanWeight = data.totalWeight / requests.length;
  // Where a square has cells of several kinds, the heaviest kind is drawn last.
  for (const cell of heaviestFirst.toReversed()) {
    const [width, height] = flatCell(cell.y).map((side) => Math.max(1, side * camera.scale) + 0.5);
    const [left, top] = [camera.column(cell.x) - width / 2, camera.row(cell.y) - height / 2];
    const isInView = left > -width && top > -height && left < camera.width && top < camera.height;
    if (!isInView || !isDrawn(cell, scene)) continue;
    const kind = kindAt(cell, scene.openCount);
    const opacity = cellOpacities[cellWeights.filter((times) => times * meanWeight <= cell.weight).length];
    pen.fillStyle = paled(fillOf(kind, cell.distance) ?? MARKS[kind].stroke, opacity);
    pen.fillRect(left, top, width, height);
  }
}

/**
 * Draws some items as symbols, kind by kind. They shrink together until they would fill a small part of the view.
 * @param {CanvasRenderingContext2D} pen
 * @param {View} camera
 * @param {Scene} scene
 * @param {Item[]} items of several at one pixel, only the first of each kind is drawn
 */
function drawItems(pen, camera, scene, items) {
  const MOST_INK = 0.05;
  const SMALLEST = 0.3;
  const [width, height] = [Math.ceil(camera.width), Math.ceil(camera.height)];
  const kindsAtPixel = new Uint8Array(width * height);
  const layers = data.legend.kinds.map((mark) => ({ mark, items: /** @type {Item[]} */ ([]) }));
  let ink = 0;
  for (const item of items) {
    const [x, y] = [camera.column(item.x), camera.row(item.y)];
    if (!(x >= 0 && y >= 0 && x < width && y < height) || !isDrawn(item, scene)) continue;
    const [pixel, kind] = [Math.floor(y) * width + Math.floor(x), kindAt(item, scene.openCount)];
    const layer = layers.findIndex(({ mark }) => mark.kind === kind);
    if (kindsAtPixel[pixel] & (1 << layer)) continue;
    kindsAtPixel[pixel] |= 1 << layer;
    layers[layer].items.push(item);
    ink += Math.PI * (MARKS[kind].size * magnification(item)) ** 2;
  }
  const shrinkage = Math.max(SMALLEST, Math.min(1, Math.sqrt((MOST_INK * width * height) / ink)));
  for (const { mark, items } of layers) {
    for (const item of items) {
      const size = shrinkage * mark.size * magnification(item);
      drawSymbol(pen, mark, fillOf(mark.kind, item.distance), [
        camera.column(item.x),
        camera.row(item.y),
        size,
      ]);
    }
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} camera
 * @param {Item} item
 * @param {string} colour
 * @param {number} radius in pixels
 */
function drawRing(pen, camera, item, colour, radius) {
  [pen.strokeStyle, pen.lineWidth] = [colour, 2];
  pen.beginPath();
  pen.arc(camera.column(item.x), camera.row(item.y), radius, 0, 2 * Math.PI);
  pen.stroke();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} camera
 * @param {Item} item
 */
function drawSelected(pen, camera, item) {
  const served = item.isSite
    ? requests.filter(({ kind, site }) => kind === "covered" && site === item)
    : [item];
  // Thousands of lines from a site's cells would hide them.
  [pen.strokeStyle, pen.lineWidth] = [
    `rgba(0, 0, 0, ${Math.min(0.7, Math.max(0.04, 3 / Math.sqrt(served.length)))})`,
    1,
  ];
  drawLinks(pen, camera, knowsRequests() ? served : []);
  [pen.strokeStyle, pen.lineWidth] = ["#000", 2];
  pen.beginPath();
  if (traceReach(pen, camera, item)) pen.stroke();
  drawRing(pen, camera, item, "#000", 11);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} camera
 * @param {Scene} scene
 */
export function paint(pen, camera, scene) {
  const { openCount, hidden, selected } = scene;
  pen.lineJoin = "round";
  if (data.cell) drawSurface(pen, camera, scene);
  if (data.space === "globe") drawGraticule(pen, camera);
  drawBackdrop(pen, camera, hidden);
  if (!hidden.has("reach")) drawReach(pen, camera, openCount);
  /** @param {Item} site */
  const isClosed = (site) => kindAt(site, openCount) === "candidate";
  drawItems(pen, camera, scene, sites.filter(isClosed));
  if (!data.cell) drawItems(pen, camera, scene, heaviestFirst);
  drawItems(
    pen,
    camera,
    scene,
    sites.filter((site) => !isClosed(site)),
  );
  plan.switched.forEach((site) => drawRing(pen, camera, site, OWN_CHANGE, 14));
  if (selected) drawSelected(pen, camera, selected);
  if (!hidden.has("names")) drawLabels(pen, camera, (item) => isDrawn(item, scene) && item.from <= openCount);
}
