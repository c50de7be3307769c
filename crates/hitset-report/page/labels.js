// Writes the names that have room, so that they thin out as the reader zooms away.

import { data, districts, heaviestFirst, isOpen, sites } from "./data.js";

/** In pixels: the side of the squares that labels take up, the room that is left round one, and a line's height. */
const LABEL_SQUARE = 8;
const LABEL_ROOM = 12;
const LABEL_HEIGHT = 13;
/** The labels together take no more than one in so many square pixels. */
const PIXELS_FOR_A_LABEL = 11_000;
const LONGEST_LABEL = 28;
/** The width and the height of the corner that the map's buttons cover. */
const CONTROLS = /** @type {const} */ ([50, 130]);

const namedRequests = heaviestFirst.filter(({ name }) => name);

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {import("./camera.js").Camera} camera
 * @param {(item: import("./data.js").Item) => boolean} isDrawn
 */
export function drawLabels(pen, camera, isDrawn) {
  const columns = Math.ceil(camera.width / LABEL_SQUARE);
  const isTaken = new Uint8Array(columns * Math.ceil(camera.height / LABEL_SQUARE));
  /** @type {(left: number, top: number, right: number, bottom: number) => number[]} */
  const squaresOf = (...box) => {
    const [left, top, right, bottom] = box.map((pixels) => Math.max(0, Math.floor(pixels / LABEL_SQUARE)));
    const squares = [];
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= Math.min(right, columns - 1); column++)
        squares.push(row * columns + column);
    }
    return squares;
  };
  squaresOf(0, 0, ...CONTROLS).forEach((square) => (isTaken[square] = 1));
  const most = (camera.width * camera.height) / PIXELS_FOR_A_LABEL;
  let count = 0;

  /**
   * Writes some names from the first on, each some pixels below its place, until there are so many in all.
   * @type {(places: {name: string | null, x: number, y: number}[], font: string, below: number, limit: number) => void}
   */
  const write = (places, font, below, limit) => {
    pen.font = `${font} system-ui, sans-serif`;
    for (const { name, x, y } of places) {
      if (count >= limit) return;
      const [column, top] = [camera.column(x), camera.row(y) + below];
      const isInView = column > 0 && column < camera.width && top > 0 && top + LABEL_HEIGHT < camera.height;
      if (!name || !isInView || isTaken[squaresOf(column, top, column, top)[0]]) continue;
      const text = name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL)}…` : name;
      const half = pen.measureText(text).width / 2;
      const [left, right, bottom] = [column - half, column + half, top + LABEL_HEIGHT];
      const hasRoom = !squaresOf(left, top, right, bottom).some((square) => isTaken[square]);
      if (!hasRoom || left < 0 || right > camera.width) continue;
      const withRoom = squaresOf(
        left - LABEL_ROOM,
        top - LABEL_ROOM,
        right + LABEL_ROOM,
        bottom + LABEL_ROOM,
      );
      withRoom.forEach((square) => (isTaken[square] = 1));
      pen.strokeText(text, column, top);
      pen.fillText(text, column, top);
      count++;
    }
  };

  [pen.textAlign, pen.textBaseline, pen.lineWidth] = ["center", "top", 3];
  [pen.strokeStyle, pen.fillStyle] = ["rgba(255, 255, 255, 0.85)", "#1b1f24"];
  const drawnRequests = namedRequests.filter(isDrawn);
  const openSites = sites.filter((site) => isOpen(site) && isDrawn(site));
  const newFirst = openSites.toSorted((a, b) => Number(b.kind === "open") - Number(a.kind === "open"));
  // No name hides an open site, unless the view is so full of them that none would have room.
  const inView = openSites
    .map(({ x, y }) => [camera.column(x), camera.row(y)])
    .filter(([column, row]) => column > 0 && column < camera.width && row > 0 && row < camera.height);
  for (const [column, row] of inView.length <= 2 * most ? inView : []) {
    squaresOf(column - 3, row - 4, column + 3, row - 1).forEach((square) => (isTaken[square] = 1));
  }
  // Each kind has a turn before any takes all the room. The largest places say best where the map is.
  if (data.hasWeights) write(drawnRequests, "12px", 7, most / 6);
  write(newFirst, "600 12px", 8, most / 2);
  write(districts, "italic 600 12px", -LABEL_HEIGHT / 2, 0.8 * most);
  write(newFirst, "600 12px", 8, drawnRequests.length > 0 ? 0.8 * most : most);
  write(drawnRequests, "12px", 7, most);
  write(
    sites.filter((site) => !isOpen(site) && isDrawn(site)),
    "11px",
    6,
    most / 2,
  );
}
