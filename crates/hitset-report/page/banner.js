// The figures of any plan but the answer, marked as such and set beside the answer's own.

import { nameOf } from "./columns.js";
import { tripInWords } from "./curve.js";
import { data, isOpen, sites } from "./data.js";
import { button, element, figure, percentage } from "./dom.js";
import { knowsRequests, onPlanChange, plan, planLabel, showPlan, showsAnswer } from "./plan.js";

const MOST_SWITCHES_NAMED = 4;

function bannerFigures() {
  const [now, answered] = plan.totals;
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
    ["mean trip of those reached", now?.mean, answered?.mean, tripInWords],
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
