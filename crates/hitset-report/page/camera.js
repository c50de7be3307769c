// Flattens places, and says which part of the flat map is in view.
//
// The globe is drawn in Web Mercator, one unit round, so that any base map fits. y runs downwards.

import { allItems, data, districts } from "./data.js";

const EARTH_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;
/** Where Web Mercator's square ends. */
const HIGHEST_LATITUDE = 85.0511;
const isGlobe = data.space === "globe";

/** The longitude at which the map is cut: the middle of the widest gap between the places. */
function findSeam() {
  const degrees = new Set(allItems.flatMap(({ place }) => (place ? [Math.floor(place[0])] : [])));
  const sorted = [...degrees].sort((a, b) => a - b);
  const gaps = sorted.map((west, index) => ({ west, width: (sorted[index + 1] ?? sorted[0] + 360) - west }));
  const widest = gaps.reduce((best, gap) => (gap.width > best.width ? gap : best), { west: -181, width: 30 });
  return widest.width > 30 ? widest.west + widest.width / 2 : -180;
}

const seam = isGlobe ? findSeam() : 0;

/**
 * @param {number} x
 * @param {number} y
 * @param {number} [beside] a flat x that the result should lie near, for a ring that crosses the seam
 * @returns {[number, number]}
 */
export function flatten(x, y, beside) {
  if (!isGlobe) return [x, -y];
  const turns = x / 360 + 0.5;
  const middle = beside ?? seam / 360 + 1;
  const latitude = Math.max(-HIGHEST_LATITUDE, Math.min(HIGHEST_LATITUDE, y));
  return [turns - Math.round(turns - middle), 0.5 - Math.atanh(Math.sin(latitude * RADIANS)) / (2 * Math.PI)];
}

/**
 * The latitude at some height of the globe's map.
 * @param {number} y
 */
export function latitudeAt(y) {
  return Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI)) / RADIANS;
}

/**
 * The flat width and height of a cell of the surface, at some height of the map.
 * @param {number} y
 * @returns {[number, number]}
 */
export function flatCell(y) {
  const [width, height] = data.cell ?? [0, 0];
  return isGlobe ? [width / 360, (height / 360) * Math.cosh((0.5 - y) * 2 * Math.PI)] : [width, height];
}

/**
 * How long a flat unit is at some height of the map: in km, or in the coordinates' own unit.
 * @param {number} y
 */
export function groundPerUnit(y) {
  return isGlobe ? (2 * Math.PI * EARTH_RADIUS_KM) / Math.cosh((0.5 - y) * 2 * Math.PI) : 1;
}

/**
 * A circle on the ground as a flat one. Mercator keeps small circles round, and moves them polewards.
 * @param {import("./data.js").Item} centre
 * @param {number} radius
 */
export function flatCircle({ x, y, place }, radius) {
  if (!isGlobe || !place) return { x, y, radius };
  const degrees = radius / EARTH_RADIUS_KM / RADIANS;
  const [top, bottom] = [degrees, -degrees].map((step) => flatten(place[0], place[1] + step)[1]);
  return { x, y: (top + bottom) / 2, radius: (bottom - top) / 2 };
}

export function placeItems() {
  for (const item of [...allItems, ...districts]) {
    if (item.place) [item.x, item.y] = flatten(...item.place);
  }
}

/** The box round the sites, and round the requests but for strays far from them all. */
function findExtent() {
  /** @param {import("./data.js").Item[]} items */
  const around = (items) =>
    items.reduce(
      (box, { x, y }) => ({
        left: Math.min(box.left, x),
        top: Math.min(box.top, y),
        right: Math.max(box.right, x),
        bottom: Math.max(box.bottom, y),
      }),
      { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity },
    );
  const placed = allItems.filter((item) => item.place);
  const core = around(placed.filter((item) => data.cell || item.kind !== "unreachable"));
  const span = Math.max(core.right - core.left, core.bottom - core.top);
  const near = placed.filter(
    ({ x, y }) =>
      !(span > 0) || Math.max(core.left - x, x - core.right, core.top - y, y - core.bottom) <= span,
  );
  return near.length > 0 ? around(near) : { left: 0, top: 0, right: 1, bottom: 1 };
}

export class Camera {
  /** The flat place in the middle of the view. */
  x = 0;
  y = 0;
  /** Pixels for each flat unit. */
  scale = 1;
  width = 1;
  height = 1;
  #extent = findExtent();
  #fitted = 1;

  /** The height over the width of all that there is to show. */
  get aspect() {
    const { left, top, right, bottom } = this.#extent;
    return (bottom - top) / (right - left) || 0;
  }

  /** How many times closer than the whole map the view is. */
  get zoom() {
    return this.scale / this.#fitted;
  }

  fit() {
    const FILLED = 0.92;
    const { left, top, right, bottom } = this.#extent;
    const span = Math.max((right - left) / this.width, (bottom - top) / this.height);
    // A single place is shown with some ten kilometres round it, or ten units.
    const fallback = ((data.radius ?? 10) * 4) / groundPerUnit(top) / this.height;
    [this.x, this.y] = [(left + right) / 2, (top + bottom) / 2];
    this.scale = this.#fitted = FILLED / (span || fallback || 1);
  }

  /** @param {number} x */
  column(x) {
    return (x - this.x) * this.scale + this.width / 2;
  }

  /** @param {number} y */
  row(y) {
    return (y - this.y) * this.scale + this.height / 2;
  }

  /**
   * @param {number} right in pixels
   * @param {number} down
   */
  pan(right, down) {
    this.x -= right / this.scale;
    this.y -= down / this.scale;
  }

  /**
   * Zooms in by a factor, and keeps what is at a pixel there.
   * @param {number} factor
   */
  zoomBy(factor, column = this.width / 2, row = this.height / 2) {
    const [FARTHEST, CLOSEST] = [0.25, 100_000];
    const [right, down] = [column - this.width / 2, row - this.height / 2];
    this.pan(-right, -down);
    this.scale = this.#fitted * Math.max(FARTHEST, Math.min(CLOSEST, this.zoom * factor));
    this.pan(right, down);
  }
}
