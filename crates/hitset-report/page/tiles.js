// Draws the base map, if the report was given one. Nothing else on the page asks for anything.

const TILE_PIXELS = 256;
const DEEPEST_LEVEL = 18;
/** How many tiles are kept, which is some ten screens. */
const MOST_CACHED = 400;

/** @type {Map<string, HTMLImageElement>} */
const tileCache = new Map();

/**
 * @param {string} url
 * @param {() => void} onLoad
 */
function tileAt(url, onLoad) {
  const image = tileCache.get(url) ?? Object.assign(new Image(), { onload: onLoad, src: url });
  // A map keeps the order of insertion, so its first is the one that was used longest ago.
  tileCache.delete(url);
  tileCache.set(url, image);
  if (tileCache.size > MOST_CACHED) tileCache.delete(tileCache.keys().next().value ?? "");
  return image;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {import("./camera.js").Camera} camera
 * @param {string} template
 * @param {() => void} onLoad
 */
export function drawTiles(pen, camera, template, onLoad) {
  const level = Math.max(0, Math.min(DEEPEST_LEVEL, Math.round(Math.log2(camera.scale / TILE_PIXELS))));
  const count = 2 ** level;
  const side = camera.scale / count;
  /** @type {(middle: number, pixels: number) => number[]} */
  const span = (middle, pixels) =>
    [-1, 1].map((sign) => Math.floor(middle * count + (sign * pixels) / 2 / side));
  const [[left, right], [top, bottom]] = [span(camera.x, camera.width), span(camera.y, camera.height)];
  for (let y = Math.max(0, top); y <= Math.min(count - 1, bottom); y++) {
    for (let x = left; x <= right; x++) {
      /** @type {Record<string, number>} */
      const values = { z: level, x: ((x % count) + count) % count, y, "-y": count - 1 - y };
      const image = tileAt(
        template.replace(/\{(z|x|-?y)\}/g, (_, name) => String(values[name])),
        onLoad,
      );
      // Half a pixel more leaves no hairline between two tiles.
      if (image.naturalWidth > 0)
        pen.drawImage(image, camera.column(x / count), camera.row(y / count), side + 0.5, side + 0.5);
    }
  }
}
