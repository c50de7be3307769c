// The box that finds any site, request or district on the page by its name, its id or its own columns.

import { data, districts, heaviestFirst, isOpen, sites } from "./data.js";
import { button, element, figure, folded } from "./dom.js";

/** @typedef {import("./data.js").Item | {id: string, name: string | null, place: [number, number] | null, x: number, y: number}} Place */

const MOST_FOUND = 8;

/** @param {Place} place */
function nounOf(place) {
  if (!("kind" in place)) return "district";
  if (!place.isSite) return data.words.request;
  return isOpen(place) ? `open ${data.words.site}` : "candidate";
}

/** Each place with its names, and with all its texts. It is made at the first search. */
function makeIndex() {
  /** @type {Place[]} */
  const all = [
    ...districts,
    ...sites.slice(0, data.open.length),
    ...heaviestFirst,
    ...sites.slice(data.open.length),
  ];
  return all.map((place) => ({
    place,
    names: [folded(place.name ?? ""), folded(place.id)],
    rest: "cells" in place ? folded(place.cells.join("\n")) : "",
  }));
}

/** @param {(place: Place) => void} onPick */
export function searchBox(onPick) {
  const input = element("input", {
    type: "search",
    placeholder: "Find a place",
    "aria-label": "Find a place",
  });
  const results = element("div", { class: "matches", "aria-live": "polite" });
  /** @type {ReturnType<typeof makeIndex> | undefined} */
  let index;

  /**
   * Whole names come first, then those that start so, then those that have the text, and then other columns.
   * @param {string} wanted
   */
  const find = (wanted) => {
    /** @type {Place[][]} */
    const byRank = [[], [], [], []];
    for (const { place, names, rest } of (index ??= makeIndex())) {
      const rank = [
        names.includes(wanted),
        names.some((name) => name.startsWith(wanted)),
        names.some((name) => name.includes(wanted)),
        rest.includes(wanted),
      ].indexOf(true);
      byRank[rank]?.push(place);
    }
    return byRank.flat();
  };
  /** @param {Place} place */
  const choice = (place) => {
    const text = `${place.name ?? place.id}, ${nounOf(place)}`;
    return button(text, text, () => {
      results.replaceChildren();
      onPick(place);
    });
  };
  input.addEventListener("input", () => {
    const wanted = folded(input.value.trim());
    const found = wanted ? find(wanted) : [];
    const more = found.length > MOST_FOUND ? `and ${figure(found.length - MOST_FOUND)} more` : "";
    const remark = wanted && found.length === 0 ? "Nothing on this page has that text." : more;
    results.replaceChildren(
      ...found.slice(0, MOST_FOUND).map(choice),
      ...(remark ? [element("p", {}, remark)] : []),
    );
  });
  input.addEventListener("keydown", ({ key }) => {
    if (key === "Enter") results.querySelector("button")?.click();
    if (key === "Escape") results.replaceChildren();
  });
  return element("div", { class: "search", role: "search" }, input, results);
}
