// The figures of any plan but the answer, marked as such and set beside the answer's own.

import { nameOf } from "./columns.js";
import { tripInWords } from "./curve.js";
import { data, isOpen, sites } from "./data.js";
import { button, element, figure, percentage } from "./dom.js";
import {
  answeredTotals,
  knowsRequests,
  onPlanChange,
  plan,
  planLabel,
  showPlan,
  showsAnswer,
} from "./plan.js";
import { sumUp } from "./recount.js";

const MOST_SWITCHES_NAMED = 4;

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

function bannerFigures() {
  const [now, answered] = totalsToShow();
  /** @type {(kindOf: (site: import("./data.js").Item) => string) => {count: number, cost: number}} */
  const ofSites = (kindOf) => ({
    count: sites.filter((site) => kindOf(site) !== "candidate").length,
    cost: sites.reduce((sum, site) => sum + (kindOf(site) === "open" ? (site.cost ?? 1) : 0), 0),
  });
  const [sitesNow, sitesAnswered] = [ofSites(({ kind }) => kind), ofSites(({ answered }) => answered.kind)];
  /** @type {[string, number | null | undefined, number | null | undefined, (value: number) => string][]} */
  const figures = [
    [`open ${data.words.sites} in all`, sitesNow.count, sitesAnswered.count, figure],
    ["cost", data.isPriced ? sitesNow.cost : null, sitesAnswered.cost, figure],
    [`of the ${data.words.demand} reached`, now?.share, answered?.share, (share) => `${percentage(share)}%`],
    ["mean trip", now?.mean, answered?.mean, tripInWords],
    ["longest trip", now?.worst, answered?.worst, tripInWords],
  ];
  return figures.flatMap(([label, value, before, format]) => {
    if (typeof value !== "number") return [];
    const against = typeof before === "number" ? `, against ${format(before)}` : "";
    return [element("li", {}, element("strong", {}, format(value)), ` ${label}${against}`)];
  });
}

function bannerRemarks() {
  const switched = [...plan.switched];
  const named = switched
    .slice(0, MOST_SWITCHES_NAMED)
    .map((site) => `${nameOf(site)} ${isOpen(site) ? "on" : "off"}`);
  const more = switched.length > named.length ? ` and ${figure(switched.length - named.length)} more` : "";
  const remarks = [
    switched.length > 0 && `You switched ${named.join(", ")}${more}. No bound is proved for this.`,
    data.maySplit !== null &&
      knowsRequests() &&
      "Who goes where is as in the headline's plan, except that those without a site, or nearer to an added one, take the nearest with room. A new search may fit in more.",
    !knowsRequests() && "Who is reached cannot be shown, since the pairs would not fit in this page.",
  ];
  return remarks.filter(Boolean).join(" ");
}

export function changeBanner() {
  const banner = element("div", { class: "banner", role: "status", hidden: "" });
  onPlanChange(() => {
    banner.hidden = showsAnswer();
    document.body.classList.toggle("is-changed", !showsAnswer());
    if (showsAnswer()) return banner.replaceChildren();
    const back = `Back to ${data.isToday ? "today" : "the headline's plan"}`;
    banner.replaceChildren(
      element(
        "div",
        { class: "heading" },
        element("h2", {}, planLabel()),
        button(back, back, () => showPlan(null)),
      ),
      element("ul", { class: "figures" }, ...bannerFigures()),
      element("p", { class: "key" }, bannerRemarks()),
    );
  });
  return banner;
}
