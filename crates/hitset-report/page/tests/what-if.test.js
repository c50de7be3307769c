// Changes the plan on a page, and checks the figures that follow against a count of its own.

import assert from "node:assert/strict";
import { test } from "node:test";

import { csvOf, pixels, press, rowsOf, sectionOf, seeded, withReport } from "./browser.js";

const RADIUS = 30;

/** Eleven sites, of which one is open, and towns in two regions, on a square of side 100. */
function drawnInstance(seed) {
  const random = seeded(seed);
  const place = () => ({ x: Math.round(1000 * random()) / 10, y: Math.round(1000 * random()) / 10 });
  const sites = Array.from({ length: 11 }, (_, number) => ({
    id: `s${number}`,
    ...place(),
    open: Number(!number),
  }));
  const towns = Array.from({ length: 80 }, (_, number) => ({
    id: `t${number}`,
    ...place(),
    weight: 1 + Math.floor(500 * random()),
    region: number % 3 ? "hills" : "coast",
  }));
  return { random, sites, towns, files: { "sites.csv": csvOf(sites), "towns.csv": csvOf(towns) } };
}

const weightOf = (towns) => towns.reduce((sum, { weight }) => sum + weight, 0);

/** The towns that some open sites reach, each with its nearest and the trip there. */
function reachedBy({ sites, towns }, openIds, need = 1) {
  return towns.flatMap((town) => {
    const inReach = sites
      .map(({ id, x, y }) => ({ site: id, trip: Math.hypot(x - town.x, y - town.y) }))
      .filter(({ trip }) => trip <= RADIUS)
      .sort((a, b) => a.trip - b.trip);
    const open = inReach.filter(({ site }) => openIds.has(site));
    return open.length > 0 && open.length >= Math.min(need, inReach.length) ? [{ ...town, ...open[0] }] : [];
  });
}

const numberIn = (text) => parseFloat(text.replaceAll(",", ""));
const bannerFigures = async (page) => (await page.locator(".banner strong").allTextContents()).map(numberIn);
const openRows = async (page) => (await rowsOf(page, "Open sites")).filter(({ State }) => !/off/.test(State));
const openIdsOn = async (page) => new Set((await openRows(page)).map(({ Site }) => Site));
const assertNear = (shown, exact, most) =>
  assert.ok(Math.abs(shown - exact) <= most, `${shown} for ${exact}`);

/** The banner and every table must be those of these open sites. */
async function assertCounted(page, instance, openIds, need) {
  const { towns } = instance;
  const reached = reachedBy(instance, openIds, need);
  const [siteCount, percent, mean, worst] = await bannerFigures(page);
  assert.equal(siteCount, openIds.size);
  assertNear(percent, (100 * weightOf(reached)) / weightOf(towns), 0.1);
  if (reached.length > 0) {
    assertNear(mean, reached.reduce((sum, own) => sum + own.weight * own.trip, 0) / weightOf(reached), 0.06);
    assertNear(worst, Math.max(...reached.map(({ trip }) => trip)), 0.06);
  }
  assert.deepEqual(await openIdsOn(page), openIds);
  for (const row of await openRows(page)) {
    const others = new Set([...openIds].filter((id) => id !== row.Site));
    const lost = weightOf(reached) - weightOf(reachedBy(instance, others, need));
    assert.equal(numberIn(row["Demand assigned"]), weightOf(reached.filter(({ site }) => site === row.Site)));
    assert.equal(numberIn(row["Demand lost without it"]), lost);
  }
  for (const row of await rowsOf(page, "Candidates to switch on")) {
    const gain = weightOf(reachedBy(instance, new Set([...openIds, row.Site]), need)) - weightOf(reached);
    assert.equal(numberIn(row["Demand it would add"]), gain);
  }
  for (const row of await rowsOf(page, "Groups")) {
    const [ofGroup, ofReached] = [towns, reached].map((some) =>
      some.filter(({ region }) => region === row.Group),
    );
    assertNear(numberIn(row["After (%)"]), (100 * weightOf(ofReached)) / weightOf(ofGroup), 0.1);
  }
  const gaps = await sectionOf(page, "Largest gaps").locator("h2").textContent();
  assert.equal(gaps, `Largest gaps (${towns.length - reached.length})`);
}

const BUDGET = `optimum sites.csv towns.csv --radius ${RADIUS} --request-column weight=weight --by region --max-sites 4`;

for (const [seed, need] of [
  [1, 1],
  [2, 1],
  [3, 2],
]) {
  test(`switched sites are counted and marked as the reader's own, with seed ${seed} and a need of ${need}`, () => {
    const instance = drawnInstance(seed);
    const use = async (page) => {
      const [answer, headline, map] = [
        await openIdsOn(page),
        await page.locator("h1").textContent(),
        await pixels(page),
      ];
      const [openIds, tables] = [new Set(answer), await rowsOf(page, "Open sites")];
      const shuffled = instance.sites.map(({ id }) => [instance.random(), id]).sort(([a], [b]) => a - b);
      for (const [, id] of shuffled.slice(0, 7)) {
        await press(page, `Switch ${id} ${openIds.has(id) ? "off" : "on"}`);
        if (!openIds.delete(id)) openIds.add(id);
        await assertCounted(page, instance, openIds, need);
      }
      assert.match(await page.locator(".banner").textContent(), /^Your own change.*No bound is proved/);
      assert.match(await sectionOf(page, "Open sites").locator(".tag").textContent(), /^Your own change/);
      assert.equal(await page.locator("h1").textContent(), headline);
      assert.notEqual(await pixels(page), map);
      await press(page, "Back to the headline's plan");
      assert.ok(await page.locator(".banner").isHidden());
      assert.deepEqual(await rowsOf(page, "Open sites"), tables);
      assert.equal(await pixels(page), map);
    };
    return withReport(`${BUDGET} --need ${need}`, use, instance);
  });
}

/** The most weight that so many more of the sites can reach. */
function mostWeight(instance, count, openIds = ["s0"], from = 1) {
  if (count === 0) return weightOf(reachedBy(instance, new Set(openIds)));
  const withNext = ({ id }, skipped) => mostWeight(instance, count - 1, [...openIds, id], from + skipped + 1);
  return Math.max(0, ...instance.sites.slice(from).map(withNext));
}

test("a click on the curve shows the best plan of that size", () => {
  const instance = drawnInstance(4);
  const use = async (page) => {
    const [curve, maps] = [page.locator(".curve"), new Set([await pixels(page)])];
    const points = (await curve.locator(".found").getAttribute("points")).split(" ");
    for (const count of [2, 0, 3, 1]) {
      await curve.click({ position: { x: parseFloat(points[count]) + 5, y: 100 } });
      const openIds = await openIdsOn(page);
      assert.match(await page.locator(".banner h2").textContent(), new RegExp(`with ${count} new site`));
      assert.equal(weightOf(reachedBy(instance, openIds)), mostWeight(instance, count));
      await assertCounted(page, instance, openIds, 1);
      maps.add(await pixels(page));
    }
    assert.equal(maps.size, 5);
    await curve.focus();
    for (let count = 1; count < 4; count++) await page.keyboard.press("ArrowRight");
    assert.ok(await page.locator(".banner").isHidden());
  };
  return withReport(BUDGET, use, instance);
});

for (const split of ["", " --split"]) {
  test(`a change among capacities${split} overloads no site, and counts only those with room`, () => {
    const [instance, capacity] = [drawnInstance(5), 2500];
    const use = async (page) => {
      const openIds = await openIdsOn(page);
      for (const { id } of instance.sites.slice(0, 8)) {
        await press(page, `Switch ${id} ${openIds.has(id) ? "off" : "on"}`);
        if (!openIds.delete(id)) openIds.add(id);
        const [loads, [, percent]] = [
          (await openRows(page)).map(({ Load }) => numberIn(Load)),
          await bannerFigures(page),
        ];
        const served = loads.reduce((a, b) => a + b, 0);
        assert.ok(Math.max(...loads) <= capacity && Math.max(...loads) > 0.9 * capacity);
        assert.ok(served <= weightOf(reachedBy(instance, openIds)) + 1);
        assertNear(percent, (100 * served) / weightOf(instance.towns), 0.1);
      }
      assert.match(await page.locator(".banner").textContent(), /A new search may fit in more/);
    };
    return withReport(`${BUDGET} --capacity ${capacity}${split} --time-limit 2`, use, instance);
  });
}

test("where the pairs would not fit, the page says so and offers only what it can count", () => {
  const random = seeded(6);
  const places = (length) => csvOf(Array.from({ length }, () => ({ x: random(), y: random() })));
  const files = { "sites.csv": places(1500), "towns.csv": places(3000) };
  const use = async (page) => {
    assert.match(await page.locator(".remarks").textContent(), /pairs with all candidates would not fit/);
    assert.equal(await page.getByRole("button", { name: /^Switch .* on$/ }).count(), 0);
    await page.getByRole("button", { name: /^Switch .* off$/ }).click();
    assert.deepEqual(await bannerFigures(page), [0, 0]);
  };
  return withReport("run sites.csv towns.csv --radius 2", use, { files });
});

test("a page that lacks some of the requests offers no change at all", () => {
  const random = seeded(7);
  const towns = Array.from({ length: 60_000 }, () => ({ x: random(), y: random() }));
  const files = { "sites.csv": "x,y\n0,0\n1,1\n", "towns.csv": csvOf(towns) };
  const use = async (page) => {
    assert.match(await page.locator(".remarks").textContent(), /No site can be switched off or on/);
    assert.equal(await page.getByRole("button", { name: /^Switch/ }).count(), 0);
    assert.match(await page.locator(".remarks").textContent(), /what each site serves are not counted/);
  };
  return withReport("run sites.csv towns.csv --radius 2", use, { files });
});
