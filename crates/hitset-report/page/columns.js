// What is known of a site or a request, as columns for the tables and the cards. Figures come before the user's own.

import { data, isOpen, sites } from "./data.js";
import { button, capitalised, figure, percentage, tripFigure } from "./dom.js";
import { canSwitch, knowsRequests, plan, switchSite } from "./plan.js";

/**
 * @template [Row=import("./data.js").Item]
 * @typedef {object} Column
 * @property {string} header
 * @property {(item: Row) => string | number | null} of
 * @property {(value: number) => string} [format]
 * @property {(item: Row) => number | null} [bar] a share to draw behind the value
 * @property {boolean} [isOwn] whether it is from the user's file
 */

/**
 * An id, a name, our figures, and the user's own columns. Coordinates go last, since the map shows them better.
 * @param {string} noun
 * @param {string[]} headers
 * @param {Column[]} figures
 * @returns {Column[]}
 */
function columnsOf(noun, headers, figures) {
  /** @type {Column[]} */
  const own = headers.map((header, index) => ({
    header,
    isOwn: true,
    // The name has a column already.
    of: ({ cells, name, id }) =>
      cells[index] === name && name !== id && isName(header) ? null : cells[index] || null,
  }));
  /** @param {Column} column */
  const isCoordinate = ({ header }) => /^(x|y|lon|long|lng|lat|longitude|latitude)$/i.test(header);
  /** @type {Column[]} */
  const ofPlace = (data.space === "globe" ? ["Longitude", "Latitude"] : ["x", "y"]).map((header, axis) => ({
    header,
    isOwn: true,
    of: ({ place }) => (place ? String(place[axis]) : null),
  }));
  return [
    { header: capitalised(noun), of: ({ id }) => id },
    { header: "Name", of: ({ id, name }) => (name === id ? null : name) },
    ...figures,
    ...own.filter((column) => !isCoordinate(column)),
    ...(own.some(isCoordinate) ? own.filter(isCoordinate) : ofPlace),
  ];
}

/** @param {string} header */
function isName(header) {
  return header.toLowerCase() === "name";
}

/** Where there are thousands, fractions of a weight only clutter. @param {number} weight */
export function weightFigure(weight) {
  return figure(data.totalWeight >= 1000 && weight >= 10 ? Math.round(weight) : weight);
}

/** @param {import("./data.js").Item} site */
function fullness({ assignedLoad, capacity }) {
  return assignedLoad !== null && capacity ? assignedLoad / capacity : null;
}

/** @param {import("./data.js").Item} site */
function stateOf(site) {
  if (plan.switched.has(site)) return isOpen(site) ? "switched on by you" : "switched off by you";
  const hasBothKinds = data.given > 0 && !data.isToday;
  return hasBothKinds && isOpen(site) ? (site.kind === "given" ? "open already" : "new") : null;
}

export const SITE_COLUMNS = columnsOf(data.words.site, data.siteHeaders, [
  { header: "State", of: stateOf },
  { header: `${data.words.weight} assigned`, of: ({ assigned }) => assigned, format: weightFigure },
  { header: `${data.words.weight} lost without it`, of: ({ sole }) => sole, format: weightFigure },
  { header: `${data.words.weight} it would add`, of: ({ gain }) => gain, format: weightFigure },
  { header: "Load", of: ({ assignedLoad }) => assignedLoad },
  { header: "Capacity", of: ({ capacity }) => capacity },
  {
    header: "Used (%)",
    of: (site) => (fullness(site) === null ? null : percentage(fullness(site) ?? 0)),
    bar: fullness,
  },
  { header: "Cost", of: ({ cost }) => (data.isPriced ? cost : null) },
  {
    header: "Opened as no.",
    of: ({ kind, from }) => (kind === "open" && data.replays && from ? from - data.given : null),
  },
  { header: "Opened for", of: ({ openedBy }) => openedBy },
]);

/** @type {Column} */
export const GROUP_OF_REQUEST = {
  header: "Group",
  of: ({ group }) => (group === null ? null : data.groups.rows[group][0]),
};

/** @param {import("./data.js").Item} site */
export function nameOf({ name, id }) {
  return name ?? id;
}

export const REQUEST_COLUMNS = columnsOf(data.words.request, data.requestHeaders, [
  { header: data.words.weight, of: ({ weight }) => (data.hasWeights ? weight : null), format: weightFigure },
  {
    header: data.isAssigned ? "Goes to" : `Nearest open ${data.words.site}`,
    of: ({ site }) => (site && knowsRequests() ? nameOf(site) : null),
  },
  {
    header: `Trip (${data.words.measure})`,
    of: ({ distance }) => (knowsRequests() ? distance : null),
    format: tripFigure,
  },
  GROUP_OF_REQUEST,
]);

/**
 * A user's own text stays as it was typed, and only our figures are rounded.
 * @template Row
 * @param {Column<Row>} column
 * @param {Row} item
 */
export function shown({ of, format = figure }, item) {
  const value = of(item);
  return typeof value === "number" ? format(value) : (value ?? "");
}

/**
 * The button that switches a site off or on, if the page can count that.
 * @param {import("./data.js").Item} site
 */
export function switchFor(site) {
  const end = isOpen(site) ? "off" : "on";
  return canSwitch(site) ? button(`Switch ${end}`, `Switch ${site.id} ${end}`, () => switchSite(site)) : null;
}

/** The open sites and those that the reader has switched off: the new ones first, and then the busiest. */
export function sitesOfPlan() {
  const listed = sites.filter((site) => isOpen(site) || plan.switched.has(site));
  /** @param {import("./data.js").Item} site */
  const wasGiven = ({ answered }) => Number(answered.kind === "given");
  // The order goes by the answer, so that a row stays in its place when it is switched.
  const order = data.replays
    ? () => 0
    : (/** @type {typeof sites[0]} */ site) => -(site.answered.assigned ?? Infinity);
  return listed.sort((a, b) => wasGiven(a) - wasGiven(b) || order(a) - order(b) || 0);
}
