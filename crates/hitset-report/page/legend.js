// The map's legend, whose boxes turn layers off and on.

import { MARKS, STANDINGS, allItems, data, districts } from "./data.js";
import { element, figure, penOf } from "./dom.js";
import { hasLinks, paled } from "./paint.js";
import { onPlanChange, showsAnswer } from "./plan.js";
import { REACH, drawSymbol } from "./symbols.js";

const ICON_SIDE = 18;

/** @param {(pen: CanvasRenderingContext2D) => void} draw round the icon's middle */
function icon(draw) {
  const side = String(2 * ICON_SIDE);
  const canvas = element("canvas", { width: side, height: side, "aria-hidden": "true" });
  penOf(canvas).setTransform(2, 0, 0, 2, ICON_SIDE, ICON_SIDE);
  draw(penOf(canvas));
  return canvas;
}

/**
 * @param {import("./data.js").Mark} mark
 * @param {string | null} fill
 */
function iconOfKind(mark, fill = mark.fill, size = mark.size) {
  const isACell = data.cell && STANDINGS.some((kind) => kind === mark.kind);
  return icon((pen) => {
    if (!isACell) return drawSymbol(pen, mark, fill, [0, 0, size]);
    pen.fillStyle = fill ?? mark.stroke;
    pen.fillRect(-6, -6, 12, 12);
  });
}

/**
 * How many there are of a kind in the plan that is shown, if that is known.
 * @param {import("./data.js").Mark} mark
 */
function countOf({ kind, total }) {
  if (showsAnswer() || kind === "unreachable") return total;
  if (STANDINGS.some((own) => own === kind) && !data.pairs?.isWhole) return null;
  const gained = (/** @type {import("./data.js").Item} */ item) =>
    Number(item.kind === kind) - Number(item.answered.kind === kind);
  return allItems.reduce((count, item) => count + gained(item), total);
}

/** What the colours and the sizes of the requests say. */
function scales() {
  const { bands } = data.legend;
  const ofTrips = bands.map(({ label, fill }) =>
    element("span", {}, iconOfKind(MARKS.covered, fill, 6), label),
  );
  const [lightest, heaviest] = [data.legend.cellOpacities[0], 1].map((opacity) =>
    paled(MARKS.covered.fill ?? "", opacity),
  );
  const ofWeights = data.cell
    ? [iconOfKind(MARKS.covered, lightest), iconOfKind(MARKS.covered, heaviest), "Stronger colour: more"]
    : [iconOfKind(MARKS.covered, "#8a9099", 2.5), iconOfKind(MARKS.covered, "#8a9099", 7), "Larger: more"];
  return [
    ...(bands.length > 0 ? [element("span", {}, "Trip:"), ...ofTrips] : []),
    ...(data.hasWeights ? [element("span", {}, ...ofWeights, ` ${data.words.demand}`)] : []),
  ];
}

/**
 * @param {Set<string>} hidden the layers that are off, which it changes
 * @param {() => void} onChange
 */
export function legendOf(hidden, onChange) {
  /** @type {(layer: string, ...content: (Node | string)[]) => HTMLElement} */
  const entry = (layer, ...content) => {
    const box = element("input", { type: "checkbox" });
    box.checked = !hidden.has(layer);
    box.addEventListener("change", () => {
      hidden[box.checked ? "delete" : "add"](layer);
      onChange();
    });
    return element("label", {}, box, ...content);
  };
  const ofKinds = element("div", {});
  const listKinds = () => {
    const entries = data.legend.kinds.toReversed().flatMap((mark) => {
      const count = countOf(mark);
      // A replay has uncovered requests on its way, though none in the end.
      if (count === 0 && mark.kind === "uncovered" && data.replays)
        return [entry(mark.kind, iconOfKind(mark), "Not reached yet")];
      if (count === 0 || (count === null && mark.kind === "full" && data.maySplit === null)) return [];
      return [
        entry(mark.kind, iconOfKind(mark), count === null ? mark.label : `${mark.label} (${figure(count)})`),
      ];
    });
    ofKinds.replaceChildren(...entries);
  };
  listKinds();
  onPlanChange(listKinds);

  const ofReach = icon((pen) => {
    [pen.fillStyle, pen.strokeStyle] = [REACH.fill, REACH.stroke];
    pen.ellipse(0, 0, ICON_SIDE / 2 - 1, hasLinks ? 0.1 : ICON_SIDE / 2 - 1, -Math.PI / 4, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  });
  const { site } = data.words;
  const layers = [entry("reach", ofReach, hasLinks ? `Line to the ${site}` : `Reach of an open ${site}`)];
  for (const [label, { colour }] of new Map(data.backdrop.map((layer) => [layer.label, layer]))) {
    const line = icon((pen) => {
      pen.fillStyle = colour;
      pen.fillRect(-8, -1, 16, 2);
    });
    layers.push(entry(label, line, label));
  }
  if (districts.length > 0 || allItems.some(({ name }) => name)) layers.push(entry("names", "Names"));
  const rows = [ofKinds, element("div", {}, ...scales()), element("div", {}, ...layers)];
  return element("div", { class: "legend", role: "group", "aria-label": "Legend" }, ...rows);
}
