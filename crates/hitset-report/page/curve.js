// The chart of how much each number of sites, or each budget, reaches, or how little travel it leaves.

import { data } from "./data.js";
import { element, figure, percentage, roundBelow, tripFigure } from "./dom.js";
import { limitInWords, onPlanChange, plan, showPlan } from "./plan.js";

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

/** A bound that is proved to be met stays so far from the value, for rounding. */
const HAIR = 1e-8;
const TRAVELS = { worst: "longest trip", mean: "mean trip", total: "total" };

/**
 * @typedef {object} Axis what the chart's height shows
 * @property {string} title
 * @property {number} top the value at the top
 * @property {[part: number, label: string][]} marks each at a part of the height
 * @property {(step: import("./data.js").Curve["steps"][number]) => string} describe
 */

const SHORT_NUMBERS = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/**
 * A trip's value with its unit.
 * @param {number} value
 */
export function tripInWords(value) {
  return `${tripFigure(value)}${data.words.unit ? ` ${data.words.unit}` : ""}`;
}

/**
 * @param {number} total
 * @returns {Axis}
 */
function axisOfWeight(total) {
  /** @param {number} weight */
  const shareOf = (weight) => (total > 0 ? weight / total : 1);
  return {
    title: "What each budget reaches",
    top: total,
    marks: [0, 0.25, 0.5, 0.75, 1].map((part) => [part, `${100 * part}%`]),
    describe: ([, weight, bound]) => {
      const reached = `${percentage(shareOf(weight))}% of the ${data.words.demand}`;
      const most = Math.min(100, Math.ceil(1000 * shareOf(bound)) / 10);
      const best =
        bound > weight * (1 + HAIR) ? `No plan reaches more than ${most}%.` : "No plan reaches more.";
      return `${reached}. ${best}`;
    },
  };
}

/**
 * @param {string} name
 * @param {import("./data.js").Curve} curve
 * @returns {Axis}
 */
function axisOfTravel(name, { steps, travel }) {
  const total = data.totalWeight;
  const greatest = Math.max(...steps.map(([, value]) => value)) || 1;
  const between = roundBelow(greatest / 3);
  const count = Math.ceil(greatest / between);
  return {
    title: `The ${name} with each budget`,
    top: count * between,
    marks: Array.from({ length: count + 1 }, (_, mark) => [
      mark / count,
      SHORT_NUMBERS.format(mark * between),
    ]),
    describe: ([, value, bound, reached = total]) => {
      const gap = Math.ceil(1000 * (value / bound - 1) - 1e-5) / 10;
      const forSome =
        reached < total * (1 - 1e-9)
          ? `, for ${percentage(reached / total)}% of the ${data.words.demand}`
          : "";
      const best = value > 0 && gap > 0 ? `That is at most ${gap}% above the best.` : "No plan does better.";
      return `a ${name} of ${travel === "total" ? figure(value) : tripInWords(value)}${forSome}. ${bound > 0 || value === 0 ? best : ""}`;
    },
  };
}

/**
 * @param {import("./data.js").Curve} curve
 * @param {number} width in pixels, so that the labels keep their size on a phone
 * @param {() => void} onShow is called when a click has put one of its plans on the map
 */
export function curveSection(curve, width, onShow) {
  const { ofCosts, travel, steps, plans } = curve;
  const axis = travel ? axisOfTravel(TRAVELS[travel], curve) : axisOfWeight(data.totalWeight);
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
    chart.append(
      drawn(
        "text",
        { x: column(limit), y: row(0) + 18, "text-anchor": "middle" },
        SHORT_NUMBERS.format(limit),
      ),
    );
  }
  chart.append(
    drawn(
      "text",
      { x: column(greatest / 2), y: CHART.height - 4, "text-anchor": "middle" },
      ofCosts ? "Budget" : `New ${data.words.sites}`,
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
  const positions = steps.map((_, position) => position);
  const withPlans = positions.filter((position) => plans[position] !== null);
  // Only what a click would show is pointed at.
  const targets = withPlans.length > 1 ? withPlans : positions;
  const shownStep = () => plan.step ?? steps.length - 1;
  /** @param {number} position */
  const point = (position) => {
    const [limit, value] = steps[position];
    dot.setAttribute("transform", `translate(${column(limit)} ${row(share(value))})`);
    caption.textContent = `With ${limitInWords(limit)}: ${axis.describe(steps[position])}`;
  };
  /** @param {MouseEvent} event */
  const nearestTo = (event) => {
    const box = chart.getBoundingClientRect();
    /** @param {number} position */
    const pixelsOff = (position) =>
      Math.abs(column(steps[position][0]) - ((event.clientX - box.left) * width) / box.width);
    return targets.reduce((best, position) => (pixelsOff(position) < pixelsOff(best) ? position : best));
  };
  point(shownStep());
  chart.addEventListener("pointermove", (event) => point(nearestTo(event)));
  chart.addEventListener("pointerleave", () => point(shownStep()));
  onPlanChange(() => point(shownStep()));

  const hints = [];
  if (targets === withPlans) {
    hints.push(
      `Click the curve, or use the arrow keys on it, to see that plan${data.space ? " on the map" : ""}.`,
    );
    chart.setAttribute("tabindex", "0");
    chart.addEventListener("click", (event) => {
      showPlan(nearestTo(event));
      onShow();
    });
    chart.addEventListener("keydown", (event) => {
      const earlier = targets.findLast((position) => position < shownStep());
      const next = { ArrowLeft: earlier, ArrowRight: targets.find((position) => position > shownStep()) }[
        event.key
      ];
      if (next === undefined) return;
      event.preventDefault();
      showPlan(next);
    });
  } else if (steps.length > 1) {
    hints.push("The sites of the smaller plans would not fit in this page.");
  }
  if (steps.some(([, value, bound]) => (travel ? bound < value * (1 - HAIR) : bound > value * (1 + HAIR)))) {
    hints.push("The solid line is the best plan found. No plan can pass the dashed one.");
  }
  return element(
    "section",
    {},
    element("h2", {}, axis.title),
    caption,
    chart,
    element("p", { class: "key" }, hints.join(" ")),
  );
}
