// The table of what is not reached, the largest first.

import { degreesInWords } from "./backdrop.js";
import { groundPerUnit } from "./camera.js";
import { GROUP_OF_REQUEST, REQUEST_COLUMNS, weightFigure } from "./columns.js";
import { MARKS, data, heaviestFirst } from "./data.js";
import { figure, roundBelow } from "./dom.js";
import { knowsRequests, showsAnswer } from "./plan.js";
import { servedShare } from "./recount.js";
import { tableSection } from "./tables.js";

/** @typedef {import("./data.js").Item} Item */

const GAPS_TITLE = "Largest gaps";
const CAUSES = { uncovered: "uncovered", full: "no room", unreachable: "unreachable" };

/** @param {Item} request */
function missedWeight(request) {
  return (1 - servedShare(request)) * request.weight;
}

/** The requests that lack something, in the answer if nothing is known of the plan that is shown. */
function lacking() {
  return heaviestFirst.filter(({ kind }) => kind !== "covered");
}

/** @param {((place: import("./search.js").Place) => void) | null} onPick */
function gapsByRequest(onPick) {
  const [ofId, ofName, ofWeight, ...others] = REQUEST_COLUMNS;
  /** @type {import("./columns.js").Column[]} */
  const ofGap = [
    {
      header: "Without room",
      of: (own) => (own.portions.length > 0 ? missedWeight(own) : null),
      format: weightFigure,
    },
    { header: "Why", of: ({ kind }) => CAUSES[/** @type {keyof typeof CAUSES} */ (kind)] },
  ];
  const inAll = MARKS.uncovered.total + MARKS.full.total + MARKS.unreachable.total;
  const rows = () => ({
    items: lacking().sort((a, b) => missedWeight(b) - missedWeight(a)),
    total: showsAnswer() || !knowsRequests() ? inAll : undefined,
    isOfAnswer: !knowsRequests(),
  });
  const explanation = `The ${data.words.requests} that are not reached. Another ${data.words.site} could reach an uncovered one, and no candidate an unreachable one.`;
  return tableSection({
    title: GAPS_TITLE,
    explanation,
    columns: [ofId, ofName, ofWeight, ...ofGap, ...others],
    rows,
    onPick,
  });
}

/** A round length on the ground, of which about so many span the surface. */
function sideOfGaps() {
  const SQUARES_ACROSS = 12;
  /** @param {"x" | "y"} axis */
  const span = (axis) => {
    const values = heaviestFirst.map((cell) => cell[axis]).filter(Number.isFinite);
    return (
      values.reduce((a, b) => Math.max(a, b), -Infinity) - values.reduce((a, b) => Math.min(a, b), Infinity)
    );
  };
  const perUnit = groundPerUnit(heaviestFirst[0].y);
  const length = roundBelow((Math.max(span("x"), span("y")) * perUnit) / SQUARES_ACROSS) || 1;
  return { length, flat: length / perUnit };
}

/**
 * A single cell is too small to be a gap that anyone would act on, so the cells are summed in squares.
 * @param {((place: import("./search.js").Place) => void) | null} onPick
 */
function gapsBySquare(onPick) {
  const side = sideOfGaps();
  const rows = () => {
    /** @type {Map<string, {id: string, place: Item["place"], heaviest: Item, missed: number, unreachable: number}>} */
    const squares = new Map();
    for (const cell of lacking()) {
      const key = [cell.x, cell.y].map((own) => Math.floor(own / side.flat)).join();
      const square = squares.get(key) ?? {
        id: placeInWords(cell),
        place: cell.place,
        heaviest: cell,
        missed: 0,
        unreachable: 0,
      };
      square.missed += missedWeight(cell);
      square.unreachable += cell.kind === "unreachable" ? cell.weight : 0;
      squares.set(key, square);
    }
    return { items: [...squares.values()].sort((a, b) => b.missed - a.missed), isOfAnswer: !knowsRequests() };
  };
  const length = data.space === "globe" ? `${figure(side.length)} km` : `${figure(side.length)} units`;
  return tableSection({
    title: GAPS_TITLE,
    explanation: `What is not reached, in squares of about ${length}. Each goes by the place of its heaviest such cell.`,
    columns: [
      { header: "Around", of: ({ id }) => id },
      { header: `${data.words.weight} not reached`, of: ({ missed }) => missed, format: weightFigure },
      {
        header: "Of that, no candidate reaches",
        of: ({ unreachable }) => unreachable || null,
        format: weightFigure,
      },
      { header: GROUP_OF_REQUEST.header, of: ({ heaviest }) => GROUP_OF_REQUEST.of(heaviest) },
    ],
    rows,
    onPick: onPick && (({ heaviest }) => onPick(heaviest)),
  });
}

/** @param {Item} cell */
function placeInWords({ id, place }) {
  if (!place) return id;
  if (data.space !== "globe") return place.map(figure).join(" / ");
  const [longitude, latitude] = place.map((degrees) => Number(degrees.toFixed(3)));
  return `${degreesInWords(latitude, "NS")}, ${degreesInWords(longitude, "EW")}`;
}

/** @param {((place: import("./search.js").Place) => void) | null} onPick */
export function gapSection(onPick) {
  return data.cell && heaviestFirst.length > 0 ? gapsBySquare(onPick) : gapsByRequest(onPick);
}
