// The explorer's page, in headless Chromium.

import assert from "node:assert/strict";
import { after, afterEach, test } from "node:test";
import { control, explore, slider } from "./support.js";

const CONFIG = `
[figure.dispersion_curves]
p = [0.1, 0.3]
[figure.rate_vs_blocklength]
[figure.bound_gap]
n = { from = 10, to = 50 }
[figure.both]
kind = "panels"
of = ["rate_vs_blocklength", "bound_gap"]
`;
const { address, page, complaints, save, stop, text, value, until, pictured, visit, fill, type } = await explore(CONFIG);
after(stop);
afterEach(() => assert.deepEqual(complaints.splice(0), []));

/** Whether the picture is this file, but for its line ends. */
const isShown = (svg) =>
  page.evaluate((svg) => {
    const file = new DOMParser().parseFromString(svg.replaceAll(">\n<", "><"), "image/svg+xml");
    return file.documentElement.isEqualNode(document.querySelector("#picture svg"));
  }, svg);

test("nothing of one figure's picture is left in the next", async () => {
  await visit("dispersion_curves");
  for (const name of ["bound_gap", "dispersion_curves"]) {
    await page.click(`nav a[href*="${name}"]`);
    await pictured(name);
    assert.ok(await isShown(await (await fetch(`${address}file.svg?show=${name}`)).text()), name);
  }
});

test("the keyboard moves a slider, and reload and Back restore the state", async () => {
  await visit("rate_vs_blocklength");
  await page.focus(`${control("p")} input[type=range]`);
  await page.keyboard.press("ArrowRight");
  await pictured("p = 0.305");
  await type("distortion", "0.2");
  await pictured("distortion = 0.2");
  await page.reload();
  await pictured("p = 0.305; distortion = 0.2");
  await page.goBack();
  await pictured("p = 0.305; distortion = 0.1");
  assert.equal(await page.$eval(`${control("distortion")} input[type=text]`, (box) => box.value), "0.1");
  await page.click('nav a[href*="show=bound_gap"]');
  await pictured("bound_gap");
  await page.goBack();
  await pictured("p = 0.305");
});

test("the sliders of epsilon and n are logarithmic", async () => {
  await visit("rate_vs_blocklength");
  for (const [name, start] of [["epsilon 1", 0.01], ["n to", 5000]]) {
    await page.focus(slider(name));
    for (let presses = 0; presses < 10; presses++) await page.keyboard.press("ArrowLeft");
    // Fifty steps make a decade.
    const decades = Math.log10(start / (await value(`${slider(name)} + input`)));
    assert.ok(Math.abs(decades - 0.2) < 0.02, `${name}: ${decades}`);
  }
});

test("a bad value is explained by its control, and the last good picture stays", async () => {
  await visit("rate_vs_blocklength");
  const before = await text("#picture desc");
  await type("p", "30");
  await until(`${control("p")} .problem`, "write 0.3");
  assert.equal(await text("#picture desc"), before);
  await page.reload();
  await until(`${control("p")} .problem`, "write 0.3");
  assert.equal(await text("#picture desc"), before);
  await page.click(`${control("p")} .undo`);
  await until(`${control("p")} .problem`, "write", false);
});

test("pointing at a curve, or walking along it by keys, reads out its id and value", async () => {
  await visit("dispersion_curves");
  await page.focus("#stage");
  await page.keyboard.press("ArrowDown");
  for (let steps = 0; steps < 50; steps++) await page.keyboard.press("ArrowRight");
  // p(1 - p) log2((1 - p)/p)^2
  assert.match(await text("#readout"), /^p=0\.3\nx = 0\.0\d+\ny = 0\.313791$/);
  const [said, dot] = [await text("#readout"), await (await page.$("#dot")).boundingBox()];
  await page.keyboard.press("Escape");
  await page.mouse.move(dot.x + dot.width / 2, dot.y + dot.height / 2 + 5);
  await page.waitForSelector("#readout", { visible: true });
  assert.equal(await text("#readout"), said);
});

test("a bound is read out rounded outward, and with its panel", async () => {
  await visit("both");
  const rows = (await (await fetch(`${address}file.csv?show=both`)).text()).split("\n").map((row) => row.split(","));
  await page.focus("#stage");
  const seen = new Set();
  for (const key of Array.from({ length: 60 }, (_, index) => (index % 7 ? "ArrowDown" : "ArrowRight"))) {
    await page.keyboard.press(key);
    const [, id, side, x, y] = /^\(b\) (\w+_(converse|achievability))\nx = (.*)\ny = (.*)$/.exec(await text("#readout")) ?? [];
    if (!id) continue;
    const excess = y - rows.find((row) => row[1] === id && row[2] === x)[3];
    assert.ok(Math.abs(excess) < 1e-5 && (side === "converse" ? excess <= 0 : excess >= 0), `${id} at ${x}: ${excess}`);
    seen.add(side);
  }
  assert.equal(seen.size, 2);
});

test("a series is switched off and on, and gets a label and a marker", async () => {
  await visit("dispersion_curves");
  for (const isHidden of [true, false]) {
    await page.click(`${control("p=0.3.show")} input`);
    await until("#toml", '[figure.dispersion_curves.series."p=0.3"]\nshow = false', isHidden);
    await pictured("show = false", isHidden);
  }
  await page.click(`${control("p=0.3.show")} .opener`);
  await type("p=0.3.label", "$x");
  await until(`${control("p=0.3.label")} .problem`, "never closed");
  await type("p=0.3.label", "Mine");
  await page.select(`${control("p=0.3.marker")} select`, "square");
  await pictured('marker = "square"');
  await page.waitForSelector('#picture [aria-label="Mine"]');
});

test("Present is one Tab away, has the figure's colours and large type, is in the address, and ends with Escape", async () => {
  await visit("dispersion_curves", "&style.theme=dark");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.waitForSelector(".presenting");
  await page.reload();
  await page.waitForSelector(".presenting #picture svg");
  const style = (selector, name) => page.$eval(selector, (found, name) => getComputedStyle(found)[name], name);
  assert.equal(await style("body", "backgroundColor"), await style("#picture svg > rect", "fill"));
  assert.ok(Number.parseFloat(await style(`${control("p")} label`, "fontSize")) >= 19);
  assert.ok(Number.parseFloat(await style("#readout", "fontSize")) >= 30);
  await page.keyboard.press("Escape");
  await page.waitForSelector("body:not(.presenting)");
  assert.doesNotMatch(page.url(), /present/);
});

test("a slow figure gives way to the newest request", async () => {
  await visit("bound_gap", "&figure.bound_gap.grid=every");
  const type = (length) => fill(`${slider("n to")} + input`, length);
  for (const slow of ["20000", "19000", "18000", "17000", "16000"]) {
    await type(slow);
    await until("#busy", "Computing");
  }
  await type("20");
  await pictured("to = 20,");
  await until("#busy", "Computing", false);
});

test("a user's text stays text", async () => {
  const title = "</title><img src=x onerror=alert(1)>";
  await visit("dispersion_curves", `&figure.dispersion_curves.title=${encodeURIComponent(title)}`);
  assert.equal(await text("#picture title"), title);
  assert.equal(await page.$("img"), null);
});

test("a narrow window shows the picture and the first control, and does not scroll sideways", async () => {
  await page.setViewport({ width: 380, height: 720 });
  await visit("dispersion_curves");
  for (const selector of ["#picture svg", "input[type=range]"]) {
    assert.ok(await (await page.$(selector)).isIntersectingViewport({ threshold: 1 }), selector);
  }
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await page.setViewport({ width: 1440, height: 810 });
});

test("the page follows the config as it is saved, broken and mended", async () => {
  await visit("dispersion_curves");
  save(CONFIG.replace("0.3]", "7]"));
  await until("#trouble", "rdfig.toml:3");
  await pictured("p = [0.1, 0.3]");
  save(`${CONFIG.replace("0.3]", "0.4]")}[figure.binary_entropy]`);
  await pictured("p = [0.1, 0.4]");
  await until("#figures", "binary_entropy");
  assert.equal(await text("#trouble"), "");
});
