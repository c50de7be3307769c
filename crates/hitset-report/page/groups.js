// The table of how well each group, such as a district, is served.

import { data } from "./data.js";
import { tableSection } from "./tables.js";

/**
 * To a tenth of a percent. Only all is 100, and only nothing is 0.
 * @param {number} part
 * @param {number} total
 */
function percentOf(part, total) {
  if (total === 0) return null;
  const tenths = Math.round((1000 * part) / total);
  return (part > 0 && part < total ? Math.min(Math.max(tenths, 1), 999) : tenths) / 10;
}

export function groupSection() {
  const items = data.groups.rows.map(([id, total, before, after]) => ({
    id,
    place: null,
    total,
    before,
    after,
  }));
  /** @type {import("./details.js").Column<(typeof items)[number]>[]} */
  const columns = [
    { header: "Group", of: ({ id }) => id },
    { header: data.hasWeights ? "Demand" : "Requests", of: ({ total }) => total },
    { header: "Before (%)", of: ({ before, total }) => (data.isToday ? null : percentOf(before, total)) },
    { header: data.isToday ? "Reached (%)" : "After (%)", of: ({ after, total }) => percentOf(after, total) },
    { header: "Not reached", of: ({ after, total }) => total - after },
  ];
  const title = "Groups, the worst served first";
  return tableSection({ title, total: data.groups.total, items, columns, onPick: null });
}
