// The table of how well each group, such as a district, is served before the plan and after it.

import { weightFigure } from "./columns.js";
import { data, districts, requests } from "./data.js";
import { percentage } from "./dom.js";
import { showsAnswer } from "./plan.js";
import { servedShare } from "./recount.js";
import { tableSection } from "./tables.js";

/** By group: the weight that is reached in the plan that is shown. */
function reachedByGroup() {
  const sums = data.groups.rows.map(() => ({ reached: 0, missed: 0 }));
  for (const request of requests) {
    if (request.group === null) continue;
    const served = request.kind === "covered" ? 1 : servedShare(request);
    sums[request.group].reached += served * request.weight;
    sums[request.group].missed += (1 - served) * request.weight;
  }
  // The weights on the page are rounded, so only their share is taken from them.
  return sums.map(
    ({ reached, missed }, group) =>
      data.groups.rows[group][1] * (missed > 0 ? reached / (reached + missed) : 1),
  );
}

/** @param {((place: import("./search.js").Place) => void) | null} onPick */
export function groupSection(onPick) {
  const byName = new Map(districts.map((district) => [district.name, district]));
  const rows = () => {
    const counted = !showsAnswer() && data.pairs?.isWhole ? reachedByGroup() : null;
    const items = data.groups.rows.map(([id, total, before, after], group) => {
      const district = byName.get(id);
      return { id, district, place: district?.place, total, before, after: counted?.[group] ?? after };
    });
    if (counted) items.sort((a, b) => (a.total ? a.after / a.total : 1) - (b.total ? b.after / b.total : 1));
    return { items, total: data.groups.total, isOfAnswer: !counted };
  };
  /** @typedef {ReturnType<typeof rows>["items"][number]} Row */
  /** @type {(header: string, field: "before" | "after") => import("./columns.js").Column<Row>} */
  const ofShare = (header, field) => ({
    header,
    of: (row) => (row.total > 0 ? percentage(row[field] / row.total) : null),
    bar: (row) => (row.total > 0 ? row[field] / row.total : null),
  });
  const noun = districts.length > 0 ? "District" : "Group";
  return tableSection({
    title: `${noun}s, the worst served first`,
    columns: [
      { header: noun, of: ({ id }) => id },
      { header: data.words.weight, of: ({ total }) => total, format: weightFigure },
      ...(data.isToday
        ? [ofShare("Reached (%)", "after")]
        : [ofShare("Before (%)", "before"), ofShare("After (%)", "after")]),
      { header: "Not reached", of: ({ after, total }) => total - after, format: weightFigure },
    ],
    rows,
    onPick: onPick && (({ district }) => district && onPick(district)),
  });
}
