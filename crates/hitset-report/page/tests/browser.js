// Makes reports and opens them in headless Chromium, for the tests to use as a reader would.
//
// HITSET names the command, and CHROMIUM the browser. Both are otherwise looked for on the PATH.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const onPath = (name) =>
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath("chromium") });
const folder = mkdtempSync(join(tmpdir(), "hitset-"));
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

export const FILES = {
  "sites.csv": "id,lon,lat,owner\nmill,10,50,Åsa\ndock,11,50,Bo\nyard,12,50,Cy\nbarn,11,50.5,Di\n",
  "towns.csv": "id,lon,lat,people\nAsh,10.05,50,900\nElm,11.05,50,10000\nOak,12.05,50,20\nYew,11,49.5,7\n",
};

/** Makes a report and opens it. `use` must cause no error, nor any request that `allows` does not pass. */
export async function withReport(
  line,
  use,
  { files = FILES, viewport = { width: 1100, height: 900 }, allows = () => false, prepare = () => {} } = {},
) {
  Object.entries(files).forEach(([name, text]) => writeFileSync(join(folder, name), text));
  execFileSync(process.env.HITSET ?? "hitset", [...line.split(" "), "--report", "report.html"], {
    cwd: folder,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const [page, url, faults] = [
    await browser.newPage({ viewport }),
    pathToFileURL(join(folder, "report.html")).href,
    [],
  ];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "request",
    (request) => request.url() !== url && !allows(request.url()) && faults.push(request.url()),
  );
  assert.ok(statSync(join(folder, "report.html")).size < 10_000_000);
  await prepare(page);
  await page.goto(url);
  await use(page);
  await page.close();
  assert.deepEqual(faults, []);
}

export const RUN = "run sites.csv towns.csv --radius 10km";
export const mapOf = (page) => page.locator(".frame > canvas");
export const press = (page, name) => page.getByRole("button", { name, exact: true }).first().click();
export const sectionOf = (page, title) =>
  page.locator("section", { has: page.locator("h2", { hasText: title }) });

/** The rows that a table shows, each as its texts by header. An id comes without the button beside it. */
export const rowsOf = (page, title) =>
  sectionOf(page, title)
    .locator("tbody tr")
    .evaluateAll((rows) =>
      rows.map((row) =>
        Object.fromEntries(
          [...row.cells].map((cell) => [
            cell.dataset.header,
            cell.textContent.replace(/Switch (off|on)$/, ""),
          ]),
        ),
      ),
    );

/** Numbers from 0 to 1, the same for each seed. */
export function seeded(seed) {
  const MODULUS = 2 ** 31 - 1;
  let state = 1 + 7919 * seed;
  return () => (state = (state * 48271) % MODULUS) / MODULUS;
}

export const csvOf = (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n") + "\n";
/** A digest of the map, once it is drawn. */
export const pixels = (page) =>
  mapOf(page)
    .evaluate(async (canvas) => {
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      return canvas.toDataURL();
    })
    .then((picture) => createHash("sha256").update(picture).digest("hex"));
