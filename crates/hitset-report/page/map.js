// The map with its controls, its scale, and the card that a click shows.

import { Camera, flatCell, groundPerUnit, placeItems } from "./camera.js";
import { Card } from "./card.js";
import { MARKS, allItems, data, kindAt } from "./data.js";
import { button, element, figure, penOf, roundBelow } from "./dom.js";
import { followGestures } from "./gestures.js";
import { legendOf } from "./legend.js";
import { hasLinks, isDrawn, paint } from "./paint.js";
import { onPlanChange } from "./plan.js";
import { replayControls } from "./replay.js";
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
  #card = new Card(() => this.#select([]));
  /** The map and its card, which on a phone stands below it. */
  #stage = element("div", { class: "stage" });
  #camera;
  /** @type {import("./paint.js").Scene} */
  #scene = { openCount: Infinity, hidden: new Set(), selected: null };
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
    const frame = element("div", { class: "frame" }, this.#canvas, controls, this.#scaleBar);
    if (!data.isMapAlone) frame.style.aspectRatio = String(1 / Math.max(0.45, Math.min(1.2, camera.aspect)));
    const credits = new Set([data.tiles?.credit, data.roadCredit].filter(Boolean));
    if (credits.size > 0) frame.append(element("div", { class: "credit" }, [...credits].join("; ")));
    this.#stage.append(frame, this.#card.element);
    if (data.hidesCandidates) this.#scene.hidden.add("candidate");
    // Lines from every request would hide a surface, or the roads.
    if (hasLinks && (data.cell || data.hasRoads)) this.#scene.hidden.add("reach");
    parent.append(this.#stage);
    if (data.replays && data.open.length > data.given) {
      parent.append(
        replayControls((openCount) => {
          this.#scene.openCount = openCount;
          this.#repaint();
        }),
      );
    }
    parent.append(legendOf(this.#scene.hidden, () => this.#repaint()));
    onPlanChange(() => this.#repaint());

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
   * Brings a place into the middle of the view, and shows the card of any item that it is.
   * @param {import("./search.js").Place} place
   */
  show(place) {
    const CLOSE = 4;
    if (place.place) {
      [this.#camera.x, this.#camera.y] = [place.x, place.y];
      this.#camera.zoomBy(Math.max(1, CLOSE / this.#camera.zoom));
    }
    this.#select("kind" in place ? [place] : []);
    this.#stage.scrollIntoView({ block: "nearest" });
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
    // A surface is opaque, and would hide a base map.
    pen.globalAlpha = data.cell && data.tiles ? 0.75 : 1;
    pen.drawImage(
      painting.image,
      camera.column(painting.x) - width / 2,
      camera.row(painting.y) - height / 2,
      width,
      height,
    );
    if (wasStale) painting.milliseconds = performance.now() - start;
    this.#drawScale();
    // Over the map, the card keeps to the side that its item is not on.
    const column = camera.column(this.#scene.selected?.x ?? NaN);
    this.#card.element.classList.toggle("on-the-left", column > camera.width / 2 + 1);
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
    const [camera, scene] = [this.#camera, this.#scene];
    /** @param {import("./data.js").Item} item */
    const pixelsOff = (item) => {
      const toMiddle = Math.hypot(camera.column(item.x) - column, camera.row(item.y) - row);
      // A symbol that is drawn large also takes the clicks on its rim.
      return toMiddle - MARKS[kindAt(item, scene.openCount)].size / 2;
    };
    /** @param {import("./data.js").Item} item */
    const isHit = (item) => {
      const ofCell = item.isSite ? 0 : (Math.hypot(...flatCell(item.y)) * camera.scale) / 2;
      return isDrawn(item, scene) && pixelsOff(item) < Math.max(MOST_PIXELS_OFF, ofCell);
    };
    // On a surface some cell is always nearer than the site that was aimed at.
    const isUnderneath = (/** @type {import("./data.js").Item} */ item) =>
      Number(!!data.cell && !item.isSite);
    const near = allItems
      .filter(isHit)
      .sort((a, b) => isUnderneath(a) - isUnderneath(b) || pixelsOff(a) - pixelsOff(b));
    this.#select(near.filter(({ x, y }) => x === near[0].x && y === near[0].y).slice(0, MOST_AT_ONE_PLACE));
    if (near.length > 0) this.#stage.scrollIntoView({ block: "nearest" });
  }

  /** @param {import("./data.js").Item[]} items */
  #select(items) {
    this.#scene.selected = items[0] ?? null;
    this.#card.show(items, this.#scene.openCount);
    this.#repaint();
  }
}
