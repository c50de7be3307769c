// Puts the report's parts on the page.

import { changeBanner } from "./banner.js";
import { Card } from "./card.js";
import { SITE_COLUMNS, sitesOfPlan, switchFor } from "./columns.js";
import { curveSection } from "./curve.js";
import { MARKS, data, isOpen, sites } from "./data.js";
import { byId } from "./dom.js";
import { gapSection } from "./gaps.js";
import { groupSection } from "./groups.js";
import { PlanMap } from "./map.js";
import { canSwitch, showsAnswer } from "./plan.js";
import { searchBox } from "./search.js";
import { tableSection } from "./tables.js";

const NARROWEST_CHART = 280;

/** Without a map, what is searched for still gets its card. */
function cardAlone() {
  const card = new Card(() => {});
  byId("map").append(card.element);
  return {
    show: (/** @type {import("./search.js").Place} */ place) => card.show("kind" in place ? [place] : []),
  };
}

/** @param {((place: import("./search.js").Place) => void) | null} onPick */
function siteSections(onPick) {
  const shared = { columns: SITE_COLUMNS, onPick, control: switchFor };
  const ofPlan = tableSection({
    ...shared,
    title: `Open ${data.words.sites}`,
    explanation: `Each ${data.words.request} is assigned only once. What is lost without one of these is what no other open one could take on.`,
    rows: () => ({
      items: sitesOfPlan(),
      total: showsAnswer() ? MARKS.given.total + MARKS.open.total : sites.filter(isOpen).length,
    }),
  });
  const toSwitchOn = () =>
    sites.filter((own) => !isOpen(own) && canSwitch(own)).sort((a, b) => (b.gain ?? 0) - (a.gain ?? 0));
  const ofOthers = tableSection({
    ...shared,
    title: "Candidates to switch on",
    rows: () => ({ items: toSwitchOn() }),
  });
  return [ofPlan, ofOthers];
}

const banner = changeBanner();
byId("map").append(
  banner,
  searchBox((place) => viewer.show(place)),
);
const viewer = data.space ? new PlanMap(byId("map")) : cardAlone();

if (!data.isMapAlone) {
  const sections = byId("sections");
  const onPick = data.space && ((/** @type {import("./search.js").Place} */ place) => viewer.show(place));
  const showMap = () => byId("map").scrollIntoView({ block: "start" });
  if (data.curve)
    sections.append(curveSection(data.curve, Math.max(NARROWEST_CHART, sections.clientWidth), showMap));
  if (data.groups.total > 0) sections.append(groupSection(onPick));
  const [ofPlan, ofOthers] = siteSections(onPick);
  sections.append(ofPlan, gapSection(onPick), ofOthers);
}
