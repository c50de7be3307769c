// Reads the words and the tables of a report, and saves the tables.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { FILES, RUN, mapOf, press, rowsOf, sectionOf, withReport } from "./browser.js";

const BY_PEOPLE = "--request-column weight=people";
const idsIn = async (page, title) => (await rowsOf(page, title)).map((row) => Object.values(row)[0]);

test("a table sorts numbers by value, and is filtered without accents", () =>
  withReport(`${RUN} ${BY_PEOPLE}`, async (page) => {
    await press(page, "Population assigned");
    assert.deepEqual(await idsIn(page, "Open sites"), ["yard", "mill", "dock"]);
    await press(page, "Population assigned");
    assert.deepEqual(await idsIn(page, "Open sites"), ["dock", "mill", "yard"]);
    await page.getByLabel("Filter: open sites").fill("asa");
    assert.deepEqual(await idsIn(page, "Open sites"), ["mill"]);
  }));

test("nobody is assigned twice, and figures come before the user's own columns", () => {
  const files = {
    "sites.csv": "id,note,wkt,open\nwest,old,POINT(0 0),1\neast,new,POINT(3 0),1\n",
    "towns.csv": "x,y,people\n-1,0,5\n1,0,70\n4,0,300\n",
  };
  const use = async (page) => {
    const rows = (await rowsOf(page, "Open sites")).map((row) => Object.entries(row).slice(0, 4).join(";"));
    assert.deepEqual(rows, [
      "Site,east;Population assigned,300;Population lost without it,300;note,new",
      "Site,west;Population assigned,75;Population lost without it,5;note,old",
    ]);
    assert.doesNotMatch(await page.locator("body").innerText(), /POINT/);
  };
  return withReport(`coverage sites.csv towns.csv --radius 2 ${BY_PEOPLE}`, use, { files });
});

test("the largest gaps come first, each with its cause", () =>
  withReport(`optimum sites.csv towns.csv --radius 10km --max-sites 1 ${BY_PEOPLE}`, async (page) => {
    const gaps = (await rowsOf(page, "Largest gaps")).map(
      ({ Town, Population, Why }) => `${Town} ${Population} ${Why}`,
    );
    assert.deepEqual(gaps, ["Ash 900 uncovered", "Oak 20 uncovered", "Yew 7 unreachable"]);
  }));

test("a saved table has every row, whole figures, and text that stays text", () => {
  const sites = Array.from({ length: 30 }, (_, number) => `s${number},${10 * number},0,1,-${number}.5\n`);
  const files = {
    "sites.csv": `id,x,y,open,@note\n=1+1,-10,0,1,"+cmd, ""so"""\n${sites.join("")}`,
    "towns.csv": "x,y,people\n-10,0,1234567\n",
  };
  const use = async (page) => {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      press(page, "Save as CSV: open sites"),
    ]);
    const lines = readFileSync(await download.path(), "utf8")
      .trim()
      .split("\r\n");
    assert.equal(download.suggestedFilename(), "open-sites.csv");
    assert.equal(lines.length, 32);
    assert.equal(
      lines[0],
      `"Site","Population assigned","Population lost without it","open","'@note","x","y"`,
    );
    assert.equal(lines[1], `"'=1+1",1234567,1234567,1,"'+cmd, ""so""",-10,0`);
    assert.equal(lines[3], '"s1",0,0,1,-1.5,10,0');
  };
  return withReport(`coverage sites.csv towns.csv --radius 2 ${BY_PEOPLE}`, use, { files });
});

test("the least travel has its own curve, and each site its load and capacity", () =>
  withReport("optimum sites.csv towns.csv --minimize worst --max-sites 3 --capacity 2", async (page) => {
    assert.match(
      await sectionOf(page, "The longest trip with each budget").textContent(),
      /With 3 new sites: a longest trip of 55\.6 km\. No plan does better/,
    );
    await press(page, "Show dock on the map");
    assert.match(await page.locator(".details").textContent(), /Load2Capacity2Used \(%\)100/);
  }));

test("markup in ids, headers, cells and file names stays text", () => {
  const markup = "</script><!--<script><img/src=x/onerror=alert(1)>";
  const files = { "<i>s.csv": `id,x,y,${markup}\n${markup},0,0,${markup}\n` };
  const use = async (page) => {
    await mapOf(page).click();
    for (const place of ["h1", "h3", "dt", "dd", "th", "td button"]) {
      assert.ok((await page.locator(place).allTextContents()).includes(markup), place);
    }
    assert.match(await page.locator("footer").textContent(), /<i>s\.csv/);
    assert.equal(await page.locator("img, i").count(), 0);
  };
  return withReport(`run <i>s.csv <i>s.csv --radius 1 --title ${markup}`, use, { files });
});

test("without coordinates there is no map, and the rest stands", () => {
  const files = { "ids.csv": "id\nmill\ndock\n", "lists.jsonl": '{"sites":["dock"]}\n{"sites":[]}\n' };
  const use = async (page) => {
    assert.equal(await page.locator("canvas").count(), 0);
    assert.deepEqual(await page.locator("h2:visible").allTextContents(), [
      "Open sites (1)",
      "Largest gaps (1)",
      "Candidates to switch on (1)",
      "How the inputs were read",
    ]);
  };
  return withReport("run ids.csv lists.jsonl", use, { files });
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
