// Builds elements. Strings only ever become text, so nothing of a user's can turn into markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...children);
  return made;
}

/**
 * @param {string} text
 * @param {string} label what a screen reader says
 * @param {() => void} act
 */
export function button(text, label, act) {
  const made = element("button", { type: "button", "aria-label": label }, text);
  made.addEventListener("click", act);
  return made;
}

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** @param {HTMLCanvasElement} canvas */
export function penOf(canvas) {
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("this browser cannot draw");
  return pen;
}

const NUMBERS = new Intl.NumberFormat("en", {
  maximumFractionDigits: 2,
  maximumSignificantDigits: 3,
  roundingPriority: "morePrecision",
});

/** @param {number} value */
export function figure(value) {
  return NUMBERS.format(value);
}

const TRIPS = new Intl.NumberFormat("en", {
  maximumFractionDigits: 0,
  maximumSignificantDigits: 3,
  roundingPriority: "morePrecision",
});

/**
 * To three digits or to the unit, which is as much as any trip is known.
 * @param {number} value
 */
export function tripFigure(value) {
  return TRIPS.format(value);
}

/**
 * A share as a percentage, to a tenth. Only all is 100, and only nothing is 0.
 * @param {number} share
 */
export function percentage(share) {
  const tenths = Math.round(1000 * share);
  return (share > 0 && share < 1 ? Math.min(Math.max(tenths, 1), 999) : tenths) / 10;
}

/** @param {string} text */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * Text without case or accents, so that "plzen" finds "Plzeň".
 * @param {string} text
 */
export function folded(text) {
  return text
    .normalize("NFD")
    .replace(/\p{Mark}/gu, "")
    .toLowerCase();
}

/**
 * The greatest of 1, 2, 5, 10, 20, … and their tenths that is no more than a value.
 * @param {number} most
 */
export function roundBelow(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
}
