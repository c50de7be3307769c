// Sends the requests to whichever sites are open, and counts what that comes to.

import { data, heaviestFirst, isOpen, reaches, requests, sites } from "./data.js";

/**
 * @typedef {import("./data.js").Item} Item
 * @typedef {object} Totals
 * @property {number} share of the weight that is reached
 * @property {number | null} mean of the trips, where that is known
 * @property {number | null} worst
 */

/** Shares and loads are rounded, and so their sums are off by about this much of the whole. */
const LEEWAY = 1e-5;

/**
 * The value of a request's pair. The answer's own pairs are known to more digits than the packed ones.
 * @param {Item} request
 * @param {number} index in its list
 */
function valueOf(request, index) {
  const { sites, values } = reaches[request.position];
  return sites[index] === request.answered.site ? request.answered.distance : values[index];
}

/** @param {Item} request */
function sendToNearest(request) {
  const inReach = reaches[request.position].sites;
  const [open, nearest] = [inReach.filter(isOpen), inReach.findIndex(isOpen)];
  request.kind = open.length >= request.needed ? "covered" : "uncovered";
  request.site = open[0] ?? null;
  request.distance = request.site && valueOf(request, nearest);
  request.portions =
    request.kind === "covered" ? [{ site: open[0], share: 1, distance: request.distance }] : [];
  if (open.length === request.needed) open.forEach((site) => (site.sole = (site.sole ?? 0) + request.weight));
}

/** @param {Item} request */
export function servedShare(request) {
  return request.portions.reduce((sum, { share }) => sum + share, 0);
}

/**
 * Among capacities, the best way to share the requests takes a search. This keeps all that can stay as the answer
 * has it, so its figures are those of a plan that works, though a search may find a better one.
 * @param {Item[]} reachable the heaviest first
 */
function sendWhereThereIsRoom(reachable) {
  const rooms = sites.map(({ capacity }) => capacity ?? Infinity);
  /**
   * Places as much as it can of a share of a request, the nearest site first, and gives what is left.
   * @type {(request: Item, share: number, isWanted: (site: Item, value: number) => boolean) => number}
   */
  const place = (request, share, isWanted) => {
    for (const [index, site] of reaches[request.position].sites.entries()) {
      const [distance, room] = [valueOf(request, index), rooms[site.position]];
      if (share <= LEEWAY || !isOpen(site) || !isWanted(site, distance ?? Infinity)) continue;
      const taken = share * request.load <= room ? share : data.maySplit ? room / request.load : 0;
      if (!(taken > LEEWAY)) continue;
      request.portions.push({ site, share: taken, distance });
      rooms[site.position] -= taken * request.load;
      share -= taken;
    }
    return share;
  };
  const placeTheUnserved = () => reachable.forEach((own) => place(own, 1 - servedShare(own), () => true));

  for (const request of reachable) {
    request.portions = request.answered.portions
      .filter(({ site }) => isOpen(site))
      .map((own) => ({ ...own }));
    request.portions.forEach(({ site, share }) => (rooms[site.position] -= share * request.load));
  }
  placeTheUnserved();
  for (const request of reachable) {
    for (const portion of [...request.portions]) {
      /** @type {(site: Item, value: number) => boolean} */
      const isNewAndNearer = (site, value) =>
        site.answered.kind === "candidate" && value < (portion.distance ?? 0);
      const left = place(request, portion.share, isNewAndNearer);
      rooms[portion.site.position] += (portion.share - left) * request.load;
      portion.share = left;
    }
    request.portions = request.portions.filter(({ share }) => share > LEEWAY);
  }
  placeTheUnserved();

  for (const request of reachable) {
    const [main] = [...request.portions].sort((a, b) => b.share - a.share);
    const lack = reaches[request.position].sites.some(isOpen) ? "full" : "uncovered";
    request.kind = servedShare(request) >= 1 - 2 * LEEWAY ? "covered" : lack;
    [request.site, request.distance] = [main?.site ?? null, main?.distance ?? null];
  }
}

/** Gives each closed site the weight that it would add. That needs every request, and no capacities. */
export function countGains() {
  if (!data.pairs?.isWhole || data.maySplit !== null) return;
  sites.slice(0, data.pairs.sites).forEach((site) => (site.gain = isOpen(site) ? null : 0));
  for (const { kind, position, needed, weight } of requests) {
    const inReach = reaches[position].sites;
    if (kind !== "uncovered" || inReach.filter(isOpen).length !== needed - 1) continue;
    for (const site of inReach) if (site.gain !== null) site.gain += weight;
  }
}

/** Gives each request its standing and its sites, and each site its figures if the page has every request. */
export function recount() {
  const [hasRoom, isWhole] = [data.maySplit !== null, data.pairs?.isWhole];
  const reachable = heaviestFirst.filter(({ kind }) => kind !== "unreachable");
  for (const site of sites) [site.assigned, site.sole, site.assignedLoad] = [0, 0, 0];
  if (hasRoom) sendWhereThereIsRoom(reachable);
  else reachable.forEach(sendToNearest);
  for (const { portions, weight, load } of reachable) {
    for (const { site, share } of portions) {
      site.assigned = (site.assigned ?? 0) + share * weight;
      site.assignedLoad = (site.assignedLoad ?? 0) + share * load;
    }
  }
  for (const site of sites) {
    const isCounted = isWhole && isOpen(site);
    if (!isCounted) site.assigned = null;
    if (!isCounted || hasRoom) site.sole = null;
    if (!isCounted || !hasRoom) site.assignedLoad = null;
  }
}

/**
 * What the requests come to as they stand.
 * @returns {Totals}
 */
export function sumUp() {
  let [reached, missed, weightedSum, worst] = [0, 0, 0, 0];
  for (const request of requests) {
    const served = request.kind === "covered" ? 1 : servedShare(request);
    reached += served * request.weight;
    missed += (1 - served) * request.weight;
    for (const { share, distance } of request.portions) {
      weightedSum += share * request.weight * (distance ?? NaN);
      worst = Math.max(worst, distance ?? NaN);
    }
  }
  const hasTrips = reached > 0 && !Number.isNaN(worst);
  return {
    share: missed > 0 ? reached / (reached + missed) : 1,
    mean: hasTrips ? weightedSum / reached : null,
    worst: hasTrips ? worst : null,
  };
}
