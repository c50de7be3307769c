// A table of sites, requests or groups that can be sorted, searched and saved, and that follows the plan.

import { shown } from "./columns.js";
import { saveCsv } from "./csv.js";
import { button, element, figure, folded } from "./dom.js";
import { onPlanChange, plan, planLabel, planTag } from "./plan.js";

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
 * @template Row
 * @typedef {object} Table
 * @property {string} title
 * @property {string} [explanation]
 * @property {import("./columns.js").Column<Row>[]} columns
 * @property {() => {items: Row[], total?: number, isOfAnswer?: boolean}} rows
 *   for the plan that is shown, unless `isOfAnswer`; `total` counts those that were thinned out too
 * @property {((item: Row) => void) | null} onPick
 * @property {(item: Row) => HTMLElement | null} [control] for the end of a row
 */

/**
 * @template Row
 * @param {Row[]} items
 * @param {import("./columns.js").Column<Row>} column
 * @param {1 | -1} sign
 */
function sortedBy(items, column, sign) {
  return items.toSorted((a, b) => {
    const [first, second] = [column.of(a), column.of(b)];
    // Blanks come last either way.
    if (first === null || second === null) return Number(first === null) - Number(second === null);
    return sign * compareCells(first, second);
  });
}

/** @template {{id: string, place: unknown}} Row */
class TableView {
  section = element("section", {});
  #table;
  #heading = element("h2", {});
  #tag = element("span", { class: "tag" });
  #head = element("tr", {});
  #body = element("tbody", {});
  #status = element("span", { "aria-live": "polite" });
  #search;
  #more;
  #limit = FIRST_ROWS;
  /** @type {{column: import("./columns.js").Column<Row>, sign: 1 | -1} | null} */
  #order = null;
  /** In their order. @type {Row[]} */
  #items = [];
  #total = 0;
  /** Those that have a value, each with whether all its values are numbers. @type {[import("./columns.js").Column<Row>, boolean][]} */
  #columns = [];

  /** @param {Table<Row>} table */
  constructor(table) {
    const name = table.title.toLowerCase();
    this.#table = table;
    this.#search = element("input", {
      type: "search",
      placeholder: "Filter",
      "aria-label": `Filter: ${name}`,
    });
    this.#search.addEventListener("input", () => this.#listRows());
    this.#more = button("Show more", `Show more: ${name}`, () => this.#listRows((this.#limit += MORE_ROWS)));
    const save = button("Save as CSV", `Save as CSV: ${name}`, () => this.#save());
    this.section.append(
      element("div", { class: "heading" }, element("div", {}, this.#heading, this.#tag), this.#search),
      ...(table.explanation ? [element("p", { class: "key" }, table.explanation)] : []),
      element(
        "div",
        { class: "scroller" },
        element("table", {}, element("thead", {}, this.#head), this.#body),
      ),
      element("p", { class: "paging" }, this.#status, element("span", {}, this.#more, " ", save)),
    );
    addEventListener("beforeprint", () => this.#listRows(MOST_PRINTED));
    addEventListener("afterprint", () => this.#listRows());
    onPlanChange(() => this.#refresh());
    this.#refresh();
  }

  #refresh() {
    const { items, total = items.length, isOfAnswer = false } = this.#table.rows();
    const [order, inUse] = [
      this.#order,
      this.#table.columns.filter(({ of }) => items.some((item) => of(item) !== null)),
    ];
    [this.#items, this.#total] = [order ? sortedBy(items, order.column, order.sign) : items, total];
    this.#columns = inUse.map((column, index) => [
      column,
      index > 0 && items.every((item) => !Number.isNaN(Number(column.of(item)))),
    ]);
    this.section.hidden = items.length === 0;
    this.#heading.textContent = `${this.#table.title} (${figure(total)})`;
    this.#tag.textContent = planLabel() && isOfAnswer ? "As in the headline's plan" : planTag();
    this.#head.replaceChildren(
      ...this.#columns.map(([column, isNumeric]) => this.#headerOf(column, isNumeric)),
    );
    this.#listRows();
  }

  /**
   * @param {import("./columns.js").Column<Row>} column
   * @param {boolean} isNumeric
   */
  #headerOf(column, isNumeric) {
    const sign = this.#order?.column === column ? this.#order.sign : 0;
    // The button is for the keyboard. Its clicks rise to the header, which takes those beside it too.
    const sorter = element("button", { type: "button" }, column.header);
    const header = element("th", { scope: "col", class: classOf(column, isNumeric) }, sorter);
    if (sign) header.ariaSort = sign > 0 ? "ascending" : "descending";
    header.addEventListener("click", () => {
      const position = this.#columns.findIndex(([own]) => own === column);
      this.#order = { column, sign: sign > 0 ? -1 : 1 };
      this.#refresh();
      this.#head.children[position].querySelector("button")?.focus();
    });
    return header;
  }

  /** @param {Row} item */
  #rowOf(item) {
    const { onPick, control } = this.#table;
    const cells = this.#columns.map(([column, isNumeric]) => {
      const cell = element(
        "td",
        { class: classOf(column, isNumeric), "data-header": column.header },
        shown(column, item),
      );
      const share = column.bar?.(item) ?? null;
      if (share !== null) cell.style.setProperty("--bar", `${100 * Math.min(1, share)}%`);
      return cell;
    });
    if (onPick && item.place)
      cells[0].replaceChildren(button(item.id, `Show ${item.id} on the map`, () => onPick(item)));
    const own = control?.(item);
    if (own)
      cells[0].replaceChildren(
        element("div", {}, ...cells[0].childNodes, element("span", { class: "control" }, own)),
      );
    return element("tr", {}, ...cells);
  }

  #found() {
    const wanted = folded(this.#search.value.trim());
    /** @param {Row} item */
    const matches = (item) =>
      this.#columns.some(([{ of }]) => folded(String(of(item) ?? "")).includes(wanted));
    return wanted ? this.#items.filter(matches) : this.#items;
  }

  #listRows(most = this.#limit) {
    const found = this.#found();
    this.#body.replaceChildren(...found.slice(0, most).map((item) => this.#rowOf(item)));
    const isPartial = found === this.#items && found.length < this.#total;
    const ofPage = isPartial ? `; this page has ${figure(found.length)} to show or save` : "";
    const total = found === this.#items ? this.#total : found.length;
    this.#status.textContent = `${figure(this.#body.rows.length)} of ${figure(total)} shown${ofPage}`;
    this.#more.hidden = found.length <= most;
  }

  #save() {
    const [columns, found] = [this.#columns.map(([column]) => column), this.#found()];
    const isOfOtherPlan = this.#tag.textContent !== "" && this.#tag.textContent === planTag();
    const marks = [
      isOfOtherPlan && (plan.switched.size > 0 ? "own change" : planLabel()),
      found.length < this.#total && `${found.length} of ${this.#total}`,
    ];
    const rows = found.map((item) => columns.map(({ of }) => of(item)));
    saveCsv([this.#table.title, ...marks].filter(Boolean).join(" "), [
      columns.map(({ header }) => header),
      ...rows,
    ]);
  }
}

/**
 * @param {{isOwn?: boolean}} column
 * @param {boolean} isNumeric
 */
function classOf({ isOwn }, isNumeric) {
  return `${isNumeric ? "number" : "text"}${isOwn ? " own" : ""}`;
}

/**
 * @template {{id: string, place: unknown}} Row
 * @param {Table<Row>} table
 */
export function tableSection(table) {
  return new TableView(table).section;
}
