// The chart of how much each number of sites, or each budget, reaches, or how little travel it leaves.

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

const TRAVELS = { worst: "longest trip", mean: "mean trip", total: "total" };

/**
 * @typedef {object} Axis what the chart's height shows
 * @property {string} title
 * @property {number} top the value at the top
 * @property {[part: number, label: string][]} marks each at a part of the height
 * @property {(step: import("./data.js").Curve["steps"][number]) => string} describe
 */

/**
 * @param {number} total
 * @returns {Axis}
 */
function axisOfWeight(total) {
  /** @type {(value: number, round: (tenths: number) => number) => string} */
  const percent = (value, round) => `${round(1000 * (total > 0 ? value / total : 1)) / 10}%`;
  // Only all is 100%, and only nothing is 0%.
  /** @param {number} tenths */
  const nearest = (tenths) =>
    tenths > 0 && tenths < 1000 ? Math.min(Math.max(Math.round(tenths), 1), 999) : tenths;
  return {
    title: "What each budget reaches",
    top: total,
    marks: [0, 0.25, 0.5, 0.75, 1].map((part) => [part, `${100 * part}%`]),
    describe: ([, weight, bound]) => {
      const reached = `${figure(weight)}${data.hasWeights ? "" : " requests"} (${percent(weight, nearest)})`;
      const best =
        bound > weight ? `No plan reaches more than ${percent(bound, Math.ceil)}.` : "No plan reaches more.";
      return `${reached}. ${best}`;
    },
  };
}

/**
 * @param {string} name
 * @param {import("./data.js").Curve} curve
 * @returns {Axis}
 */
function axisOfTravel(name, { steps, total }) {
  const greatest = Math.max(...steps.map(([, value]) => value)) || 1;
  const between = roundBelow(greatest / 3);
  const count = Math.ceil(greatest / between);
  const short = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
  return {
    title: `The ${name} with each budget`,
    top: count * between,
    marks: Array.from({ length: count + 1 }, (_, mark) => [mark / count, short.format(mark * between)]),
    describe: ([, value, bound, reached = total]) => {
      const gap = Math.ceil(1000 * (value / bound - 1) - 1e-5) / 10;
      const forSome = reached < total * (1 - 1e-9) ? `, for ${figure(reached)} of ${figure(total)}` : "";
      const best = value > 0 && gap > 0 ? `That is at most ${gap}% above the best.` : "No plan does better.";
      return `a ${name} of ${figure(value)}${forSome}. ${bound > 0 || value === 0 ? best : ""}`;
    },
  };
}

/**
 * @param {import("./data.js").Curve} curve
 * @param {number} width in pixels, so that the labels keep their size on a phone
 */
export function curveSection(curve, width) {
  const { ofCosts, travel, total, steps } = curve;
  const axis = travel ? axisOfTravel(TRAVELS[travel], curve) : axisOfWeight(total);
  const greatest = steps[steps.length - 1][0] || 1;
  /** @param {number} limit */
  const column = (limit) => CHART.left + (limit / greatest) * (width - CHART.left - CHART.right);
  /** @param {number} value */
  const share = (value) => (axis.top > 0 ? value / axis.top : 1);
  /** @param {number} part */
  const row = (part) => CHART.top + (1 - part) * (CHART.height - CHART.top - CHART.bottom);
  const chart = drawn("svg", {
    viewBox: `0 0 ${width} ${CHART.height}`,
    class: "curve",
    role: "img",
    "aria-label": axis.title,
  });

  for (const [part, label] of axis.marks) {
    chart.append(drawn("path", { class: "grid", d: `M${column(0)} ${row(part)}H${column(greatest)}` }));
    chart.append(drawn("text", { x: CHART.left - 8, y: row(part) + 4, "text-anchor": "end" }, label));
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
  const point = (step) => {
    const [limit, value] = step;
    dot.setAttribute("transform", `translate(${column(limit)} ${row(share(value))})`);
    const spent = ofCosts
      ? `a budget of ${figure(limit)}`
      : `${figure(limit)} new ${limit === 1 ? "site" : "sites"}`;
    caption.textContent = `With ${spent}: ${axis.describe(step)}`;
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
  key.hidden = steps.every(([, value, bound]) => (travel ? bound >= value * (1 - 1e-8) : bound <= value));
  return element("section", {}, element("h2", {}, axis.title), caption, chart, key);
}
