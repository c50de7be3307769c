// The chart of how much each number of sites, or each budget, reaches.

import { data } from "./data.js";
import { element, figure, roundBelow } from "./dom.js";

const CHART = { height: 280, left: 48, right: 24, top: 14, bottom: 44 };

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
function drawn(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, String(value)));
  made.append(...children);
  return made;
}

/**
 * @param {import("./data.js").Curve} curve
 * @param {number} width in pixels, so that the labels keep their size on a phone
 */
export function curveSection({ ofCosts, total, steps }, width) {
  const greatest = steps[steps.length - 1][0] || 1;
  /** @param {number} limit */
  const column = (limit) => CHART.left + (limit / greatest) * (width - CHART.left - CHART.right);
  /** @param {number} weight */
  const share = (weight) => (total > 0 ? weight / total : 1);
  /** @param {number} part */
  const row = (part) => CHART.top + (1 - part) * (CHART.height - CHART.top - CHART.bottom);
  const chart = drawn("svg", {
    viewBox: `0 0 ${width} ${CHART.height}`,
    class: "curve",
    role: "img",
    "aria-label": "The share reached, by budget",
  });

  for (const part of [0, 0.25, 0.5, 0.75, 1]) {
    chart.append(drawn("path", { class: "grid", d: `M${column(0)} ${row(part)}H${column(greatest)}` }));
    chart.append(
      drawn("text", { x: CHART.left - 8, y: row(part) + 4, "text-anchor": "end" }, `${100 * part}%`),
    );
  }
  const tick = Math.max(ofCosts ? 0 : 1, roundBelow(greatest / (width > 600 ? 5 : 2)));
  for (let limit = 0; limit <= greatest; limit += tick) {
    chart.append(drawn("text", { x: column(limit), y: row(0) + 18, "text-anchor": "middle" }, figure(limit)));
  }
  chart.append(
    drawn(
      "text",
      { x: column(greatest / 2), y: CHART.height - 4, "text-anchor": "middle" },
      ofCosts ? "Budget" : "New sites",
    ),
  );
  /** @param {1 | 2} field */
  const line = (field) => steps.map((step) => `${column(step[0])},${row(share(step[field]))}`).join(" ");
  const dot = drawn("circle", { r: 5 });
  chart.append(
    drawn("polyline", { class: "bound", points: line(2) }),
    drawn("polyline", { class: "found", points: line(1) }),
    dot,
  );

  const caption = element("p", { "aria-live": "polite" });
  /** @param {(typeof steps)[number]} step */
  const point = ([limit, weight, bound]) => {
    dot.setAttribute("transform", `translate(${column(limit)} ${row(share(weight))})`);
    /** @type {(value: number, round: (tenths: number) => number) => string} */
    const percent = (value, round) => `${round(1000 * share(value)) / 10}%`;
    const spent = ofCosts
      ? `a budget of ${figure(limit)}`
      : `${figure(limit)} new ${limit === 1 ? "site" : "sites"}`;
    // Only all is 100%, and only nothing is 0%.
    /** @param {number} tenths */
    const nearest = (tenths) =>
      tenths > 0 && tenths < 1000 ? Math.min(Math.max(Math.round(tenths), 1), 999) : tenths;
    const reached = `${figure(weight)}${data.hasWeights ? "" : " requests"} (${percent(weight, nearest)})`;
    const best =
      bound > weight ? `No plan reaches more than ${percent(bound, Math.ceil)}.` : "No plan reaches more.";
    caption.textContent = `With ${spent}: ${reached}. ${best}`;
  };
  point(steps[steps.length - 1]);
  chart.addEventListener("pointermove", (event) => {
    const box = chart.getBoundingClientRect();
    /** @param {number} limit */
    const pixelsOff = (limit) => Math.abs(column(limit) - ((event.clientX - box.left) * width) / box.width);
    point(steps.reduce((best, step) => (pixelsOff(step[0]) < pixelsOff(best[0]) ? step : best)));
  });
  const key = element(
    "p",
    { class: "key" },
    "The solid line is the best plan found. No plan can pass the dashed one.",
  );
  key.hidden = steps.every(([, weight, bound]) => bound <= weight);
  return element("section", {}, element("h2", {}, "What each budget reaches"), caption, chart, key);
}
