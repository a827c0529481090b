// The explorer's page, in headless Chromium.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { explore, rdfig, scratch } from "./support.js";

const CONFIG = `
[figure.dispersion_curves]
p = [0.1, 0.3]
[figure.rate_vs_blocklength]
[figure.bound_gap]
n = { from = 10, to = 50 }
`;
const directory = scratch();
const save = (text) => writeFileSync(join(directory, "rdfig.toml"), text);
save(CONFIG);
const { address, page, stop } = await explore(directory);
after(stop);

const complaints = [];
page.on("pageerror", (error) => complaints.push(error.message));
page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
page.on("request", (request) => {
  if (![address, "data:"].some((start) => request.url().startsWith(start))) complaints.push(request.url());
});
afterEach(() => assert.deepEqual(complaints.splice(0), []));

const text = (selector) => page.$eval(selector, (found) => found.textContent);
const control = (key) => `[data-key$=".${key}"]`;

/** Waits until the element holds `part`, or with `has` false until it does not. */
function until(selector, part, has = true) {
  const check = (selector, part, has) => document.querySelector(selector)?.textContent.includes(part) === has;
  return page.waitForFunction(check, {}, selector, part, has);
}

/** Whether the picture is this file, but for its line ends. */
const isShown = (svg) =>
  page.evaluate((svg) => {
    const file = new DOMParser().parseFromString(svg.replaceAll(">\n<", "><"), "image/svg+xml");
    return file.documentElement.isEqualNode(document.querySelector("#picture svg"));
  }, svg);

/** Each picture lists its settings in its description. */
const pictured = (part) => until("#picture desc", part);

async function visit(figure, query = "") {
  await page.goto(`${address}?show=${figure}${query}`);
  await pictured(figure);
}

async function type(key, value) {
  await page.click(`${control(key)} input[type=text]`, { count: 3 });
  await page.keyboard.sendCharacter(value);
}

test("a drag moves the figure, and its TOML and downloads give the pipeline's bytes", async () => {
  await visit("dispersion_curves");
  const track = await (await page.$('input[type=range][aria-label="p 2"]')).boundingBox();
  const at = (share) => [track.x + share * track.width, track.y + track.height / 2];
  await page.mouse.move(...at(0.3));
  await page.mouse.down();
  await page.mouse.move(...at(0.5), { steps: 20 });
  await page.mouse.up();
  await pictured("p = [0.1, 0.5]");

  writeFileSync(join(directory, "copied.toml"), await text("#toml"));
  const links = await page.$$eval("#downloads a", (links) => links.map((link) => [link.dataset.format, link.href]));
  assert.ok(links.length >= 4);
  for (const [format, href] of links) {
    assert.equal(rdfig(directory, "figures", "--config", "copied.toml", "--format", format).status, 0);
    const built = readFileSync(join(directory, "figures", `dispersion_curves.${format}`));
    assert.ok(built.equals(Buffer.from(await (await fetch(href)).arrayBuffer())), format);
  }
  assert.ok(await isShown(readFileSync(join(directory, "figures", "dispersion_curves.svg"), "utf8")));
});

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
  await page.click('nav a[href$="bound_gap"]');
  await pictured("bound_gap");
  await page.goBack();
  await pictured("p = 0.305");
});

test("the sliders of epsilon and n are logarithmic", async () => {
  await visit("rate_vs_blocklength");
  for (const [name, value] of [["epsilon 1", 0.01], ["n to", 5000]]) {
    const position = await page.$eval(`input[type=range][aria-label="${name}"]`, (slider) => slider.valueAsNumber);
    assert.ok(Math.abs(position - Math.log10(value)) < 0.02, name);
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

test("a series is switched off and on, and its switch goes when the series does", async () => {
  await visit("dispersion_curves");
  const tick = `${control("p=0.3.show")} input`;
  for (const isHidden of [true, false, true]) {
    await page.click(tick);
    await until("#toml", '[figure.dispersion_curves.series."p=0.3"]\nshow = false', isHidden);
  }
  await page.focus('input[type=range][aria-label="p 2"]');
  await page.keyboard.press("ArrowRight");
  await pictured("p = [0.1, 0.305]");
  assert.doesNotMatch(await text("#toml"), /series/);
});

test("a slow figure gives way to the newest request", async () => {
  await visit("bound_gap", "&figure.bound_gap.grid=every");
  const type = async (value) => {
    await page.click('input[type=text][aria-label="n to"]', { count: 3 });
    await page.keyboard.sendCharacter(value);
  };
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
