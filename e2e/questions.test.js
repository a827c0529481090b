// The page asks its own questions: new figures, their axes and formulas; and it presents in steps.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { control, explore, rdfig, slider } from "./support.js";

const CONFIG = `
[source.noise]
model = "gaussian"
variance = 4
[figure.gaussian]
kind = "rate_vs_blocklength"
source = "noise"
distortion = 1
[figure.waterfall]
kind = "sweep"
rate = { from = 0.45, to = 0.6 }
n = 100
points = 5
bounds = "classical"
[figure.map]
kind = "heatmap"
z = "R"
p = [0.3, 0.4, 0.5]
distortion = [0.05, 0.11, 0.17]
[figure.talk]
kind = "finite_blocklength"
n = [50, 100]
steps = [["limit"], ["normal"], ["converse", "achievability", "band"]]
[figure.slow]
kind = "bound_gap"
grid = "every"
n = { from = 1001, to = 20000 }
`;
const { directory, address, page, complaints, stop, text, value, until, pictured, visit, type } = await explore(CONFIG);
after(stop);
afterEach(() => assert.deepEqual(complaints.splice(0), []));

const menu = (key) => `${control(key)} select`;

test("a new figure leaves the config alone, and its TOML builds it", async () => {
  await visit("gaussian");
  await page.select("#kinds", "sweep");
  await page.click("#start");
  await until("#toml", '[figure.my_sweep]\nkind = "sweep"');
  await page.click(`${control("bounds")} input[value=classical]`);
  await page.click(`${control("bounds")} input[value=best]`);
  await pictured('bounds = "classical"');
  await page.reload();
  await pictured('bounds = "classical"');
  assert.equal(await text("nav [aria-current]"), "my_sweep");
  writeFileSync(join(directory, "copied.toml"), await text("#toml"));
  assert.equal(rdfig(directory, "figures", "--config", "copied.toml", "--format", "svg").status, 0);
  const download = await fetch(await page.$eval("#downloads [data-format=svg]", (link) => link.href));
  assert.equal(await download.text(), readFileSync(join(directory, "figures", "my_sweep.svg"), "utf8"));
  assert.equal(readFileSync(join(directory, "rdfig.toml"), "utf8"), CONFIG);
});

test("the menus choose a sweep's axes and family, and the other keys follow", async () => {
  await visit("waterfall");
  assert.equal(await page.$(control("epsilon")), null);
  await page.select(menu("x"), "n");
  await pictured('y = "epsilon"; x = "n"');
  await page.select(menu("y"), "rate");
  await pictured('y = "rate"; x = "n"');
  assert.equal(await page.$(control("rate")), null);
  await page.select(menu("family"), await page.$eval(`${menu("family")} [value^=epsilon]`, (option) => option.value));
  await pictured("epsilon = [");
  await until("#controls", "/converse");
  await page.select(menu("family"), "none");
  await pictured("epsilon = [", false);
  await type("epsilon", "0.02");
  await pictured("epsilon = 0.02");
  await page.select(menu("x"), "rate");
  await pictured('y = "n"; x = "rate"');
  await pictured("epsilon = 0.02");
  assert.deepEqual([await value(menu("y")), await text("#trouble")], ["n", ""]);
});

test("a formula is drawn as it is typed, and its mistake is shown beside it", async () => {
  await visit("talk");
  await page.click("::-p-text(Formulas)");
  await page.click(`${control("formula_1.formula")} input`);
  await page.keyboard.type("R + 1 / sqr(n)");
  await until(`${control("formula_1.formula")} .problem`, "sqrt");
  await type("formula_1.formula", "R + 1 / sqrt(n)");
  await pictured("R + 1 / sqrt(n)");
  await page.waitForSelector(control("formula_2.formula"));
  await visit("map");
  await type("z", "R +");
  await until(`${control("z")} .problem`, "z");
});

test("pointing at a heat map reads out the value of its cell", async () => {
  await visit("map");
  const { curves } = await (await fetch(`${address}view?show=map`)).json();
  const [across, down] = curves[0].points.find(([, , x, y]) => x === 0.5 && y === 0.11);
  const place = await page.$eval("#picture svg", (svg, x, y) => new DOMPoint(x, y).matrixTransform(svg.getScreenCTM()).toJSON(), across, down);
  await page.mouse.move(place.x - 40, place.y + 30);
  // 1 − H(0.11)
  assert.equal(await text("#readout"), "z\nx = 0.5\ny = 0.11\nz = 0.500084");
});

test("the slider of D spans the source's own range, which follows its parameters", async () => {
  await visit("gaussian");
  const endOfSlider = async (key) => {
    await page.focus(slider("distortion"));
    await page.keyboard.press(key);
    const end = await value(`${slider("distortion")} + input`);
    await pictured(`distortion = ${end};`);
    return Number(end);
  };
  const [least, most] = [await endOfSlider("Home"), await endOfSlider("End")];
  assert.ok(least > 0 && least < 0.3 && most > 3.7 && most <= 4, `${least} to ${most}`);
  await type("variance", "8");
  await until("#toml", "variance = 8");
  assert.ok((await endOfSlider("End")) > 7.4);
});

test("a slow figure counts its points", async () => {
  await page.goto(`${address}?show=slow`);
  await page.waitForFunction(() => /[1-9]\d* of \d+ points/.test(document.querySelector("#busy").textContent));
  assert.ok((await value("#progress")) > 0);
});

test("Present goes through a figure's steps with the arrow keys", async () => {
  await visit("talk");
  await page.keyboard.press("p");
  await pictured("step 1");
  assert.equal(await page.$('#picture [aria-label="Converse"]'), null);
  for (const [key, step] of [["ArrowRight", 2], ["PageDown", 3], ["ArrowRight", 3], ["ArrowLeft", 2]]) {
    await page.keyboard.press(key);
    await pictured(`step ${step}`);
    assert.equal(await text("#step"), `Step ${step} of 3`);
  }
  await page.keyboard.press("Escape");
  await pictured("; step ", false);
});
