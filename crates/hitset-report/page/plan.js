// The plan that is shown: the answer, or a step of its curve, with any sites that the reader has switched.

import { allItems, data, sites } from "./data.js";
import { figure, percentage } from "./dom.js";
import { unpacked } from "./packed.js";
import { countGains, recount, sumUp } from "./recount.js";

export const plan = {
  /** The position of the curve's step, unless it is the answer. @type {number | null} */
  step: null,
  /** @type {Set<import("./data.js").Item>} */
  switched: new Set(),
  /** Its own, and the answer's, unless it is the answer. @type {(import("./recount.js").Totals | null)[]} */
  totals: [],
};

/** Those of the answer, if the page can count any plan's. */
const answeredTotals = data.pairs?.isWhole ? sumUp() : null;
countGains();

/** @type {(() => void)[]} */
const planListeners = [];

/** @param {() => void} listener */
export function onPlanChange(listener) {
  planListeners.push(listener);
}

export function showsAnswer() {
  return plan.step === null && plan.switched.size === 0;
}

/** Without pairs, nothing is known of how the requests stand in any other plan than the answer. */
export function knowsRequests() {
  return showsAnswer() || data.pairs !== null;
}

/**
 * Such as "12 new depots" or "a budget of 500".
 * @param {number} limit
 */
export function limitInWords(limit) {
  if (data.curve?.ofCosts) return `a budget of ${figure(limit)}`;
  return `${figure(limit)} new ${limit === 1 ? data.words.site : data.words.sites}`;
}

/** What marks all that is not of the answer. It is empty for the answer itself. */
export function planLabel() {
  if (plan.switched.size > 0) return "Your own change";
  return plan.step === null
    ? ""
    : `The best plan found with ${limitInWords(data.curve?.steps[plan.step][0] ?? 0)}`;
}

/**
 * What the search found for a step of the curve.
 * @param {number} step
 * @returns {import("./recount.js").Totals}
 */
function totalsOfStep(step) {
  const { travel, steps } = /** @type {import("./data.js").Curve} */ (data.curve);
  const [, value, , reached = value] = steps[step];
  const share = data.totalWeight > 0 ? Math.min(1, reached / data.totalWeight) : 1;
  return { share, mean: travel === "mean" ? value : null, worst: travel === "worst" ? value : null };
}

/** The page's own count is the whole truth only if it has every request, and there is no room to share out. */
function totalsToShow() {
  const isCountedExactly = answeredTotals && data.maySplit === null;
  if (plan.step === null || plan.switched.size > 0 || isCountedExactly) return [sumUp(), answeredTotals];
  return [totalsOfStep(plan.step), answeredTotals ?? totalsOfStep((data.curve?.steps.length ?? 1) - 1)];
}

/** The label with the share that is reached, for places from which the banner cannot be seen. */
export function planTag() {
  const [now, answered] = plan.totals.map((totals) => `${percentage(totals?.share ?? 0)}%`);
  return showsAnswer() ? "" : `${planLabel()}: ${now} reached, against ${answered}`;
}

function applyPlan() {
  allItems.forEach((item) => Object.assign(item, item.answered));
  if (!showsAnswer()) {
    const ofStep = plan.step === null ? null : new Set(unpacked(data.curve?.plans[plan.step] ?? ""));
    for (const site of sites) {
      const isGiven = site.answered.kind === "given";
      const isInPlan = isGiven || (ofStep?.has(site.position) ?? site.answered.kind === "open");
      const isOn = isInPlan !== plan.switched.has(site);
      site.kind = !isOn ? "candidate" : isGiven ? "given" : "open";
      [site.assigned, site.sole, site.assignedLoad] = [null, null, null];
    }
    if (data.pairs) recount();
    plan.totals = totalsToShow();
  }
  countGains();
  planListeners.forEach((listener) => listener());
}

/** @param {import("./data.js").Item} item */
export function canSwitch(item) {
  return item.isSite && data.pairs !== null && data.pairs.isWhole && item.position < data.pairs.sites;
}

/** @param {import("./data.js").Item} site */
export function switchSite(site) {
  if (!plan.switched.delete(site)) plan.switched.add(site);
  applyPlan();
}

/**
 * Shows a step of the curve, or with null the answer, without any of the reader's changes.
 * @param {number | null} step
 */
export function showPlan(step) {
  const ofStep = step === null ? [] : unpacked(data.curve?.plans[step] ?? "");
  const isTheAnswer =
    ofStep.length === data.open.length - data.given &&
    ofStep.every((position) => position < data.open.length);
  plan.step = isTheAnswer ? null : step;
  plan.switched.clear();
  applyPlan();
}
