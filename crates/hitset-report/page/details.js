// What is known of a site or a request, as columns for the tables and for a click on the map.

import { data, isSite, kindAt } from "./data.js";
import { element, figure } from "./dom.js";

/**
 * @template [Row=import("./data.js").Item]
 * @typedef {object} Column
 * @property {string} header
 * @property {(item: Row) => string | number | null} of
 */

/** @type {Record<import("./data.js").Kind, string>} */
const STANDINGS = {
  given: "Site, open already",
  open: "Open site",
  candidate: "Candidate site, not open",
  covered: "Covered request",
  uncovered: "Uncovered request",
  unreachable: "Unreachable request",
};

/**
 * An id, the user's own columns, and ours. Coordinates go last, since the map shows them better.
 * @param {string} noun
 * @param {string[]} headers
 * @param {Column[]} ours
 * @returns {Column[]}
 */
function columnsOf(noun, headers, ours) {
  /** @type {Column[]} */
  const own = headers.map((header, index) => ({ header, of: ({ cells }) => cells[index] || null }));
  /** @param {Column} column */
  const isCoordinate = ({ header }) => /^(x|y|lon|lng|lat|longitude|latitude)$/i.test(header);
  return [
    { header: noun, of: ({ id }) => id },
    ...own.filter((column) => !isCoordinate(column)),
    ...ours,
    ...own.filter(isCoordinate),
  ];
}

export const SITE_COLUMNS = columnsOf("Site", data.siteHeaders, [
  {
    header: `${data.hasWeights ? "Demand" : "Requests"} ${data.isAssigned ? "assigned" : "in reach"}`,
    of: ({ weight }) => weight,
  },
  { header: "Load", of: ({ from }) => data.loads?.[from - 1]?.[0] ?? null },
  { header: "Capacity", of: ({ from }) => data.loads?.[from - 1]?.[1] ?? null },
  {
    header: "Open already",
    of: ({ kind }) => (kind === "given" && data.given < data.open.total ? "yes" : null),
  },
  {
    header: "Opened as no.",
    of: ({ kind, from }) => (kind === "open" && data.replays ? from - data.given : null),
  },
  { header: "Opened for", of: ({ openedBy }) => (data.replays ? openedBy : null) },
]);

export const REQUEST_COLUMNS = columnsOf("Request", data.requestHeaders, [
  { header: data.isAssigned ? "Goes to" : "Nearest open site", of: ({ nearest }) => nearest?.id ?? null },
  { header: `How far (${data.measure})`, of: ({ distance }) => distance },
]);

/**
 * A user's own text stays as it was typed, and only our figures are rounded.
 * @param {string | number | null} value
 */
export function shown(value) {
  return typeof value === "number" ? figure(value) : (value ?? "");
}

/**
 * @param {import("./data.js").Item} item
 * @param {number} openCount
 */
export function detailsOf(item, openCount) {
  const [, ...columns] = isSite(item) ? SITE_COLUMNS : REQUEST_COLUMNS;
  const lines = columns
    .filter((column) => column.of(item) !== null)
    .flatMap((column) => [element("dt", {}, column.header), element("dd", {}, shown(column.of(item)))]);
  return element(
    "div",
    {},
    element("p", {}, STANDINGS[kindAt(item, openCount)]),
    element("h3", {}, item.id),
    element("dl", {}, ...lines),
  );
}
