// The card that shows all that is known of a site or a request.

import { REQUEST_COLUMNS, SITE_COLUMNS, nameOf, shown, switchFor } from "./columns.js";
import { data, kindAt } from "./data.js";
import { button, capitalised, element } from "./dom.js";
import { knowsRequests, onPlanChange, planTag } from "./plan.js";

/**
 * @param {import("./data.js").Item} item
 * @param {number} openCount
 */
function standingInWords(item, openCount) {
  const { site, request } = data.words;
  if (!item.isSite && !knowsRequests()) return capitalised(request);
  return {
    given: capitalised(data.isToday ? `open ${site}` : `${site}, open already`),
    open: `New ${site}`,
    candidate: "Candidate, not open",
    covered: `Reached ${request}`,
    uncovered: `Uncovered ${request}`,
    full: `${capitalised(request)} without room`,
    unreachable: `Unreachable ${request}`,
  }[kindAt(item, openCount)];
}

/**
 * @param {import("./data.js").Item} item
 * @param {number} openCount
 */
function detailsOf(item, openCount) {
  const [ofId, , ...others] = item.isSite ? SITE_COLUMNS : REQUEST_COLUMNS;
  const lines = [...(nameOf(item) === item.id ? [] : [ofId]), ...others]
    .filter((column) => column.of(item) !== null)
    .flatMap((column) => {
      const style = { class: typeof column.of(item) === "number" ? "whole" : "text" };
      return [element("dt", {}, column.header), element("dd", style, shown(column, item))];
    });
  const toSwitch = switchFor(item);
  return element(
    "div",
    {},
    element("p", {}, standingInWords(item, openCount)),
    element("h3", {}, nameOf(item)),
    ...(toSwitch ? [toSwitch] : []),
    element("dl", {}, ...lines),
  );
}

export class Card {
  element = element("aside", { class: "details", "aria-live": "polite", hidden: "" });
  /** @type {import("./data.js").Item[]} */
  #items = [];
  #onClose;

  /** @param {() => void} onClose */
  constructor(onClose) {
    this.#onClose = onClose;
    onPlanChange(() => this.show(this.#items));
  }

  /**
   * @param {import("./data.js").Item[]} items with none, the card is hidden
   * @param {number} [openCount] how far a replay has come
   */
  show(items, openCount = Infinity) {
    const hadFocus = this.element.contains(document.activeElement);
    this.#items = items;
    this.element.hidden = items.length === 0;
    const close = button("×", "Close", () => {
      this.show([]);
      this.#onClose();
    });
    const label = planTag() ? [element("p", { class: "tag" }, planTag())] : [];
    this.element.replaceChildren(close, ...label, ...items.map((item) => detailsOf(item, openCount)));
    if (hadFocus) this.element.querySelector("div")?.querySelector("button")?.focus({ preventScroll: true });
  }
}
