// Puts the report's parts on the page.

import { curveSection } from "./curve.js";
import { data, openSites, requests } from "./data.js";
import { REQUEST_COLUMNS, SITE_COLUMNS } from "./details.js";
import { byId } from "./dom.js";
import { groupSection } from "./groups.js";
import { PlanMap } from "./map.js";
import { tableSection } from "./tables.js";

const NARROWEST_CHART = 320;

const planMap = data.space && new PlanMap(byId("map"));
const sections = byId("sections");
if (data.curve) sections.append(curveSection(data.curve, Math.max(NARROWEST_CHART, sections.clientWidth)));
if (data.groups.total > 0) sections.append(groupSection());

const newFirst = [...openSites.slice(data.given), ...openSites.slice(0, data.given)];
const tables = [
  { title: "Open sites", total: data.open.total, items: newFirst, columns: SITE_COLUMNS },
  {
    title: "Uncovered requests",
    total: data.uncovered.total,
    items: requests.uncovered,
    columns: REQUEST_COLUMNS,
  },
  {
    title: "Unreachable requests",
    total: data.unreachable.total,
    items: requests.unreachable,
    columns: REQUEST_COLUMNS,
  },
];
/** @type {((item: import("./data.js").Item) => void) | null} */
const onPick = planMap && ((item) => planMap.show(item));
for (const table of tables.filter(({ items }) => items.length > 0)) {
  sections.append(tableSection({ ...table, onPick }));
}
