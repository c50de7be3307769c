// Opens reports in headless Chromium, and uses them as a reader would.
//
// HITSET names the command, and CHROMIUM the browser. Both are otherwise looked for on the PATH.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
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

const FILES = {
  "sites.csv": "id,lon,lat,owner\nmill,10,50,Åsa\ndock,11,50,Bo\nyard,12,50,Cy\nbarn,11,50.5,Di\n",
  "towns.csv": "id,lon,lat,people\nAsh,10.05,50,900\nElm,11.05,50,10000\nOak,12.05,50,20\nYew,11,49.5,7\n",
};

/** Makes a report and opens it. `use` must cause no error, nor any request that `allows` does not pass. */
async function withReport(
  line,
  use,
  { files = FILES, viewport = { width: 1100, height: 900 }, allows = () => false } = {},
) {
  Object.entries(files).forEach(([name, text]) => writeFileSync(join(folder, name), text));
  execFileSync(process.env.HITSET ?? "hitset", [...line.split(" "), "--report", "report.html"], {
    cwd: folder,
    stdio: "pipe",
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
  await page.goto(url);
  await use(page);
  await page.close();
  assert.deepEqual(faults, []);
}

const RUN = "run sites.csv towns.csv --radius 10km";
const mapOf = (page) => page.locator(".frame > canvas");
const firstCells = (page) =>
  page.locator("section").first().locator("tbody td:first-child").allTextContents();
const pixels = (page) =>
  mapOf(page).evaluate(async (canvas) => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    return canvas.toDataURL();
  });

test("a click shows a site's or a request's own columns", () =>
  withReport(RUN, async (page) => {
    for (const [id, text] of [
      ["dock", /Open site.*dock.*ownerBo/],
      ["Yew", /Unreachable request.*Yew.*people7/],
    ]) {
      // The table's link brings the item into the middle of the map.
      await page.getByRole("button", { name: `Show ${id} on the map` }).click();
      await page.getByRole("button", { name: "Close" }).click();
      assert.ok(await page.locator(".details").isHidden());
      await mapOf(page).click();
      assert.match(await page.locator(".details").textContent(), text);
    }
  }));

test("the slider replays the openings", () =>
  withReport(RUN, async (page) => {
    const atTheEnd = await pixels(page);
    await page.getByRole("slider").fill("1");
    assert.equal(await page.locator("output").textContent(), "1 of 3 sites opened, covering 1 of 4 requests");
    assert.notEqual(await pixels(page), atTheEnd);
    await page.getByRole("slider").fill("3");
    assert.equal(await pixels(page), atTheEnd);
  }));

test("the map pans and zooms, and its scale follows", () =>
  withReport(RUN, async (page) => {
    const pixelsPerKm = () =>
      page.locator(".scale").evaluate((bar) => parseFloat(bar.style.width) / parseFloat(bar.textContent));
    const [whole, scale, box] = [await pixels(page), await pixelsPerKm(), await mapOf(page).boundingBox()];
    // One degree of latitude, 111 km, fills the height but for the margins.
    assert.ok(Math.abs((111.2 * scale) / box.height - 0.92) < 0.02);
    await page.mouse.move(box.x + 300, box.y + 200);
    await page.mouse.down();
    await page.mouse.move(box.x + 400, box.y + 200);
    await page.mouse.up();
    await page.waitForTimeout(200);
    assert.notEqual(await pixels(page), whole);
    await page.getByRole("button", { name: "Zoom in" }).click();
    await pixels(page);
    assert.ok(Math.abs((await pixelsPerKm()) / scale - 2) < 0.01);
    await page.getByRole("button", { name: "Show the whole map" }).click();
    assert.equal(await pixels(page), whole);
  }));

test("a table sorts numbers by value, and is searched without accents", () =>
  withReport(`${RUN} --request-column weight=people`, async (page) => {
    await page.getByRole("button", { name: "Demand in reach" }).click();
    assert.deepEqual(await firstCells(page), ["yard", "mill", "dock"]);
    await page.getByRole("button", { name: "Demand in reach" }).click();
    assert.deepEqual(await firstCells(page), ["dock", "mill", "yard"]);
    await page.getByRole("searchbox").first().fill("asa");
    assert.deepEqual(await firstCells(page), ["mill"]);
  }));

test("a budget has its curve, and a phone needs no scrolling sideways", () =>
  withReport(
    "optimum sites.csv towns.csv --radius 10km --max-sites 2",
    async (page) => {
      assert.equal((await page.locator(".curve .found").getAttribute("points")).split(" ").length, 3);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    },
    { viewport: { width: 360, height: 700 } },
  ));

test("the least travel has its own curve, and each site its load and capacity", () =>
  withReport("optimum sites.csv towns.csv --minimize worst --max-sites 3 --capacity 2", async (page) => {
    const curve = page.locator("section", { hasText: "The longest trip with each budget" });
    assert.match(
      await curve.textContent(),
      /With 3 new sites: a longest trip of 55\.6\d*\. No plan does better/,
    );
    const headers = await page
      .locator("section", { hasText: "dock" })
      .first()
      .locator("th")
      .allTextContents();
    assert.match(headers.join(), /load.*capacity/i);
    await page.getByRole("button", { name: "Show dock on the map" }).click();
    assert.match(await page.locator(".details").textContent(), /load2.*capacity2/i);
  }));

test("markup in ids, headers, cells and file names stays text", () => {
  const markup = "</script><!--<script><img/src=x/onerror=alert(1)>";
  const files = { "<i>s.csv": `id,x,y,${markup}\n${markup},0,0,${markup}\n` };
  const use = async (page) => {
    await mapOf(page).click();
    for (const place of ["h3", "dt", "dd", "th", "td"]) {
      assert.ok((await page.locator(place).allTextContents()).includes(markup), place);
    }
    assert.match(await page.locator("footer").textContent(), /<i>s\.csv/);
    assert.equal(await page.locator("img, i").count(), 0);
  };
  return withReport("run <i>s.csv <i>s.csv --radius 1", use, { files });
});

test("without coordinates there is no map, and the rest stands", () => {
  const files = { "ids.csv": "id\nmill\ndock\n", "lists.jsonl": '{"sites":["dock"]}\n{"sites":[]}\n' };
  const use = async (page) => {
    assert.equal(await page.locator("canvas").count(), 0);
    assert.deepEqual(await page.locator("h2").allTextContents(), [
      "Open sites (1)",
      "Unreachable requests (1)",
    ]);
  };
  return withReport("run ids.csv lists.jsonl", use, { files });
});

test("a base map is asked for the tiles under the sites, and credited", async () => {
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url.split("/").slice(1).map(Number));
    response.setHeader("Content-Type", "image/svg+xml");
    response.end('<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>');
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve).unref());
  const origin = `http://127.0.0.1:${server.address().port}`;
  const use = async (page) => {
    await page.waitForLoadState("networkidle");
    assert.equal(await page.locator(".credit").textContent(), "Base map from " + new URL(origin).host);
    // The usual formula for the tile of 11° E, 50° N.
    const row = (1 - Math.asinh(Math.tan((50 * Math.PI) / 180)) / Math.PI) / 2;
    assert.ok(
      asked.some(([z, x, y]) => x === Math.floor((191 / 360) * 2 ** z) && y === Math.floor(row * 2 ** z)),
    );
  };
  await withReport(`${RUN} --tiles ${origin}/{z}/{x}/{y}`, use, { allows: (url) => url.startsWith(origin) });
  server.close();
});

test("groups are listed with the worst served first, and their names stay text", () =>
  withReport(
    "optimum towns.csv --existing sites.csv --candidates requests --radius 10km --max-sites 1 --by region",
    async (page) => {
      const section = page.locator("section", { hasText: "Groups, the worst served first (2)" });
      const rows = await section.locator("tbody tr").allInnerTexts();
      assert.deepEqual(rows, ["<b>south</b>\t2\t0\t50\t1", "north\t1\t100\t100\t0"]);
    },
    {
      files: {
        ...FILES,
        "towns.csv": "lon,lat,region\n10,50,north\n10,40,<b>south</b>\n12,40,<b>south</b>\n",
      },
    },
  ));
