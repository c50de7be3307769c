// A table of sites, requests or groups that can be sorted and searched.

import { shown } from "./details.js";
import { button, element, figure } from "./dom.js";

const FIRST_ROWS = 15;
const MORE_ROWS = 200;
const MOST_PRINTED = 1000;
const collator = new Intl.Collator("en", { numeric: true });

/**
 * Numbers go by their values and before any text, even if they were typed as text.
 * @param {string | number} a
 * @param {string | number} b
 */
function compareCells(a, b) {
  const [first, second] = [Number(a), Number(b)];
  return (
    Number(Number.isNaN(first)) - Number(Number.isNaN(second)) ||
    first - second ||
    collator.compare(String(a), String(b))
  );
}

/**
 * Text without case or accents, so that "plzen" finds "Plzeň".
 * @param {string} text
 */
function folded(text) {
  return text
    .normalize("NFD")
    .replace(/\p{Mark}/gu, "")
    .toLowerCase();
}

/**
 * @template {{id: string, place: unknown}} Row
 * @param {object} about
 * @param {string} about.title
 * @param {number} about.total which counts the items that were thinned out too
 * @param {Row[]} about.items
 * @param {import("./details.js").Column<Row>[]} about.columns
 * @param {((item: Row) => void) | null} about.onPick
 */
export function tableSection({ title, total, items, columns: allColumns, onPick }) {
  const columns = allColumns.filter((column) => items.some((item) => column.of(item) !== null));
  const alignments = columns.map((column, index) => {
    const isNumeric = index > 0 && items.every((item) => !Number.isNaN(Number(column.of(item))));
    return { class: isNumeric ? "number" : "text" };
  });
  const search = element("input", {
    type: "search",
    placeholder: "Search",
    "aria-label": `Search the ${title.toLowerCase()}`,
  });
  const [body, status] = [element("tbody", {}), element("span", { "aria-live": "polite" })];
  let [sorted, limit] = [items, FIRST_ROWS];

  /** @param {Row} item */
  const rowOf = (item) => {
    const cells = columns.map((column, index) => element("td", alignments[index], shown(column.of(item))));
    if (onPick && item.place)
      cells[0].replaceChildren(button(item.id, `Show ${item.id} on the map`, () => onPick(item)));
    return element("tr", {}, ...cells);
  };
  const render = (most = limit) => {
    const wanted = folded(search.value.trim());
    const found = wanted
      ? sorted.filter((item) =>
          columns.some((column) => folded(String(column.of(item) ?? "")).includes(wanted)),
        )
      : sorted;
    body.replaceChildren(...found.slice(0, most).map(rowOf));
    status.textContent = `${figure(body.rows.length)} of ${figure(wanted ? found.length : total)} shown`;
    more.hidden = found.length <= most;
  };
  const more = button("Show more", `Show more ${title.toLowerCase()}`, () => render((limit += MORE_ROWS)));

  const headers = columns.map((column, index) => {
    const header = element("th", { scope: "col", ...alignments[index] });
    const sort = () => {
      const sign = header.ariaSort === "ascending" ? -1 : 1;
      headers.forEach((other) => other.removeAttribute("aria-sort"));
      header.ariaSort = sign > 0 ? "ascending" : "descending";
      sorted = [...items].sort((a, b) => {
        const [first, second] = [column.of(a), column.of(b)];
        // Blanks come last either way.
        return first === null || second === null
          ? Number(first === null) - Number(second === null)
          : sign * compareCells(first, second);
      });
      render();
    };
    // The button is for the keyboard. Its clicks rise to the header, which takes those beside it too.
    header.append(element("button", { type: "button" }, column.header));
    header.addEventListener("click", sort);
    return header;
  });
  search.addEventListener("input", () => render());
  addEventListener("beforeprint", () => render(MOST_PRINTED));
  addEventListener("afterprint", () => render());
  render();

  const table = element("table", {}, element("thead", {}, element("tr", {}, ...headers)), body);
  const heading = element(
    "div",
    { class: "heading" },
    element("h2", {}, `${title} (${figure(total)})`),
    search,
  );
  return element(
    "section",
    {},
    heading,
    element("div", { class: "scroller" }, table),
    element("p", { class: "paging" }, status, more),
  );
}
