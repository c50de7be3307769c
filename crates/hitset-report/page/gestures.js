// Turns the mouse, fingers and keys into moves of the camera, and into clicks.

/** A pointer that has moved no more pixels than this was clicking. */
const SLOP = 5;
const KEY_STEP = 80;
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** @type {Record<string, number>} */
const ZOOM_KEYS = { "+": 2, "=": 2, "-": 0.5 };

/**
 * @param {HTMLCanvasElement} canvas
 * @param {import("./camera.js").Camera} camera
 * @param {() => void} onMove
 * @param {(column: number, row: number) => void} onClick
 */
export function followGestures(canvas, camera, onMove, onClick) {
  /** Where each pointer that is down was last. @type {Map<number, [number, number]>} */
  const pointers = new Map();
  let travelled = 0;

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    travelled = pointers.size === 0 ? 0 : Infinity;
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
  });
  canvas.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
    const last = pointers.get(pointerId);
    if (!last) return;
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    if (other) {
      const [before, now] = [last, [x, y]].map(([column, row]) =>
        Math.hypot(column - other[0], row - other[1]),
      );
      if (before > 0 && now > 0) camera.zoomBy(now / before, ...other);
    } else {
      camera.pan(x - last[0], y - last[1]);
    }
    travelled += Math.hypot(x - last[0], y - last[1]);
    pointers.set(pointerId, [x, y]);
    onMove();
  });
  for (const end of /** @type {const} */ (["pointerup", "pointercancel"])) {
    canvas.addEventListener(end, (event) => pointers.delete(event.pointerId));
  }
  canvas.addEventListener("click", (event) => {
    if (travelled <= SLOP) onClick(event.offsetX, event.offsetY);
  });
  canvas.addEventListener("dblclick", (event) => {
    camera.zoomBy(2, event.offsetX, event.offsetY);
    onMove();
  });
  /** @param {WheelEvent} event */
  const onWheel = (event) => {
    const PIXELS_TO_DOUBLE = 200;
    const PIXELS_IN_A_LINE = 30;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_IN_A_LINE);
    camera.zoomBy(2 ** (-pixels / PIXELS_TO_DOUBLE), event.offsetX, event.offsetY);
    onMove();
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
  canvas.addEventListener("keydown", (event) => {
    const [arrow, factor] = [ARROWS[event.key], ZOOM_KEYS[event.key]];
    if ((!arrow && !factor) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (arrow) camera.pan(KEY_STEP * arrow[0], KEY_STEP * arrow[1]);
    else camera.zoomBy(factor);
    onMove();
  });
}
