// The plan that is shown: the answer, or a step of its curve, with any sites that the reader has switched.

import { allItems, data, sites } from "./data.js";
import { figure } from "./dom.js";
import { unpacked } from "./packed.js";
import { countGains, recount, sumUp } from "./recount.js";

export const plan = {
  /** The position of the curve's step, unless it is the answer. @type {number | null} */
  step: null,
  /** @type {Set<import("./data.js").Item>} */
  switched: new Set(),
};

/** Those of the answer, if the page can count any plan's. */
export const answeredTotals = data.pairs?.isWhole ? sumUp() : null;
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
