// Reads the page's data, whose rows are lists to save bytes, into sites and requests.

import { byId } from "./dom.js";

/**
 * @typedef {"given" | "open" | "candidate" | "covered" | "uncovered" | "unreachable"} Kind
 * @typedef {number[][]} Outline rings, each as x, y, x, y, …
 * @typedef {number | null} Maybe
 * @typedef {[id: string, x: Maybe, y: Maybe, cells: string[]]} Start
 * @typedef {[...Start, openedBy?: string | null, weight?: Maybe, areas?: Outline[]]} SiteRow
 * @typedef {[...Start, nearest: Maybe, distance: Maybe, lastNeeded: Maybe, shape?: number | Outline]} RequestRow
 */

/**
 * @template Row
 * @typedef {{total: number, rows: Row[]}} Sheet `total` counts those that were thinned out too
 */

/**
 * @typedef {object} Curve
 * @property {boolean} ofCosts
 * @property {"worst" | "mean" | "total" | null} travel what is minimised, unless the curve is of the weight reached
 * @property {number} total
 * @property {[limit: number, value: number, bound: number, reached?: number][]} steps
 */

/**
 * @typedef {object} Data
 * @property {"globe" | "plane" | null} space
 * @property {{url: string, credit: string} | null} tiles
 * @property {Maybe} radius that of all requests, in km on the globe
 * @property {string} measure what the distances are in
 * @property {number} given how many of the open sites were open to begin with
 * @property {boolean} replays whether the order of the other open sites is that of their opening
 * @property {boolean} hasWeights
 * @property {boolean} isToday whether no site was to be chosen
 * @property {Sheet<[name: string, total: number, before: number, after: number]>} groups the worst served first
 * @property {boolean} isAssigned whether the answer is about who goes where, and not only who is in reach
 * @property {[load: number, capacity: Maybe][] | null} loads by open site, if sites have capacities
 * @property {string[]} siteHeaders
 * @property {string[]} requestHeaders
 * @property {Sheet<SiteRow>} open
 * @property {Sheet<SiteRow>} candidates
 * @property {Sheet<RequestRow>} covered
 * @property {Sheet<RequestRow>} uncovered
 * @property {Sheet<RequestRow>} unreachable
 * @property {Curve | null} curve
 */

/**
 * @typedef {object} Item a site or a request
 * @property {Kind} kind how it stands in the end
 * @property {string} id
 * @property {[number, number] | null} place in the data's coordinates
 * @property {number} x on the flat map, or NaN
 * @property {number} y
 * @property {string[]} cells its own columns
 * @property {number} from how many sites must be open for it to stand as in the end
 * @property {string | null} openedBy
 * @property {Maybe} weight of the requests in a site's reach, or of those that go there
 * @property {Item | null} nearest a request's nearest open site, or the one that most of it goes to
 * @property {Maybe} distance
 * @property {Maybe} radius of a request's own reach
 * @property {Outline[]} outlines a site's service areas, or a request's own reach
 */

/** @type {Data} */
export const data = JSON.parse(byId("data").textContent ?? "");

/**
 * @param {Kind} kind
 * @param {SiteRow | RequestRow} row
 * @returns {Item}
 */
function itemOf(kind, [id, x, y, cells]) {
  const place = x === null || y === null ? null : /** @type {[number, number]} */ ([x, y]);
  const unknown = { openedBy: null, weight: null, nearest: null, distance: null, radius: null };
  return { kind, id, place, x: NaN, y: NaN, cells, from: 0, outlines: [], ...unknown };
}

export const openSites = data.open.rows.map((row, rank) => {
  const [, , , , openedBy = null, weight = null, outlines = []] = row;
  return { ...itemOf(rank < data.given ? "given" : "open", row), from: rank + 1, openedBy, weight, outlines };
});

export const candidates = data.candidates.rows.map((row) => itemOf("candidate", row));

/** @param {"covered" | "uncovered" | "unreachable"} kind */
function requestsOf(kind) {
  return data[kind].rows.map((row) => {
    const [, , , , nearest, distance, lastNeeded, shape] = row;
    return {
      ...itemOf(kind, row),
      from: lastNeeded === null ? 0 : lastNeeded + 1,
      nearest: nearest === null ? null : openSites[nearest],
      distance,
      radius: typeof shape === "number" ? shape : null,
      outlines: Array.isArray(shape) ? [shape] : [],
    };
  });
}

export const requests = {
  covered: requestsOf("covered"),
  uncovered: requestsOf("uncovered"),
  unreachable: requestsOf("unreachable"),
};

/** @type {Item[]} */
export const allItems = [
  openSites,
  requests.unreachable,
  requests.uncovered,
  requests.covered,
  candidates,
].flat();

/**
 * How an item stands while only some of the sites are open.
 * @param {Item} item
 * @param {number} openCount
 * @returns {Kind}
 */
export function kindAt(item, openCount) {
  if (item.from <= openCount) return item.kind;
  return item.kind === "covered" ? "uncovered" : "candidate";
}

/** @param {Item} item */
export function isSite(item) {
  return !(item.kind in requests);
}
