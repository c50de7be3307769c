// Reads the page's data, whose rows are lists to save bytes, into sites and requests.

import { byId } from "./dom.js";
import { unpacked, unpackedLine } from "./packed.js";

/**
 * @typedef {"covered" | "uncovered" | "full" | "unreachable"} Standing
 * @typedef {"given" | "open" | "candidate" | Standing} Kind
 * @typedef {number | null} Maybe
 * @typedef {string[]} Outline packed rings
 * @typedef {[id: string, x: Maybe, y: Maybe, cells: string[], name?: string | 1 | null]} Start a name of 1 is the id
 * @typedef {[
 *   id: string, x: Maybe, y: Maybe, cells: string[], name?: Start[4], cost?: Maybe, capacity?: Maybe,
 *   assigned?: Maybe, sole?: Maybe, load?: Maybe, openedBy?: string | null, areas?: Outline[],
 * ]} SiteRow
 * @typedef {[
 *   id: string, x: Maybe, y: Maybe, cells: string[], name: Start[4], weight: number, site?: Maybe,
 *   distance?: Maybe, group?: Maybe, lastNeeded?: Maybe, rare?: RareFields,
 * ]} RequestRow
 */

/**
 * @typedef {object} RareFields
 * @property {number} [needed] how many open sites make it covered, if more than one
 * @property {number | Outline} [shape] its own radius or reach
 * @property {number} [load] if that is not its weight
 * @property {[site: number, share: number, distance: Maybe][]} [shares] if it is split, or has room for only a part
 */

/**
 * @typedef {object} Curve
 * @property {boolean} ofCosts
 * @property {"worst" | "mean" | "total" | null} travel what is minimised, unless the curve is of the weight reached
 * @property {[limit: number, value: number, bound: number, reached?: number][]} steps
 * @property {(string | null)[]} plans by step: the packed positions of its new sites, if the page has them
 */

/**
 * @typedef {object} Mark how a kind is drawn
 * @property {Kind} kind
 * @property {string} label
 * @property {number} total which counts those that were thinned out too
 * @property {number} size half its width in pixels, where there is room
 * @property {[number, number][][]} strokes in half-widths from the middle; a dot has none
 * @property {string | null} fill
 * @property {string} stroke
 */

/**
 * @typedef {object} Legend
 * @property {Mark[]} kinds in the order of drawing
 * @property {{end: Maybe, label: string, fill: string}[]} bands of trips; the last has no end
 * @property {[least: number, most: number]} magnifications of a request by its weight
 * @property {number[]} cellWeights the multiples of the mean weight at which a cell's colour grows stronger
 * @property {number[]} cellOpacities from the lightest cells to the heaviest
 */

/**
 * @typedef {object} Data
 * @property {"globe" | "plane" | null} space
 * @property {{origin: [number, number], scale: number}} packing of lines, if there is a map
 * @property {{url: string, credit: string} | null} tiles
 * @property {Maybe} radius that of all requests, in km on the globe
 * @property {[width: number, height: number] | null} cell in the coordinates' unit, if the requests are a surface
 * @property {Record<"site" | "sites" | "request" | "requests" | "demand" | "weight" | "measure", string> & {unit: string | null}} words
 * @property {Legend} legend
 * @property {boolean} isMapAlone
 * @property {boolean} isToday whether no site was to be chosen
 * @property {boolean} isPriced
 * @property {boolean} isAssigned whether the answer is about who goes where, and not only who is in reach
 * @property {boolean} replays whether the order of the chosen sites is that of their opening
 * @property {boolean | null} maySplit null if sites have no capacities
 * @property {boolean} hasWeights
 * @property {boolean} hasRoads
 * @property {boolean} hidesCandidates
 * @property {number} meanWeight
 * @property {number} totalWeight
 * @property {number} given how many of the open sites were open to begin with
 * @property {string[]} siteHeaders
 * @property {string[]} requestHeaders
 * @property {SiteRow[]} open
 * @property {SiteRow[]} candidates
 * @property {RequestRow[]} covered
 * @property {RequestRow[]} uncovered
 * @property {RequestRow[]} full
 * @property {RequestRow[]} unreachable
 * @property {{total: number, rows: [name: string, total: number, before: number, after: number][]}} groups
 * @property {Curve | null} curve
 * @property {{label: string, colour: string, width: number, lines: string[]}[]} backdrop
 * @property {string | null} [roadCredit]
 * @property {[name: string, x: Maybe, y: Maybe][]} districts
 * @property {{sites: number, isWhole: boolean, step: number, lists: string} | null} pairs
 *   with the first so many sites, as `src/data/pairs.rs` lists them
 */

/**
 * @typedef {object} Portion the part of a request that one site takes
 * @property {Item} site
 * @property {number} share
 * @property {Maybe} distance
 */

/**
 * @typedef {object} State all of an item that differs from one plan to another
 * @property {Kind} kind
 * @property {Item | null} site a request's nearest open site, or the one that most of it goes to
 * @property {Maybe} distance
 * @property {Portion[]} portions
 * @property {Maybe} assigned the weight that goes to a site
 * @property {Maybe} sole the weight that would be lost without it
 * @property {Maybe} gain the weight that a closed site would add
 * @property {Maybe} assignedLoad
 */

/**
 * @typedef {object} Facts all of an item that is the same in every plan
 * @property {boolean} isSite
 * @property {number} position among the sites, or among the requests
 * @property {string} id
 * @property {string | null} name
 * @property {[number, number] | null} place in the data's coordinates
 * @property {number} x on the flat map, or NaN
 * @property {number} y
 * @property {string[]} cells its own columns
 * @property {number} from in a replay, how many sites must be open for it to stand as in the end
 * @property {string | null} openedBy
 * @property {Maybe} cost
 * @property {Maybe} capacity
 * @property {number} weight
 * @property {number} load
 * @property {number} needed
 * @property {Maybe} group
 * @property {Maybe} radius of a request's own reach
 * @property {number[][][]} outlines a site's service areas, or a request's own reach, each as rings
 */

/** @typedef {Facts & State & {answered: State}} Item a site or a request, in the plan that is shown and in the answer */

/** @type {Data} */
export const data = JSON.parse(byId("data").textContent ?? "");

export const MARKS = /** @type {Record<Kind, Mark>} */ (
  Object.fromEntries(data.legend.kinds.map((mark) => [mark.kind, mark]))
);

/** @param {Outline} outline */
function ringsOf(outline) {
  return outline.map((ring) => unpackedLine(ring, data.packing));
}

/**
 * @param {SiteRow | RequestRow} row
 * @param {Partial<Facts>} facts
 * @param {Partial<State> & {kind: Kind}} state
 * @returns {Item}
 */
function itemOf([id, x, y, cells, name = null], facts, state) {
  const place = x === null || y === null ? null : /** @type {[number, number]} */ ([x, y]);
  const noFigures = { assigned: null, sole: null, gain: null, assignedLoad: null };
  const answered = { site: null, distance: null, portions: [], ...noFigures, ...state };
  const ofASite = { isSite: false, position: 0, from: 0, openedBy: null, cost: null, capacity: null };
  const ofARequest = { weight: 0, load: 0, needed: 1, group: null, radius: null, outlines: [] };
  const own = { id, name: name === 1 ? id : name, place, x: NaN, y: NaN, cells };
  return { ...own, ...ofASite, ...ofARequest, ...facts, ...answered, answered };
}

/** First those that are open in the answer, in its order. */
export const sites = [...data.open, ...data.candidates].map((row, position) => {
  const [, , , , , cost = null, capacity = null, assigned = null, sole = null, assignedLoad = null] = row;
  const [openedBy = null, areas = []] = [row[10], row[11]];
  const isOpen = position < data.open.length;
  const kind = position < data.given ? "given" : isOpen ? "open" : "candidate";
  const facts = { isSite: true, position, cost, capacity, openedBy, from: isOpen ? position + 1 : 0 };
  return itemOf(row, { ...facts, outlines: areas.map(ringsOf) }, { kind, assigned, sole, assignedLoad });
});

/**
 * @param {RequestRow} row
 * @param {Standing} kind
 */
function requestOf(row, kind) {
  const [, , , , , weight, nearest = null, distance = null, group = null, lastNeeded = null, rare = {}] = row;
  const { needed = 1, shape, load = weight, shares } = rare;
  const site = nearest === null ? null : sites[nearest];
  const whole = site && kind === "covered" ? [{ site, share: 1, distance }] : [];
  const portions = shares?.map(([own, share, distance]) => ({ site: sites[own], share, distance })) ?? whole;
  const reach = {
    radius: typeof shape === "number" ? shape : null,
    outlines: Array.isArray(shape) ? [ringsOf(shape)] : [],
  };
  const from = lastNeeded === null ? 0 : lastNeeded + 1;
  return itemOf(row, { weight, load, needed, group, from, ...reach }, { kind, site, distance, portions });
}

/** @type {Standing[]} */
export const STANDINGS = ["covered", "uncovered", "full", "unreachable"];

export const requests = STANDINGS.flatMap((kind) => data[kind].map((row) => requestOf(row, kind)));
requests.forEach((request, position) => (request.position = position));

export const heaviestFirst = [...requests].sort((a, b) => b.weight - a.weight);

export const allItems = [...sites, ...requests];

/** @type {{id: string, name: string, place: [number, number] | null, x: number, y: number}[]} */
export const districts = data.districts.map(([name, x, y]) => {
  return { id: name, name, place: x === null || y === null ? null : [x, y], x: NaN, y: NaN };
});

/** By request: its sites in reach, the nearest first, and their values. It is empty if the page has no pairs. */
export const reaches = (() => {
  const numbers = unpacked(data.pairs?.lists ?? "");
  const lists = [];
  for (let next = 0; next < numbers.length;) {
    const length = numbers[next++];
    const list = { sites: /** @type {Item[]} */ ([]), values: /** @type {Maybe[]} */ ([]) };
    for (let steps = 0; list.sites.length < length; next += 2) {
      const code = numbers[next + 1];
      steps += Math.max(0, code - 1);
      list.sites.push(sites[numbers[next]]);
      list.values.push(code === 0 ? null : steps * (data.pairs?.step ?? 0));
    }
    lists.push(list);
  }
  return lists;
})();

/** @param {Item} site */
export function isOpen(site) {
  return site.kind !== "candidate";
}

/**
 * How an item stands in a replay, while only some of the sites are open.
 * @param {Item} item
 * @param {number} openCount
 * @returns {Kind}
 */
export function kindAt(item, openCount) {
  if (item.from <= openCount) return item.kind;
  return item.isSite ? "candidate" : "uncovered";
}
