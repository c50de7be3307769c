// Uses the map of a report: its card, its layers, its names and its search.

import assert from "node:assert/strict";
import { createServer } from "node:http";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { FILES, RUN, csvOf, mapOf, pixels, press, seeded, withReport } from "./browser.js";

const HELSINKI = fileURLToPath(new URL("../../../../fixtures/helsinki/helsinki.osm.pbf", import.meta.url));
const PHONE = { width: 360, height: 700 };

/** How many of the map's pixels have each colour, by "red,green,blue". */
async function colourCounts(page) {
  await pixels(page);
  return mapOf(page).evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const counts = {};
    for (let start = 0; start < data.length; start += 4) {
      const colour = data.slice(start, start + 3).join();
      if (data[start + 3] === 255) counts[colour] = (counts[colour] ?? 0) + 1;
    }
    return counts;
  });
}
const [NEAREST, FURTHEST, UNCOVERED] = ["34,64,143", "165,217,156", "245,155,35"];

/** Makes the page keep the texts that it draws. */
const keepTexts = (page) =>
  page.addInitScript(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    window.texts = [];
    CanvasRenderingContext2D.prototype.fillText = function (text, ...where) {
      window.texts.push(text);
      fillText.call(this, text, ...where);
    };
  });

/** The texts that are drawn after a button is pressed. */
async function textsAfter(page, label) {
  await pixels(page);
  await page.evaluate(() => (window.texts = []));
  await press(page, label);
  await pixels(page);
  return [...new Set(await page.evaluate(() => window.texts))];
}

test("a click shows a site's or a request's own columns", () =>
  withReport(RUN, async (page) => {
    for (const [id, text] of [
      ["dock", /New site.*dock.*ownerBo/],
      ["Yew", /Unreachable town.*Yew.*people7/],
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
    assert.equal(await page.locator("output").textContent(), "1 of 3 sites opened, reaching 1 of 4 towns");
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

test("demand is sized by its weight and coloured by its trip", () => {
  const files = { "sites.csv": "x,y\n0,0\n", "towns.csv": "x,y,weight\n0,1.5,400\n9.5,0,100\n" };
  const use = async (page) => {
    const counts = await colourCounts(page);
    // The white rims take a little more from the smaller.
    assert.ok(
      counts[NEAREST] > 3.5 * counts[FURTHEST] && counts[NEAREST] < 12 * counts[FURTHEST],
      `${[counts[NEAREST], counts[FURTHEST]]}`,
    );
  };
  return withReport("optimum sites.csv towns.csv --radius 10 --request-column weight=weight", use, { files });
});

test("a raster is a surface without holes, whose reached part is the circle's", () => {
  const header = "ncols 40\nnrows 40\nxllcorner 1000\nyllcorner 1000\ncellsize 1\n";
  const files = {
    "people.asc": header + `${"5 ".repeat(40)}\n`.repeat(40),
    "sites.csv": "x,y,open\n1020,1020,1\n1000,1000,0\n1040,1000,0\n1000,1040,0\n1040,1040,0\n",
  };
  const use = async (page) => {
    const sum = (counts) => Object.values(counts).reduce((a, b) => a + b);
    const [box, whole] = [await mapOf(page).boundingBox(), sum(await colourCounts(page))];
    assert.ok(Math.abs(whole / (0.92 * box.height) ** 2 - 1) < 0.05);
    await page.getByLabel(/^Reached/).uncheck();
    const reached = 1 - sum(await colourCounts(page)) / whole;
    assert.ok(Math.abs(reached - (Math.PI * 15 ** 2) / 40 ** 2) < 0.03, `${reached}`);
  };
  return withReport("coverage sites.csv people.asc --radius 15", use, { files });
});

test("what a budget leaves out is drawn as uncovered", () =>
  withReport("optimum sites.csv towns.csv --radius 10km --max-sites 2", async (page) => {
    assert.ok((await colourCounts(page))[UNCOVERED] > 10);
    await page.getByLabel(/^Uncovered.*\(1\)/).uncheck();
    assert.equal((await colourCounts(page))[UNCOVERED], undefined);
  }));

test("names thin out as one zooms away, and the largest place keeps its own", () => {
  const random = seeded(1);
  const town = (_, number) => ({ name: `Town ${number}`, x: random(), y: random(), weight: 1 + number });
  const towns = [...Array.from({ length: 400 }, town), { name: "Town Hall", x: 0.5, y: 0.6, weight: 9000 }];
  const use = async (page) => {
    const namesAfter = async (label) => (await textsAfter(page, label)).filter((own) => /^Town/.test(own));
    const [near, far] = [await namesAfter("Show the whole map"), await namesAfter("Zoom out")];
    assert.ok(near.length < 100 && far.length < 0.8 * near.length, `${near.length}, ${far.length}`);
    assert.ok(near.includes("Town Hall") && far.includes("Town Hall"), `${near} | ${far}`);
  };
  const files = { "sites.csv": "x,y\n0,0\n", "towns.csv": csvOf(towns) };
  return withReport("optimum sites.csv towns.csv --radius 2 --request-column weight=weight", use, {
    files,
    prepare: keepTexts,
  });
});

test("roads are drawn and credited", () => {
  const line = `optimum ${HELSINKI}#amenity=cafe ${HELSINKI}#building --roads ${HELSINKI} --mode foot --within 5min`;
  return withReport(line, async (page) => {
    assert.match(await page.locator("h1").textContent(), /cafes bring .* within 5 minutes on foot/);
    assert.equal(await page.locator(".credit").textContent(), "© OpenStreetMap contributors");
    const withRoads = await pixels(page);
    await page.getByLabel("Main roads").uncheck();
    assert.notEqual(await pixels(page), withRoads);
  });
});

test("the area and the districts are drawn, and a district is named and found", () => {
  const square = (west) => `"POLYGON((${west} 49,${west + 2} 49,${west + 2} 51,${west} 51,${west} 49))"`;
  const files = {
    ...FILES,
    "districts.csv": `name,wkt\nWestmark,${square(8.6)}\nEastmark,${square(10.6)}\n`,
  };
  const use = async (page) => {
    assert.ok((await textsAfter(page, "Show the whole map")).includes("Eastmark"));
    for (const layer of ["Districts", "Area"]) {
      const withLayer = await pixels(page);
      await page.getByRole("checkbox", { name: layer }).uncheck();
      assert.notEqual(await pixels(page), withLayer, layer);
    }
    await page.getByLabel("Find a place").fill("westm");
    assert.deepEqual(await page.locator(".matches button").allTextContents(), ["Westmark, district"]);
  };
  const line = "optimum sites.csv towns.csv --radius 10km --districts districts.csv --area districts.csv";
  return withReport(line, use, { files, prepare: keepTexts });
});

test("a reached place and a closed candidate, which no list leads with, are found", () =>
  withReport(RUN, async (page) => {
    for (const [text, card] of [
      ["elm", /Reached town.*Elm.*Nearest open sitedock/],
      ["Di", /Candidate, not open.*barn/],
    ]) {
      await page.getByLabel("Find a place").fill(text);
      await page.keyboard.press("Enter");
      assert.match(await page.locator(".details").textContent(), card);
    }
  }));

test("the card never covers its site, on a phone or at the side of a wide map", async () => {
  for (const viewport of [PHONE, { width: 800, height: 700 }]) {
    const use = async (page) => {
      await press(page, "Show yard on the map");
      await press(page, "Show the whole map");
      await pixels(page);
      const [map, card] = [await mapOf(page).boundingBox(), await page.locator(".details").boundingBox()];
      // The yard is in the east of the map.
      const isAside =
        viewport === PHONE ? card.y >= map.y + map.height : card.x + card.width < map.x + map.width / 2;
      assert.ok(isAside, `${viewport.width}`);
      assert.ok(map.y >= -1 && card.y + card.height <= viewport.height + 1);
    };
    await withReport(RUN, use, { viewport });
  }
});

test("on a phone no figure is cut or broken, and nothing needs scrolling sideways", () => {
  const files = { ...FILES, "towns.csv": FILES["towns.csv"].replace("10000", "123456789012") };
  const use = async (page) => {
    await press(page, "Show dock on the map");
    await press(page, "Switch mill off");
    const cut = await page.locator("strong, td.number:not(.own), dd.whole").evaluateAll((figures) =>
      figures.flatMap((figure) => {
        const range = document.createRange();
        range.selectNodeContents(figure);
        const [lines, box] = [[...range.getClientRects()], figure.getBoundingClientRect()];
        const isBroken = lines.length > 1 && !figure.textContent.includes(" ");
        const isCut = lines.some(({ right }) => right > Math.min(innerWidth, box.right + 1));
        return isBroken || isCut ? [figure.textContent] : [];
      }),
    );
    assert.deepEqual(cut, []);
    assert.match(await page.locator(".details").textContent(), /123,456,789,012/);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width);
  };
  const line = "optimum sites.csv towns.csv --radius 10km --max-sites 2 --request-column weight=people";
  return withReport(line, use, { files, viewport: PHONE });
});
