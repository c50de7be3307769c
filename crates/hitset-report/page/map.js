// The map with its controls: the legend, the scale, the slider and what a click shows.

import { Camera, groundPerUnit, placeItems } from "./camera.js";
import { allItems, data, kindAt, openSites, requests } from "./data.js";
import { detailsOf } from "./details.js";
import { button, element, figure, penOf, roundBelow } from "./dom.js";
import { followGestures } from "./gestures.js";
import { hasLinks, paint } from "./paint.js";
import { REACH, SYMBOLS, drawSymbols } from "./symbols.js";
import { drawTiles } from "./tiles.js";

/** A painting that takes more milliseconds than this is only shifted while the map moves. */
const SLOW_PAINT = 12;
const PAUSE_BEFORE_PAINT = 120;

export class PlanMap {
  #canvas = element("canvas", {
    tabindex: "0",
    role: "img",
    "aria-label": "Map of the plan. Arrow keys pan, and plus and minus zoom.",
  });
  #scaleBar = element("div", { class: "scale" });
  #details = element("aside", { class: "details", "aria-live": "polite", hidden: "" });
  #camera;
  /** @type {import("./paint.js").Scene} */
  #scene = { openCount: openSites.length, hidden: new Set(), selected: null };
  /** The last painting, and the view that it was made for. */
  #painting = { image: element("canvas", {}), x: 0, y: 0, scale: 1, milliseconds: 0 };
  #isStale = true;
  #isDrawDue = false;
  #timer = 0;

  /** @param {HTMLElement} parent */
  constructor(parent) {
    placeItems();
    const camera = (this.#camera = new Camera());
    /** @type {(text: string, label: string, move: () => void) => HTMLElement} */
    const control = (text, label, move) =>
      button(text, label, () => {
        move();
        this.#repaint();
      });
    const controls = element(
      "div",
      { class: "controls" },
      control("+", "Zoom in", () => camera.zoomBy(2)),
      control("−", "Zoom out", () => camera.zoomBy(0.5)),
      control("All", "Show the whole map", () => camera.fit()),
    );
    const frame = element("div", { class: "frame" }, this.#canvas, controls, this.#scaleBar, this.#details);
    frame.style.aspectRatio = String(1 / Math.max(0.45, Math.min(1.2, camera.aspect)));
    if (data.tiles) frame.append(element("div", { class: "credit" }, data.tiles.credit));
    parent.append(this.#legend(), frame);
    if (data.replays && openSites.length > data.given) parent.append(this.#slider());

    followGestures(
      this.#canvas,
      camera,
      () => this.#move(),
      (column, row) => this.#click(column, row),
    );
    this.#resize();
    new ResizeObserver(() => this.#resize()).observe(this.#canvas);
  }

  /**
   * Brings an item into the middle of the view, and shows its columns.
   * @param {import("./data.js").Item} item
   */
  show(item) {
    const CLOSE = 4;
    [this.#camera.x, this.#camera.y] = [item.x, item.y];
    this.#camera.zoomBy(Math.max(1, CLOSE / this.#camera.zoom));
    this.#select([item]);
    this.#canvas.scrollIntoView({ block: "center" });
  }

  #resize() {
    const camera = this.#camera;
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    if (width === 0 || (width === camera.width && height === camera.height)) return;
    const showsAll = camera.zoom === 1;
    [camera.width, camera.height] = [width, height];
    if (showsAll) camera.fit();
    for (const canvas of [this.#canvas, this.#painting.image]) {
      [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    }
    this.#isStale = true;
    this.#draw();
  }

  #redraw() {
    if (this.#isDrawDue) return;
    this.#isDrawDue = true;
    requestAnimationFrame(() => {
      this.#isDrawDue = false;
      this.#draw();
    });
  }

  #repaint() {
    this.#isStale = true;
    this.#redraw();
  }

  #move() {
    if (this.#painting.milliseconds <= SLOW_PAINT) return this.#repaint();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#repaint(), PAUSE_BEFORE_PAINT);
    this.#redraw();
  }

  /** @param {HTMLCanvasElement} canvas */
  #cleared(canvas) {
    const pen = penOf(canvas);
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, this.#camera.width, this.#camera.height);
    return pen;
  }

  #draw() {
    const [camera, painting, wasStale, start] = [
      this.#camera,
      this.#painting,
      this.#isStale,
      performance.now(),
    ];
    if (wasStale) {
      paint(this.#cleared(painting.image), camera, this.#scene);
      [painting.x, painting.y, painting.scale, this.#isStale] = [camera.x, camera.y, camera.scale, false];
    }
    const pen = this.#cleared(this.#canvas);
    if (data.tiles) {
      // Faded, so that the plan stands out.
      pen.globalAlpha = 0.6;
      drawTiles(pen, camera, data.tiles.url, () => this.#redraw());
      pen.globalAlpha = 1;
    }
    const [width, height] = [camera.width, camera.height].map(
      (side) => (side * camera.scale) / painting.scale,
    );
    pen.drawImage(
      painting.image,
      camera.column(painting.x) - width / 2,
      camera.row(painting.y) - height / 2,
      width,
      height,
    );
    if (wasStale) painting.milliseconds = performance.now() - start;
    this.#drawScale();
  }

  #drawScale() {
    const MOST_PIXELS = 130;
    const perPixel = groundPerUnit(this.#camera.y) / this.#camera.scale;
    const length = roundBelow(MOST_PIXELS * perPixel);
    const onTheGround = length < 1 ? `${figure(1000 * length)} m` : `${figure(length)} km`;
    this.#scaleBar.style.width = `${length / perPixel}px`;
    this.#scaleBar.textContent = data.space === "globe" ? onTheGround : `${figure(length)} units`;
  }

  /**
   * @param {number} column
   * @param {number} row
   */
  #click(column, row) {
    const MOST_PIXELS_OFF = 14;
    /** A town is often a site and a request at once, and then both are shown. */
    const MOST_AT_ONE_PLACE = 3;
    const { openCount, hidden } = this.#scene;
    /** @param {import("./data.js").Item} item */
    const pixelsOff = (item) => {
      const kind = kindAt(item, openCount);
      const toMiddle = Math.hypot(this.#camera.column(item.x) - column, this.#camera.row(item.y) - row);
      // A symbol that is drawn large also takes the clicks on its rim.
      return hidden.has(kind) ? Infinity : toMiddle - SYMBOLS[kind].size / 2;
    };
    const near = allItems
      .filter((item) => pixelsOff(item) < MOST_PIXELS_OFF)
      .sort((a, b) => pixelsOff(a) - pixelsOff(b));
    this.#select(near.filter(({ x, y }) => x === near[0].x && y === near[0].y).slice(0, MOST_AT_ONE_PLACE));
  }

  /** @param {import("./data.js").Item[]} items */
  #select(items) {
    this.#scene.selected = items[0] ?? null;
    this.#details.hidden = items.length === 0;
    const cards = items.map((item) => detailsOf(item, this.#scene.openCount));
    this.#details.replaceChildren(
      button("×", "Close", () => this.#select([])),
      ...cards,
    );
    this.#repaint();
  }

  #legend() {
    const SIDE = 18;
    /** @type {(layer: string, label: string, draw: (pen: CanvasRenderingContext2D) => void) => HTMLElement} */
    const entry = (layer, label, draw) => {
      const icon = element("canvas", {
        width: String(2 * SIDE),
        height: String(2 * SIDE),
        "aria-hidden": "true",
      });
      penOf(icon).setTransform(2, 0, 0, 2, SIDE, SIDE);
      draw(penOf(icon));
      const box = element("input", { type: "checkbox", checked: "" });
      box.addEventListener("change", () => {
        this.#scene.hidden[box.checked ? "delete" : "add"](layer);
        this.#repaint();
      });
      return element("label", {}, box, icon, label);
    };
    /** @type {[import("./data.js").Kind, number][]} */
    const totals = [
      ["given", data.given],
      ["open", data.open.total - data.given],
      ["candidate", data.candidates.total],
      ["covered", data.covered.total],
      ["uncovered", data.uncovered.total],
      ["unreachable", data.unreachable.total],
    ];
    // A replay has uncovered requests on its way, though none in the end.
    const entries = totals
      .filter(([kind, total]) => total > 0 || (kind === "uncovered" && data.replays))
      .map(([kind, total]) => {
        const symbol = SYMBOLS[kind];
        const label = total > 0 ? `${symbol.label} (${figure(total)})` : "Not covered yet";
        return entry(kind, label, (pen) => drawSymbols(pen, symbol, [[0, 0]], symbol.size));
      });
    const reach = entry("reach", hasLinks ? "From a request to its site" : "Reach of an open site", (pen) => {
      [pen.fillStyle, pen.strokeStyle] = [REACH.fill, REACH.stroke];
      pen.ellipse(0, 0, SIDE / 2 - 1, hasLinks ? 0.1 : SIDE / 2 - 1, -Math.PI / 4, 0, 2 * Math.PI);
      pen.fill();
      pen.stroke();
    });
    return element("div", { class: "legend", role: "group", "aria-label": "Legend" }, ...entries, reach);
  }

  #slider() {
    const PLAYING_MILLISECONDS = 8000;
    const opened = openSites.length - data.given;
    const range = element("input", {
      type: "range",
      min: "0",
      max: String(opened),
      value: String(opened),
      "aria-label": "Sites opened so far",
    });
    const caption = element("output", {});
    const update = () => {
      const step = range.valueAsNumber;
      const openCount = (this.#scene.openCount = data.given + step);
      // The covered requests may be a sample, which then stands for them all.
      const share =
        requests.covered.filter(({ from }) => from <= openCount).length / (requests.covered.length || 1);
      const about = requests.covered.length < data.covered.total && share > 0 && share < 1 ? "about " : "";
      caption.textContent = `${figure(step)} of ${figure(opened)} sites opened, covering ${about}${figure(Math.round(share * data.covered.total))} of ${figure(data.covered.total + data.unreachable.total)} requests`;
      this.#repaint();
    };
    /** When the replay would have begun, or NaN while it is not playing. */
    let start = NaN;
    const tick = () => {
      if (!Number.isNaN(start))
        range.valueAsNumber = Math.floor((opened * (performance.now() - start)) / PLAYING_MILLISECONDS);
      if (range.valueAsNumber >= opened) start = NaN;
      play.textContent = Number.isNaN(start) ? "Replay" : "Pause";
      update();
      if (!Number.isNaN(start)) requestAnimationFrame(tick);
    };
    const play = button("Replay", "Replay the openings, or pause", () => {
      start = Number.isNaN(start)
        ? performance.now() - (PLAYING_MILLISECONDS * (range.valueAsNumber % opened)) / opened
        : NaN;
      tick();
    });
    range.addEventListener("input", () => {
      start = NaN;
      update();
    });
    update();
    return element("div", { class: "replay" }, play, range, caption);
  }
}
