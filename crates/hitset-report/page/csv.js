// Saves a table as CSV, in which text stays text.

/**
 * A text that a spreadsheet would run as a formula gets an apostrophe first, as in the command's own files.
 * @param {string | number | null} value
 */
function csvField(value) {
  if (typeof value !== "string") return value === null ? "" : String(Number(value.toPrecision(12)));
  if (/^-?(0|[1-9]\d*)(\.\d+)?$/.test(value)) return value;
  const isFormula = /^[\t\r]|^\s*[=+\-@]/.test(value);
  return `"${isFormula ? "'" : ""}${value.replaceAll('"', '""')}"`;
}

/**
 * @param {string} name which becomes the file's
 * @param {(string | number | null)[][]} rows with the headers first
 */
export function saveCsv(name, rows) {
  /** Without it, Excel takes the file for one in the machine's own encoding. */
  const BYTE_ORDER_MARK = "\ufeff";
  const MILLISECONDS_TO_SAVE = 60_000;
  const lines = rows.map((row) => `${row.map(csvField).join(",")}\r\n`);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([BYTE_ORDER_MARK, ...lines], { type: "text/csv" }));
  link.download = `${name.toLowerCase().replace(/[^a-z\d]+/g, "-")}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), MILLISECONDS_TO_SAVE);
}
